"""The plans that a run gives out: the archive's, with every operation slid into the earliest gap that it fits.

A search only cares for its objectives, so it leaves parts waiting beside idle machines. The archive itself stays as it
is, so that tidying never changes the course of a run.
"""

from collections.abc import Sequence

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.progress import NEW
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.scale import Integers
from variator.evaluation.clocks import ends_at, worked_by
from variator.evaluation.compiled_shop import cut, joined, order_of
from variator.evaluation.problem_arrays import ProblemArrays, plant_of
from variator.evaluation.solution_state import SolutionState, fill, link, new_board, sort_by_time, unlink
from variator.evaluation.timing import earliest_end, others_done, ready_at, start_of, write_values
from variator.search.archive import merged
from variator.search.front import EMPTY_FRONT, Front, Solution
from variator.search.kernel import inner, kernel, signed
from variator.search.shop import COST, WIDTH, Indices


class Tidier:
    def __init__(self, instance: Instance, objectives: Sequence[str]) -> None:
        self._residual = ResidualInstance(instance)
        self._plant, self._blank = plant_of(self._residual, objectives)

    def tidied(self, archive: Front) -> Front:
        """No value gets worse, but some get better, so one plan may come to dominate another."""
        solutions, values = zip(*map(self._tidy, archive.solutions), strict=True)
        return merged(EMPTY_FRONT, [Front(np.array(values), solutions)])

    def _tidy(self, solution: Solution) -> tuple[Solution, Integers]:
        rest, values = cut(self._residual, solution), np.zeros(WIDTH, np.int64)
        board = new_board(self._plant, self._blank)
        tidy(self._plant, board, rest.option, order_of(self._residual, rest), rest.start, values)
        return joined(self._residual, rest), values


@kernel
def tidy(
    plant: ProblemArrays, board: SolutionState, option: Indices, order: Indices, start: Integers, values: Integers
) -> None:
    """Change `start` until no operation can start sooner on its machine while every other stays where it is."""
    fill(plant, board, option, order)
    for operation in order:
        node = board.nodes[operation]
        node.open_end = worked_by(plant.clocks, node.calendar, start[operation]) + node.time
        node.done = node.wait + (ends_at(plant.clocks, node.calendar, node.open_end) if node.time else start[operation])
    has_moved = True
    while has_moved:
        has_moved = False
        sort_by_time(board)
        for operation in board.order:
            if board.nodes[operation].old_machine == NEW:  # what the shop floor already has on paper stays put
                has_moved |= _slide(plant, board, operation)
    for operation in order:
        start[operation] = start_of(plant, board.nodes[operation])
    for operation in plant.last:
        node = board.nodes[operation]
        if operation <= node.twin:  # so for one operation in each job's ring
            board.totals[0].tardiness += node.weight * max(0, max(node.done, others_done(board, operation)) - node.due)
    write_values(plant, board, values)


@inner
def _slide(plant: ProblemArrays, board: SolutionState, operation: np.uint32) -> bool:
    nodes = board.nodes
    node = nodes[operation]
    home, ready = node.before, ready_at(plant, board, node)
    behind = home
    while behind < plant.operations and nodes[behind].done - nodes[behind].wait >= ready:
        behind = nodes[behind].before
    while True:
        gap = nodes[nodes[behind].after].open_end - nodes[nodes[behind].after].time - nodes[behind].open_end
        if (behind == home or gap >= node.time) and _moves_to(plant, board, operation, behind):
            return True
        if behind == home:
            return False
        behind = nodes[behind].after


@inner
def _moves_to(plant: ProblemArrays, board: SolutionState, operation: np.uint32, behind: np.uint32) -> bool:
    """Put an operation behind another if it then ends sooner, delays no other and costs no more."""
    node, totals = board.nodes[operation], board.totals[0]
    home, follower, open_end, done, cost = node.before, node.after, node.open_end, node.done, totals.cost
    unlink(plant, board, operation)
    link(plant, board, operation, node.option, behind)
    node.open_end, end = earliest_end(plant, board, node)
    node.done = end + node.wait
    is_better = node.done < done and (totals.cost <= cost or not plant.wanted[COST])
    if is_better and _can_stay(plant, board, node.after) and _can_stay(plant, board, follower):
        return True
    unlink(plant, board, operation)
    link(plant, board, operation, node.option, home)
    node.open_end, node.done = open_end, done
    return False


@inner
def _can_stay(plant: ProblemArrays, board: SolutionState, index: np.uint32) -> bool:
    node = board.nodes[index]
    return signed(index) >= plant.operations or earliest_end(plant, board, node)[1] + node.wait <= node.done
