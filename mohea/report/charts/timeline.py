"""What surrounds the bars of figure.py's Gantt chart: closed time, changeovers, due dates and the axis."""

from collections.abc import Sequence
from datetime import datetime, time, timedelta
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from fjsp.model.dates import DAY, UNIT_SECONDS
from fjsp.model.instance import Instance
from fjsp.model.schedule import Schedule
from mohea.amounts import day_text
from mohea.report.palette import CHANGEOVER, CLOSED, FAINT_INK, INK, LATE
from mohea.report.text import wording
from mohea.report.text.short_names import one_line

_STEPS = (60, 300, 900, 1800, 3600, 10_800, 21_600, 43_200, *(days * DAY for days in (1, 2, 7, 14, 28, 91, 364, 3640)))
_MOST_TICKS = 13


def draw_surroundings(chart: Axes, schedule: Schedule) -> None:
    """Closed time veils whatever is under it, so an operation's pauses show faintly."""
    instance, end, notes = schedule.instance, int(schedule.completion.max()), []

    def boxes(spans: Sequence[tuple[int, int, int]], height: float, colour: str, **look: Any) -> None:
        row, left, right = np.array(spans, float).reshape(-1, 3).T / [[1], *[[instance.time_scale.ticks_per_unit]] * 2]
        corners = np.array([(left, row - height), (right, row - height), (right, row + height), (left, row + height)])
        chart.add_collection(PolyCollection(list(corners.transpose(2, 0, 1)), facecolors=colour, linewidths=0, **look))

    if instance.changeovers:
        spans = zip(schedule.machine, *schedule.changeover_span, schedule.changeover_time, strict=True)
        boxes([(machine, first, last) for machine, first, last, needed in spans if needed], 0.16, CHANGEOVER)
        notes.append("Narrow dark bars are changeovers.")
    if instance.calendars:
        edges = ([0, *np.ravel(list(calendar.stretches(0, end))), end] for calendar in instance.calendars)
        closed = [(row, *span) for row, each in enumerate(edges) for span in zip(each[::2], each[1::2], strict=True)]
        boxes(closed, 0.5, CLOSED, alpha=0.8, zorder=3)
        notes.append("Grey is closed time; work pauses in it.")
    if (shown := instance.orders.due <= end).any():
        due, is_late = (
            instance.orders.due[shown].clip(0) / instance.time_scale.ticks_per_unit,
            schedule.lateness[shown] > 0,
        )
        for which, colour in ((~is_late, FAINT_INK), (is_late, LATE)):
            chart.plot(due[which], [-0.5] * which.sum(), marker=7, linestyle="", color=colour, clip_on=False, zorder=5)
        notes.append("Triangles mark due dates, in red where an order is late.")
    if instance.progress:
        chart.axvline(instance.progress.now / instance.time_scale.ticks_per_unit, color=INK, linewidth=1, zorder=5)
        notes.append("The line marks the replan.")
    caption = "" if instance.dates else one_line(wording.heading("Time", instance.time_scale.unit))
    chart.set_xlabel("   ".join(filter(None, (caption, *notes))), color=FAINT_INK)


def draw_axis(chart: Axes, instance: Instance, span: float) -> None:
    if not (start := instance.start):
        chart.locator_params(axis="x", nbins=12, steps=[1, 2, 5, 10], integer=not instance.time_scale.decimals)
        chart.xaxis.set_major_formatter("{x:,.12g}")
        return
    unit = UNIT_SECONDS[instance.time_scale.unit]
    step = next((step for step in _STEPS if span * unit / step <= _MOST_TICKS), _STEPS[-1])
    origin = datetime.combine(start, time()) - timedelta(days=start.weekday() * (step >= 7 * DAY))
    offset = (origin - start).total_seconds()
    seconds = [each for each in np.arange(offset, span * unit + 1, step).tolist() if each >= 0]
    moments = [start + timedelta(seconds=each) for each in seconds]
    labels = [day_text(moment)[:-5] if moment.time() == time() else f"{moment:%H:%M}" for moment in moments]
    chart.set_xticks([each / unit for each in seconds], labels, ha="left" if step >= DAY else "center")
