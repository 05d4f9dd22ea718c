"""A plan's Gantt chart as SVG or PNG. Sizes are in points, so it is known before drawing which labels fit."""

import warnings
from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from math import ceil
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Rectangle
from matplotlib.textpath import text_to_path

from fjsp.model.scale import decimals_of
from fjsp.model.schedule import Schedule
from fjsp.results.result import RunResult
from fjsp.storage import replacing
from mohea.report.charts.timeline import draw_axis, draw_surroundings
from mohea.report.palette import FAINT_INK, INK, LOOKS, RULE, tags
from mohea.report.tables.plan_tables import machine_table
from mohea.report.text import wording
from mohea.report.text.short_names import distinct, one_line

_WIDTH, _MARGIN, _ROW, _LEGEND_ROW = 900, 24, 22, 15
_ABOVE, _BELOW = 78, 48  # room for the title, and for the time axis
_TEXT, _LABEL = 8.5, 7.5
_CENTRED: dict[str, Any] = {"ha": "center", "va": "center_baseline"}
_SLIVER = 7  # a narrower bar has no room for an outline or a label
_LONGEST_NAME = 44
_MOST_IN_LEGEND = 120
_MOST_PIXELS = 16_000  # of a PNG's height
_STYLE = {
    "text.parse_math": False,  # a $ in a name is a $
    "text.color": INK,
    "font.size": _TEXT,
    "svg.fonttype": "none",  # text stays text, in whatever script the viewer has fonts for
    "svg.hashsalt": "mohea",  # the same plan gives the same file
}


def write_figure(result: RunResult, index: int, path: Path) -> list[str]:
    """Write the format that the file's name asks for, and return any warnings."""
    kind = path.suffix[1:].lower()
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure = _draw(result, index)
        dpi = min(160, _MOST_PIXELS / figure.get_figheight())
        with replacing(path) as file:
            figure.savefig(file, format=kind, dpi=dpi, metadata={"Date": None} if kind == "svg" else None)
    if kind == "png" and any("missing from" in str(warning.message) for warning in caught):
        return [f"{path} shows boxes for characters that its font lacks; an SVG file keeps them"]
    return []


