"""What a plan in use says has happened: in its schedule table, and on the machines' sheets of its workbook."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fjsp.errors import InputError
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.schemas import PROGRESS_ROLES
from fjsp.formats.schedules.actual_times import actual_times
from fjsp.formats.schedules.dispatch_lists import MachineSheet, dispatch_problems, machine_sheets
from fjsp.formats.schedules.entries import Entry, entries_in, schedule_columns
from fjsp.formats.schedules.matching import Matcher, loose_key
from fjsp.formats.schedules.opening import OpenPlan
from fjsp.formats.schedules.statuses import NOT_STARTED, Status, status_in
from fjsp.messages import quoted
from fjsp.model.progress import Stage
from fjsp.model.scale import Number

# What a moment or a check mark in each column shows an operation to have reached.
_STAGE_SHOWN = {"actual start": Stage.RUNNING, "actual end": Stage.DONE, "done": Stage.DONE, "status": Stage.DONE}


class Report(NamedTuple):
    """A row of the plan, with how far its operation has got and with its actual times."""

    entry: Entry
    status: Status = NOT_STARTED
    start: Number | None = None
    end: Number | None = None

    @property
    def is_news(self) -> bool:
        """Whether somebody has reported the progress, so that it is not just an earlier replan's assumption."""
        return self.status.is_reported


def read_progress(plan: OpenPlan, now: Number) -> list[Report]:
    """A report for each row of the schedule table, with what the machines' sheets add to it."""
    columns = schedule_columns(plan.table)
    entries = entries_in(columns, plan.instance)
    matcher = Matcher(plan.instance)
    reports: dict[object, Report] = {}
    for report in _reports(plan, columns, entries, now):
        key = _operation_key(matcher, report.entry)
        if key in reports:
            raise _error(report, f"is repeated: it is also on line {reports[key].entry.line}")
        reports[key] = report
    for report in _news_on_machine_sheets(plan, now):
        key = _operation_key(matcher, report.entry)
        if key not in reports:
            raise _error(report, f"has progress here, but no row in the sheet {plan.table.source.sheet}")
        reports[key] = _merged(reports[key], report)
    dispatch_problems(plan, entries, is_to_rebuild=True)  # for its warning
    for report in reports.values():
        if report.start is not None and report.end is not None and report.end < report.start:
            raise _error(report, "has an actual end before its actual start")
    return list(reports.values())


def has_news(plan: OpenPlan, columns: Columns, entries: Sequence[Entry]) -> bool:
    """Whether somebody has noted progress that the rows' own statuses do not show."""
    for role, stage in _STAGE_SHOWN.items():
        if role != "status" and role in columns:
            rows = zip(columns[role].cells, entries, strict=True)
            if any(cell and entry.stage < stage for cell, entry in rows):
                return True
    sheet_columns = (column for sheet in machine_sheets(plan) for column in sheet.table.columns)
    return any(column.heading.meaning in PROGRESS_ROLES and any(column.cells) for column in sheet_columns)


def _operation_key(matcher: Matcher, entry: Entry) -> object:
    """A row's operation, or its names if the shop no longer has it."""
    operation = matcher.operation(entry.job, entry.label)
    return (loose_key(entry.job), loose_key(entry.label)) if operation is None else operation


def _news_on_machine_sheets(plan: OpenPlan, now: Number) -> Iterator[Report]:
    for sheet in machine_sheets(plan):
        _warn_of_stray_cells(plan, sheet)
        if sheet.table.body:
            columns = schedule_columns(sheet.table, sheet.machine)
            entries = entries_in(columns, plan.instance, sheet.machine)
            yield from (report for report in _reports(plan, columns, entries, now) if report.is_news)


def _warn_of_stray_cells(plan: OpenPlan, sheet: MachineSheet) -> None:
    """Name the cells beside a list, or alone in a row but for its first column, where our own remarks stand."""
    width = len(sheet.table.top.cells)
    strays = [(line.number, cell) for line in sheet.notes for cell in line.cells[1:]]
    strays += [(line.number, cell) for line in sheet.table.body for cell in line.cells[width:]]
    for line, cell in strays:
        if cell:
            cause = f"{quoted(cell)} was not read: progress counts only under Actual start and Actual end"
            plan.table.source.warnings.append(str(sheet.table.source.error(cause, line)))  # the sheet's own are dropped


def _reports(plan: OpenPlan, columns: Columns, entries: Sequence[Entry], now: Number) -> Iterator[Report]:
    """What each row's cells of progress say together."""
    times = actual_times(plan, columns, now)
    progress_columns = {role: columns[role] for role in times}
    for row, entry in enumerate(entries):
        report = Report(entry)
        for role, column in progress_columns.items():
            cell = column.cells[row]
            stage = _STAGE_SHOWN[role]
            moment = times[role].get(cell)
            if moment is None:
                in_cell = Report(entry, status_in(cell, stage) or NOT_STARTED)
            elif moment > now:
                cause = f"has {quoted(cell)} under {quoted(column.heading.text)}, which is later than --now"
                raise _error(report, cause)
            elif stage == Stage.RUNNING:
                in_cell = Report(entry, Status(stage), start=moment)
            else:
                in_cell = Report(entry, Status(stage), end=moment)
            report = _merged(report, in_cell)
        yield report


def _merged(known: Report, more: Report) -> Report:
    """Two reports on one operation as one. The further stage counts, and a report outranks an assumption."""
    place = f"{known.entry.source.place}, line {known.entry.line}"
    if loose_key(known.entry.machine) != loose_key(more.entry.machine):
        raise _error(more, f"has progress on {more.entry.machine}, but is on {known.entry.machine} in {place}")

    def actual(what: str, first: Number | None, second: Number | None) -> Number | None:
        if first is not None and second is not None and first != second:
            raise _error(more, f"has another actual {what} in {place}")
        return first if second is None else second

    return Report(
        known.entry,
        status=max(known.status, more.status, key=lambda status: (status.stage, not status.is_assumed)),
        start=actual("start", known.start, more.start),
        end=actual("end", known.end, more.end),
    )


def _error(report: Report, cause: str) -> InputError:
    entry = report.entry
    return entry.source.error(f"operation {entry.label} of {entry.job} {cause}", entry.line)
