"""A plan's Gantt chart as a Plotly figure, in plain data."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fjsp.model.dates import iso
from fjsp.model.instance import Instance
from fjsp.results.result import Point
from mohea.amounts import amount
from mohea.report.charts.front_plot import AXIS, LAYOUT, as_text
from mohea.report.charts.gantt import DueMarks, GanttChart, RowSpans, gantt_chart
from mohea.report.palette import CHANGEOVER, CLOSED, FAINT_INK, LATE, bar_style
from mohea.report.text import wording
from mohea.report.text.short_names import distinct

_LONGEST_NAME = 40  # characters
_ROW_PIXELS = 28
_FRAME_PIXELS = 130  # the height of the title and the time axis
_LEAST_PIXELS = 300  # of the figure's height

# Heights and places on the vertical axis, on which the rows are one apart and the first is at 0.
_WORK_HEIGHT = 0.7
_CHANGEOVER_HEIGHT = 0.3
_DUE_MARK_PLACE = -0.7
_TOP_EDGE = -0.9
_PLACE_DECIMALS = 6


def gantt_figure(plan: Point) -> dict[str, Any]:
    """The figure of a plan, with a trace for each job."""
    instance = plan.schedule.instance
    chart = gantt_chart(plan.schedule)
    traces = list(_surrounding_traces(instance, chart))
    for job, name in enumerate(distinct(instance.jobs, _LONGEST_NAME)):
        traces.append(_job_trace(instance, chart, job, name))

    row_names = [as_text(name) for name in distinct(chart.backdrop.rows, _LONGEST_NAME)]
    row_count = len(row_names)
    time_title = "" if instance.dates else wording.heading("Time", instance.time_scale.unit)
    layout = {
        **LAYOUT,
        "title": {"text": as_text(wording.plan_summary(plan)), "x": 0, "xref": "paper", "font": {"size": 14}},
        "barmode": "overlay",
        "height": max(_LEAST_PIXELS, _FRAME_PIXELS + _ROW_PIXELS * row_count),
        "xaxis": {**AXIS, "type": "date" if instance.dates else "linear", "title": {"text": as_text(time_title)}},
        "yaxis": {
            **AXIS,
            "tickvals": list(range(row_count)),
            "ticktext": row_names,
            "range": [row_count - 0.5, _TOP_EDGE],
            "showgrid": False,
        },
    }
    return {"data": traces, "layout": layout}


def _job_trace(instance: Instance, chart: GanttChart, job: int, name: str) -> dict[str, Any]:
    work = chart.work
    bars = np.flatnonzero(instance.operation_job[work.operation] == job)
    spans = RowSpans(work.row[bars], work.start[bars], work.end[bars])
    middles, heights = chart.bands(work, _WORK_HEIGHT)
    style = bar_style(job)
    outline = "white" if style.edge == style.fill else style.edge
    return {
        **_bar_trace(instance, as_text(name), spans, _WORK_HEIGHT),
        "y": middles[bars].round(_PLACE_DECIMALS).tolist(),
        "width": heights[bars].tolist(),
        "marker": {"color": style.fill, "line": {"color": outline, "width": 0.5}},
        "hoverinfo": "text",
        "hovertext": [_hover_text(instance, chart, operation) for operation in work.operation[bars].tolist()],
    }


def _hover_text(instance: Instance, chart: GanttChart, operation: int) -> str:
    whole = chart.operations
    start = amount(instance, "makespan", int(whole.start[operation]))
    end = amount(instance, "makespan", int(whole.end[operation]))
    lines = (instance.describe(operation), chart.backdrop.rows[whole.row[operation]], f"{start} to {end}")
    return "<br>".join(as_text(line) for line in lines)


def _surrounding_traces(instance: Instance, chart: GanttChart) -> Iterator[dict[str, Any]]:
    """The traces of closed time, changeovers and due dates, as far as the shop has them."""
    if instance.calendars:
        closed = _bar_trace(instance, "closed", chart.backdrop.closed, height=1)
        yield {**closed, "marker": {"color": CLOSED, "line": {"width": 0}}}
    if instance.changeovers:
        changeovers = _bar_trace(instance, "changeover", chart.changeovers, _CHANGEOVER_HEIGHT)
        yield {**changeovers, "marker": {"color": CHANGEOVER}}
    if len(chart.due_marks.job):
        yield _due_trace(instance, chart.due_marks)


def _due_trace(instance: Instance, marks: DueMarks) -> dict[str, Any]:
    return {
        "type": "scatter",
        "name": "due",
        "mode": "markers",
        "x": [_on_time_axis(instance, moment) for moment in marks.moment.tolist()],
        "y": [_DUE_MARK_PLACE] * len(marks.job),
        "marker": {"symbol": "triangle-down", "size": 9, "color": np.where(marks.is_missed, LATE, FAINT_INK).tolist()},
        "hoverinfo": "text",
        "hovertext": [as_text(f"{instance.jobs[job]} is due") for job in marks.job],
    }


def _bar_trace(instance: Instance, name: str, spans: RowSpans, height: float) -> dict[str, Any]:
    # On an axis of dates, a bar's length is in milliseconds.
    tick = float(1000 * instance.dates.tick_seconds) if instance.dates else 1 / instance.time_scale.ticks_per_unit
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "width": height,
        "hoverinfo": "skip",
        "y": spans.row.tolist(),
        "base": [_on_time_axis(instance, start) for start in spans.start.tolist()],
        "x": ((spans.end - spans.start) * tick).tolist(),
    }


def _on_time_axis(instance: Instance, ticks: int) -> str | float:
    return iso(instance.dates.moment(ticks)) if instance.dates else ticks / instance.time_scale.ticks_per_unit
