"""Each machine's calendar, from a spec's shifts and downtime."""

from collections import defaultdict
from datetime import datetime, time
from typing import TypeAlias

from fjsp.messages import listing, quoted, suggestion, unknown
from fjsp.model import limits
from fjsp.model.build.machine_park import MachinePark
from fjsp.model.build.reporter import MOST_OFFERED, SpecReporter
from fjsp.model.calendar import Calendar, calendar_of
from fjsp.model.dates import DAY, HORIZON, UNIT_SECONDS, WEEK
from fjsp.model.instance import Instance
from fjsp.model.specs import ShopSpec

_Spans: TypeAlias = dict[str, list[tuple[int, int]]]  # (begin, end) in ticks, by calendar or by machine

_TYPO_SIMILARITY = 0.85  # an unused calendar's name that is so like a used one's is likely a typo


def machine_calendars(reporter: SpecReporter, park: MachinePark, instance: Instance) -> tuple[Calendar, ...]:
    """A calendar for each machine on the instance's clock, or none at all if every machine is always open."""
    shifts = _shifts(reporter.spec, instance)
    closures = _closures(reporter, park, instance)
    week = int(WEEK / instance.dates.tick_seconds) if instance.dates else 0
    distinct: dict[Calendar, Calendar] = {}  # equal calendars share one object, and so what it caches
    calendars = []
    for name, machine in park.machines.items():
        if machine.calendar and machine.calendar not in shifts:
            cause = f"{name} is never open: {unknown('calendar', machine.calendar, shifts, MOST_OFFERED)}"
            is_excused = reporter.has_lost_names("shifts")
            reporter.reject("machines", cause, machine.line, column="calendar", is_excused=is_excused)
        calendar = calendar_of(week, shifts.get(machine.calendar, ()), closures.get(name, ()))
        calendars.append(distinct.setdefault(calendar, calendar))
    stretches = sum(len(calendar.shifts) * calendar.weeks_spelled + len(calendar.closures) for calendar in distinct)
    if stretches > limits.STRETCHES:
        raise reporter.spec.error("downtime", limits.too_many("stretches of open time", limits.STRETCHES))
    _warn_of_unused_shifts(reporter, list(shifts))
    return () if all(calendar.is_always_open for calendar in distinct) else tuple(calendars)


def _shifts(spec: ShopSpec, instance: Instance) -> _Spans:
    """Each calendar's shifts, in the week in which the plan starts."""
    if not spec.shifts:
        return {}
    dates = instance.dates
    if not dates:
        raise spec.error("shifts", "shifts need a start, and a unit of time", spec.shifts[0].line)
    midnight = dates.ticks(datetime.combine(dates.start, time()))

    def ticks(day: int, seconds: int) -> int:
        since_midnight = (day - dates.start.weekday()) * DAY + seconds
        return int(midnight + since_midnight / dates.tick_seconds)

    shifts: _Spans = defaultdict(list)
    for shift in spec.shifts:
        end = shift.end if shift.end > shift.begin else shift.end + DAY
        for day in shift.days:
            shifts[shift.calendar].append((ticks(day, shift.begin), ticks(day, end)))
    return shifts


def _closures(reporter: SpecReporter, park: MachinePark, instance: Instance) -> _Spans:
    """Each machine's downtime."""
    clock = instance.time_scale
    closures: _Spans = defaultdict(list)
    for closure in reporter.spec.downtime:
        if closure.end <= closure.begin:
            reporter.reject(closure.table, "the closure does not end after it begins", closure.line, column="to")
            continue
        members = park.members(closure.machine, closure.table, closure.line)
        if instance.start and closure.end * UNIT_SECONDS[clock.unit] > HORIZON:
            fault = f"{listing(members, 3)} would never be open" if closure.begin <= 0 else "the closure ends too late"
            reporter.reject(closure.table, f"{fault}: a plan's horizon is ten years", closure.line, column="to")
            continue
        for name in members:
            closures[name].append((clock.ticks(closure.begin), clock.ticks(closure.end)))
    return closures


def _warn_of_unused_shifts(reporter: SpecReporter, calendars: list[str]) -> None:
    """A spare calendar gets no warning, unless its name looks like a typo or no calendar is used at all."""
    spec = reporter.spec
    wanted = {machine.calendar for machine in spec.machines if machine.calendar}
    if calendars and not wanted:
        reporter.warn("shifts", "no machine has a calendar, so the shifts were not applied")
    used = [name for name in calendars if name in wanted]
    last_lines = {shift.calendar: shift.line for shift in spec.shifts if shift.calendar not in used}
    for name, line in last_lines.items():
        hint = suggestion(name, used, cutoff=_TYPO_SIMILARITY)
        if hint:
            cause = f"no machine has the calendar {quoted(name)}{hint}, so its shifts were not applied"
            reporter.warn("shifts", cause, line)
