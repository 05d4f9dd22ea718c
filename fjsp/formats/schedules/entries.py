"""The rows of a schedule table, and what is wrong with them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from fjsp.checker import violations
from fjsp.errors import InputError
from fjsp.formats.date_texts import Moment
from fjsp.formats.schedules.matching import Matcher
from fjsp.formats.source import Source
from fjsp.formats.tables.cells import UNCALCULATED, Cell
from fjsp.formats.tables.heading_rows import meanings_in
from fjsp.formats.tables.moments import read_dates
from fjsp.formats.tables.naming import repeated_down, required_names
from fjsp.formats.tables.quantities import NumberReader, heading_time_unit
from fjsp.formats.tables.roles import with_roles
from fjsp.formats.tables.schemas import DISPATCH_LIST, SCHEDULE, SEQUENCE
from fjsp.formats.tables.table import Column, Table
from fjsp.messages import listing, quoted
from fjsp.model.dates import UNIT_SECONDS
from fjsp.model.instance import Instance
from fjsp.model.scale import MAX_TICKS, Integers, Number, Scale
from fjsp.model.schedule import Schedule
from fjsp.retiming import retimed


class Entry(NamedTuple):
    source: Source
    line: int
    job: str
    label: str
    machine: str
    start: Number
    end: Number | None  # these three follow from the rest, so a table may leave them out
    time: Number | None
    cost: Number | None

    def problem(self, text: str) -> str:
        return str(self.source.error(text, self.line))


class Verdict(NamedTuple):
    schedule: Schedule | None  # None unless the rows name each operation once
    problems: list[str]  # in the order of the rows
    missing: list[str]


def read_entries(
    table: Table, instance: Instance, machine: str | None = None, *, only_order: bool = False
) -> list[Entry]:
    """A table that is all about one `machine` needs no column for it. For `only_order`, rows may stand for starts."""
    source, said = table.source, meanings_in(table.source, table.top)
    if "start" not in said and "time" in said and not only_order:
        raise table.error("has no start column; is it an instance? Expected a schedule")
    found = with_roles(table, DISPATCH_LIST if machine else SEQUENCE if only_order else SCHEDULE)
    jobs, lines = repeated_down(found["job"], "job"), found.table.lines
    labels = required_names(found["operation"], "operation")
    machines = [machine] * len(jobs) if machine else required_names(found["machine"], "machine")
    if "start" not in found:
        rows = zip(lines, jobs, labels, machines, strict=True)
        return [Entry(table.source, *row, start=row[0], end=None, time=None, cost=None) for row in rows]
    optional = () if only_order else ("end", "time", "cost") if instance.has_costs else ("end", "time")
    columns = {"start": found["start"]} | {role: _known(found[role]) for role in optional if role in found}
    if source.delimiter == "," and not any("," in str(cell) for column in columns.values() for cell in column.cells):
        source = replace(source, decimal=None)  # we wrote it with points, whatever --decimal says of the instance
    dates = read_dates(source, (columns[role] for role in ("start", "end") if role in columns))
    since_start = _since_start(instance, dates, columns)
    plain = {
        role: column.take([row for row, cell in enumerate(column.cells) if cell not in dates])
        for role, column in columns.items()
    }
    numbers = NumberReader(source, plain.values())

    def values(role: str) -> list[Number | None]:
        if (column := plain.get(role)) is None:
            return [None] * len(jobs)
        read = numbers.costs([column]) if role == "cost" else numbers.times([column], clock=_clock(instance, column))
        known = since_start | dict(zip(column.cells, read.columns[0], strict=True))
        return list(map(known.get, found[role].cells))

    fields = (lines, jobs, labels, machines, *map(values, ("start", "end", "time", "cost")))
    return [Entry(table.source, *row) for row in zip(*fields, strict=True)]


def planned_starts(table: Table) -> list[Moment]:
    found = with_roles(replace(table, source=table.source.for_trial()), SEQUENCE)
    return list(read_dates(found.source, found.all("start")).values())


def _since_start(instance: Instance, dates: dict[Cell, Moment], columns: dict[str, Column]) -> dict[Cell, Number]:
    """On the instance's clock, or to a second where that is finer. Rounding all alike keeps a valid plan valid."""
    if not dates:
        return {}
    if not (clock := instance.dates):
        column = next(column for column in columns.values() if next(iter(dates)) in column.cells)
        raise column.error("has dates, but the shop has none; give it a start with --start", next(iter(dates)))
    decimals = max(clock.scale.decimals, len(str(UNIT_SECONDS[clock.scale.unit] - 1).lstrip("0")))
    exact = {cell: clock.ticks(moment.at) / clock.scale.ticks_per_unit for cell, moment in dates.items()}
    return {cell: Decimal(round(time * 10**decimals)).scaleb(-decimals) for cell, time in exact.items()}


