"""The rows of working hours in a table of shifts or of machines, in whichever shape they come.

They are read before any other number, as they decide the shop's unit. working_hours.py makes calendars of them.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fjsp.formats.columns.cell_kinds import holds_dates
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import EMPTY_OR_DASH
from fjsp.formats.columns.hour_columns import weekday_headings
from fjsp.formats.declaration import CellKind
from fjsp.formats.grid.table import Column
from fjsp.formats.shop.statuses import closed_rows
from fjsp.formats.text.calendar_words import weekday_doubts, weekday_lists
from fjsp.formats.text.cells import fold
from fjsp.formats.text.cues import cued
from fjsp.formats.text.dates import time_of_day
from fjsp.formats.text.flags import parse_flag
from fjsp.formats.text.hours import hour_ranges
from fjsp.formats.text.unreadable import UnreadableError
from fjsp.messages import quoted
from fjsp.model.dates import DAY

_BREAKS_OF_0_2 = ("break", "lunch", "pause")  # under the heading "period"
_EVERY_DAY = tuple(range(7))
_WHOLE_DAY = (0, 0)


class Stretch(NamedTuple):
    """Some hours of a day in which something is open, or closed."""

    row: int
    days: tuple[int, ...]  # on which it recurs, with Monday as 0; empty if its row has a date
    begin: int  # seconds since midnight
    end: int  # on the next day, if it is not after `begin`
    is_break: bool


def has_hours(columns: Columns) -> bool:
    """Whether a table of machines gives their working hours."""
    return "weekday" in columns or "hours" in columns or ("from" in columns and "to" in columns)


class HoursTable:
    """The stretches of one table, and whom each row is for."""

    def __init__(self, columns: Columns) -> None:
        self.columns = columns
        self._is_of_machines = columns.schema.name == "machines"
        self.machines = columns.names("machine")
        self.calendars = [""] * len(self.machines) if self._is_of_machines else columns.names("calendar")
        self.dates = columns.get("date")
        self._weekdays = (
            {day: columns.table.columns[index] for index, day in weekday_headings(columns).items()}
            if "weekday" in columns
            else {}
        )
        # From and to may be whole moments, such as 2027-03-01 06:00.
        self.has_moments = "from" in columns and not self.dates and holds_dates(columns["from"])
        self.closed = self._closed_rows()
        self._days = self._listed_days()
        rows = () if self.has_moments else range(len(self.machines))
        self.stretches = [stretch for row in rows for stretch in self._stretches(row)]
        if not columns.source.options.infers:
            self.stretches = [stretch for stretch in self.stretches if not stretch.is_break]

    @property
    def edges(self) -> list[int]:
        """The seconds after midnight at which some stretch begins or ends."""
        return [edge for stretch in self.stretches for edge in (stretch.begin, stretch.end)] or [0] * self.has_moments

    @property
    def moment_columns(self) -> dict[Column, CellKind]:
        """The columns of dates, which are read with the shop's others."""
        if self.has_moments:
            return {self.columns["from"]: CellKind.BEGINNING, self.columns["to"]: CellKind.END}
        return {self.dates: CellKind.BEGINNING} if self.dates else {}

    def _closed_rows(self) -> set[int]:
        columns = self.columns
        if self._is_of_machines:
            return set()
        if not columns.source.options.infers:
            return {row for row, period in enumerate(columns.names("period")) if fold(period) in _BREAKS_OF_0_2}
        if cued("tables", columns.source.title) in ("breaks", "downtime"):
            return set(range(len(self.machines)))
        marks = [*columns.all("period"), *columns.all("status")]
        closed = {row for column in marks for row in closed_rows(column)}
        return closed | {row for row, name in enumerate(self.calendars) if fold(name) in _BREAKS_OF_0_2}

    def _listed_days(self) -> list[tuple[int, ...]]:
        """Each row's days, unless the table has a column for each day."""
        columns = self.columns
        if self.dates or self.has_moments or self._weekdays:
            return [()] * len(self.machines)
        if "days" not in columns:
            if len(self.closed) < len(self.machines):
                columns.source.warn("has no column of days, so its hours count on all seven days of the week")
            return [_EVERY_DAY] * len(self.machines)
        column = columns["days"]
        texts = column.names()
        days_by_text = weekday_lists(texts)
        for text, doubt in weekday_doubts(texts).items():
            column.source.warn(doubt, column.lines[texts.index(text)])
        for row, text in enumerate(texts):
            if not days_by_text[text] and not (self._is_of_machines and text in EMPTY_OR_DASH):
                cause = f"expected days such as Mon-Fri, Sat or 1-5, with Monday as 1, but found {quoted(text)}"
                column.reject_row(row, cause)
        return [days_by_text[text] or _EVERY_DAY for text in texts]

    def _stretches(self, row: int) -> Iterator[Stretch]:
        is_break = row in self.closed
        days = self._days[row]
        if self._weekdays:
            days = tuple(day for day, column in sorted(self._weekdays.items()) if parse_flag(str(column.cells[row])))
            yield from self._own_hours_by_day(row, is_break=is_break)
        hours = self._hours(row, "from", "to", "hours") if days or self.dates else []
        if days or self.dates:
            if not hours and (self.dates or is_break):
                yield Stretch(row, days, *_WHOLE_DAY, is_break=True)
            elif not hours:
                yield from self._without_hours(row, days)
            yield from (Stretch(row, days, begin, end, is_break) for begin, end in hours)
        for begin, end in self._hours(row, "break start", "break end", "break"):
            is_after_midnight = any(begin < closes <= opens for opens, closes in hours)
            later = DAY if is_after_midnight else 0
            yield Stretch(
                row, _EVERY_DAY if self._weekdays and not days else days, begin + later, end + later, is_break=True
            )

    def _without_hours(self, row: int, days: tuple[int, ...]) -> Iterator[Stretch]:
        """A machine may have days but no hours, or neither. A shift needs its hours."""
        if not self._is_of_machines:
            self.columns.source.reject("the hours are missing", self.columns.table.lines[row])
        elif days != _EVERY_DAY:
            yield Stretch(row, days, *_WHOLE_DAY, is_break=False)

    def _own_hours_by_day(self, row: int, *, is_break: bool) -> Iterator[Stretch]:
        """The hours that stand under the days themselves, where those have no yes or no."""
        for day, column in self._weekdays.items():
            text = str(column.cells[row])
            if text and parse_flag(text) is None and not cued("periods", text):
                yield from (Stretch(row, (day,), begin, end, is_break) for begin, end in _ranges(column, row))

    def _hours(self, row: int, begin_role: str, end_role: str, range_role: str) -> list[tuple[int, int]]:
        """A row's hours, from a pair of columns or from one."""
        columns = self.columns
        if begin_role in columns and end_role in columns:
            pair = (columns[begin_role], columns[end_role])
            if any(column.cells[row] not in EMPTY_OR_DASH for column in pair):
                return [(seconds_since_midnight(pair[0], row), seconds_since_midnight(pair[1], row))]
        elif range_role in columns and columns[range_role].cells[row] not in EMPTY_OR_DASH:
            return _ranges(columns[range_role], row)
        return []


def seconds_since_midnight(column: Column, row: int) -> int:
    cell = column.cells[row]
    try:
        return time_of_day(str(cell))
    except UnreadableError as error:
        column.reject_row(row, f"{quoted(cell)} under {quoted(column.heading.text)} {error.fault}", advice=error.advice)
        return 0


def _ranges(column: Column, row: int) -> list[tuple[int, int]]:
    cell = column.cells[row]
    ranges = hour_ranges(str(cell))
    if not ranges:
        column.reject_row(
            row, f"expected hours such as 06:00-14:00 under {quoted(column.heading.text)}, found {quoted(cell)}"
        )
    return ranges
