"""Sums and differences of spans of time, in seconds from the Monday on or before the start."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from fjsp.model.calendar import Span, calendar_of, merged
from fjsp.model.dates import DAY, WEEK
from fjsp.model.specs import ShiftSpec


def weekly(spans: Iterable[Span]) -> tuple[Span, ...]:
    """The hours of the week that some spans cover, in whichever week they lie."""
    spans = merged(spans)
    return calendar_of(WEEK, spans, ()).shifts or (((0, WEEK),) if spans else ())


def repeated(week: Sequence[Span], begin: int, end: int) -> list[Span]:
    """Weekly hours from one moment up to another."""
    mondays = range(begin - begin % WEEK, end, WEEK)
    return [(max(begin, monday + opens), min(end, monday + closes)) for monday in mondays for opens, closes in week]


def without(spans: Iterable[Span], holes: Iterable[Span]) -> tuple[Span, ...]:
    """What is left of some spans outside of others."""
    left = []
    pending = list(reversed(merged(holes)))
    for begin, end in merged(spans):
        while pending and pending[-1][0] < end:
            hole_begin, hole_end = pending[-1]
            left.append((begin, hole_begin))
            begin = max(begin, hole_end)
            if hole_end > end:
                break
            pending.pop()
        left.append((begin, end))
    return merged(left)


def as_shifts(calendar: str, week: Sequence[Span], line: int | None) -> list[ShiftSpec]:
    """Weekly hours as few shifts, none of which is longer than a day."""
    days_by_hours = defaultdict(list)
    for begin, end in week:
        for first in range(begin, end, DAY):
            days_by_hours[first % DAY, min(first + DAY, end) % DAY].append(first // DAY)
    return [ShiftSpec(calendar, tuple(days), begin, end, line) for (begin, end), days in days_by_hours.items()]


def on_days(days: Iterable[int], begin: int, end: int) -> list[Span]:
    """The hours from one time of day to another on each of some days. They may run into the next day."""
    if end <= begin:
        end += DAY
    return [(day * DAY + begin, day * DAY + end) for day in days]


def length(spans: Iterable[Span]) -> int:
    return sum(end - begin for begin, end in spans)
