"""Refusing a shop whose plans could run on too long, or whose values could need too many digits."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from fjsp.model import limits
from fjsp.model.build.reporter import SpecReporter
from fjsp.model.dates import HORIZON, UNIT_SECONDS
from fjsp.model.features import COSTS, LABELS, features_of
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.scale import MAX_TICKS
from fjsp.model.specs import OperationSpec


def require_horizon(reporter: SpecReporter, instance: Instance, operations: Sequence[OperationSpec]) -> None:
    """No plan may need more than 15 digits, and a dated shop's operations must each fit into the horizon."""
    if not instance.dates and set(features_of(instance)) <= LABELS | {COSTS}:
        return  # `build_instance` has checked the totals of times and costs, and nothing adds to them
    spec = reporter.spec
    orders = instance.orders
    arcs = sum(
        len(instance.last_operations_of[before]) * len(instance.first_operations_of[after])
        for before, after in orders.after
    )
    if arcs > limits.ARCS:
        raise spec.error("orders", limits.too_many("precedences", limits.ARCS))
    rule_sets = instance.changeovers.rules if instance.changeovers else ()
    changeovers = [time_and_cost for rules in rule_sets for time_and_cost in rules.values()]
    longest = _longest_durations(instance, max((time for time, _ in changeovers), default=0))
    if instance.dates:
        too_long = np.flatnonzero(longest * float(instance.dates.tick_seconds) > HORIZON).tolist()
        for operation in sorted(too_long, key=lambda operation: -longest[operation]):
            cause = f"{instance.describe(operation)} would take more than ten years, a plan's horizon"
            reporter.reject("routings", cause, operations[operation].line)

    calendars = instance.calendars + (instance.resources.calendars if instance.resources else ())
    last_closure = max((end for calendar in calendars for _, end in calendar.closures), default=0)
    overdue = max(0, -orders.due.min())
    worst_lateness = longest.sum() + max(last_closure, orders.release.max()) + overdue
    worst_tardiness = worst_lateness * max(1, orders.weight[orders.due < NEVER].sum(dtype=float))
    worst_changeover_cost = max((cost for _, cost in changeovers), default=0) * len(operations)
    if max(worst_tardiness, worst_changeover_cost, _worst_crew_cost(instance)) >= MAX_TICKS / 2:
        raise spec.error("routings", "a plan's values could need more than 15 digits; round the times or the weights")


def _worst_crew_cost(instance: Instance) -> float:
    """About the most that all crews could cost, in ticks."""
    resources = instance.resources
    if not resources or not any(resources.rates):
        return 0
    clock = instance.time_scale
    longest_times = np.maximum.reduceat(instance.option_time, instance.first_option[:-1])
    hours = longest_times.sum(dtype=float) / clock.ticks_per_unit * UNIT_SECONDS[clock.unit] / UNIT_SECONDS["h"]
    return float(hours * resources.width * float(max(resources.rates)) * instance.cost_scale.ticks_per_unit)


def _longest_durations(instance: Instance, changeover_time: int) -> NDArray[np.float64]:
    """About how long each operation can take on the clock, with a changeover, its pauses and its wait."""
    calendars = map(instance.calendar_of, range(len(instance.machines)))
    open_share = np.array([calendar.spans.weekly / calendar.week if calendar.shifts else 1 for calendar in calendars])
    on_clock = (instance.option_time + float(changeover_time)) / open_share[instance.option_machine]
    return np.maximum.reduceat(on_clock, instance.first_option[:-1]) + instance.wait
