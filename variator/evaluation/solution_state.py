"""A schedule being worked on: a linked queue for each machine, and one order that respects queues and jobs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp.model.progress import NEW
from fjsp.model.scale import Integers
from variator.evaluation.problem_arrays import ProblemArrays
from variator.search.kernel import inner, signed
from variator.search.shop import Indices
from variator.search.structs import Record, Structs, new_structs

MOST_RELINKS = 16  # in one move


class SolutionState(NamedTuple):
    nodes: Structs
    order: Indices
    totals: Structs  # a single one
    load: Integers  # by machine
    relinks: Structs  # of the move in hand
    dragged: Structs  # the times that it aims at
    stale: NDArray[np.uint64]  # a bit for each position whose times may be out of date
    log: Structs  # the times that the move in hand has overwritten
    marked: NDArray[np.uint8]  # scratch for repairing the order; all 0 between moves
    carried: Indices
    near: Indices  # by option: a node that lately stood at about the operation's time on that machine
    critical: Indices  # operations that hold up a late job


def new_board(plant: ProblemArrays, blank: Structs) -> SolutionState:
    count = plant.operations
    return SolutionState(
        nodes=blank.copy(),
        order=np.zeros(count, np.uint32),
        totals=plant.spent.copy(),
        load=plant.spent_load.copy(),
        relinks=new_structs(MOST_RELINKS, index="operation option behind old_option old_before old_after"),
        dragged=new_structs(MOST_RELINKS, whole="time", index="operation"),
        stale=np.zeros(count // 64 + 2, np.uint64),
        log=new_structs(count, whole="open_end done excess", index="operation"),
        marked=np.zeros(len(blank), np.uint8),
        carried=np.zeros(count, np.uint32),
        near=(count + plant.options.machine).astype(np.uint32),
        critical=np.zeros(count, np.uint32),
    )


def clear(plant: ProblemArrays, board: SolutionState, blank: Structs) -> None:
    """Empty a board's queues. That is quicker than making another."""
    for own, fresh in ((board.nodes, blank), (board.totals, plant.spent), (board.load, plant.spent_load)):
        np.asarray(own).view(np.uint8)[:] = np.asarray(fresh).view(np.uint8)
    board.marked[:] = 0


@inner
def fill(plant: ProblemArrays, board: SolutionState, option: Indices, order: Indices) -> None:
    """Queue every operation on an empty board. Their times are still to be worked out."""
    for position in range(plant.operations):
        operation = order[position]
        put(board, operation, position)
        link(
            plant, board, operation, option[operation], last_on(plant, board, plant.options[option[operation]].machine)
        )


@inner
def last_on(plant: ProblemArrays, board: SolutionState, machine: int) -> np.uint32:
    return board.nodes[np.uint32(plant.operations + plant.machines + machine)].before


@inner
def changeover_index(before: Record, family: int, place: Record) -> np.uint32:
    """`place` is the next operation's node or option."""
    return place.same if before.family == family else np.uint32(before.row + place.column)


@inner
def link(
    plant: ProblemArrays, board: SolutionState, operation: np.uint32, option: np.uint32, behind: np.uint32
) -> None:
    node, chosen, before, totals = board.nodes[operation], plant.options[option], board.nodes[behind], board.totals[0]
    node.option, node.machine, node.calendar, node.time = option, chosen.machine, chosen.calendar, chosen.time
    node.row, node.column, node.same = chosen.row, chosen.column, chosen.same
    node.is_awkward = node.is_unbroken | (chosen.time == 0)
    totals.cost += chosen.cost
    totals.work += chosen.time
    board.load[chosen.machine] += chosen.time
    if plant.is_replan:
        totals.moved += _has_moved(node)
    following = before.after
    _join(plant, board, behind, operation)
    _join(plant, board, operation, following)


@inner
def unlink(plant: ProblemArrays, board: SolutionState, operation: np.uint32) -> None:
    node, totals = board.nodes[operation], board.totals[0]
    totals.cost -= plant.options[node.option].cost + node.setup_cost
    totals.work -= node.time
    board.load[node.machine] -= node.time
    node.setup_cost = 0
    if plant.is_replan:
        totals.moved -= _has_moved(node)
    _join(plant, board, node.before, node.after)


