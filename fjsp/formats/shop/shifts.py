"""The table of shifts. Its hours are read before any other number, as they decide the shop's unit."""

from collections.abc import Sequence
from typing import Any

from fjsp.formats import shop_columns
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.naming import required_names
from fjsp.formats.grid.table import Column
from fjsp.formats.shop.fields import FieldParser
from fjsp.formats.shop.side_tables import rows_of
from fjsp.formats.shop.spelling import Spelling
from fjsp.formats.text.calendar_words import weekday_doubts, weekday_lists
from fjsp.formats.text.cells import fold
from fjsp.formats.text.dates import time_of_day
from fjsp.formats.text.unreadable import UnreadableError
from fjsp.messages import quoted
from fjsp.model.specs import ShiftSpec

_BREAKS = ("break", "lunch", "pause")  # under the heading "period"
_EVERY_DAY = tuple(range(7))  # stands in for days that cannot be read


class ShiftHours:
    """The calendar, the days and the hours of each row of the shifts."""

    def __init__(self, columns: Columns) -> None:
        self._columns = columns
        spelling = Spelling()
        self._calendars = list(map(spelling.learn, required_names(columns["calendar"], "calendar")))
        day_texts = columns.names("days")
        days_by_text = weekday_lists(day_texts)
        for text, doubt in weekday_doubts(day_texts).items():
            columns.source.warn(doubt, columns.table.lines[day_texts.index(text)])
        periods = columns.names("period")
        self._working_rows = [row for row, period in enumerate(periods) if fold(period) not in _BREAKS]
        self._days: list[tuple[int, ...]] = []
        self._begins: list[int] = []
        self._ends: list[int] = []
        for row, text in enumerate(day_texts):
            days = days_by_text[text]
            if not days:
                cause = f"expected days such as Mon-Fri, Sat or 1-5, with Monday as 1, but found {quoted(text)}"
                columns["days"].reject_row(row, cause)
            self._days.append(days or _EVERY_DAY)
            self._begins.append(_seconds_since_midnight(columns["from"], row))
            self._ends.append(_seconds_since_midnight(columns["to"], row))

    @property
    def calendars(self) -> list[str]:
        """The calendar of each row that is no break."""
        return [self._calendars[row] for row in self._working_rows]

    @property
    def edges(self) -> list[int]:
        """The seconds after midnight at which some shift begins or ends."""
        return [edge for row in self._working_rows for edge in (self._begins[row], self._ends[row])]

    def specs(self, parser: FieldParser) -> list[ShiftSpec]:
        """The shifts, without the breaks."""
        fields: dict[str, Sequence[Any]] = {
            "calendar": self._calendars,
            "days": self._days,
            "begin": self._begins,
            "end": self._ends,
        }
        rows = rows_of(shop_columns.SHIFTS, self._columns, parser, fields)
        return [rows[row] for row in self._working_rows]


def _seconds_since_midnight(column: Column, row: int) -> int:
    cell = column.cells[row]
    try:
        return time_of_day(str(cell))
    except UnreadableError as error:
        column.reject_row(row, f"{quoted(cell)} under {quoted(column.heading.text)} {error.fault}", advice=error.advice)
        return 0
