"""Each machine's calendar, from all rows of working hours: its own, its group's, its calendar's or the plant's.

A spec knows only weekly shifts and single closures. So breaks are cut out of their shifts, and dated shifts become the
hours of the week that they cover, with a closure wherever a date lacks them.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from fjsp.formats.shop.links import key_of
from fjsp.formats.shop.shifts import HoursTable
from fjsp.formats.shop.spans import as_shifts, repeated, weekly, without
from fjsp.formats.shop.spelling import Spelling
from fjsp.formats.shop.values import Values
from fjsp.formats.source import Source
from fjsp.formats.text.amounts import as_number
from fjsp.messages import listing, quoted, suggestion, unknown
from fjsp.model.calendar import Span, merged
from fjsp.model.dates import DAY, HORIZON, UNIT_SECONDS, WEEK
from fjsp.model.scale import Number
from fjsp.model.specs import ClosureSpec, MachineSpec, ShiftSpec

PLANT = "plant"  # the calendar of hours that name neither a calendar nor a machine
_EVERYONE = ("", "*", "all", "any", "-")
_ALWAYS = ((0, WEEK),)


class WorkingHours(NamedTuple):
    """The shop's hours as its spec has them."""

    machines: list[MachineSpec]  # with their calendars
    shifts: list[ShiftSpec]
    closures: list[ClosureSpec]


@dataclass
class _Hours:
    """The rows of one calendar, machine or group. Spans are in seconds from the Monday on or before the start."""

    name: str
    source: Source
    line: int
    shifts: list[ShiftSpec] = field(default_factory=list)  # the weekly ones, as listed
    breaks: list[Span] = field(default_factory=list)
    dated_shifts: list[Span] = field(default_factory=list)
    dated_breaks: list[Span] = field(default_factory=list)
    last_midnight: int = 0  # the end of the last date in its table

    @property
    def has_work(self) -> bool:
        return bool(self.shifts or self.dated_shifts)

    @property
    def listed_week(self) -> tuple[Span, ...]:
        return weekly(span for shift in self.shifts for span in _spans(shift.days, shift.begin, shift.end))

    @property
    def week(self) -> tuple[Span, ...]:
        """The hours of the week in which it is ever open."""
        return without(self.listed_week or weekly(without(self.dated_shifts, self.dated_breaks)), weekly(self.breaks))


def working_hours(tables: Sequence[HoursTable], machines: Sequence[MachineSpec], values: Values) -> WorkingHours:
    return _Composer(tables, machines, values).result()


