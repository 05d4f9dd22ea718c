import numpy as np
import pytest

from fjsp.bounds.ideal import lower_bounds
from fjsp.generate.plain_shop import generate
from fjsp.generate.real_shop import PARTS, with_parts
from fjsp.timing.checker import violations
from fjsp.timing.objectives import OBJECTIVES, measure
from variator.evaluation.compiled_shop import CompiledShop
from variator.search.algorithm import SearchProblem
from variator.search.front import EMPTY_FRONT
from variator.search.workers import Workers
from variator.settings import Settings
from variator.tuned.annealing.chain import ChainSettings
from variator.tuned.annealing.chase import Chase
from variator.tuned.annealing.construction import constructed
from variator.tuned.annealing.proposals import mix_for
from variator.tuned.annealing.scales import scales_of
from variator.tuned.annealing.stretch import run_stretch


@pytest.mark.parametrize("objective", ["tardiness", "makespan"])
@pytest.mark.parametrize("seed", range(3))
def test_a_chase_finds_more_punctual_plans_and_tells_their_true_values(objective, seed):
    plain = generate("shop", operations_per_job=[3] * 25, machines=3, seed=seed, options=2)
    shop = with_parts(plain, PARTS, seed)
    compiled = CompiledShop(shop, (objective, "cost"))
    scales = scales_of(compiled)
    workers = Workers(1)
    rng = np.random.default_rng(seed)
    cheapest = constructed(compiled, scales, is_cheapest=True, rng=rng)
    start, _ = run_stretch(compiled, cheapest, ChainSettings(mix_for(shop, True)), EMPTY_FRONT, rng, workers.halt)
    problem = SearchProblem(None, np.array(list(lower_bounds(shop).values())), Settings(), workers, shop)
    column = OBJECTIVES.index(objective)

    found = Chase(problem, compiled, scales, column, effort=600_000).run(start.new_points, rng).new_points

    assert found.values[:, column].min() < start.values[column]
    for values, solution in zip(found.values, found.solutions, strict=True):
        assert violations(solution.schedule(shop)) == []
        assert measure(solution.schedule(shop))[objective] == values[column]
