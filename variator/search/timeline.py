"""Building a schedule one operation at a time, each as early as it can start."""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.kernel import inner, signed
from variator.search.shop import BEYOND_PLAIN, Indices, Shop, Values


class Timeline(NamedTuple):
    """A schedule under construction."""

    option: Indices  # by operation
    start: Integers
    job_free: Integers
    machine_free: Integers
    load: Integers


def new_timeline(shop: Shop) -> Timeline:
    sizes = (shop.operations, shop.jobs, shop.machines, shop.machines)
    return Timeline(np.zeros(shop.operations, np.uint32), *(np.zeros(size, np.int64) for size in sizes))


@inner
def clear(shop: Shop, timeline: Timeline) -> None:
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
    job, machine, time = shop.job[operation], shop.machine[option], shop.time[option]
    start = earliest_start(timeline, job, machine)
    timeline.option[operation] = option
    timeline.start[operation] = start
    timeline.job_free[job] = start + time
    timeline.machine_free[machine] = start + time
    timeline.load[machine] += time


@inner
def wanted_values(shop: Shop, makespan: int, cost: int, load: Integers) -> Values:
    total = busiest = 0
    for machine in range(shop.machines):
        total += load[machine]
        busiest = max(busiest, load[machine])
    wanted = shop.wanted
    return (makespan * wanted[0], cost * wanted[1], total * wanted[2], busiest * wanted[3]) + BEYOND_PLAIN  # noqa: RUF005


@inner
def measure(shop: Shop, timeline: Timeline) -> Values:
    makespan = cost = 0
    for machine in range(shop.machines):
        makespan = max(makespan, timeline.machine_free[machine])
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