class _Composer:
    """Sorts rows by whom they are for, and then puts together those that hold for each machine."""

    def __init__(self, tables: Sequence[HoursTable], machines: Sequence[MachineSpec], values: Values) -> None:
        assert values.start
        self._values = values
        self._machines = machines
        self._source = tables[0].columns.source
        self._monday = datetime.combine(values.start, time()) - timedelta(days=values.start.weekday())
        self._now = int((values.start - self._monday).total_seconds())
        self._machine_names = Spelling(name for machine in machines for name in (machine.name, machine.group) if name)
        self._calendar_names = Spelling()
        self._strangers: set[str] = set()
        self._by_machine: dict[str, _Hours] = {}
        self._by_calendar: dict[str, _Hours] = {}  # those of the whole plant are under ""
        for table in tables:
            self._add(table)
        self._shifts: dict[str, list[ShiftSpec]] = {}
        self._weeks: dict[str, tuple[Span, ...]] = {}

    def result(self) -> WorkingHours:
        for name, hours in self._by_calendar.items():
            if name and hours.shifts:
                self._weeks[name] = hours.listed_week
                self._shifts[name] = hours.shifts
        named = {machine.name: self._named_calendars(machine) for machine in self._machines}
        plant = [] if any(machine.calendar for machine in self._machines) else self._plant_hours()
        plant = plant or self._working([""], self._by_calendar)
        used = {id(hours) for listed in (*named.values(), plant) for hours in listed}
        common_breaks = [hours for hours in self._by_calendar.values() if not hours.has_work and id(hours) not in used]
        machines = []
        closures: list[ClosureSpec] = []
        always_open = []
        for machine in self._machines:
            own = [
                self._by_machine[name]
                for name in dict.fromkeys((machine.name, machine.group))
                if name in self._by_machine
            ]
            work = self._work_of(own, named[machine.name] or ([] if machine.calendar else plant))
            breaks = [hours for hours in own if hours not in work]
            if work or not any(hours.has_work for hours in (*self._by_calendar.values(), *self._by_machine.values())):
                breaks += common_breaks
            if not work and not machine.calendar:
                always_open.append(machine.name)
            machines.append(machine._replace(calendar=self._calendar(machine, work, breaks)))
            closures += self._closures(machine, work, breaks)
        self._warn_of_dates()
        self._warn_of_unused(machines, always_open)
        return WorkingHours(machines, [shift for shifts in self._shifts.values() for shift in shifts], closures)

    def _add(self, table: HoursTable) -> None:
        owners = [self._owner(table, row) for row in range(len(table.machines))]
        dated = list(self._dated_spans(table))
        for row, span, is_break in dated:
            hours = owners[row]
            (hours.dated_breaks if is_break else hours.dated_shifts).append(span)
        last_midnight = max((begin - begin % DAY + DAY for _, (begin, _), _ in dated), default=0)
        for hours in owners:
            hours.last_midnight = max(hours.last_midnight, last_midnight)
        for stretch in table.stretches:
            hours = owners[stretch.row]
            if stretch.is_break:
                hours.breaks += _spans(stretch.days, stretch.begin, stretch.end)
            elif stretch.days:
                line = table.columns.table.lines[stretch.row]
                hours.shifts.append(ShiftSpec(hours.name, stretch.days, stretch.begin, stretch.end, line))

    def _owner(self, table: HoursTable, row: int) -> _Hours:
        """Whom a row is for. Where no machine names a calendar, one that is called after a machine is its own."""
        source = table.columns.source
        line = table.columns.table.lines[row]
        typed = table.machines[row]
        calendar = table.calendars[row]
        machine = self._machine_names.find(typed)
        if not machine and key_of(typed) not in _EVERYONE:
            self._note_stranger(table, row)
            return _Hours(typed, source, line)
        if not machine and calendar and source.options.infers and not any(spec.calendar for spec in self._machines):
            machine = self._machine_names.find(calendar)
        if machine:
            return self._by_machine.setdefault(machine, _Hours(machine, source, line))
        if "calendar" in table.columns and "machine" not in table.columns and not calendar and row not in table.closed:
            table.columns["calendar"].reject_row(row, "the calendar is missing")
            source.lose_name()
        name = self._calendar_names.learn(calendar) if "machine" not in table.columns else ""
        return self._by_calendar.setdefault(name, _Hours(name or PLANT, source, line))

    def _note_stranger(self, table: HoursTable, row: int) -> None:
        """A machine must be in the table of machines. With no such table, it may be one that no operation needs."""
        column = table.columns["machine"]
        typed = table.machines[row]
        known = self._machine_names.names
        if any(machine.line for machine in self._machines):
            column.reject_row(row, unknown("machine", typed, known))
        elif typed not in self._strangers:
            self._strangers.add(typed)
            hint = suggestion(typed, known)
            column.source.warn(
                f"no operation runs on {quoted(typed)}{hint}, so its hours were not applied", column.lines[row]
            )
            if hint:
                column.source.leave_out(f"the rows for {typed}")

    def _dated_spans(self, table: HoursTable) -> Iterator[tuple[int, Span, bool]]:
        """The row and the span of each stretch that has a date, and whether it is a break."""
        if not table.moment_columns:
            return
        first, *last = table.moment_columns
        begins = list(map(self._seconds, self._values.of(first)))
        for row, begin in enumerate(begins):
            if not self._values.is_date(first.cells[row]) or abs(begin) > HORIZON:
                first.reject_row(
                    row, f"expected a date within ten years of the start, found {quoted(first.cells[row])}"
                )
                begins[row] = self._now
        for row, end in enumerate(self._values.of(last[0]) if last else ()):
            if self._seconds(end) <= begins[row] or self._seconds(end) > HORIZON:
                last[0].reject_row(row, "the shift does not end after it begins, and within ten years")
            else:
                yield row, (begins[row], self._seconds(end)), row in table.closed
        for stretch in table.stretches:
            [(begin, end)] = _spans([0], stretch.begin, stretch.end)
            midnight = begins[stretch.row] - begins[stretch.row] % DAY
            yield stretch.row, (midnight + begin, midnight + end), stretch.is_break

    def _seconds(self, since_start: Number | None) -> int:
        return self._now + int(Fraction(since_start or 0) * UNIT_SECONDS[self._values.unit])

    def _named_calendars(self, machine: MachineSpec) -> list[_Hours]:
        """The calendars that a machine names. It may list several shifts."""
        names = self._calendar_names.listed(machine.calendar) if machine.calendar else ()
        found = self._working(names, self._by_calendar)
        return found if len(found) == len(names) else []

    @staticmethod
    def _working(names: Sequence[str], by_name: dict[str, _Hours]) -> list[_Hours]:
        return [by_name[name] for name in names if name in by_name and by_name[name].has_work]

    def _plant_hours(self) -> list[_Hours]:
        """Where no machine names a calendar, all have the one there is, or all shifts if those follow one another."""
        calendars = self._working(list(self._by_calendar), self._by_calendar)
        weeks = [hours.week for hours in calendars]
        in_turn = sum(map(_length, weeks)) == _length(merged(span for week in weeks for span in week))
        if not calendars or not in_turn or not self._source.options.infers:
            return []
        if any(hours.name != PLANT for hours in calendars):
            names = listing(quoted(hours.name) for hours in calendars)
            calendars[0].source.warn(f"no machine names a calendar, so the hours of {names} count for all")
        return calendars

    def _work_of(self, own: Sequence[_Hours], usual: list[_Hours]) -> list[_Hours]:
        """The hours in which a machine works: its own, or else its group's, or else the `usual` ones."""
        return next(([hours] for hours in own if hours.has_work), usual)

    def _calendar(self, machine: MachineSpec, work: Sequence[_Hours], breaks: Sequence[_Hours]) -> str:
        """The name of a machine's calendar, whose shifts are noted."""
        holes = weekly(span for hours in breaks if not hours.has_work for span in hours.breaks)
        if not work and (machine.calendar or not holes):
            return machine.calendar
        week = without([span for hours in work for span in hours.week] if work else _ALWAYS, holes)
        first = (*work, *breaks)[0]
        if not week:
            first.source.reject(f"{machine.name} is never open, as its breaks cover all its shifts", first.line)
        has_own_breaks = any(hours.breaks and self._by_machine.get(hours.name) is hours for hours in breaks)
        name = machine.name if has_own_breaks else " + ".join(hours.name for hours in work) or PLANT
        is_recut = len(work) == 1 and self._by_calendar.get(name) is first
        while not is_recut and self._weeks.get(name, week) != week:
            name += " hours"
        is_as_listed = len(work) == 1 and week == first.listed_week
        self._weeks[name] = week
        self._shifts[name] = (
            [shift._replace(calendar=name) for shift in first.shifts]
            if is_as_listed
            else as_shifts(name, week, first.line)
        )
        return name

    def _closures(self, machine: MachineSpec, work: Sequence[_Hours], breaks: Sequence[_Hours]) -> list[ClosureSpec]:
        """When a machine is closed within its weekly hours: for a dated break, or for want of a dated shift."""
        closed = [span for hours in breaks for span in hours.dated_breaks]
        last = max((hours.last_midnight for hours in work), default=0)
        usual: list[Span] = []
        actual: list[Span] = []
        for hours in work:
            usual += repeated(hours.week, self._now, last)
            actual += without(
                repeated(hours.week, self._now, last) if hours.shifts else hours.dated_shifts, hours.dated_breaks
            )
        return [
            ClosureSpec(machine.name, self._since_start(begin), self._since_start(end))
            for begin, end in merged([*closed, *without(usual, actual)])
            if end > self._now
        ]

    def _since_start(self, seconds: int) -> Number:
        return as_number(Decimal(seconds - self._now) / UNIT_SECONDS[self._values.unit])

    def _warn_of_dates(self) -> None:
        by_place = defaultdict(list)
        for hours in (*self._by_calendar.values(), *self._by_machine.values()):
            if hours.dated_shifts:
                by_place[hours.source.place].append(hours)
        for dated in by_place.values():
            source = dated[0].source
            last = self._monday + timedelta(seconds=max(hours.last_midnight for hours in dated) - DAY)
            mixed = [hours.name for hours in dated if hours.shifts]
            if mixed:
                source.warn(f"the dated shifts of {listing(mixed)} were not applied, as weekly ones are given too")
                source.findings.left_out.append(f"the dated shifts of {listing(mixed)}")
            if len(mixed) < len(dated):
                source.warn(
                    f"the shifts are listed up to {last:%Y-%m-%d}. After that, each machine is taken as open at every "
                    "hour of the week at which one of its dates has it open"
                )

    def _warn_of_unused(self, machines: Sequence[MachineSpec], always_open: Sequence[str]) -> None:
        listed = [hours for hours in self._by_machine.values() if hours.has_work]
        if listed and always_open:
            listed[0].source.warn(f"has no hours for {listing(always_open)}, so work goes on there at any time")
        if self._shifts and not any(machine.calendar for machine in machines):
            self._source.findings.left_out.append(f"the table {quoted(self._source.title)}")


def _spans(days: Sequence[int], begin: int, end: int) -> list[Span]:
    if end <= begin:
        end += DAY
    return [(day * DAY + begin, day * DAY + end) for day in days]


def _length(spans: Sequence[Span]) -> int:
    return sum(end - begin for begin, end in spans)