@inner
def _join(plant: ProblemArrays, board: SolutionState, first: np.uint32, second: np.uint32) -> None:
    before, after = board.nodes[first], board.nodes[second]
    before.after, after.before = second, first
    changeover = plant.changeovers[changeover_index(before, after.family, after)]
    board.totals[0].cost += changeover.cost - after.setup_cost
    after.setup, after.setup_cost = changeover.time, changeover.cost
    if plant.is_replan:
        after.setup -= min(after.setup, before.head_start) * (before.prepared == after.family)
        is_reordered = (after.old_before != NEW) & (after.old_before != signed(first))
        board.totals[0].reordered += is_reordered - after.is_reordered
        after.is_reordered = is_reordered


@inner
def _has_moved(node: Record) -> bool:
    return (node.old_machine != NEW) & (node.old_machine != signed(node.machine))


@inner
def relink(
    plant: ProblemArrays, board: SolutionState, operation: np.uint32, option: np.uint32, behind: np.uint32
) -> None:
    """Add a step to the move in hand: in the queues only, so that it can be looked at and taken back cheaply."""
    node, step = board.nodes[operation], board.relinks[board.totals[0].relinks]
    step.operation, step.option, step.behind = operation, option, behind
    step.old_option, step.old_before, step.old_after = node.option, node.before, node.after
    board.totals[0].relinks += 1
    unlink(plant, board, operation)
    link(plant, board, operation, option, behind)


@inner
def take_back(plant: ProblemArrays, board: SolutionState, steps: int, with_order: bool) -> None:
    for index in range(steps - 1, -1, -1):
        step = board.relinks[index]
        unlink(plant, board, step.operation)
        link(plant, board, step.operation, step.old_option, step.old_before)
        if with_order:
            _repair_order(plant, board, step.operation)


@inner
def carry_out(plant: ProblemArrays, board: SolutionState) -> bool:
    """Make the move that was taken back, in the order as well. If it makes a cycle, nothing changes."""
    for index in range(board.totals[0].relinks):
        step = board.relinks[index]
        unlink(plant, board, step.operation)
        link(plant, board, step.operation, step.option, step.behind)
        if not _repair_order(plant, board, step.operation):
            take_back(plant, board, index + 1, True)
            return False
    return True


@inner
def _repair_order(plant: ProblemArrays, board: SolutionState, operation: np.uint32) -> bool:
    """Carry a relinked operation past its new neighbour, with all between that depend on it. False for a cycle."""
    node = board.nodes[operation]
    origin, is_later = node.position, board.nodes[node.before].position > node.position
    neighbour = node.before if is_later else node.after
    target, direction = board.nodes[neighbour].position, 1 if is_later else -1
    if (target - origin) * direction < 0:
        return True
    board.totals[0].effort += abs(target - origin) // 3
    board.marked[operation] = 1
    for position in range(origin + direction, target + direction, direction):
        other = board.order[np.uint32(position)]
        board.marked[other] = _is_tied(plant, board, board.nodes[other], is_later)
    is_acyclic = not board.marked[neighbour]
    carried, free = 0, origin
    for position in range(origin, target + direction, direction):
        other = board.order[np.uint32(position)]
        if board.marked[other] & is_acyclic:
            board.carried[carried] = other
            carried += 1
        else:
            put(board, other, free)
            free += direction
        board.marked[other] = 0
    for index in range(carried):
        put(board, board.carried[index], free + index * direction)
    return is_acyclic


@inner
def _is_tied(plant: ProblemArrays, board: SolutionState, node: Record, to_earlier: bool) -> int:
    """Whether a marked node is next to this one, before it or else after it."""
    if to_earlier:
        tied, first, end = board.marked[node.leader] | board.marked[node.before], node.more_leaders, node.more_followers
    else:
        tied, first, end = board.marked[node.follower] | board.marked[node.after], node.more_followers, node.more_end
    for index in range(first, end):
        tied |= board.marked[plant.others[index]]
    return tied


@inner
def put(board: SolutionState, operation: np.uint32, position: int) -> None:
    board.order[np.uint32(position)] = operation
    board.nodes[operation].position = position


@inner
def sort_by_time(board: SolutionState) -> None:
    """Keeps neighbours in time near each other in the order, and so repairs short. It is nearly sorted already."""
    for position in range(1, len(board.order)):
        operation = board.order[position]
        end = board.nodes[operation].done - board.nodes[operation].wait
        while position > 0:
            other = board.order[np.uint32(position - 1)]
            if board.nodes[other].done - board.nodes[other].wait <= end:
                break
            put(board, other, position)
            position -= 1
        put(board, operation, position)
