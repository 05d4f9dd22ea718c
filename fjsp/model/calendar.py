"""When a machine is open.

A calendar has two clocks. A *moment* is on the shop's clock. *Open time* is the machine's own clock, which stands still
while the machine is closed. On that clock, work that pauses takes just its time.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from fjsp.model.scale import Booleans, Integers

Span: TypeAlias = tuple[int, int]  # from a moment up to, but not including, another
FOREVER = 2**61  # when a machine closes that never does
_LEAST_WEEKS_SPELLED = 16  # a later moment is folded back into the last of them, which is slower
_WEEKS_AFTER_CLOSURES = 3  # enough to hold one whole week that no closure touches


class Spans(NamedTuple):
    """A calendar's open stretches from time 0. The first is empty if the machine is closed then."""

    opens: Integers
    closes: Integers
    worked: Integers  # the open time before each stretch
    repeats_from: int | None  # the week from this moment recurs for ever; None if there are no shifts
    weekly: int  # the open time in that week


class ClosureReason(NamedTuple):
    """Why a machine or a resource is closed for a while."""

    name: str  # of the machine or the resource
    begin: int
    end: int
    text: str

    def reclocked(self, factor: int, delay: int) -> "ClosureReason":
        """The same reason on a clock on which moment t is `t * factor + delay`."""
        return self._replace(begin=self.begin * factor + delay, end=self.end * factor + delay)


