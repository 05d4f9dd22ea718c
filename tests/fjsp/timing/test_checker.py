from decimal import Decimal
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fjsp.model.routings import build_instance
from fjsp.model.schedule import Schedule
from fjsp.timing.checker import violations
from fjsp.timing.objectives import measure
from tests.support import instances

SHOP = build_instance(
    "shop",
    {
        "A": {"cut": {"Saw": (10, 1)}, "turn": {"Lathe": (Decimal("0.5"), 2)}},
        "B": {"cut": {"Saw": (2, 3), "Lathe": (4, 1)}},
        "C": {"look": {"Saw": (0, 0)}},
    },
)


def schedule(machine=(0, 1, 0, 0), start=(0, 100, 100, 100)):
    return Schedule(SHOP, np.array(machine), np.array(start))


def test_a_valid_schedule_and_its_values():
    assert violations(schedule()) == []
    assert measure(schedule()) == {
        "makespan": 120,
        "cost": 6,
        "total-workload": 125,
        "max-workload": 120,
        "tardiness": 0,
        "moved": 0,
        "padded-tardiness": 0,
    }


@pytest.mark.parametrize(
    ("broken", "message"),
    [
        (schedule(machine=(1, 1, 0, 0)), "operation cut of A cannot run on Lathe"),
        (schedule(machine=(0, -1, 0, 0)), "operation turn of A cannot run on an unknown machine"),
        (schedule(start=(-1, 100, 100, 100)), "operation cut of A (-0.1 to 9.9) starts before time 0"),
        (schedule(start=(0, 99, 100, 100)), "(9.9 to 10.4) starts before operation cut of A (0 to 10) ends"),
        (
            schedule(start=(0, 100, 99, 0)),
            "operation cut of B (9.9 to 11.9) overlaps operation cut of A (0 to 10) on Saw",
        ),
        (schedule(start=(0, 100, 100, 50)), "operation look of C (5 to 5) overlaps operation cut of A"),
    ],
)
def test_each_kind_of_fault_is_named(broken, message):
    (violation,) = violations(broken)
    assert message in violation.message


def test_every_operation_inside_a_long_one_is_named():
    assert [violation.operation for violation in violations(schedule(start=(0, 100, 10, 80)))] == [2, 3]


@given(instances(jobs=3, operations=2, longest=3), st.integers(0, 2**32))
def test_the_checker_agrees_with_comparing_all_pairs(instance, seed):
    rng = np.random.default_rng(seed)
    for _ in range(20):
        option = rng.integers(instance.first_option[:-1], instance.first_option[1:])
        machine, start = instance.option_machine[option], rng.integers(0, 9, len(option))
        end, job, expected = start + instance.option_time[option], instance.operation_job, set()
        for a, b in combinations(range(len(option)), 2):
            if job[a] == job[b] and start[b] < end[a]:
                expected.add("order")
            if machine[a] == machine[b] and start[a] < end[b] and start[b] < end[a]:
                expected.add("overlap")
        assert {violation.kind for violation in violations(Schedule(instance, machine, start))} == expected
