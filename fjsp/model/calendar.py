"""When a machine is open, and the two clocks that follow: the shop's, and the machine's own count of open time."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from fjsp.model.scale import Integers

Span: TypeAlias = tuple[int, int]
FOREVER = 2**61
_SPELLED_WEEKS = 16  # at least; later moments are folded back, which is slower


class Spans(NamedTuple):
    """Open stretches from time 0. The first may be empty. If `repeats_from` is given, the week from there recurs."""

    opens: Integers
    closes: Integers
    worked: Integers  # the open time before each
    repeats_from: int | None
    weekly: int  # the open time in a week


@dataclass(frozen=True)
class Calendar:
    week: int = 0  # in ticks
    shifts: tuple[Span, ...] = ()  # within the week that begins at time 0; with none, it is always open
    closures: tuple[Span, ...] = ()

    @property
    def is_always_open(self) -> bool:
        return not self.shifts and not self.closures

    @property
    def weeks_spelled(self) -> int:
        last = max((end for _, end in self.closures), default=0)
        return max(_SPELLED_WEEKS, last // self.week + 3) if self.shifts else 0

    @cached_property
    def spans(self) -> Spans:
        weeks = np.arange(self.weeks_spelled + 1)[:, None, None] * self.week
        edges = (weeks + np.array(self.shifts)).ravel() if self.shifts else np.array([0, FOREVER])
        down = np.array(merged(self.closures), dtype=np.int64).ravel()
        cuts = np.unique(np.concatenate((edges, down)))
        is_open = (np.searchsorted(edges, cuts, "right") % 2 == 1) & (np.searchsorted(down, cuts, "right") % 2 == 0)
        opens, closes = cuts[np.diff(is_open, prepend=False)].reshape(-1, 2).T
        repeats_from = None
        if self.shifts:  # from an opening, so that no stretch is cut in two
            repeats_from = int(opens[np.searchsorted(opens, (self.weeks_spelled - 2) * self.week, "right")])
            opens, closes = (each[opens < repeats_from + self.week] for each in (opens, closes))
        if opens[0] > 0:
            opens, closes = np.append(0, opens), np.append(0, closes)
        worked = np.cumsum(closes - opens) - (closes - opens)
        return Spans(opens, closes, worked, repeats_from, sum(end - begin for begin, end in self.shifts))

    @cached_property
    def longest_stretch(self) -> int:
        """Of those that recur for ever. A closure can only shorten one."""
        opens, closes, _, repeats_from, _ = self.spans
        return int((closes - opens)[opens >= (repeats_from or 0)].max())

    def worked(self, moment: ArrayLike) -> Integers:
        """The open time up to a moment."""
        opens, closes, worked, repeats_from, weekly = self.spans
        moment = np.maximum(moment, 0)
        weeks = 0 if repeats_from is None else np.maximum(moment - repeats_from, 0) // self.week
        moment = moment - weeks * self.week
        span = np.searchsorted(opens, moment, "right") - 1
        return weeks * weekly + worked[span] + np.minimum(moment, closes[span]) - opens[span]

    def resumes(self, worked_so_far: ArrayLike) -> Integers:
        """The open moment at which so much open time has passed."""
        opens, _, worked, repeats_from, weekly = self.spans
        amount = np.asarray(worked_so_far)
        weeks = 0 if repeats_from is None else np.maximum(amount - self.worked(repeats_from), 0) // weekly
        amount = amount - weeks * weekly
        span = np.searchsorted(worked, amount, "right") - 1
        return weeks * self.week + opens[span] + amount - worked[span]

    def finish(self, moment: ArrayLike, time: ArrayLike) -> Integers:
        """When work ends that begins at a moment, or as soon after it as the machine opens."""
        done = self.resumes(np.maximum(self.worked(moment) + np.asarray(time) - 1, 0)) + 1
        return np.where(np.asarray(time) > 0, done, moment)

    def stretches(self, begin: int, end: int) -> Iterable[Span]:
        """The open stretches between two moments."""
        opens, closes, _, repeats_from, _ = self.spans
        moment = int(self.resumes(self.worked(begin)))
        while moment < end:
            shift = 0 if repeats_from is None else max(moment - repeats_from, 0) // self.week * self.week
            close = int(closes[np.searchsorted(opens, moment - shift, "right") - 1]) + shift
            yield moment, min(close, end)
            moment = int(self.resumes(self.worked(close))) if close < end else end

    def reclocked(self, factor: int, delay: int) -> "Calendar":
        shifts, closures = (
            [(begin * factor + delay, end * factor + delay) for begin, end in spans]
            for spans in (self.shifts, self.closures)
        )
        return calendar_of(self.week * factor, shifts, closures)


def calendar_of(week: int, shifts: Iterable[Span], closures: Iterable[Span]) -> Calendar:
    """From shifts that may overlap or begin in any week, and closures that may lie in the past."""
    pieces: list[Span] = []
    for begin, end in shifts:
        first, last = begin % week, begin % week + end - begin
        pieces += [(first, min(last, week)), (0, min(last - week, week))]
    weekly = merged(pieces)
    closed = merged((max(begin, 0), end) for begin, end in closures)
    return Calendar(0, (), closed) if weekly in ((), ((0, week),)) else Calendar(week, weekly, closed)


def merged(spans: Iterable[Span]) -> tuple[Span, ...]:
    joined: list[Span] = []
    for begin, end in sorted(span for span in spans if span[0] < span[1]):
        if joined and begin <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((begin, end))
    return tuple(joined)
