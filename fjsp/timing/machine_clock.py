"""A calendar for one moment at a time. `Calendar` itself is for arrays, and takes twenty times as long over one."""

from bisect import bisect_right
from functools import lru_cache

from fjsp.model.calendar import FOREVER, Calendar

_CALENDARS_KEPT = 256


class MachineClock:
    """The methods of `Calendar`, for plain integers that are not negative."""

    def __init__(self, calendar: Calendar) -> None:
        spans = calendar.spans
        self._opens: list[int] = spans.opens.tolist()
        self._closes: list[int] = spans.closes.tolist()
        self._worked: list[int] = spans.worked.tolist()
        self._week = calendar.week
        self._weekly = spans.weekly
        self._repeats_from = FOREVER if spans.repeats_from is None else spans.repeats_from
        self._worked_before_repeating = int(calendar.worked(self._repeats_from))

    def worked(self, moment: int) -> int:
        """The open time up to a moment."""
        weeks = 0
        if moment > self._repeats_from:
            weeks = (moment - self._repeats_from) // self._week
            moment -= weeks * self._week
        stretch = bisect_right(self._opens, moment) - 1
        within_stretch = min(moment, self._closes[stretch]) - self._opens[stretch]
        return weeks * self._weekly + self._worked[stretch] + within_stretch

    def resumes(self, open_time: int) -> int:
        """The open moment at which so much open time has passed."""
        weeks = 0
        if open_time > self._worked_before_repeating:
            weeks = (open_time - self._worked_before_repeating) // self._weekly
            open_time -= weeks * self._weekly
        stretch = bisect_right(self._worked, open_time) - 1
        return weeks * self._week + self._opens[stretch] + open_time - self._worked[stretch]

    def finish(self, moment: int, time: int) -> int:
        """When work ends that begins at a moment, or as soon after it as the machine opens."""
        return self.resumes(self.worked(moment) + time - 1) + 1 if time else moment


@lru_cache(_CALENDARS_KEPT)
def clock_of(calendar: Calendar) -> MachineClock:
    return MachineClock(calendar)
