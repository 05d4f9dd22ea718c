"""One figure for each contest: the two panels of the paper's Figures 3 to 7, and two more beneath them."""

import io
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import cycle
from typing import NamedTuple, TypeAlias

import matplotlib
import moocore
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import EngFormatter, MaxNLocator, NullFormatter

from mohea.study.contest import Contest
from mohea.study.effort import step_function_on
from mohea.study.fronts import Floats, Front, nondominated

# Each format, with the key of its metadata that would hold the date and so make equal figures differ.
_DATE_KEYS = {"svg": "Date", "pdf": "CreationDate"}
_GRID_POINTS = 200  # a curve over several runs is sampled at so many places
_BAND_OPACITY = 0.13  # of the band that shows the spread around a median
_WIDTH = 9  # of a figure, in inches
_PANEL_HEIGHT = 2.9  # of a row of panels, in inches
_MARGIN_HEIGHT = 0.8  # of the title and the legend together, in inches
_MOST_LEGEND_COLUMNS = 5

# Okabe and Ito's colours, which colour-blind readers can tell apart. Markers and dashes serve in print.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_MARKERS = ("D", "x", "o", "+", "s", "^")
_DASHES = ("-", "--", "-.", ":")


class SeriesStyle(NamedTuple):
    """How one contender is drawn in every panel. The fields are matplotlib's keywords."""

    color: str
    marker: str
    linestyle: str


_Panel: TypeAlias = Callable[[Axes, Contest, str, SeriesStyle], None]  # draws one contender on a panel's axes


def render(contest: Contest, title: str) -> dict[str, bytes]:
    """The figure in each format, by the file's suffix. The same runs give the same bytes."""
    files = {}
    with matplotlib.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a viewer draws the SVG's text with its own fonts
        _set_style()
        figure = _draw(contest, title)
        figure.draw_without_rendering()
        figure.set_layout_engine("none")  # laying out is the slow part, and once is enough
        for suffix, date_key in _DATE_KEYS.items():
            file = io.BytesIO()
            figure.savefig(file, format=suffix, metadata={date_key: None})
            files[suffix] = file.getvalue()
    return files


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
    panels: list[list[_Panel]]
    if len(contest.axes) > 1:
        panels = [[_draw_best_points, _draw_point_counts], [_draw_attainment, _draw_quality]]
    else:
        panels = [[_draw_quality]]
    styles = _styles_of(contest.runs)

    figure = Figure(figsize=(_WIDTH, _MARGIN_HEIGHT + _PANEL_HEIGHT * len(panels)), layout="constrained")
    axes_grid = figure.subplots(len(panels), len(panels[0]), squeeze=False)
    for panel_row, axes_row in zip(panels, axes_grid, strict=True):
        for draw_panel, axes in zip(panel_row, axes_row, strict=True):
            for contender, style in styles.items():
                draw_panel(axes, contest, contender, style)
    figure.suptitle(_one_line(title), fontweight="bold")
    _add_legend(figure, styles)
    return figure


def _styles_of(contenders: Iterable[str]) -> dict[str, SeriesStyle]:
    styles = map(SeriesStyle, cycle(_COLOURS), cycle(_MARKERS), cycle(_DASHES))
    return dict(zip(contenders, styles, strict=False))


def _add_legend(figure: Figure, styles: Mapping[str, SeriesStyle]) -> None:
    samples = [Line2D([], [], **style._asdict()) for style in styles.values()]
    # The names are put in afterwards, as matplotlib before 3.10 drops a label that starts with an underscore.
    placeholders = ["name"] * len(samples)
    columns = min(len(samples), _MOST_LEGEND_COLUMNS)
    legend = figure.legend(
        samples, placeholders, loc="outside lower center", ncols=columns, frameon=False, handlelength=3.5
    )
    for text, contender in zip(legend.get_texts(), styles, strict=True):
        text.set_text(_one_line(contender))


def _draw_best_points(axes: Axes, contest: Contest, contender: str, style: SeriesStyle) -> None:
    best = nondominated(*_plane_fronts(contest, contender))
    axes.plot(best[:, 0], best[:, 1], linestyle="none", marker=style.marker, color=style.color)
    _label_objectives(axes, contest, "Best points of all runs")


