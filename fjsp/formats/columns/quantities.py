"""Columns of times and costs as exact numbers, in one unit and with one decimal mark."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple, TypeAlias

from fjsp.formats import limits
from fjsp.formats.grid.table import Column
from fjsp.formats.source import Source
from fjsp.formats.text.cells import Cell, Stored, Unusable
from fjsp.formats.text.headings import Heading
from fjsp.formats.text.numerals import MARK_NAMES, parse_clock, parse_numeral, plain_mark, require_in_range, rounded
from fjsp.formats.text.units import CLOCK, SECONDS, STOPWATCH, currency, time_unit
from fjsp.messages import quoted
from fjsp.model.scale import MAX_TICKS, Number


class _Amount(NamedTuple):
    value: Decimal
    unit: str


class Quantities(NamedTuple):
    columns: list[list[Number]]
    unit: str


_Amounts: TypeAlias = dict[tuple[int, Cell], _Amount]  # by column and cell, as each distinct cell is read once


class NumberReader:
    """Reads a table's numbers. It sees them all first, since a 2,5 anywhere tells what a 1,250 means."""

    def __init__(self, source: Source, columns: Iterable[Column]) -> None:
        self._given_mark = source.decimal
        self._numeral = cache(parse_numeral)
        texts = {cell for column in columns for cell in set(column.cells) if isinstance(cell, str)}
        self._plain = {text: mark for text in texts if (mark := plain_mark(text)) is not None}
        numerals = [numeral for numeral in map(self._numeral, texts - self._plain.keys()) if numeral]
        evident = {mark for mark in (*self._plain.values(), *(each.evident_mark for each in numerals)) if mark}
        has_marks = bool(evident) or any(numeral.is_ambiguous for numeral in numerals)
        if source.delimiter == "," and not any("," in numeral.digits for numeral in numerals):
            evident = evident or {"."}  # where the comma separates cells, the point is the decimal mark
        self._mark = source.decimal or (evident.pop() if len(evident) == 1 else None)
        if self._mark and has_marks:
            source.details["decimal"] = MARK_NAMES[self._mark]

    def times(self, columns: Sequence[Column], *, clock: str | None = None, leading: int | None = None) -> Quantities:
        """Times in one unit: that of the `leading` columns if it serves. Moments go on a `clock`, even below 0."""
        amounts = self._amounts(columns, "time", lambda cell, heading: self._time(cell, heading, clock))
        _lend_unit(columns, amounts)
        units = _units(amounts) | ({clock} if clock else set())
        if len(units) > 1 and not units <= SECONDS.keys():
            raise _mixed_units(columns, amounts, "time", clock)
        usual = (
            next(iter(units), "")
            if len(units) < 2
            else _usual_unit(columns[:leading], amounts) or min(units, key=SECONDS.__getitem__)
        )
        finest = min(units, key=lambda unit: SECONDS.get(unit, 0), default="")
        odd = [key for key, amount in amounts.items() if amount.value and amount.unit != usual]
        odd.sort(key=lambda key: _is_exact(amounts[key], usual))
        unit = clock or (usual if all(_is_exact(amounts[key], usual) for key in odd) else finest)
        clocks = [key for key, amount in amounts.items() if amount.value and ":" in str(key[1])]
        odd = [key for key in odd if unit != usual or amounts[key].unit != heading_time_unit(columns[key[0]].heading)]
        amounts = {key: _Amount(_converted(amount, unit), unit) for key, amount in amounts.items()}
        for index, cell in (odd or clocks)[:1] if clock is None else ():
            example = f"{quoted(cell)} is {amounts[index, cell].value.normalize():f} {unit}"
            if odd and unit != usual:
                example = f"the others are in {usual}, but {quoted(cell)} is no exact number of those"
            columns[index].source.warn(f"times are counted in {unit}: {example}", columns[index].line_of(cell))
        return Quantities(_numbers(columns, amounts, "time", signed=clock is not None), unit)

    def costs(self, columns: Sequence[Column]) -> Quantities:
        amounts = self._amounts(columns, "cost", self._cost)
        if len(units := _units(amounts) - {""}) > 1:
            raise _mixed_units(columns, {key: amount for key, amount in amounts.items() if amount.unit}, "cost")
        return Quantities(_numbers(columns, amounts, "cost"), units.pop() if units else "")

    def counts(self, column: Column, what: str) -> list[Number]:
        """Plain numbers, whose unit, such as pcs, says nothing new."""
        amounts = self._amounts([column], what, lambda cell, _: self._value(cell, lambda unit: unit))
        return _numbers([column], amounts, what)[0]

    def _amounts(self, columns: Sequence[Column], what: str, read: Callable[[Cell, Heading], _Amount]) -> _Amounts:
        amounts = {}
        for index, column in enumerate(columns):
            for cell in dict.fromkeys(column.cells):
                try:
                    amounts[index, cell] = read(cell, column.heading)
                except ValueError as error:
                    raise _error(column, cell, what, str(error)) from None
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
        if isinstance(cell, Stored):
            unit = cell.unit.partition("/")[0].strip()
            return _Amount(require_in_range(cell.number, signed=True), known_unit(unit) or unit)
        if (mark := self._plain.get(cell)) is not None:
            if not mark or self._given_mark in (None, mark):
                return _Amount(Decimal(cell.replace(",", ".")), "")
        elif cell.isdecimal():
            return _Amount(require_in_range(Decimal(cell)), "")
        if not cell:
            raise ValueError("is missing; expected a number")
        numeral = self._numeral(cell)
        known = numeral and numeral.unit and known_unit(numeral.unit.partition("/")[0].strip())
        if numeral is None or known is None:
            raise ValueError("is not a number")
        value = numeral.value(self._given_mark or numeral.evident_mark or self._mark)
        return _Amount(require_in_range(value, signed=True), known)


