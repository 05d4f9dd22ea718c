"""Timing the part of the list that a move affects, and then keeping the result or taking it back."""

from typing import NamedTuple

from fjsp.model.orders import NEVER
from variator.evaluation.clocks import worked_by
from variator.evaluation.crews.editing import move_in_list, take_edits_back
from variator.evaluation.crews.layout import CrewProblem, CrewState, CrewTotals, Timing, Use
from variator.evaluation.crews.placing import advance, place, rewind, time_task
from variator.search.kernel import inner, seldom_called

EFFORT_OF_TASK = 7  # for timing one, and for placing it and taking it away
_HOPE = 1.5  # on the gain that is in sight, when a move is given up early


class RetimingLimits(NamedTuple):
    """When a retiming is given up. By default, only if the schedule would be invalid."""

    cap: int = NEVER  # on the makespan, beyond which a job has excess
    room: float = float("inf")  # by how much the energy may rise, beyond what the edits themselves added
    cost: float = 0.0  # the energy for a tick of cost
    tardiness: float = 0.0  # and for one of tardiness
    excess: float = 0.0  # and of excess
    forbids_delay: bool = False  # whether no task may end later than it did
    keeps_crews: bool = False  # whether each resource keeps its tasks, in the order of the list


@inner
def retime(problem: CrewProblem, state: CrewState, limits: RetimingLimits) -> bool:
    """Time and place the tasks from the first edited one on, until the rest cannot be affected. False if it gave up.

    It gives up on estimates: a task that ends beyond its latest end will cost so much, and one that ends sooner may
    gain so much. Either way, `keep_move` or `take_move_back` must follow.
    """
    totals = state.totals[0]
    advance(problem, state, totals.first_edited)
    before_move = state.saved_totals[0]
    _copy_sums(totals, before_move)
    reach = totals.last_edited  # the last position that a change is known to affect
    queue_reach = totals.last_edited  # the last whose machine predecessor may be another
    quiet_from = -1  # no resource's work has changed after this moment
    harm = 0.0
    gain = 0.0
    while totals.cursor < problem.operations:
        position = totals.cursor
        operation = state.order[position]
        task = state.tasks[operation]
        timing = state.timings[operation]
        if position > reach and timing.start > quiet_from:
            break
        _save(problem, state, operation)
        old = state.saved_timings[operation]
        totals.effort += EFFORT_OF_TASK
        is_timed = time_task(problem, state, operation, limits.keeps_crews)
        if not is_timed or timing.start > task.deadline or (limits.forbids_delay and timing.end > old.end):
            _restore(problem, state, operation)
            return False
        place(problem, state, operation)
        totals.cost += timing.changeover_cost - old.changeover_cost
        totals.reordered += timing.is_reordered - old.is_reordered

        is_edited = position <= totals.last_edited and _is_edited(state, operation)
        has_other_times = timing.start != old.start or timing.end != old.end
        if is_edited or timing.before != old.before:
            for neighbour in (task.after, state.tasks[timing.before].after):
                queue_reach = max(queue_reach, state.tasks[neighbour].position)
            reach = max(reach, queue_reach)
        if is_edited or has_other_times or _has_other_crew(problem, state, operation):
            if is_edited or task.crew_size:
                quiet_from = max(quiet_from, timing.end, old.end)
            reach = max(reach, state.tasks[task.after].position)
            for index in range(task.first_successor, task.end_of_arcs):
                reach = max(reach, state.tasks[problem.arcs[index]].position)
        if timing.end == old.end and not is_edited:
            continue

        if task.is_last:
            count_lateness(problem, state, operation, old.done, limits.cap)
        if timing.end < old.end:
            gain = max(gain, task.advance_gain * (old.end - timing.end))
        elif position > totals.last_edited and timing.end > task.latest_end:
            harm = max(harm, task.delay_cost * _open_between(problem, task.calendar, task.latest_end, timing.end))
        if position >= queue_reach:
            lateness = limits.tardiness * (totals.tardiness - before_move.tardiness)
            lateness += limits.excess * (totals.excess - before_move.excess)
            rise = limits.cost * (totals.cost - before_move.cost) + max(harm, lateness) - _HOPE * gain
            if rise > limits.room:
                return False
    return True


