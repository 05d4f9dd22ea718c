"""A good first order for a given assignment: a non-delay schedule by the rule of most work remaining."""

import heapq

import numpy as np

from variator.search.kernel import allocating_kernel, signed
from variator.search.shop import Indices, Reals, Shop

_NOISE = (0.9, 1.1)  # each job's remaining work counts times a random factor in this range


def dispatch_order(shop: Shop, option: Indices, rng: np.random.Generator) -> Indices:
    """An order in which a machine that falls free takes, of the waiting jobs, one with about the most work left."""
    work_before = np.concatenate(([0], np.cumsum(shop.time[option])))
    job_end = shop.first_operation[shop.job + 1]
    work_after = work_before[job_end] - work_before[1:]
    job_noise = rng.uniform(*_NOISE, shop.jobs)
    return _simulate(shop, option, work_after * job_noise[shop.job])


@allocating_kernel
def _simulate(shop: Shop, option: Indices, urgency: Reals) -> Indices:
    """The order in which operations start, if no machine idles while one waits and the most urgent goes first."""
    order = np.empty(shop.operations, np.uint32)
    placed = 0
    free_at = np.zeros(shop.machines, np.int64)
    # A heap for each machine. Each holds a dummy that never leaves, so that numba knows the type of its items.
    waiting = [[(np.inf, -1)] for _ in range(shop.machines)]
    # An event is a time and a subject: an operation that arrives or, numbered after those, a machine that may take one.
    events = [(0.0, signed(shop.first_operation[job])) for job in range(shop.jobs)]
    while events:
        now, subject = heapq.heappop(events)
        if subject < shop.operations:
            machine = signed(shop.machine[option[subject]])
            heapq.heappush(waiting[machine], (-urgency[subject], subject))
            heapq.heappush(events, (now, shop.operations + machine))
            continue
        machine = subject - shop.operations
        if free_at[machine] <= now and len(waiting[machine]) > 1:
            _, operation = heapq.heappop(waiting[machine])
            order[placed] = operation
            placed += 1
            free_at[machine] = now + shop.time[option[operation]]
            heapq.heappush(events, (float(free_at[machine]), subject))
            if shop.job_successor[operation] != shop.operations:
                heapq.heappush(events, (float(free_at[machine]), operation + 1))
    return order
