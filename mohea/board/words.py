"""Operations and moments as the board's sentences call them."""

from datetime import datetime, time, timedelta
from fractions import Fraction
from math import ceil

from mohea.amounts import short_day_text, span_text
from mohea.board.board import Board, Outage


def when(moment: datetime) -> str:
    """A moment to the minute and without its year, such as Tue 5 Jan 10:15."""
    return f"{short_day_text(moment)} {moment:%H:%M}"


def rough_span(length: timedelta) -> str:
    """A length of time, rounded up to minutes or, from a day on, to hours."""
    grain = timedelta(hours=1) if length >= timedelta(days=1) else timedelta(minutes=1)
    return span_text(Fraction(ceil(length / grain) * grain.seconds))


def operation_name(board: Board, operation: int) -> str:
    job, label = board.instance.operations[operation]
    return f"{job} step {label}"


def outage_subject(board: Board, outage: Outage) -> str:
    """What an outage means, without its times: "Saw is down"."""
    if not outage.who:
        return "The shop is closed"
    return f"{outage.who} is {'down' if outage.who in board.shop.instance.machines else 'away'}"


def outage_span(outage: Outage) -> str:
    end = when(outage.end)
    if outage.end.date() == outage.begin.date():
        end = f"{outage.end:%H:%M}"
    elif outage.end.time() == time():
        last_day = outage.end.date() - timedelta(days=1)
        end = f"the end of {'that day' if last_day == outage.begin.date() else short_day_text(last_day)}"
    return f"from {when(outage.begin)} until {end}"
