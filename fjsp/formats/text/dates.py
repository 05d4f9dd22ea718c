"""One date or time of day, as people save it. What cannot be read raises ValueError with the rest of a sentence.

dateutil would guess the order of day and month, and fill in what is missing from today.
"""

import re
import unicodedata
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from fjsp.formats.text.calendar_words import is_weekday, month_number
from fjsp.formats.text.headings import words

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
ORDERS = {DAY_FIRST: DAY_FIRST, "dmy": DAY_FIRST, MONTH_FIRST: MONTH_FIRST, "mdy": MONTH_FIRST}

_TIME = (
    r"(?P<hour>\d{1,2})(?:(?::|h)(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d{1,9})?))?|(?=\s*[aph]))"
    r"\s*(?:(?P<half>[ap])\.?m\.?|uhr|h)?"
)
_TIME_OF_DAY = re.compile(_TIME)
_ENDS_IN_TIME = re.compile(rf"(?:(?<=\d)t|[\s,]+(?:at\s+|um\s+)?){_TIME}\s*(?P<zone>z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$")
_NOISE = {"st", "nd", "rd", "th", "er", "de", "of", "年", "月", "日"}


class Moment(NamedTuple):
    at: datetime
    is_bare: bool  # a date with no time

    @property
    def end(self) -> datetime:
        """A bare date's day is over at the next midnight."""
        return self.at + timedelta(days=self.is_bare and self.at.date() < datetime.max.date())


def date_readings(text: str) -> dict[str, Moment]:
    """What a text means with the day first and with the month first, where it can. Empty if it is no date at all."""
    text = unicodedata.normalize("NFKC", text[:100]).casefold().strip()
    clock = _ENDS_IN_TIME.search(text)
    parts = [word for word in words(text[: clock.start()] if clock else text) if word not in _NOISE]
    if len(parts) == 4 and is_weekday(parts[0]):
        parts = parts[1:]
    if len(parts) == 1 and re.fullmatch(r"20\d\d(?:0\d|1[0-2])[0-3]\d", text):
        parts = [text[:4], text[4:6], text[6:]]
    dates = _dates(parts) if len(parts) == 3 and ":" not in text[: clock.start() if clock else None] else None
    if dates is None:
        return {}
    if clock and clock["zone"]:
        raise ValueError("has a time zone; give the local time alone")
    readings = {}
    for order, (year, month, day) in dates.items():
        with suppress(ValueError, OverflowError):
            readings[order] = Moment(
                datetime(year, month, day) + timedelta(seconds=_seconds(clock) if clock else 0), not clock
            )
    if not readings:
        raise ValueError("is not on the calendar")
    return readings


def time_of_day(text: str) -> int:
    """The seconds since midnight in 06:30, 2:30 PM, 0630 or 6.5. An end at 16:59:59 means five o'clock."""
    text = unicodedata.normalize("NFKC", text[:100]).casefold().strip()
    text = f"{text[:2]}:{text[2:]}" if re.fullmatch(r"\d{4}", text) else text
    if match := _TIME_OF_DAY.fullmatch(text):
        return round(_seconds(match) / 60) * 60
    if re.fullmatch(r"\d{1,2}(?:[.,]\d+)?", text):
        minutes = float(text.replace(",", ".")) * 60
        # 6.30 is more likely a clock than 6:18, and 0.25 a spreadsheet's quarter of a day than 0:15.
        if abs(minutes - 5 * round(minutes / 5)) < 0.25 and minutes <= 1440 and not 0 < minutes < 60:
            return round(minutes) * 60
    raise ValueError("is not a time of day, such as 06:30")


def clock_text(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}"


def _dates(parts: list[str]) -> dict[str, tuple[int, int, int]] | None:
    numbers = [int(part) for part in parts if part.isdecimal() and len(part) <= 4]
    months = [month for part in parts if part.isalpha() and (month := month_number(part))]
    if len(numbers) + len(months) != 3 or len(months) > 1:
        return None
    if len(parts[0]) == 4 and parts[0].isdecimal():
        year, month, day = numbers[0], (months or numbers[1:])[0], numbers[-1]
        return dict.fromkeys((DAY_FIRST, MONTH_FIRST), (year, month, day))
    if (
        len(parts[2]) not in (2, 4)
        or not parts[2].isdecimal()
        or any(len(part) > 2 for part in parts[:2] if part.isdecimal())
    ):
        return None
    year = numbers[-1] + 2000 * (len(parts[2]) == 2)
    if months:
        return dict.fromkeys((DAY_FIRST, MONTH_FIRST), (year, months[0], numbers[0]))
    return {DAY_FIRST: (year, numbers[1], numbers[0]), MONTH_FIRST: (year, numbers[0], numbers[1])}


def _seconds(match: re.Match[str]) -> float:
    hour = int(match["hour"])
    if match["half"] and 1 <= hour <= 12:
        hour = hour % 12 + 12 * (match["half"] == "p")
    seconds = hour * 3600 + int(match["minute"] or 0) * 60 + float((match["second"] or "0").replace(",", "."))
    if seconds > 86_400:
        raise ValueError("is not a time of day, such as 06:30")
    return seconds
