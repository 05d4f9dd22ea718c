"""A schedule as a disjunctive graph: each operation follows its job predecessor and its machine predecessor.

Arrays by operation have one more element, for the dummy operation. It stands for a missing predecessor or successor,
and its time, end and tail stay 0. Times are in ticks.
"""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.kernel import inner, unsigned
from variator.search.shop import Indices, Shop


class Graph(NamedTuple):
    """One schedule, with the longest paths to and from each operation."""

    option: Indices  # by operation: the one that it takes
    machine: Indices  # by operation
    machine_predecessor: Indices  # by operation
    machine_successor: Indices  # by operation
    time: Integers  # by operation
    head: Integers  # by operation: its earliest start
    end: Integers  # by operation: its head plus its time
    tail: Integers  # by operation: the longest path from its start to the finish
    order: Indices  # the operations in a topological order
    position: Integers  # by operation: its index in `order`
    sequence: Indices  # machine by machine: the dummy, the operations in running order, and the dummy in all spare room
    slot: Integers  # by operation: its index in `sequence`
    first_slot: Integers  # by machine: the slot of its first operation
    end_slot: Integers  # by machine: one past the slot of its last operation
    load: Integers  # by machine: the sum of its operations' times
    marked: Indices  # by operation: scratch for repairing the order; all 0 between moves
    carried: Indices  # scratch for repairing the order: a list of operations


def new_graph(shop: Shop) -> Graph:
    """A graph with no operation on any machine."""
    size = shop.operations + 1
    room = np.bincount(shop.machine, minlength=shop.machines) + 2  # for all that could run there, and a dummy each side
    return Graph(
        option=np.zeros(size, np.uint32),
        machine=np.zeros(size, np.uint32),
        machine_predecessor=np.zeros(size, np.uint32),
        machine_successor=np.zeros(size, np.uint32),
        time=np.zeros(size, np.int64),
        head=np.zeros(size, np.int64),
        end=np.zeros(size, np.int64),
        tail=np.zeros(size, np.int64),
        order=np.zeros(size, np.uint32),
        position=np.zeros(size, np.int64),
        sequence=np.full(room.sum(), shop.operations, np.uint32),
        slot=np.zeros(size, np.int64),
        first_slot=np.cumsum(room) - room + 1,
        end_slot=np.zeros(shop.machines, np.int64),
        load=np.zeros(shop.machines, np.int64),
        marked=np.zeros(size, np.uint32),
        carried=np.zeros(size, np.uint32),
    )


@inner
def build(shop: Shop, graph: Graph, option: Indices, order: Indices) -> None:
    """Fill a new graph from an option per operation and an order that keeps each job's operations in sequence."""
    for machine in range(shop.machines):
        graph.end_slot[machine] = graph.first_slot[machine]
    for position in range(shop.operations):
        operation = order[position]
        _set_position(graph, operation, position)
        machine_end = graph.end_slot[shop.machine[option[operation]]]
        _insert(shop, graph, operation, option[operation], machine_end)
    _update_heads(shop, graph, 0)
    _update_tails(shop, graph, shop.operations - 1)


@inner
def job_head(shop: Shop, graph: Graph, operation: int) -> int:
    """When an operation could start if its machine were free."""
    return graph.end[shop.job_predecessor[operation]]


@inner
def job_tail(shop: Shop, graph: Graph, operation: int) -> int:
    """The longest path after an operation's end, if nothing followed it on its machine."""
    return graph.tail[shop.job_successor[operation]]


@inner
def last_on(graph: Graph, machine: int) -> int:
    """A machine's last operation, or the dummy."""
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
        slot -= 1  # those behind it close up when it leaves
    _remove(graph, operation)
    _insert(shop, graph, operation, option, slot)

    before = graph.machine_predecessor[operation]
    after = graph.machine_successor[operation]
    new_position = old_position
    if before != shop.operations and graph.position[before] > old_position:
        new_position = graph.position[before]
        _repair_order(graph, old_position, new_position, shop.job_predecessor, graph.machine_predecessor)
    elif after != shop.operations and graph.position[after] < old_position:
        new_position = graph.position[after]
        _repair_order(graph, old_position, new_position, shop.job_successor, graph.machine_successor)
    _update_heads(shop, graph, min(old_position, new_position))
    _update_tails(shop, graph, max(old_position, new_position))


@inner
def _update_heads(shop: Shop, graph: Graph, first_position: int) -> None:
    for operation in graph.order[first_position : shop.operations]:
        head = max(job_head(shop, graph, operation), graph.end[graph.machine_predecessor[operation]])
        graph.head[operation] = head
        graph.end[operation] = head + graph.time[operation]


@inner
def _update_tails(shop: Shop, graph: Graph, last_position: int) -> None:
    for position in range(last_position, -1, -1):
        operation = graph.order[unsigned(position)]
        after_end = max(job_tail(shop, graph, operation), graph.tail[graph.machine_successor[operation]])
        graph.tail[operation] = after_end + graph.time[operation]


@inner
def _remove(graph: Graph, operation: int) -> None:
    """Take an operation off its machine."""
    machine = graph.machine[operation]
    before = graph.machine_predecessor[operation]
    after = graph.machine_successor[operation]
    graph.machine_successor[before] = after
    graph.machine_predecessor[after] = before
    graph.load[machine] -= graph.time[operation]
    for slot in range(graph.slot[operation], graph.end_slot[machine]):
        _set_slot(graph, graph.sequence[slot + 1], slot)
    graph.end_slot[machine] -= 1


@inner
def _insert(shop: Shop, graph: Graph, operation: int, option: int, slot: int) -> None:
    """Put an operation into a slot of an option's machine."""
    machine = shop.machine[option]
    before = graph.sequence[slot - 1]
    after = graph.sequence[slot]
    for later in range(graph.end_slot[machine], slot, -1):
        _set_slot(graph, graph.sequence[later - 1], later)
    _set_slot(graph, operation, slot)
    graph.end_slot[machine] += 1
    graph.machine_successor[before] = operation
    graph.machine_predecessor[after] = operation
    graph.machine_predecessor[operation] = before
    graph.machine_successor[operation] = after
    graph.option[operation] = option
    graph.machine[operation] = machine
    graph.time[operation] = shop.time[option]
    graph.load[machine] += shop.time[option]


@inner
def _repair_order(graph: Graph, origin: int, target: int, job_link: Indices, machine_link: Indices) -> None:
    """Carry the operation at the position `origin` past `target`, with all between that are linked to it.

    The links are the predecessors if it goes later, and the successors if it goes earlier.
    """
    direction = 1 if target > origin else -1
    carried = 0
    free = origin
    for position in range(origin, target + direction, direction):
        operation = graph.order[position]
        if position == origin or graph.marked[job_link[operation]] or graph.marked[machine_link[operation]]:
            graph.marked[operation] = 1
            graph.carried[carried] = operation
            carried += 1
        else:
            _set_position(graph, operation, free)
            free += direction
    for operation in graph.carried[:carried]:
        graph.marked[operation] = 0
        _set_position(graph, operation, free)
        free += direction


@inner
def _set_position(graph: Graph, operation: int, position: int) -> None:
    graph.order[position] = operation
    graph.position[operation] = position


@inner
def _set_slot(graph: Graph, operation: int, slot: int) -> None:
    graph.sequence[slot] = operation
    graph.slot[operation] = slot
