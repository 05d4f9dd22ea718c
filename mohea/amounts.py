"""Ticks as people read them: numbers with their units or, in a shop that has dates, dates and spans of time."""

from datetime import date, datetime, time, timedelta
from fractions import Fraction

from fjsp.formats.grid.writing import Value
from fjsp.formats.text.calendar_words import DAY_NAMES
from fjsp.model.dates import UNIT_SECONDS
from fjsp.model.instance import Instance
from fjsp.model.objectives import OBJECTIVE_TABLE, scale_of

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def is_clocked(instance: Instance, objective: str) -> bool:
    """Whether it reads as a date or a span of time."""
    return bool(instance.dates) and OBJECTIVE_TABLE[objective].is_time


def figure(instance: Instance, objective: str, ticks: int) -> str:
    """An amount without its `unit`, such as 1,250.50. Money that has decimals shows at least two."""
    scale = scale_of(instance, objective)
    if instance.dates and objective == "makespan":
        return moment_text(instance.dates.moment(ticks))
    if is_clocked(instance, objective):
        return difference(instance, objective, ticks)
    whole, rest = divmod(ticks, scale.ticks_per_unit)
    if not scale.decimals:
        return f"{whole:,}"
    fraction = f"{rest:0{scale.decimals}d}"
    return f"{whole:,}.{fraction.ljust(2, '0') if objective == 'cost' else fraction.rstrip('0')}".rstrip(".")


def unit(instance: Instance, objective: str) -> str:
    return "" if is_clocked(instance, objective) else scale_of(instance, objective).unit


def amount(instance: Instance, objective: str, ticks: int) -> str:
    return f"{figure(instance, objective, ticks)} {unit(instance, objective)}".rstrip()


def difference(instance: Instance, objective: str, ticks: int) -> str:
    """So much more or less. Work is counted in hours, as a day of it has no fixed length."""
    scale = scale_of(instance, objective)
    if not is_clocked(instance, objective):
        return amount(instance, objective, ticks)
    seconds = Fraction(int(ticks) * UNIT_SECONDS[scale.unit], scale.ticks_per_unit)
    return span_text(seconds, longest="h" if objective.endswith("workload") else "d")


def span_text(seconds: Fraction, longest: str = "d") -> str:
    """3 d 4 h 20 min, with seconds only where there are no hours."""
    rest = round(seconds) if seconds < 3600 else round(seconds / 60) * 60
    parts = []
    for name, length in UNIT_SECONDS.items():
        if length <= UNIT_SECONDS[longest] and rest >= length:
            parts.append(f"{rest // length:,} {name}")
            rest %= length
    return " ".join(parts) or ("under 1 s" if seconds else "0")


def day_text(day: date) -> str:
    return f"{DAY_NAMES[day.weekday()]} {day.day} {_MONTHS[day.month - 1]} {day.year}"


def moment_text(moment: date) -> str:
    if not isinstance(moment, datetime):
        return day_text(moment)
    return f"{day_text(moment)} {moment:%H:%M}{f':{moment:%S}' * bool(moment.second)}"


def moment_cell(instance: Instance, ticks: int) -> Value:
    """For a table: a date and time where the shop has them."""
    return instance.dates.moment(ticks) if instance.dates else instance.time_scale.number(ticks)


def due_cell(instance: Instance, ticks: int) -> Value:
    """What is due at midnight is due on the day that ends then."""
    cell = moment_cell(instance, ticks)
    return (cell - timedelta(days=1)).date() if isinstance(cell, datetime) and cell.time() == time() else cell
