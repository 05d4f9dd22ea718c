"""Converting between a shop's ticks and local wall-clock time. Only the edges of the program need this."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction

from fjsp.model.scale import Number, Scale

DAY = 86_400  # in seconds, as are the next three
WEEK = 7 * DAY
HORIZON = 3653 * DAY  # ten years: the latest release or closure, and the longest operation
UNIT_SECONDS = {"d": DAY, "h": 3600, "min": 60, "s": 1}

# By unit, the most decimals with which a tick still lasts some milliseconds.
_FINEST_DECIMALS = {"d": 7, "h": 6, "min": 4, "s": 2}
_MILLISECOND = timedelta(milliseconds=1)


@dataclass(frozen=True)
class Dates:
    """A shop's clock: the date and time of tick 0, and the length of a tick."""

    start: datetime
    scale: Scale

    @property
    def tick_seconds(self) -> Fraction:
        return Fraction(UNIT_SECONDS[self.scale.unit], self.scale.ticks_per_unit)

    def moment(self, ticks: int) -> datetime:
        """The date and time so many ticks after the start."""
        return moment_at(self.start, int(ticks) * self.tick_seconds)

    def ticks(self, moment: datetime) -> Fraction:
        """The ticks from the start to a date and time, which need not be whole."""
        return seconds_between(self.start, moment) / self.tick_seconds


def on_date_grain(time: Number, unit: str) -> Number:
    """A time rounded so coarsely that dates can tell any two ticks apart."""
    return time if isinstance(time, int) else round(time, _FINEST_DECIMALS[unit])


def moment_at(start: datetime, seconds: Fraction | Number) -> datetime:
    """The moment so many seconds after a start, to the millisecond, which is all that a spreadsheet holds."""
    most_milliseconds = (datetime.max - start) // _MILLISECOND
    return start + min(round(seconds * 1000), most_milliseconds) * _MILLISECOND


def seconds_between(start: datetime, moment: datetime) -> Fraction:
    return Fraction((moment - start) // _MILLISECOND, 1000)


def iso(moment: datetime) -> str:
    """A moment written as 2027-01-04 06:00, with seconds and milliseconds only if it has them."""
    if moment.microsecond:
        return moment.isoformat(" ", "milliseconds")
    if moment.second:
        return moment.isoformat(" ", "seconds")
    return moment.isoformat(" ", "minutes")
