"""A board against the clock on the wall."""

from datetime import datetime, time, timedelta
from functools import lru_cache

from mohea.board.board import Board
from mohea.board.reports import went_to_plan

# For so long a board keeps its moment, so that work which is about to start does not slip from the planner's hands.
_SITTING = timedelta(minutes=30)
_AFTERMATH = timedelta(days=7)  # after the end of a plan, in which it is still the shop's


def is_live(board: Board, clock: datetime) -> bool:
    """Whether the clock lies within a board's plan. That of an example, or of next month, is only being tried out."""
    return board.now <= clock <= max(board.now, board.dates.moment(board.schedule.completion.max())) + _AFTERMATH


def is_behind(board: Board, clock: datetime) -> bool:
    """Whether so much time has passed that the planner should say how it went."""
    return is_live(board, clock) and clock - board.now >= _SITTING


def present(board: Board, clock: datetime) -> datetime:
    """The moment at which a change takes effect."""
    return clock if is_behind(board, clock) else board.now


@lru_cache(maxsize=1)  # an open page asks for the same one many times
def caught_up(board: Board, moment: datetime) -> Board:
    """The board at a moment, if that is later than its own. As in a replan, a plan without news was followed."""
    return went_to_plan(board, moment) if moment > board.now else board


def next_morning(board: Board) -> datetime:
    """When the first machine opens on the next day on which one does. Round the clock, that is 06:00."""
    tomorrow = datetime.combine(board.now.date() + timedelta(days=1), time(6))
    ticks = int(board.dates.ticks(tomorrow))
    opening = min(int(calendar.next_open(ticks)) for calendar in board.instance.distinct_calendars.calendars)
    return board.dates.moment(opening).replace(second=0, microsecond=0)
