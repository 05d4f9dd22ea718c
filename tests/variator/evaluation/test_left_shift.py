import numpy as np
import pytest
from hypothesis import given, settings

from fjsp.model.objectives import measure
from fjsp.model.schedule import Schedule
from fjsp.results.result import problems
from fjsp.timing.checker import violations
from tests.real_shops import random_shop
from tests.support import instances
from tests.variator.tuned.tabu.test_search import searched


def assert_nothing_could_start_sooner(result):
    """Try every earlier start of every operation, with all others where they are."""
    assert problems(result) == []
    for plan in result.front[:: max(1, len(result.front) // 2)]:
        schedule, instance = plan.schedule, result.instance
        for operation, start in enumerate(schedule.start.tolist()):
            leaders = instance.arcs[instance.arcs[:, 1] == operation, 0]
            for sooner in range(schedule.end[leaders].max(initial=0), start):
                moved = Schedule(
                    instance,
                    schedule.machine,
                    np.where(np.arange(len(schedule.start)) == operation, sooner, schedule.start),
                )
                if not violations(moved):
                    values = measure(moved)
                    assert any(values[name] > ticks for name, ticks in zip(plan.objectives, plan.ticks, strict=True))


@settings(max_examples=25)
@given(instances())
def test_a_plain_shop_leaves_no_part_waiting_beside_an_idle_machine(instance):
    assert_nothing_could_start_sooner(searched(instance, ("makespan", "cost"), 1))


@pytest.mark.parametrize("seed", range(16))
def test_nor_does_a_real_one(seed):
    objectives = ("cost",) if seed % 2 else ("tardiness", "cost")
    assert_nothing_could_start_sooner(searched(random_shop(seed, jobs=6), objectives, 1))
