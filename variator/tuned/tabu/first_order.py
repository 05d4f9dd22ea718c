"""A good first order for a given assignment."""

import heapq

import numpy as np

from variator.search.kernel import allocating_kernel, signed
from variator.search.shop import Indices, Reals, Shop


def dispatch_order(shop: Shop, option: Indices, rng: np.random.Generator) -> Indices:
    """A machine that falls free takes, of the jobs waiting for it, one with about the most work left."""
    done = np.concatenate(([0], np.cumsum(shop.time[option])))
    work_left = done[shop.first_operation[shop.job + 1]] - done[1:]
    return _simulate(shop, option, work_left * rng.uniform(0.9, 1.1, shop.jobs)[shop.job])


@allocating_kernel
def _simulate(shop: Shop, option: Indices, urgency: Reals) -> Indices:
    order = np.empty(shop.operations, np.uint32)
    placed = 0
    free_at = np.zeros(shop.machines, np.int64)
    waiting = [[(np.inf, -1)] for _ in range(shop.machines)]  # a heap for each machine, never empty
    # An event is an operation's arrival or, numbered after those, a machine's chance to take one.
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
            operation = heapq.heappop(waiting[machine])[1]
            order[placed] = operation
            placed += 1
            free_at[machine] = now + shop.time[option[operation]]
            heapq.heappush(events, (float(free_at[machine]), subject))
            if shop.job_after[operation] != shop.operations:
                heapq.heappush(events, (float(free_at[machine]), operation + 1))
    return order
