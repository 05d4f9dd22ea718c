"""How a worksheet shows a value, and how much room that takes. Widths are in digits, as a column's width is."""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from math import ceil
from textwrap import wrap

import numpy as np
from rich.cells import cell_len

from fjsp.formats.grid.writing import Value
from fjsp.model.scale import decimals_of
from fjsp.model.schedule import Schedule

PADDING = 2  # the part of a column's width that text cannot use
_DAY_FORMAT = "ddd d mmm yyyy"
_MOMENT_FORMAT = "ddd d mmm yyyy hh:mm"
_BRIEF_WORK = 120  # seconds
_CAPITAL_EXTRA = 0.25  # a capital is this much wider than a digit
_BROAD_LETTERS = "WMwm"
_BROAD_EXTRA = 0.4  # and a broad letter this much wider again


def needs_seconds(schedule: Schedule) -> bool:
    """Whether a plan's usual operation is so brief that minutes would not tell it from the next."""
    dates = schedule.instance.dates
    return bool(dates and int(np.median(schedule.time)) * dates.tick_seconds < _BRIEF_WORK)


def column_format(values: Sequence[Value], *, with_seconds: bool) -> str:
    """The number format for a column's values. It is empty for a column of text."""
    numbers = {value for value in values if isinstance(value, int | Decimal)}
    if numbers:
        decimals = max(decimals_of(number) for number in numbers)
        return "#,##0." + "0" * decimals if decimals else "#,##0"
    if with_seconds and any(isinstance(value, datetime) and value.second for value in values):
        return f"{_MOMENT_FORMAT}:ss"
    if any(isinstance(value, date) for value in values):
        return _MOMENT_FORMAT
    return ""


def date_format(value: date, of_column: str) -> str:
    """The number format for a date or a moment, in a column whose format is given."""
    if not isinstance(value, datetime):
        return _DAY_FORMAT
    return of_column if "hh" in of_column else _MOMENT_FORMAT


def stand_in_text(value: Value, number_format: str) -> str:
    """Text that is about as long as what a cell shows."""
    if isinstance(value, str):
        return value
    if isinstance(value, date):
        return number_format
    digits, _, unit = number_format.partition(" ")
    _, _, fraction = digits.partition(".")
    return f"{value:,.{fraction.count('0')}f}{unit}"


def text_width(text: str) -> int:
    capitals = sum(character.isupper() for character in text)
    broad_letters = sum(text.count(letter) for letter in _BROAD_LETTERS)
    return ceil(cell_len(text) + _CAPITAL_EXTRA * capitals + _BROAD_EXTRA * broad_letters)


def line_count(text: str, column_width: int) -> int:
    """How many lines a text takes when it is wrapped in a column."""
    width = text_width(text)
    if width <= column_width - PADDING and "\n" not in text:
        return 1
    characters_per_line = max(1, (column_width - 1) * len(text) // max(1, width))
    lines = sum(len(wrap(paragraph, characters_per_line)) or 1 for paragraph in text.split("\n"))
    return max(2, lines)
