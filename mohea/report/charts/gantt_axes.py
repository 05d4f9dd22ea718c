"""Draws a Gantt chart on matplotlib axes. Across is time in the shop's unit, and down the rows are one apart."""

from datetime import datetime, time, timedelta

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from numpy.typing import ArrayLike, NDArray

from fjsp.model.dates import DAY, UNIT_SECONDS, WEEK
from fjsp.model.instance import Instance
from mohea.amounts import short_day_text
from mohea.report.charts.gantt import GanttChart, RowSpans
from mohea.report.charts.lettering import CENTRED, LABEL_SIZE, text_width
from mohea.report.palette import CHANGEOVER, CLOSED, FAINT_INK, INK, LATE, RULE, bar_style, tags
from mohea.report.text import wording
from mohea.report.text.short_names import one_line

# Heights, in rows.
_WORK_HEIGHT = 0.72
_CHANGEOVER_HEIGHT = 0.32
_LEAST_LABELLED_HEIGHT = 0.35  # a supplier's lanes may be lower

# Widths, in points.
_SLIVER = 7  # a narrower bar has no room for an outline or a label
_OUTLINE = 0.7
_HAIRLINE = 0.1  # a sliver's outline
_TAG_PADDING = 3
_NAME_PADDING = 6

# What is drawn over what. Closed time veils the bars under it, so that an operation's pauses show faintly.
_CLOSED_LAYER = 3
_LABEL_LAYER = 4
_MARK_LAYER = 5
_VEIL_OPACITY = 0.8
_DUE_MARKER = 7  # matplotlib's caret that points down at its place

# The seconds between two ticks of an axis of dates. It takes the least step that gives at most _MOST_TICKS.
_DATE_STEPS = (
    *(minutes * UNIT_SECONDS["min"] for minutes in (1, 5, 15, 30)),
    *(hours * UNIT_SECONDS["h"] for hours in (1, 3, 6, 12)),
    *(days * DAY for days in (1, 2, 7, 14, 28, 91, 364, 3640)),
)
_MOST_TICKS = 13


