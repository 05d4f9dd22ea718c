"""A replan's two offers beside its front: the plan in use with new work fitted in, and the steady plan.

A front knows only its objectives, so its points change the plan in use for any gain. These two are instead judged by
their burden, in which every change has its price. The steady plan begins as the plan in use, and each trial that ends
with a better score takes its place.
"""

import numpy as np

from fjsp.model.instance import Instance
from fjsp.results.result import KEEP, STEADY
from fjsp.timing.checker import violations
from fjsp.timing.repair import right_shift_repair
from variator.evaluation.compiled_shop import CompiledShop
from variator.evaluation.left_shift import LeftShift
from variator.search.algorithm import Memory
from variator.search.front import Solution
from variator.tuned.annealing.trials import Trials
from variator.tuned.variation import genes_of

_SCORE = "steady_score"  # the memory's key for the score of the steady plan


class Offers:
    """Keeps a replan's offers in the search's memory, as genes of the whole shop."""

    def __init__(self, whole: Instance, shop: CompiledShop, trials: Trials) -> None:
        self._whole = whole
        self._shop = shop
        self._trials = trials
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
        return {KEEP: genes, STEADY: genes, _SCORE: np.array(self._trials.score(keep))}

    def after_trial(self, memory: Memory, end: Solution) -> Memory:
        """The offers after a trial. Where it ends, shifted left, becomes the steady plan if its score is less."""
        offers = {key: memory[key] for key in (KEEP, STEADY, _SCORE)}
        shifted = self._left_shift.shifted_plan(self._shop.whole_solution(end))
        if shifted is None:
            return offers
        solution, _ = shifted
        score = self._trials.score(solution)
        if score >= memory[_SCORE]:
            return offers
        return {**offers, STEADY: genes_of(solution.option, solution.start), _SCORE: np.array(score)}
