"""The numbers and dates of all of a shop's tables, read together: they share one unit, currency and start."""

import re
from collections.abc import Container, Mapping, Sequence
from datetime import datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction

from fjsp.formats.columns.evidence import GAPS
from fjsp.formats.columns.moments import read_dates
from fjsp.formats.columns.quantities import CONVERTED_DECIMALS, CellNumbers, NumberReader
from fjsp.formats.declaration import DURATION_KINDS, MOMENT_KINDS, MONEY_KINDS, CellKind
from fjsp.formats.grid.date_lookalikes import mistaken_for_numbers
from fjsp.formats.grid.table import Column
from fjsp.formats.shop.paces import efficiencies, speeds
from fjsp.formats.source import Source
from fjsp.formats.text.cells import Cell
from fjsp.formats.text.units import SECONDS, time_unit
from fjsp.messages import quoted
from fjsp.model.dates import DAY, UNIT_SECONDS, on_date_grain, seconds_between
from fjsp.model.scale import Number

_DASHES = frozenset(gap for gap in GAPS if not gap[:1].isalpha())  # with the empty cell; "x" or "NA" is a mistake here
_MINUTE = 60  # seconds
# "Now" is cut down to so many seconds, so that it is a round number of the shop's unit before any date.
_NOW_GRAINS = {"d": DAY, "h": 3 * _MINUTE}


class NoUnitError(ValueError):
    """Dates, shifts and hourly rates cannot be set against times that have no unit."""


