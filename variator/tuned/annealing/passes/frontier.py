"""The frontier of a forward pass: which operations are placed, and in which order the others get their turn.

An operation is placed only after all that precede it, in its job and on its machine, so no pass can make a cycle.
It then has its earliest times. Those of the others are left from the last pass, and serve as estimates.
"""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.evaluation.layout import Node
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.solution_state import SolutionState, put
from variator.evaluation.timing import time_operation
from variator.search.kernel import inner, signed, unsigned
from variator.search.shop import Flags, Indices
from variator.search.structs import Index

NO_MACHINE = -1
_NONE_LEFT = -1  # every operation that one must follow is placed


class Frontier(NamedTuple):
    """How far a forward pass has come, and its scratch space. Each thread has its own."""

    is_placed: Flags  # by node; true for all heads and tails
    last_placed: Indices  # by machine: an operation, or the machine's head
    placed_count: Integers  # one element; so many operations stand in the state's new order
    turns: Indices  # the operations, in the order in which they get their turn
    turn_time: Integers  # by operation: scratch for sorting the turns
    bucket_end: Indices  # scratch for sorting the turns
    pending: Indices  # scratch: a stack of operations that wait for their ancestors to be placed


def new_frontier(problem: ProblemArrays) -> Frontier:
    count = problem.operations
    return Frontier(
        is_placed=np.ones(count + 2 * problem.machines, np.bool_),
        last_placed=np.zeros(problem.machines, np.uint32),
        placed_count=np.zeros(1, np.int64),
        turns=np.zeros(count, np.uint32),
        turn_time=np.zeros(count, np.int64),
        bucket_end=np.zeros(count, np.uint32),
        pending=np.zeros(count, np.uint32),
    )


@inner
def begin_pass(problem: ProblemArrays, frontier: Frontier) -> None:
    """Put the frontier before all operations."""
    for operation in range(problem.operations):
        frontier.is_placed[operation] = False
    for machine in range(problem.machines):
        frontier.last_placed[machine] = problem.operations + machine
    frontier.placed_count[0] = 0


@inner
def sort_turns(state: SolutionState, frontier: Frontier, patience: float, most_slack: int) -> None:
    """Order the turns by time: each operation's start, and a share `patience` of its slack up to `most_slack`.

    An operation whose turn comes later finds more of its rivals ready. A counting sort is exact enough for that.
    """
    count = len(state.order)
    latest = 0
    for operation in range(count):
        node = state.nodes[operation]
        start = node.done - node.wait - node.time
        slack = min(max(0, node.latest_start - start), most_slack)
        frontier.turn_time[operation] = start + int(patience * slack)
        latest = max(latest, frontier.turn_time[operation])
        frontier.bucket_end[operation] = 0

    buckets_per_tick = (count - 1) / (latest + 1)
    for operation in range(count):
        frontier.bucket_end[unsigned(frontier.turn_time[operation] * buckets_per_tick)] += 1
    for bucket in range(1, count):
        frontier.bucket_end[bucket] += frontier.bucket_end[bucket - 1]
    for position in range(count - 1, -1, -1):
        operation = state.order[position]
        bucket = unsigned(frontier.turn_time[operation] * buckets_per_tick)
        frontier.bucket_end[bucket] -= 1
        frontier.turns[frontier.bucket_end[bucket]] = operation


@inner
def place(state: SolutionState, frontier: Frontier, operation: Index) -> None:
    """Move the frontier past an operation that has its earliest times."""
    frontier.is_placed[operation] = True
    frontier.last_placed[state.nodes[operation].machine] = operation
    put(state, operation, frontier.placed_count[0])
    frontier.placed_count[0] += 1


@inner
def place_ancestors(
    problem: ProblemArrays,
    state: SolutionState,
    frontier: Frontier,
    operation: Index,
    changing: int,
    also_changing: int,
) -> bool:
    """Place all that an operation must follow. Give False if that takes one on a machine whose queue is changing.

    If its own machine is one of those two, only its job is followed back. Those that are placed lose their turn.
    """
    frontier.pending[0] = operation
    depth = 0
    while True:
        waiting = frontier.pending[unsigned(depth)]
        node = state.nodes[waiting]
        is_changing = signed(node.machine) == changing or signed(node.machine) == also_changing
        if is_changing and depth > 0:
            return False
        ancestor = _unplaced_predecessor(problem, frontier, node)
        if not (is_changing or frontier.is_placed[node.before]):
            ancestor = signed(node.before)
        if ancestor != _NONE_LEFT:
            depth += 1
            frontier.pending[unsigned(depth)] = ancestor
        elif depth == 0:
            return True
        else:
            time_operation(problem, state, node)
            place(state, frontier, waiting)
            depth -= 1


@inner
def _unplaced_predecessor(problem: ProblemArrays, frontier: Frontier, node: Node) -> int:
    """An operation that a node must follow whatever the queues, and that is not placed yet, or _NONE_LEFT."""
    if not frontier.is_placed[node.predecessor]:
        return signed(node.predecessor)
    for index in range(node.more_predecessors, node.more_successors):
        if not frontier.is_placed[problem.more_arcs[index]]:
            return signed(problem.more_arcs[index])
    return _NONE_LEFT
