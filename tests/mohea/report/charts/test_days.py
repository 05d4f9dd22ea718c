"""Squeezed time and the load by day, against counting hour by hour."""

from datetime import datetime

import numpy as np
import pytest

from fjsp.model.build.builder import build_shop
from mohea import ShopBuilder
from mohea.report.charts.daily_load import LoadDays
from mohea.report.charts.gantt import Backdrop, gantt_chart, job_lanes, squeezed_time
from tests.crew_shops import random_crew_spec
from tests.fjsp.timing.test_insertion import first_plan


@pytest.mark.parametrize("seed", range(20))
def test_the_days_add_up_to_all_work_and_none_is_overfull_or_squeezed_and_no_bars_share_a_lane(seed):
    schedule = first_plan(build_shop("shop", random_crew_spec(seed)))
    instance = schedule.instance
    chart = gantt_chart(schedule)
    days = LoadDays(instance, now=0, horizon=chart.end)
    busy = days.busy_time(schedule, chart)
    resource_count = len(instance.resources.names) if instance.resources else 0
    of_resources = np.bincount(schedule.uses.resource, schedule.uses.time, resource_count)
    assert busy.sum(axis=1).tolist() == [*schedule.by_machine(schedule.time + schedule.changeover_time), *of_resources]
    assert (busy <= days.open_time)[np.append(instance.has_queue, [True] * resource_count).astype(bool)].all()

    is_own = instance.has_queue[chart.work.row] & (chart.work.end > chart.work.start)
    for start, end in squeezed_time(schedule, chart):
        assert not ((chart.work.start < end) & (chart.work.end > start))[is_own].any()

    overlaps = (schedule.start[:, None] < schedule.end) & (schedule.start < schedule.end[:, None])
    np.fill_diagonal(overlaps, False)
    for row, lane in ((schedule.machine, chart.lane), (instance.operation_job, job_lanes(schedule))):
        assert not (overlaps & (row[:, None] == row) & (lane[:, None] == lane)).any()


def test_nights_and_holidays_are_squeezed_but_not_a_breakdown_or_a_furnace_at_work():
    builder = ShopBuilder(time_unit="h", start=datetime(2027, 1, 4))
    builder.add_shift("Days", "Mon-Fri", "08:00", "16:00")
    builder.add_machine("Saw", calendar="Days")
    builder.add_machine("Furnace")
    builder.add_downtime(datetime(2027, 1, 5, 8), datetime(2027, 1, 5, 12), machine="Saw")
    builder.add_downtime(datetime(2027, 1, 6), datetime(2027, 1, 7))
    builder.add_operation("Gear", 1, "Saw", 7)
    builder.add_operation("Gear", 2, "Furnace", 5)
    schedule = first_plan(builder.build())
    chart = gantt_chart(schedule, Backdrop(schedule.instance, horizon=85))
    assert squeezed_time(schedule, chart).tolist() == [[0, 8], [20, 32], [40, 80]]
