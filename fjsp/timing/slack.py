"""How late each operation could start, if every machine and every resource kept its order of work.

This is the timetable read backwards. It only tells where more work is worth trying: the timetable then has to agree.
"""

from collections.abc import Sequence

import numpy as np

from fjsp.model.crews import CrewCalendars
from fjsp.model.orders import NEVER
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.machine_clock import MachineClock, clock_of

_FAR = NEVER // 2  # a later moment is NEVER, less some waits


def latest_starts(schedule: Schedule, order: Sequence[int], limits: Integers) -> dict[int, int]:
    """The latest start of each of some operations, given in running order, at which every job keeps its limit.

    A limit is a moment by which a job must be complete, or NEVER. Frozen and pinned work keeps its start.
    """
    instance = schedule.instance
    start = schedule.start.tolist()
    wait = instance.wait.tolist()
    complete_by = limits[instance.operation_job].tolist()
    is_anchored = instance.progress.is_anchored.tolist() if instance.progress else [False] * len(start)
    machine = schedule.machine.tolist()
    previous = schedule.previous.tolist()
    changeover_time = schedule.changeover_time.tolist()
    machine_clocks = [clock_of(instance.calendar_of(number)) for number in range(len(instance.machines))]
    durations = _Durations(schedule)
    users_before = _users_before(schedule)

    latest: dict[int, int] = {}
    end_by = [NEVER] * len(start)  # for the sake of the next work of its machine and its crew
    setup_end_by = [NEVER] * len(start)
    for operation in reversed(order):
        successors = (latest.get(successor, NEVER) for successor in instance.successors[operation])
        needed_by = min(complete_by[operation], min(successors, default=NEVER)) - wait[operation]
        last_end = min(end_by[operation], needed_by)
        last_start = start[operation]
        if not is_anchored[operation]:
            last_start = max(last_start, durations.latest_start(operation, setup_end_by[operation], last_end))
        latest[operation] = last_start

        before = previous[operation]
        if before >= 0:
            changeover_begins = _back_from(machine_clocks[machine[operation]], last_start, changeover_time[operation])
            end_by[before] = min(end_by[before], changeover_begins)
        for user, is_for_setup in users_before.get(operation, ()):
            lets_go_by = setup_end_by if is_for_setup else end_by
            lets_go_by[user] = min(lets_go_by[user], last_start)
    return latest


def _users_before(schedule: Schedule) -> dict[int, list[tuple[int, bool]]]:
    """For each operation, those that have its resources just before it, and whether only for their setup."""
    uses = schedule.uses
    users: dict[int, list[tuple[int, bool]]] = {}
    for use in np.flatnonzero(uses.previous >= 0).tolist():
        user = (int(uses.operation[use - 1]), bool(uses.is_setup[use - 1]))
        users.setdefault(int(uses.operation[use]), []).append(user)
    return users


def _back_from(clock: MachineClock, end: int, time: int) -> int:
    """The latest moment at which so much work can begin, and be over by another."""
    if not time or end >= _FAR:
        return end
    return clock.resumes(max(clock.worked(max(end, 0)) - time, 0))


class _Durations:
    """How long each placed operation of a schedule takes, and in which calendars."""

    def __init__(self, schedule: Schedule) -> None:
        self._time: list[int] = schedule.time.tolist()
        self._setup: list[int] = schedule.setup_time.tolist()
        self._unbroken: list[bool] = schedule.instance.unbroken.tolist()
        self._calendars: dict[int, tuple[CrewCalendars, MachineClock, MachineClock]] = {}
        for calendars, operations in schedule.operations_by_crew_calendars:
            with_clocks = (calendars, clock_of(calendars.opening), clock_of(calendars.running))
            self._calendars.update(dict.fromkeys(operations.tolist(), with_clocks))

    def latest_start(self, operation: int, setup_end_by: int, end_by: int) -> int:
        """The latest start from which an operation's setup, and all of it, are over in time."""
        calendars, opening, running = self._calendars[operation]
        time = self._time[operation]
        setup = self._setup[operation]
        if not time:  # it needs an open moment all the same
            return _back_from(opening, end_by + 1, 1)
        while True:
            start = _back_from(opening, min(setup_end_by, _back_from(running, end_by, time - setup)), setup)
            if not self._unbroken[operation] or not 0 < start < _FAR:
                return start
            end = running.finish(opening.finish(start, setup), time - setup)
            if end == start + time:
                return start
            (_, setup_closing), *_ = calendars.opening.stretches(start, end)
            if setup_closing < start + setup:
                setup_end_by = setup_closing
            else:
                (_, end_by), *_ = calendars.running.stretches(start, end)
