"""Operations and moments as the board's sentences call them."""

from datetime import datetime, time

from mohea.amounts import short_day_text
from mohea.board.board import Board, Outage


def when(moment: datetime) -> str:
    """A moment to the minute and without its year, such as Tue 5 Jan 10:15."""
    return f"{short_day_text(moment)} {moment:%H:%M}"


def operation_name(board: Board, operation: int) -> str:
    job, label = board.instance.operations[operation]
    return f"{job} step {label}"


def outage_subject(board: Board, outage: Outage) -> str:
    """What an outage means, without its times: "Saw is down"."""
    if not outage.who:
        return "The shop is closed"
    return f"{outage.who} is {'down' if outage.who in board.shop.instance.machines else 'away'}"


def outage_span(outage: Outage) -> str:
    is_on_one_day = outage.end.date() == outage.begin.date() and outage.end.time() != time()
    end = f"{outage.end:%H:%M}" if is_on_one_day else when(outage.end)
    return f"from {when(outage.begin)} until {end}"
