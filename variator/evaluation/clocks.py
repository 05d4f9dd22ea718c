"""Between the shop's clock and a machine's open time, in constant time however long the horizon.

In its own open time a machine never closes, so queues are plain sums there. A calendar is a list of open stretches.
To find the one that holds a time, the time's high bits pick a bucket, which names a stretch at or just before it.
Beyond the listed stretches the week repeats, so a later time is first folded back by whole weeks.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fjsp.model.calendar import FOREVER, Calendar
from fjsp.model.scale import Integers
from variator.search.kernel import inner, unsigned
from variator.search.shop import Indices
from variator.search.structs import Index, Struct, Structs, new_structs

ALWAYS_OPEN = 0  # the number of the calendar whose open time is the clock itself
_BUCKETS_PER_STRETCH = 8  # at most; enough that a bucket seldom holds more than one opening
_BEYOND_ALL = 2 * FOREVER  # in the stretch that ends each calendar's list, so that a scan needs no other stop


class CalendarEntry(Struct):
    """Where one calendar's buckets are, and how its week repeats. Times are in ticks."""

    clock_base: int  # its first bucket for moments on the clock
    clock_shift: int  # a moment shifted right by this is its bucket, counted from that first
    clock_last: int  # its last such bucket, counted likewise
    open_base: int  # its first bucket for open times
    open_shift: int  # an open time shifted right by this is its bucket, counted from that first
    open_last: int  # its last such bucket, counted likewise
    repeats_from: int  # the moment from which every week is alike; FOREVER if there are no shifts
    open_repeats_from: int  # that moment in open time
    week: int  # a week's length on the clock
    open_week: int  # the open time in a week


class OpenStretch(Struct):
    """A time for which a machine is open without a pause. Times are in ticks."""

    opens: int  # on the clock
    length: int  # until it closes
    worked: int  # the open time before it


class Clocks(NamedTuple):
    """All calendars of a shop."""

    calendars: Structs[CalendarEntry]  # by number; the first must be ALWAYS_OPEN
    stretches: Structs[OpenStretch]  # calendar by calendar
    buckets: Indices  # for each bucket, the stretch in which it begins


def clocks_of(calendars: Sequence[Calendar]) -> Clocks:
    entries = new_structs(CalendarEntry, len(calendars))
    stretches = new_structs(OpenStretch, sum(len(calendar.spans.opens) + 1 for calendar in calendars))
    buckets: list[int] = []
    first_stretch = 0
    for entry, calendar in zip(entries, calendars, strict=True):
        spans = calendar.spans
        own = stretches[first_stretch : first_stretch + len(spans.opens) + 1]
        own.opens = np.append(spans.opens, _BEYOND_ALL)
        own.length = np.append(spans.closes - spans.opens, _BEYOND_ALL)
        own.worked = np.append(spans.worked, _BEYOND_ALL)

        entry.clock_base = len(buckets)
        entry.clock_shift, clock_buckets = _buckets_for(spans.opens)
        entry.clock_last = len(clock_buckets) - 1
        buckets += (first_stretch + clock_buckets).tolist()

        entry.open_base = len(buckets)
        entry.open_shift, open_buckets = _buckets_for(spans.worked)
        entry.open_last = len(open_buckets) - 1
        buckets += (first_stretch + open_buckets).tolist()

        _note_repetition(entry, calendar)
        first_stretch += len(own)
    return Clocks(entries, stretches, np.array(buckets, np.uint32))


