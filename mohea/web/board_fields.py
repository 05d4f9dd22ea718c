"""The fields of the board's forms. The browser's own fields send dates and numbers in one spelling."""

import re
from datetime import date, datetime
from decimal import Decimal

from flask import request

from fjsp.errors import InputError
from fjsp.messages import quoted
from mohea.board.board import Board, Outage

_LONGEST_TEXT = 200  # characters of what is typed freely
_WEIGHT = re.compile(r"[0-9]{1,6}(?:\.[0-9]{1,4})?")
_YEARS = range(1970, 2200)  # any other is a slip


def text_field(name: str) -> str:
    """What was typed, on one line."""
    printable = "".join(letter if letter.isprintable() else " " for letter in request.values.get(name, ""))
    text = " ".join(printable.split())
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"{quoted(text)} is too long: the most is {_LONGEST_TEXT} characters.")
    return text


def moment_field(name: str) -> datetime:
    text = request.values.get(name, "")
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise InputError(f"Expected a date and a time, such as 2027-01-31 14:30, found {quoted(text)}.") from None
    if moment.tzinfo or moment.year not in _YEARS:
        raise InputError(f"Expected a local date and time of our years, found {quoted(text)}.")
    return moment.replace(microsecond=0)


def day_field(name: str) -> date:
    return moment_field(name).date()


def weight_field() -> Decimal:
    text = request.values.get("weight", "1")
    if not _WEIGHT.fullmatch(text):
        raise InputError(f"Expected a weight such as 1 or 2.5, found {quoted(text)}.")
    return Decimal(text)


def whole_number_field(name: str) -> int:
    number = request.values.get(name, type=int)
    if number is None:
        raise InputError(f"Expected a whole number, found {quoted(request.values.get(name, ''))}.")
    return number


def operation_field(board: Board) -> int:
    """The operation that the fields job and operation name."""
    return board.operation_named(request.values.get("job", ""), request.values.get("operation", ""))


def typed_outage_field(board: Board) -> Outage | None:
    """The typed outage whose key is in the field typed, if that is filled in."""
    key = request.values.get("typed")
    if not key:
        return None
    for outage in board.typed_outages:
        if outage_key(outage) == key:
            return outage
    raise InputError("The board no longer has that breakdown or absence.")


def outage_key(outage: Outage) -> str:
    """What stands for an outage in a form. Its place in a list could mean another one after a change."""
    return "|".join((outage.begin.isoformat(), outage.end.isoformat(), outage.who, outage.reason))
