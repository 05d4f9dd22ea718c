"""One number, as people type it. What cannot be read raises ValueError with the rest of a sentence about it."""

import re
from decimal import Decimal
from typing import NamedTuple

from fjsp.formats import limits

MARK_NAMES = {".": "point", ",": "comma"}

_SPACERS = " '\u2019\xa0\u2009\u202f"  # these only ever separate thousands
_NUMERAL = re.compile(
    rf"(?P<sign>[-+]?)\s*(?P<prefix>[^\d\s.,+-]{{1,4}}(?:\.\s)?)?\s*(?P<inner_sign>-?)"
    rf"(?P<digits>[.,]?\d+(?:[.,{_SPACERS}]\d+)*)(?:[.,]-?)?(?P<exponent>[eE][-+]?\d{{1,3}})?\s*(?P<suffix>\D*)"
)
_PLAIN = re.compile(r"\d{1,12}(?:([.,])\d\d?)?")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:(?:_\d{3})+|(?:_\d\d)+_\d{3})")  # the second is India's 1,00,000
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,3})?))?(?:\s*h)?")
_HOURS_AND_MINUTES = re.compile(r"(\d{1,9})\s*h\s*([0-5]?\d)\s*(?:m|min)?")
_PLAIN_SIGNS = str.maketrans("\u2212\uff0e\uff0c", "-.,")  # the typeset minus, and full-width marks
_LONGEST = 80


class Numeral(NamedTuple):
    sign: str
    digits: str  # with their marks, which mean nothing until the decimal mark is known
    exponent: str
    unit: str

    @property
    def is_ambiguous(self) -> bool:
        return not self.exponent and bool(_EITHER_WAY.fullmatch(self.digits))

    @property
    def evident_mark(self) -> str | None:
        """The decimal mark that the digits themselves prove."""
        marks = [character for character in self.digits if character in ".,"]
        if not marks or self.is_ambiguous:
            return None
        return marks[-1] if marks.count(marks[-1]) == 1 else _other(marks[-1])

    def value(self, mark: str | None) -> Decimal:
        if mark is None and self.is_ambiguous:
            whole, fraction = re.split("[.,]", self.digits)
            raise ValueError(
                f"could be {whole}{fraction} or {Decimal(f'{whole}.{fraction}').normalize():f}; "
                "say which mark is the decimal one, with --decimal point or --decimal comma"
            )
        mark = mark or "."
        whole, _, fraction = self.digits.partition(mark)
        whole = re.sub(f"[{_other(mark)}{_SPACERS}]", "_", whole)
        if ("_" in whole and not _GROUPED.fullmatch(whole)) or (fraction and not fraction.isdecimal()):
            raise ValueError(f"is not a number with a decimal {MARK_NAMES[mark]}")
        return Decimal(f"{self.sign}{whole or 0}.{fraction}{self.exponent}")


def plain_mark(text: str) -> str | None:
    """The decimal mark of a number such as 40.50, or "" for 40. Most are this plain, and need no `Numeral`."""
    match = _PLAIN.fullmatch(text)
    return (match[1] or "") if match else None


def parse_numeral(text: str) -> Numeral | None:
    match = _NUMERAL.fullmatch(text.translate(_PLAIN_SIGNS)) if len(text) <= _LONGEST else None
    if not match or (match["prefix"] and match["suffix"]):
        return None
    sign = "-" if "-" in match["sign"] + match["inner_sign"] else ""
    return Numeral(sign, match["digits"], match["exponent"] or "", (match["prefix"] or match["suffix"]).strip())


def parse_clock(text: str) -> tuple[Decimal, bool] | None:
    """The seconds in 1:30, 1:30:00 or 1h30, and whether the text might mean minutes and seconds instead."""
    if match := _CLOCK.fullmatch(text):
        seconds = Decimal((match[3] or "0").replace(",", "."))
        return int(match[1]) * 3600 + int(match[2]) * 60 + seconds, not match[3] and not text.endswith("h")
    if match := _HOURS_AND_MINUTES.fullmatch(text):
        return Decimal(int(match[1]) * 3600 + int(match[2]) * 60), False
    return None


def require_in_range(value: Decimal, *, signed: bool = False) -> Decimal:
    if not value.is_finite():
        raise ValueError("is not a finite number")
    if value.copy_abs() > limits.NUMBER:
        raise ValueError(f"is too large; the limit is {limits.NUMBER:,}")
    if value < 0 and not signed:
        raise ValueError("is negative; expected 0 or more")
    return value


def rounded(value: Decimal, exact_decimals: int = limits.EXACT_DECIMALS) -> Decimal:
    """The value itself if it has few enough decimals. Otherwise it is a float's noise, or an endless fraction."""
    near = round(value, exact_decimals)
    if near == value:
        return value
    if abs(near - value) <= max(abs(value), Decimal(1)).scaleb(-15):
        return near
    if not (coarse := round(value, limits.ROUNDED_DECIMALS)):
        raise ValueError("is too small to tell from 0; use a smaller unit")
    return coarse


def _other(mark: str) -> str:
    return "," if mark == "." else "."
