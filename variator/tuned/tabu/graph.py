"""A schedule as a graph: each operation follows the one before it in its job and the one before it on its machine.

Arrays by operation have one more element, for "nobody", whose time, end and tail stay 0.
"""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.kernel import inner
from variator.search.shop import Indices, Shop


class Graph(NamedTuple):
    option: Indices  # by operation
    machine: Indices
    machine_before: Indices
    machine_after: Indices
    time: Integers
    head: Integers  # the earliest start
    end: Integers
    tail: Integers  # the longest path from its start to the finish
    order: Indices  # the operations in a topological order
    position: Integers  # of each operation in `order`
    sequence: Indices  # machine by machine: nobody, the operations in running order, nobody, then spare room
    slot: Integers  # of each operation in `sequence`
    first_slot: Integers  # by machine
    end_slot: Integers  # one past its last operation
    load: Integers
    marked: Indices  # scratch for repairing the order; all 0 between moves
    carried: Indices


def new_graph(shop: Shop) -> Graph:
    room = np.bincount(shop.machine, minlength=shop.machines) + 2
    option, machine, before, after, order, marked, carried = np.zeros((7, shop.operations + 1), np.uint32)
    time, head, end, tail, position, slot = np.zeros((6, shop.operations + 1), np.int64)
    return Graph(
        option=option,
        machine=machine,
        machine_before=before,
        machine_after=after,
        time=time,
        head=head,
        end=end,
        tail=tail,
        order=order,
        position=position,
        sequence=np.full(room.sum(), shop.operations, np.uint32),
        slot=slot,
        first_slot=np.cumsum(room) - room + 1,
        end_slot=np.zeros(shop.machines, np.int64),
        load=np.zeros(shop.machines, np.int64),
        marked=marked,
        carried=carried,
    )


@inner
def build(shop: Shop, graph: Graph, option: Indices, order: Indices) -> None:
    """Fill a new graph from an option per operation and an order that keeps each job's operations in sequence."""
    for machine in range(shop.machines):
        graph.end_slot[machine] = graph.first_slot[machine]
    for position in range(shop.operations):
        operation = order[position]
        _put(graph, operation, position)
        _insert(shop, graph, operation, option[operation], graph.end_slot[shop.machine[option[operation]]])
    update_heads(shop, graph, 0)
    update_tails(shop, graph, shop.operations - 1)


@inner
def release(shop: Shop, graph: Graph, operation: int) -> int:
    """When an operation could start if its machine were free."""
    return graph.end[shop.job_before[operation]]


@inner
def residual(shop: Shop, graph: Graph, operation: int) -> int:
    """The longest path after an operation's end, if nothing followed it on its machine."""
    return graph.tail[shop.job_after[operation]]


@inner
def update_heads(shop: Shop, graph: Graph, first_position: int) -> None:
    for operation in graph.order[first_position : shop.operations]:
        head = max(release(shop, graph, operation), graph.end[graph.machine_before[operation]])
        graph.head[operation] = head
        graph.end[operation] = head + graph.time[operation]


@inner
def update_tails(shop: Shop, graph: Graph, last_position: int) -> None:
    for position in range(last_position, -1, -1):
        operation = graph.order[np.uint32(position)]
        after = max(residual(shop, graph, operation), graph.tail[graph.machine_after[operation]])
        graph.tail[operation] = after + graph.time[operation]


@inner
def last_on(graph: Graph, machine: int) -> int:
    return graph.sequence[graph.end_slot[machine] - 1]


@inner
def makespan_of(shop: Shop, graph: Graph) -> int:
    makespan = 0
    for machine in range(shop.machines):
        makespan = max(makespan, graph.end[last_on(graph, machine)])
    return makespan


@inner
def move(shop: Shop, graph: Graph, operation: int, option: int, slot: int) -> None:
    """Give an operation an option, and put it just ahead of whoever has `slot` now. This must make no cycle."""
    old_position = graph.position[operation]
    if shop.machine[option] == graph.machine[operation] and slot > graph.slot[operation]:
        slot -= 1
    _remove(graph, operation)
    _insert(shop, graph, operation, option, slot)
    before, after = graph.machine_before[operation], graph.machine_after[operation]
    other_position = old_position
    if before != shop.operations and graph.position[before] > old_position:
        other_position = graph.position[before]
        _carry(graph, old_position, other_position, shop.job_before, graph.machine_before)
    elif after != shop.operations and graph.position[after] < old_position:
        other_position = graph.position[after]
        _carry(graph, old_position, other_position, shop.job_after, graph.machine_after)
    update_heads(shop, graph, min(old_position, other_position))
    update_tails(shop, graph, max(old_position, other_position))


@inner
def _remove(graph: Graph, operation: int) -> None:
    machine, before, after = graph.machine[operation], graph.machine_before[operation], graph.machine_after[operation]
    graph.machine_after[before], graph.machine_before[after] = after, before
    graph.load[machine] -= graph.time[operation]
    for slot in range(graph.slot[operation], graph.end_slot[machine]):
        _seat(graph, graph.sequence[slot + 1], slot)
    graph.end_slot[machine] -= 1


@inner
def _insert(shop: Shop, graph: Graph, operation: int, option: int, slot: int) -> None:
    machine = shop.machine[option]
    before, after = graph.sequence[slot - 1], graph.sequence[slot]
    for later in range(graph.end_slot[machine], slot, -1):
        _seat(graph, graph.sequence[later - 1], later)
    _seat(graph, operation, slot)
    graph.end_slot[machine] += 1
    graph.machine_after[before] = graph.machine_before[after] = operation
    graph.machine_before[operation], graph.machine_after[operation] = before, after
    graph.option[operation], graph.machine[operation], graph.time[operation] = option, machine, shop.time[option]
    graph.load[machine] += shop.time[option]


@inner
def _carry(graph: Graph, origin: int, target: int, job_link: Indices, machine_link: Indices) -> None:
    """Repair the order: carry the operation at `origin` past `target`, with all between that are linked to it."""
    step = 1 if target > origin else -1
    carried, free = 0, origin
    for position in range(origin, target + step, step):
        operation = graph.order[position]
        if position == origin or graph.marked[job_link[operation]] or graph.marked[machine_link[operation]]:
            graph.marked[operation] = 1
            graph.carried[carried] = operation
            carried += 1
        else:
            _put(graph, operation, free)
            free += step
    for operation in graph.carried[:carried]:
        graph.marked[operation] = 0
        _put(graph, operation, free)
        free += step


@inner
def _put(graph: Graph, operation: int, position: int) -> None:
    graph.order[position] = operation
    graph.position[operation] = position


@inner
def _seat(graph: Graph, operation: int, slot: int) -> None:
    graph.sequence[slot] = operation
    graph.slot[operation] = slot