@inner
def count_lateness(problem: CrewProblem, state: CrewState, operation: int, old_done: int, cap: int) -> None:
    """Bring tardiness and excess up to date for an operation that is last in its job, and was done at another time."""
    task = state.tasks[operation]
    timing = state.timings[operation]
    totals = state.totals[0]
    late_anyway = task.due  # by the job's other last operations
    other = task.next_last
    while other != operation:
        late_anyway = max(late_anyway, state.timings[other].done)
        other = state.tasks[other].next_last
    totals.tardiness += task.weight * (max(late_anyway, timing.done) - max(late_anyway, old_done))
    excess = _open_between(problem, task.calendar, cap, timing.done) if timing.done > cap else 0
    totals.excess += excess - timing.excess
    timing.excess = excess


@inner
def _open_between(problem: CrewProblem, calendar: int, begin: int, end: int) -> int:
    return worked_by(problem.clocks, calendar, end) - worked_by(problem.clocks, calendar, max(0, begin))


@inner
def _is_edited(state: CrewState, operation: int) -> bool:
    is_edited = False
    for index in range(state.totals[0].edit_count):
        is_edited |= state.edits[index].task == operation
    return is_edited


@inner
def _has_other_crew(problem: CrewProblem, state: CrewState, operation: int) -> bool:
    first_use = operation * problem.width
    differs = False
    for index in range(first_use, first_use + state.tasks[operation].crew_size):
        differs |= state.uses[index].resource != state.saved_uses[index].resource
    return differs


@inner
def _save(problem: CrewProblem, state: CrewState, operation: int) -> None:
    _copy_timing(state.timings[operation], state.saved_timings[operation])
    first_use = operation * problem.width
    for index in range(first_use, first_use + state.tasks[operation].crew_size):
        _copy_use(state.uses[index], state.saved_uses[index])


@inner
def _restore(problem: CrewProblem, state: CrewState, operation: int) -> None:
    _copy_timing(state.saved_timings[operation], state.timings[operation])
    first_use = operation * problem.width
    for index in range(first_use, first_use + state.tasks[operation].crew_size):
        _copy_use(state.saved_uses[index], state.uses[index])


# These copy field by field, since numba would copy a whole record byte by byte.


@inner
def _copy_timing(source: Timing, target: Timing) -> None:
    target.start = source.start
    target.end = source.end
    target.done = source.done
    target.before = source.before
    target.blocker = source.blocker
    target.changeover_cost = source.changeover_cost
    target.excess = source.excess
    target.is_reordered = source.is_reordered


@inner
def _copy_use(source: Use, target: Use) -> None:
    """Copy what a timing changes of a use."""
    target.start = source.start
    target.end = source.end
    target.before = source.before
    target.resource = source.resource


@inner
def _copy_sums(source: CrewTotals, target: CrewTotals) -> None:
    """Copy what a timing changes of the totals."""
    target.cost = source.cost
    target.tardiness = source.tardiness
    target.excess = source.excess
    target.reordered = source.reordered


@inner
def take_move_back(problem: CrewProblem, state: CrewState) -> None:
    """Return from a retimed move to the accepted schedule."""
    totals = state.totals[0]
    retimed_until = totals.cursor
    rewind(problem, state, totals.first_edited)
    for position in range(totals.first_edited, retimed_until):
        _restore(problem, state, state.order[position])
    _copy_sums(state.saved_totals[0], totals)
    take_edits_back(problem, state)


@seldom_called
def keep_move(problem: CrewProblem, state: CrewState) -> int:
    """Make a retimed move the accepted schedule, by sorting the list by start again.

    Gives the first position that has changed. The cursor is left behind the last.
    """
    totals = state.totals[0]
    retimed_until = totals.cursor
    earliest = NEVER
    for position in range(totals.first_edited, retimed_until):
        earliest = min(earliest, state.timings[state.order[position]].start)
    first = totals.first_edited
    while first > 0 and state.timings[state.order[first - 1]].start > earliest:
        first -= 1
    rewind(problem, state, first)

    # An insertion sort: the list is nearly in order, and tasks that start together must stay as they are.
    position = totals.first_edited
    while position < problem.operations:
        operation = state.order[position]
        target = position
        while target > first and state.timings[state.order[target - 1]].start > state.timings[operation].start:
            target -= 1
        if target == position and position >= retimed_until:
            break
        move_in_list(state, operation, target)
        position += 1
    advance(problem, state, position)
    totals.effort += position - first
    return first
