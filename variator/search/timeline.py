"""Building a plain shop's schedule one operation at a time, each as early as it can start."""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.kernel import inner, signed
from variator.search.shop import (
    COST,
    MAKESPAN,
    MAX_WORKLOAD,
    TOTAL_WORKLOAD,
    ZEROS_BEYOND_PLAIN,
    Indices,
    Shop,
    Values,
)


class Timeline(NamedTuple):
    """A schedule under construction. Times are in ticks."""

    option: Indices  # by operation: the option that it takes
    start: Integers  # by operation
    job_free: Integers  # by job: when its last placed operation ends
    machine_free: Integers  # by machine: when its last placed operation ends
    load: Integers  # by machine: the sum of its operations' times


def new_timeline(shop: Shop) -> Timeline:
    return Timeline(
        option=np.zeros(shop.operations, np.uint32),
        start=np.zeros(shop.operations, np.int64),
        job_free=np.zeros(shop.jobs, np.int64),
        machine_free=np.zeros(shop.machines, np.int64),
        load=np.zeros(shop.machines, np.int64),
    )


@inner
def clear(shop: Shop, timeline: Timeline) -> None:
    """Make every job and every machine free from time 0."""
    for job in range(shop.jobs):
        timeline.job_free[job] = 0
    for machine in range(shop.machines):
        timeline.machine_free[machine] = 0
        timeline.load[machine] = 0


@inner
def earliest_start(timeline: Timeline, job: int, machine: int) -> int:
    return max(timeline.job_free[job], timeline.machine_free[machine])


@inner
def place(shop: Shop, timeline: Timeline, operation: int, option: int) -> None:
    """Put an operation after all that are already on its machine."""
    job = shop.job[operation]
    machine = shop.machine[option]
    time = shop.time[option]
    start = earliest_start(timeline, job, machine)
    timeline.option[operation] = option
    timeline.start[operation] = start
    timeline.job_free[job] = start + time
    timeline.machine_free[machine] = start + time
    timeline.load[machine] += time


@inner
def wanted_values(shop: Shop, makespan: int, cost: int, load: Integers) -> Values:
    """A plain schedule's values, with 0 for each objective that the run was not asked for."""
    total_workload = 0
    max_workload = 0
    for machine in range(shop.machines):
        total_workload += load[machine]
        max_workload = max(max_workload, load[machine])
    plain_values = (
        makespan if shop.wanted[MAKESPAN] else 0,
        cost if shop.wanted[COST] else 0,
        total_workload if shop.wanted[TOTAL_WORKLOAD] else 0,
        max_workload if shop.wanted[MAX_WORKLOAD] else 0,
    )
    return plain_values + ZEROS_BEYOND_PLAIN


@inner
def measure(shop: Shop, timeline: Timeline) -> Values:
    """The values of a timeline on which every operation is placed."""
    makespan = 0
    for machine in range(shop.machines):
        makespan = max(makespan, timeline.machine_free[machine])
    cost = 0
    for operation in range(shop.operations):
        cost += shop.cost[timeline.option[operation]]
    return wanted_values(shop, makespan, cost, timeline.load)


@inner
def decode_order(shop: Shop, timeline: Timeline, option: Indices, order: Indices) -> Values:
    """Schedule an option per operation, in an order that keeps each job's operations in sequence."""
    clear(shop, timeline)
    for operation in order:
        place(shop, timeline, operation, option[operation])
    return measure(shop, timeline)


@inner
def options_of(shop: Shop, operation: int) -> range:
    return range(signed(shop.first_option[operation]), signed(shop.first_option[operation + 1]))
