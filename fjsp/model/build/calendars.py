"""The calendar of each machine and each resource, from a spec's shifts and downtime."""

from collections import defaultdict
from datetime import datetime, time
from typing import NamedTuple, TypeAlias

from fjsp.messages import listing, quoted, suggestion, unknown
from fjsp.model import limits
from fjsp.model.build.machine_park import MachinePark
from fjsp.model.build.reporter import MOST_OFFERED, SpecReporter
from fjsp.model.build.resource_park import ResourcePark
from fjsp.model.calendar import Calendar, ClosureReason, calendar_of
from fjsp.model.dates import DAY, HORIZON, UNIT_SECONDS, WEEK
from fjsp.model.instance import Instance
from fjsp.model.specs import MachineSpec, ResourceSpec, ShopSpec

_Spans: TypeAlias = dict[str, list[tuple[int, int]]]  # (begin, end) in ticks, by calendar, by machine or by resource

_TYPO_SIMILARITY = 0.85  # an unused calendar's name that is so like a used one's is likely a typo


class ShopCalendars(NamedTuple):
    """A shop's calendars, on its instance's clock."""

    machines: tuple[Calendar, ...]  # none at all if every machine is always open
    resources: dict[str, Calendar]
    reasons: tuple[ClosureReason, ...]


class _Closures(NamedTuple):
    """A shop's downtime."""

    of_machines: _Spans
    of_resources: _Spans
    reasons: list[ClosureReason]


def shop_calendars(reporter: SpecReporter, park: MachinePark, staff: ResourcePark, instance: Instance) -> ShopCalendars:
    shifts = _shifts(reporter.spec, instance)
    machine_closures, resource_closures, reasons = _closures(reporter, park, staff, instance)
    week = int(WEEK / instance.dates.tick_seconds) if instance.dates else 0
    distinct: dict[Calendar, Calendar] = {}  # equal calendars share one object, and so what it caches

    def calendar_for(name: str, row: MachineSpec | ResourceSpec, table: str, closures: _Spans) -> Calendar:
        if row.calendar and row.calendar not in shifts:
            cause = f"{name} is never open: {unknown('calendar', row.calendar, shifts, MOST_OFFERED)}"
            reporter.reject(table, cause, row.line, column="calendar", is_excused=reporter.has_lost_names("shifts"))
        calendar = calendar_of(week, shifts.get(row.calendar, ()), closures.get(name, ()))
        return distinct.setdefault(calendar, calendar)

    machines = tuple(calendar_for(name, row, "machines", machine_closures) for name, row in park.machines.items())
    resources = {name: calendar_for(name, row, row.table, resource_closures) for name, row in staff.resources.items()}
    stretches = sum(len(calendar.shifts) * calendar.weeks_spelled + len(calendar.closures) for calendar in distinct)
    if stretches > limits.STRETCHES:
        raise reporter.spec.error("downtime", limits.too_many("stretches of open time", limits.STRETCHES))
    _warn_of_unused_shifts(reporter, list(shifts))
    are_always_open = all(calendar.is_always_open for calendar in machines)
    return ShopCalendars(() if are_always_open else machines, resources, tuple(reasons))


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


def _closures(reporter: SpecReporter, park: MachinePark, staff: ResourcePark, instance: Instance) -> _Closures:
    clock = instance.time_scale
    closures: _Spans = defaultdict(list)
    absences: _Spans = defaultdict(list)
    reasons = []
    for closure in reporter.spec.downtime:
        if closure.end <= closure.begin:
            reporter.reject(closure.table, "the closure does not end after it begins", closure.line, column="to")
            continue
        absent = staff.members.get(closure.machine, []) if closure.machine else list(staff.resources)
        names_no_machine = closure.machine in staff.members and not park.knows(closure.machine)
        members = [] if names_no_machine else park.members(closure.machine, closure.table, closure.line, staff.members)
        if instance.start and closure.end * UNIT_SECONDS[clock.unit] > HORIZON:
            closed = listing(members or absent, 3)
            fault = f"{closed} would never be open" if closure.begin <= 0 else "the closure ends too late"
            reporter.reject(closure.table, f"{fault}: a plan's horizon is ten years", closure.line, column="to")
            continue
        span = (clock.ticks(closure.begin), clock.ticks(closure.end))
        for name in members:
            closures[name].append(span)
        for name in absent:
            absences[name].append(span)
        if closure.reason:
            reasons += [ClosureReason(name, *span, closure.reason) for name in dict.fromkeys((*members, *absent))]
    return _Closures(closures, absences, reasons)


def _warn_of_unused_shifts(reporter: SpecReporter, calendars: list[str]) -> None:
    """A spare calendar gets no warning, unless its name looks like a typo or no calendar is used at all."""
    spec = reporter.spec
    wanted = {machine.calendar for machine in spec.machines if machine.calendar}
    wanted |= {resource.calendar for resource in spec.resources if resource.calendar}
    if calendars and not wanted:
        reporter.warn("shifts", "no machine has a calendar, so the shifts were not applied")
    used = [name for name in calendars if name in wanted]
    last_lines = {shift.calendar: shift.line for shift in spec.shifts if shift.calendar not in used}
    for name, line in last_lines.items():
        hint = suggestion(name, used, cutoff=_TYPO_SIMILARITY)
        if hint:
            cause = f"no machine has the calendar {quoted(name)}{hint}, so its shifts were not applied"
            reporter.warn("shifts", cause, line)
