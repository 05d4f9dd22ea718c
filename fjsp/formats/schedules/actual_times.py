"""The cells under Actual start, Actual end, Done and Status that hold a moment, and not a word."""

import re
from datetime import datetime, time, timedelta

from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.moments import reject_date
from fjsp.formats.columns.quantities import CellNumbers
from fjsp.formats.columns.schemas import IGNORE, PROGRESS_ROLES
from fjsp.formats.grid.table import Column
from fjsp.formats.schedules.entries import read_values, time_since_start
from fjsp.formats.schedules.opening import OpenPlan
from fjsp.formats.schedules.statuses import status_in
from fjsp.formats.text.cells import Cell
from fjsp.formats.text.dates import date_readings, time_of_day
from fjsp.formats.text.unreadable import UnreadableError
from fjsp.messages import quoted
from fjsp.model.dates import Dates, iso
from fjsp.model.scale import Number

_CLOCK_TIME = re.compile(r"\d{1,2}(?::\d\d|h\d\d|\s*[ap]\.?m)[\d:.\sa-z]*", re.IGNORECASE)
_DAYS_BACK = (2, 1, 0)  # enough to tell whether a time of day has come round more than once


def actual_times(plan: OpenPlan, columns: Columns, now: Number) -> dict[str, CellNumbers]:
    """For each column of progress that a table has, its cells that are moments, as times since the start."""
    dates = plan.instance.dates
    times_of_day: dict[str, CellNumbers] = {}
    full_moments: dict[str, Column] = {}
    for role in PROGRESS_ROLES:
        if role not in columns:
            continue
        column = columns[role]
        rows = _rows_of_moments(column)
        times_of_day[role] = {
            cell: _on_its_day(column, cell, dates, since=plan.replanned_at or 0, now=now)
            for cell in rows
            if dates and _CLOCK_TIME.fullmatch(str(cell))
        }
        full_moments[role] = column.take([row for cell, row in rows.items() if cell not in times_of_day[role]])
        for cell in full_moments[role].cells:
            _require_moment(plan, columns, role, cell)
    # The planned starts help to tell the order of day and month.
    values = read_values(columns.source, plan.instance, {"start": columns["start"], **full_moments})
    return {
        role: {cell: values[role][cell] for cell in column.cells} | times_of_day[role]
        for role, column in full_moments.items()
    }


def _rows_of_moments(column: Column) -> dict[Cell, int]:
    """The first row of each distinct cell that is no status."""
    first_rows: dict[Cell, int] = {}
    for row, cell in enumerate(column.cells):
        first_rows.setdefault(cell, row)
    return {cell: row for cell, row in first_rows.items() if status_in(cell) is None}


def _require_moment(plan: OpenPlan, columns: Columns, role: str, cell: Cell) -> None:
    """Refuse a cell that is no status, unless it is a moment in a column that may hold one."""
    column = columns[role]
    try:
        readings = date_readings(str(cell))
    except UnreadableError as error:
        reject_date(column, cell, error)
        return
    subject = _subject(column, cell)
    if any(moment.is_bare for moment in readings.values()):
        advice = "add one, or write x for just as planned"
        raise column.error(f"{subject} has a date but no time of day", cell, advice=advice)
    if role == "status" or (role == "done" and not readings):
        advice = f"put times under actual end, or give {columns.option(IGNORE, columns.positions(role)[0])}"
        raise column.error(f"{subject} is neither done, running nor open", cell, advice=advice)
    if plan.instance.dates and not readings and not column.heading.unit and _begins_with_date(columns["start"]):
        raise column.error(f"{subject} is no date and time, such as {plan.instance.moment_text(0)}", cell)


def _begins_with_date(column: Column) -> bool:
    return bool(date_readings(str(column.cells[0])))


def _on_its_day(column: Column, cell: Cell, dates: Dates, *, since: Number, now: Number) -> Number:
    """A time of day alone will do, if it has come round just once `since` the plan was made."""
    try:
        since_midnight = timedelta(seconds=time_of_day(str(cell)))
    except UnreadableError as error:
        raise column.error(f"{_subject(column, cell)} {error.fault}", cell, advice=error.advice) from None
    earliest = dates.moment(dates.scale.ticks(since))
    latest = dates.moment(dates.scale.ticks(now))
    today = datetime.combine(latest.date(), time())
    candidates = (today - timedelta(days=back) + since_midnight for back in _DAYS_BACK)
    moments = [moment for moment in candidates if earliest <= moment <= latest]
    # Work hardly starts at the very end of the span, or ends at its very beginning.
    unlikely = latest if column.heading.meaning == "actual start" else earliest
    moments = [moment for moment in moments if moment != unlikely] or moments
    if len(moments) != 1:
        span = f"between {iso(earliest)} and {iso(latest)}"
        fault = f"could be more than one day {span}" if moments else f"is not {span}"
        raise column.error(f"{_subject(column, cell)} {fault}", cell, advice="add its date")
    return time_since_start(dates, moments[0])


def _subject(column: Column, cell: Cell) -> str:
    return f"{quoted(cell)} under {quoted(column.heading.text)}"
