"""Tables as lists of dicts, in which each column has one type that pandas and Polars know."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np

from fjsp.formats.grid.writing import Value
from fjsp.model.orders import NEVER
from fjsp.model.schedule import Schedule
from fjsp.timing.padding import padded_completion
from fjsp.timing.resource_loads import resource_loads
from mohea.amounts import moment_cell
from mohea.report.tables.plan_tables import schedule_table
from mohea.report.text.punctuality import order_statuses

Rows: TypeAlias = Sequence[Sequence[Value]]


def records_of(table: Rows) -> list[dict[str, Any]]:
    """A dict for each row of a table, whose first row has the headings."""
    headings, *rows = table
    keys = [str(heading) for heading in headings]
    columns = [_of_one_type(column) for column in zip(*rows, strict=True)]
    return [dict(zip(keys, row, strict=True)) for row in zip(*columns, strict=True)]


def _of_one_type(column: Sequence[Any]) -> list[Any]:
    """A column with None for its empty cells. If any of its numbers has decimals, all become floats."""
    cells = [None if cell == "" else cell for cell in column]
    if any(isinstance(cell, Decimal) for cell in cells):
        return [None if cell is None else float(cell) for cell in cells]
    return cells


def _order_rows(schedule: Schedule) -> Rows:
    instance = schedule.instance
    lateness = schedule.tardiness
    rows: list[list[Value]] = [["order", "due", "completion", "lateness"]]
    for job, name in enumerate(instance.jobs):
        due = instance.orders.due[job]
        due_cell = moment_cell(instance, due) if due < NEVER else ""
        completion = moment_cell(instance, schedule.completion[job])
        rows.append([name, due_cell, completion, instance.time_scale.number(lateness[job])])
    if instance.orders.has_due:
        rows[0] += ["padded completion", "status"]
        for row, padded, status in zip(rows[1:], padded_completion(schedule), order_statuses(schedule), strict=True):
            row += [moment_cell(instance, padded), status]
    return rows


def _machine_rows(schedule: Schedule) -> Rows:
    instance = schedule.instance
    operation_counts = np.bincount(schedule.machine, minlength=len(instance.machines))
    work = schedule.by_machine(schedule.time)
    changeovers = schedule.by_machine(schedule.changeover_time)
    cost = schedule.by_machine(schedule.cost + schedule.changeover_cost)
    rows: list[list[Value]] = [["machine", "operations", "work", "changeovers", "cost"]]
    for machine, name in enumerate(instance.machines):
        rows.append(
            [
                name,
                int(operation_counts[machine]),
                instance.time_scale.number(work[machine]),
                instance.time_scale.number(changeovers[machine]),
                instance.cost_scale.number(cost[machine]),
            ]
        )
    return rows


def _resource_rows(schedule: Schedule) -> Rows:
    instance = schedule.instance
    rows: list[list[Value]] = [["resource", "operations", "work", "cost"]]
    if instance.resources:
        loads = resource_loads(schedule)
        for name, count, work, cost in zip(
            instance.resources.names, loads.operations, loads.work, loads.cost, strict=True
        ):
            rows.append([name, int(count), instance.time_scale.number(work), instance.cost_scale.number(cost)])
    return rows


# The tables that `Plan.records` offers, by name.
PLAN_TABLES: dict[str, Callable[[Schedule], Rows]] = {
    "schedule": schedule_table,
    "orders": _order_rows,
    "machines": _machine_rows,
    "resources": _resource_rows,
}
