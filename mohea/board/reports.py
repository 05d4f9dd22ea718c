"""Telling a board what has happened: that all went to plan, and then which operations did not."""

from datetime import datetime
from fractions import Fraction
from math import ceil

from fjsp.errors import InputError
from fjsp.formats.schedules.progress import Report
from fjsp.formats.schedules.statuses import NOT_STARTED, Status
from fjsp.model.calendar import Calendar
from fjsp.model.crews import crew_calendars
from fjsp.model.progress import Stage
from fjsp.model.resources import crew_of
from mohea.amounts import span_text
from mohea.board.board import Board
from mohea.board.hindsight import in_hindsight
from mohea.board.rows import rows_of, since_start
from mohea.board.timing import matched, with_plan
from mohea.board.words import when
from mohea.replanning.started_work import precedes


def went_to_plan(board: Board, until: datetime) -> Board:
    """The board at a later moment, with its plan taken as followed."""
    if until < board.now:
        raise InputError(f"The board stands at {when(board.now)}, and cannot go back but by Undo.")
    shop = board.shop.instance
    return with_plan(board, matched(shop, rows_of(board.schedule, shop), until, is_followed=True), until)


def ran(board: Board, operation: int, *, start: datetime | None = None, end: datetime | None = None) -> Board:
    """The board with an operation's actual start, its actual end, or both. What was reported before stays otherwise.

    With no end, it took its listed time. With no start, it started as planned, if that can be.
    """
    for moment in filter(None, (start, end)):
        _require_past(board, moment)
    if not start and board.progress.start_is_reported[operation]:
        start = board.start_of(operation)
    if not end and board.progress.end_is_reported[operation]:
        end = board.end_of(operation)
    if start and end and end < start:
        raise InputError(f"It cannot have started at {when(start)} and ended at {when(end)}.")

    likely_start = start or board.start_of(operation)
    if end and not start and likely_start >= end:
        likely_start = _start_to_end_at(board, operation, int(board.dates.ticks(end)))
    shop = board.shop.instance
    actual_end = since_start(shop, end) if end else None
    entry = _row(board, operation).entry._replace(start=since_start(shop, likely_start), end=actual_end)
    status = Status(Stage.DONE if end else Stage.RUNNING)
    return _with_exception(board, operation, Report(entry, status, entry.start if start else None, actual_end))


def still_running(board: Board, operation: int, minutes_left: int) -> Board:
    """The board on which an operation has so much work left.

    A plan's table can only say that by a start that is late enough, so a reported start is given up.
    """
    _require_no_reported_successor(board, operation)
    time = int(board.schedule.time[operation])
    listed_seconds = time * board.dates.tick_seconds
    if not 0 < minutes_left <= ceil(listed_seconds / 60):
        raise InputError(
            f"It can have at most its listed time left, which is {span_text(listed_seconds)}. "
            "If it will take longer, tell that its machine is down."
        )
    time_left = min(time, ceil(Fraction(60 * minutes_left) / board.dates.tick_seconds))
    end = int(_calendar_of(board, operation).finish(board.progress.now, time_left))
    start = min(board.now, _start_to_end_at(board, operation, end))
    entry = _row(board, operation).entry._replace(start=since_start(board.shop.instance, start), end=None)
    return _with_exception(board, operation, Report(entry, Status(Stage.RUNNING)))


def not_started(board: Board, operation: int) -> Board:
    """The board on which an operation has not started, and so nor has the rest of its order."""
    _require_no_reported_successor(board, operation)
    entry = _row(board, operation).entry._replace(end=None, status=NOT_STARTED)
    return _with_exception(board, operation, Report(entry))


def _row(board: Board, operation: int) -> Report:
    return rows_of(board.schedule, board.shop.instance)[operation]


def _with_exception(board: Board, operation: int, row: Report) -> Board:
    shop = board.shop.instance
    rows = rows_of(board.schedule, shop)
    exceptions = {operation: rows[operation].entry.start}
    rows[operation] = row
    old = in_hindsight(matched(shop, rows, board.now), since_start(shop, board.now), exceptions)
    return with_plan(board, old, board.now)


def _calendar_of(board: Board, operation: int) -> Calendar:
    schedule = board.schedule
    calendars = crew_calendars(board.instance, schedule.option[operation], crew_of(schedule.crew[operation]))
    return calendars.running if calendars else board.instance.calendar_of(schedule.machine[operation])


def _start_to_end_at(board: Board, operation: int, end: int) -> datetime:
    return board.dates.moment(_calendar_of(board, operation).latest_start(end, int(board.schedule.time[operation])))


def _require_past(board: Board, moment: datetime) -> None:
    if moment > board.now:
        raise InputError(f"{when(moment)} is still to come: the board stands at {when(board.now)}.")
    if moment.date() < board.dates.start.date():
        raise InputError(f"That is before the plan began, at {when(board.dates.start)}.")


def _require_no_reported_successor(board: Board, operation: int) -> None:
    progress = board.progress
    if precedes(board.instance, progress.start_is_reported | progress.end_is_reported)[operation]:
        raise InputError("A step that follows it is reported to have started. Correct that one first.")
