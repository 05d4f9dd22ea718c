"""The columns of working hours and closures, whose cells tell more than their headings. A part of roles.py."""

from fjsp.formats.columns.cell_kinds import (
    holds_cued_words,
    holds_dates,
    holds_kind,
    holds_times_of_day,
    holds_weekdays,
)
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.cued_roles import follow_cues, topic_in
from fjsp.formats.columns.evidence import holds_anything, samples_of
from fjsp.formats.declaration import CellKind
from fjsp.formats.grid.table import Column
from fjsp.formats.text.calendar_words import weekday_lists
from fjsp.formats.text.cues import topic_of

_FEWEST_WEEKDAY_COLUMNS = 3  # one or two such headings, as "Mo" and "Do", may mean anything
_TOPICS_OF_EDGES = {"from": "start", "to": "end"}
_NO_TOPICS_OF_HOURS = ("aside", "progress", "validity", "break", "break start", "break end")
_MEANINGS_OF_NAMES = ("name", "machine", "group", "calendar", "family", "description")


def choose_hour_columns(columns: Columns) -> None:
    """Settle the working hours in a table of shifts or of machines, in whichever shape they come."""
    follow_cues(columns, ("break start", "break end", "break"))
    columns.roles |= dict.fromkeys(weekday_headings(columns), "weekday")
    _choose_edges(columns)
    if "period" in columns.schema.roles:
        _choose_first(columns, "period", [index for index, column in columns.free() if _marks_breaks(column)])
    if "from" not in columns:
        _choose_first(columns, "hours", [index for index, column in _usable(columns) if _holds_hours(column)])
    if "weekday" in columns or not ("from" in columns or "hours" in columns):
        return
    if "date" in columns.schema.roles:
        _choose_first(columns, "date", [index for index, column in _usable(columns) if _holds_own_dates(column)])
    if "date" not in columns:
        _choose_first(columns, "days", [index for index, column in _usable(columns) if _lists_days(column)])
    if (
        "date" not in columns and columns.schema.name == "shifts"
    ):  # days that cannot be read must not pass for all seven
        _choose_first(columns, "days", [index for index, column in _usable(columns) if topic_in(column) == "days"])


def choose_closure_columns(columns: Columns) -> None:
    """Settle the dates of a table of downtime, which may have their times of day in columns of their own."""
    dates = _of_kind(columns, CellKind.DATE)
    ends = [index for index in dates if topic_in(columns.table.columns[index]) == "end"]
    begins = [index for index in dates if index not in ends]
    if begins and any(holds_times_of_day(column) for _, column in _usable(columns)):
        _choose_edges(columns)
    if "from" in columns and holds_times_of_day(columns["from"]):
        _choose_first(columns, "date", begins)
        _choose_first(columns, "end date", ends)
    elif len(begins) == 2 and not ends and topic_in(columns.table.columns[begins[1]]) is None:
        _choose_first(columns, "from", begins)
        _choose_first(columns, "to", begins[1:])
    elif len(begins) == 1:
        _choose_first(columns, "from", begins)
        _choose_first(columns, "to", ends)


def weekday_headings(columns: Columns) -> dict[int, int]:
    """The columns that are headed by a day of the week, each with that day."""
    names = {
        index: column.heading.name.casefold().removeprefix("is_").removeprefix("works_")
        for index, column in enumerate(columns.table.columns)
        if columns.roles.get(index, "weekday") == "weekday" and not column.heading.name.isdecimal()
    }
    days = weekday_lists(names.values())
    found = {index: listed[0] for index, name in names.items() if (listed := days[name]) and len(listed) == 1}
    return found if len(set(found.values())) >= _FEWEST_WEEKDAY_COLUMNS or "weekday" in columns else {}


def _choose_edges(columns: Columns) -> None:
    """Give from and to a column of times of day each, or neither."""
    found = {}
    for role, topic in _TOPICS_OF_EDGES.items():
        about = (index for index, column in _usable(columns) if _is_edge(column, topic))
        found[role] = [index for index in about if holds_times_of_day(columns.table.columns[index])]
    clocks = [index for index, column in _usable(columns) if holds_times_of_day(column)]
    if len(clocks) == len(found) and found["from"] != found["to"]:  # one heading tells about both
        found["from"] = found["from"] or [index for index in clocks if index not in found["to"]]
        found["to"] = found["to"] or [index for index in clocks if index not in found["from"]]
    if all(positions or role in columns for role, positions in found.items()) or "duration" in columns.schema.roles:
        for role, positions in found.items():
            _choose_first(columns, role, positions)


def _is_edge(column: Column, topic: str) -> bool:
    return topic in (column.heading.meaning, topic_of(column.heading))


def _usable(columns: Columns) -> list[tuple[int, Column]]:
    """The free columns that may hold hours or days. A calendar may be called "6-14" or "weekdays" too."""
    return [
        (index, column)
        for index, column in columns.free()
        if topic_of(column.heading) not in _NO_TOPICS_OF_HOURS and column.heading.meaning not in _MEANINGS_OF_NAMES
    ]


def _of_kind(columns: Columns, kind: CellKind) -> list[int]:
    return [index for index, column in _usable(columns) if holds_kind(column, kind)]


def _lists_days(column: Column) -> bool:
    return holds_weekdays(column) and topic_in(column) not in ("calendar", "name")


def _holds_hours(column: Column) -> bool:
    """Whether the cells are like 06:00-14:00. A bare 6-14 may be any range, unless the heading tells."""
    is_plain = topic_in(column) in ("time", "calendar") or any(":" in str(cell) for cell in samples_of(column))
    return is_plain and holds_kind(column, CellKind.HOURS)


def _holds_own_dates(column: Column) -> bool:
    """Whether a column has the day of each shift, and not that from which a weekly one holds."""
    is_so_headed = column.heading.meaning == "date" and holds_anything(column)
    return is_so_headed or (holds_dates(column) and topic_in(column) not in ("start", "end"))


def _marks_breaks(column: Column) -> bool:
    topic = topic_of(column.heading)
    if topic == "break" and holds_kind(column, CellKind.FLAG):
        return True
    return topic_in(column) in (None, "period", "description") and holds_cued_words(column, "periods")


def _choose_first(columns: Columns, role: str, positions: list[int]) -> None:
    if positions and role not in columns:
        columns.roles[positions[0]] = role
