"""The chase: iterated local search (Lourenço, Martin and Stützle, 2003) for the punctual end, with no thought of cost.

Where few orders are late, the least tardiness needs a cold chain, and where many are, a hot one. So a chase makes many
short coolings of random heat, each from the best plan so far. Most first expedite a late order. A plan that beats
all before it is then made cheaper by passes, which keep every job as punctual as it is.
"""

import numpy as np

from fjsp.model.schedule import Schedule
from variator.evaluation.compiled_shop import CompiledShop
from variator.search.algorithm import EvaluatedChild, SearchProblem
from variator.search.archive import merged
from variator.search.front import EMPTY_FRONT, Front, Solution
from variator.search.shop import COST, MAKESPAN, PADDED_TARDINESS, TARDINESS, TOTAL_WORKLOAD
from variator.tuned.annealing.chain import ChainSettings
from variator.tuned.annealing.energy import EnergyWeights
from variator.tuned.annealing.expediting import expedited, random_late_job
from variator.tuned.annealing.proposals import mix_for
from variator.tuned.annealing.scales import ShopScales
from variator.tuned.annealing.stretch import run_stretch
from variator.tuned.variation import solution_of

CHASED_OBJECTIVES = (TARDINESS, PADDED_TARDINESS, MAKESPAN)

_EFFORT_PER_OPERATION = 4000  # of one cooling, unless a whole stretch has less
# A cooling begins at a random temperature in a range, in typical times of an order of typical weight.
_TARDINESS_HEAT = (0.1, 1.5)
_MAKESPAN_HEAT = (0.05, 0.5)
_COOLING_RATIO = 8  # of a cooling's first temperature to its last
_WARM_SHARE = 0.4  # of a cooling, for which an expedited order weighs more
_EXPEDITING_SHARE = 0.7  # of the coolings
_EXPEDITING_FACTOR = 8  # on that order's weight
_CAP_STEP = 0.5  # the cap lies up to so many typical times below the least makespan
_SAVING_RATIO = 60  # of the first temperature to the last, while a new best plan is made cheaper
_STRICTNESS = 1000  # meanwhile a tick of lateness weighs so many first temperatures, so that no job gets later


class Chase:
    """Chases one time objective of a first plan."""

    def __init__(
        self, problem: SearchProblem, shop: CompiledShop, scales: ShopScales, objective: int, effort: int
    ) -> None:
        self._instance = problem.instance
        self._halt = problem.workers.halt
        self._shop = shop
        self._scales = scales
        self._objective = objective
        self._bound = int(problem.bounds[objective])
        self._mix = mix_for(shop.instance, is_trading=False)
        self._coolings = max(1, round(effort / (_EFFORT_PER_OPERATION * shop.problem.operations)))
        self._effort = effort // self._coolings

    def is_over(self, archive: Front) -> bool:
        """Whether a plan has reached the lower bound."""
        return self._least(archive) <= self._bound

    def run(self, archive: Front, rng: np.random.Generator) -> EvaluatedChild:
        """One stretch of the chase. Its child is where its last cooling ends."""
        least_before = self._least(archive)
        ends = []
        for _ in range(self._coolings):
            ends.append(self._cool(archive, rng))
            archive = merged(archive, [ends[-1].new_points])
        wanted = self._shop.problem.wanted
        if self._least(archive) < least_before and (wanted[COST] or wanted[TOTAL_WORKLOAD]):
            ends.append(self._save(archive, rng))
        new_points = merged(EMPTY_FRONT, [end.new_points for end in ends])
        return ends[-1]._replace(new_points=new_points, evaluations=sum(end.evaluations for end in ends))

    def _least(self, archive: Front) -> int:
        return int(archive.values[:, self._objective].min())

    def _best(self, archive: Front) -> Solution:
        return archive.solutions[int(archive.values[:, self._objective].argmin())]

    def _save(self, archive: Front, rng: np.random.Generator) -> EvaluatedChild:
        """One cooling in passes that makes the most punctual plan cheaper, and no later."""
        shop = self._shop
        hot = self._scales.saving + self._scales.changeover
        weights = EnergyWeights(cost=1.0) if shop.problem.wanted[COST] else EnergyWeights(work=1.0)
        if self._objective == MAKESPAN:
            weights = weights._replace(excess=_STRICTNESS * hot, cap=self._least(archive) * shop.problem.grain)
        else:
            weights = weights._replace(tardiness=_STRICTNESS * hot)
        cooling = ChainSettings(self._mix, weights, hot, hot / _SAVING_RATIO, self._effort * self._coolings)
        schedule = shop.arrays_of(self._best(archive))
        end, _ = run_stretch(shop, schedule, cooling, archive, rng, self._halt, pass_share=1.0)
        return end

    def _cool(self, archive: Front, rng: np.random.Generator) -> EvaluatedChild:
        """One cooling from the most punctual plan."""
        shop = self._shop
        start = self._best(archive)
        if self._objective == MAKESPAN:
            step = max(1, int(_CAP_STEP * self._scales.time * rng.random()))
            weights = EnergyWeights(excess=1.0, cap=max(0, self._least(archive) * shop.problem.grain - step))
            coolest, hottest = _MAKESPAN_HEAT
        else:
            weights = EnergyWeights(tardiness=1 / self._scales.weight)
            coolest, hottest = _TARDINESS_HEAT
        hot = self._scales.time * coolest * (hottest / coolest) ** rng.random()
        cooling = ChainSettings(self._mix, weights, hot, hot / _COOLING_RATIO, self._effort)

        evaluations = 0
        schedule = start.schedule(self._instance)
        job = self._job_to_expedite(schedule, rng)
        if job is not None:
            warm_part, cooling = cooling.split(_WARM_SHARE)
            heavier = shop.with_heavier_job(job, _EXPEDITING_FACTOR)  # its values are untrue, so its points are dropped
            end, _ = run_stretch(heavier, shop.arrays_of(expedited(schedule, job)), warm_part, archive, rng, self._halt)
            start = solution_of(end.genes)
            evaluations = end.evaluations
        end, _ = run_stretch(shop, shop.arrays_of(start), cooling, archive, rng, self._halt)
        return end._replace(evaluations=evaluations + end.evaluations)

    def _job_to_expedite(self, schedule: Schedule, rng: np.random.Generator) -> int | None:
        if self._objective == MAKESPAN or rng.random() >= _EXPEDITING_SHARE:
            return None
        return random_late_job(schedule, self._shop, rng)
