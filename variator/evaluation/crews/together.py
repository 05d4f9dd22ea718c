"""When a task's machine and crew are all open.

Their calendars are walked side by side, stretch by stretch, so no combination of calendars has to be listed.
"""

from fjsp.model.calendar import FOREVER
from fjsp.model.orders import NEVER
from variator.evaluation.clocks import ALWAYS_OPEN, stretch_from
from variator.evaluation.crews.layout import CrewProblem, CrewState
from variator.search.kernel import inner


@inner
def run_from(problem: CrewProblem, state: CrewState, operation: int, moment: int) -> tuple[int, int, int]:
    """The start, the end of the setup and the end of an operation that begins at a moment, or as soon as it can.

    All are NEVER if its machine and its pools are never open together, or not for long enough.
    """
    task = state.tasks[operation]
    if not problem.has_calendars:
        return moment, moment + task.setup, moment + task.time
    # A setup of time 0 holds nobody, so its crew need not be there.
    opening_count = task.crew_size if task.setup > 0 or task.time == 0 else task.need_count
    last_try = _hopeless_after(problem, moment)
    while moment <= last_try:
        start, closes = _open_together(problem, state, operation, opening_count, moment)
        if start == NEVER:
            break
        if start + task.time <= closes:
            return start, start + task.setup, start + task.time
        setup_end = _finish(problem, state, operation, task.crew_size, start, task.setup)
        end = _finish(problem, state, operation, task.need_count, setup_end, task.time - task.setup)
        if end == start + task.time or not task.is_unbroken:
            return start, setup_end, end
        moment = closes
    return NEVER, NEVER, NEVER


@inner
def _finish(problem: CrewProblem, state: CrewState, operation: int, count: int, moment: int, time: int) -> int:
    """When so much work ends, if it needs the operation's machine and the first `count` of its crew."""
    while time > 0:
        opens, closes = _open_together(problem, state, operation, count, moment)
        worked = min(time, closes - opens)
        moment = opens + worked
        time -= worked
    return moment


@inner
def _open_together(problem: CrewProblem, state: CrewState, operation: int, count: int, moment: int) -> tuple[int, int]:
    """The first stretch from a moment on in which an operation's machine and the first `count` of its crew are open."""
    machine_calendar = state.tasks[operation].calendar
    first_use = operation * problem.width
    last_try = _hopeless_after(problem, moment)
    while moment <= last_try:
        opens, closes = stretch_from(problem.clocks, machine_calendar, moment)
        for use in range(first_use, first_use + count):
            calendar = state.uses[use].calendar
            if calendar != ALWAYS_OPEN and calendar != machine_calendar:
                opens, own_closing = stretch_from(problem.clocks, calendar, opens)
                closes = min(closes, own_closing)
        if opens < closes:
            return opens, closes
        moment = opens
    return NEVER, FOREVER


@inner
def _hopeless_after(problem: CrewProblem, moment: int) -> int:
    """What has not been found between a moment and this one never will be, as the weeks only repeat."""
    return max(moment, problem.repeats_from) + 2 * problem.week
