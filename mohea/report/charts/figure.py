"""A plan's Gantt chart as SVG or PNG, with its title, its machines' totals and a legend. Sizes are in points."""

import warnings
from collections.abc import Sequence
from decimal import Decimal
from math import ceil
from pathlib import Path

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from fjsp.formats.grid.writing import Value
from fjsp.model.scale import decimals_of
from fjsp.model.schedule import Schedule
from fjsp.results.result import RunResult
from fjsp.storage import replacing
from mohea.report.charts.gantt import gantt_chart
from mohea.report.charts.gantt_axes import GanttAxes
from mohea.report.charts.lettering import CENTRED, LABEL_SIZE, TEXT_SIZE, widest
from mohea.report.palette import FAINT_INK, INK, bar_style, tags
from mohea.report.tables.plan_tables import machine_table
from mohea.report.text import punctuality, wording
from mohea.report.text.short_names import distinct, one_line

_POINTS_PER_INCH = 72
_WIDTH = 900
_MARGIN = 24  # at the left and the right
_BOTTOM_MARGIN = 16
_TITLE_BASELINE = 32
_SUBTITLE_BASELINE = 49
_HEADINGS_MIDDLE = 70  # of the columns beside the chart
_CHART_TOP = 78
_ROW_HEIGHT = 22
_AXIS_HEIGHT = 48  # of the time axis with its notes
_COLUMN_GAP = 14

_LEGEND_ROW_HEIGHT = 15
_SWATCH_WIDTH = 18
_SWATCH_HEIGHT = 11
_NAME_INDENT = 23  # from a swatch's left edge
_LEGEND_GAP = 15  # between a name and the next column
_MOST_IN_LEGEND = 120

# In characters.
_LONGEST_NAME = 44  # of a job or a machine
_LONGEST_TITLE = 80  # it is halved where the late orders share its line
_LONGEST_LATE_ORDERS = 110

_DPI = 160
_MOST_PIXELS = 16_000  # of a PNG's height; a taller figure gets a lower resolution
_STYLE = {
    "text.parse_math": False,  # a $ in a name is a $
    "text.color": INK,
    "font.size": TEXT_SIZE,
    "svg.fonttype": "none",  # text stays text, in whatever script the viewer has fonts for
    "svg.hashsalt": "mohea",  # the same plan gives the same file
}


def write_figure(result: RunResult, index: int, path: Path) -> list[str]:
    """Write a plan's chart in the format that the file's name asks for, and return any warnings."""
    kind = path.suffix.removeprefix(".").lower()
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure = _draw(result, index)
        dpi = min(_DPI, _MOST_PIXELS / figure.get_figheight())
        with replacing(path) as file:
            figure.savefig(file, format=kind, dpi=dpi, metadata={"Date": None} if kind == "svg" else None)
    if kind == "png" and any("missing from" in str(warning.message) for warning in caught):
        return [f"{path} shows boxes for characters that its font lacks; an SVG file keeps them"]
    return []


def _draw(result: RunResult, index: int) -> Figure:
    schedule = result.plans[index].schedule
    chart = gantt_chart(schedule)
    job_names = distinct(result.instance.jobs, _LONGEST_NAME)
    legend = _JobLegend(job_names)
    chart_height = _ROW_HEIGHT * len(chart.backdrop.rows)
    chart_bottom = _CHART_TOP + chart_height
    legend_top = chart_bottom + _AXIS_HEIGHT
    height = legend_top + legend.height + _BOTTOM_MARGIN

    figure = Figure(figsize=(_WIDTH / _POINTS_PER_INCH, height / _POINTS_PER_INCH))
    sheet = figure.add_axes((0, 0, 1, 1), xlim=(0, _WIDTH), ylim=(height, 0))  # the whole figure, from its top left
    sheet.set_axis_off()
    _draw_title(sheet, result, index)
    row_names = distinct(chart.backdrop.rows, _LONGEST_NAME)
    chart_left = _MARGIN + _draw_column(sheet, _MARGIN, "Machine", row_names, align="left")
    chart_width = _draw_totals(sheet, schedule) - chart_left
    axes = figure.add_axes(
        (chart_left / _WIDTH, 1 - chart_bottom / height, chart_width / _WIDTH, chart_height / height)
    )
    GanttAxes(axes, result.instance, chart, chart_width).draw(job_names)
    legend.draw(sheet, legend_top)
    return figure


