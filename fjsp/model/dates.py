"""Between a shop's ticks and local wall-clock time. Only the edges of the program need this."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction

from fjsp.model.scale import Number, Scale

UNIT_SECONDS = {"d": 86_400, "h": 3600, "min": 60, "s": 1}
DAY, WEEK = 86_400, 7 * 86_400
HORIZON = 3653 * DAY  # ten years
_FINEST_DECIMALS = {"d": 7, "h": 6, "min": 4, "s": 2}
_MILLISECOND = timedelta(milliseconds=1)


@dataclass(frozen=True)
class Dates:
    start: datetime
    scale: Scale

    @property
    def tick_seconds(self) -> Fraction:
        return Fraction(UNIT_SECONDS[self.scale.unit], self.scale.ticks_per_unit)

    def moment(self, ticks: int) -> datetime:
        return moment_at(self.start, int(ticks) * self.tick_seconds)

    def ticks(self, moment: datetime) -> Fraction:
        return seconds_between(self.start, moment) / self.tick_seconds


def on_date_grain(time: Number, unit: str) -> Number:
    """Rounded so that a tick lasts some milliseconds, and dates can tell any two apart."""
    return time if isinstance(time, int) else round(time, _FINEST_DECIMALS[unit])


def moment_at(start: datetime, seconds: Fraction | Number) -> datetime:
    """To the millisecond, which is all that a spreadsheet holds."""
    latest = (datetime.max - start) // _MILLISECOND
    return start + min(round(seconds * 1000), latest) * _MILLISECOND


def seconds_between(start: datetime, moment: datetime) -> Fraction:
    return Fraction((moment - start) // _MILLISECOND, 1000)


def iso(moment: datetime) -> str:
    """No longer than it must be: 2027-01-04 06:00, or with seconds."""
    return moment.isoformat(" ", "milliseconds" if moment.microsecond else "seconds" if moment.second else "minutes")
