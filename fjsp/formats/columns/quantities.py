"""Columns of times and costs as exact numbers, in one unit and with one decimal mark."""

from collections import Counter
from collections.abc import Callable, Container, Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from fjsp.formats.grid.table import Column
from fjsp.formats.source import Source
from fjsp.formats.text.amounts import (
    AmountParser,
    ParsedAmount,
    are_convertible,
    as_number,
    exact_decimals,
    in_unit,
    unit_clash,
)
from fjsp.formats.text.cells import Cell, Unusable
from fjsp.formats.text.numerals import MARK_NAMES, require_in_range, rounded
from fjsp.formats.text.units import SECONDS, time_unit
from fjsp.formats.text.unreadable import UnreadableError
from fjsp.messages import quoted
from fjsp.model.scale import Number

CONVERTED_DECIMALS = 4  # a time that needs more in some unit is no exact number of that unit
_HOURS_IN_DAY = 24

CellNumbers: TypeAlias = dict[Cell, Number]  # what each distinct cell of a column means
_Amounts: TypeAlias = dict[tuple[Column, Cell], ParsedAmount]  # each distinct cell of a column is parsed once


class Quantities(NamedTuple):
    """The numbers of some columns, and the unit that all are in."""

    numbers: dict[Column, CellNumbers]
    unit: str


class NumberReader:
    """Reads the numbers of some columns that share a decimal mark. A cell that it rejects counts as 0."""

    def __init__(self, source: Source, columns: Iterable[Column]) -> None:
        texts = {cell for column in columns for cell in set(column.cells) if isinstance(cell, str)}
        self._parser = AmountParser(texts, source.options.decimal, commas_delimit=source.delimiter == ",")
        if self._parser.mark and self._parser.has_marks:
            source.findings.details["decimal"] = MARK_NAMES[self._parser.mark]

    def durations(
        self,
        leading: Sequence[Column],
        others: Sequence[Column],
        *,
        on_clock: Container[Column] = (),
        unrounded: Container[Column] = (),
    ) -> Quantities:
        """Lengths of time in one unit: that of the `leading` columns if all are exact in it, and else the finest.

        In the columns that are `on_clock`, a day has 24 hours.
        """
        columns = [*leading, *others]
        amounts = self._times(columns, clock="", on_clock=on_clock)
        usual = _usual_unit(leading, amounts)
        unit = _common_unit(amounts, usual)
        _warn_of_conversion(amounts, usual, unit)
        return Quantities(_numbers(columns, _converted(amounts, unit), "time", unrounded=unrounded), unit)

    def moments(self, column: Column, clock: str) -> CellNumbers:
        """Times since the start, which may lie below 0. `clock` is the instance's unit, if it has one."""
        amounts = self._times([column], clock, on_clock=[column])
        unit = clock or _common_unit(amounts, _usual_unit([column], amounts))
        return _numbers([column], _converted(amounts, unit), "time", signed=True)[column]

    def costs(self, columns: Sequence[Column]) -> Quantities:
        """Amounts of money, in one currency."""
        amounts = _parsed(columns, "cost", lambda column, cell: self._parser.cost(cell, column.heading.unit))
        while len(_units(amounts) - {""}) > 1:
            _reject_odd_unit(amounts, "cost", [key for key, amount in amounts.items() if amount.unit])
        currency = next(iter(_units(amounts) - {""}), "")
        return Quantities(_numbers(columns, amounts, "cost"), currency)

    def counts(self, column: Column, *, is_rounded: bool = True) -> CellNumbers:
        """Plain numbers, whose unit, such as pcs, says nothing new."""
        amounts = _parsed([column], "number", lambda _, cell: self._parser.count(cell))
        return _numbers([column], amounts, "number", unrounded=() if is_rounded else [column])[column]

    def _times(self, columns: Sequence[Column], clock: str, on_clock: Container[Column]) -> _Amounts:
        """Times whose units can be converted into each other, and into the `clock` if there is one."""

        def parse(column: Column, cell: Cell) -> ParsedAmount:
            return self._parser.time(cell, column_time_unit(column), default_unit=clock)

        amounts = _parsed(columns, "time", parse)
        _lend_unit(columns, amounts)
        clock_units = {clock} if clock else set()
        if not (_nonzero_units(amounts) | clock_units).isdisjoint(SECONDS) and clock != "d":
            _days_to_hours(amounts, on_clock)
        while not are_convertible(_nonzero_units(amounts) | clock_units):
            _reject_odd_unit(amounts, "time", list(amounts), clock)
        return amounts


def column_time_unit(column: Column) -> str:
    """The unit of time in a column's heading. One that we do not know, such as "shifts", is kept as a label."""
    return time_unit(column.heading.unit) or column.heading.unit


def _parsed(columns: Sequence[Column], what: str, parse: Callable[[Column, Cell], ParsedAmount]) -> _Amounts:
    amounts = {}
    for column in columns:
        for cell in dict.fromkeys(column.cells):
            try:
                amounts[column, cell] = parse(column, cell)
            except UnreadableError as error:
                _reject(column, cell, what, error)
                amounts[column, cell] = ParsedAmount(Decimal(0), column_time_unit(column))
    return amounts


def _lend_unit(columns: Sequence[Column], amounts: _Amounts) -> None:
    """A column with no unit anywhere is in that of the others, if they have just one."""
    units = {amount.unit for amount in amounts.values()}
    if len(units) != 2 or "" not in units:
        return
    [unit] = units - {""}
    with_unit = {column for (column, _), amount in amounts.items() if amount.unit}
    changed = set()
    for (column, cell), amount in amounts.items():
        if column not in with_unit:
            amounts[column, cell] = ParsedAmount(amount.value, unit)
            if amount.value:
                changed.add(column)
    for column in columns:
        if column in changed:
            column.source.warn(f"{quoted(column.heading.text)} has no unit, so it was read in {unit}")


