"""Moving an operation to another machine or time, which pins it, and changing its pin."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from itertools import islice

import numpy as np

from fjsp.errors import InputError
from fjsp.formats.schedules.matching import Names
from fjsp.messages import listing
from fjsp.model.progress import Pin
from fjsp.model.resources import crew_of
from mohea.board.board import Board
from mohea.board.crews import crew_cell, other_crews
from mohea.board.rows import rows_of, since_start
from mohea.board.timing import with_rows
from mohea.board.words import operation_name, when
from mohea.replanning.pins import cause_of_delay

_LEEWAY_SECONDS = 15 * 60  # of open time, beyond its changeover, by which a dropped operation may start later
_MOST_CREWS_TRIED = 4  # each takes a whole timetable


class TooEarlyError(InputError):
    """An operation cannot start where it was dropped, but could at `soonest`."""

    def __init__(self, cause: str, soonest: datetime) -> None:
        super().__init__(cause)
        self.soonest = soonest


def machines_for(board: Board, operation: int) -> list[str]:
    """The machines that can do an operation, whether or not it is pinned."""
    shop = board.shop.instance
    return list(dict.fromkeys(shop.machines[shop.option_machine[option]] for option in shop.options_of(operation)))


def moved(board: Board, operation: int, machine: str, start: datetime) -> Board:
    """The board with an operation pinned to a machine and a start. Other work goes before or after it."""
    name = operation_name(board, operation)
    _require_open(board, operation)
    machines = machines_for(board, operation)
    place = Names(machines).find(machine)
    if place is None:
        raise InputError(f"{machine} cannot do {name}; only {listing(machines)} can.")
    if start < board.now:
        raise InputError(f"{when(start)} has passed: the board stands at {when(board.now)}.")

    attempts = []
    for crew in _crews_to_try(board, operation, machines[place]):
        attempt = _with_pinned_start(board, operation, machines[place], crew, start)
        if _is_near_enough(attempt, operation, start):
            _require_other_pins_kept(board, attempt, operation)
            return attempt
        attempts.append(attempt)
        if not _waits_for_crew(attempt, operation, start):
            break
    best = min(attempts, key=lambda attempt: attempt.start_of(operation))
    _require_other_pins_kept(board, best, operation)
    cause = cause_of_delay(best.schedule, operation)
    raise TooEarlyError(f"{name} cannot start at {when(start)}, since {cause}.", best.start_of(operation))


def with_pin(board: Board, operation: int, pin: Pin) -> Board:
    """The board with another pin on an operation, or none. Unless its start is pinned, it is as early as it can be."""
    _require_open(board, operation)
    rows = rows_of(board.schedule, board.shop.instance)
    rows[operation] = rows[operation]._replace(entry=rows[operation].entry._replace(pinned_resource=""), pin=pin)
    return with_rows(board, rows)


def _require_open(board: Board, operation: int) -> None:
    if board.progress.has_started[operation]:
        status = board.progress.status(operation)
        raise InputError(f"{operation_name(board, operation)} is {status}. If it has not started, tell that first.")


def _crews_to_try(board: Board, operation: int, machine: str) -> Iterator[str]:
    """The cells of some crews for an operation on a machine. Its own is first, and is replaced if it cannot do it."""
    yield crew_cell(board, crew_of(board.schedule.crew[operation]))
    for _, crew in islice(other_crews(board, operation, machine), _MOST_CREWS_TRIED - 1):
        yield crew_cell(board, crew)


def _with_pinned_start(board: Board, operation: int, machine: str, crew: str, start: datetime) -> Board:
    shop = board.shop.instance
    rows = rows_of(board.schedule, shop)
    entry = rows[operation].entry._replace(machine=machine, start=since_start(shop, start), crew=crew)
    rows[operation] = rows[operation]._replace(entry=entry, pin=Pin.START)
    return with_rows(board, rows)


def _is_near_enough(attempt: Board, operation: int, wished: datetime) -> bool:
    """Whether an operation starts about where it was dropped. A night in between is no delay, but a breakdown is."""
    schedule = attempt.schedule
    shifts = replace(attempt.instance.calendar_of(schedule.machine[operation]), closures=())
    delay = shifts.worked(schedule.start[operation]) - shifts.worked(int(attempt.dates.ticks(wished)))
    return int(delay - schedule.changeover_time[operation]) * attempt.dates.tick_seconds <= _LEEWAY_SECONDS


def _waits_for_crew(attempt: Board, operation: int, wished: datetime) -> bool:
    """Whether one of an operation's crew is away when it should start, or is the last thing that it waits for."""
    schedule = attempt.schedule
    resources = attempt.instance.resources
    if not resources:
        return False
    moment = int(attempt.dates.ticks(wished))
    is_away = any(resources.calendars[one].next_open(moment) > moment for one in crew_of(schedule.crew[operation]))
    uses = schedule.uses
    uses_before = uses.previous[(uses.operation == operation) & (uses.previous >= 0)]
    return is_away or bool((uses.end[uses_before] == schedule.start[operation]).any())


def _require_other_pins_kept(before: Board, after: Board, operation: int) -> None:
    for other in np.flatnonzero(before.progress.has_pinned_start).tolist():
        if other != operation and after.start_of(other) != before.start_of(other):
            raise InputError(
                f"That would delay {operation_name(before, other)}, which is pinned to "
                f"{when(before.start_of(other))}. Unpin that one first."
            )
