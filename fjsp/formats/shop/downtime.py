"""A table of downtime, as specs. Its moments may be split into a date and a time of day, or end after a duration."""

from dataclasses import replace
from decimal import Decimal

from fjsp.formats.columns.columns import Columns
from fjsp.formats.declaration import CellKind
from fjsp.formats.grid.table import Column
from fjsp.formats.shop.shifts import seconds_since_midnight
from fjsp.formats.shop.side_tables import required_numbers, scopes_of
from fjsp.formats.shop.spelling import Spelling
from fjsp.formats.shop.values import Values
from fjsp.formats.text.amounts import as_number
from fjsp.formats.text.cells import Unusable
from fjsp.model.dates import DAY, UNIT_SECONDS
from fjsp.model.scale import Number
from fjsp.model.specs import ClosureSpec


class DowntimeTable:
    """The closures of one table. One with no end lasts for the day on which it begins, as a holiday does."""

    def __init__(self, columns: Columns) -> None:
        self.columns = columns
        self._has_times = "date" in columns
        self._begins = columns["date" if self._has_times else "from"]
        ends = columns.get("end date" if self._has_times else "to") or self._begins
        self._ends = replace(
            ends, cells=[end or begin for begin, end in zip(self._begins.cells, ends.cells, strict=True)]
        )
        self._begin_times = self._times_of_day("from")
        self._end_times = self._times_of_day("to")
        self._durations = None if "to" in columns else columns.get("duration")

    @property
    def edges(self) -> list[int]:
        """The seconds after midnight that stand in columns of their own."""
        return [seconds for seconds in (*self._begin_times, *self._end_times) if seconds is not None]

    @property
    def numeric_columns(self) -> dict[Column, CellKind]:
        kinds = {self._begins: CellKind.BEGINNING, self._ends: CellKind.END}
        return kinds | {self._durations: CellKind.DURATION} if self._durations else kinds

    def specs(self, values: Values, machines: Spelling, table: str) -> list[ClosureSpec]:
        """`table` is this one's key among the spec's places."""

        def in_unit(seconds: int) -> Number:
            return as_number(Decimal(seconds) / UNIT_SECONDS[values.unit])

        begins = required_numbers(self._begins, values)
        ends = required_numbers(self._ends, values)
        durations = values.of(self._durations) if self._durations else [None] * len(begins)
        reasons = self._reasons()
        closures = []
        for row, (machine, line) in enumerate(
            zip(scopes_of(self.columns, machines), self.columns.table.lines, strict=True)
        ):
            begin = begins[row]
            end = ends[row]
            begin_time = self._begin_times[row]
            end_time = self._end_times[row]
            if begin_time is not None:
                begin += in_unit(begin_time)
            if end_time is not None:
                on_its_day = end - in_unit(DAY - end_time)
                end = on_its_day if on_its_day > begin else end + in_unit(end_time)
            duration = durations[row]
            if duration:
                end = begin + duration
            closures.append(ClosureSpec(machine, begin, end, line, table, reasons[row]))
        return closures

    def _reasons(self) -> list[str]:
        """Each row's reason. It is only for showing, so a cell that cannot be read is no mistake."""
        cells = self.columns["reason"].cells if "reason" in self.columns else [""] * len(self._begins.cells)
        return ["" if isinstance(cell, Unusable) else str(cell) for cell in cells]

    def _times_of_day(self, role: str) -> list[int | None]:
        column = self.columns.get(role) if self._has_times else None
        if column is None:
            return [None] * len(self._begins.cells)
        return [seconds_since_midnight(column, row) if cell else None for row, cell in enumerate(column.cells)]