def _days_to_hours(amounts: _Amounts, on_clock: Container[Column]) -> None:
    for (column, cell), amount in amounts.items():
        if amount.unit == "d" and column in on_clock:
            amounts[column, cell] = ParsedAmount(amount.value * _HOURS_IN_DAY, "h")


def _nonzero_units(amounts: _Amounts) -> set[str]:
    return {amount.unit for amount in amounts.values() if amount.value}


def _units(amounts: _Amounts) -> set[str]:
    """The units in use. Zero is the same in all of them, so it counts only where there is nothing else."""
    if not amounts:
        return set()
    return _nonzero_units(amounts) or {next(iter(amounts.values())).unit}


def _finest(units: Iterable[str]) -> str:
    return min(units, key=SECONDS.__getitem__)


def _usual_unit(columns: Sequence[Column], amounts: _Amounts) -> str:
    """The unit of the most cells of some columns; among equals, a heading's, and then the first."""
    units = _units(amounts)
    if len(units) < 2:
        return next(iter(units), "")
    all_cells = (amounts[column, cell] for column in columns for cell in column.cells)
    counts = Counter(amount.unit for amount in all_cells if amount.value)
    declared = set(map(column_time_unit, columns))
    return max(counts, key=lambda unit: (counts[unit], unit in declared), default=_finest(units))


def _common_unit(amounts: _Amounts, usual: str) -> str:
    """The usual unit if every time is exact in it, and otherwise the finest in use."""
    if all(_is_exact(amount, usual) for amount in amounts.values()):
        return usual
    return _finest(_units(amounts))


def _is_exact(amount: ParsedAmount, unit: str) -> bool:
    """Whether a time can be converted to a unit without getting many decimals."""
    if amount.unit == unit:
        return True
    value = in_unit(amount, unit)
    return round(value, CONVERTED_DECIMALS) == value


def _converted(amounts: _Amounts, unit: str) -> _Amounts:
    return {key: ParsedAmount(in_unit(amount, unit), unit) for key, amount in amounts.items()}


def _warn_of_conversion(amounts: _Amounts, usual: str, unit: str) -> None:
    """Show one time whose conversion the user may not expect. One under a heading with its unit is expected."""
    nonzero = {key: amount for key, amount in amounts.items() if amount.value}
    if unit != usual:
        column, cell = next(key for key, amount in nonzero.items() if not _is_exact(amount, usual))
        example = f"the others are in {usual}, but {quoted(cell)} is no exact number of those"
    else:
        in_own_unit = [
            (column, cell)
            for (column, cell), amount in nonzero.items()
            if amount.unit != usual and amount.unit != column_time_unit(column)
        ]
        unexpected = in_own_unit or [(column, cell) for column, cell in nonzero if ":" in str(cell)]
        if not unexpected:
            return
        column, cell = unexpected[0]
        example = f"{quoted(cell)} is {in_unit(amounts[column, cell], unit).normalize():f} {unit}"
    column.source.warn(f"times are counted in {unit}: {example}", column.line_of(cell))


def _numbers(
    columns: Sequence[Column], amounts: _Amounts, what: str, *, signed: bool = False, unrounded: Container[Column] = ()
) -> dict[Column, CellNumbers]:
    """The amounts as numbers in range, rounded where they have too many decimals. Those not `signed` get added up."""
    largest = max((amount.value for amount in amounts.values()), default=0)
    terms = 1 if signed else sum(len(column.cells) for column in columns)
    decimals = exact_decimals(largest * terms)
    numbers: dict[Column, CellNumbers] = {column: {} for column in columns}
    changed = []
    for (column, cell), amount in amounts.items():
        try:
            value = require_in_range(amount.value, signed=signed)
            if column not in unrounded:
                value = rounded(value, decimals)
        except UnreadableError as error:
            _reject(column, cell, what, error)
            value = Decimal(0)
        numbers[column][cell] = as_number(value)
        if value != amount.value:
            changed.append((column, cell, value))
    if changed:
        column, cell, value = changed[0]
        others = f", and {len(changed) - 1:,} more like it" if len(changed) > 1 else ""
        cause = f"rounded the {column.heading.meaning or what} {cell} to {value.normalize():f}{others}"
        column.source.warn(cause, column.line_of(cell))
    return numbers


def _reject_odd_unit(amounts: _Amounts, what: str, suspects: Sequence[tuple[Column, Cell]], clock: str = "") -> None:
    """Reject the first of some cells that is not in the `clock` or else in the commonest unit, and make it 0."""
    units = {key: amounts[key].unit for key in suspects if amounts[key].value}
    columns = dict.fromkeys(column for column, _ in units)
    counts = Counter(units.get((column, cell)) for column in columns for cell in column.cells)
    usual = clock or max(dict.fromkeys(units.values()), key=counts.__getitem__)
    column, cell = next(key for key, unit in units.items() if unit != usual)
    _reject(column, cell, what, unit_clash(units[column, cell], "the instance" if clock else "another", usual))
    amounts[column, cell] = ParsedAmount(Decimal(0), usual)


def _reject(column: Column, cell: Cell, what: str, error: UnreadableError) -> None:
    heading = column.heading
    subject = what if heading.meaning in (None, "name") else heading.meaning
    shown = f" {quoted(cell)}" if cell and not isinstance(cell, Unusable) else ""
    under = "" if heading.meaning else f" under {quoted(heading.text)}"
    column.reject(cell, f"the {subject}{shown}{under} {error.fault}", advice=error.advice, with_address=True)
