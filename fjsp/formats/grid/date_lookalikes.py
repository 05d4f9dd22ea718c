"""Numbers under the heading of a moment that may have been meant as dates."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta

from fjsp.formats.grid.xlsx.number_formats import EPOCH_1900

_DAY_AND_MONTH = re.compile(r"(?:0?[1-9]|[12]\d|3[01])\.(?:0[1-9]|1[0-2])")  # 15.01
_DIGITS_ONLY = {6: ("%y%m%d", "%d%m%y", "%m%d%y"), 8: ("%d%m%Y", "%m%d%Y")}  # date formats, by their length
_NEAR = timedelta(days=400)  # a number that would be a date so near to the start may well be one


def mistaken_for_numbers(texts: Sequence[str], start: datetime | None) -> str | None:
    """What some numbers under a moment's heading look like, if that is dates. `start` is None in a shop with none."""
    near = start or datetime.now()
    if not texts:
        return None
    if all(_is_serial_date(text, near) for text in texts):
        return "a spreadsheet's dates that have lost their format"
    if all(_is_date_in_digits(text, near) for text in texts):
        return "dates with nothing between day, month and year"
    if start and all(map(_DAY_AND_MONTH.fullmatch, texts)):
        return "dates with no year"
    return None


def _is_serial_date(text: str, near: datetime) -> bool:
    with suppress(ValueError):
        return abs(float(text.replace(",", ".")) - (near - EPOCH_1900).days) < _NEAR.days
    return False


def _is_date_in_digits(text: str, near: datetime) -> bool:
    digits = text.zfill(len(text) + len(text) % 2)  # as a number, 050127 has lost its zero
    for date_format in _DIGITS_ONLY.get(len(digits), ()):
        with suppress(ValueError):
            if abs(datetime.strptime(digits, date_format) - near) < _NEAR:
                return True
    return False
