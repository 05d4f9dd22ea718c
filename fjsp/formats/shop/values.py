"""The numbers and dates of all of a shop's tables, read together: they share one unit, currency and start."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from fjsp.formats.columns.evidence import GAPS, label_number
from fjsp.formats.columns.moments import read_dates
from fjsp.formats.columns.quantities import NumberReader
from fjsp.formats.grid.table import Column
from fjsp.formats.grid.xlsx.number_formats import EPOCH_1900
from fjsp.formats.source import Source
from fjsp.formats.text.cells import Cell
from fjsp.formats.text.dates import Moment
from fjsp.formats.text.units import time_unit
from fjsp.messages import quoted
from fjsp.model.dates import DAY, UNIT_SECONDS, on_date_grain, seconds_between
from fjsp.model.scale import Number


class NoUnit(ValueError):
    """Dates cannot be set against times that have no unit."""


class Wanted(NamedTuple):
    """The columns to read, by kind. Their empty cells give None."""

    work: Sequence[Column]  # the operations' own times, whose unit is the shop's
    durations: Sequence[Column]
    beginnings: Sequence[Column]  # moments, of which a bare date is the start of its day
    ends: Sequence[Column]
    money: Sequence[Column]
    counts: Sequence[Column]


class Values:
    def __init__(
        self, source: Source, wanted: Wanted, start: Column | None, shift_edges: Sequence[int], has_rates: bool
    ) -> None:
        self._read: dict[int, dict[Cell, Number]] = {}  # by the id of a column's cells
        self._source, moments = source, [*wanted.beginnings, *wanted.ends]
        self._dates = read_dates(source, [*moments, *([start] if start else [])])
        plain = {id(each.cells): _without(each, self._dates) for each in moments}
        others = (*wanted.work, *wanted.durations, *wanted.money, *wanted.counts)
        self._numbers = NumberReader(source, [*others, *plain.values()])
        is_dated = bool(self._dates or shift_edges)

        durations = [*wanted.work, *wanted.durations]
        given = [*wanted.work, *map(_without, wanted.durations)]
        times, self.unit = self._numbers.times(given, leading=len(wanted.work))
        if (is_dated or has_rates) and self.unit not in UNIT_SECONDS.keys() - (
            {"d"} if shift_edges or has_rates else set()
        ):
            heading = wanted.work[0].heading
            needing = "shifts" if shift_edges else "dates" if is_dated else "hourly rates"
            raise NoUnit(
                f"{needing} need times in h, min or s; head the column {quoted(f'{heading.name} (min)')} or the like"
            )
        self.start = self._start(start) if is_dated else None
        plain_times = [self._plain_moments(each) for each in plain.values()]
        factor = self._refine(wanted, shift_edges) if self.start else 1
        for column, cells, numbers in zip(
            [*durations, *moments], [*given, *plain.values()], times + plain_times, strict=True
        ):
            self._keep(column, cells, self._on_clock(cells, numbers, factor))
        for column in moments if self.start else ():
            seconds = self._seconds(column, is_end=any(column is end for end in wanted.ends))
            self._read[id(column.cells)] |= {
                cell: _decimal(each / UNIT_SECONDS[self.unit]) for cell, each in seconds.items()
            }

        priced = list(map(_without, wanted.money))
        costs, self.currency = self._numbers.costs(priced)
        for column, cells, numbers in zip(wanted.money, priced, costs, strict=True):
            self._keep(column, cells, numbers)
        for column in wanted.counts:
            self._keep(column, _without(column), self._numbers.counts(_without(column), "number"))

    def of(self, column: Column | None, rows: int = 0) -> list[Number | None]:
        return [None] * rows if column is None else list(map(self._read[id(column.cells)].get, column.cells))

    def hourly(self, column: Column) -> list[Number | None]:
        """Rates, of which a cell or the heading may say that they are for another unit of time."""
        units = (re.search(r"/\s*(\w+)", str(cell)) for cell in column.cells)
        pers = [(unit and time_unit(unit[1])) or column.heading.per or "h" for unit in units]
        for cell, per in zip(column.cells, pers, strict=True):
            if per not in ("h", "min", "s"):
                raise column.error(f"the rate {quoted(cell)} is not for an hour; a day has no fixed length", cell)
        return [rate and rate * (3600 // UNIT_SECONDS[per]) for rate, per in zip(self.of(column), pers, strict=True)]

    def _keep(self, column: Column, cells: Column, numbers: Sequence[Number]) -> None:
        self._read[id(column.cells)] = dict(zip(cells.cells, numbers, strict=True))

    def _start(self, column: Column | None) -> datetime:
        if column:
            if column.cells[0] not in self._dates:
                cause = f"the start {quoted(column.cells[0])} is not a date and time, such as 2027-01-04 06:00"
                raise column.error(cause, column.cells[0])
            return self._to_grain(self._dates[column.cells[0]].at)
        now = datetime.now()
        grain = {"d": DAY, "h": 180}.get(self.unit, 60)  # so that it is a round number of the unit before any date
        start = now - timedelta(seconds=(now - datetime.min).total_seconds() // 1 % grain, microseconds=now.microsecond)
        self._source.details["start"] = "now"
        return start

    def _to_grain(self, moment: datetime) -> datetime:
        """To the nearest minute, unless the shop counts seconds: 23:59:59 is the end of a day."""
        grain = timedelta(seconds=1 if self.unit == "s" and moment.second != 59 else 60)
        return (
            datetime.min
            + min((moment - datetime.min + grain / 2) // grain, (datetime.max - datetime.min) // grain) * grain
        )

    def _seconds(self, column: Column, *, is_end: bool) -> dict[Cell, Fraction]:
        dates: dict[Cell, Moment] = {cell: self._dates[cell] for cell in set(column.cells) if cell in self._dates}
        start = self.start or datetime.min
        return {
            cell: seconds_between(start, self._to_grain(each.end if is_end else each.at))
            for cell, each in dates.items()
        }

    def _plain_moments(self, column: Column) -> list[Number]:
        for cell in dict.fromkeys(column.cells):
            if isinstance(cell, str) and ":" in cell and self.start:
                raise column.error(f"{quoted(cell)} under {quoted(column.heading.text)} has a time but no date", cell)
        today = ((self.start or datetime.now()) - EPOCH_1900).days
        numbers = [label_number(str(cell)) for cell in column.cells]
        if numbers and not column.heading.unit and all(number and abs(number - today) < 400 for number in numbers):
            cause = (
                "look like a spreadsheet's dates that have lost their format, but were read as times since the start"
            )
            column.source.warn(f"the numbers under {quoted(column.heading.text)} {cause}", column.lines[0])
        return self._numbers.times([column], clock=self.unit).columns[0]

    def _refine(self, wanted: Wanted, shift_edges: Sequence[int]) -> int:
        """Go to a finer unit if dates and shifts are no exact numbers of this one. Gives the factor."""
        start, own = self.start or datetime.min, self.unit
        seconds = {
            each
            for column in (*wanted.beginnings, *wanted.ends)
            for each in self._seconds(column, is_end=False).values()
        }
        seconds |= {edge - seconds_between(start.replace(hour=0, minute=0, second=0), start) for edge in shift_edges}
        finer = [unit for unit, length in UNIT_SECONDS.items() if length <= UNIT_SECONDS[own]]
        self.unit = next(
            unit for unit in finer if all((each * 10**4 / UNIT_SECONDS[unit]).denominator == 1 for each in seconds)
        )
        if self.unit != own:
            self._source.warn(
                f"times are counted in {self.unit}, as the dates and shifts are no exact numbers of {own}"
            )
        return UNIT_SECONDS[own] // UNIT_SECONDS[self.unit]

    def _on_clock(self, column: Column, numbers: list[Number], factor: int) -> list[Number]:
        if not self.start:
            return numbers
        exact = {number: on_date_grain(number * factor, self.unit) for number in set(numbers)}
        for row in [row for row, number in enumerate(numbers) if exact[number] != number * factor][:1]:
            cause = f"rounded {column.cells[row]} to {exact[numbers[row]]} {self.unit}, and any more like it"
            column.source.warn(cause, column.lines[row])
        return [exact[number] for number in numbers]


def _without(column: Column, dates: Sequence[Cell] | dict[Cell, Moment] = ()) -> Column:
    """The cells that are neither empty, nor a dash, nor one of `dates`."""
    skipped = {cell for cell in set(column.cells) if cell in dates or (cell in GAPS and not str(cell)[:1].isalpha())}
    return column.take([row for row, cell in enumerate(column.cells) if cell not in skipped]) if skipped else column


def _decimal(number: Fraction) -> Number:
    return number.numerator if number.denominator == 1 else Decimal(number.numerator) / number.denominator
