"""All rows of working hours, sorted by whom they are for: a machine, a group, a calendar or the whole plant."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction

from fjsp.formats.shop.links import key_of
from fjsp.formats.shop.shifts import HoursTable
from fjsp.formats.shop.spans import on_days, weekly, without
from fjsp.formats.shop.spelling import Spelling
from fjsp.formats.shop.values import Values
from fjsp.formats.source import Source
from fjsp.formats.text.amounts import as_number
from fjsp.messages import listing, quoted, suggestion, unknown
from fjsp.model.calendar import Span
from fjsp.model.dates import DAY, HORIZON, UNIT_SECONDS
from fjsp.model.scale import Number
from fjsp.model.specs import MachineSpec, ShiftSpec

PLANT = "plant"  # the calendar of hours that name neither a calendar nor a machine
_EVERYONE = ("", "*", "all", "any", "-")


@dataclass(eq=False)
class ListedHours:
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
        return weekly(span for shift in self.shifts for span in on_days(shift.days, shift.begin, shift.end))

    @property
    def week(self) -> tuple[Span, ...]:
        """The hours of the week in which it is ever open."""
        return without(self.listed_week or weekly(without(self.dated_shifts, self.dated_breaks)), weekly(self.breaks))


class HoursByOwner:
    """The hours of each machine or group that has its own, and of each calendar."""

    def __init__(self, tables: Sequence[HoursTable], machines: Sequence[MachineSpec], values: Values) -> None:
        assert values.start
        self._values = values
        self._machines = machines
        self._monday = datetime.combine(values.start, time()) - timedelta(days=values.start.weekday())
        self._machine_names = Spelling(name for machine in machines for name in (machine.name, machine.group) if name)
        self._strangers: set[str] = set()
        self.now = int((values.start - self._monday).total_seconds())
        self.calendar_names = Spelling()
        self.by_machine: dict[str, ListedHours] = {}
        self.by_calendar: dict[str, ListedHours] = {}  # those of the whole plant are under ""
        for table in tables:
            self._add(table)
        self._warn_of_dates()

    def __iter__(self) -> Iterator[ListedHours]:
        yield from self.by_calendar.values()
        yield from self.by_machine.values()

    def since_start(self, seconds: int) -> Number:
        """The edge of a span as a moment of the shop."""
        return as_number(Decimal(seconds - self.now) / UNIT_SECONDS[self._values.unit])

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
                hours.breaks += on_days(stretch.days, stretch.begin, stretch.end)
            elif stretch.days:
                line = table.columns.table.lines[stretch.row]
                hours.shifts.append(ShiftSpec(hours.name, stretch.days, stretch.begin, stretch.end, line))

    def _owner(self, table: HoursTable, row: int) -> ListedHours:
        """Whom a row is for. Where no machine names a calendar, one that is called after a machine is its own."""
        source = table.columns.source
        line = table.columns.table.lines[row]
        typed = table.machines[row]
        calendar = table.calendars[row]
        machine = self._machine_names.find(typed)
        if not machine and key_of(typed) not in _EVERYONE:
            self._note_stranger(table, row)
            return ListedHours(typed, source, line)
        if not machine and calendar and source.options.infers and not any(spec.calendar for spec in self._machines):
            machine = self._machine_names.find(calendar)
        if machine:
            return self.by_machine.setdefault(machine, ListedHours(machine, source, line))
        if "calendar" in table.columns and "machine" not in table.columns and not calendar and row not in table.closed:
            table.columns["calendar"].reject_row(row, "the calendar is missing")
            source.lose_name()
        name = self.calendar_names.learn(calendar) if "machine" not in table.columns else ""
        return self.by_calendar.setdefault(name, ListedHours(name or PLANT, source, line))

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
            cause = f"no operation runs on {quoted(typed)}{hint}, so its hours were not applied"
            column.source.warn(cause, column.lines[row])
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
                found = quoted(first.cells[row])
                first.reject_row(row, f"expected a date within ten years of the start, found {found}")
                begins[row] = self.now
        for row, end in enumerate(self._values.of(last[0]) if last else ()):
            if self._seconds(end) <= begins[row] or self._seconds(end) > HORIZON:
                last[0].reject_row(row, "the shift does not end after it begins, and within ten years")
            else:
                yield row, (begins[row], self._seconds(end)), row in table.closed
        for stretch in table.stretches:
            [(begin, end)] = on_days([0], stretch.begin, stretch.end)
            midnight = begins[stretch.row] - begins[stretch.row] % DAY
            yield stretch.row, (midnight + begin, midnight + end), stretch.is_break

    def _seconds(self, since_start: Number | None) -> int:
        return self.now + int(Fraction(since_start or 0) * UNIT_SECONDS[self._values.unit])

    def _warn_of_dates(self) -> None:
        by_place = defaultdict(list)
        for hours in self:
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
