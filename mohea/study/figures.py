"""One figure for each contest: the two panels of the paper's Figures 3 to 7, and two more beneath them."""

import io
import warnings
from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import NamedTuple

import matplotlib
import moocore
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import EngFormatter, MaxNLocator, NullFormatter

from mohea.study.contest import Contest
from mohea.study.effort import held
from mohea.study.fronts import Floats, Front, nondominated

FORMATS = ("svg", "pdf")
GRID_POINTS = 200
# Okabe and Ito's colours, which colour-blind readers can tell apart; markers and dashes serve in print.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
MARKERS = ("D", "x", "o", "+", "s", "^")
DASHES = ("-", "--", "-.", ":")


class SeriesStyle(NamedTuple):
    color: str
    marker: str
    linestyle: str


def render(contest: Contest, title: str) -> dict[str, bytes]:
    """The figure in each format. The same runs give the same bytes."""
    with matplotlib.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a viewer draws the SVG's text with its own fonts
        _set_style()
        figure = _draw(contest, title)
        figure.draw_without_rendering()
        figure.set_layout_engine("none")  # laying out is the slow part, and once is enough
        files = {suffix: io.BytesIO() for suffix in FORMATS}
        for suffix, file in files.items():
            figure.savefig(file, format=suffix, metadata={"Date" if suffix == "svg" else "CreationDate": None})
    return {suffix: file.getvalue() for suffix, file in files.items()}


def _set_style() -> None:
    matplotlib.rcdefaults()
    matplotlib.rc("text", parse_math=False)  # a name with dollar signs is no formula
    matplotlib.rc("svg", fonttype="none", hashsalt="mohea")
    matplotlib.rc("font", size=9)
    matplotlib.rc("axes", grid=True, axisbelow=True, titlesize=10, titlelocation="left")
    matplotlib.rc("axes.spines", top=False, right=False)
    matplotlib.rc("grid", color="#ebebeb")
    matplotlib.rc("lines", linewidth=1.4, markersize=5, markerfacecolor="none", markeredgewidth=0.9)


def _draw(contest: Contest, title: str) -> Figure:
    looks = dict(zip(contest.runs, _looks(), strict=False))
    panels = [[_fronts, _counts], [_attainment, _quality]] if len(contest.axes) > 1 else [[_quality]]
    figure = Figure(figsize=(9, 0.8 + 2.9 * len(panels)), layout="constrained")
    for row, row_axes in zip(panels, figure.subplots(len(panels), len(panels[0]), squeeze=False), strict=True):
        for panel, axes in zip(row, row_axes, strict=True):
            for name, look in looks.items():
                panel(axes, contest, name, look)
    figure.suptitle(_one_line(title), fontweight="bold")
    keys = [Line2D([], [], **look._asdict()) for look in looks.values()]
    legend = figure.legend(
        keys, ["name"] * len(keys), loc="outside lower center", ncols=min(len(keys), 5), frameon=False, handlelength=3.5
    )
    for text, name in zip(legend.get_texts(), looks, strict=True):
        text.set_text(_one_line(name))  # afterwards, as matplotlib before 3.10 drops a label that starts with _
    return figure


def _looks() -> Iterator[SeriesStyle]:
    return map(SeriesStyle, cycle(COLOURS), cycle(MARKERS), cycle(DASHES))


def _one_line(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _fronts(axes: Axes, contest: Contest, name: str, look: SeriesStyle) -> None:
    best = nondominated(*_plane_fronts(contest, name))
    axes.plot(*best.T, linestyle="none", marker=look.marker, color=look.color)
    _label_objectives(axes, contest, "Best points of all runs")


def _attainment(axes: Axes, contest: Contest, name: str, look: SeriesStyle) -> None:
    best, median, worst = _attainment_surfaces(_plane_fronts(contest, name))
    right, top = contest.assessment.yardstick.upper[:2]
    grid = np.unique([*best[:, 0], *median[:, 0], *worst[:, 0], right])
    low, high = (held(np.r_[-np.inf, edge[:, 0]], np.r_[top, edge[:, 1]], grid) for edge in (best, worst))
    axes.fill_between(grid, low, high, step="post", color=look.color, alpha=0.13, linewidth=0)
    corners = np.vstack([(median[0, 0], top), median, (right, median[-1, 1])])
    marker = look.marker if len(median) == 1 else "none"  # a surface of one corner may have no length
    axes.step(*corners.T, where="post", color=look.color, linestyle=look.linestyle, marker=marker, markevery=[1])
    _label_objectives(axes, contest, "Attainment surfaces: median, and best to worst")


def _attainment_surfaces(fronts: Sequence[Front]) -> list[Front]:
    """The corners of the regions that one run, half of the runs and every run attain."""
    runs = np.repeat(np.arange(len(fronts)), [len(front) for front in fronts])
    levels = (50 / len(fronts), 50, 100)
    return [nondominated(moocore.eaf(np.vstack(fronts), runs, percentiles=[level])[:, :2]) for level in levels]


def _counts(axes: Axes, contest: Contest, name: str, look: SeriesStyle) -> None:
    histories = [np.array([(s.generation, s.points) for s in run.steps]).T for run in contest.runs[name].values()]
    first, last = max(moments[0] for moments, _ in histories), min(moments[-1] for moments, _ in histories)
    grid = np.unique(np.linspace(first, last, GRID_POINTS).round())
    mean = np.mean([held(moments, points, grid) for moments, points in histories], axis=0)
    axes.plot(grid, mean, color=look.color, linestyle=look.linestyle)
    axes.update_datalim([(first, 0)])
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    axes.set(title="Non-dominated points found, mean", xlabel="generation", ylabel="points")


def _quality(axes: Axes, contest: Contest, name: str, look: SeriesStyle) -> None:
    curves = contest.curves[name]
    first = max(curve.evaluations[0] for curve in curves)
    grid = np.geomspace(first, max(curve.evaluations[-1] for curve in curves), GRID_POINTS).clip(min=first)
    shortfalls: Floats = np.array([held(curve.evaluations, curve.hypervolume_difference, grid) for curve in curves])
    low, median, high = np.percentile(shortfalls, [25, 50, 75], axis=0)
    axes.fill_between(grid, low, high, color=look.color, alpha=0.13, linewidth=0)
    axes.plot(grid, median, color=look.color, linestyle=look.linestyle)
    axes.set(title="Hypervolume difference: median and quartiles", xlabel="evaluations", xscale="log")
    axes.set_ylabel("volume, objectives scaled to [1, 2]")
    axes.xaxis.set_major_formatter(EngFormatter(sep=""))  # the default writes powers as formulas
    axes.xaxis.set_minor_formatter(NullFormatter())


def _plane_fronts(contest: Contest, name: str) -> list[Front]:
    """Each run's front in the first two objectives."""
    return [nondominated(front[:, :2]) for front in contest.assessment.fronts[name].values()]


def _label_objectives(axes: Axes, contest: Contest, title: str) -> None:
    axes.set(title=title, xlabel=_one_line(contest.axes[0]), ylabel=_one_line(contest.axes[1]))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
