"""The closed time of all of a shop's machines, as one table.

`Calendar` says when a machine is open, and answers for one calendar at a time. A report asks about every operation of
hundreds of plans, so this lists each calendar's answer once, and then serves all machines with a single search.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fjsp.model.calendar import Calendar
from fjsp.model.instance import Instance
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule

_CALENDARS_KEPT = 512  # the plans of one front have most combinations of a machine and a crew in common


class Pieces(NamedTuple):
    """The parts of some spans between their pauses, span by span and then by time."""

    span: Integers  # the index of the span that each is part of
    start: Integers
    end: Integers


class ClosedTime:
    """The spans in which each machine is closed, from time 0 up to a horizon. Later moments count as the horizon.

    Anything else that has a calendar, such as a resource, may stand in place of a machine.
    """

    def __init__(self, calendars: Sequence[Calendar], horizon: int) -> None:
        number_of = {calendar: number for number, calendar in enumerate(dict.fromkeys(calendars))}
        self.machine_calendar = np.array([number_of[calendar] for calendar in calendars])
        self.by_calendar = [_closed_spans(calendar, horizon) for calendar in number_of]
        self.horizon = horizon

        # The calendars are laid end to end on one axis, behind an empty span that every moment comes after.
        calendar_offset = np.arange(len(self.by_calendar)) * (horizon + 1)
        self._machine_offset = calendar_offset[self.machine_calendar]
        shifted = [spans + offset for spans, offset in zip(self.by_calendar, calendar_offset, strict=True)]
        self._closings, self._openings = np.concatenate([np.array([[-1, -1]]), *shifted]).T.copy()
        lengths = self._openings - self._closings
        self._closed_before = np.cumsum(lengths) - lengths

    @classmethod
    def of_machines(cls, instance: Instance, horizon: int) -> "ClosedTime":
        return cls([instance.calendar_of(machine) for machine in range(len(instance.machines))], horizon)

    @classmethod
    def of(cls, schedule: Schedule) -> "ClosedTime":
        """The table that reaches to a schedule's end."""
        return cls.of_machines(schedule.instance, int(schedule.completion.max()))

    def open_between(self, machine: Integers, begin: Integers, end: Integers) -> Integers:
        """How long each machine is open from one moment to another. It is 0 if the second is no later."""
        return np.maximum(self._open_until(machine, end) - self._open_until(machine, begin), 0)

    def split(self, machine: Integers, start: Integers, end: Integers) -> Pieces:
        """Cut spans of work at the closed spans that lie wholly within them.

        A span's own start and end stay, since work may be reported to have started or ended in closed time.
        """
        first_pause = np.searchsorted(self._closings, self._on_axis(machine, start), "right")
        after_last_pause = np.searchsorted(self._openings, self._on_axis(machine, end), "left")
        piece_count = np.maximum(after_last_pause - first_pause, 0) + 1

        span = np.repeat(np.arange(len(piece_count)), piece_count)
        first_piece = np.cumsum(piece_count) - piece_count
        place_in_span = np.arange(len(span)) - first_piece[span]
        resuming = np.flatnonzero(place_in_span > 0)  # the pieces that follow a pause
        pause = first_pause[span[resuming]] + place_in_span[resuming] - 1
        offset = self._machine_offset[machine[span[resuming]]]

        pieces = Pieces(span, start[span], end[span])
        pieces.end[resuming - 1] = self._closings[pause] - offset
        pieces.start[resuming] = self._openings[pause] - offset
        return pieces

    def _on_axis(self, machine: Integers, moment: Integers) -> Integers:
        return self._machine_offset[machine] + np.minimum(np.maximum(moment, 0), self.horizon)

    def _open_until(self, machine: Integers, moment: Integers) -> Integers:
        """The open time on the whole axis up to each moment. Only its differences on one machine mean anything."""
        place = self._on_axis(machine, moment)
        span = np.searchsorted(self._closings, place, "right") - 1
        within_span = np.minimum(place, self._openings[span]) - self._closings[span]
        return place - self._closed_before[span] - within_span


@lru_cache(_CALENDARS_KEPT)
def _closed_spans(calendar: Calendar, horizon: int) -> Integers:
    """A row (start, end) for each span in which a calendar is closed, up to a horizon."""
    open_edges = [edge for stretch in calendar.stretches(0, horizon) for edge in stretch]
    spans = np.array([0, *open_edges, horizon], dtype=np.int64).reshape(-1, 2)
    start, end = spans.T
    return spans[start < end]
