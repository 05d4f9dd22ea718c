from collections import Counter
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from fjsp.model.build.builder import build_shop
from fjsp.model.progress import Pin, Stage, WorkProgress
from fjsp.model.routings import build_instance
from fjsp.model.schedule import Schedule
from fjsp.model.specs import MachineSpec, OperationSpec, OptionSpec, ShiftSpec, ShopSpec
from fjsp.timing.lead_time import RELEASE, lead_times
from fjsp.timing.waiting import Cause
from tests.fjsp.timing.hourly import HourlySchedule


def hourly_cause(plan, key, hour):
    """Why an operation waits in an hour in which its machine is open."""
    neighbours = [other for other in plan.machine if plan.machine[other] == plan.machine[key]]
    changeovers = dict(zip(plan.instance.operations, np.transpose(plan.schedule.changeover_span), strict=True))
    for other in neighbours:
        if plan.start[other] <= hour < plan.end[other] or changeovers[other][0] <= hour < changeovers[other][1]:
            return Cause.QUEUE
    previous = plan.schedule.previous[plan.instance.operations.index(key)]
    if previous >= 0 and hour < plan.schedule.end[previous]:
        return Cause.KEPT_FREE
    return Cause.UNBROKEN if plan.naive.steps[key].unbroken else Cause.PLANNED_LATER


def hourly_lead_time(plan, job):
    """Walk back along a job's critical chain, and put each hour under one heading."""
    release = max(0, plan.naive.orders[job].release or 0)
    parts = {"work": 0, "closed": 0, "waits": 0, "hold_ups": Counter()}
    key = max((key for key in plan.instance.operations if key[0] == job), key=plan.done.get)
    while True:
        released = [before for before in plan.predecessors(key) if plan.done[before] >= release]
        latest = max(released, key=plan.done.get, default=None)
        ready = plan.done[latest] if latest else release
        for hour in range(ready, plan.done[key]):
            if hour >= plan.end[key]:
                parts["waits"] += 1
            elif not plan.naive.is_open(plan.machine[key], hour):
                parts["closed"] += 1
            elif hour >= plan.start[key]:
                parts["work"] += 1
            else:
                parts["hold_ups"][plan.machine[key], hourly_cause(plan, key, hour)] += 1
        if latest is None:
            return parts | {"ready": ready, "waited_for": RELEASE}
        if latest[0] != job:
            return parts | {"ready": ready, "waited_for": plan.instance.jobs.index(latest[0])}
        key = latest


def hold_ups_of(schedule, job):
    """A job's hold-ups, by the machine's name and the cause."""
    hold_ups = lead_times(schedule).hold_ups
    rows = np.flatnonzero(hold_ups.job == job)
    return {
        (schedule.instance.machines[hold_ups.machine[row]], hold_ups.cause[row]): hold_ups.time[row] for row in rows
    }


@pytest.mark.parametrize("seed", range(100))
def test_each_jobs_time_is_split_as_it_is_hour_by_hour(seed):
    plan = HourlySchedule(seed)
    times = lead_times(plan.schedule)
    for job, name in enumerate(plan.instance.jobs):
        found = {part: getattr(times, part)[job] for part in ("ready", "waited_for", "work", "closed", "waits")}
        found["hold_ups"] = hold_ups_of(plan.schedule, job)
        assert found == hourly_lead_time(plan, name)
        total = found["ready"] + found["work"] + found["closed"] + found["waits"] + sum(found["hold_ups"].values())
        assert total == plan.schedule.completion[job]


def finished_work(start, end):
    """One operation of 2 hours, reported as done. Its machine is open from 8 to 16, and time 0 is a midnight."""
    spec = ShopSpec(
        routings={"A": {"1": OperationSpec([OptionSpec("Mill", 2)])}},
        machines=[MachineSpec("Mill", calendar="day")],
        shifts=[ShiftSpec("day", (0, 1, 2, 3, 4), 8 * 3600, 16 * 3600)],
        start=datetime(2027, 1, 4),
        time_unit="h",
    )
    progress = WorkProgress(
        now=100,
        stage=np.array([Stage.DONE]),
        start=np.array([start]),
        end=np.array([end]),
        start_is_reported=np.array([True]),
        end_is_reported=np.array([True]),
        is_prepared_for=np.array([False]),
        old_machine=np.array([0]),
        old_start=np.array([8]),
        old_end=np.array([10]),
    )
    instance = replace(build_shop("shop", spec), progress=progress)
    return Schedule(instance, np.array([0]), np.array([start]))


@pytest.mark.parametrize(
    ("start", "end", "work"),
    [(9, 14, 5), (6, 9, 3), (15, 18, 3), (17, 20, 3), (15, 33, 2)],
    ids=["slow", "before opening", "after closing", "in the evening", "over a night"],
)
def test_finished_work_counts_as_it_was_reported(start, end, work):
    assert lead_times(finished_work(start, end)).work.tolist() == [work]


@pytest.mark.parametrize(
    ("stage", "pin", "cause"),
    [
        (Stage.FROZEN, Pin.NONE, Cause.FROZEN),
        (Stage.OPEN, Pin.START, Cause.PINNED),
        (Stage.OPEN, Pin.MACHINE, Cause.PLANNED_LATER),
    ],
)
def test_time_beside_an_idle_machine_is_no_queue(stage, pin, cause):
    """A was on the mill from 0 to 2, it is now 5, and B starts at 9."""
    shop = build_instance("shop", {"A": {"1": {"Mill": (2, 0)}}, "B": {"1": {"Mill": (2, 0)}}})
    start = np.array([0, 9])
    is_done = np.array([True, False])
    progress = WorkProgress(
        now=5,
        stage=np.array([Stage.DONE, stage]),
        start=start,
        end=start + 2,
        start_is_reported=is_done,
        end_is_reported=is_done,
        is_prepared_for=np.zeros(2, bool),
        old_machine=np.array([0, 0]),
        old_start=start,
        old_end=start + 2,
        pin=np.array([Pin.NONE, pin]),
    )
    schedule = Schedule(replace(shop, progress=progress), np.array([0, 0]), start)
    assert hold_ups_of(schedule, 1) == {("Mill", Cause.QUEUE): 2, ("Mill", Cause.NOT_STARTED): 3, ("Mill", cause): 4}
