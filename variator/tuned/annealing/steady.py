"""A replan's two offers beside its front: the plan in use with new work fitted in, and the steady plan.

A front knows only its objectives, so its points change the plan in use for any gain. These two are instead judged by
their burden, in which every change has its price. The steady plan begins as the plan in use, and each trial that ends
with less burden takes its place.
"""

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.prices import planner_prices
from fjsp.results.result import KEEP, STEADY
from fjsp.timing.burden import burden
from fjsp.timing.checker import violations
from fjsp.timing.repair import right_shift_repair
from variator.evaluation.compiled_shop import CompiledShop
from variator.evaluation.left_shift import LeftShift
from variator.search.algorithm import Memory
from variator.search.front import Solution
from variator.tuned.variation import genes_of

_BURDEN = "steady_burden"  # the memory's key for the burden of the steady plan


class Offers:
    """Keeps a replan's offers in the search's memory, as genes of the whole shop."""

    def __init__(self, whole: Instance, shop: CompiledShop) -> None:
        self._whole = whole
        self._shop = shop
        self._prices = planner_prices(whole)
        self._left_shift = LeftShift(shop)

    def repaired_plan(self) -> Solution:
        """The old plan after a right-shift repair, as a solution of the residual instance."""
        repaired = right_shift_repair(self._whole)
        return self._shop.residual_solution(Solution(repaired.option.astype(np.uint32), repaired.start))

    def first_memory(self, fitted: Solution) -> Memory:
        """The memory of generation 0, given the old plan with new work fitted in."""
        keep = self._shop.whole_solution(fitted)
        if violations(keep.schedule(self._whole)):  # a tie among operations of time 0 can cost an anchor its start
            keep = self._shop.whole_solution(self.repaired_plan())
        genes = genes_of(keep.option, keep.start)
        return {KEEP: genes, STEADY: genes, _BURDEN: np.array(self._burden_of(keep))}

    def after_trial(self, memory: Memory, end: Solution) -> Memory:
        """The offers after a trial. Where it ends, shifted left, becomes the steady plan if its burden is less."""
        offers = {key: memory[key] for key in (KEEP, STEADY, _BURDEN)}
        shifted = self._left_shift.shifted_plan(self._shop.whole_solution(end))
        if shifted is None:
            return offers
        solution, _ = shifted
        new_burden = self._burden_of(solution)
        if new_burden >= memory[_BURDEN]:
            return offers
        return {**offers, STEADY: genes_of(solution.option, solution.start), _BURDEN: np.array(new_burden)}

    def _burden_of(self, solution: Solution) -> float:
        return burden(solution.schedule(self._whole), self._prices)
