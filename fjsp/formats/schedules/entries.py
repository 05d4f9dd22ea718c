"""The rows of a schedule table."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.moments import read_dates
from fjsp.formats.columns.naming import repeated_down, required_names
from fjsp.formats.columns.quantities import NumberReader, heading_time_unit
from fjsp.formats.columns.roles import with_roles
from fjsp.formats.columns.schemas import DISPATCH_LIST, SCHEDULE, SEQUENCE
from fjsp.formats.grid.heading_rows import meanings_in
from fjsp.formats.grid.table import Column, Table
from fjsp.formats.schedules.statuses import NOT_STARTED, Status, status_in
from fjsp.formats.source import Source
from fjsp.formats.text.cells import UNCALCULATED, Cell
from fjsp.formats.text.dates import Moment
from fjsp.model.dates import UNIT_SECONDS, Dates
from fjsp.model.instance import Instance
from fjsp.model.progress import Stage
from fjsp.model.scale import Number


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
    status: Status = NOT_STARTED

    @property
    def stage(self) -> Stage:
        return self.status.stage

    def problem(self, text: str) -> str:
        return str(self.source.error(text, self.line))


def read_entries(
    table: Table, instance: Instance, machine: str | None = None, *, only_order: bool = False
) -> list[Entry]:
    """A table that is all about one `machine` needs no column for it. For `only_order`, rows may stand for starts."""
    return entries_in(schedule_columns(table, machine, only_order), instance, machine, only_order=only_order)


def schedule_columns(table: Table, machine: str | None = None, only_order: bool = False) -> Columns:
    said = meanings_in(table.source, table.top)
    if "start" not in said and "time" in said and not only_order:
        raise table.error("has no start column; is it an instance? Expected a schedule")
    return with_roles(table, DISPATCH_LIST if machine else SEQUENCE if only_order else SCHEDULE)


def entries_in(
    found: Columns, instance: Instance, machine: str | None = None, *, only_order: bool = False
) -> list[Entry]:
    source = found.source
    jobs, lines = repeated_down(found["job"], "job"), found.table.lines
    labels = required_names(found["operation"], "operation")
    machines = [machine] * len(jobs) if machine else required_names(found["machine"], "machine")
    if "start" not in found:
        rows = zip(lines, jobs, labels, machines, strict=True)
        return [Entry(source, *row, start=row[0], end=None, time=None, cost=None) for row in rows]
    statuses = [
        status_in(cell) or NOT_STARTED for cell in (found["status"].cells if "status" in found else [""] * len(jobs))
    ]
    optional = (
        ("end",) * any(status.stage for status in statuses)
        if only_order
        else ("end", "time", "cost")[: 2 + instance.has_costs]
    )
    columns = {"start": found["start"]} | {role: _known(found[role]) for role in optional if role in found}
    known = read_values(source, instance, columns)
    roles = ("start", "end", "time", "cost")
    values = (list(map(known[role].get, found[role].cells)) if role in known else [None] * len(jobs) for role in roles)
    return [Entry(source, *row) for row in zip(lines, jobs, labels, machines, *values, statuses, strict=True)]


def read_values(source: Source, instance: Instance, columns: Mapping[str, Column]) -> dict[str, dict[Cell, Number]]:
    """What each cell means, by role: a cost, a time, or a moment as the time since the instance's start."""
    if source.delimiter == "," and not any("," in str(cell) for column in columns.values() for cell in column.cells):
        source = replace(source, decimal=None)  # we wrote it with points, whatever --decimal says of the instance
    dates = read_dates(source, (column for role, column in columns.items() if role not in ("time", "cost")))
    since_start = _since_start(instance, dates, columns)
    plain = {
        role: column.take([row for row, cell in enumerate(column.cells) if cell not in dates])
        for role, column in columns.items()
    }
    numbers, values = NumberReader(source, plain.values()), {}
    for role, column in plain.items():
        read = numbers.costs([column]) if role == "cost" else numbers.times([column], clock=_clock(instance, column))
        values[role] = since_start | dict(zip(column.cells, read.columns[0], strict=True))
    return values


def planned_starts(table: Table) -> list[Moment]:
    found = with_roles(replace(table, source=table.source.for_trial()), SEQUENCE)
    return list(read_dates(found.source, found.all("start")).values())


def time_since_start(clock: Dates, moment: datetime) -> Decimal:
    """On the instance's clock, or to a second where that is finer. Rounding all alike keeps a valid plan valid."""
    decimals = max(clock.scale.decimals, len(str(UNIT_SECONDS[clock.scale.unit] - 1).lstrip("0")))
    return Decimal(round(clock.ticks(moment) / clock.scale.ticks_per_unit * 10**decimals)).scaleb(-decimals)


def _since_start(instance: Instance, dates: dict[Cell, Moment], columns: Mapping[str, Column]) -> dict[Cell, Number]:
    if not dates:
        return {}
    if not (clock := instance.dates):
        column = next(column for column in columns.values() if next(iter(dates)) in column.cells)
        raise column.error("has dates, but the shop has none; give it a start with --start", next(iter(dates)))
    return {cell: time_since_start(clock, moment.at) for cell, moment in dates.items()}


def _known(column: Column) -> Column:
    return column.take([row for row, cell in enumerate(column.cells) if cell and cell is not UNCALCULATED])


def _clock(instance: Instance, column: Column) -> str:
    """The instance's unit of time. If it has none, the schedule's heading is taken at its word."""
    return instance.time_scale.unit or heading_time_unit(column.heading)
