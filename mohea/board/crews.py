"""Who else could do an operation, and handing running work over to them."""

from collections.abc import Iterator
from itertools import islice

from fjsp.errors import InputError
from fjsp.formats.columns.lists import as_list
from fjsp.model.crews import crew_calendars, possible_crews
from fjsp.model.progress import Stage
from fjsp.model.resources import Crew, crew_of
from fjsp.timing.timetable import Way
from mohea.board.board import Board
from mohea.board.rows import assumed, rows_of, since_start
from mohea.board.timing import with_rows
from mohea.board.words import operation_name

_MOST_CREWS = 50  # that are looked at for one operation


def other_crews(board: Board, operation: int, machine: str) -> Iterator[Way]:
    """The crews but its own that could do an operation on a machine, each with its option in the board's shop."""
    shop = board.shop.instance
    own = sorted(crew_of(board.schedule.crew[operation]))
    options = [one for one in shop.options_of(operation) if shop.machines[shop.option_machine[one]] == machine]
    ways = (Way(option, crew) for option in options for crew in possible_crews(shop, option))
    return islice((way for way in ways if way.crew and sorted(way.crew) != own), _MOST_CREWS)


def crew_cell(board: Board, crew: Crew) -> str:
    """A crew as a schedule table has it."""
    resources = board.shop.instance.resources
    return as_list(resources.names_of(crew)) if resources else ""


def stand_ins(board: Board, operation: int) -> dict[str, Way]:
    """The crews that are free to take over a running operation before it ends, by their cells and the soonest first."""
    if board.progress.stage[operation] != Stage.RUNNING:
        return {}
    uses = board.schedule.uses
    is_held = board.progress.has_started[uses.operation] & (uses.end > board.progress.now)
    if operation not in uses.operation[is_held]:  # its setup is over, and the machine runs by itself
        return {}
    busy = set(uses.resource[is_held & (uses.operation != operation)].tolist())
    ways = [way for way in other_crews(board, operation, board.machine_of(operation)) if busy.isdisjoint(way.crew)]
    shop = board.shop.instance
    assert shop.dates
    now = int(shop.dates.ticks(board.now))

    def opening(way: Way) -> int:
        calendars = crew_calendars(shop, *way)
        assert calendars
        return int(calendars.opening.next_open(now))

    is_there = {way: shop.dates.moment(opening(way)) < board.end_of(operation) for way in ways}
    return {crew_cell(board, way.crew): way for way in sorted(ways, key=opening) if is_there[way]}


def handed_over(board: Board, operation: int, cell: str) -> Board:
    """The board on which another crew does the rest of a running operation.

    A row has one crew, so it gets the start with which that crew would have got as far by now.
    """
    ways = stand_ins(board, operation)
    if cell not in ways:
        raise InputError(f"{cell} cannot take over {operation_name(board, operation)} now.")
    schedule = board.schedule
    now = board.progress.now
    own = crew_calendars(board.instance, schedule.option[operation], crew_of(schedule.crew[operation]))
    time_done = int(own.opening.worked(now) - own.opening.worked(schedule.start[operation])) if own else 0

    shop = board.shop.instance
    calendars = crew_calendars(shop, *ways[cell])
    assert shop.dates
    assert calendars
    in_shop_ticks = int(time_done * board.dates.tick_seconds / shop.dates.tick_seconds)
    start = shop.dates.moment(calendars.opening.latest_start(int(shop.dates.ticks(board.now)), in_shop_ticks))
    rows = rows_of(schedule, shop)
    entry = rows[operation].entry._replace(start=since_start(shop, start), end=None, crew=cell)
    rows[operation] = rows[operation]._replace(entry=entry, status=assumed(Stage.RUNNING), start=None)
    return with_rows(board, rows)
