from dataclasses import replace

import numpy as np
import pytest

from fjsp.model.calendar import Calendar
from fjsp.model.routings import build_instance
from mohea.report.charts.gantt import Backdrop, Bars, gantt_chart
from tests.fjsp.timing.hourly import HourlySchedule


def hours_of(spans, chosen):
    """Every hour that some of the spans cover, in order."""
    edges = zip(spans.start[chosen], spans.end[chosen], strict=True)
    return [hour for start, end in edges for hour in range(start, end)]


@pytest.mark.parametrize("seed", range(40))
def test_the_bars_cover_the_hours_of_work_and_of_changeovers(seed):
    plan = HourlySchedule(seed)
    schedule = plan.schedule
    chart = gantt_chart(schedule, Backdrop(plan.instance, horizon=int(schedule.completion.max()) + seed))
    for operation, key in enumerate(plan.instance.operations):
        machine = plan.machine[key]
        open_hours = [hour for hour in range(plan.end[key]) if plan.naive.is_open(machine, hour)]
        its_bars = chart.work.operation == operation
        assert set(chart.work.row[its_bars]) == {plan.instance.machines.index(machine)}
        assert hours_of(chart.work, its_bars) == [hour for hour in open_hours if hour >= plan.start[key]]

        predecessor = schedule.previous[operation]
        free = schedule.end[predecessor] if predecessor >= 0 else 0
        changing = [hour for hour in open_hours if hour >= free][: schedule.changeover_time[operation]]
        assert hours_of(chart.changeovers, chart.changeovers.operation == operation) == changing


@pytest.mark.parametrize("seed", range(40))
def test_closed_time_and_due_dates_are_marked_up_to_the_end(seed):
    plan = HourlySchedule(seed)
    chart = gantt_chart(plan.schedule)
    assert chart.end == max(plan.done.values())
    closed = chart.backdrop.closed
    for row, machine in enumerate(chart.backdrop.rows):
        expected = [hour for hour in range(chart.end) if not plan.naive.is_open(machine, hour)]
        assert hours_of(closed, closed.row == row) == expected

    expected = []
    for job, name in enumerate(plan.instance.jobs):
        due = plan.naive.orders[name].due
        completion = max(done for (owner, _), done in plan.done.items() if owner == name)
        if due <= chart.end:
            expected.append((job, max(due, 0), completion > due))
    marks = chart.due_marks
    assert list(zip(marks.job, marks.moment, marks.is_missed, strict=True)) == expected


def test_work_that_was_reported_in_closed_time_keeps_its_start_and_end():
    shop = build_instance("shop", {"J": {"1": {"Mill": (2, 0)}}})
    shop = replace(shop, calendars=(Calendar(closures=((0, 8), (16, 32), (40, 56))),))
    first = np.array([0])
    bars = Backdrop(shop, horizon=100).cut_at_pauses(Bars(first, np.array([6]), np.array([42]), first))
    assert bars.start.tolist() == [6, 32]
    assert bars.end.tolist() == [16, 42]
