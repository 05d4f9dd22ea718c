"""When a machine and some resources are all open."""

from collections.abc import Iterable
from functools import lru_cache

from fjsp.model.calendar import ALWAYS_OPEN, Calendar, calendar_of

_ANSWERS_KEPT = 4096  # a shop has few distinct combinations, and asks for them again and again


def joint_calendar(calendars: Iterable[Calendar]) -> Calendar | None:
    """The calendar that is open when all of these are. None if they share no hour of the week."""
    return _joint(frozenset(calendars))


@lru_cache(_ANSWERS_KEPT)
def _joint(calendars: frozenset[Calendar]) -> Calendar | None:
    closures = [closure for calendar in calendars for closure in calendar.closures]
    with_shifts = [calendar for calendar in calendars if calendar.shifts]
    if not with_shifts:
        return calendar_of(0, (), closures) if closures else ALWAYS_OPEN
    week = with_shifts[0].week
    shared = [(0, week)]
    for calendar in with_shifts:
        overlaps = ((max(begin, opens), min(end, closes)) for begin, end in shared for opens, closes in calendar.shifts)
        shared = [(begin, end) for begin, end in overlaps if begin < end]
    return calendar_of(week, shared, closures) if shared else None


@lru_cache(_ANSWERS_KEPT)
def fits_unbroken(opening: Calendar, running: Calendar, setup: int, time: int) -> bool:
    """Whether, in a week without closures, work can run with no pause.

    It starts and has its setup in the calendar `opening`. The rest runs in `running`, which is open whenever that is.
    """
    if not running.shifts:
        return not opening.shifts or setup <= Calendar(opening.week, opening.shifts).longest_stretch
    week = running.week
    weekly_opening = Calendar(week, opening.shifts)
    weekly_running = Calendar(week, running.shifts)
    return any(
        weekly_opening.finish(start, setup) == start + setup and weekly_running.finish(start, time) == start + time
        for start, _ in opening.shifts
    )
