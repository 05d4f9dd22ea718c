"""A moment, a duration or a budget as someone typed it. It may be spelled in any way that a table's cell may."""

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import TypeAlias

from fjsp.errors import InputError
from fjsp.formats import limits
from fjsp.formats.grid.short_years import LONGEST_SPAN
from fjsp.formats.grid.xlsx.number_formats import duration_text
from fjsp.formats.schedules.entries import time_since_start
from fjsp.formats.text.amounts import AmountParser, as_number, exact_decimals, in_unit
from fjsp.formats.text.dates import Moment, date_readings, has_short_year, in_date_order, year_first_reading
from fjsp.formats.text.numerals import parse_numeral, require_in_range, rounded
from fjsp.formats.text.units import currency
from fjsp.formats.text.unreadable import UnreadableError
from fjsp.messages import quoted
from fjsp.model.dates import Dates
from fjsp.model.instance import Instance
from fjsp.model.scale import Number
from fjsp.results.result import RunResult
from fjsp.timing.objectives import scale_of, value_of

Limit: TypeAlias = Number | float | str | date | timedelta

_EXPECTED = "expected a number such as 1250 or 37.5, or a date as 2027-01-31"
_SMALLEST_TYPICAL = 1e-9  # stands in for a front's value of 0, which has no logarithm


def deadline_of(result: RunResult, wish: Limit) -> Decimal:
    """A deadline in the shop's unit, since its start. A bare date means the end of that day."""
    instance = result.instance
    number = _plain_number(wish, "the deadline")
    if number is not None and not _is_date_in_digits(instance, wish):
        return number
    text = _text_of(wish)
    moment = _date(instance, text, result.settings.get("date_order"))
    if moment:
        ticks = math.floor(_dates(instance, "the deadline").ticks(moment.end))
        return Decimal(ticks).scaleb(-instance.time_scale.decimals)
    return _time(instance, text, "deadline", _likelier_mark(result, text, "makespan"))


def moment_of(instance: Instance, wish: Limit, option: str) -> Decimal:
    """A moment in the shop's unit, since its start. A bare date means the start of that day."""
    is_time_of_day = isinstance(wish, str) and ":" in wish and not any(sign in wish for sign in "-/. ")
    if instance.dates and is_time_of_day:
        raise InputError(f"{option} {wish} has a time but no date; write it as {instance.moment_text(0)!r}")
    value = _time_or_date(instance, wish, option)
    if isinstance(value, Moment):
        return time_since_start(_dates(instance, option), value.at)
    return _in_range(value, option)


def duration_of(instance: Instance, wish: Limit, option: str) -> Decimal:
    """A length of time in the shop's unit."""
    value = _time_or_date(instance, duration_text(wish) if isinstance(wish, timedelta) else wish, option)
    if isinstance(value, Moment) or value < 0:
        raise InputError(f"expected a length of time for {option}, such as 2h, 90min or 1:30, found {wish!r}")
    return _in_range(value, option)


def budget_of(result: RunResult, wish: Limit) -> Decimal:
    """A budget in the shop's currency."""
    number = _plain_number(wish, "the budget")
    if number is not None:
        return number
    text = str(wish).strip()
    with _refusing("budget", text):
        budget = AmountParser({text}, _likelier_mark(result, text, "cost")).cost(text)
        value = _exact(budget.value, signed=False)
    shop_unit = result.instance.cost_scale.unit
    if budget.unit and currency(shop_unit) not in (None, budget.unit):
        raise InputError(f"the budget is in {budget.unit}, but the shop's costs are in {shop_unit}")
    return value


def thousands_hint(result: RunResult, objective: str, text: str | None) -> str | None:
    """A remark on a plain limit such as 12.500, which is 12.5, if the front's values suggest that 12500 was meant."""
    if not text or not re.fullmatch(r"\d+\.\d+", text):
        return None
    if _likelier_mark(result, text, objective) != ",":
        return None
    return f"The point in {text} marks decimals; for thousands, type {text.replace('.', '')}."


