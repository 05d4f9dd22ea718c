"""A moment, a duration or a budget as someone typed it. It may be spelled in any way that a table's cell may."""

import math
from datetime import date, datetime, timedelta
from decimal import Decimal
from pathlib import Path
from typing import TypeAlias

from fjsp.errors import InputError
from fjsp.formats.columns.moments import read_dates
from fjsp.formats.columns.quantities import NumberReader
from fjsp.formats.grid.table import Column
from fjsp.formats.grid.xlsx.number_formats import duration_text
from fjsp.formats.schedules.entries import time_since_start
from fjsp.formats.source import Source
from fjsp.formats.text.dates import Moment
from fjsp.formats.text.headings import Heading
from fjsp.formats.text.numerals import parse_numeral
from fjsp.formats.text.units import currency
from fjsp.model.dates import Dates
from fjsp.model.instance import Instance
from fjsp.model.objectives import scale_of, value_of
from fjsp.model.scale import Number
from fjsp.results.result import RunResult

Limit: TypeAlias = Number | float | str | date | timedelta


def deadline_of(result: RunResult, wish: Limit) -> Decimal:
    """In the shop's unit, since its start. A bare date means the end of that day."""
    instance, time = result.instance, _time(result.instance, wish, "deadline", result)
    if isinstance(time, Decimal):
        return time
    ticks = _dates(instance, "the deadline").ticks(time.end)
    return Decimal(ticks.numerator // ticks.denominator).scaleb(-instance.time_scale.decimals)


def moment_of(instance: Instance, wish: Limit, option: str) -> Decimal:
    """In the shop's unit, since its start. A bare date means the start of that day."""
    if instance.dates and isinstance(wish, str) and ":" in wish and not any(map(wish.__contains__, "-/. ")):
        raise InputError(f"{option} {wish} has a time but no date; write it as {instance.moment_text(0)!r}")
    time = _time(instance, wish, option)
    return _in_range(time, option) if isinstance(time, Decimal) else time_since_start(_dates(instance, option), time.at)


def duration_of(instance: Instance, wish: Limit, option: str) -> Decimal:
    time = _time(instance, duration_text(wish) if isinstance(wish, timedelta) else wish, option)
    if not isinstance(time, Decimal) or time < 0:
        raise InputError(f"expected a length of time for {option}, such as 2h, 90min or 1:30, found {wish!r}")
    return _in_range(time, option)


def _time(instance: Instance, wish: Limit, what: str, result: RunResult | None = None) -> Decimal | Moment:
    if (number := _plain(wish, what)) is not None:
        return number
    text = wish.isoformat(" ") if isinstance(wish, datetime) else str(wish).strip()
    if result:
        source, column = _cell(result, text, "makespan")
    else:
        source = Source(Path(), b"", date_order=instance.origin and instance.origin.options.get("date_order"))
        column = Column(source, Heading(what, meaning=f"value of {what}"), [text], [0], -1)
    try:
        moment = read_dates(source, [column]).get(text)
        return moment or Decimal(
            NumberReader(source, [column]).times([column], clock=instance.time_scale.unit)[0][0][0]
        )
    except InputError as error:
        raise InputError(_advice(error)) from None


def _dates(instance: Instance, what: str) -> Dates:
    if not instance.dates:
        raise InputError(f"{instance.name} has no dates, so {what} must be a time since its start, such as 37.5")
    return instance.dates


def _in_range(time: Decimal, option: str) -> Decimal:
    if abs(time) >= 10**12:
        raise InputError(f"{option} {time} is too large")
    return round(time, 6).normalize() + 0


def budget_of(result: RunResult, wish: Limit) -> Decimal:
    instance = result.instance
    if (number := _plain(wish, "budget")) is not None:
        return number
    source, column = _cell(result, str(wish).strip(), "cost")
    try:
        ((amount,),), unit = NumberReader(source, [column]).costs([column])
    except InputError as error:
        raise InputError(_advice(error)) from None
    if unit and currency(instance.cost_scale.unit) not in (None, unit):
        raise InputError(f"the budget is in {unit}, but the shop's costs are in {instance.cost_scale.unit}")
    return Decimal(amount)


def _plain(wish: Limit, what: str) -> Decimal | None:
    """A number with a decimal point, as it was written: the float 0.3 admits 0.1 + 0.2."""
    try:
        number = Decimal(str(wish))
    except ArithmeticError:
        return None
    if number.is_nan():
        raise InputError(f"expected a number for {'the ' * what.isalpha()}{what}, such as 1250 or 37.5, found {wish!r}")
    return number


def _cell(result: RunResult, text: str, objective: str) -> tuple[Source, Column]:
    """The two readings of 1,250 are a thousandfold apart, so the front's own values tell which is meant."""
    numeral, mark = parse_numeral(text), None
    if numeral and numeral.is_ambiguous:
        typical = scale_of(result.instance, objective).number(value_of(result.front[0].schedule, objective))
        readings = {each: numeral.value(each) for each in ".,"}
        mark = min(readings, key=lambda each: abs(math.log(abs(readings[each])) - math.log(max(float(typical), 1e-9))))
    source = Source(Path(), b"", decimal=mark, date_order=result.settings.get("date_order"))
    what = "budget" if objective == "cost" else "deadline"
    return source, Column(source, Heading(what, meaning=what), [text], [0], -1)


def _advice(error: InputError) -> str:
    """The reader's message, but for the options that only a reader has."""
    cause, *remedy = error.cause.split("; ")
    return (
        f"{cause}; expected a number such as 1250 or 37.5, or a date as 2027-01-31"
        if not remedy or "--" in remedy[0]
        else error.cause
    )
