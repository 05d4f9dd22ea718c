"""What each plan of a result scores, also on measures that the search did not aim at."""

from collections.abc import Sequence

import numpy as np

from fjsp.bounds.heads_and_tails import earliest_completions
from fjsp.bounds.ideal import lower_bounds
from fjsp.model.instance import Instance
from fjsp.results.result import Point, RunResult
from fjsp.timing.objectives import OBJECTIVES, TARDINESS_OBJECTIVES, value_of
from fjsp.timing.padding import is_at_risk

# Two measures beside the objectives.
LATE_ORDERS = "late orders"
ORDERS_AT_RISK = "orders at risk"
# The order in which objectives are spoken of: what a planner asks about first comes first.
PROMINENCE = (*TARDINESS_OBJECTIVES, *(name for name in OBJECTIVES if name not in TARDINESS_OBJECTIVES))


def ticks_of(result: RunResult, objective: str) -> list[int]:
    """Each plan's value on any objective."""
    if objective not in result.objectives:
        return [value_of(point.schedule, objective) for point in result.plans]
    column = result.objectives.index(objective)
    return [point.ticks[column] for point in result.plans]


def front_ticks(result: RunResult, objective: str) -> list[int]:
    """The same for the plans of the front alone."""
    return ticks_of(result, objective)[: len(result.front)]


def bound_of(result: RunResult, objective: str) -> int:
    """The best lower bound that is known on any objective."""
    if objective not in result.objectives:
        return lower_bounds(result.instance)[objective]
    return result.bound_ticks[result.objectives.index(objective)]


def late_counts(result: RunResult) -> list[int]:
    """Each plan's number of late orders."""
    return [int(np.count_nonzero(point.schedule.tardiness)) for point in result.plans]


def at_risk_count(plan: Point) -> int:
    """A plan's number of orders at risk. It takes a while, as it needs the padded form."""
    return int(np.count_nonzero(is_at_risk(plan.schedule)))


def hopeless_orders(instance: Instance) -> Sequence[str]:
    """The orders that would be late even with the shop to themselves."""
    is_hopeless = earliest_completions(instance) > instance.orders.due
    return [instance.jobs[job] for job in np.flatnonzero(is_hopeless)]
