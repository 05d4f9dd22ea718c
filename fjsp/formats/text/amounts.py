"""Times, costs and counts with their units, as people type them in a cell or after an option."""

from collections.abc import Callable, Set
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from fjsp.formats import limits
from fjsp.formats.text.cells import Cell, Stored, Unusable
from fjsp.formats.text.numerals import ClockDuration, parse_clock, parse_numeral, plain_mark, require_in_range
from fjsp.formats.text.units import CLOCK, SECONDS, STOPWATCH, currency, time_unit
from fjsp.formats.text.unreadable import UnreadableError
from fjsp.model.scale import MAX_TICKS, Number


class ParsedAmount(NamedTuple):
    """A number with its unit, which is empty if nothing gave one."""

    value: Decimal
    unit: str


class AmountParser:
    """Parses numbers that share a decimal mark. It sees them all first, since a 2,5 anywhere tells what 1,250 means."""

    def __init__(self, texts: Set[str], given_mark: str | None = None, *, commas_delimit: bool = False) -> None:
        self._given_mark = given_mark
        self._numeral = cache(parse_numeral)
        self._plain_marks = {text: mark for text in texts if (mark := plain_mark(text)) is not None}
        numerals = list(filter(None, map(self._numeral, texts - self._plain_marks.keys())))
        evident = set(filter(None, self._plain_marks.values()))
        evident.update(filter(None, (numeral.evident_mark for numeral in numerals)))
        self.has_marks = bool(evident) or any(numeral.is_ambiguous for numeral in numerals)
        if commas_delimit and not evident and not any("," in numeral.digits for numeral in numerals):
            evident = {"."}
        self.mark = given_mark
        if not given_mark:
            self.mark = evident.pop() if len(evident) == 1 else None

    def time(self, cell: Cell, column_unit: str = "", default_unit: str = "") -> ParsedAmount:
        """A time in its own unit, or else in that of its column, or else in the default one."""
        if isinstance(cell, str) and cell not in self._plain_marks:
            duration = parse_clock(cell)
            if duration:
                return _from_clock(duration, column_unit)
        value, unit = self._amount(cell, time_unit)
        if not unit and column_unit not in (CLOCK, STOPWATCH):
            unit = column_unit
        return ParsedAmount(value, unit or default_unit)

    def cost(self, cell: Cell, column_unit: str = "") -> ParsedAmount:
        """A cost in its own currency, or else in that of its column."""
        if isinstance(cell, str) and "-" in cell:
            sign = currency(cell.strip("- "))
            if sign:
                return ParsedAmount(Decimal(0), sign)  # the accounting format writes zero as "$ -"
        value, unit = self._amount(cell, currency)
        return ParsedAmount(value, unit or currency(column_unit) or column_unit)

    def count(self, cell: Cell) -> ParsedAmount:
        """A number with any unit, such as pcs."""
        return self._amount(cell, lambda unit: unit)

    def _amount(self, cell: Cell, known_unit: Callable[[str], str | None]) -> ParsedAmount:
        if isinstance(cell, Unusable):
            raise UnreadableError(f"is {cell}")
        if isinstance(cell, Stored):
            shown_unit = _before_slash(cell.unit)
            return ParsedAmount(require_in_range(cell.number, signed=True), known_unit(shown_unit) or shown_unit)
        mark = self._plain_marks.get(cell)
        if mark is None:
            if cell.isdecimal():
                return ParsedAmount(require_in_range(Decimal(cell)), "")
        elif not mark or self._given_mark in (None, mark):
            return ParsedAmount(Decimal(cell.replace(",", ".")), "")
        return self._from_numeral(cell, known_unit)

    def _from_numeral(self, text: str, known_unit: Callable[[str], str | None]) -> ParsedAmount:
        if not text:
            raise UnreadableError("is missing", advice="expected a number")
        numeral = self._numeral(text)
        if numeral is None:
            raise UnreadableError("is not a number")
        unit = known_unit(_before_slash(numeral.unit)) if numeral.unit else ""
        if unit is None:
            raise UnreadableError("is not a number")
        value = numeral.value(self._given_mark or numeral.evident_mark or self.mark)
        return ParsedAmount(require_in_range(value, signed=True), unit)


def are_convertible(units: Set[str]) -> bool:
    """Whether times in these units can be brought into one."""
    return len(units) <= 1 or units <= SECONDS.keys()


def in_unit(time: ParsedAmount, unit: str) -> Decimal:
    """A time's value in another unit. Zero is the same in all of them."""
    if not time.value or time.unit == unit:
        return time.value
    if not are_convertible({time.unit, unit}):
        raise unit_clash(time.unit, "the instance", unit)
    return time.value * SECONDS[time.unit] / SECONDS[unit]


def unit_clash(unit: str, other: str, other_unit: str) -> UnreadableError:
    """The error for an amount whose unit does not go with that of something `other`."""

    def described(unit: str) -> str:
        return f"is in {unit}" if unit else "has no unit"

    return UnreadableError(f"{described(unit)}, but {other} {described(other_unit)}", advice="use one unit throughout")


def exact_decimals(total: Number) -> int:
    """How many decimals numbers may keep, if they can add up to so much."""
    has_room = total * 10**limits.EXACT_DECIMALS < MAX_TICKS
    return limits.EXACT_DECIMALS if has_room else limits.ROUNDED_DECIMALS


def as_number(value: Decimal) -> Number:
    """An int if the value is whole."""
    return int(value) if value == int(value) else value


def _from_clock(duration: ClockDuration, column_unit: str) -> ParsedAmount:
    seconds = duration.seconds
    if duration.may_be_stopwatch and column_unit in ("min", "s"):
        advice = "put one of those in brackets in the heading"
        raise UnreadableError(f"could be {CLOCK} or {STOPWATCH}", advice=advice)
    if duration.may_be_stopwatch and column_unit == STOPWATCH:
        seconds /= 60
    return ParsedAmount(seconds, "s") if seconds % 60 else ParsedAmount(seconds / 60, "min")


def _before_slash(unit: str) -> str:
    """The € of €/h."""
    numerator, _, _ = unit.partition("/")
    return numerator.strip()
