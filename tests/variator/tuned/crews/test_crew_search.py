"""The compiled search with people, tools and suppliers, against the checker and the naive scheduler."""

from dataclasses import replace

import moocore
import numpy as np
import pytest

from fjsp.errors import InputError
from fjsp.model.allowance import Allowance
from fjsp.model.build.builder import build_shop
from fjsp.model.schedule import Schedule
from fjsp.results.result import problems
from fjsp.timing.checker import violations
from fjsp.timing.objectives import OBJECTIVES, measure
from tests.crew_shops import NaiveCrews, random_crew_spec, schedule_of
from tests.variator.tuned.tabu.test_search import searched
from variator.evaluation.crews.compiled_shop import CompiledCrewShop
from variator.evaluation.crews.left_shift import CrewLeftShift
from variator.evaluation.crews.readout import time_in_order
from variator.search.front import EMPTY_FRONT, Front, Solution
from variator.search.new_points import collected, empty_new_points
from variator.settings import Settings
from variator.tuned.annealing.coolings import ChainCooling
from variator.tuned.annealing.energy import EnergyWeights
from variator.tuned.crews.chain import NewCrewPoints, anneal_crews
from variator.tuned.crews.moves import crew_mix_for

EFFORT = 60_000
LISTED_OBJECTIVES = [name for name in OBJECTIVES if name != "padded-tardiness"]
WEIGHTS = EnergyWeights(cost=0.01, work=0.1, load=0.1, tardiness=0.2, excess=0.3, cap=40)


def naive_plan(seed, **sizes):
    """A random shop's schedule, in which every machine and resource keeps to the order of the routings."""
    spec = random_crew_spec(seed, **sizes)
    naive = NaiveCrews(spec)
    placements = naive.random_placements(np.random.default_rng(seed))
    starts, _ = naive.schedule(placements)
    return schedule_of(build_shop("shop", spec), placements, starts)


def as_solution(schedule):
    return Solution(schedule.option.astype(np.uint32), schedule.start, crew=schedule.given_crew)


def as_schedule(shop, solution):
    return Schedule(
        shop, shop.option_machine[solution.option], solution.start, solution.crew if shop.resources else None
    )


@pytest.mark.parametrize("seed", range(40))
def test_the_compiled_times_are_those_of_a_naive_scheduler(seed):
    plan = naive_plan(seed, jobs=6)
    compiled = CompiledCrewShop(plan.instance, LISTED_OBJECTIVES)
    arrays = compiled.arrays_of(as_solution(plan))
    arrays.order[:] = np.arange(len(plan.start))
    time_in_order(compiled.problem, compiled.empty_state(), arrays)
    assert arrays.start.tolist() == plan.start.tolist()
    assert arrays.values.tolist() == list(measure(plan).values())


@pytest.mark.parametrize("seed", range(60))
def test_every_schedule_that_a_chain_gives_is_valid_and_has_its_values(seed):
    plan = naive_plan(seed, jobs=7, steps=4)
    shop = plan.instance
    compiled = CompiledCrewShop(shop, LISTED_OBJECTIVES)
    end = compiled.arrays_of(as_solution(plan))
    found = NewCrewPoints(empty_new_points(len(plan.start), EMPTY_FRONT, 20), np.zeros((20, *end.crew.shape), np.int64))
    cooling = ChainCooling(WEIGHTS, first_temperature=30.0, last_temperature=1.0, effort=EFFORT)
    mix = crew_mix_for(shop, is_trading=True)
    rng = np.random.default_rng(seed)
    anneal_crews(compiled.problem, compiled.empty_state(), end, mix, cooling, found, rng, np.zeros(1, np.int64))
    front = collected(found.points)
    met = [one._replace(crew=found.crew[slot]) for one, slot in zip(front.solutions, found.points.slot, strict=False)]
    last = Solution(end.option, end.start, crew=end.crew)
    for solution, claimed in zip([*met, last], [*front.values, end.values], strict=True):
        schedule = as_schedule(shop, solution)
        assert violations(schedule) == []
        assert list(measure(schedule).values()) == claimed.tolist()


@pytest.mark.parametrize("seed", range(30))
def test_the_left_shift_delays_nothing_and_keeps_a_plan_valid(seed):
    plan = naive_plan(seed, jobs=7, steps=4, least_time=1)
    front = Front(np.array([list(measure(plan).values())]), [as_solution(plan)])
    shifted = CrewLeftShift(CompiledCrewShop(plan.instance, LISTED_OBJECTIVES)).shifted(front)
    schedule = as_schedule(plan.instance, shifted.solutions[0])
    assert violations(schedule) == []
    assert (schedule.end <= plan.end).all()
    assert list(measure(schedule).values()) == shifted.values[0].tolist()


@pytest.mark.parametrize("objectives", [("tardiness", "cost"), ("makespan", "cost"), ("makespan", "max-workload")])
@pytest.mark.parametrize("seed", range(6))
def test_tiny_shops_match_exhaustive_enumeration(objectives, seed):
    spec = random_crew_spec(100 + seed, jobs=3, steps=1, least_time=1)
    every = np.array([values for _, values in NaiveCrews(spec).every_schedule()], float)
    points = np.unique(every[:, [OBJECTIVES.index(name) for name in objectives]], axis=0)
    result = searched(build_shop("shop", spec), objectives, 20)
    assert problems(result) == []
    assert [list(map(float, point.values)) for point in result.front] == points[
        moocore.is_nondominated(points)
    ].tolist()


@pytest.mark.parametrize("objectives", [("padded-tardiness", "cost"), ("padded-tardiness", "makespan", "tardiness")])
@pytest.mark.parametrize("seed", range(10))
def test_with_an_allowance_the_values_are_those_of_the_padded_form(objectives, seed):
    shop = replace(build_shop("shop", random_crew_spec(seed, jobs=6, least_time=seed % 2)), allowance=Allowance(250))
    assert problems(searched(shop, objectives, 3)) == []


@pytest.mark.parametrize("algorithm", ["paper", "habc", "mine.py:Mine"])
def test_another_algorithm_refuses_people_by_name(algorithm):
    with pytest.raises(InputError, match="people or tools"):
        Settings(algorithm=algorithm).completed(naive_plan(1).instance)
