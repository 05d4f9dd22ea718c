"""What a plan in use says has happened: in its schedule table, and on the machines' sheets of its workbook."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime, time, timedelta
from typing import NamedTuple

from fjsp.errors import InputError
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.schemas import IGNORE, PROGRESS
from fjsp.formats.grid.table import Column
from fjsp.formats.schedules.dispatch_lists import dispatch_problems, dispatch_tables
from fjsp.formats.schedules.entries import Entry, entries_in, read_values, schedule_columns, time_since_start
from fjsp.formats.schedules.matching import Matcher, loosely
from fjsp.formats.schedules.opening import OpenPlan
from fjsp.formats.schedules.statuses import NOT_STARTED, Status, status_in
from fjsp.formats.text.cells import Cell, Line
from fjsp.formats.text.dates import date_readings, time_of_day
from fjsp.messages import quoted
from fjsp.model.dates import iso
from fjsp.model.progress import Stage
from fjsp.model.scale import Number

_CLOCK_TIME = re.compile(r"\d{1,2}(?::\d\d|h\d\d|\s*[ap]\.?m)[\d:.\sa-z]*", re.IGNORECASE)


class Report(NamedTuple):
    """A row of the plan, with its actual times."""

    entry: Entry
    status: Status = NOT_STARTED
    start: Number | None = None
    end: Number | None = None

    @property
    def is_news(self) -> bool:
        return self.status.stage != Stage.OPEN and not self.status.is_assumed


def read_progress(plan: OpenPlan, now: Number) -> list[Report]:
    """A report for each row of the schedule table."""
    found = schedule_columns(plan.table)
    entries = entries_in(found, plan.instance)
    matcher, reports = Matcher(plan.instance), dict[object, Report]()

    def key(entry: Entry) -> object:
        operation = matcher.operation(entry.job, entry.label)
        return (loosely(entry.job), loosely(entry.label)) if operation is None else operation

    for report in _reports(plan, found, entries, now):
        if (earlier := reports.setdefault(key(report.entry), report)) is not report:
            raise _error(report, f"is repeated: it is also on line {earlier.entry.line}")
    for report in _on_machines_sheets(plan, now):
        if key(report.entry) not in reports:
            raise _error(report, f"has progress here, but no row in the sheet {plan.table.source.sheet}")
        reports[key(report.entry)] = _joined(reports[key(report.entry)], report)
    if plan.book:
        dispatch_problems(plan.book, plan.table, entries, plan.instance, is_to_rebuild=True)
    for report in reports.values():
        if report.start is not None and report.end is not None and report.end < report.start:
            raise _error(report, "has an actual end before its actual start")
    return list(reports.values())


def has_news(plan: OpenPlan, found: Columns, entries: Sequence[Entry]) -> bool:
    """Whether somebody has noted progress that the rows' own statuses do not show."""
    reached = {"actual start": Stage.RUNNING, "actual end": Stage.DONE, "done": Stage.DONE}
    columns = [(reached[role], found[role].cells) for role in reached if role in found]
    if any(
        cell and entry.stage < stage for stage, cells in columns for cell, entry in zip(cells, entries, strict=True)
    ):
        return True
    lists = dispatch_tables(plan.book, plan.table, Matcher(plan.instance)) if plan.book else ()
    return any(any(each.cells) for _, table, _ in lists for each in table.columns if each.heading.meaning in PROGRESS)


def _on_machines_sheets(plan: OpenPlan, now: Number) -> Iterator[Report]:
    for machine, table, notes in dispatch_tables(plan.book, plan.table, Matcher(plan.instance)) if plan.book else ():
        strays = [
            (line, cell) for line in (*notes, *table.body) for cell in _stray_cells(line, table.top, line in notes)
        ]
        for line, cell in strays:
            cause = f"{quoted(cell)} was not read: progress counts only under Actual start and Actual end"
            plan.table.source.warnings.append(str(table.source.error(cause, line.number)))
        if table.body:
            found = schedule_columns(table, machine)
            reports = _reports(plan, found, entries_in(found, plan.instance, machine), now)
            yield from (report for report in reports if report.is_news)


def _stray_cells(line: Line, top: Line, is_note: bool) -> list[Cell]:
    """Those beside the table, or alone in a row but for its first column, where our own remarks stand."""
    return [cell for cell in line.cells[1 if is_note else len(top.cells) :] if cell]