def judge(source: Source, entries: Sequence[Entry], instance: Instance, *, retime: bool = False) -> Verdict:
    """With `retime`, the starts only give the order on each machine."""
    given = instance
    instance = _on_common_clock(source, instance, entries)
    matcher = Matcher(instance)
    placed: dict[int, Entry] = {}
    found: list[tuple[Entry, str]] = []
    machine = np.full(len(instance.operations), -1, dtype=np.int64)
    start = np.zeros_like(machine)
    for entry in entries:
        operation = matcher.operation(entry.job, entry.label)
        if operation is None:
            found.append((entry, f"unknown operation: the instance has no {matcher.lacked(entry.job, entry.label)}"))
        elif (earlier := placed.setdefault(operation, entry)) is not entry:
            found.append((entry, f"{instance.describe(operation)} is repeated: it is also on line {earlier.line}"))
        else:
            index = matcher.machines.find(entry.machine)
            machine[operation] = -1 if index is None else index
            start[operation] = instance.time_scale.ticks(entry.start)
    is_whole = not found and len(placed) == len(instance.operations)
    schedule = Schedule(instance, machine, start)
    if retime and is_whole and (schedule.option >= 0).all():
        try:
            schedule = retimed(given, machine, _running_order(schedule, [placed[each].line for each in sorted(placed)]))
        except InputError as error:
            return Verdict(None, [str(source.error(error.cause))], [])
    is_start_guessed = bool(instance.origin and instance.origin.starts_now)
    for kind, operation, message in violations(schedule):
        is_excused = (retime and kind != "machine") or (kind == "first changeover" and is_start_guessed)
        if operation in placed and not is_excused:
            found.append((placed[operation], message + _about_machine(schedule, placed[operation], operation, matcher)))
    found += _disagreements(schedule, placed)
    found.sort(key=lambda pair: (pair[0].source.sheet or "", pair[0].line))
    missing = [
        str(source.error(f"{instance.describe(operation)} is missing"))
        for operation in range(len(instance.operations))
        if operation not in placed
    ]
    return Verdict(schedule if is_whole else None, [entry.problem(text) for entry, text in found], missing)


def _running_order(schedule: Schedule, lines: Sequence[int]) -> Integers:
    """By start, and then by row. An operation of time 0 goes before another that starts with it."""
    instance = schedule.instance
    return np.lexsort(
        (
            np.array(lines),
            instance.depth * (schedule.time == 0),
            schedule.time > 0,
            schedule.start,
        )
    )


def _about_machine(schedule: Schedule, entry: Entry, operation: int, matcher: Matcher) -> str:
    instance = schedule.instance
    if schedule.option[operation] >= 0:
        return ""
    if schedule.machine[operation] < 0:
        return f", {quoted(entry.machine)}{matcher.machines.nearest(entry.machine)}"
    able = instance.option_machine[slice(*instance.first_option[operation : operation + 2])]
    return f"; it can on {listing((instance.machines[machine] for machine in able), 6)}"


def _known(column: Column) -> Column:
    return column.take([row for row, cell in enumerate(column.cells) if cell and cell is not UNCALCULATED])


def _clock(instance: Instance, column: Column) -> str:
    """The instance's unit of time. If it has none, the schedule's heading is taken at its word."""
    return instance.time_scale.unit or heading_time_unit(column.heading)


def _on_common_clock(source: Source, instance: Instance, entries: Sequence[Entry]) -> Instance:
    starts = [entry.start for entry in entries]
    try:
        finer = instance.with_time_decimals(Scale.fitting(starts).decimals)
    except InputError as error:
        raise source.error(f"{error.cause}; round the starts") from None
    longest = np.maximum.reduceat(finer.option_time, finer.first_option[:-1])
    latest = max(finer.time_scale.ticks(max(starts)), -finer.time_scale.ticks(min(starts)))
    if max(sum(longest.tolist()), latest) >= MAX_TICKS:
        raise source.error(f"times with {finer.time_scale.decimals} decimals need more than 15 digits here")
    return finer


def _disagreements(schedule: Schedule, placed: dict[int, Entry]) -> Iterator[tuple[Entry, str]]:
    instance = schedule.instance
    clock, money = instance.time_scale, instance.cost_scale
    options, ends, times, costs = (
        array.tolist() for array in (schedule.option, schedule.end, schedule.time, schedule.cost)
    )
    for operation, entry in placed.items():
        claims = (
            ("end", entry.end, clock, ends),
            ("time", entry.time, clock, times),
            ("cost", entry.cost, money, costs),
        )
        for what, claimed, scale, true in claims if options[operation] >= 0 else ():
            if claimed is not None and claimed * scale.ticks_per_unit != true[operation]:
                subject = f"the {what} of {instance.describe(operation)} on {entry.machine}"
                text = instance.moment_text if what == "end" else scale.text
                given = text(scale.ticks(claimed)) if what == "end" and instance.dates else claimed
                yield entry, f"{subject} is {text(true[operation])}, not {given}"
