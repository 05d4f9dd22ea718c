import moocore
import numpy as np
import pytest

from fjsp.model.build.builder import build_shop
from fjsp.model.objectives import OBJECTIVES, measure, scale_of
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.schedule import Schedule
from fjsp.results.result import problems
from fjsp.timing.checker import violations
from tests.real_shops import Naive, random_records, random_shop
from tests.variator.tuned.tabu.test_search import searched
from variator.evaluation.problem_arrays import plant_of
from variator.evaluation.solution_state import new_board
from variator.search.front import EMPTY_FRONT
from variator.search.new_points import collected, new_finds
from variator.tuned.annealing.chain import Heat, anneal, new_chain
from variator.tuned.annealing.proposals import mix_for
from variator.tuned.annealing.slack import Prices


def annealed(shop, seed, effort, function=anneal):
    plant, blank = plant_of(ResidualInstance(shop), OBJECTIVES)
    chain = new_chain(shop.first_option[:-1], np.arange(plant.operations))
    board, finds = new_board(plant, blank), new_finds(plant.operations, EMPTY_FRONT, 50)
    arguments = (Prices(0.01, 0.1, 0.1, 0.2, 0.3, 40), Heat(30.0, 1.0, effort), mix_for(shop, True), finds)
    function(plant, board, chain, *arguments, np.random.default_rng(seed), np.zeros(1, np.int64))
    return chain, board, collected(finds)


@pytest.mark.parametrize("seed", range(80))
def test_after_many_moves_the_times_are_those_of_a_naive_scheduler(seed):
    records = random_records(seed, jobs=7, steps=4)
    shop = build_shop("shop", records)
    chain, board, finds = annealed(shop, seed, 30_000)
    machines = [shop.machines[machine] for machine in shop.option_machine[chain.option]]
    starts, values = Naive(records).schedule([(shop.operations[each], machines[each]) for each in board.order])
    assert chain.start.tolist() == [starts[key] for key in shop.operations]
    assert (
        tuple(scale_of(shop, name).number(ticks) for name, ticks in zip(OBJECTIVES, chain.values, strict=True))
        == values
    )
    for claimed, (option, start, _) in zip(finds.values.tolist(), finds.solutions, strict=True):
        schedule = Schedule(shop, shop.option_machine[option], start)
        assert (violations(schedule), list(measure(schedule).values())) == ([], claimed)


@pytest.mark.parametrize("seed", range(3))
def test_a_chain_is_the_same_compiled_and_plain(seed):
    shop = random_shop(seed, jobs=5)
    compiled, plain = (annealed(shop, seed, 3000, each)[0] for each in (anneal, getattr(anneal, "py_func", anneal)))
    assert (compiled.start.tolist(), compiled.values.tolist()) == (plain.start.tolist(), plain.values.tolist())


@pytest.mark.parametrize(
    "objectives",
    [("tardiness", "cost"), ("makespan", "cost"), ("tardiness",), ("makespan", "tardiness", "max-workload")],
)
@pytest.mark.parametrize("seed", range(8))
def test_tiny_shops_match_exhaustive_enumeration(objectives, seed):
    records = random_records(100 + seed, jobs=3, steps=2)
    every = np.array([values for _, values in Naive(records).every_schedule()], float)
    points = np.unique(every[:, [OBJECTIVES.index(name) for name in objectives]], axis=0)
    exact = points[moocore.is_nondominated(points)] if len(objectives) > 1 else points[:1]
    result = searched(build_shop("shop", records), objectives, 20)
    assert problems(result) == []
    assert [list(map(float, plan.values)) for plan in result.front] == exact.tolist()
