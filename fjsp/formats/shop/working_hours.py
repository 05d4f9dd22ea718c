"""Each machine's calendar, from all rows of working hours: its own, its group's, its calendar's or the plant's.

A spec knows only weekly shifts and single closures. So breaks are cut out of their shifts, and dated shifts become the
hours of the week that they cover, with a closure wherever a date lacks them.
"""

from collections.abc import Sequence
from typing import NamedTuple

from fjsp.formats.shop.hour_owners import PLANT, HoursByOwner, ListedHours
from fjsp.formats.shop.shifts import HoursTable
from fjsp.formats.shop.spans import as_shifts, length, repeated, weekly, without
from fjsp.formats.shop.values import Values
from fjsp.messages import listing, quoted
from fjsp.model.calendar import Span, merged
from fjsp.model.dates import WEEK
from fjsp.model.specs import ClosureSpec, MachineSpec, ShiftSpec

_ALWAYS = ((0, WEEK),)


class WorkingHours(NamedTuple):
    """The shop's hours as its spec has them."""

    machines: list[MachineSpec]  # with their calendars
    shifts: list[ShiftSpec]
    closures: list[ClosureSpec]


class _MachineHours(NamedTuple):
    """The rows that hold for one machine."""

    work: Sequence[ListedHours]  # it is open in the hours of any of these, less their own breaks
    breaks: Sequence[ListedHours]  # it is closed in the breaks of these too


def working_hours(tables: Sequence[HoursTable], machines: Sequence[MachineSpec], values: Values) -> WorkingHours:
    owners = HoursByOwner(tables, machines, values)
    names_a_calendar = any(machine.calendar for machine in machines)
    plant = _plant_hours(owners, takes_named=not names_a_calendar and tables[0].columns.source.options.infers)
    calendars = _WeeklyCalendars(owners)
    with_calendars = []
    closures: list[ClosureSpec] = []
    for machine in machines:
        hours = _hours_of(machine, owners, plant)
        with_calendars.append(machine._replace(calendar=calendars.name_for(machine, hours)))
        closures += _closures(machine, hours, owners)
    _warn_of_gaps(owners, with_calendars)
    return WorkingHours(with_calendars, calendars.shifts, closures)


def _plant_hours(owners: HoursByOwner, *, takes_named: bool) -> list[ListedHours]:
    """The hours of a machine that names no calendar. Named ones count if there is just one, or if none overlap."""
    calendars = [hours for name, hours in owners.by_calendar.items() if hours.has_work and (takes_named or not name)]
    weeks = [hours.week for hours in calendars]
    if sum(map(length, weeks)) > length(merged(span for week in weeks for span in week)):
        return []
    if any(hours.name != PLANT for hours in calendars):
        names = listing(quoted(hours.name) for hours in calendars)
        calendars[0].source.warn(f"no machine names a calendar, so the hours of {names} count for all")
    return calendars


def _hours_of(machine: MachineSpec, owners: HoursByOwner, plant: Sequence[ListedHours]) -> _MachineHours:
    """A machine works in its own hours, or else in its group's, or else in those of its calendars or of the plant."""
    own = [
        owners.by_machine[name] for name in dict.fromkeys((machine.name, machine.group)) if name in owners.by_machine
    ]
    work: Sequence[ListedHours] = [hours for hours in own if hours.has_work][:1]
    if not work:
        work = _named_calendars(machine, owners) if machine.calendar else plant
    breaks = [hours for hours in own if not hours.has_work]
    # A break that belongs to no shift is everyone's, but not that of a machine which alone is always open.
    if work or not any(hours.has_work for hours in owners):
        breaks += [hours for hours in owners.by_calendar.values() if not hours.has_work]
    return _MachineHours(work, breaks)


def _named_calendars(machine: MachineSpec, owners: HoursByOwner) -> list[ListedHours]:
    """The calendars that a machine lists. If one is unknown there are none, and the builder names the mistake."""
    names = owners.calendar_names.listed(machine.calendar)
    found = [owners.by_calendar[name] for name in names if name in owners.by_calendar]
    return found if len(found) == len(names) and all(hours.has_work for hours in found) else []


class _WeeklyCalendars:
    """The spec's calendars: those that were listed, and one for each other week that some machine has."""

    def __init__(self, owners: HoursByOwner) -> None:
        self._owners = owners
        listed = {name: hours for name, hours in owners.by_calendar.items() if name and hours.shifts}
        self._weeks = {name: hours.listed_week for name, hours in listed.items()}
        self._shifts = {name: hours.shifts for name, hours in listed.items()}

    @property
    def shifts(self) -> list[ShiftSpec]:
        return [shift for shifts in self._shifts.values() for shift in shifts]

    def name_for(self, machine: MachineSpec, hours: _MachineHours) -> str:
        """The name of a machine's calendar, which is added if it is new."""
        work, breaks = hours
        holes = weekly(span for listed in breaks for span in listed.breaks)
        if not work and (machine.calendar or not holes):
            return machine.calendar
        week = without([span for listed in work for span in listed.week] if work else _ALWAYS, holes)
        first = (*work, *breaks)[0]
        if not week:
            first.source.reject(f"{machine.name} is never open, as its breaks cover all its shifts", first.line)
        name = self._free_name(machine, hours, week)
        self._weeks[name] = week
        if len(work) == 1 and week == first.listed_week:
            self._shifts[name] = [shift._replace(calendar=name) for shift in first.shifts]
        else:
            self._shifts[name] = as_shifts(name, week, first.line)
        return name

    def _free_name(self, machine: MachineSpec, hours: _MachineHours, week: Sequence[Span]) -> str:
        """A listed calendar keeps its name when its breaks are cut out. Any other must not take one that is in use."""
        name = " + ".join(listed.name for listed in hours.work) or PLANT
        if any(listed.breaks and listed is self._owners.by_machine.get(listed.name) for listed in hours.breaks):
            name = machine.name
        elif list(hours.work) == [self._owners.by_calendar.get(name)]:
            return name
        while self._weeks.get(name, week) != week:
            name += " hours"
        return name


def _closures(machine: MachineSpec, hours: _MachineHours, owners: HoursByOwner) -> list[ClosureSpec]:
    """When a machine is closed within its weekly hours: for a dated break, or for want of a dated shift."""
    last = max((listed.last_midnight for listed in hours.work), default=0)
    usual: list[Span] = []
    actual: list[Span] = []
    for listed in hours.work:
        every_week = repeated(listed.week, owners.now, last)
        usual += every_week
        actual += without(every_week if listed.shifts else listed.dated_shifts, listed.dated_breaks)
    closed = [*without(usual, actual), *(span for listed in hours.breaks for span in listed.dated_breaks)]
    return [
        ClosureSpec(machine.name, owners.since_start(begin), owners.since_start(end))
        for begin, end in merged(closed)
        if end > owners.now
    ]


def _warn_of_gaps(owners: HoursByOwner, machines: Sequence[MachineSpec]) -> None:
    """Name the machines that alone have no hours, and keep in sight shifts that no machine has."""
    always_open = [machine.name for machine in machines if not machine.calendar]
    with_work = [hours for hours in owners if hours.has_work]
    if with_work and len(always_open) == len(machines):
        source = with_work[0].source
        source.findings.left_out.append(f"the table {quoted(source.title)}")
    elif always_open:
        own = next((hours for hours in owners.by_machine.values() if hours.has_work), None)
        if own:
            own.source.warn(f"has no hours for {listing(always_open)}, so work goes on there at any time")