def _draw_attainment(axes: Axes, contest: Contest, contender: str, style: SeriesStyle) -> None:
    """Draw the median attainment surface as a staircase, in a band from the best surface to the worst."""
    best, median, worst = _attainment_surfaces(_plane_fronts(contest, contender))
    right, top = contest.assessment.yardstick.upper[:2]
    grid = np.unique([*best[:, 0], *median[:, 0], *worst[:, 0], right])

    def heights(surface: Front) -> Floats:
        # To the left of its first corner, a surface lies at the top of the panel.
        return step_function_on(grid, np.append(-np.inf, surface[:, 0]), np.append(top, surface[:, 1]))

    axes.fill_between(
        grid, heights(best), heights(worst), step="post", color=style.color, alpha=_BAND_OPACITY, linewidth=0
    )
    corners = np.vstack([(median[0, 0], top), median, (right, median[-1, 1])])
    marker = style.marker if len(median) == 1 else "none"  # a surface of one corner may have no length
    axes.step(*corners.T, where="post", color=style.color, linestyle=style.linestyle, marker=marker, markevery=[1])
    _label_objectives(axes, contest, "Attainment surfaces: median, and best to worst")


def _attainment_surfaces(fronts: Sequence[Front]) -> list[Front]:
    """The corners of the regions that one run, half of the runs and every run attain."""
    points = np.vstack(fronts)
    run_of_point = np.repeat(np.arange(len(fronts)), [len(front) for front in fronts])
    below_one_run = 50 / len(fronts)  # a percentile that is rounded up to one run
    surfaces = [moocore.eaf(points, run_of_point, percentiles=[level]) for level in (below_one_run, 50, 100)]
    return [nondominated(surface[:, :2]) for surface in surfaces]


def _draw_point_counts(axes: Axes, contest: Contest, contender: str, style: SeriesStyle) -> None:
    """Draw the mean size of the front, over the generations that every run has."""
    runs = contest.runs[contender].values()
    first = max(run.steps[0].generation for run in runs)
    last = min(run.generations for run in runs)
    grid = np.unique(np.linspace(first, last, _GRID_POINTS).round())
    counts = []
    for run in runs:
        generations = np.array([step.generation for step in run.steps])
        front_sizes = np.array([step.points for step in run.steps])
        counts.append(step_function_on(grid, generations, front_sizes))

    axes.plot(grid, np.mean(counts, axis=0), color=style.color, linestyle=style.linestyle)
    axes.update_datalim([(first, 0)])
    _use_whole_ticks(axes.xaxis)
    axes.set(title="Non-dominated points found, mean", xlabel="generation", ylabel="points")


def _draw_quality(axes: Axes, contest: Contest, contender: str, style: SeriesStyle) -> None:
    """Draw the median hypervolume difference by evaluations, in a band between the quartiles."""
    curves = contest.curves[contender]
    first = max(curve.evaluations[0] for curve in curves)
    last = max(curve.evaluations[-1] for curve in curves)
    grid = np.geomspace(first, last, _GRID_POINTS).clip(min=first)
    differences = [step_function_on(grid, curve.evaluations, curve.hypervolume_difference) for curve in curves]
    low, median, high = np.percentile(differences, [25, 50, 75], axis=0)

    axes.fill_between(grid, low, high, color=style.color, alpha=_BAND_OPACITY, linewidth=0)
    axes.plot(grid, median, color=style.color, linestyle=style.linestyle)
    axes.set(title="Hypervolume difference: median and quartiles", xlabel="evaluations", xscale="log")
    axes.set_ylabel("volume, objectives scaled to [1, 2]")
    axes.xaxis.set_major_formatter(EngFormatter(sep=""))  # the default writes powers as formulas
    axes.xaxis.set_minor_formatter(NullFormatter())


def _plane_fronts(contest: Contest, contender: str) -> list[Front]:
    """Each run's front in the first two objectives."""
    return [nondominated(front[:, :2]) for front in contest.assessment.fronts[contender].values()]


def _label_objectives(axes: Axes, contest: Contest, title: str) -> None:
    axes.set(title=title, xlabel=_one_line(contest.axes[0]), ylabel=_one_line(contest.axes[1]))
    _use_whole_ticks(axes.xaxis)
    _use_whole_ticks(axes.yaxis)


def _use_whole_ticks(axis: Axis) -> None:
    axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))


def _one_line(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)
