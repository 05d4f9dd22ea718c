import pytest
from hypothesis import given, settings

from fjsp.model.schedule import Schedule
from fjsp.results.result import problems
from fjsp.timing.checker import violations
from fjsp.timing.objectives import measure
from tests.real_shops import random_shop
from tests.support import instances
from tests.variator.tuned.tabu.test_search import searched


def assert_nothing_could_start_sooner(result):
    """Try every earlier start of every operation, with all others where they are."""
    assert problems(result) == []
    instance = result.instance
    stride = max(1, len(result.front) // 2)  # two or three points, as each takes long
    for point in result.front[::stride]:
        schedule = point.schedule
        for operation, start in enumerate(schedule.start.tolist()):
            predecessors = instance.arcs[instance.arcs[:, 1] == operation, 0]
            for sooner in range(schedule.end[predecessors].max(initial=0), start):
                starts = schedule.start.copy()
                starts[operation] = sooner
                shifted = Schedule(instance, schedule.machine, starts)
                assert violations(shifted) or is_worse_in_some_objective(shifted, point)


def is_worse_in_some_objective(schedule, point):
    values = measure(schedule)
    return any(values[name] > ticks for name, ticks in zip(point.objectives, point.ticks, strict=True))


@settings(max_examples=25)
@given(instances())
def test_a_plain_shop_leaves_no_part_waiting_beside_an_idle_machine(instance):
    assert_nothing_could_start_sooner(searched(instance, ("makespan", "cost"), 1))


@pytest.mark.parametrize("seed", range(16))
def test_nor_does_a_real_one(seed):
    objectives = ("cost",) if seed % 2 else ("tardiness", "cost")
    assert_nothing_could_start_sooner(searched(random_shop(seed, jobs=6), objectives, 1))
