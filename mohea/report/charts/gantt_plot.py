"""A plan's Gantt chart as a Plotly figure, in plain data."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from fjsp.model.dates import iso
from fjsp.model.instance import Instance
from fjsp.model.schedule import Schedule
from fjsp.results.result import Point
from mohea.amounts import amount
from mohea.report.charts.front_plot import AXIS, LAYOUT, as_text
from mohea.report.palette import CHANGEOVER, CLOSED, FAINT_INK, LATE, LOOKS
from mohea.report.text import wording
from mohea.report.text.short_names import distinct

Span = tuple[int, int, int]  # a machine, from and to


def gantt_figure(plan: Point) -> dict[str, Any]:
    schedule, instance = plan.schedule, plan.schedule.instance
    jobs, rows = distinct(instance.jobs, 40), len(instance.machines)
    traces = [*_surroundings(schedule), *(_job(schedule, job, name) for job, name in enumerate(jobs))]
    time_title = "" if instance.dates else wording.heading("Time", instance.time_scale.unit)
    names = {"tickvals": list(range(rows)), "ticktext": list(map(as_text, distinct(instance.machines, 40)))}
    layout = {
        "title": {"text": as_text(wording.plan_summary(plan)), "x": 0, "xref": "paper", "font": {"size": 14}},
        "barmode": "overlay",
        "height": max(300, 130 + 28 * rows),
        "xaxis": {**AXIS, "type": "date" if instance.dates else "linear", "title": {"text": as_text(time_title)}},
        "yaxis": {**AXIS, **names, "range": [rows - 0.5, -0.9], "showgrid": False},
    }
    return {"data": traces, "layout": LAYOUT | layout}


def _job(schedule: Schedule, job: int, name: str) -> dict[str, Any]:
    """An operation that pauses is a bar for each stretch."""
    instance, look, spans, texts = schedule.instance, LOOKS[job % len(LOOKS)], [], []
    for operation in range(*instance.first_operation[job : job + 2]):
        machine, *whole = (int(each[operation]) for each in (schedule.machine, schedule.start, schedule.end))
        when = " to ".join(amount(instance, "makespan", moment) for moment in whole)
        text = "<br>".join(map(as_text, (instance.describe(operation), instance.machines[machine], when)))
        for first, last in list(instance.calendar_of(machine).stretches(*whole)) or [(whole[0], whole[1])]:
            spans.append((machine, first, last))
            texts.append(text)
    marker = {"color": look.fill, "line": {"color": look.edge if look.edge != look.fill else "white", "width": 0.5}}
    return _bars(instance, as_text(name), spans, 0.7) | {"marker": marker, "hoverinfo": "text", "hovertext": texts}


def _surroundings(schedule: Schedule) -> Iterator[dict[str, Any]]:
    instance, end = schedule.instance, int(schedule.completion.max())
    if instance.calendars:
        edges = ([0, *np.ravel(list(calendar.stretches(0, end))).tolist(), end] for calendar in instance.calendars)
        closed = [(row, *span) for row, each in enumerate(edges) for span in zip(each[::2], each[1::2], strict=True)]
        yield _bars(instance, "closed", closed, 1) | {"marker": {"color": CLOSED, "line": {"width": 0}}}
    if instance.changeovers:
        spans = np.column_stack((schedule.machine, *schedule.changeover_span))[schedule.changeover_time > 0]
        yield _bars(instance, "changeover", spans.tolist(), 0.3) | {"marker": {"color": CHANGEOVER}}
    if len(jobs := np.flatnonzero(instance.orders.due <= end)):
        colours = np.where(schedule.lateness[jobs] > 0, LATE, FAINT_INK).tolist()
        yield {
            "type": "scatter",
            "name": "due",
            "mode": "markers",
            "x": [_place(instance, due) for due in instance.orders.due[jobs].clip(0).tolist()],
            "y": [-0.7] * len(jobs),
            "marker": {"symbol": "triangle-down", "size": 9, "color": colours},
            "hoverinfo": "text",
            "hovertext": [as_text(f"{instance.jobs[job]} is due") for job in jobs],
        }


def _bars(instance: Instance, name: str, spans: Iterable[Span], width: float) -> dict[str, Any]:
    rows, starts, ends = np.array(list(spans), np.int64).reshape(-1, 3).T
    # On an axis of dates, a bar's length is in milliseconds.
    tick = float(1000 * instance.dates.tick_seconds) if instance.dates else 1 / instance.time_scale.ticks_per_unit
    places = {"y": rows.tolist(), "base": [_place(instance, start) for start in starts.tolist()]}
    return {"type": "bar", "orientation": "h", "name": name, "width": width, "hoverinfo": "skip", **places} | {
        "x": ((ends - starts) * tick).tolist()
    }


def _place(instance: Instance, ticks: int) -> str | float:
    return iso(instance.dates.moment(ticks)) if instance.dates else ticks / instance.time_scale.ticks_per_unit
