"""What a number format makes of a stored number: a date, a duration, a label's digits, a unit or a currency."""

import operator
import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from fjsp.formats.text.cells import Cell, Stored, Unusable
from fjsp.model.dates import DAY

# The formats that a file need not spell out, by number. Their currencies are the reader's own, and say nothing.
BUILT_IN = {
    **dict.fromkeys((2, 4, 7, 8, 39, 40, 43, 44), "0.00"),
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((14, 15, 16, 17, 27, 28, 29, 30, 31, 36, *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 34, 35, 45, 47), "h:mm:ss"),
    22: "yyyy-mm-dd h:mm",
    46: "[h]:mm:ss",
}
# A workbook stores a date as the days since one of these.
EPOCH_1900 = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|am/pm|e[-+]0+|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(?P<comparison><=|>=|<>|<|>|=)(?P<bound>-?\d+(?:\.\d+)?)\]")
_TIME_PLACEHOLDER = re.compile(r"\[(?:h+|m+|s+)\]|[ymdhs]")
_DIGIT_PLACEHOLDERS = ("0", "#", "?")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_LONGEST_CODE = 255  # characters, as in Excel
_LONGEST_DURATION = 366  # days; a larger number that is shown as a time of day is a date


class _Piece(NamedTuple):
    """One token of a format: a placeholder for a part of the number, or text that is shown as it is."""

    placeholder: str = ""  # in lower case
    text: str = ""


class _Section:
    """The part of a format that is for some of the numbers. Semicolons stand between the sections."""

    def __init__(self, tokens: Sequence[str]) -> None:
        conditions = list(filter(None, map(_CONDITION.fullmatch, tokens)))
        self._condition = conditions[-1] if conditions else None
        pieces = [piece for piece in map(_piece, tokens) if piece is not None]
        self.code = "".join(piece.placeholder for piece in pieces)
        digits = [index for index, piece in enumerate(pieces) if piece.placeholder in _DIGIT_PLACEHOLDERS]
        first = digits[0] if digits else len(pieces)
        end = digits[-1] + 1 if digits else len(pieces)
        self.prefix = "".join(piece.text for piece in pieces[:first])
        self.suffix = "".join(piece.text for piece in pieces[end:])
        self._whole_part = list(takewhile(lambda piece: piece.placeholder != ".", pieces[first:end]))

    @cached_property
    def is_calendar(self) -> bool:
        """Whether it shows a date or a time. The only digits of such a format are fractions of a second."""
        without_fraction = re.sub(r"s\.0+", "s", self.code)
        return bool(re.search("[ymdhs]", self.code)) and not re.search("[0#?]", without_fraction)

    def admits(self, value: float) -> bool:
        if self._condition is None:
            return True
        return _COMPARISONS[self._condition["comparison"]](value, float(self._condition["bound"]))

    def digits(self, number: Decimal) -> str:
        """A number with the zeros that the format adds. None is taken away, so that two labels never become one."""
        if "%" in self.code:
            number *= 100
        whole, _, fraction = f"{abs(number).normalize():f}".partition(".")
        _, _, fraction_code = self.code.partition(".")
        fraction = fraction.ljust(fraction_code.count("0"), "0")
        sign = "-" if number < 0 else ""
        point = "." if fraction else ""
        return f"{sign}{self._masked(whole)}{point}{fraction}"

    def _masked(self, whole: str) -> str:
        """The digits before the point, filled into the placeholders from the right, as in 12-034."""
        if any(piece.placeholder == "?" for piece in self._whole_part):  # a fraction, as in 1 1/2
            return whole
        left = list(whole)
        shown = ""
        for piece in reversed(self._whole_part):
            if piece.placeholder not in _DIGIT_PLACEHOLDERS:
                shown = piece.text + shown
            elif left:
                shown = left.pop() + shown
            elif piece.placeholder == "0":
                shown = "0" + shown
        return "".join(left) + shown


class NumberFormat:
    """One of a workbook's number formats, such as 0.00 "min" or dd.mm.yyyy."""

    def __init__(self, code: str, epoch: datetime) -> None:
        self._epoch = epoch
        sections: list[list[str]] = [[]]
        for token in _TOKEN.findall(code[:_LONGEST_CODE]):
            if token == ";":
                sections.append([])
            else:
                sections[-1].append(token)
        self._sections = list(map(_Section, sections))

    def cell(self, value: float) -> Cell:
        """The cell that shows a stored number in this format."""
        section = next((section for section in self._sections if section.admits(value)), self._sections[0])
        if section.is_calendar:
            return self._on_calendar(value, section.code)
        number = Decimal(int(value) if value.is_integer() else repr(value))
        shown = f"{section.prefix}{section.digits(number)}{section.suffix}".strip()
        if shown.isdecimal() and int(shown) == number:
            return shown
        return Stored(number, shown, unit=(section.prefix + section.suffix).strip())

    def _on_calendar(self, days: float, code: str) -> Cell:
        is_elapsed = "[" in code  # as in [h]:mm
        shows_time = is_elapsed or "h" in code or "s" in code
        try:
            span = timedelta(seconds=round(days * DAY, 3))
            if is_elapsed or (shows_time and days < _LONGEST_DURATION):
                return duration_text(span)
            return _moment_text(self._epoch + span, shows_time=shows_time)
        except OverflowError:
            return Unusable(f"the number {days:g} in the format of a date")


def duration_text(span: timedelta) -> str:
    """A length of time as 26:05:00, to the millisecond."""
    minutes, seconds = divmod(round(abs(span.total_seconds()), 3), 60)
    sign = "-" if span < timedelta(0) else ""
    return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")


def _moment_text(moment: datetime, *, shows_time: bool) -> str:
    """A moment in ISO, which has one reading. Only a midnight whose format hides the time is a bare date."""
    text = moment.isoformat(" ", "milliseconds").removesuffix(".000")
    return text if shows_time else text.removesuffix(" 00:00:00")


def _piece(token: str) -> _Piece | None:
    """What a token adds to a format. Conditions, colours, padding and exponents add nothing."""
    lower = token.lower()
    if token.startswith("[$"):  # a currency, perhaps with its locale: [$€-407]
        sign, _, _ = token[2:-1].partition("-")
        return _Piece(text=sign)
    if lower in ("general", "@"):
        return _Piece(placeholder="#")
    if lower in (*_DIGIT_PLACEHOLDERS, ".", ","):
        return _Piece(placeholder=lower)
    if _TIME_PLACEHOLDER.fullmatch(lower) or token == "%":
        return _Piece(placeholder=lower, text=token)
    if token.startswith('"'):
        return _Piece(text=token[1:-1])
    if token.startswith("\\"):
        return _Piece(text=token[1:])
    return _Piece(text=token) if len(token) == 1 else None
