import numpy as np
import pytest

from fjsp.model.build.builder import build_shop
from fjsp.model.schedule import Schedule
from fjsp.timing.objectives import OBJECTIVES
from tests.real_shops import random_shop, random_spec
from tests.variator.tuned.annealing.test_chain import assert_timed_as_by_the_naive_scheduler
from variator.evaluation.compiled_shop import CompiledShop
from variator.evaluation.readout import schedule_arrays
from variator.search.front import EMPTY_FRONT
from variator.search.new_points import collected, empty_new_points
from variator.search.shop import COST, MAKESPAN
from variator.tuned.annealing.chain import ChainSettings
from variator.tuned.annealing.energy import EnergyWeights
from variator.tuned.annealing.passes.chain import anneal_in_passes
from variator.tuned.annealing.passes.frontier import new_frontier
from variator.tuned.annealing.proposals import mix_for

EVERY_WEIGHT = EnergyWeights(cost=0.01, work=0.1, load=0.1, tardiness=0.2, excess=0.3, cap=40)
FROZEN = 1e-9  # a temperature at which nothing may get worse


def after_passes(shop, seed, effort, weights=EVERY_WEIGHT, temperature=10.0, function=anneal_in_passes):
    """Where a chain ends, its last order, and the new points that it met."""
    compiled = CompiledShop(shop, [name for name in OBJECTIVES if name != "padded-tardiness"])
    count = len(shop.operations)
    end = schedule_arrays(shop.first_option[:-1], np.arange(count))
    state = compiled.empty_state()
    frontier = new_frontier(compiled.problem)
    new_points = empty_new_points(count, EMPTY_FRONT, 50)
    settings = ChainSettings(mix_for(shop, True), weights, temperature, temperature, effort)
    rng = np.random.default_rng(seed)
    function(compiled.problem, state, frontier, end, settings, new_points, rng, np.zeros(1, np.int64))
    return end, state.order, collected(new_points)


def schedule_of(shop, solution):
    return Schedule(shop, shop.option_machine[solution.option], solution.start)


@pytest.mark.parametrize("seed", range(60))
def test_after_many_passes_the_times_are_those_of_a_naive_scheduler(seed):
    spec = random_spec(seed, jobs=7, steps=4)
    shop = build_shop("shop", spec)
    end, order, new_points = after_passes(shop, seed, 30_000)
    assert_timed_as_by_the_naive_scheduler(spec, shop, end, order, new_points)


def test_frozen_passes_save_cost_and_make_no_order_late_or_later():
    saved = 0
    for seed in range(100):
        shop = random_shop(seed, jobs=7, steps=4, least_time=1)
        before, _, _ = after_passes(shop, seed, 0)
        after, _, _ = after_passes(shop, seed, 10_000, EnergyWeights(cost=1.0, tardiness=1.0), FROZEN)
        deadline = np.maximum(shop.orders.due, schedule_of(shop, before).completion)
        counts = shop.orders.weight > 0
        assert (schedule_of(shop, after).completion <= deadline)[counts].all(), seed
        assert after.values[COST] <= before.values[COST], seed
        saved += after.values[COST] < before.values[COST]
    assert saved > 80


@pytest.mark.parametrize("seed", range(20))
def test_frozen_passes_keep_a_cap_on_the_makespan(seed):
    shop = random_shop(seed, jobs=7, steps=4, least_time=1)
    before, _, _ = after_passes(shop, seed, 0)
    weights = EnergyWeights(cost=1.0, excess=1.0, cap=int(before.values[MAKESPAN]))
    after, _, _ = after_passes(shop, seed, 10_000, weights, FROZEN)
    assert after.values[MAKESPAN] <= before.values[MAKESPAN]


@pytest.mark.parametrize("seed", range(3))
def test_passes_are_the_same_compiled_and_plain(seed):
    shop = random_shop(seed, jobs=5)
    compiled, _, _ = after_passes(shop, seed, 2000)
    plain, _, _ = after_passes(shop, seed, 2000, function=getattr(anneal_in_passes, "py_func", anneal_in_passes))
    assert compiled.start.tolist() == plain.start.tolist()
    assert compiled.values.tolist() == plain.values.tolist()
