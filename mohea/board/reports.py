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


def started_at(board: Board, operation: int, start: datetime) -> Board:
    """The board with an operation's actual start. Unless its end is reported too, it took its listed time."""
    _require_past(board, start)
    row = _row(board, operation)
    moment = since_start(board.shop.instance, start)
    if row.end is not None and row.end < moment:
        raise InputError(f"It is reported to have ended before that, at {when(board.end_of(operation))}.")
    stage = Stage.RUNNING if row.end is None else Stage.DONE
    entry = row.entry._replace(start=moment, end=row.end)
    return _with_exception(board, operation, Report(entry, Status(stage), moment, row.end))


def ended_at(board: Board, operation: int, end: datetime) -> Board:
    """The board with an operation's actual end. It started as planned, if that can be."""
    _require_past(board, end)
    row = _row(board, operation)
    moment = since_start(board.shop.instance, end)
    if row.start is not None and row.start > moment:
        raise InputError(f"It is reported to have started after that, at {when(board.start_of(operation))}.")
    entry = row.entry._replace(end=moment)
    if row.start is None and entry.start >= moment:
        start = _start_to_end_at(board, operation, int(board.dates.ticks(end)))
        entry = entry._replace(start=since_start(board.shop.instance, start))
    return _with_exception(board, operation, Report(entry, Status(Stage.DONE), row.start, moment))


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
