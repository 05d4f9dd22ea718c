"""One date or time of day, as people save it.

dateutil would guess the order of day and month, and fill in what is missing from today.
"""

import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from fjsp.formats.text.calendar_words import is_weekday, month_number
from fjsp.formats.text.unreadable import UnreadableError
from fjsp.formats.text.vocabulary import words
from fjsp.model.dates import DAY

DAY_FIRST = "day-first"
MONTH_FIRST = "month-first"
DATE_ORDERS = {DAY_FIRST: DAY_FIRST, "dmy": DAY_FIRST, MONTH_FIRST: MONTH_FIRST, "mdy": MONTH_FIRST}  # by spelling

_TIME = (
    r"(?P<hour>\d{1,2})(?:(?::|h)(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d{1,9})?))?|(?=\s*[aph]))"
    r"\s*(?:(?P<half>[ap])\.?m\.?|uhr|h)?"
)
_TIME_OF_DAY = re.compile(_TIME)
_ENDS_IN_TIME = re.compile(rf"(?:(?<=\d)t|[\s,]+(?:at\s+|um\s+)?){_TIME}\s*(?P<zone>z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$")
_ISO_MOMENT = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d(?::\d\d)?")
_COMPACT_DATE = re.compile(  # 20270131, 20270131.0 or 202701311430
    r"(?P<year>20\d\d)(?P<month>0\d|1[0-2])(?P<day>[0-3]\d)"
    r"(?:[t ]?(?P<hour>[01]\d|2[0-3]):?(?P<minute>[0-5]\d)(?::?(?P<second>[0-5]\d))?)?(?:[.,]0+)?"
)
_NO_YEAR = re.compile(r"(?:[^\W\d]+[.,\s]*)?\d\d?(?:\.\s?\d\d?)?\.")  # 31.01., Mo 31.1. or 31.
_SHORT_DATE = re.compile(r"^(?P<weekday>\D*)(?P<date>\d\d[-/. 年]+(?:\d\d?|[^\W\d]+)[-/. 月]+\d\d?(?![\d:]))")
_DECIMAL_HOURS = re.compile(r"\d{1,2}(?:[.,]\d+)?")
_FILLER_WORDS = {"st", "nd", "rd", "th", "er", "de", "of", "年", "月", "日"}
_LONGEST_TEXT = 100  # characters; the rest is not looked at
_CENTURY = 2000  # of a year with two digits
_NO_TIME_OF_DAY = "is not a time of day, such as 06:30"


class Moment(NamedTuple):
    """A date, with or without a time of day."""

    at: datetime
    is_bare: bool  # a date with no time

    @property
    def end(self) -> datetime:
        """The moment as the end of something. A bare date's day is over at the next midnight."""
        if self.is_bare and self.at.date() < datetime.max.date():
            return self.at + timedelta(days=1)
        return self.at


class _DateNumbers(NamedTuple):
    """Three numbers that may or may not be on the calendar."""

    year: int
    month: int
    day: int


def date_readings(text: str) -> dict[str, Moment]:
    """What a text means with the day first and with the month first, where it can. Empty if it is no date at all."""
    if _ISO_MOMENT.fullmatch(text):  # a plan has thousands of these, and they need no searching
        with suppress(ValueError):
            moment = Moment(datetime.fromisoformat(text), is_bare=False)
            return {DAY_FIRST: moment, MONTH_FIRST: moment}
    text = _spelled_out(_normalised(text))
    clock = _ENDS_IN_TIME.search(text)
    date_text = text[: clock.start()] if clock else text
    if _NO_YEAR.fullmatch(date_text):
        raise UnreadableError("has no year", advice="write it in full, as 31.01.2027; a number has no closing point")
    parts = _date_words(date_text)
    dates = _dates_by_order(parts) if len(parts) == 3 and ":" not in date_text else {}
    if not dates:
        return {}
    if clock and clock["zone"]:
        raise UnreadableError("has a time zone", advice="give the local time alone")
    readings = {}
    for order, date in dates.items():
        with suppress(ValueError, OverflowError):
            midnight = datetime(date.year, date.month, date.day)
            since_midnight = timedelta(seconds=_seconds(clock) if clock else 0)
            readings[order] = Moment(midnight + since_midnight, is_bare=not clock)
    if not readings:
        raise UnreadableError("is not on the calendar")
    return readings


def has_short_year(text: str) -> bool:
    """Whether a date may begin with a year of two digits, as 27/01/15 and 27-Jan-15 may."""
    return bool(_SHORT_DATE.search(_normalised(text)))


