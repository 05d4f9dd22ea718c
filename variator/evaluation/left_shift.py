"""The left shift: every operation of a plan slides into the earliest gap on its machine that it fits.

A search only cares for its objectives, so it leaves parts waiting beside idle machines. These are the global left
shifts of Sprecher, Kolisch and Drexl (1995), which make a schedule active. A run shifts only the plans that it gives
out. The archive stays as it is, so that shifting never changes the course of a run.
"""

import numpy as np

from fjsp.model.scale import Integers
from variator.evaluation.clocks import ends_at, worked_by
from variator.evaluation.compiled_shop import CompiledShop
from variator.evaluation.listed_times import keeps_anchors
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.readout import ScheduleArrays, tardiness_of, values_of, write_schedule
from variator.evaluation.relinking import sort_by_end
from variator.evaluation.solution_state import SolutionState, fill, link, unlink
from variator.evaluation.timing import earliest_end, ready_at
from variator.search.archive import merged
from variator.search.front import EMPTY_FRONT, Front, Solution
from variator.search.kernel import inner, kernel, signed
from variator.search.shop import COST
from variator.search.structs import Index


class LeftShift:
    """Shifts the plans of one shop."""

    def __init__(self, shop: CompiledShop) -> None:
        self._shop = shop

    def shifted(self, archive: Front) -> Front:
        """The archive's plans, shifted. Some values get better, so a plan may come to be dominated."""
        plans = [
            self.shifted_plan(solution) or (solution, values)
            for solution, values in zip(archive.solutions, archive.values, strict=True)
        ]
        front = Front(np.array([values for _, values in plans]), [solution for solution, _ in plans])
        return merged(EMPTY_FRONT, [front])

    def shifted_plan(self, solution: Solution) -> tuple[Solution, Integers] | None:
        """One plan of the whole shop, shifted, with its values. None if an anchored operation then starts late."""
        shop = self._shop
        residual = shop.residual_solution(solution)
        schedule = shop.arrays_of(residual)
        schedule.start[:] = residual.start
        if not shift_left(shop.problem, shop.empty_state(), schedule):
            return None
        return shop.whole_solution(Solution(schedule.option, schedule.start, solution.distance)), schedule.values


@kernel
def shift_left(problem: ProblemArrays, state: SolutionState, schedule: ScheduleArrays) -> bool:
    """Change a schedule's starts until no operation can start sooner on its machine while every other stays put.

    With an allowance this is done in the padded form, so an operation takes only a gap that it fits with its allowance.
    Gives whether the anchored operations still start on time.
    """
    fill(problem, state, schedule.option, schedule.order)
    for operation in schedule.order:
        node = state.nodes[operation]
        if problem.is_padded:
            node.open_end, end = earliest_end(problem, state, node)
        else:  # it begins at its given start, which need not be its earliest
            start = schedule.start[operation]
            node.open_end = worked_by(problem.clocks, node.calendar, start) + node.time
            end = ends_at(problem.clocks, node.calendar, node.open_end) if node.time else start
        node.done = end + node.wait

    has_moved = True
    while has_moved:
        has_moved = False
        sort_by_end(state)
        barrier = _end_of_slipped_anchors(problem, state)
        for operation in state.order:
            has_moved |= _shift_into_first_gap(problem, state, operation, barrier)

    state.totals[0].tardiness += tardiness_of(problem, state.nodes)
    write_schedule(problem, state, schedule, values_of(problem, state))
    return keeps_anchors(problem, state, 0)


@inner
def _end_of_slipped_anchors(problem: ProblemArrays, state: SolutionState) -> int:
    """The latest end among the anchored operations that start later in the padded form than they must.

    Up to that moment the padded form may have gaps which the listed times lack, and to fill one could delay an anchor.
    """
    latest = -1
    for anchor in problem.anchors:
        node = state.nodes[anchor.operation]
        if node.open_end - node.time > anchor.open_end - problem.options[node.option].work:
            latest = max(latest, node.done - node.wait)
    return latest


@inner
def _shift_into_first_gap(problem: ProblemArrays, state: SolutionState, operation: Index, barrier: int) -> bool:
    """Try an operation in each gap from when it is ready, and last at its own place. Say whether it moved.

    It passes no operation that has ended by the moment `barrier`.
    """
    nodes = state.nodes
    node = nodes[operation]
    own_place = node.before
    ready = max(ready_at(problem, state, node), barrier + 1)
    before = own_place
    while before < problem.operations and nodes[before].done - nodes[before].wait >= ready:
        before = nodes[before].before
    while True:
        after = nodes[nodes[before].after]
        gap = after.open_end - after.time - nodes[before].open_end
        is_own_place = before == own_place
        if (is_own_place or gap >= node.time) and _try_behind(problem, state, operation, before):
            return True
        if is_own_place:
            return False
        before = nodes[before].after


@inner
def _try_behind(problem: ProblemArrays, state: SolutionState, operation: Index, before: Index) -> bool:
    """Put an operation behind a node if it then ends sooner, delays no other and costs no more. Say whether it did."""
    node = state.nodes[operation]
    totals = state.totals[0]
    old_before = node.before
    old_after = node.after
    old_open_end = node.open_end
    old_done = node.done
    old_cost = totals.cost

    unlink(problem, state, operation)
    link(problem, state, operation, node.option, before)
    node.open_end, end = earliest_end(problem, state, node)
    node.done = end + node.wait
    is_better = node.done < old_done and (totals.cost <= old_cost or not problem.wanted[COST])
    if is_better and _can_stay(problem, state, node.after) and _can_stay(problem, state, old_after):
        return True

    unlink(problem, state, operation)
    link(problem, state, operation, node.option, old_before)
    node.open_end = old_open_end
    node.done = old_done
    return False


@inner
def _can_stay(problem: ProblemArrays, state: SolutionState, index: Index) -> bool:
    """Whether a node that has a new predecessor on its machine can keep its times. A tail always can."""
    if signed(index) >= problem.operations:
        return True
    node = state.nodes[index]
    _, end = earliest_end(problem, state, node)
    return end + node.wait <= node.done
