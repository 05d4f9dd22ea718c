"""Running one stretch of a chain from Python, and collecting what it found."""

import numpy as np

from fjsp.model.scale import Integers
from variator.evaluation.compiled_shop import CompiledShop
from variator.evaluation.readout import ScheduleArrays
from variator.search.algorithm import EvaluatedChild
from variator.search.front import Front
from variator.search.new_points import collected, empty_new_points
from variator.tuned.annealing.chain import ChainSettings, anneal
from variator.tuned.variation import genes_of

_MOST_NEW_POINTS = 300  # kept from one stretch


def run_stretch(
    shop: CompiledShop,
    schedule: ScheduleArrays,
    settings: ChainSettings,
    archive: Front,
    rng: np.random.Generator,
    halt: Integers,
) -> tuple[EvaluatedChild, float]:
    """Anneal from a schedule. Give where the chain ends, and the factor that steering left on the rate."""
    new_points = empty_new_points(shop.problem.operations, archive, _MOST_NEW_POINTS)
    evaluations, factor = anneal(shop.problem, shop.empty_state(), schedule, settings, new_points, rng, halt)
    child = EvaluatedChild(
        genes=genes_of(schedule.option, schedule.start),
        values=schedule.values,
        new_points=shop.whole_front(collected(new_points)),
        evaluations=evaluations,
    )
    return child, factor