def year_first_reading(text: str) -> Moment | None:
    """What a date that `has_short_year` means if its year comes first, unless that is not on the calendar."""
    with_century = _SHORT_DATE.sub(r"\g<weekday>20\g<date>", _normalised(text))
    with suppress(UnreadableError):
        return date_readings(with_century).get(DAY_FIRST)
    return None


def in_date_order(readings: Mapping[str, Moment], order: str | None, reason: str = "--date-order says") -> Moment:
    """The one of a date's readings that is meant. `reason` tells where the `order` comes from, if there is one."""
    if order and order in readings:
        return readings[order]
    if order:
        raise UnreadableError(f"is {next(iter(readings))}, but {reason} {order}")
    moments = list(dict.fromkeys(readings.values()))
    if len(moments) > 1:
        either = " or ".join(f"{moment.at.day} {moment.at:%B}" for moment in moments)
        advice = f"give --date-order {DAY_FIRST} or --date-order {MONTH_FIRST}"
        raise UnreadableError(f"could be {either}", advice=advice)
    return moments[0]


def time_of_day(text: str) -> int:
    """The seconds since midnight in 06:30, 2:30 PM, 0630 or 6.5. An end at 16:59:59 means five o'clock."""
    text = _normalised(text)
    if re.fullmatch(r"\d{4}", text):
        text = f"{text[:2]}:{text[2:]}"
    if match := _TIME_OF_DAY.fullmatch(text):
        return round(_seconds(match) / 60) * 60
    if _DECIMAL_HOURS.fullmatch(text):
        minutes = float(text.replace(",", ".")) * 60
        is_round = abs(minutes - 5 * round(minutes / 5)) < 0.25  # 6.30 is more likely a clock than 6:18
        may_be_part_of_day = 0 < minutes < 60  # 0.25 is more likely a spreadsheet's 06:00 than 0:15
        if is_round and minutes <= DAY / 60 and not may_be_part_of_day:
            return round(minutes) * 60
    raise UnreadableError(_NO_TIME_OF_DAY)


def clock_text(seconds: int) -> str:
    """Seconds since midnight as 06:30."""
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}"


def _normalised(text: str) -> str:
    return unicodedata.normalize("NFKC", text[:_LONGEST_TEXT]).casefold().strip()


def _spelled_out(text: str) -> str:
    """A date that is all digits, with signs between its parts. Any other text stays as it is."""
    compact = _COMPACT_DATE.fullmatch(text)
    if not compact:
        return text
    date = "-".join(compact.group("year", "month", "day"))
    clock = ":".join(filter(None, compact.group("hour", "minute", "second")))
    return f"{date} {clock}".strip()


def _date_words(text: str) -> list[str]:
    """The words and numbers of a date, without a weekday before them."""
    parts = [word for word in words(text) if word not in _FILLER_WORDS]
    return parts[1:] if len(parts) == 4 and is_weekday(parts[0]) else parts


def _dates_by_order(parts: list[str]) -> dict[str, _DateNumbers]:
    """What three words or numbers say in each order. A year that comes first or a month's name leaves no choice."""
    numbers = [int(part) for part in parts if part.isdecimal() and len(part) <= 4]
    named_months = list(filter(None, (month_number(part) for part in parts if part.isalpha())))
    if len(numbers) + len(named_months) != 3 or len(named_months) > 1:
        return {}
    first, second, last = parts
    if len(first) == 4 and first.isdecimal():
        month = named_months[0] if named_months else int(second)
        return _in_both_orders(_DateNumbers(year=int(first), month=month, day=numbers[-1]))
    ends_in_year = last.isdecimal() and len(last) in (2, 4)
    if not ends_in_year or any(len(part) > 2 for part in (first, second) if part.isdecimal()):
        return {}
    year = _CENTURY + int(last) if len(last) == 2 else int(last)
    if named_months:
        return _in_both_orders(_DateNumbers(year, month=named_months[0], day=numbers[0]))
    return {
        DAY_FIRST: _DateNumbers(year, month=int(second), day=int(first)),
        MONTH_FIRST: _DateNumbers(year, month=int(first), day=int(second)),
    }


def _in_both_orders(date: _DateNumbers) -> dict[str, _DateNumbers]:
    return {DAY_FIRST: date, MONTH_FIRST: date}


def _seconds(match: re.Match[str]) -> float:
    """The seconds since midnight in a match of `_TIME`."""
    hour = int(match["hour"])
    if match["half"] and 1 <= hour <= 12:
        hour %= 12
        if match["half"] == "p":
            hour += 12
    minute = int(match["minute"] or 0)
    second = float((match["second"] or "0").replace(",", "."))
    seconds = hour * 3600 + minute * 60 + second
    if seconds > DAY:
        raise UnreadableError(_NO_TIME_OF_DAY)
    return seconds
