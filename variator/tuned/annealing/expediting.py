"""Expediting: taking a late order out of a plan and putting it ahead of all other work, as a foreman would.

A chain moves one operation at a time, and an order that ends after a weekend gains little until all of its operations
have moved. So this is done in one step, and the chain then mends what it has displaced. It is a ruin and recreate step
(Schrimpf, Schneider, Stamm-Wilbrandt and Dueck, 2000) that ruins one job.
"""

import numpy as np

from fjsp.model.orders import NEVER
from fjsp.model.progress import Stage
from fjsp.model.schedule import Schedule
from fjsp.timing.padding import padded_completion
from fjsp.timing.timetable import Timetable, needed_by
from variator.evaluation.compiled_shop import CompiledShop
from variator.search.front import Solution


def random_late_job(schedule: Schedule, shop: CompiledShop, rng: np.random.Generator) -> int | None:
    """A job with work left that is late or at risk, the later the likelier. None if there is none."""
    whole = schedule.instance
    if not whole.orders.has_due:
        return None
    completion = padded_completion(schedule) if shop.problem.is_padded else schedule.completion
    open_jobs = np.unique(whole.operation_job[shop.operations])
    lateness = (whole.orders.weight * whole.orders.tardiness(completion))[open_jobs]
    if not lateness.any():
        return None
    chance = np.sqrt(lateness)  # so that one hopeless order does not take every turn
    return int(rng.choice(open_jobs, p=chance / chance.sum()))


def expedited(schedule: Schedule, job: int) -> Solution:
    """A schedule in which a job and all that it needs end as soon as they can, behind any frozen work.

    All else keeps its machine and its order. The starts give only that order, which may miss a pinned start.
    """
    instance = schedule.instance
    is_urgent = needed_by(instance, np.where(instance.operation_job == job, 0, NEVER)) == 0
    is_frozen = instance.progress.stage == Stage.FROZEN if instance.progress else np.zeros_like(is_urgent)

    alone = Timetable(instance)
    for operation in np.lexsort((instance.depth, schedule.start, ~is_frozen)).tolist():
        if is_frozen[operation]:
            alone.place(operation, int(schedule.option[operation]))
        elif is_urgent[operation] and operation in alone.ready:
            alone.place(operation, alone.soonest_option(operation))
    ahead = alone.schedule()

    # Other work stays in front of an urgent operation only if it has ended by then.
    option = np.where(ahead.is_placed, ahead.option, schedule.option)
    moment = np.where(ahead.is_placed, ahead.start, schedule.end)
    for operation in np.argsort(instance.depth, kind="stable").tolist():
        for predecessor in instance.predecessors[operation]:
            moment[operation] = max(moment[operation], moment[predecessor] + 1)
    return Solution(option.astype(np.uint32), moment)
