"""Columns of times and costs as exact numbers, in one unit and with one decimal mark."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple, TypeAlias

from fjsp.formats import limits
from fjsp.formats.numerals import MARK_NAMES, parse_clock, parse_numeral, plain_mark, require_in_range, rounded
from fjsp.formats.source import Source, quoted
from fjsp.formats.tables.cells import Cell, Unusable
from fjsp.formats.tables.headings import Heading
from fjsp.formats.tables.table import Column
from fjsp.formats.tables.units import CLOCK, SECONDS, STOPWATCH, currency, time_unit
from fjsp.scale import MAX_TICKS, Number


class _Amount(NamedTuple):
    value: Decimal
    unit: str


class Quantities(NamedTuple):
    columns: list[list[Number]]
    unit: str


_Amounts: TypeAlias = dict[tuple[int, Cell], _Amount]  # by column and cell, as each distinct cell is read once


class NumberReader:
    """Reads a table's numbers. It sees them all first, since a 2,5 anywhere tells what a 1,250 means."""

    def __init__(self, source: Source, columns: Iterable[Column], delimiter: str) -> None:
        self._source = source
        self._numeral = cache(parse_numeral)
        texts = {cell for column in columns for cell in set(column.cells) if isinstance(cell, str)}
        self._plain = {text: mark for text in texts if (mark := plain_mark(text)) is not None}
        numerals = [numeral for numeral in map(self._numeral, texts - self._plain.keys()) if numeral]
        evident = {mark for mark in (*self._plain.values(), *(each.evident_mark for each in numerals)) if mark}
        has_marks = bool(evident) or any(numeral.is_ambiguous for numeral in numerals)
        if delimiter == "," and not any("," in numeral.digits for numeral in numerals):
            evident = evident or {"."}  # where the comma separates cells, the point is the decimal mark
        self._mark = source.decimal or (evident.pop() if len(evident) == 1 else None)
        if self._mark and has_marks:
            source.details["decimal"] = MARK_NAMES[self._mark]

    def times(self, columns: Sequence[Column], what: str = "time", *, clock: str | None = None) -> Quantities:
        """Times in their finest unit. A schedule's may be negative, and are put on the instance's `clock`."""
        amounts = self._amounts(columns, what, lambda cell, heading: self._time(cell, heading, clock))
        units = _units(amounts) | ({clock} if clock else set())
        if len(units) > 1 and not units <= SECONDS.keys():
            raise self._mixed_units(columns, amounts, what, clock)
        unit = clock or min(units, key=lambda unit: SECONDS.get(unit, 0), default="")
        for key, (value, own) in amounts.items():
            if own != unit and value:
                amounts[key] = _Amount(value * SECONDS[own] / SECONDS[unit], unit)
        if clock is None and (len(units) > 1 or any(":" in str(cell) for _, cell in amounts)):
            index, cell = first = next((key for key in amounts if amounts[key].value), next(iter(amounts)))
            example = f"{quoted(cell)} is {amounts[first].value.normalize():f} {unit}"
            self._source.warn(f"times are counted in {unit}: {example}", columns[index].line_of(cell))
        return Quantities(self._numbers(columns, amounts, what, signed=clock is not None), unit)

    def costs(self, columns: Sequence[Column]) -> Quantities:
        amounts = self._amounts(columns, "cost", self._cost)
        if len(units := _units(amounts) - {""}) > 1:
            raise self._mixed_units(columns, {key: amount for key, amount in amounts.items() if amount.unit}, "cost")
        return Quantities(self._numbers(columns, amounts, "cost"), units.pop() if units else "")

    def _amounts(self, columns: Sequence[Column], what: str, read: Callable[[Cell, Heading], _Amount]) -> _Amounts:
        amounts = {}
        for index, column in enumerate(columns):
            for cell in dict.fromkeys(column.cells):
                try:
                    amounts[index, cell] = read(cell, column.heading)
                except ValueError as error:
                    raise self._error(column, cell, what, str(error)) from None
        return amounts

    def _time(self, cell: Cell, heading: Heading, clock: str | None) -> _Amount:
        declared = heading_time_unit(heading)
        if isinstance(cell, str) and cell not in self._plain and (duration := parse_clock(cell)):
            seconds, may_be_minutes = duration
            if may_be_minutes and declared in ("min", "s"):
                raise ValueError(f"could be {CLOCK} or {STOPWATCH}; put one of those in brackets in the heading")
            if may_be_minutes and declared == STOPWATCH:
                seconds /= 60
            return _Amount(seconds, "s") if seconds % 60 else _Amount(seconds / 60, "min")
        value, unit = self._value(cell, time_unit)
        return _Amount(value, unit or ("" if declared in (CLOCK, STOPWATCH) else declared) or clock or "")

    def _cost(self, cell: Cell, heading: Heading) -> _Amount:
        if isinstance(cell, str) and "-" in cell and (sign := currency(cell.strip("- "))):
            return _Amount(Decimal(0), sign)  # the accounting format writes zero as "$ -"
        value, unit = self._value(cell, currency)
        return _Amount(value, unit or currency(heading.unit) or heading.unit)

    def _value(self, cell: Cell, known_unit: Callable[[str], str | None]) -> _Amount:
        if isinstance(cell, Unusable):
            raise ValueError(f"is {cell}")
        if isinstance(cell, str) and (mark := self._plain.get(cell)) is not None:
            if not mark or self._source.decimal in (None, mark):
                return _Amount(Decimal(cell.replace(",", ".")), "")
        elif isinstance(cell, float) or cell.isdecimal():
            return _Amount(require_in_range(Decimal(str(cell)), signed=True), "")
        if not cell:
            raise ValueError("is missing; expected a number")
        numeral = self._numeral(cell)
        unit = numeral and numeral.unit and known_unit(numeral.unit)
        if numeral is None or unit is None:
            raise ValueError("is not a number")
        value = numeral.value(self._source.decimal or numeral.evident_mark or self._mark)
        return _Amount(require_in_range(value, signed=True), unit)

    def _numbers(
        self, columns: Sequence[Column], amounts: _Amounts, what: str, *, signed: bool = False
    ) -> list[list[Number]]:
        largest = max((amount.value for amount in amounts.values()), default=0)
        terms = 1 if signed else sum(len(column.cells) for column in columns)
        has_room = largest * terms * 10**limits.EXACT_DECIMALS < MAX_TICKS
        decimals = limits.EXACT_DECIMALS if has_room else limits.ROUNDED_DECIMALS
        numbers: list[dict[Cell, Number]] = [{} for _ in columns]
        changed = []
        for (index, cell), (value, _) in amounts.items():
            try:
                number = rounded(require_in_range(value, signed=signed), decimals)
            except ValueError as error:
                raise self._error(columns[index], cell, what, str(error)) from None
            numbers[index][cell] = int(number) if number == int(number) else number
            if number != value:
                changed.append((index, cell, number))
        if changed:
            index, cell, number = changed[0]
            others = f", and {len(changed) - 1:,} more like it" if len(changed) > 1 else ""
            cause = f"rounded the {what} {cell} to {number.normalize():f}{others}"
            self._source.warn(cause, columns[index].line_of(cell))
        return [list(map(known.__getitem__, column.cells)) for known, column in zip(numbers, columns, strict=True)]

    def _mixed_units(
        self, columns: Sequence[Column], amounts: _Amounts, what: str, clock: str | None = None
    ) -> Exception:
        units = {key: unit for key, (value, unit) in amounts.items() if value}
        usual = clock or next(iter(units.values()))
        (index, cell), odd = next((key, unit) for key, unit in units.items() if unit != usual)
        this, others = (f"is in {unit}" if unit else "has no unit" for unit in (odd, usual))
        other = "the instance" if clock else "an earlier one"
        return self._error(columns[index], cell, what, f"{this}, but {other} {others}; use one unit throughout")

    def _error(self, column: Column, cell: Cell, what: str, fault: str) -> Exception:
        shown = f" {quoted(cell)}" if cell and not isinstance(cell, Unusable) else ""
        place = "" if column.heading.role else f" under {quoted(column.heading.text)}"
        return self._source.error(f"the {what}{shown}{place} {fault}", column.line_of(cell))


def _units(amounts: _Amounts) -> set[str]:
    """The units in use. Zero is the same in all of them, so it counts only where there is nothing else."""
    return {unit for value, unit in amounts.values() if value} or {unit for _, unit in list(amounts.values())[:1]}


def heading_time_unit(heading: Heading) -> str:
    """The unit in "min" or "min/piece". One that we do not know, such as "shifts", is kept as a label."""
    return time_unit(heading.unit.partition("/")[0].strip()) or heading.unit
