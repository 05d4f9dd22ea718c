"""The offers of a replan with crews: the plan in use with new work fitted in, and the steady plan.

Both are sought at the planner's prices, as in annealing/steady.py. The steady plan begins as the plan in use, and each
short cooling that ends with less burden takes its place.
"""

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.prices import planner_prices
from fjsp.model.scale import Integers
from fjsp.results.result import KEEP, STEADY
from fjsp.timing.burden import burden
from variator.evaluation.crews.compiled_shop import CompiledCrewShop
from variator.search.algorithm import Memory
from variator.search.shop import Flags
from variator.tuned.annealing.coolings import ChainCooling
from variator.tuned.annealing.trials import planner_weights
from variator.tuned.variation import whole_solution_of

_BURDEN = "steady_burden"  # the memory's key for the burden of the steady plan
_HEAT = (0.03, 1.0)  # in mean costs of an operation; a cooling begins at a random temperature in this range
_COOLING_RATIO = 50  # of its first temperature to its last
_MOST_TARDINESS_FACTOR = 4.0  # a chain counts no late orders, so it makes up for their price by a random factor


class CrewOffers:
    """Keeps a replan's offers in the search's memory, as genes."""

    def __init__(self, whole: Instance, shop: CompiledCrewShop, effort: int, least_makespan: int) -> None:
        assert whole.progress
        self._whole = whole
        self._grain = shop.problem.grain
        self._effort = effort
        self._least_makespan = least_makespan
        self._prices = planner_prices(whole)
        has_no_place = (whole.options_on(whole.progress.old_machine) < 0) & ~whole.progress.is_fixed
        self.new_work: Flags = has_no_place[shop.operations]  # by operation of the residual instance

    def cooling(self, rng: np.random.Generator) -> ChainCooling:
        """A whole cooling at the planner's prices."""
        prices = self._prices
        heat_draw, factor_draw = rng.random(2).tolist()
        coolest, hottest = _HEAT
        hot = prices.operation * coolest * (hottest / coolest) ** heat_draw
        factor = _MOST_TARDINESS_FACTOR**factor_draw
        weights = planner_weights(self._whole, prices, self._grain, factor, self._least_makespan)
        return ChainCooling(weights, hot, hot / _COOLING_RATIO, self._effort)

    def first_memory(self, repaired: Integers, fitted: Integers) -> Memory:
        """The memory of generation 0, given the genes of the repaired old plan and of that with new work fitted in."""
        keep = min(repaired, fitted, key=self._burden_of) if self.new_work.any() else repaired
        return {KEEP: keep, STEADY: keep, _BURDEN: np.array(self._burden_of(keep))}

    def after_cooling(self, memory: Memory, genes: Integers | None) -> Memory:
        """The offers after a cooling from the steady plan, if there was one, that ended with these genes."""
        offers = {key: memory[key] for key in (KEEP, STEADY, _BURDEN)}
        new_burden = np.inf if genes is None else self._burden_of(genes)
        if genes is None or new_burden >= memory[_BURDEN]:
            return offers
        return {**offers, STEADY: genes, _BURDEN: np.array(new_burden)}

    def _burden_of(self, genes: Integers) -> float:
        solution = whole_solution_of(genes, len(self._whole.operations))
        return burden(solution.schedule(self._whole), self._prices)