def _time_or_date(instance: Instance, wish: Limit, option: str) -> Decimal | Moment:
    """The value of an option of a command that has read the shop itself."""
    number = _plain_number(wish, f"the {option}" if option.isalpha() else option)
    if number is not None and not _is_date_in_digits(instance, wish):
        return number
    text = _text_of(wish)
    date_order = instance.origin.options.get("date_order") if instance.origin else None
    return _date(instance, text, date_order) or _time(instance, text, f"value of {option}")


def _plain_number(wish: Limit, subject: str) -> Decimal | None:
    """A number with a decimal point, as it was written: the float 0.3 admits 0.1 + 0.2."""
    try:
        number = Decimal(str(wish))
    except ArithmeticError:
        return None
    if number.is_nan():
        raise InputError(f"expected a number for {subject}, such as 1250 or 37.5, found {wish!r}")
    return number


def _text_of(wish: Limit) -> str:
    return wish.isoformat(" ") if isinstance(wish, datetime) else str(wish).strip()


def _is_date_in_digits(instance: Instance, wish: Limit) -> bool:
    """In a shop with dates, 20270105 is a date, as it is in a cell. But a program may count so many seconds."""
    if not isinstance(wish, str) and instance.time_scale.unit == "s":
        return False
    text = _text_of(wish)
    with _refusing("date", text):
        return bool(instance.dates and date_readings(text))


def _date(instance: Instance, text: str, date_order: str | None) -> Moment | None:
    with _refusing("date", text):
        readings = date_readings(text)
        if not readings:
            return None
        year_first = year_first_reading(text) if has_short_year(text) else None
        if year_first and instance.start and _is_only_one_near(year_first, readings.values(), instance.start):
            return year_first
        return in_date_order(readings, date_order)


def _is_only_one_near(moment: Moment, others: Iterable[Moment], start: datetime) -> bool:
    return abs(moment.at - start) <= LONGEST_SPAN < min(abs(other.at - start) for other in others)


def _time(instance: Instance, text: str, subject: str, decimal_mark: str | None = None) -> Decimal:
    """A time such as 2h or 1:30 in the shop's unit. If the shop has none, the number counts as it is."""
    shop_unit = instance.time_scale.unit
    with _refusing(subject, text):
        time = AmountParser({text}, decimal_mark).time(text, default_unit=shop_unit)
        return _exact(in_unit(time, shop_unit or time.unit), signed=True)


def _exact(value: Decimal, *, signed: bool) -> Decimal:
    """A value in range, and rounded as a cell's would be."""
    return Decimal(as_number(rounded(require_in_range(value, signed=signed), exact_decimals(value))))


def _likelier_mark(result: RunResult, text: str, objective: str) -> str | None:
    """The decimal mark of a number such as 1,250. Its readings are a thousandfold apart, so the front's values tell."""
    numeral = parse_numeral(text)
    if not numeral or not numeral.is_ambiguous:
        return None
    typical = scale_of(result.instance, objective).number(value_of(result.front[0].schedule, objective))
    magnitude = math.log(max(float(typical), _SMALLEST_TYPICAL))
    return min(".,", key=lambda mark: abs(math.log(abs(numeral.value(mark))) - magnitude))


def _dates(instance: Instance, subject: str) -> Dates:
    if not instance.dates:
        raise InputError(f"{instance.name} has no dates, so {subject} must be a time since its start, such as 37.5")
    return instance.dates


def _in_range(time: Decimal, option: str) -> Decimal:
    if abs(time) >= limits.NUMBER:
        raise InputError(f"{option} {time} is too large")
    return round(time, limits.ROUNDED_DECIMALS).normalize() + 0  # adding 0 turns 1E+2 into 100


@contextmanager
def _refusing(subject: str, text: str) -> Iterator[None]:
    """Turn a parser's error into one for the user. Advice to give an option that only a reader has is replaced."""
    try:
        yield
    except UnreadableError as error:
        advice = error.advice if error.advice and "--" not in error.advice else _EXPECTED
        shown = f" {quoted(text)}" if text else ""
        raise InputError(f"the {subject}{shown} {error.fault}; {advice}", advice=advice) from None