def _draw_title(sheet: Axes, result: RunResult, index: int) -> None:
    plan = result.plans[index]
    room = _LONGEST_TITLE // 2 if result.instance.orders.has_due else _LONGEST_TITLE
    subtitle = f"{wording.plan_title(result, index)}: {wording.plan_summary(plan)}"
    late_orders = one_line(punctuality.late_orders(plan.schedule), _LONGEST_LATE_ORDERS)
    sheet.text(_MARGIN, _TITLE_BASELINE, one_line(result.instance.name, room), size=15, weight="bold")
    sheet.text(_MARGIN, _SUBTITLE_BASELINE, one_line(subtitle), size=9.5)
    sheet.text(_WIDTH - _MARGIN, _TITLE_BASELINE, late_orders, ha="right")


def _draw_column(sheet: Axes, x: float, heading: str, texts: list[str], align: str) -> float:
    """Put a text beside each row of the chart, and return the width that they take."""
    sheet.text(x, _HEADINGS_MIDDLE, one_line(heading), ha=align, va="center", color=FAINT_INK)
    for row, text in enumerate(texts):
        sheet.text(x, _CHART_TOP + _ROW_HEIGHT * (row + 0.5), text, ha=align, va="center")
    return widest([heading, *texts]) + _COLUMN_GAP


def _draw_totals(sheet: Axes, schedule: Schedule) -> float:
    """Put each machine's load and cost at the right, and return the left edge of those columns."""
    headings, *rows = machine_table(schedule)
    edge = float(_WIDTH - _MARGIN)
    for column in reversed(range(len(headings))):
        heading = str(headings[column])
        if heading.startswith(("Load", "Cost")):
            texts = _with_equal_decimals([row[column] for row in rows], is_money=heading.startswith("Cost"))
            edge -= _draw_column(sheet, edge, heading, texts, align="right")
    return edge


def _with_equal_decimals(numbers: Sequence[Value], *, is_money: bool) -> list[str]:
    decimals = max(decimals_of(Decimal(str(number))) for number in numbers)
    if is_money and decimals == 1:
        decimals = 2
    return [f"{number:,.{decimals}f}" for number in numbers]


class _JobLegend:
    """The jobs' swatches and names, in as many columns as fit."""

    def __init__(self, names: list[str]) -> None:
        self._names = names[:_MOST_IN_LEGEND]
        self._tags = tags(names)
        self._left_out = len(names) - len(self._names)
        self._column_width = widest(self._names) + (_NAME_INDENT + _LEGEND_GAP)
        self._column_count = max(1, int((_WIDTH - 2 * _MARGIN) // self._column_width))
        self._row_count = ceil(len(self._names) / self._column_count)

    @property
    def height(self) -> int:
        lines = self._row_count + 1 if self._left_out else self._row_count
        return _LEGEND_ROW_HEIGHT * lines

    def draw(self, sheet: Axes, top: float) -> None:
        for job in range(len(self._names)):
            row, column = divmod(job, self._column_count)
            self._draw_entry(sheet, job, _MARGIN + column * self._column_width, top + row * _LEGEND_ROW_HEIGHT)
        if self._left_out:
            note = f"and {wording.counted(self._left_out, 'more job')}, in the order of the instance"
            baseline = top + self._row_count * _LEGEND_ROW_HEIGHT + ceil(TEXT_SIZE)
            sheet.text(_MARGIN, baseline, note, color=FAINT_INK)

    def _draw_entry(self, sheet: Axes, job: int, left: float, top: float) -> None:
        style = bar_style(job)
        middle = top + _SWATCH_HEIGHT / 2
        swatch = Rectangle((left, top), _SWATCH_WIDTH, _SWATCH_HEIGHT)
        swatch.set(facecolor=style.fill, edgecolor=style.edge, linewidth=0.7)
        sheet.add_patch(swatch)
        if self._tags[job] != self._names[job]:
            sheet.text(left + _SWATCH_WIDTH / 2, middle, self._tags[job], size=LABEL_SIZE, color=style.ink, **CENTRED)
        sheet.text(left + _NAME_INDENT, middle, self._names[job], va="center_baseline")
