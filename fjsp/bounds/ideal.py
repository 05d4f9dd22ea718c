"""The ideal point: a lower bound for each objective alone. A value that meets its bound is optimal."""

from dataclasses import replace

import numpy as np

from fjsp.bounds.heads_and_tails import earliest_completions
from fjsp.bounds.skill_loads import least_crew_costs, skills_busy_until
from fjsp.bounds.workloads import divide_up, forced_loads, load_with_idle_ends, weighted_load
from fjsp.model import features
from fjsp.model.instance import Instance
from fjsp.model.replan.residual import ResidualInstance
from fjsp.timing.padding import padded_shop

# A feature that only adds constraints can be listed at once. One that loosens the problem needs new bounds first.
SUPPORT = features.Support(
    "the lower bounds",
    {
        *features.PLAIN_SHOP,
        features.RELEASES,
        features.FORKS,
        features.ORDER_PRECEDENCES,
        features.WAITS,
        features.CHANGEOVERS,
        features.CALENDARS,
        features.RESOURCES,
        features.SUPPLIERS,
        features.WORK_UNDER_WAY,
        features.PINS,
        features.CLOSED_INSTANTS,
    },
)
# In such a shop nothing but work takes time, so some best makespan is a sum of operations' times.
_ONLY_WORK_TAKES_TIME = features.Support("rounding the makespan's bound up", features.PLAIN_SHOP)


def lower_bounds(instance: Instance) -> dict[str, int]:
    """A lower bound for each objective, in ticks."""
    SUPPORT.require(instance)
    shortest_time = instance.least_by_operation(instance.option_time)
    queued = _with_idle_suppliers(instance)
    longest_queued = int(queued.least_by_operation(queued.option_time).max())
    max_workload = max(longest_queued, weighted_load(queued), int(forced_loads(queued).max()))
    completion = earliest_completions(instance)

    makespan = max(int(completion.max()), _machines_busy_until(queued, max_workload), skills_busy_until(instance))
    if _ONLY_WORK_TAKES_TIME.covers(instance):
        makespan = _rounded_up_to_a_sum_of_times(instance, makespan)

    return {
        "makespan": makespan,
        "cost": int(instance.least_by_operation(instance.option_cost + least_crew_costs(instance)).sum()),
        "total-workload": int(shortest_time.sum()),
        "max-workload": _rounded_up_to_a_sum_of_times(instance, max_workload),
        "tardiness": instance.orders.weighted_tardiness(completion),
        "moved": _operations_that_must_move(instance),
        "padded-tardiness": _least_padded_tardiness(instance),
    }


def _with_idle_suppliers(instance: Instance) -> Instance:
    """The shop in which a supplier takes no time, and so carries no load. That only loosens it."""
    if not instance.suppliers:
        return instance
    return replace(instance, option_time=np.where(instance.has_queue[instance.option_machine], instance.option_time, 0))


def _rounded_up_to_a_sum_of_times(instance: Instance, bound: int) -> int:
    """Every sum of times is a multiple of their greatest common divisor, so a bound on one can rise to a multiple."""
    divisor = max(1, int(np.gcd.reduce(instance.option_time)))
    return divide_up(bound, divisor) * divisor


def _machines_busy_until(instance: Instance, max_workload: int) -> int:
    """A bound on the makespan from the machines' loads."""
    if not instance.has_open_work:
        return 0
    residual = ResidualInstance(instance)
    shop = residual.shop
    # Work that has started may have taken less than its time, so in a replan only the open work counts.
    load = weighted_load(shop) if instance.progress else max_workload
    if shop.job_arcs is None:
        load = max(load, load_with_idle_ends(shop))
    forced_work_ends = [
        int(shop.calendar_of(machine).finish(residual.now, forced_load))
        for machine, forced_load in enumerate(forced_loads(shop).tolist())
    ]
    return max(residual.now + load, *forced_work_ends)


def _least_padded_tardiness(instance: Instance) -> int:
    if not instance.allowance:
        return 0
    padded = padded_shop(instance)
    return padded.orders.weighted_tardiness(earliest_completions(padded))


def _operations_that_must_move(instance: Instance) -> int:
    """How many operations of a replan can no longer run on their old machines."""
    progress = instance.progress
    if not progress:
        return 0
    cannot_stay = instance.options_on(progress.old_machine) < 0
    return int((cannot_stay & ~progress.is_new).sum())
