"""Trials at a plan of less burden: iterated local search (Lourenço, Martin and Stützle, 2003) at the planner's prices.

A trial is one short cooling from a good plan. Some first expedite a late order, and give it more weight while they are
warm. That carries the chain over the nights and weekends that a temperature alone cannot.
"""

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.prices import PlannerPrices, planner_prices
from fjsp.timing.burden import burden
from variator.evaluation.compiled_shop import CompiledShop
from variator.search.algorithm import EvaluatedChild, SearchProblem
from variator.search.front import Front, Solution
from variator.search.shop import COST, MAKESPAN, PADDED_TARDINESS, TOTAL_WORKLOAD
from variator.tuned.annealing.chain import ChainSettings
from variator.tuned.annealing.energy import EnergyWeights
from variator.tuned.annealing.expediting import expedited, random_late_job
from variator.tuned.annealing.milestones import DISCOUNT, Milestones
from variator.tuned.annealing.proposals import MoveMix
from variator.tuned.annealing.stretch import run_stretch
from variator.tuned.variation import solution_of

# Temperatures, in mean costs of an operation. A trial begins at a random one in a range.
_FIRST_PLAN_HEAT = (0.7, 10.0)  # hot enough to change which orders are late; the front's chains polish the outcome
_REPLAN_HEAT = (0.03, 1.0)  # cooler, so that most of the plan in use stays
_COOLING_RATIO = 50  # of a trial's first temperature to its last
_SMALL_SHOP = 300  # operations; a larger first plan has fewer steps for each to mend what heat breaks, so it is cooler
_FITTING_HEAT = 1.0  # the first temperature while new work is fitted in
# A chain counts no late orders, so it makes up for their price by a random factor on that of tardiness.
_MOST_TARDINESS_FACTOR = 4.0
_FITTING_FACTOR = 2.0  # that factor while new work is fitted in

_EXPEDITING_SHARE = 0.7  # of the trials, where an order is late or at risk
_EXPEDITING_FACTOR = 8  # on that order's weight
_CRITICAL_SHARE = 0.3  # of a trial's moves, those that start from an operation that holds up a late job


class Trials:
    """Runs the trials of one shop."""

    def __init__(
        self, problem: SearchProblem, shop: CompiledShop, mix: MoveMix, effort: int, pass_share: float
    ) -> None:
        self._whole = problem.instance
        self._halt = problem.workers.halt
        self._shop = shop
        self._mix = mix._replace(critical_share=_CRITICAL_SHARE)
        self._effort = effort
        self._pass_share = pass_share
        self._least_makespan = int(problem.bounds[MAKESPAN])
        self._prices = planner_prices(problem.instance)
        smallness = min(1, _SMALL_SHOP / shop.problem.operations)
        first_plan_heat = tuple(smallness * heat for heat in _FIRST_PLAN_HEAT)
        self._heat_range = _REPLAN_HEAT if shop.problem.is_replan else first_plan_heat

        allowance = problem.instance.allowance
        has_milestones = shop.problem.is_replan and shop.problem.is_padded
        self._milestones = Milestones(shop, allowance) if has_milestones and allowance else None

    def score(self, solution: Solution) -> float:
        """What trials seek to lower: the burden of a solution of the whole shop, and the price of missed milestones."""
        schedule = solution.schedule(self._whole)
        missed = self._milestones.tardiness(schedule) if self._milestones else 0.0
        return burden(schedule, self._prices) + missed * self._weights(1.0).tardiness

    def best_of(self, archive: Front) -> Solution:
        """The plan of a front with an allowance that is best at the planner's prices."""
        weights = self._weights(1.0)
        values = archive.values
        spent = values[:, TOTAL_WORKLOAD if self._prices.counts_time else COST]
        return archive.solutions[int((spent + weights.tardiness * values[:, PADDED_TARDINESS]).argmin())]

    def run(self, start: Solution, archive: Front, rng: np.random.Generator) -> EvaluatedChild:
        """Where one trial from a solution of the whole shop ends."""
        shop = self._milestones.guided_shop if self._milestones else self._shop
        cooling = self._random_cooling(rng)
        schedule = start.schedule(self._whole)
        job = random_late_job(schedule, self._shop, rng) if rng.random() < _EXPEDITING_SHARE else None
        if job is None:
            stages = [(shop, cooling)]
        else:
            start = expedited(schedule, job)
            warm_half, cool_half = cooling.split(0.5)
            stages = [(shop.with_heavier_job(job, _EXPEDITING_FACTOR), warm_half), (shop, cool_half)]
        # An altered shop gives untrue values, so only the points of the last stage count, and that has the true shop.
        if shop is not self._shop:
            stages.append((self._shop, ChainSettings(self._mix)))

        solution = shop.residual_solution(start)
        evaluations = 0
        for stage_shop, settings in stages:
            arrays = shop.arrays_of(solution)
            end, _ = run_stretch(stage_shop, arrays, settings, archive, rng, self._halt, self._pass_share)
            solution = solution_of(end.genes)
            evaluations += end.evaluations
        return end._replace(evaluations=evaluations)

    def fitting_settings(self) -> ChainSettings:
        """Settings that move only the work which has no place in the old plan. If all has one, they only time it."""
        progress = self._whole.progress
        assert progress
        has_no_place = (self._whole.options_on(progress.old_machine) < 0) & ~progress.is_fixed
        movable = np.flatnonzero(has_no_place[self._shop.operations]).astype(np.uint32)
        return ChainSettings(
            mix=self._mix._replace(movable=movable),
            weights=self._weights(_FITTING_FACTOR)._replace(reordered=0.0),
            first_temperature=_FITTING_HEAT * self._prices.operation,
            last_temperature=_FITTING_HEAT * self._prices.operation / _COOLING_RATIO,
            effort=self._effort if len(movable) else 0,
        )

    def _random_cooling(self, rng: np.random.Generator) -> ChainSettings:
        heat_draw, factor_draw = rng.random(2).tolist()
        coolest, hottest = self._heat_range
        hot = self._prices.operation * coolest * (hottest / coolest) ** heat_draw
        tardiness_factor = _MOST_TARDINESS_FACTOR**factor_draw
        if self._milestones:  # in whose shop the orders weigh that much more
            tardiness_factor /= DISCOUNT
        return ChainSettings(self._mix, self._weights(tardiness_factor), hot, hot / _COOLING_RATIO, self._effort)

    def _weights(self, tardiness_factor: float) -> EnergyWeights:
        return planner_weights(
            self._whole, self._prices, self._shop.problem.grain, tardiness_factor, self._least_makespan
        )


def planner_weights(
    whole: Instance, prices: PlannerPrices, grain: int, tardiness_factor: float, least_makespan: int
) -> EnergyWeights:
    """The planner's prices, for ticks of a compiled shop that has this grain."""
    weights = EnergyWeights(moved=prices.moved, reordered=prices.reordered)
    weights = weights._replace(work=1 / grain) if prices.counts_time else weights._replace(cost=1.0)
    if whole.orders.has_due:
        return weights._replace(tardiness=tardiness_factor * prices.tardiness / grain)
    return weights._replace(excess=tardiness_factor * prices.work, cap=least_makespan)
