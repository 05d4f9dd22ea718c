"""Between the shop's clock and a machine's open time, in constant time however long the horizon.

In its own open time a machine never closes, so queues are plain sums there. A table of buckets finds the stretch.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fjsp.model.calendar import FOREVER, Calendar
from variator.search.kernel import inner
from variator.search.shop import Indices
from variator.search.structs import Record, Structs, new_structs

_BUCKETS_PER_STRETCH = 8


class Clocks(NamedTuple):
    calendars: Structs  # number 0 is always open
    stretches: Structs
    buckets: Indices  # the stretch in which each bucket begins


def clocks_of(calendars: Sequence[Calendar]) -> Clocks:
    fields = "clock_base clock_shift clock_last open_base open_shift open_last cycle open_cycle week weekly"
    table = new_structs(len(calendars), whole=fields)
    stretches, buckets, first_stretch, first_bucket = [], [], 0, 0
    for row, calendar in zip(table, calendars, strict=True):
        opens, closes, worked, repeats_from, weekly = calendar.spans
        for name, edges in (("clock", opens), ("open", worked)):
            shift = int(edges[-1] // (_BUCKETS_PER_STRETCH * len(edges))).bit_length()
            begins = np.arange((int(edges[-1]) >> shift) + 1) << shift
            buckets.append(first_stretch + np.searchsorted(edges, begins, "right") - 1)
            row[f"{name}_base"], row[f"{name}_shift"], row[f"{name}_last"] = first_bucket, shift, len(begins) - 1
            first_bucket += len(begins)
        row.cycle, row.open_cycle = (
            (FOREVER, FOREVER) if repeats_from is None else (repeats_from, calendar.worked(repeats_from))
        )
        row.week, row.weekly = calendar.week, weekly
        stretches.append([np.append(each, 2 * FOREVER) for each in (opens, closes - opens, worked)])
        first_stretch += len(opens) + 1
    joined = new_structs(first_stretch, whole="opens length worked")
    joined.opens, joined.length, joined.worked = np.concatenate(stretches, axis=1)
    return Clocks(table, joined, np.concatenate(buckets).astype(np.uint32))


@inner
def worked_by(clocks: Clocks, number: int, moment: int) -> int:
    """A calendar's open time up to a moment, which must not be negative."""
    if number == 0:
        return moment
    calendar, skipped = clocks.calendars[number], 0
    if moment >= calendar.cycle + calendar.week:
        weeks = (moment - calendar.cycle) // calendar.week
        moment, skipped = moment - weeks * calendar.week, weeks * calendar.weekly
    index = clocks.buckets[np.uint32(calendar.clock_base + min(moment >> calendar.clock_shift, calendar.clock_last))]
    index = np.uint32(index + (clocks.stretches[np.uint32(index + 1)].opens <= moment))
    while clocks.stretches[np.uint32(index + 1)].opens <= moment:
        index = np.uint32(index + 1)
    stretch = clocks.stretches[index]
    return skipped + stretch.worked + min(moment - stretch.opens, stretch.length)


@inner
def resumes_at(clocks: Clocks, number: int, worked: int) -> int:
    """The open moment at which so much open time has passed."""
    if number == 0:
        return worked
    calendar = clocks.calendars[number]
    weeks = _weeks_past(calendar, worked)
    worked -= weeks * calendar.weekly
    stretch = clocks.stretches[_stretch_at(clocks, calendar, worked)]
    return weeks * calendar.week + stretch.opens + worked - stretch.worked


@inner
def ends_at(clocks: Clocks, number: int, worked: int) -> int:
    """The moment at which so much open time, more than none, is complete."""
    return resumes_at(clocks, number, worked - 1) + 1


@inner
def unbroken_from(clocks: Clocks, number: int, worked: int, time: int) -> int:
    """The first open time from `worked` on at which work of this length needs no pause. Some stretch must fit it."""
    calendar = clocks.calendars[number]
    while True:
        folded = worked - _weeks_past(calendar, worked) * calendar.weekly
        stretch = clocks.stretches[_stretch_at(clocks, calendar, folded)]
        left = stretch.worked + stretch.length - folded
        if time <= left:
            return worked
        worked += left


@inner
def _weeks_past(calendar: Record, worked: int) -> int:
    return (worked - calendar.open_cycle) // calendar.weekly if worked >= calendar.open_cycle + calendar.weekly else 0


@inner
def _stretch_at(clocks: Clocks, calendar: Record, worked: int) -> np.uint32:
    index = clocks.buckets[np.uint32(calendar.open_base + min(worked >> calendar.open_shift, calendar.open_last))]
    index = np.uint32(index + (clocks.stretches[np.uint32(index + 1)].worked <= worked))
    while clocks.stretches[np.uint32(index + 1)].worked <= worked:
        index = np.uint32(index + 1)
    return index
