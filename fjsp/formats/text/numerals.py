"""One number, as people type it."""

import re
from decimal import Decimal
from typing import NamedTuple

from fjsp.formats import limits
from fjsp.formats.text.unreadable import UnreadableError

MARK_NAMES = {".": "point", ",": "comma"}

_SPACERS = " '\u2019\xa0\u2009\u202f"  # these only ever separate thousands
_NUMERAL = re.compile(
    rf"(?P<sign>[-+]?)\s*(?P<prefix>[^\d\s.,+-]{{1,4}}(?:\.\s)?)?\s*(?P<inner_sign>-?)"
    rf"(?P<digits>[.,]?\d+(?:[.,{_SPACERS}]\d+)*)(?:[.,]-?)?(?P<exponent>[eE][-+]?\d{{1,3}})?\s*(?P<suffix>\D*)"
)
_PLAIN = re.compile(r"\d{1,12}(?:(?P<mark>[.,])\d\d?)?")
_DAY_AND_MONTH = re.compile(r"\d\d?\.\d\d?\.")  # 15.01. is a date, though 15. and 15.01 are numbers
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:(?:_\d{3})+|(?:_\d\d)+_\d{3})")  # the second is India's 1,00,000
_CLOCK = re.compile(r"(?P<hours>\d{1,9}):(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d(?:[.,]\d{1,3})?))?(?:\s*h)?")
_HOURS_AND_MINUTES = re.compile(r"(?P<hours>\d{1,9})\s*h\s*(?P<minutes>[0-5]?\d)\s*(?:m|min)?")
_PLAIN_SIGNS = str.maketrans("\u2212\uff0e\uff0c", "-.,")  # the typeset minus, and full-width marks
_LONGEST_NUMERAL = 80  # characters
_FLOAT_DIGITS = 15  # a float's noise lies beyond so many significant digits


class Numeral(NamedTuple):
    """A number's text in its parts."""

    sign: str
    digits: str  # with their marks, which mean nothing until the decimal mark is known
    exponent: str
    unit: str

    @property
    def is_ambiguous(self) -> bool:
        """Whether its one mark could be the decimal one or separate thousands, as in 1,250."""
        return not self.exponent and bool(_EITHER_WAY.fullmatch(self.digits))

    @property
    def evident_mark(self) -> str | None:
        """The decimal mark that the digits themselves prove."""
        marks = [character for character in self.digits if character in ".,"]
        if not marks or self.is_ambiguous:
            return None
        last = marks[-1]
        return last if marks.count(last) == 1 else _other_mark(last)

    def value(self, mark: str | None) -> Decimal:
        """The number, given the decimal mark as far as that is known."""
        if mark is None and self.is_ambiguous:
            whole, fraction = re.split("[.,]", self.digits)
            raise UnreadableError(
                f"could be {whole}{fraction} or {Decimal(f'{whole}.{fraction}').normalize():f}",
                advice="say which mark is the decimal one, with --decimal point or --decimal comma",
            )
        mark = mark or "."
        whole, _, fraction = self.digits.partition(mark)
        whole = re.sub(f"[{_other_mark(mark)}{_SPACERS}]", "_", whole)
        is_badly_grouped = "_" in whole and not _GROUPED.fullmatch(whole)
        if is_badly_grouped or (fraction and not fraction.isdecimal()):
            raise UnreadableError(f"is not a number with a decimal {MARK_NAMES[mark]}")
        return Decimal(f"{self.sign}{whole or 0}.{fraction}{self.exponent}")


class ClockDuration(NamedTuple):
    """A length of time that was typed with its hours first."""

    seconds: Decimal
    may_be_stopwatch: bool  # the text might mean minutes and seconds instead


def plain_mark(text: str) -> str | None:
    """The decimal mark of a number such as 40.50, or "" for 40. Most are this plain, and need no `Numeral`."""
    match = _PLAIN.fullmatch(text)
    if not match:
        return None
    return match["mark"] or ""


def parse_numeral(text: str) -> Numeral | None:
    if len(text) > _LONGEST_NUMERAL:
        return None
    match = _NUMERAL.fullmatch(text.translate(_PLAIN_SIGNS))
    if not match or (match["prefix"] and match["suffix"]):
        return None
    if _DAY_AND_MONTH.fullmatch(text):
        return None
    sign = "-" if "-" in match["sign"] + match["inner_sign"] else ""
    unit = match["prefix"] or match["suffix"]
    return Numeral(sign, match["digits"], match["exponent"] or "", unit.strip())


def parse_clock(text: str) -> ClockDuration | None:
    """Parse 1:30, 1:30:00 or 1h30."""
    if match := _CLOCK.fullmatch(text):
        seconds = Decimal((match["seconds"] or "0").replace(",", "."))
        may_be_stopwatch = not match["seconds"] and not text.endswith("h")
        return ClockDuration(_whole_seconds(match) + seconds, may_be_stopwatch)
    if match := _HOURS_AND_MINUTES.fullmatch(text):
        return ClockDuration(Decimal(_whole_seconds(match)), may_be_stopwatch=False)
    return None


def require_in_range(value: Decimal, *, signed: bool = False) -> Decimal:
    """The value itself, unless it is too large, or below 0 and not `signed`."""
    if not value.is_finite():
        raise UnreadableError("is not a finite number")
    if value.copy_abs() > limits.NUMBER:
        raise UnreadableError("is too large", advice=f"the limit is {limits.NUMBER:,}")
    if value < 0 and not signed:
        raise UnreadableError("is negative", advice="expected 0 or more")
    return value


def rounded(value: Decimal, exact_decimals: int = limits.EXACT_DECIMALS) -> Decimal:
    """The value itself if it has few enough decimals. Otherwise it is a float's noise, or an endless fraction."""
    near = round(value, exact_decimals)
    if near == value:
        return value
    noise = max(abs(value), Decimal(1)).scaleb(-_FLOAT_DIGITS)
    if abs(near - value) <= noise:
        return near
    coarse = round(value, limits.ROUNDED_DECIMALS)
    if not coarse:
        raise UnreadableError("is too small to tell from 0", advice="use a smaller unit")
    return coarse


def _whole_seconds(match: re.Match[str]) -> int:
    return int(match["hours"]) * 3600 + int(match["minutes"]) * 60


def _other_mark(mark: str) -> str:
    return "," if mark == "." else "."