def _draw(result: RunResult, index: int) -> Figure:
    plan, instance = result.front[index], result.instance
    jobs = distinct(instance.jobs, _LONGEST_NAME)
    legend_column = _widest(jobs[:_MOST_IN_LEGEND]) + 38
    legend_columns = max(1, int((_WIDTH - 2 * _MARGIN) // legend_column))
    legend_rows = ceil(min(len(jobs), _MOST_IN_LEGEND) / legend_columns) + (len(jobs) > _MOST_IN_LEGEND)
    bottom = _ABOVE + _ROW * len(instance.machines)
    height = bottom + _BELOW + _LEGEND_ROW * legend_rows + _MARGIN - 8

    figure = Figure(figsize=(_WIDTH / 72, height / 72))
    sheet = figure.add_axes((0, 0, 1, 1), xlim=(0, _WIDTH), ylim=(height, 0))  # the whole figure, from its top left
    sheet.set_axis_off()
    sheet.text(_MARGIN, 32, one_line(instance.name, 40 if instance.orders.has_due else 80), size=15, weight="bold")
    sheet.text(_MARGIN, 49, one_line(f"{wording.plan_title(result, index)}: {wording.plan_summary(plan)}"), size=9.5)
    sheet.text(_WIDTH - _MARGIN, 32, one_line(wording.late_orders(plan.schedule), 110), ha="right")
    left, right = _draw_sides(sheet, plan.schedule)
    chart = figure.add_axes((left / _WIDTH, 1 - bottom / height, (right - left) / _WIDTH, (bottom - _ABOVE) / height))
    _draw_bars(chart, plan.schedule, jobs, right - left)
    _draw_legend(sheet, jobs, bottom + _BELOW, legend_columns, legend_column)
    return figure


def _draw_sides(sheet: Axes, schedule: Schedule) -> tuple[float, float]:
    """Put the machines' names at the left and their totals at the right. Returns the edges of the room between."""
    instance = schedule.instance

    def column(x: float, title: str, texts: list[str], align: str) -> float:
        sheet.text(x, _ABOVE - 8, one_line(title), ha=align, va="center", color=FAINT_INK)
        for row, text in enumerate(texts):
            sheet.text(x, _ABOVE + _ROW * (row + 0.5), text, ha=align, va="center")
        return _widest([title, *texts]) + 14

    names = distinct(instance.machines, _LONGEST_NAME)
    left, right = _MARGIN + column(_MARGIN, "Machine", names, "left"), float(_WIDTH - _MARGIN)
    top, *rows = machine_table(schedule)
    for title, *cells in reversed(list(zip(top, *rows, strict=True))):
        if str(title).startswith(("Load", "Cost")):
            decimals = max(decimals_of(Decimal(str(cell))) for cell in cells)
            decimals = 2 if decimals == 1 and str(title).startswith("Cost") else decimals
            right -= column(right, str(title), [f"{cell:,.{decimals}f}" for cell in cells], "right")
    return left, right


def _draw_bars(chart: Axes, schedule: Schedule, jobs: list[str], width: float) -> None:
    instance, clock = schedule.instance, schedule.instance.time_scale
    start, end, row = schedule.start / clock.ticks_per_unit, schedule.end / clock.ticks_per_unit, schedule.machine
    span = float(schedule.completion.max() / clock.ticks_per_unit) or 1.0
    widths = (end - start) / span * width
    roomy = widths > _SLIVER
    inset = roomy * 0.7 * span / width  # keeps neighbours' outlines apart
    left, right, top, base = start + inset, end - inset, row - 0.36, row + 0.36
    corners = np.array([(left, top), (right, top), (right, base), (left, base)]).transpose(2, 0, 1)
    looks = [LOOKS[job % len(LOOKS)] for job in instance.operation_job]
    edges = [look.edge for look in looks]
    fills = np.where(roomy, [look.fill for look in looks], edges)
    outlines = np.where(roomy | (widths == 0), 0.7, 0.1)  # an operation of time 0 is only its outline
    chart.add_collection(PolyCollection(list(corners), facecolors=fills, edgecolors=edges, linewidths=outlines))

    job_tags = tags(jobs)
    longest = {operation: _longest_piece(schedule, operation) for operation in np.flatnonzero(roomy).tolist()}
    for operation, (first, last) in longest.items():
        job, step = instance.operation_job[operation], one_line(instance.operations[operation][1])
        if label := _bar_label(jobs[job], step, job_tags[job], (last - first) / span * width):
            middle = (first + last) / 2
            chart.text(middle, row[operation], label, size=_LABEL, color=looks[operation].ink, zorder=4, **_CENTRED)

    chart.set(xlim=(0, span), ylim=(len(instance.machines) - 0.5, -0.5), yticks=[], axisbelow=True)
    draw_surroundings(chart, schedule)
    draw_axis(chart, instance, span)
    chart.tick_params(length=0, pad=5, labelcolor=FAINT_INK)
    chart.grid(axis="x", color=RULE)
    chart.spines[:].set_color(RULE)


def _longest_piece(schedule: Schedule, operation: int) -> tuple[float, float]:
    """Of an operation between its pauses, in the shop's unit."""
    calendar, per_unit = (
        schedule.instance.calendar_of(schedule.machine[operation]),
        schedule.instance.time_scale.ticks_per_unit,
    )
    whole = schedule.start[operation], schedule.end[operation]
    first, last = max(calendar.stretches(*whole), key=lambda span: span[1] - span[0], default=whole)
    return first / per_unit, last / per_unit


def _bar_label(job: str, step: str, tag: str, room: float) -> str:
    """The fullest label that fits, if any does."""
    if _width(tag, _LABEL) + 3 > room:
        return ""
    return next((label for label in (f"{job} · {step}", job) if _width(label, _LABEL) + 6 <= room), tag)


def _draw_legend(sheet: Axes, jobs: list[str], top: float, columns: int, column_width: float) -> None:
    for number, (name, tag) in enumerate(zip(jobs[:_MOST_IN_LEGEND], tags(jobs), strict=False)):
        x, y = _MARGIN + number % columns * column_width, top + number // columns * _LEGEND_ROW
        look = LOOKS[number % len(LOOKS)]
        sheet.add_patch(Rectangle((x, y), 18, 11, facecolor=look.fill, edgecolor=look.edge, linewidth=0.7))
        if tag != name:
            sheet.text(x + 9, y + 5.5, tag, size=_LABEL, color=look.ink, **_CENTRED)
        sheet.text(x + 23, y + 5.5, name, va="center_baseline")
    if len(jobs) > _MOST_IN_LEGEND:
        rest = f"and {wording.counted(len(jobs) - _MOST_IN_LEGEND, 'more job')}, in the order of the instance"
        sheet.text(_MARGIN, top + ceil(_MOST_IN_LEGEND / columns) * _LEGEND_ROW + 9, rest, color=FAINT_INK)


@cache
def _width(text: str, size: float) -> float:
    return float(text_to_path.get_text_width_height_descent(text, FontProperties(size=size), ismath=False)[0])


def _widest(texts: Iterable[str]) -> float:
    return max(_width(text, _TEXT) for text in texts)
