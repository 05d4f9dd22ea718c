"""Where an operation can go without making a cycle, and how long the longest path through it would then be.

Both follow from heads and tails, as in Mastrolilli and Gambardella (2000) for another machine, and in Balas and
Vazacopoulos (1998) for its own. Each function gives a slot and the estimated length of that path.
"""

from variator.search.kernel import HUGE, inner, only_if, unsigned
from variator.search.shop import Shop
from variator.tuned.tabu.graph import Graph, job_head, job_tail
from variator.tuned.tabu.tabu_list import TabuList, pair_key

NO_SLOT = -1  # the operation can go nowhere


@inner
def best_slot(shop: Shop, graph: Graph, operation: int, option: int) -> tuple[int, int]:
    """The best slot on another machine, and an upper estimate of the path through the operation there.

    Whatever must precede the operation ends by its job head; whatever must follow has a tail within its job tail.
    The scan starts after all of the first kind and never passes one of the second, so no slot makes a cycle.
    """
    machine = shop.machine[option]
    ready = job_head(shop, graph, operation)
    rest = job_tail(shop, graph, operation)
    slot = graph.first_slot[machine]
    count = graph.end_slot[machine] - slot
    while count > 1:  # bisect for the first that does not end before `ready`
        half = count >> 1
        slot += only_if(graph.end[graph.sequence[unsigned(slot + half - 1)]] < ready, half)
        count -= half
    while slot < graph.end_slot[machine] and _may_precede(graph, graph.sequence[unsigned(slot)], operation, ready):
        slot += 1

    best = slot
    shortest = HUGE
    start = ready
    while True:
        successor = graph.sequence[unsigned(slot)]
        path = start + max(rest, graph.tail[successor])
        best = slot if path < shortest else best
        shortest = min(shortest, path)
        if graph.tail[successor] <= rest:
            return best, shortest + shop.time[option]
        start = graph.end[successor]
        slot += 1


@inner
def _may_precede(graph: Graph, other: int, operation: int, ready: int) -> bool:
    """Whether a path may lead from another to an operation. If it ends just at `ready`, the order tells."""
    end = graph.end[other]
    return end < ready or (end == ready and graph.position[other] < graph.position[operation])


@inner
def best_later_slot(
    shop: Shop, graph: Graph, tabu: TabuList, step: int, operation: int, nearest: int, farthest: int
) -> tuple[int, int]:
    """The best slot on its own machine behind one of the operations in slots `nearest` to `farthest`, or NO_SLOT.

    The estimate is the longest path through the operations that change places.
    """
    ready = job_head(shop, graph, operation)
    rest = job_tail(shop, graph, operation)
    successor = shop.job_successor[operation]
    best = NO_SLOT
    shortest = HUGE
    through_passed = 0  # the longest path that leaves a passed operation by its job
    end = graph.end[graph.machine_predecessor[operation]]  # of the passed operations, once they have moved up
    for slot in range(graph.slot[operation] + 1, farthest + 1):
        passed = graph.sequence[unsigned(slot)]
        if passed == successor or (successor != shop.operations and graph.tail[passed] + graph.time[successor] <= rest):
            break  # it may depend on the operation
        if tabu.pair[pair_key(passed, operation)] > step:
            break
        end = max(end, job_head(shop, graph, passed)) + graph.time[passed]
        through_passed = max(through_passed, end + job_tail(shop, graph, passed))
        after_end = max(rest, graph.tail[graph.machine_successor[passed]])
        path = max(through_passed, max(end, ready) + graph.time[operation] + after_end)
        if slot >= nearest and path < shortest:
            best = slot + 1
            shortest = path
    return best, shortest


@inner
def best_earlier_slot(
    shop: Shop, graph: Graph, tabu: TabuList, step: int, operation: int, nearest: int, farthest: int
) -> tuple[int, int]:
    """The mirror image of `best_later_slot`: ahead of one of the operations in slots `nearest` down to `farthest`."""
    ready = job_head(shop, graph, operation)
    rest = job_tail(shop, graph, operation)
    predecessor = shop.job_predecessor[operation]
    has_predecessor = predecessor != shop.operations
    best = NO_SLOT
    shortest = HUGE
    through_passed = 0  # the longest path that enters a passed operation by its job
    tail = graph.tail[graph.machine_successor[operation]]  # of the passed operations, once they have moved back
    for slot in range(graph.slot[operation] - 1, farthest - 1, -1):
        passed = graph.sequence[unsigned(slot)]
        if passed == predecessor or (has_predecessor and graph.end[passed] + graph.time[predecessor] <= ready):
            break  # the operation may depend on it
        if tabu.pair[pair_key(operation, passed)] > step:
            break
        tail = max(tail, job_tail(shop, graph, passed)) + graph.time[passed]
        through_passed = max(through_passed, job_head(shop, graph, passed) + tail)
        start = max(ready, graph.end[graph.machine_predecessor[passed]])
        path = max(through_passed, start + graph.time[operation] + max(tail, rest))
        if slot <= nearest and path < shortest:
            best = slot
            shortest = path
    return best, shortest
