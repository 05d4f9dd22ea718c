"""A replan's two offers beside its front: the plan in use with new work fitted in, and the steady plan.

A front knows only its objectives, so its points change the plan in use for any gain. These two are instead judged by
their burden, in which every change has its price. The steady plan has a chain of its own, which cools again and again
from the best one so far.
"""

from typing import NamedTuple

import numpy as np

from fjsp.model.prices import planner_prices
from fjsp.model.schedule import Schedule
from fjsp.results.result import KEEP, STEADY
from fjsp.timing.burden import burden
from fjsp.timing.checker import violations
from fjsp.timing.repair import right_shift_repair
from variator.evaluation.compiled_shop import CompiledShop
from variator.evaluation.left_shift import LeftShift
from variator.search.algorithm import Generation, Memory, SearchProblem
from variator.search.front import Solution
from variator.search.shop import MAKESPAN
from variator.tuned.annealing.chain import ChainSettings
from variator.tuned.annealing.energy import EnergyWeights
from variator.tuned.annealing.proposals import MoveMix
from variator.tuned.variation import genes_of, solution_of

_COOLING_LENGTH = 3  # in generations
# Temperatures, in prices of a change of machine. Each cooling begins at a random one between the two hot ones.
_LEAST_HOT = 0.1
_MOST_HOT = 1.0
_COLD = 0.02
# A chain counts no late orders, so it makes up for their price by a random factor on that of tardiness.
_MOST_TARDINESS_FACTOR = 4.0
_FITTING_FACTOR = 2.0  # that factor while new work is fitted in

_COOLING = "steady_cooling"  # the memory's key for the cooling in hand
_BURDEN = "steady_burden"  # and for the burden of the best steady plan


class _Cooling(NamedTuple):
    """The random choices of one cooling."""

    hot: float
    tardiness_factor: float


class SteadyChain:
    """Chooses the steady chain's start and settings, and keeps the offers in the search's memory."""

    def __init__(self, problem: SearchProblem, shop: CompiledShop, mix: MoveMix, effort: int) -> None:
        self._whole = problem.instance
        self._shop = shop
        self._mix = mix
        self._effort = effort
        self._least_makespan = int(problem.bounds[MAKESPAN])
        self._prices = planner_prices(problem.instance)
        self._left_shift = LeftShift(shop)

    def repaired_plan(self) -> Solution:
        """The old plan after a right-shift repair, as a solution of the residual instance."""
        repaired = right_shift_repair(self._whole)
        return self._shop.residual_solution(Solution(repaired.option.astype(np.uint32), repaired.start))

    def fitting_settings(self) -> ChainSettings:
        """Settings that move only the work which has no place in the old plan. If all has one, they only time it."""
        progress = self._whole.progress
        assert progress
        has_no_place = (self._whole.options_on(progress.old_machine) < 0) & ~progress.is_fixed
        movable = np.flatnonzero(has_no_place[self._shop.operations]).astype(np.uint32)
        return ChainSettings(
            mix=self._mix._replace(movable=movable),
            weights=self._weights(_FITTING_FACTOR)._replace(reordered=0.0),
            first_temperature=_MOST_HOT * self._prices.moved,
            last_temperature=_COLD * self._prices.moved,
            effort=self._effort if len(movable) else 0,
        )

    def first_memory(self, fitted: Solution) -> Memory:
        """The memory of generation 0, given the old plan with new work fitted in."""
        keep = self._shop.whole_solution(fitted)
        if violations(self._schedule_of(keep)):  # a tie among operations of time 0 can cost an anchor its start
            keep = self._shop.whole_solution(self.repaired_plan())
        genes = genes_of(keep.option, keep.start)
        return {KEEP: genes, STEADY: genes, _BURDEN: np.array(burden(self._schedule_of(keep), self._prices))}

    def stretch(self, generation: Generation) -> tuple[Solution, ChainSettings, Memory]:
        """Where the chain starts in a generation and how it runs, and the memory with its cooling."""
        memory = generation.memory
        done = (generation.number - 1) % _COOLING_LENGTH
        if done:
            cooling = _Cooling(*memory[_COOLING])
            start = solution_of(memory["chains"][-1])
        else:
            heat_draw, factor_draw = generation.rng.random(2)
            cooling = _Cooling(_LEAST_HOT * (_MOST_HOT / _LEAST_HOT) ** heat_draw, _MOST_TARDINESS_FACTOR**factor_draw)
            start = self._shop.residual_solution(solution_of(memory[STEADY]))

        temperatures = np.geomspace(cooling.hot, _COLD, _COOLING_LENGTH + 1) * self._prices.moved
        settings = ChainSettings(
            mix=self._mix,
            weights=self._weights(float(cooling.tardiness_factor)),
            first_temperature=float(temperatures[done]),
            last_temperature=float(temperatures[done + 1]),
            effort=self._effort,
        )
        kept = {key: memory[key] for key in (KEEP, STEADY, _BURDEN)}
        return start, settings, {**kept, _COOLING: np.array(cooling)}

    def with_outcome(self, memory: Memory, end: Solution, generation: Generation) -> Memory:
        """The memory after a stretch. A cooling's last schedule becomes the steady plan if its burden is less."""
        if generation.number % _COOLING_LENGTH:
            return memory
        shifted = self._left_shift.shifted_plan(self._shop.whole_solution(end))
        if shifted is None:
            return memory
        solution, _ = shifted
        new_burden = burden(self._schedule_of(solution), self._prices)
        if new_burden >= memory[_BURDEN]:
            return memory
        return {**memory, STEADY: genes_of(solution.option, solution.start), _BURDEN: np.array(new_burden)}

    def _weights(self, tardiness_factor: float) -> EnergyWeights:
        """The planner's prices, for ticks of the compiled shop."""
        prices = self._prices
        grain = self._shop.problem.grain
        weights = EnergyWeights(moved=prices.moved, reordered=prices.reordered)
        weights = weights._replace(work=1 / grain) if prices.counts_time else weights._replace(cost=1.0)
        if self._whole.orders.has_due:
            return weights._replace(tardiness=tardiness_factor * prices.tardiness / grain)
        return weights._replace(excess=tardiness_factor * prices.work, cap=self._least_makespan)

    def _schedule_of(self, solution: Solution) -> Schedule:
        return Schedule(self._whole, self._whole.option_machine[solution.option], solution.start)
