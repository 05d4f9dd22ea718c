"""The plan that a careful planner would take: the one of least burden. docs/planning.md has the rule."""

from math import inf

import numpy as np

from fjsp.model.prices import planner_prices
from fjsp.model.progress import Stage
from fjsp.model.schedule import Schedule
from fjsp.results.result import RunResult
from fjsp.timing.burden import burden_as_planned, burden_of_risk
from mohea.choosing.trade_off import knee


def recommended_plan(result: RunResult) -> int:
    """The index of the recommended plan among `result.plans`. With no due dates and no old plan, the balanced one."""
    instance = result.instance
    if not instance.orders.has_due and not instance.progress:
        return knee(result)
    prices = planner_prices(instance)
    as_planned = [burden_as_planned(point.schedule, prices) for point in result.plans]
    if instance.progress:
        kept = result.plans[result.keep_index].schedule
        as_planned[result.keep_index] -= prices.new_plan_on_track if _is_on_track(kept) else prices.new_plan

    # A padded form takes long to work out, and can only add to a plan's burden. So most plans need none.
    best = 0
    least_burden = inf
    for index in np.argsort(as_planned, kind="stable").tolist():
        if as_planned[index] >= least_burden:
            break
        burden = as_planned[index] + burden_of_risk(result.plans[index].schedule, prices)
        if burden < least_burden:
            best = index
            least_burden = burden
    return best


def _is_on_track(kept: Schedule) -> bool:
    """Whether a replan's plan in use has no new work, and will end each operation no later than it said."""
    progress = kept.instance.progress
    assert progress
    ends_in_time = ~progress.is_new & (kept.end <= progress.old_end)
    return bool((ends_in_time | (progress.stage == Stage.DONE)).all())
