"""Tables as lists of dicts, in which each column has one type that pandas and Polars know."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from fjsp.formats.grid.writing import Value
from fjsp.model.orders import NEVER
from fjsp.model.schedule import Schedule
from mohea.amounts import moment_cell
from mohea.report.tables.plan_tables import schedule_table

Rows = Sequence[Sequence[Value]]


def records_of(table: Rows) -> list[dict[str, Any]]:
    headings, *rows = table
    columns = map(_uniform, zip(*rows, strict=True))
    return [dict(zip(map(str, headings), row, strict=True)) for row in zip(*columns, strict=True)]


def _uniform(cells: Sequence[Value]) -> list[Any]:
    kind: Callable[[Any], Any] = float if any(isinstance(cell, Decimal) for cell in cells) else lambda cell: cell
    return [None if cell == "" else kind(cell) for cell in cells]


def _orders(schedule: Schedule) -> Rows:
    instance = schedule.instance
    columns = (instance.orders.due, schedule.completion, schedule.lateness)
    return [
        ["order", "due", "completion", "lateness"],
        *(
            [
                order,
                moment_cell(instance, due) if due < NEVER else "",
                moment_cell(instance, completion),
                instance.time_scale.number(late),
            ]
            for order, due, completion, late in zip(instance.jobs, *(each.tolist() for each in columns), strict=True)
        ),
    ]


def _machines(schedule: Schedule) -> Rows:
    instance = schedule.instance
    clock, money = instance.time_scale.number, instance.cost_scale.number
    amounts = (np.ones_like(schedule.start), schedule.time, schedule.changeover_time)
    totals = map(schedule.by_machine, (*amounts, schedule.cost + schedule.changeover_cost))
    return [
        ["machine", "operations", "work", "changeovers", "cost"],
        *(
            [machine, int(count), clock(work), clock(changing), money(cost)]
            for machine, count, work, changing, cost in zip(instance.machines, *totals, strict=True)
        ),
    ]


PLAN_TABLES: dict[str, Callable[[Schedule], Rows]] = {
    "schedule": schedule_table,
    "orders": _orders,
    "machines": _machines,
}
