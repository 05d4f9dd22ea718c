import numpy as np
import pytest

from fjsp.model.routings import build_instance
from fjsp.model.schedule import Schedule
from fjsp.timing.critical_path import critical_operations
from tests.fjsp.timing.hourly import HourlySchedule


def holding_up(plan, key):
    """The operations that keep one from starting sooner."""
    start = plan.start[key]
    found = {before for before in plan.predecessors(key) if plan.open_hours(key, plan.done[before], start) == 0}
    machine = plan.machine[key]
    sequence = [other for other in plan.machine if plan.machine[other] == machine]
    place = sequence.index(key)
    if place > 0:
        before = sequence[place - 1]
        changeover, _ = plan.naive.changeover(machine, plan.naive.family(before), plan.naive.family(key))
        if plan.open_hours(key, plan.end[before], start) == changeover:
            found.add(before)
    return found


@pytest.mark.parametrize("seed", range(100))
def test_the_critical_operations_are_those_found_hour_by_hour(seed):
    plan = HourlySchedule(seed)
    makespan = max(plan.done.values())
    expected = {key for key, done in plan.done.items() if done == makespan}
    for _ in plan.done:
        expected = expected.union(*(holding_up(plan, key) for key in expected))
    assert {plan.instance.operations[operation] for operation in critical_operations(plan.schedule)} == expected


def test_an_idle_machine_breaks_the_path():
    shop = build_instance("shop", {"A": {"1": {"M": (2, 0)}}, "B": {"1": {"M": (3, 0)}}})
    machines = np.array([0, 0])
    assert critical_operations(Schedule(shop, machines, np.array([0, 2]))).tolist() == [0, 1]
    assert critical_operations(Schedule(shop, machines, np.array([0, 3]))).tolist() == [1]