class Values:
    """What the cells of the shop's numeric columns mean. Times are in `unit`, and moments are times since `start`."""

    def __init__(
        self,
        source: Source,
        kinds: Mapping[Column, CellKind],
        start: Column | None,
        shift_edges: Sequence[int],
        *,
        per_piece: Container[Column] = (),
        waits: Container[Column] = (),
    ) -> None:
        """`kinds` has each column to read. `shift_edges` are the seconds after midnight at which shifts change.

        Times `per_piece` are not rounded, as a quantity would multiply the error. `waits` pass on the clock.
        """
        self._per_piece = per_piece
        self._source = source
        self._kinds = kinds
        self._numbers: dict[Column, CellNumbers] = {}
        moments = self._columns(CellKind.BEGINNING) + self._columns(CellKind.END)
        self._dates = read_dates(source, [*moments, start]) if start else read_dates(source, moments, datetime.now())
        self._numeric_parts = {column: self._numeric_part(column) for column in kinds}
        self._reader = NumberReader(source, self._numeric_parts.values())

        self.unit = self._read_durations(waits if shift_edges else kinds)
        self._require_unit(has_shifts=bool(shift_edges))
        self.start = self._start(start) if self._dates or shift_edges else None
        for column in moments:
            self._numbers[column] = self._times_since_start(self._numeric_parts[column])
        if self.start:
            self._put_on_calendar(self.start, moments, shift_edges)
        self.currency = self._read_money()
        for column in self._columns(CellKind.COUNT):
            self._numbers[column] = self._reader.counts(self._numeric_parts[column])
        for column in self._columns(CellKind.SPEED):
            self._numbers[column] = speeds(self._numeric_parts[column], self._reader)
        for column in self._columns(CellKind.EFFICIENCY):
            self._numbers[column] = efficiencies(self._numeric_parts[column], self._reader)

    def of(self, column: Column) -> list[Number | None]:
        """A column's numbers, with None for an empty cell or a dash. Rates are for an hour."""
        numbers = list(map(self._numbers[column].get, column.cells))
        if self._kinds[column] is not CellKind.RATE:
            return numbers
        factors = {cell: _periods_in_hour(column, cell) for cell in dict.fromkeys(column.cells)}
        return [rate * factors[cell] if rate else rate for rate, cell in zip(numbers, column.cells, strict=True)]

    def is_date(self, cell: Cell) -> bool:
        return cell in self._dates

    def _columns(self, *kinds: CellKind) -> list[Column]:
        return [column for column, kind in self._kinds.items() if kind in kinds]

    def _numeric_part(self, column: Column) -> Column:
        """The cells of a column that must be numbers. A processing time may not be left empty."""
        kind = self._kinds[column]
        if kind is CellKind.PROCESSING_TIME:
            return column
        return _without(column, _DASHES.union(self._dates) if kind in MOMENT_KINDS else _DASHES)

    def _read_durations(self, on_clock: Container[Column]) -> str:
        """Read all lengths of time, and give their unit. A day has 24 hours only where it is `on_clock`."""
        others = [self._numeric_parts[column] for column in self._columns(CellKind.DURATION)]
        whole_days = [part for column, part in self._numeric_parts.items() if column in on_clock]
        leading = self._columns(CellKind.PROCESSING_TIME)
        durations = self._reader.durations(leading, others, on_clock=whole_days, unrounded=self._per_piece)
        for column in self._columns(*DURATION_KINDS):
            self._numbers[column] = durations.numbers[self._numeric_parts[column]]
        if self._columns(CellKind.SPEED) and not any(any(numbers.values()) for numbers in durations.numbers.values()):
            return "min"
        return durations.unit

    def _read_money(self) -> str:
        """Read all costs and rates, and give their currency."""
        columns = self._columns(*MONEY_KINDS)
        costs = self._reader.costs([self._numeric_parts[column] for column in columns])
        for column in columns:
            self._numbers[column] = costs.numbers[self._numeric_parts[column]]
        return costs.unit

    def _require_unit(self, *, has_shifts: bool) -> None:
        """Days will do for dates, but shifts and hourly rates need a unit of known working length."""
        has_rates = any(any(column.cells) for column in self._columns(CellKind.RATE))
        has_speeds = bool(self._columns(CellKind.SPEED))
        if self.unit in SECONDS or (self.unit in UNIT_SECONDS and not (has_shifts or has_rates or has_speeds)):
            return
        if has_shifts:
            needing = "shifts"
        elif has_speeds:
            needing = "speeds"
        elif self._dates:
            needing = "dates"
        elif has_rates:
            needing = "hourly rates"
        else:
            return
        heading = (self._columns(CellKind.PROCESSING_TIME) or self._columns(CellKind.DURATION))[0].heading
        example = quoted(f"{heading.name} (min)")
        raise NoUnitError(f"{needing} need times in h, min or s; head the column {example} or the like")

    def _start(self, column: Column | None) -> datetime:
        """The start that a column of one cell gives, or else now."""
        if column:
            [cell] = column.cells
            if cell in self._dates:
                return self._to_grain(self._dates[cell].at)
            column.reject(cell, f"the start {quoted(cell)} is not a date and time, such as 2027-01-04 06:00")
        self._source.findings.starts_now = True
        now = datetime.now()
        grain = timedelta(seconds=_NOW_GRAINS.get(self.unit, _MINUTE))
        return now - (now - datetime.min) % grain

    def _to_grain(self, moment: datetime) -> datetime:
        """A moment to the nearest minute, unless the shop counts seconds. 23:59:59 is always the end of a day."""
        keeps_seconds = self.unit == "s" and moment.second != 59
        grain = timedelta(seconds=1 if keeps_seconds else _MINUTE)
        nearest = (moment - datetime.min + grain / 2) // grain
        latest = (datetime.max - datetime.min) // grain
        return datetime.min + min(nearest, latest) * grain

    def _times_since_start(self, column: Column) -> CellNumbers:
        """The moments of a column that are no dates."""
        if self.start:
            for cell in dict.fromkeys(column.cells):
                if isinstance(cell, str) and ":" in cell:
                    column.reject(cell, f"{quoted(cell)} under {quoted(column.heading.text)} has a time but no date")
        lookalike = mistaken_for_numbers(list(map(str, column.cells)), self.start)
        if lookalike and not column.heading.unit:
            column.source.warn(
                f"the numbers under {quoted(column.heading.text)} look like {lookalike}, "
                "but were read as times since the start",
                column.lines[0],
            )
        return self._reader.moments(column, self.unit)

    def _put_on_calendar(self, start: datetime, moments: Sequence[Column], shift_edges: Sequence[int]) -> None:
        """Bring all times into a unit in which the dates and shifts are exact, and add the dates to them."""
        factor = self._refine_unit(start, moments, shift_edges)
        for column in (*self._columns(CellKind.PROCESSING_TIME), *self._columns(CellKind.DURATION), *moments):
            self._rescale(column, factor)
        for column in moments:
            is_end = self._kinds[column] is CellKind.END
            for cell, seconds in self._seconds_since(start, column, is_end=is_end).items():
                self._numbers[column][cell] = _decimal(seconds / UNIT_SECONDS[self.unit])

    def _seconds_since(self, start: datetime, column: Column, *, is_end: bool) -> dict[Cell, Fraction]:
        seconds = {}
        for cell in self._dates.keys() & column.cells:
            moment = self._dates[cell]
            seconds[cell] = seconds_between(start, self._to_grain(moment.end if is_end else moment.at))
        return seconds

    def _refine_unit(self, start: datetime, moments: Sequence[Column], shift_edges: Sequence[int]) -> int:
        """Go to a finer unit if dates and shifts are no exact numbers of this one, and give the factor."""
        start_of_day = seconds_between(datetime.combine(start, time()), start)
        offsets = {edge - start_of_day for edge in shift_edges}
        for column in moments:
            offsets.update(self._seconds_since(start, column, is_end=False).values())
        own = self.unit
        no_coarser = [unit for unit, seconds in UNIT_SECONDS.items() if seconds <= UNIT_SECONDS[own]]
        self.unit = next(unit for unit in no_coarser if all(_is_exact(offset, unit) for offset in offsets))
        if self.unit != own:
            cause = f"times are counted in {self.unit}, as the dates and shifts are no exact numbers of {own}"
            self._source.warn(cause)
        return UNIT_SECONDS[own] // UNIT_SECONDS[self.unit]

    def _rescale(self, column: Column, factor: int) -> None:
        """Multiply a column's times, and round them to what dates can tell apart."""
        numbers = self._numbers[column]
        if column in self._per_piece:
            self._numbers[column] = {cell: number * factor for cell, number in numbers.items()}
            return
        rescaled = {cell: on_date_grain(number * factor, self.unit) for cell, number in numbers.items()}
        changed = next((cell for cell, number in numbers.items() if rescaled[cell] != number * factor), None)
        if changed is not None:
            cause = f"rounded {changed} to {rescaled[changed]} {self.unit}, and any more like it"
            column.source.warn(cause, column.line_of(changed))
        self._numbers[column] = rescaled


def _periods_in_hour(column: Column, cell: Cell) -> int:
    """A rate's cell, or its heading, may say that it is for another unit of time than the hour."""
    after_slash = re.search(r"/\s*(\w+)", str(cell))
    own_period = time_unit(after_slash[1]) if after_slash else None
    period = own_period or column.heading.per or "h"
    if period not in SECONDS:
        column.reject(cell, f"the rate {quoted(cell)} is not for an hour", advice="a day has no fixed length")
        return 1
    return SECONDS["h"] // SECONDS[period]


def _without(column: Column, cells: Container[Cell]) -> Column:
    return column.take([row for row, cell in enumerate(column.cells) if cell not in cells])


def _is_exact(seconds: Fraction, unit: str) -> bool:
    return (seconds * 10**CONVERTED_DECIMALS / UNIT_SECONDS[unit]).denominator == 1


def _decimal(number: Fraction) -> Number:
    return number.numerator if number.denominator == 1 else Decimal(number.numerator) / number.denominator
