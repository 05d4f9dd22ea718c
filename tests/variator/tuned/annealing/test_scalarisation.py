import numpy as np

from fjsp.formats import read_instance
from fjsp.timing.objectives import useful_tardiness
from variator.evaluation.compiled_shop import CompiledShop
from variator.search.algorithm import SearchProblem
from variator.search.shop import WIDTH
from variator.settings import Settings
from variator.tuned.annealing.chain_target import ChainRole, ChainTarget
from variator.tuned.annealing.scalarisation import AnnealingScalarisation
from variator.tuned.annealing.steering import steered


def test_a_chain_that_is_later_than_its_place_gets_a_higher_rate_and_an_earlier_one_a_lower():
    shop = read_instance("factory").instance
    settings = Settings().completed(shop)
    problem = SearchProblem(None, np.zeros(WIDTH, np.int64), settings, workers=None, instance=shop)
    scalarisation = AnnealingScalarisation(problem, CompiledShop(shop, ("tardiness", "cost")))

    def rate_after(target, lateness_share):
        steering = scalarisation.steering(np.zeros((1, WIDTH), np.int64), target, updates=4)
        return target.steered(steered(steering, 1.0, int(lateness_share * useful_tardiness(shop, "tardiness")))).rate

    holding = ChainTarget(ChainRole.HOLD_PLACE, place=0.5, rate=1.0, work_rate=1.0, other_rate=1.0)
    pushing = ChainTarget(ChainRole.PUSH_END, place=0.0, rate=1.0, work_rate=1.0, other_rate=1.0)
    assert rate_after(holding, 0.1) < 1 < rate_after(holding, 0.6) < rate_after(holding, 1000) < 2
    assert rate_after(pushing, 0.9) == 1
