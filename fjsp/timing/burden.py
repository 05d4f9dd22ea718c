"""A plan's burden: its cost, plus the planner's prices for its lateness, its risk and its changes."""

import numpy as np

from fjsp.model.prices import PlannerPrices
from fjsp.model.schedule import Schedule
from fjsp.timing.padding import padded_completion


def burden(schedule: Schedule, prices: PlannerPrices) -> float:
    return burden_as_planned(schedule, prices) + burden_of_risk(schedule, prices)


def burden_as_planned(schedule: Schedule, prices: PlannerPrices) -> float:
    """The burden if every operation keeps its listed time."""
    instance = schedule.instance
    spent = schedule.time if prices.counts_time else schedule.cost + schedule.changeover_cost
    total = float(spent.sum())
    if instance.orders.has_due:
        total += prices.tardiness * instance.orders.weighted_tardiness(schedule.completion)
        total += prices.late_order * np.count_nonzero(schedule.tardiness)
    else:  # every machine is tied up until the end
        total += prices.work * len(instance.machines) * int(schedule.completion.max())
    total += prices.moved * np.count_nonzero(schedule.has_moved)
    total += prices.reordered * np.count_nonzero(schedule.is_reordered)
    return total


def burden_of_risk(schedule: Schedule, prices: PlannerPrices) -> float:
    """What the allowance adds to the burden: more tardiness, and the orders at risk. It is never negative."""
    orders = schedule.instance.orders
    if not orders.has_due:
        return 0.0
    completion = np.maximum(schedule.completion, padded_completion(schedule))
    added_tardiness = orders.weighted_tardiness(completion) - orders.weighted_tardiness(schedule.completion)
    at_risk = np.count_nonzero(orders.tardiness(completion)) - np.count_nonzero(schedule.tardiness)
    return prices.risked_tardiness * added_tardiness + prices.order_at_risk * at_risk
