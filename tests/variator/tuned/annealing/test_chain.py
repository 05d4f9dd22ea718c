import moocore
import numpy as np
import pytest

from fjsp.model.build.builder import build_shop
from fjsp.model.schedule import Schedule
from fjsp.results.result import problems
from fjsp.timing.checker import violations
from fjsp.timing.objectives import OBJECTIVES, measure, scale_of
from tests.real_shops import Naive, random_shop, random_spec
from tests.variator.tuned.tabu.test_search import searched
from variator.evaluation.compiled_shop import CompiledShop
from variator.evaluation.readout import schedule_arrays
from variator.search.front import EMPTY_FRONT
from variator.search.new_points import collected, empty_new_points
from variator.tuned.annealing.chain import ChainSettings, anneal
from variator.tuned.annealing.energy import EnergyWeights
from variator.tuned.annealing.proposals import mix_for

WEIGHTS = EnergyWeights(cost=0.01, work=0.1, load=0.1, tardiness=0.2, excess=0.3, cap=40)


def annealed(shop, seed, effort, function=anneal):
    """Where a chain ends, its last order, and the new points that it met."""
    compiled = CompiledShop(shop, [name for name in OBJECTIVES if name != "padded-tardiness"])
    count = len(shop.operations)
    end = schedule_arrays(shop.first_option[:-1], np.arange(count))
    state = compiled.empty_state()
    new_points = empty_new_points(count, EMPTY_FRONT, 50)
    settings = ChainSettings(mix_for(shop, True), WEIGHTS, first_temperature=30.0, last_temperature=1.0, effort=effort)
    function(compiled.problem, state, end, settings, new_points, np.random.default_rng(seed), np.zeros(1, np.int64))
    return end, state.order, collected(new_points)


def assert_timed_as_by_the_naive_scheduler(spec, shop, end, order, new_points):
    """A chain's end has the naive times and values, and each of its new points is valid and has those it claims."""
    machines = [shop.machines[machine] for machine in shop.option_machine[end.option]]
    starts, values = Naive(spec).schedule([(shop.operations[operation], machines[operation]) for operation in order])
    assert end.start.tolist() == [starts[key] for key in shop.operations]
    in_units = [scale_of(shop, name).number(ticks) for name, ticks in zip(OBJECTIVES, end.values, strict=True)]
    assert in_units == list(values)
    for claimed, solution in zip(new_points.values.tolist(), new_points.solutions, strict=True):
        schedule = Schedule(shop, shop.option_machine[solution.option], solution.start)
        assert violations(schedule) == []
        assert list(measure(schedule).values()) == claimed


@pytest.mark.parametrize("seed", range(80))
def test_after_many_moves_the_times_are_those_of_a_naive_scheduler(seed):
    spec = random_spec(seed, jobs=7, steps=4)
    shop = build_shop("shop", spec)
    end, order, new_points = annealed(shop, seed, 30_000)
    assert_timed_as_by_the_naive_scheduler(spec, shop, end, order, new_points)


@pytest.mark.parametrize("seed", range(3))
def test_a_chain_is_the_same_compiled_and_plain(seed):
    shop = random_shop(seed, jobs=5)
    compiled, _, _ = annealed(shop, seed, 3000)
    plain, _, _ = annealed(shop, seed, 3000, getattr(anneal, "py_func", anneal))
    assert compiled.start.tolist() == plain.start.tolist()
    assert compiled.values.tolist() == plain.values.tolist()


@pytest.mark.parametrize(
    "objectives",
    [("tardiness", "cost"), ("makespan", "cost"), ("tardiness",), ("makespan", "tardiness", "max-workload")],
)
@pytest.mark.parametrize("seed", range(8))
def test_tiny_shops_match_exhaustive_enumeration(objectives, seed):
    spec = random_spec(100 + seed, jobs=3, steps=2)
    every = np.array([values for _, values in Naive(spec).every_schedule()], float)
    points = np.unique(every[:, [OBJECTIVES.index(name) for name in objectives]], axis=0)
    exact = points[moocore.is_nondominated(points)] if len(objectives) > 1 else points[:1]
    result = searched(build_shop("shop", spec), objectives, 20)
    assert problems(result) == []
    assert [list(map(float, point.values)) for point in result.front] == exact.tolist()