def heading_time_unit(heading: Heading) -> str:
    """One that we do not know, such as "shifts", is kept as a label."""
    return time_unit(heading.unit) or heading.unit


def _converted(amount: _Amount, unit: str) -> Decimal:
    value, own = amount
    return value * SECONDS[own] / SECONDS[unit] if value and own != unit else value


def _lend_unit(columns: Sequence[Column], amounts: _Amounts) -> None:
    """A column with no unit anywhere is in that of the others, if they have just one."""
    units = {unit for _, unit in amounts.values()}
    if len(units) == 2 and "" in units:
        with_unit, unit = {index for (index, _), amount in amounts.items() if amount.unit}, max(units)
        bare = {key: amount for key, amount in amounts.items() if key[0] not in with_unit}
        amounts |= {key: _Amount(amount.value, unit) for key, amount in bare.items()}
        for index in {index for (index, _), amount in bare.items() if amount.value}:
            columns[index].source.warn(f"{quoted(columns[index].heading.text)} has no unit, so it was read in {unit}")


def _is_exact(amount: _Amount, unit: str) -> bool:
    return round(value := _converted(amount, unit), 4) == value


def _units(amounts: _Amounts) -> set[str]:
    """The units in use. Zero is the same in all of them, so it counts only where there is nothing else."""
    return {unit for value, unit in amounts.values() if value} or {unit for _, unit in list(amounts.values())[:1]}


def _usual_unit(columns: Sequence[Column], amounts: _Amounts) -> str:
    """That of the most cells; among equals, a heading's, and then the first."""
    cells = (amounts[index, cell] for index, column in enumerate(columns) for cell in column.cells)
    counts = Counter(unit for value, unit in cells if value)
    declared = {heading_time_unit(column.heading) for column in columns}
    return max(counts, key=lambda unit: (counts[unit], unit in declared), default="")


def _numbers(columns: Sequence[Column], amounts: _Amounts, what: str, *, signed: bool = False) -> list[list[Number]]:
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
            raise _error(columns[index], cell, what, str(error)) from None
        numbers[index][cell] = int(number) if number == int(number) else number
        if number != value:
            changed.append((columns[index], cell, number))
    for column, cell, number in changed[:1]:
        others = f", and {len(changed) - 1:,} more like it" if len(changed) > 1 else ""
        cause = f"rounded the {column.heading.meaning or what} {cell} to {number.normalize():f}{others}"
        column.source.warn(cause, column.line_of(cell))
    return [list(map(known.__getitem__, column.cells)) for known, column in zip(numbers, columns, strict=True)]


def _mixed_units(columns: Sequence[Column], amounts: _Amounts, what: str, clock: str | None = None) -> Exception:
    units = {key: unit for key, (value, unit) in amounts.items() if value}
    counts = Counter(units.get((index, cell)) for index, column in enumerate(columns) for cell in column.cells)
    usual = clock or max(dict.fromkeys(units.values()), key=counts.__getitem__)
    (index, cell), odd = next((key, unit) for key, unit in units.items() if unit != usual)
    this, others = (f"is in {unit}" if unit else "has no unit" for unit in (odd, usual))
    other = "the instance" if clock else "another"
    return _error(columns[index], cell, what, f"{this}, but {other} {others}; use one unit throughout")


def _error(column: Column, cell: Cell, what: str, fault: str) -> Exception:
    shown = f" {quoted(cell)}" if cell and not isinstance(cell, Unusable) else ""
    place = "" if column.heading.meaning else f" under {quoted(column.heading.text)}"
    subject = what if column.heading.meaning in (None, "name") else column.heading.meaning
    return column.error(f"the {subject}{shown}{place} {fault}{column.place_of(cell)}", cell)
