"""Ticks as people read them: numbers with their units or, in a shop that has dates, dates and spans of time."""

from datetime import date, datetime, time, timedelta
from fractions import Fraction

from fjsp.formats.grid.writing import Value
from fjsp.formats.text.calendar_words import DAY_NAMES
from fjsp.model.dates import UNIT_SECONDS
from fjsp.model.instance import Instance
from fjsp.timing.objectives import OBJECTIVE_TABLE, scale_of

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_MONEY_DECIMALS = 2  # money that has decimals shows at least this many


def is_clocked(instance: Instance, objective: str) -> bool:
    """Whether an objective reads as a date or a span of time, and not as a number with a unit."""
    return bool(instance.dates) and OBJECTIVE_TABLE[objective].is_time


def figure(instance: Instance, objective: str, ticks: int) -> str:
    """An objective's value without its `unit`, such as 1,250.50."""
    if instance.dates and objective == "makespan":
        return moment_text(instance.dates.moment(ticks))
    if is_clocked(instance, objective):
        return difference(instance, objective, ticks)

    scale = scale_of(instance, objective)
    whole, rest = divmod(ticks, scale.ticks_per_unit)
    if not scale.decimals:
        return f"{whole:,}"
    digits = f"{rest:0{scale.decimals}d}"
    fraction = digits.ljust(_MONEY_DECIMALS, "0") if objective == "cost" else digits.rstrip("0")
    return f"{whole:,}.{fraction}" if fraction else f"{whole:,}"


def unit(instance: Instance, objective: str) -> str:
    """The unit that follows an objective's `figure`. A date or a span of time needs none."""
    return "" if is_clocked(instance, objective) else scale_of(instance, objective).unit


def amount(instance: Instance, objective: str, ticks: int) -> str:
    """An objective's value with its unit."""
    return f"{figure(instance, objective, ticks)} {unit(instance, objective)}".rstrip()


def difference(instance: Instance, objective: str, ticks: int) -> str:
    """The gap between two values of an objective. Work is counted in hours, as a day of it has no fixed length."""
    if not is_clocked(instance, objective):
        return amount(instance, objective, ticks)
    scale = scale_of(instance, objective)
    seconds = Fraction(int(ticks) * UNIT_SECONDS[scale.unit], scale.ticks_per_unit)
    return span_text(seconds, longest_unit="h" if objective.endswith("workload") else "d")


def span_text(seconds: Fraction, longest_unit: str = "d") -> str:
    """A length of time, such as 3 d 4 h 20 min. From an hour up, it is rounded to minutes."""
    minute = UNIT_SECONDS["min"]
    rest = round(seconds) if seconds < UNIT_SECONDS["h"] else round(seconds / minute) * minute
    parts = []
    for name, length in UNIT_SECONDS.items():
        if length <= UNIT_SECONDS[longest_unit] and rest >= length:
            count, rest = divmod(rest, length)
            parts.append(f"{count:,} {name}")
    if parts:
        return " ".join(parts)
    return "under 1 s" if seconds else "0"


def short_day_text(day: date) -> str:
    """A day without its year, such as Mon 4 Jan."""
    return f"{DAY_NAMES[day.weekday()]} {day.day} {_MONTHS[day.month - 1]}"


def day_text(day: date) -> str:
    """A day, such as Mon 4 Jan 2027."""
    return f"{short_day_text(day)} {day.year}"


def moment_text(moment: date) -> str:
    """A day, with its time if it has one, such as Mon 4 Jan 2027 06:00."""
    if not isinstance(moment, datetime):
        return day_text(moment)
    clock = f"{moment:%H:%M:%S}" if moment.second else f"{moment:%H:%M}"
    return f"{day_text(moment)} {clock}"


def moment_cell(instance: Instance, ticks: int) -> Value:
    """A moment as a table's cell: a date and time where the shop has dates, and otherwise a number."""
    return instance.dates.moment(ticks) if instance.dates else instance.time_scale.number(ticks)


def due_cell(instance: Instance, ticks: int) -> Value:
    """A due date as a table's cell. What is due at midnight is due on the day that ends then."""
    cell = moment_cell(instance, ticks)
    if isinstance(cell, datetime) and cell.time() == time():
        return (cell - timedelta(days=1)).date()
    return cell
