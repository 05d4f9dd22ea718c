"""Why operations that are ready do not start, although their machines are open."""

from enum import IntEnum

import numpy as np

from fjsp.model.progress import Stage
from fjsp.model.resources import NOBODY
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.closed_time import ClosedTime
from fjsp.timing.crew_time import CrewTime


class Cause(IntEnum):
    """What holds an operation up. With all but the first, its machine stands idle."""

    QUEUE = 0  # the machine works on something else, or is changed over
    NOT_STARTED = 1  # the time lies before a replan's now
    KEPT_FREE = 2  # the machine waits for work that goes first
    FROZEN = 3
    PINNED = 4
    UNBROKEN = 5  # it could not end before the machine closes
    PLANNED_LATER = 6  # nothing but the plan itself
    CREW = 7  # one of its crew is busy or away


def waiting_times(schedule: Schedule, ready: Integers, closed_time: ClosedTime) -> Integers:
    """The open time from when each operation is ready until its start, with a column for each `Cause`."""
    progress = schedule.instance.progress
    start = schedule.start
    machine_free = np.where(schedule.previous >= 0, schedule.end[schedule.previous], 0)

    # The wait has three stretches: before now, until the work ahead has ended, and the rest.
    begin = np.minimum(ready, start)
    present = np.clip(progress.now if progress else 0, begin, start)
    its_turn = np.clip(machine_free, present, start)

    clock = _IdleClock(schedule, closed_time)
    idle_at_begin, idle_at_present, idle_at_turn, idle_at_start = map(clock.at, (begin, present, its_turn, start))
    times = np.zeros((len(start), len(Cause)), dtype=np.int64)
    times[:, Cause.NOT_STARTED] = idle_at_present - idle_at_begin
    times[:, Cause.KEPT_FREE] = idle_at_turn - idle_at_present
    times[np.arange(len(start)), _own_causes(schedule, closed_time)] = idle_at_start - idle_at_turn
    times[:, Cause.QUEUE] = closed_time.open_between(schedule.machine, begin, start) - times.sum(axis=1)
    return times


def _own_causes(schedule: Schedule, closed_time: ClosedTime) -> Integers:
    """For each operation, why it would not start once its machine had nothing else to do first."""
    instance = schedule.instance
    starts_at_opening = closed_time.open_between(schedule.machine, schedule.start - 1, schedule.start) == 0
    causes = np.where(instance.unbroken & starts_at_opening, Cause.UNBROKEN, Cause.PLANNED_LATER)
    if instance.resources:
        causes[CrewTime(schedule, closed_time.horizon).waited_for() != NOBODY] = Cause.CREW
    if instance.progress:
        causes[instance.progress.stage == Stage.FROZEN] = Cause.FROZEN
        causes[instance.progress.has_pinned_start] = Cause.PINNED
    return causes


class _IdleClock:
    """Counts the open time in which machines neither work nor are changed over.

    The machines' open times are laid end to end on one axis, so that a single search serves all operations.
    """

    def __init__(self, schedule: Schedule, closed_time: ClosedTime) -> None:
        self._machine = schedule.machine
        self._closed_time = closed_time
        self._offset = schedule.machine * (int(schedule.end.max()) + 1)

        work_begin = self._on_axis(schedule.start)
        changeover_begin = np.minimum(self._on_axis(schedule.changeover_from), work_begin)
        changeover_end = np.minimum(changeover_begin + schedule.changeover_time, work_begin)
        begins = np.concatenate(([0], changeover_begin, work_begin))
        ends = np.concatenate(([0], changeover_end, self._on_axis(schedule.end)))

        # Reported work may overlap, so a spell of busy time lasts until all that began before it has ended.
        by_begin = np.argsort(begins, kind="stable")
        self._busy_from = begins[by_begin]
        self._busy_until = np.maximum.accumulate(ends[by_begin])
        gaps = np.maximum(self._busy_from[1:] - self._busy_until[:-1], 0)
        self._idle_before = np.concatenate(([0], np.cumsum(gaps)))

    def at(self, moment: Integers) -> Integers:
        """The idle time up to a moment for each operation. Only differences for one operation mean anything."""
        place = self._on_axis(moment)
        spell = np.searchsorted(self._busy_from, place, "right") - 1
        return self._idle_before[spell] + np.maximum(place - self._busy_until[spell], 0)

    def _on_axis(self, moment: Integers) -> Integers:
        return self._offset + self._closed_time.open_between(self._machine, np.zeros_like(moment), moment)
