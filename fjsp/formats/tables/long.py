"""The instance table: a row for each machine that can do an operation."""

from collections.abc import Iterator

from fjsp.formats import limits
from fjsp.formats.assembly import require_within
from fjsp.formats.source import quoted
from fjsp.formats.tables.naming import read_keys, unify
from fjsp.formats.tables.quantities import NumberReader
from fjsp.formats.tables.routing import Listed, instance_from
from fjsp.formats.tables.table import Table
from fjsp.formats.tables.units import time_unit
from fjsp.formats.writing import Value
from fjsp.instance import Instance
from fjsp.scale import Number

_NO_MACHINE = {"", "-", "\u2013", "\u2014"}


def read_long(table: Table) -> Instance:
    source = table.source
    require_within(source, "options", len(table.body), limits.OPTIONS)
    table, key_columns, jobs, labels = read_keys(table, row_per_option=True)
    if table.find("time") is None and table.find("start") is not None:
        raise source.error("is a schedule; expected an instance, which has a time column", table.top.number)
    machine_column, number_columns = table.require("machine"), [table.require("time")]
    if (cost_column := table.find("cost")) is not None and any(table.column(cost_column).cells):
        number_columns.append(cost_column)
    elif cost_column is not None:
        source.warn("the cost column is empty, so the shop has no costs")

    jobs = unify(source, "job", jobs)
    labels = unify(source, "operation", labels, within=jobs)
    machines = unify(source, "machine", table.names(machine_column))
    _require_one_machine(table, jobs, labels, machines)

    columns = list(map(table.column, number_columns))
    if unit_columns := _unit_columns(table):
        columns[0] = columns[0]._replace(heading=columns[0].heading._replace(unit=_one_unit(table, unit_columns[0])))
    numbers = NumberReader(source, columns, table.delimiter)
    (times,), unit = numbers.times(columns[:1])
    no_costs: list[Number] = [0] * len(times)
    (costs,), cost_unit = numbers.costs(columns[1:]) if columns[1:] else ([no_costs], None)
    table.report_unused({*key_columns, machine_column, *number_columns, *unit_columns[:1]})
    return instance_from(source, Listed(table.lines, jobs, labels, machines, times, costs), machines, unit, cost_unit)


def long_rows(instance: Instance) -> Iterator[tuple[Value, ...]]:
    """The table of an instance, headings first."""
    width = 5 if instance.has_costs else 4
    clock, money = instance.time_scale, instance.cost_scale
    time, cost = (f"{name} ({unit})" if unit else name for name, unit in (("time", clock.unit), ("cost", money.unit)))
    yield ("job", "operation", "machine", time, cost)[:width]
    arrays = (instance.option_operation, instance.option_machine, instance.option_time, instance.option_cost)
    for operation, machine, ticks, price in zip(*(array.tolist() for array in arrays), strict=True):
        job, label = instance.operations[operation]
        yield (job, label, instance.machines[machine], clock.number(ticks), money.number(price))[:width]


def _unit_columns(table: Table) -> list[int]:
    """Columns that give the unit of each row's time."""
    return [
        index
        for index, heading in enumerate(table.headings)
        if heading.text.casefold() in ("unit", "units", "time unit", "time_unit", "uom")
        and all(time_unit(str(cell)) for cell in set(table.column(index).cells))
    ]


def _one_unit(table: Table, index: int) -> str:
    first, *others = dict.fromkeys(table.names(index))
    for other in others:
        if time_unit(other) != time_unit(first):
            cause = f'this time is in {other}, but an earlier one in {first}; use one unit, or write times as "2 h"'
            raise table.source.error(cause, table.column(index).line_of(other))
    return first


def _require_one_machine(table: Table, jobs: list[str], labels: list[str], machines: list[str]) -> None:
    names = dict.fromkeys(machines)
    for name in names:
        if name in _NO_MACHINE:
            row = machines.index(name)
            raise table.source.error(f"operation {labels[row]} of {jobs[row]} has no machine", table.lines[row])
    for name in names:
        parts = [part.strip() for part in name.translate({ord(mark): "," for mark in ";/|"}).split(",")]
        if len(parts) > 1 and any(part in names for part in parts):
            cause = f"{quoted(name)} was read as one machine; if it lists several, give each a row of its own"
            table.source.warn(cause, table.lines[machines.index(name)])
            break
