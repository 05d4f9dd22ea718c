"""The left shift of a plan with crews: operations slide into earlier gaps that delay nothing and cost no more.

As for any shop, only the plans that a run gives out are shifted.
"""

import numpy as np

from fjsp.model.orders import NEVER
from fjsp.model.scale import Integers
from variator.evaluation.crews.compiled_shop import CompiledCrewShop
from variator.evaluation.crews.editing import begin_move, shift
from variator.evaluation.crews.layout import CrewProblem, CrewSchedule, CrewState
from variator.evaluation.crews.placing import ready_at, rewind
from variator.evaluation.crews.readout import load, write_schedule
from variator.evaluation.crews.retiming import RetimingLimits, keep_move, retime, take_move_back
from variator.search.archive import merged
from variator.search.front import EMPTY_FRONT, Front, Solution
from variator.search.kernel import inner, kernel, seldom_called


class CrewLeftShift:
    """Shifts the plans of one shop."""

    def __init__(self, shop: CompiledCrewShop) -> None:
        self._shop = shop

    def shifted(self, archive: Front) -> Front:
        """The archive's plans, shifted. Some values get better, so a plan may come to be dominated."""
        plans = [self._shifted_plan(*plan) for plan in zip(archive.solutions, archive.values, strict=True)]
        front = Front(np.array([values for _, values in plans]), [solution for solution, _ in plans])
        return merged(EMPTY_FRONT, [front])

    def _shifted_plan(self, solution: Solution, values: Integers) -> tuple[Solution, Integers]:
        """One plan with its values. It stays as it is if shifting its padded form would make its listed times worse."""
        shop = self._shop
        schedule = shop.arrays_of(solution)
        if not shift_crews_left(shop.problem, shop.empty_state(), schedule):
            return solution, values
        found = Solution(schedule.option, schedule.start, solution.distance, schedule.crew)
        shifted = shop.for_archive(found, schedule.values)
        return shifted if shifted and (shifted[1] <= values).all() else (solution, values)


@kernel
def shift_crews_left(problem: CrewProblem, state: CrewState, schedule: CrewSchedule) -> bool:
    """Change a schedule's starts, and members within their pools, until no shift brings any operation forward.

    Gives False, and changes nothing, if the schedule's order does not keep its anchors.
    """
    if not load(problem, state, schedule, NEVER) and not problem.is_padded:
        return False
    has_shifted = True
    while has_shifted:
        has_shifted = _fill_resource_gaps(problem, state)
        for position in range(problem.operations):
            has_shifted |= _shift_on_machine(problem, state, state.order[position])
    write_schedule(problem, state, schedule)
    return True


@inner
def _fill_resource_gaps(problem: CrewProblem, state: CrewState) -> bool:
    """Time the whole list afresh, so that each task takes the first gap of its pools. Say whether any got sooner."""
    begin_move(problem, state)
    totals = state.totals[0]
    totals.first_edited = 0
    totals.last_edited = problem.operations - 1
    rewind(problem, state, 0)
    return _keep_if_sooner(problem, state)


@inner
def _shift_on_machine(problem: CrewProblem, state: CrewState, operation: int) -> bool:
    """Move an operation into the latest idle gap before it on its machine that helps, and say whether there was one."""
    ready, _ = ready_at(problem, state, operation)
    passed = state.timings[operation].before
    while passed < problem.operations and state.timings[passed].start >= ready:
        before = state.timings[passed].before
        gap = state.timings[passed].start - max(ready, state.timings[before].end)
        if gap >= max(1, state.tasks[operation].time):
            begin_move(problem, state)
            shift(problem, state, operation, state.tasks[passed].position)
            if state.totals[0].edit_count and _keep_if_sooner(problem, state):
                return True
        passed = before
    return False


@seldom_called
def _keep_if_sooner(problem: CrewProblem, state: CrewState) -> bool:
    """Keep the move in hand if some task ends sooner, none ends later and the cost does not rise."""
    totals = state.totals[0]
    old_cost = totals.cost
    is_gain = False
    if retime(problem, state, RetimingLimits(NEVER, float("inf"), 0.0, 0.0, 0.0, True, False)):
        for position in range(totals.first_edited, totals.cursor):
            operation = state.order[position]
            is_gain |= state.timings[operation].end < state.saved_timings[operation].end
    if is_gain and totals.cost <= old_cost:
        keep_move(problem, state)
        return True
    take_move_back(problem, state)
    return False
