"""What lateness and change are worth to a careful planner, in terms of the shop's own costs.

The recommended plan is the one whose cost plus these prices is least. A replan's search aims at the same sum.
"""

from typing import NamedTuple

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER

# In mean costs of a tick of work, for an order of mean weight.
_TICK_LATE = 1.0
_TICK_AT_RISK = 0.5  # late only with the allowance
# In mean costs of an order.
_LATE_ORDER = 1.0
_ORDER_AT_RISK = 0.25
_MOST_ORDERS = 100  # a larger shop counts as having so many, or one order would weigh nothing against its cost
# In mean costs of an operation.
_OTHER_MACHINE = 0.4
_OTHER_PLACE = 0.04
# In shares of the whole shop's cost.
_NEW_PLAN = 0.01  # a change of plan must gain at least this much, beyond the prices of its single changes
_NEW_PLAN_ON_TRACK = 0.05  # or this much, if nothing has gone wrong with the plan in use


class PlannerPrices(NamedTuple):
    """Prices in ticks of cost. A shop whose work costs nothing counts in ticks of machine time instead."""

    counts_time: bool  # whether it is such a shop
    work: float  # the mean for a tick of work
    operation: float  # the mean for an operation
    tardiness: float  # for a tick of the objective
    risked_tardiness: float  # for a tick that only the allowance adds to it
    late_order: float
    order_at_risk: float
    new_plan: float  # in a replan, for not keeping the plan in use
    new_plan_on_track: float  # the same, if that plan has no new work and no delay
    moved: float  # in a replan, for an operation on another machine
    reordered: float  # in a replan, for an operation behind another one than before


def planner_prices(instance: Instance) -> PlannerPrices:
    option_count = np.diff(instance.first_option)[instance.option_operation]
    total_time = max(1.0, float((instance.option_time / option_count).sum()))
    total_cost = float((instance.option_cost / option_count).sum())
    counts_time = total_cost == 0
    if counts_time:
        total_cost = total_time

    weights = instance.orders.weight[instance.orders.due < NEVER]
    mean_weight = max(1.0, float(weights.mean())) if len(weights) else 1.0
    work_cost = total_cost / total_time
    order_cost = total_cost / min(len(instance.jobs), _MOST_ORDERS)
    operation_cost = total_cost / len(instance.operations)
    return PlannerPrices(
        counts_time=counts_time,
        work=work_cost,
        operation=operation_cost,
        tardiness=_TICK_LATE * work_cost / mean_weight,
        risked_tardiness=_TICK_AT_RISK * work_cost / mean_weight,
        late_order=_LATE_ORDER * order_cost,
        order_at_risk=_ORDER_AT_RISK * order_cost,
        new_plan=_NEW_PLAN * total_cost,
        new_plan_on_track=_NEW_PLAN_ON_TRACK * total_cost,
        moved=_OTHER_MACHINE * operation_cost,
        reordered=_OTHER_PLACE * operation_cost,
    )