@dataclass(frozen=True)
class Calendar:
    """Weekly shifts, less single closures."""

    week: int = 0  # its length in ticks
    shifts: tuple[Span, ...] = ()  # within the week that begins at time 0; with none, only closures close it
    closures: tuple[Span, ...] = ()

    @property
    def is_always_open(self) -> bool:
        return not self.shifts and not self.closures

    @property
    def weeks_spelled(self) -> int:
        """How many weeks `spans` lists stretch by stretch."""
        if not self.shifts:
            return 0
        last_closure_end = max((end for _, end in self.closures), default=0)
        return max(_LEAST_WEEKS_SPELLED, last_closure_end // self.week + _WEEKS_AFTER_CLOSURES)

    @cached_property
    def spans(self) -> Spans:
        """The open stretches, up to where they only repeat."""
        opens, closes = self._spelled_stretches()
        repeats_from = None
        if self.shifts:
            # The recurring week begins at an opening, so that no stretch is cut in two.
            first_recurring = np.searchsorted(opens, (self.weeks_spelled - 2) * self.week, "right")
            repeats_from = int(opens[first_recurring])
            is_needed = opens < repeats_from + self.week
            opens = opens[is_needed]
            closes = closes[is_needed]
        if opens[0] > 0:
            opens = np.append(0, opens)
            closes = np.append(0, closes)
        lengths = closes - opens
        weekly = sum(end - begin for begin, end in self.shifts)
        return Spans(opens, closes, np.cumsum(lengths) - lengths, repeats_from, weekly)

    def _spelled_stretches(self) -> tuple[Integers, Integers]:
        """When the machine opens and when it closes, in the weeks that are spelled out."""
        if self.shifts:
            week_starts = np.arange(self.weeks_spelled + 1) * self.week
            shift_edges = np.add.outer(week_starts, np.ravel(self.shifts)).ravel()
        else:
            shift_edges = np.array([0, FOREVER])
        closure_edges = np.array(merged(self.closures), dtype=np.int64).ravel()
        edges = np.unique(np.concatenate((shift_edges, closure_edges)))
        is_open = _is_inside(edges, shift_edges) & ~_is_inside(edges, closure_edges)
        is_switch = np.diff(is_open, prepend=False)
        opens, closes = edges[is_switch].reshape(-1, 2).T
        return opens, closes

    @cached_property
    def longest_stretch(self) -> int:
        """The length of the longest open stretch that recurs for ever. A closure can only shorten one."""
        spans = self.spans
        recurs = spans.opens >= (spans.repeats_from or 0)
        return int((spans.closes - spans.opens)[recurs].max())

    def worked(self, moment: ArrayLike) -> Integers:
        """The open time up to a moment."""
        spans = self.spans
        moment = np.maximum(moment, 0)
        weeks = self._weeks_folded(moment)
        moment = moment - weeks * self.week
        stretch = np.searchsorted(spans.opens, moment, "right") - 1
        within_stretch = np.minimum(moment, spans.closes[stretch]) - spans.opens[stretch]
        return weeks * spans.weekly + spans.worked[stretch] + within_stretch

    def resumes(self, open_time: ArrayLike) -> Integers:
        """The open moment at which so much open time has passed."""
        spans = self.spans
        amount = np.asarray(open_time)
        weeks: Integers | int = 0
        if spans.repeats_from is not None:
            weeks = np.maximum(amount - self._open_time_before_repeating, 0) // spans.weekly
        amount = amount - weeks * spans.weekly
        stretch = np.searchsorted(spans.worked, amount, "right") - 1
        return weeks * self.week + spans.opens[stretch] + amount - spans.worked[stretch]

    def next_open(self, moment: ArrayLike) -> Integers:
        """The moment itself if the machine is open then, and otherwise its next opening."""
        return self.resumes(self.worked(moment))

    def finish(self, moment: ArrayLike, time: ArrayLike) -> Integers:
        """When work ends that begins at a moment, or as soon after it as the machine opens."""
        time = np.asarray(time)
        last_tick = self.resumes(np.maximum(self.worked(moment) + time - 1, 0))
        return np.where(time > 0, last_tick + 1, moment)

    def latest_start(self, end: int, time: int) -> int:
        """The latest moment at which work can begin and still be over by `end`."""
        open_time = max(0, int(self.worked(end)) - time)
        return min(end, int(self.resumes(open_time)))

    def stretches(self, begin: int, end: int) -> Iterator[Span]:
        """The open stretches between two moments."""
        spans = self.spans
        opening = int(self.next_open(begin))
        while opening < end:
            folded_by = int(self._weeks_folded(opening)) * self.week
            stretch = np.searchsorted(spans.opens, opening - folded_by, "right") - 1
            closing = int(spans.closes[stretch]) + folded_by
            yield opening, min(closing, end)
            if closing >= end:
                return
            opening = int(self.next_open(closing))

    def reclocked(self, factor: int, delay: int) -> "Calendar":
        """The same calendar on a clock on which moment t is `t * factor + delay`."""

        def moved(spans: Iterable[Span]) -> list[Span]:
            return [(begin * factor + delay, end * factor + delay) for begin, end in spans]

        return calendar_of(self.week * factor, moved(self.shifts), moved(self.closures))

    def _weeks_folded(self, moment: Integers | int) -> Integers | int:
        """By how many weeks a moment must go back to lie among the listed stretches."""
        repeats_from = self.spans.repeats_from
        if repeats_from is None:
            return 0
        return np.maximum(moment - repeats_from, 0) // self.week

    @cached_property
    def _open_time_before_repeating(self) -> int:
        return int(self.worked(self.spans.repeats_from or 0))


ALWAYS_OPEN = Calendar()


def calendar_of(week: int, shifts: Iterable[Span], closures: Iterable[Span]) -> Calendar:
    """A calendar from shifts that may overlap or begin in any week, and closures that may lie in the past."""
    pieces: list[Span] = []
    for begin, end in shifts:
        first = begin % week
        last = first + end - begin
        pieces.append((first, min(last, week)))
        pieces.append((0, min(last - week, week)))  # what runs over into the next week, if anything
    weekly_shifts = merged(pieces)
    future_closures = merged((max(begin, 0), end) for begin, end in closures)
    if not weekly_shifts or weekly_shifts == ((0, week),):
        return Calendar(closures=future_closures)
    return Calendar(week, weekly_shifts, future_closures)


def merged(spans: Iterable[Span]) -> tuple[Span, ...]:
    """The union of spans: sorted, with none empty and no two touching."""
    union: list[Span] = []
    for begin, end in sorted(spans):
        if begin >= end:
            continue
        if union and begin <= union[-1][1]:
            earlier_begin, earlier_end = union.pop()
            union.append((earlier_begin, max(earlier_end, end)))
        else:
            union.append((begin, end))
    return tuple(union)


def _is_inside(moments: Integers, edges: Integers) -> Booleans:
    """Whether each moment lies in a span, given the spans' sorted edges. It does if it is past an odd number."""
    return np.searchsorted(edges, moments, "right") % 2 == 1
