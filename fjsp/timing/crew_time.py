"""The time of a schedule with crews: when each operation is worked on, and which resource it waited for."""

import numpy as np

from fjsp.model.calendar import ALWAYS_OPEN
from fjsp.model.resources import NOBODY
from fjsp.model.scale import Booleans, Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.closed_time import ClosedTime, Pieces


class CrewTime:
    """The closed time of each operation's machine and crew together, up to a horizon."""

    def __init__(self, schedule: Schedule, horizon: int) -> None:
        self._schedule = schedule
        # Each operation has a row for the calendar in which it starts, and one for that in which it goes on.
        self._opening_row = np.zeros_like(schedule.start)
        self._running_row = np.zeros_like(schedule.start)
        rows = [ALWAYS_OPEN]
        for calendars, operations in schedule.operations_by_crew_calendars:
            self._opening_row[operations] = len(rows)
            self._running_row[operations] = len(rows) + 1
            rows += calendars
        self._closed_time = ClosedTime(rows, horizon)

    def starts_at_once(self, operations: Integers, moments: Integers) -> Booleans:
        """Whether each of some operations starts as soon after a moment as its machine and crew are open."""
        start = self._schedule.start[operations]
        return self._closed_time.open_between(self._opening_row[operations], moments, start) == 0

    def tight_uses(self) -> Integers:
        """The indices of the uses that begin as soon as they can after the same resource's use before."""
        uses = self._schedule.uses
        later = np.flatnonzero(uses.previous >= 0)
        return later[self.starts_at_once(uses.operation[later], uses.end[later - 1])]

    def waited_for(self) -> Integers:
        """For each operation, one of its crew who was busy or away until it could start, or else NOBODY."""
        schedule = self._schedule
        resources = schedule.instance.resources
        assert resources
        uses = schedule.uses
        waited_for = np.full(len(schedule.start), NOBODY)
        for resource in np.unique(uses.resource).tolist():
            own = np.flatnonzero((uses.resource == resource) & (uses.start > 0))
            just_before = uses.start[own] - 1
            was_away = resources.calendars[resource].next_open(just_before) > just_before
            waited_for[uses.operation[own[was_away]]] = resource
        tight = self.tight_uses()
        waited_for[uses.operation[tight]] = uses.resource[tight]
        return waited_for

    def pieces(self) -> Pieces:
        """Each operation from its start to its end, cut at its pauses."""
        schedule = self._schedule
        # Where the setup is cut by a calendar of its own, the rest begins when its own calendar is open after that.
        has_setup = schedule.setup_end > schedule.start
        rest_start = schedule.start.copy()
        for calendars, operations in schedule.operations_by_crew_calendars:
            with_setup = operations[has_setup[operations]]
            rest_start[with_setup] = calendars.running.next_open(schedule.setup_end[with_setup])
        setups = np.flatnonzero(has_setup)
        rests = np.flatnonzero(~has_setup | (schedule.setup_end < schedule.end))
        operation = np.concatenate((setups, rests))
        cut = self._closed_time.split(
            np.concatenate((self._opening_row[setups], self._running_row[rests])),
            np.concatenate((schedule.start[setups], np.minimum(rest_start, schedule.end)[rests])),
            np.concatenate((schedule.setup_end[setups], schedule.end[rests])),
        )
        order = np.lexsort((cut.start, operation[cut.span]))
        return _joined(Pieces(operation[cut.span][order], cut.start[order], cut.end[order]))


def _joined(pieces: Pieces) -> Pieces:
    """The same pieces, with those of one span that touch made one."""
    goes_on = (pieces.span[1:] == pieces.span[:-1]) & (pieces.start[1:] == pieces.end[:-1])
    is_first = np.append(True, ~goes_on)
    is_last = np.append(~goes_on, True)
    return Pieces(pieces.span[is_first], pieces.start[is_first], pieces.end[is_last])
