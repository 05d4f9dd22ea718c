"""The rows of a schedule table."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.given_roles import obey_overrides
from fjsp.formats.columns.moments import read_dates
from fjsp.formats.columns.naming import repeated_down, required_names
from fjsp.formats.columns.quantities import CellNumbers, NumberReader, column_time_unit
from fjsp.formats.columns.roles import choose_roles, conclude
from fjsp.formats.columns.schemas import DISPATCH_LIST, SCHEDULE, SEQUENCE
from fjsp.formats.grid.heading_rows import meanings_in
from fjsp.formats.grid.table import Column, Table
from fjsp.formats.schedules.matching import Names
from fjsp.formats.schedules.statuses import NOT_STARTED, Status, pin_in, status_in
from fjsp.formats.source import Source
from fjsp.formats.text.cells import UNCALCULATED, fold
from fjsp.messages import quoted
from fjsp.model.dates import Dates
from fjsp.model.instance import Instance
from fjsp.model.progress import Pin, Stage
from fjsp.model.scale import Number

_CREW_HEADINGS = ("resources", "crew")  # of a schedule table, and of a machine's list
_DECIMALS_FOR_SECONDS = {"d": 5, "h": 4, "min": 2, "s": 0}  # with so many, each unit tells any two seconds apart


class Entry(NamedTuple):
    """One row of a schedule table, with its names as they were typed. Times are in the instance's unit."""

    source: Source
    line: int
    job: str
    label: str
    machine: str
    start: Number
    end: Number | None = None  # these three follow from the rest, so a table may leave them out
    time: Number | None = None
    cost: Number | None = None
    status: Status = NOT_STARTED
    pin: Pin = Pin.NONE
    crew: str = ""  # the cell that lists its resources
    pinned_resource: str = ""  # where its pin is a resource's name, which keeps its machine too

    @property
    def stage(self) -> Stage:
        return self.status.stage

    def problem(self, text: str) -> str:
        """A message about this row, with its place."""
        return str(self.source.error(text, self.line))


def schedule_columns(table: Table, machine: str | None = None, *, only_order: bool = False) -> Columns:
    """A schedule table's columns. One `machine`'s own needs none for the machine, and `only_order` needs no start."""
    meanings = meanings_in(table.source, table.top)
    if "start" not in meanings and "time" in meanings and not only_order:
        raise table.error("has no start column; is it an instance? Expected a schedule")
    columns = Columns(table, DISPATCH_LIST if machine else SEQUENCE if only_order else SCHEDULE)
    obey_overrides(columns)
    _choose_crew(columns, needs_machine=not machine)
    choose_roles(columns)
    conclude(columns)
    return columns


def _choose_crew(columns: Columns, *, needs_machine: bool) -> None:
    """Settle the column of resources. In a table that has no other for the machine, "resources" means that."""
    headed = [index for index, column in columns.free() if fold(column.heading.name) in _CREW_HEADINGS]
    others = [column.heading.hint for index, column in columns.free() if index not in headed[:1]]
    if headed and "resources" not in columns and ("machine" in others or "machine" in columns or not needs_machine):
        columns.roles[headed[0]] = "resources"


def entries_in(
    columns: Columns, instance: Instance, machine: str | None = None, *, only_order: bool = False
) -> list[Entry]:
    """The rows of a schedule table. Where there are no starts, each row's line stands for its start."""
    lines = columns.table.lines
    jobs = repeated_down(columns["job"], "job")
    labels = required_names(columns["operation"], "operation")
    machines = [machine] * len(lines) if machine else required_names(columns["machine"], "machine")
    crews = columns.names("resources")
    if any(crews) and not instance.resources and not machine:
        columns.source.warn(f"the shop needs no resources, so {quoted(columns['resources'].heading.text)} was not read")
    entries = [
        Entry(columns.source, line, job, label, name, start=line, crew=crew)
        for line, job, label, name, crew in zip(lines, jobs, labels, machines, crews, strict=True)
    ]
    if "start" not in columns:
        return entries
    statuses = [NOT_STARTED] * len(lines)
    if "status" in columns:
        statuses = [status_in(cell) or NOT_STARTED for cell in columns["status"].cells]
    numbers = _numbers_by_role(columns, instance, _optional_roles(instance, statuses, only_order=only_order))
    pins = _pins(columns["pin"], instance) if "pin" in columns else [(Pin.NONE, "")] * len(lines)
    for row, entry in enumerate(entries):
        stated = {role: column[row] for role, column in numbers.items()}  # each role is a field of an entry
        pin, resource = pins[row]
        entries[row] = entry._replace(status=statuses[row], pin=pin, pinned_resource=resource, **stated)
    return entries


