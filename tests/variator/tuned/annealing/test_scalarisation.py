import numpy as np

from fjsp.formats import read_instance
from fjsp.model.objectives import useful_tardiness
from fjsp.model.replan.residual import ResidualInstance
from variator.evaluation.problem_arrays import plant_of
from variator.search.algorithm import SearchProblem
from variator.search.shop import WIDTH
from variator.tuned.annealing.scalarisation import Target, Targets
from variator.tuned.annealing.steering import steered


def test_a_chain_that_is_later_than_its_place_gets_a_higher_rate_and_an_earlier_one_a_lower():
    shop = read_instance("factory").instance
    plant, _ = plant_of(ResidualInstance(shop), ("tardiness", "cost"))
    targets = Targets(SearchProblem(None, np.zeros(WIDTH, np.int64), None, None, shop), shop, plant)

    def rate_after(place, share):
        target = Target(place, 1.0, 1.0, 1.0)
        steering = targets.steering(np.zeros((1, WIDTH), np.int64), target, surveys=4)
        return target.steered(steered(steering, 1.0, int(share * useful_tardiness(shop)))).rate

    assert rate_after(0.5, 0.1) < 1 < rate_after(0.5, 0.6) < rate_after(0.5, 1000) < 2
    assert rate_after(-1.0, 0.9) == 1
