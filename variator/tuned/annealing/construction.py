"""First schedules, made as a dispatcher would: the most urgent operation next, on the machine that suits it best."""

import heapq
from typing import NamedTuple

import numpy as np

from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.solution_state import SolutionState, last_on, link, unlink
from variator.evaluation.timing import earliest_end, ready_at
from variator.search.kernel import allocating_kernel, inner, signed
from variator.search.shop import Indices, Reals


class Habits(NamedTuple):
    urgency: Reals  # by operation: about when it should start
    heed: float  # from 0, for first come first served, to 1, for urgency alone
    cost: float  # a machine is chosen by these times its cost and its time, plus when the operation would end there
    work: float


@allocating_kernel
def dispatch(plant: ProblemArrays, board: SolutionState, habits: Habits, waiting_for: Indices, option: Indices) -> None:
    """Fill an empty board, and give each operation's option. `waiting_for` counts its predecessors, and is used up."""
    nodes = board.nodes
    ready = [(_priority(plant, board, habits, each), each) for each in range(plant.operations) if not waiting_for[each]]
    heapq.heapify(ready)
    for position in range(plant.operations):
        operation = np.uint32(heapq.heappop(ready)[1])
        node, least = nodes[operation], np.inf
        for candidate in range(node.first_option, node.first_option + node.options):
            _append(plant, board, operation, np.uint32(candidate))
            score = node.done + habits.cost * board.totals[0].cost + habits.work * (node.time + node.setup)
            if score < least:
                least, option[operation] = score, candidate
            unlink(plant, board, operation)
        _append(plant, board, operation, option[operation])
        board.order[position] = operation
        for index in range(np.int64(node.more_followers) - 1, np.int64(node.more_end)):
            follower = signed(node.follower if index < node.more_followers else plant.others[index])
            if follower < plant.operations:
                waiting_for[follower] -= 1
                if not waiting_for[follower]:
                    heapq.heappush(ready, (_priority(plant, board, habits, follower), follower))


@inner
def _append(plant: ProblemArrays, board: SolutionState, operation: np.uint32, option: np.uint32) -> None:
    node = board.nodes[operation]
    link(plant, board, operation, option, last_on(plant, board, plant.options[option].machine))
    node.open_end, end = earliest_end(plant, board, node)
    node.done = end + node.wait


@inner
def _priority(plant: ProblemArrays, board: SolutionState, habits: Habits, operation: int) -> float:
    return (1 - habits.heed) * ready_at(plant, board, board.nodes[operation]) + habits.heed * habits.urgency[operation]