def _reports(plan: OpenPlan, found: Columns, entries: Sequence[Entry], now: Number) -> Iterator[Report]:
    columns = {role: found[role] for role in PROGRESS if role in found}
    times = _times(plan, found, columns, now)
    for row, entry in enumerate(entries):
        report = Report(entry)
        for role, column in columns.items():
            cell, is_start = column.cells[row], role == "actual start"
            stage, moment = Stage.RUNNING if is_start else Stage.DONE, times[role].get(cell)
            if moment is None:
                report = _joined(report, Report(entry, status_in(cell, stage) or NOT_STARTED))
            elif moment > now:
                cause = f"has {quoted(cell)} under {quoted(column.heading.text)}, which is later than --now"
                raise _error(report, cause)
            else:
                report = _joined(
                    report, Report(entry, Status(stage), *((moment, None) if is_start else (None, moment)))
                )
        yield report


def _times(plan: OpenPlan, found: Columns, columns: dict[str, Column], now: Number) -> dict[str, dict[Cell, Number]]:
    """By role, the cells that are moments. The others are words that we know."""
    timed, of_day = {"start": found["start"]}, {}  # the planned starts help to tell the order of day and month
    for role, column in columns.items():
        cells = [cell for cell in dict.fromkeys(column.cells) if status_in(cell) is None]
        clock_times = [cell for cell in cells if plan.instance.dates and _CLOCK_TIME.fullmatch(str(cell))]
        of_day[role] = {cell: _on_its_day(plan, column, cell, now) for cell in clock_times}
        timed[role] = column.take([column.cells.index(cell) for cell in cells if cell not in of_day[role]])
        for cell in timed[role].cells:
            _require_moment(plan, found, role, cell)
    values = read_values(found.source, plan.instance, timed)
    return {role: {cell: values[role][cell] for cell in timed[role].cells} | of_day[role] for role in columns}


def _require_moment(plan: OpenPlan, found: Columns, role: str, cell: Cell) -> None:
    column = found[role]
    try:
        readings = date_readings(cell) if isinstance(cell, str) else {}
    except ValueError as error:
        raise column.error(f"the date {quoted(cell)} {error}", cell) from None
    subject = f"{quoted(cell)} under {quoted(column.heading.text)}"
    if any(moment.is_bare for moment in readings.values()):
        raise column.error(f"{subject} has a date but no time of day; add one, or write x for just as planned", cell)
    if role == "status" or (role == "done" and not readings):
        remedy = f"or give {found.option(IGNORE, found.positions(role)[0])}"
        raise column.error(f"{subject} is neither done, running nor open; put times under actual end, {remedy}", cell)
    if plan.instance.dates and not readings and not column.heading.unit and _has_dates(found["start"]):
        raise column.error(f"{subject} is no date and time, such as {plan.instance.moment_text(0)}", cell)


def _has_dates(column: Column) -> bool:
    return isinstance(column.cells[0], str) and bool(date_readings(column.cells[0]))


def _on_its_day(plan: OpenPlan, column: Column, cell: Cell, now: Number) -> Number:
    """A time of day alone will do, if it has come round just once since the plan was made."""
    dates = plan.instance.dates
    assert dates
    try:
        since_midnight = timedelta(seconds=time_of_day(str(cell)))
    except ValueError as error:
        raise column.error(f"{quoted(cell)} under {quoted(column.heading.text)} {error}", cell) from None
    first, last = (dates.moment(dates.scale.ticks(each)) for each in (plan.replanned_at or 0, now))
    days = (datetime.combine(last.date() - timedelta(back), time()) + since_midnight for back in (2, 1, 0))
    excluded = last if column.heading.meaning == "actual start" else first
    moments = [moment for moment in days if first <= moment <= last]
    moments = [moment for moment in moments if moment != excluded] or moments
    if len(moments) != 1:
        span = f"between {iso(first)} and {iso(last)}"
        fault = f"could be more than one day {span}" if moments else f"is not {span}"
        raise column.error(f"{quoted(cell)} under {quoted(column.heading.text)} {fault}; add its date", cell)
    return time_since_start(dates, moments[0])


def _joined(known: Report, more: Report) -> Report:
    place = known.entry.source.place + f", line {known.entry.line}"
    if loosely(known.entry.machine) != loosely(more.entry.machine):
        raise _error(more, f"has progress on {more.entry.machine}, but is on {known.entry.machine} in {place}")
    for what, one, other in (("start", known.start, more.start), ("end", known.end, more.end)):
        if None not in (one, other) and one != other:
            raise _error(more, f"has another actual {what} in {place}")
    status = max(known.status, more.status, key=lambda each: (each.stage, not each.is_assumed))
    start, end = (one if other is None else other for one, other in zip(known[2:], more[2:], strict=True))
    return Report(known.entry, status, start, end)


def _error(report: Report, cause: str) -> InputError:
    entry = report.entry
    return entry.source.error(f"operation {entry.label} of {entry.job} {cause}", entry.line)
