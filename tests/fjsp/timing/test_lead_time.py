from collections import Counter
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from fjsp.model.build.builder import build_shop
from fjsp.model.progress import Stage, WorkProgress
from fjsp.model.schedule import Schedule
from fjsp.model.specs import MachineSpec, OperationSpec, OptionSpec, ShiftSpec, ShopSpec
from fjsp.timing.lead_time import RELEASE, lead_times
from tests.fjsp.timing.hourly import HourlySchedule


def hourly_lead_time(plan, job):
    """Walk back along a job's critical chain, and put each hour under one heading."""
    release = max(0, plan.naive.orders[job].release or 0)
    parts = {"work": 0, "closed": 0, "waits": 0, "queues": Counter()}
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
                parts["queues"][plan.machine[key]] += 1
        if latest is None:
            return parts | {"ready": ready, "waited_for": RELEASE}
        if latest[0] != job:
            return parts | {"ready": ready, "waited_for": plan.instance.jobs.index(latest[0])}
        key = latest


@pytest.mark.parametrize("seed", range(100))
def test_each_jobs_time_is_split_as_it_is_hour_by_hour(seed):
    plan = HourlySchedule(seed)
    times = lead_times(plan.schedule)
    for job, name in enumerate(plan.instance.jobs):
        its_queues = times.queues.job == job
        machines = [plan.instance.machines[machine] for machine in times.queues.machine[its_queues]]
        found = {part: getattr(times, part)[job] for part in ("ready", "waited_for", "work", "closed", "waits")}
        found["queues"] = dict(zip(machines, times.queues.time[its_queues], strict=True))
        assert found == hourly_lead_time(plan, name)
        total = found["ready"] + found["work"] + found["closed"] + found["waits"] + sum(found["queues"].values())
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