class GanttAxes:
    """The part of the figure that has the time axis. `width` is that of its axes, in points."""

    def __init__(self, axes: Axes, instance: Instance, chart: GanttChart, width: float) -> None:
        self._axes = axes
        self._instance = instance
        self._chart = chart
        self._width = width
        self._ticks_per_unit = instance.time_scale.ticks_per_unit
        self._span = chart.end / self._ticks_per_unit or 1.0

    def draw(self, job_names: list[str]) -> None:
        axes = self._axes
        self._draw_operations()
        self._label_operations(job_names)
        axes.set(xlim=(0, self._span), ylim=(len(self._chart.backdrop.rows) - 0.5, -0.5), yticks=[], axisbelow=True)

        notes = self._draw_surroundings()
        if self._instance.start:
            self._tick_dates(self._instance.start)
        else:
            self._tick_numbers()
            notes.insert(0, one_line(wording.heading("Time", self._instance.time_scale.unit)))
        axes.set_xlabel("   ".join(notes), color=FAINT_INK)
        axes.tick_params(length=0, pad=5, labelcolor=FAINT_INK)
        axes.grid(axis="x", color=RULE)
        axes.spines[:].set_color(RULE)

    def _edges(self, spans: RowSpans) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The left and right edges of some spans, on the time axis."""
        return spans.start / self._ticks_per_unit, spans.end / self._ticks_per_unit

    def _widths(self, spans: RowSpans) -> NDArray[np.float64]:
        """The widths of some spans, in points."""
        left, right = self._edges(spans)
        return (right - left) / self._span * self._width

    def _draw_operations(self) -> None:
        operations = self._chart.operations
        left, right = self._edges(operations)
        widths = self._widths(operations)
        is_roomy = widths > _SLIVER
        inset = np.where(is_roomy, _OUTLINE * self._span / self._width, 0)  # keeps neighbours' outlines apart
        corners = _rectangles(left + inset, right - inset, *self._chart.bands(operations, _WORK_HEIGHT))

        styles = [bar_style(job) for job in self._instance.operation_job]
        edges = [style.edge for style in styles]
        fills = np.where(is_roomy, [style.fill for style in styles], edges)
        outlines = np.where(is_roomy | (widths == 0), _OUTLINE, _HAIRLINE)  # an operation of time 0 is only its outline
        self._axes.add_collection(PolyCollection(corners, facecolors=fills, edgecolors=edges, linewidths=outlines))

    def _label_operations(self, job_names: list[str]) -> None:
        work = self._chart.work
        left, right = self._edges(work)
        widths = self._widths(work)
        middles, heights = self._chart.bands(work, _WORK_HEIGHT)
        job_tags = tags(job_names)
        for operation in np.flatnonzero(self._widths(self._chart.operations) > _SLIVER).tolist():
            job = self._instance.operation_job[operation]
            _, step = self._instance.operations[operation]
            bar = work.longest(operation)
            label = _fitting_label(job_names[job], one_line(step), job_tags[job], widths[bar])
            if label and heights[bar] >= _LEAST_LABELLED_HEIGHT:
                middle = (left[bar] + right[bar]) / 2
                ink = bar_style(job).ink
                self._axes.text(middle, middles[bar], label, size=LABEL_SIZE, color=ink, zorder=_LABEL_LAYER, **CENTRED)

    def _draw_surroundings(self) -> list[str]:
        """Draw the changeovers, the closed time and the marks, and return a note that explains each kind."""
        chart = self._chart
        notes = []
        if self._instance.changeovers:
            self._draw_boxes(chart.changeovers, _CHANGEOVER_HEIGHT, CHANGEOVER)
            notes.append("Narrow dark bars are changeovers.")
        if self._instance.calendars:
            veil = self._draw_boxes(chart.backdrop.closed, 1, CLOSED)
            veil.set(alpha=_VEIL_OPACITY, zorder=_CLOSED_LAYER)
            notes.append("Grey is closed time; work pauses in it.")
        marks = chart.due_marks
        if len(marks.job):
            due = marks.moment / self._ticks_per_unit
            self._draw_due_marks(due[~marks.is_missed], FAINT_INK)
            self._draw_due_marks(due[marks.is_missed], LATE)
            notes.append("Triangles mark due dates, in red where an order is late.")
        if chart.backdrop.now is not None:
            self._axes.axvline(chart.backdrop.now / self._ticks_per_unit, color=INK, linewidth=1, zorder=_MARK_LAYER)
            notes.append("The line marks the replan.")
        return notes

    def _draw_boxes(self, spans: RowSpans, height: float, colour: str) -> PolyCollection:
        left, right = self._edges(spans)
        boxes = PolyCollection(_rectangles(left, right, spans.row, height), facecolors=colour, linewidths=0)
        self._axes.add_collection(boxes)
        return boxes

    def _draw_due_marks(self, moments: NDArray[np.float64], colour: str) -> None:
        top_edge = np.full(len(moments), -0.5)
        self._axes.plot(
            moments, top_edge, marker=_DUE_MARKER, linestyle="", color=colour, clip_on=False, zorder=_MARK_LAYER
        )

    def _tick_numbers(self) -> None:
        is_whole = not self._instance.time_scale.decimals
        self._axes.locator_params(axis="x", nbins=_MOST_TICKS - 1, steps=[1, 2, 5, 10], integer=is_whole)
        self._axes.xaxis.set_major_formatter("{x:,.12g}")

    def _tick_dates(self, start: datetime) -> None:
        """Put ticks at round moments. Steps of a week or more fall on Mondays."""
        unit_seconds = UNIT_SECONDS[self._instance.time_scale.unit]
        span_seconds = self._span * unit_seconds
        step = next((step for step in _DATE_STEPS if span_seconds / step <= _MOST_TICKS), _DATE_STEPS[-1])
        origin = datetime.combine(start, time())
        if step >= WEEK:
            origin -= timedelta(days=start.weekday())
        from_origin = np.arange((origin - start).total_seconds(), span_seconds + 1, step)
        offsets = from_origin[from_origin >= 0].tolist()
        labels = [_tick_label(start + timedelta(seconds=offset)) for offset in offsets]
        places = [offset / unit_seconds for offset in offsets]
        self._axes.set_xticks(places, labels, ha="left" if step >= DAY else "center")  # a day begins at its line


def _tick_label(moment: datetime) -> str:
    return short_day_text(moment) if moment.time() == time() else f"{moment:%H:%M}"


def _rectangles(
    left: NDArray[np.float64], right: NDArray[np.float64], middle: ArrayLike, height: ArrayLike
) -> list[NDArray[np.float64]]:
    """The four corners (x, y) of each of some rectangles."""
    top = np.asarray(middle) - np.asarray(height) / 2
    bottom = top + height
    corners = [np.column_stack(corner) for corner in ((left, top), (right, top), (right, bottom), (left, bottom))]
    return list(np.stack(corners, axis=1))


def _fitting_label(job: str, step: str, tag: str, room: float) -> str:
    """The fullest label that fits a bar, if any does."""
    if text_width(tag, LABEL_SIZE) + _TAG_PADDING > room:
        return ""
    for label in (f"{job} · {step}", job):
        if text_width(label, LABEL_SIZE) + _NAME_PADDING <= room:
            return label
    return tag
