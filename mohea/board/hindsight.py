"""What must have happened on the floor, if all went to plan but for some exceptions.

Reported times are facts. Work that was only taken as started kept its times, unless it had to wait for an exception:
in its order, at its machine or for its crew. Then it ran as soon as it could, and perhaps has not started yet.
"""

from collections.abc import Mapping
from dataclasses import replace
from heapq import heapify, heappop, heappush

import numpy as np

from fjsp.formats.schedules.statuses import NOT_STARTED
from fjsp.model.crews import crew_calendars
from fjsp.model.progress import Stage
from fjsp.model.resources import crew_of
from fjsp.model.scale import Number
from fjsp.timing.timetable import Slot, Timetable
from mohea.board.rows import assumed
from mohea.replanning.old_plan import OldPlan
from mohea.replanning.started_work import precedes


def in_hindsight(old: OldPlan, now: Number, exceptions: Mapping[int, Number]) -> OldPlan:
    """A plan that has a row for every operation, with the statuses and times that follow from some exceptions.

    An exception is an operation whose row or calendar has changed, with the start that it had before. It keeps that
    turn. An operation whose row says that it has not started needs no mention.
    """
    turns = {operation: old.clock.ticks(start) for operation, start in exceptions.items()}
    return _Replay(old, old.clock.ticks(now), turns).plan()


class _Replay:
    """Goes through the started work in the order in which the floor came to it."""

    def __init__(self, old: OldPlan, now: int, turns: Mapping[int, int]) -> None:
        self._old = old
        self._now = now
        self._turns = turns
        self._timetable = Timetable(old.instance)
        self._start = old.start.copy()
        self._end = old.end.copy()
        rows = [old.reports[operation] for operation in range(len(old.start))]
        self._was_started = np.array([row.status.stage != Stage.OPEN for row in rows])
        self._is_reported = np.array([row.is_reported or row.start is not None for row in rows])
        self._must_be_done = precedes(old.instance, self._is_reported)
        self._is_certain = self._is_reported | self._must_be_done | ~old.schedule.is_placed
        self._has_started = np.zeros(len(rows), bool)
        self._is_late: set[int] = set()  # those that end later than was thought
        self._last_user: dict[int, int] = {}  # of each resource

    def plan(self) -> OldPlan:
        self._replay()
        reports = dict(self._old.reports)
        for operation, row in reports.items():
            if not (self._has_started[operation] or self._must_be_done[operation]):
                reports[operation] = row._replace(status=NOT_STARTED)
            elif row.end is None:
                is_done = self._must_be_done[operation] or self._end[operation] <= self._now
                reports[operation] = row._replace(status=assumed(Stage.DONE if is_done else Stage.RUNNING))
        return replace(self._old, reports=reports, start=self._start, end=self._end)

    def _replay(self) -> None:
        instance = self._old.instance
        started = np.flatnonzero(self._was_started).tolist()
        awaited = {one: len(instance.predecessors[one]) for one in started if not self._is_certain[one]}
        waiting = [self._in_line(operation) for operation in started if not awaited.get(operation)]
        heapify(waiting)
        while waiting:
            moment, _, _, operation = heappop(waiting)
            held_until = None if self._is_certain[operation] else self._held_until(operation)
            if held_until is not None and held_until > moment:  # other work that is ready sooner goes first
                heappush(waiting, self._in_line(operation, held_until))
                continue
            slot = self._slot(operation, is_held=held_until is not None)
            if slot.start >= self._now and not self._is_certain[operation]:
                continue
            self._record(slot)
            for successor in instance.successors[operation]:
                if successor in awaited:
                    awaited[successor] -= 1
                    if not awaited[successor]:
                        heappush(waiting, self._in_line(successor))

    def _in_line(self, operation: int, not_before: int = 0) -> tuple[int, int, int, int]:
        """An operation's entry among those that wait. Among those that are ready, the plan's order decides."""
        start = int(self._old.start[operation])
        turn = min(start, self._turns.get(operation, start))
        return max(turn, not_before), turn, int(self._old.end[operation]), operation

    def _held_until(self, operation: int) -> int | None:
        """When late work lets go of an operation's order, machine and crew. None if it has to wait for no such work."""
        old = self._old
        timetable = self._timetable
        late_predecessors = self._is_late.intersection(old.instance.predecessors[operation])
        moments = [int(self._end[one] + old.instance.wait[one]) for one in late_predecessors]
        previous = timetable.last[old.machine[operation]]
        if previous.operation in self._is_late:
            moments.append(previous.end)
        for resource in crew_of(old.schedule.crew[operation]):
            if self._last_user.get(resource) in self._is_late:
                moments.append(timetable.resource_free[resource])
        return max(moments, default=None)

    def _slot(self, operation: int, *, is_held: bool) -> Slot:
        """When an operation ran. What nothing held up keeps its start, unless that has turned out to be closed time."""
        old = self._old
        option = int(old.schedule.option[operation])
        crew = crew_of(old.schedule.crew[operation])
        start = int(old.start[operation])
        end = int(old.end[operation])
        calendars = crew_calendars(old.instance, option, crew) if option >= 0 else None
        resources = old.instance.resources
        if not calendars:
            return Slot(operation, start, end)

        row = old.reports[operation]
        is_to_time = operation in self._turns or row.status.stage == Stage.RUNNING
        starts_closed = is_to_time and not self._is_certain[operation] and calendars.opening.next_open(start) > start
        if is_held or starts_closed:
            self._timetable.ready[operation] = max(self._timetable.ready[operation], start)
            return self._timetable.earliest(operation, option, crew)
        if is_to_time and row.end is None:
            end = int(old.schedule.expected_end[operation])
        if not resources:
            return Slot(operation, start, end)
        setup_end = min(end, int(old.schedule.setup_end[operation]))
        return Slot(operation, start, end, crew, resources.demand_of(option).by_place(end, setup_end))

    def _record(self, slot: Slot) -> None:
        operation = slot.operation
        machine = int(self._old.machine[operation])
        self._has_started[operation] = True
        self._start[operation] = slot.start
        self._end[operation] = slot.end
        if operation in self._turns or slot.end > self._old.end[operation]:
            self._is_late.add(operation)
        if machine < 0:  # the shop no longer has it
            return

        previous = self._timetable.last[machine]
        if self._is_reported[operation] and previous.operation >= 0 and not self._is_reported[previous.operation]:
            # The machine was free for this one, so the work before it was quicker than listed.
            self._end[previous.operation] = min(previous.end, max(previous.start, slot.start))
        self._timetable.occupy(machine, slot)
        self._last_user.update(dict.fromkeys(slot.crew, operation))
