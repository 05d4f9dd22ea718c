"""What a plan in use says has happened: in its schedule table, and on the machines' sheets of its workbook."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fjsp.errors import InputError
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.schemas import PROGRESS_ROLES
from fjsp.formats.schedules.actual_times import actual_times
from fjsp.formats.schedules.date_order import with_date_order
from fjsp.formats.schedules.dispatch_lists import MachineSheet, dispatch_problems, machine_sheets
from fjsp.formats.schedules.entries import Entry, entries_in, schedule_columns
from fjsp.formats.schedules.matching import Matcher, loose_key
from fjsp.formats.schedules.opening import OpenPlan
from fjsp.formats.schedules.pins import Edit, edits_by_line
from fjsp.formats.schedules.statuses import NOT_STARTED, Status, status_in
from fjsp.messages import quoted
from fjsp.model.progress import Pin, Stage
from fjsp.model.scale import Number

# What a moment or a check mark in each column shows an operation to have reached.
_STAGE_SHOWN = {"actual start": Stage.RUNNING, "actual end": Stage.DONE, "done": Stage.DONE, "status": Stage.DONE}

# The columns with which the table of a replan begins.
_OUR_HEADINGS = ("job", "operation", "machine", "start", "end", "cost", "actual start", "actual end", "status")


class Report(NamedTuple):
    """A row of the plan, with how far its operation has got and with its actual times."""

    entry: Entry
    status: Status = NOT_STARTED
    start: Number | None = None
    end: Number | None = None
    is_old: bool = False  # the replan that wrote the table knew of this progress
    pin: Pin = Pin.NONE
    is_edited: bool = False  # its machine or start was changed by hand, which pins it

    @property
    def is_reported(self) -> bool:
        """Whether somebody has reported the progress, so that it is not just an earlier replan's assumption."""
        return self.status.is_reported

    @property
    def is_news(self) -> bool:
        """Whether it was reported since the plan was made."""
        return self.is_reported and not self.is_old


def read_progress(plan: OpenPlan, now: Number, *, reads_pins: bool = True) -> list[Report]:
    """A report for each row of the schedule table, with what the machines' sheets add to it."""
    plan = with_date_order(plan, now)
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
    for report in reports.values():
        if report.start is not None and report.end is not None and report.end < report.start:
            raise _error(report, "has an actual end before its actual start")

    edits = edits_by_line(plan, entries) if reads_pins else {}
    as_written = [edits[entry.line].as_written if entry.line in edits else entry for entry in entries]
    dispatch_problems(plan, as_written, is_to_rebuild=True)  # for its warning of any other difference
    made_at = _moment_of_replan(plan, entries)
    dated = [report._replace(is_old=_was_known(report, made_at)) for report in reports.values()]
    return [_with_pin(report, edits.get(report.entry.line)) for report in dated] if reads_pins else dated


def _moment_of_replan(plan: OpenPlan, entries: Sequence[Entry]) -> Number | None:
    """When the replan that wrote a table was made, at the latest. None if the table is not a replan's."""
    if plan.replanned_at is not None:
        return plan.replanned_at
    headings = tuple(column.heading.text for column in plan.table.columns)
    if headings[: len(_OUR_HEADINGS)] != _OUR_HEADINGS:
        return None
    open_starts = [entry.start for entry in entries if entry.stage == Stage.OPEN]
    return min(open_starts, default=None)


def _was_known(report: Report, made_at: Number | None) -> bool:
    """Whether a row's progress is just what the replan wrote. A status that was typed in since lies after its time."""
    entry = report.entry
    if made_at is None or report.status != entry.status:
        return False
    reached_at = entry.end if entry.stage == Stage.DONE and entry.end is not None else entry.start
    return reached_at <= made_at


def _with_pin(report: Report, edit: Edit | None) -> Report:
    """A report with its row's pin. An edited row loses the end and the cost that it was written with."""
    entry = report.entry
    if edit is None:
        return report._replace(pin=entry.pin)
    entry = entry._replace(end=None, time=None, cost=None)
    return report._replace(entry=entry, pin=max(entry.pin, edit.pin), is_edited=True)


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
            yield from (report for report in _reports(plan, columns, entries, now) if report.is_reported)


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