def _buckets_for(beginnings: Integers) -> tuple[int, Integers]:
    """For stretches that begin at these times: the shift that gives a time's bucket, and each bucket's stretch."""
    last = int(beginnings[-1])
    shift = (last // (_BUCKETS_PER_STRETCH * len(beginnings))).bit_length()
    bucket_beginnings = np.arange((last >> shift) + 1) << shift
    return shift, np.searchsorted(beginnings, bucket_beginnings, "right") - 1


def _note_repetition(entry: CalendarEntry, calendar: Calendar) -> None:
    repeats_from = calendar.spans.repeats_from
    entry.repeats_from = FOREVER if repeats_from is None else repeats_from
    entry.open_repeats_from = FOREVER if repeats_from is None else int(calendar.worked(repeats_from))
    entry.week = calendar.week
    entry.open_week = calendar.spans.weekly


@inner
def worked_by(clocks: Clocks, number: int, moment: int) -> int:
    """A calendar's open time up to a moment, which must not be negative."""
    if number == ALWAYS_OPEN:
        return moment
    calendar = clocks.calendars[number]
    folded_away = 0
    if moment >= calendar.repeats_from + calendar.week:
        weeks = (moment - calendar.repeats_from) // calendar.week
        moment -= weeks * calendar.week
        folded_away = weeks * calendar.open_week
    stretch = clocks.stretches[_last_opened(clocks, calendar, moment)]
    return folded_away + stretch.worked + min(moment - stretch.opens, stretch.length)


@inner
def stretch_from(clocks: Clocks, number: int, moment: int) -> tuple[int, int]:
    """The first open moment from a moment on, and when the calendar closes after that."""
    if number == ALWAYS_OPEN:
        return moment, FOREVER
    calendar = clocks.calendars[number]
    while True:
        folded_by = 0
        if moment >= calendar.repeats_from + calendar.week:
            folded_by = (moment - calendar.repeats_from) // calendar.week * calendar.week
        index = _last_opened(clocks, calendar, moment - folded_by)
        closes = folded_by + clocks.stretches[index].opens + clocks.stretches[index].length
        if moment < closes:
            return moment, closes
        next_opening = clocks.stretches[unsigned(index + 1)].opens
        moment = folded_by + min(next_opening, calendar.repeats_from + calendar.week)


@inner
def _last_opened(clocks: Clocks, calendar: CalendarEntry, moment: int) -> Index:
    """The last stretch that opens by a moment, which must be folded already."""
    bucket = calendar.clock_base + min(moment >> calendar.clock_shift, calendar.clock_last)
    index = clocks.buckets[unsigned(bucket)]
    # One step on is common and as good as random, so it is taken without a branch. A second is rare.
    index = unsigned(index + (clocks.stretches[unsigned(index + 1)].opens <= moment))
    while clocks.stretches[unsigned(index + 1)].opens <= moment:
        index = unsigned(index + 1)
    return index


@inner
def resumes_at(clocks: Clocks, number: int, worked: int) -> int:
    """The open moment at which so much open time has passed."""
    if number == ALWAYS_OPEN:
        return worked
    calendar = clocks.calendars[number]
    weeks = _weeks_to_fold(calendar, worked)
    worked -= weeks * calendar.open_week
    stretch = clocks.stretches[_stretch_at(clocks, calendar, worked)]
    return weeks * calendar.week + stretch.opens + worked - stretch.worked


@inner
def ends_at(clocks: Clocks, number: int, worked: int) -> int:
    """The moment at which so much open time, more than none, is complete."""
    return resumes_at(clocks, number, worked - 1) + 1


@inner
def unbroken_from(clocks: Clocks, number: int, worked: int, time: int) -> int:
    """The first open time from `worked` on at which work of this length needs no pause. Some stretch must fit it."""
    while True:
        until_closing = _until_closing(clocks, number, worked)
        if time <= until_closing:
            return worked
        worked += until_closing


@inner
def unbroken_until(clocks: Clocks, number: int, worked: int, time: int) -> int:
    """The last open time up to `worked` at which work of this length can end with no pause. There must be one."""
    while True:
        until_closing = _until_closing(clocks, number, worked - time)
        if time <= until_closing:
            return worked
        worked -= time - until_closing


@inner
def _until_closing(clocks: Clocks, number: int, worked: int) -> int:
    """How much is left of the stretch that holds an open time."""
    calendar = clocks.calendars[number]
    folded = worked - _weeks_to_fold(calendar, worked) * calendar.open_week
    stretch = clocks.stretches[_stretch_at(clocks, calendar, folded)]
    return stretch.worked + stretch.length - folded


@inner
def _weeks_to_fold(calendar: CalendarEntry, worked: int) -> int:
    """By how many whole weeks an open time lies beyond the listed stretches."""
    if worked < calendar.open_repeats_from + calendar.open_week:
        return 0
    return (worked - calendar.open_repeats_from) // calendar.open_week


@inner
def _stretch_at(clocks: Clocks, calendar: CalendarEntry, worked: int) -> Index:
    """The stretch that holds an open time, which must be folded already. It is found as in `_last_opened`."""
    bucket = calendar.open_base + min(worked >> calendar.open_shift, calendar.open_last)
    index = clocks.buckets[unsigned(bucket)]
    index = unsigned(index + (clocks.stretches[unsigned(index + 1)].worked <= worked))
    while clocks.stretches[unsigned(index + 1)].worked <= worked:
        index = unsigned(index + 1)
    return index
