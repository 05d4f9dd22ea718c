"""Where an operation can go without making a cycle, and how long the longest path through it would then be."""

import numpy as np

from variator.search.kernel import below, inner
from variator.search.shop import Indices, Shop
from variator.tuned.tabu.graph import Graph, last_on, release, residual
from variator.tuned.tabu.tabu_list import Tabu, pair_key


@inner
def best_slot(shop: Shop, graph: Graph, operation: int, option: int) -> tuple[int, int]:
    """The best slot on another machine, and an upper estimate of the path through the operation there.

    Whatever must precede the operation ends by its release; whatever must follow has a tail within its residual.
    The scan starts after all of the first kind and never passes one of the second, so no slot makes a cycle.
    """
    machine = shop.machine[option]
    ready, rest = release(shop, graph, operation), residual(shop, graph, operation)
    slot, count = graph.first_slot[machine], graph.end_slot[machine] - graph.first_slot[machine]
    while count > 1:
        half = count >> 1
        slot += half * (graph.end[graph.sequence[np.uint32(slot + half - 1)]] < ready)
        count -= half
    # Among operations that end just at the release, some perhaps of time 0, the order tells which may follow.
    while slot < graph.end_slot[machine] and _is_earlier(graph, graph.sequence[np.uint32(slot)], operation, ready):
        slot += 1
    best, shortest, start = slot, 2**62, ready
    while True:
        follower = graph.sequence[np.uint32(slot)]
        path = start + max(rest, graph.tail[follower])
        best = slot if path < shortest else best
        shortest = min(shortest, path)
        if graph.tail[follower] <= rest:
            return best, shortest + shop.time[option]
        start = graph.end[follower]
        slot += 1


@inner
def _is_earlier(graph: Graph, other: int, operation: int, ready: int) -> bool:
    end = graph.end[other]
    return end < ready or (end == ready and graph.position[other] < graph.position[operation])


@inner
def critical_path(shop: Shop, graph: Graph, makespan: int, path: Indices, rng: np.random.Generator) -> int:
    """Write a random longest path into `path`, from its last operation to its first, and give its length."""
    operation, ties = last_on(graph, 0), 0
    for machine in range(shop.machines):
        last = last_on(graph, machine)
        if last != shop.operations and graph.end[last] == makespan:
            ties += 1
            if ties == 1 or below(rng, ties) == 0:
                operation = last
    length = 0
    while True:
        path[length] = operation
        length += 1
        head = graph.head[operation]
        if head == 0:
            return length
        in_job, on_machine = shop.job_before[operation], graph.machine_before[operation]
        job_binds, machine_binds = graph.end[in_job] == head, graph.end[on_machine] == head
        if job_binds & machine_binds:
            job_binds = rng.random() < 0.5
        operation = in_job if job_binds else on_machine


@inner
def best_later_slot(
    shop: Shop, graph: Graph, tabu: Tabu, step: int, operation: int, nearest: int, farthest: int
) -> tuple[int, int]:
    """The best slot on its own machine behind one of the operations in slots `nearest` to `farthest`.

    Gives the slot and the estimated longest path through the operations that change places, or slot -1.
    """
    ready, rest = release(shop, graph, operation), residual(shop, graph, operation)
    follower = shop.job_after[operation]
    best, shortest, longest = -1, 2**62, 0
    end = graph.end[graph.machine_before[operation]]
    for slot in range(graph.slot[operation] + 1, farthest + 1):
        passed = graph.sequence[np.uint32(slot)]
        if passed == follower or (follower != shop.operations and graph.tail[passed] + graph.time[follower] <= rest):
            break  # it may depend on the operation
        if tabu.pair[pair_key(passed, operation)] > step:
            break
        end = max(end, release(shop, graph, passed)) + graph.time[passed]
        longest = max(longest, end + residual(shop, graph, passed))
        after = max(rest, graph.tail[graph.machine_after[passed]])
        path = max(longest, max(end, ready) + graph.time[operation] + after)
        if slot >= nearest and path < shortest:
            best, shortest = slot + 1, path
    return best, shortest


@inner
def best_earlier_slot(
    shop: Shop, graph: Graph, tabu: Tabu, step: int, operation: int, nearest: int, farthest: int
) -> tuple[int, int]:
    """The mirror image of `best_later_slot`: ahead of one of the operations in slots `nearest` down to `farthest`."""
    ready, rest = release(shop, graph, operation), residual(shop, graph, operation)
    leader = shop.job_before[operation]
    best, shortest, longest = -1, 2**62, 0
    tail = graph.tail[graph.machine_after[operation]]
    for slot in range(graph.slot[operation] - 1, farthest - 1, -1):
        passed = graph.sequence[np.uint32(slot)]
        if passed == leader or (leader != shop.operations and graph.end[passed] + graph.time[leader] <= ready):
            break
        if tabu.pair[pair_key(operation, passed)] > step:
            break
        tail = max(tail, residual(shop, graph, passed)) + graph.time[passed]
        longest = max(longest, release(shop, graph, passed) + tail)
        before = max(ready, graph.end[graph.machine_before[passed]])
        path = max(longest, before + graph.time[operation] + max(tail, rest))
        if slot <= nearest and path < shortest:
            best, shortest = slot, path
    return best, shortest