def _pins(column: Column, instance: Instance) -> list[tuple[Pin, str]]:
    """Each row's pin, and the resource that it names, if any."""
    resources = Names(instance.resources.names if instance.resources else ())
    pins = []
    for cell, name in zip(column.cells, column.names(), strict=True):
        pin = pin_in(cell)
        if pin is None and resources.find(name) is not None:
            pins.append((Pin.MACHINE, name))
            continue
        if pin is None:
            advice = "write machine to keep the machine, yes to keep the start as well, or nothing"
            if instance.resources:
                advice += f", or the name of one resource to keep{resources.nearest(name)}"
            raise column.error(f"{quoted(cell)} under {quoted(column.heading.text)} is no pin", cell, advice=advice)
        pins.append((pin, ""))
    return pins


def read_values(source: Source, instance: Instance, columns: Mapping[str, Column]) -> dict[str, CellNumbers]:
    """What each cell means, by role: a cost, a time, or a moment as the time since the instance's start."""
    if source.delimiter == "," and not any("," in str(cell) for column in columns.values() for cell in column.cells):
        # We wrote it with points, whatever --decimal says of the instance.
        source = replace(source, options=replace(source.options, decimal=None))
    dates = _dates_since_start(source, instance, [columns[role] for role in columns if role not in ("time", "cost")])
    undated = {
        role: column.take([row for row, cell in enumerate(column.cells) if cell not in dates])
        for role, column in columns.items()
    }
    reader = NumberReader(source, undated.values())
    values = {}
    for role, column in undated.items():
        if role == "cost":
            values[role] = dates | reader.costs([column]).numbers[column]
        else:
            # If the instance has no unit, the schedule's heading is taken at its word.
            values[role] = dates | reader.moments(column, instance.time_scale.unit or column_time_unit(column))
    return values


def time_since_start(dates: Dates, moment: datetime) -> Decimal:
    """A date on the instance's clock, or to a second where that is finer. Rounding all alike keeps a plan valid."""
    decimals = max(dates.scale.decimals, _DECIMALS_FOR_SECONDS[dates.scale.unit])
    exact = dates.ticks(moment) / dates.scale.ticks_per_unit
    return Decimal(round(exact * 10**decimals)).scaleb(-decimals)


def _optional_roles(instance: Instance, statuses: Sequence[Status], *, only_order: bool) -> list[str]:
    """The roles to read beside the start. A plan that is to be retimed keeps only the ends of its started work."""
    if only_order:
        return ["end"] if any(status.stage != Stage.OPEN for status in statuses) else []
    return ["end", "time", "cost"] if instance.has_costs else ["end", "time"]


def _numbers_by_role(columns: Columns, instance: Instance, optional: Sequence[str]) -> dict[str, list[Any]]:
    """Each row's start, and its number or None for each optional role that the table has."""
    filled = {role: _filled(columns[role]) for role in optional if role in columns}
    values = read_values(columns.source, instance, {"start": columns["start"], **filled})
    return {role: list(map(numbers.get, columns[role].cells)) for role, numbers in values.items()}


def _filled(column: Column) -> Column:
    """The cells that hold a value. A formula for what follows from the rest need not have been calculated."""
    return column.take([row for row, cell in enumerate(column.cells) if cell and cell is not UNCALCULATED])


def _dates_since_start(source: Source, instance: Instance, columns: Sequence[Column]) -> CellNumbers:
    moments = read_dates(source, columns, instance.start)
    if instance.dates:
        return {cell: time_since_start(instance.dates, moment.at) for cell, moment in moments.items()}
    if moments:
        cell = next(iter(moments))
        column = next(column for column in columns if cell in column.cells)
        raise column.error("has dates, but the shop has none", cell, advice="give it a start with --start")
    return {}
