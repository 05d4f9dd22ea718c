"""Running one stretch of a chain from Python, and collecting what it found."""

import numpy as np

from fjsp.model.scale import Integers
from variator.evaluation.compiled_shop import CompiledShop
from variator.evaluation.readout import ScheduleArrays
from variator.search.algorithm import EvaluatedChild
from variator.search.front import Front
from variator.search.new_points import collected, empty_new_points
from variator.tuned.annealing.chain import ChainSettings, anneal
from variator.tuned.annealing.energy import with_tardiness_scaled
from variator.tuned.annealing.passes.chain import anneal_in_passes
from variator.tuned.annealing.passes.frontier import new_frontier
from variator.tuned.variation import genes_of

_MOST_NEW_POINTS = 300  # kept from one stretch


def run_stretch(
    shop: CompiledShop,
    schedule: ScheduleArrays,
    settings: ChainSettings,
    archive: Front,
    rng: np.random.Generator,
    halt: Integers,
    pass_share: float = 0.0,
) -> tuple[EvaluatedChild, float]:
    """Anneal from a schedule. Give where the chain ends, and the factor that steering left on the rate.

    A share of the effort goes to passes, which save cost quickly, and the rest to sweeps, which price lateness.
    """
    problem = shop.problem
    new_points = empty_new_points(problem.operations, archive, _MOST_NEW_POINTS)
    evaluations = 0
    factor = 1.0
    if pass_share:
        in_passes, settings = settings.split(pass_share)
        state = shop.empty_state()
        evaluations, factor = anneal_in_passes(
            problem, state, new_frontier(problem), schedule, in_passes, new_points, rng, halt
        )
        schedule.order[:] = state.order
        settings = settings._replace(weights=with_tardiness_scaled(settings.weights, factor))
    swept, further_factor = anneal(problem, shop.empty_state(), schedule, settings, new_points, rng, halt)
    child = EvaluatedChild(
        genes=genes_of(schedule.option, schedule.start),
        values=schedule.values,
        new_points=shop.whole_front(collected(new_points)),
        evaluations=evaluations + swept,
    )
    return child, factor * further_factor
