"""A shop as tables: the reverse of reading."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import time
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from fjsp.formats.columns.lists import as_list
from fjsp.formats.grid.writing import Value
from fjsp.formats.text.calendar_words import days_text
from fjsp.formats.text.dates import clock_text
from fjsp.model.dates import DAY, UNIT_SECONDS, moment_at
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.scale import Number
from fjsp.model.specs import ShopSpec

Rows: TypeAlias = list[list[Value]]  # headings first


def long_rows(instance: Instance) -> Iterator[tuple[Value, ...]]:
    """An instance as one flat table, headings first, with quantities and rates worked in."""
    clock, money, orders = instance.time_scale, instance.cost_scale, instance.orders
    labels, jobs = [label for _, label in instance.operations], instance.operation_job.tolist()

    def moments(ticks: Sequence[int]) -> list[Value]:
        dates = instance.dates
        return [
            "" if ticks[job] == NEVER else dates.moment(ticks[job]) if dates else clock.number(ticks[job])
            for job in jobs
        ]

    facts: dict[str, Sequence[Value]] = {}  # by operation
    if orders.release.any():
        facts["release"] = moments(orders.release.tolist())
    if orders.has_due:
        facts["due"] = moments(orders.due.tolist())
        facts["weight"] = [Decimal(int(orders.weight[job])).scaleb(-orders.weight_decimals) for job in jobs]
    if instance.wait.any():
        facts[_with_unit("wait", clock.unit)] = [clock.number(ticks) or "" for ticks in instance.wait.tolist()]
    if instance.job_arcs is not None:
        leaders: list[list[str]] = [[] for _ in labels]
        for before, after in instance.job_arcs:
            leaders[after].append(labels[before])
        facts["after"] = [as_list(each) or "-" for each in leaders]
    if instance.descriptions:
        facts["description"] = instance.descriptions
    width, machines = 4 + instance.has_costs, [as_list([name]) for name in instance.machines]
    yield ("job", "operation", "machine", _with_unit("time", clock.unit), _with_unit("cost", money.unit))[
        :width
    ] + tuple(facts)
    arrays = (instance.option_operation, instance.option_machine, instance.option_time, instance.option_cost)
    for operation, machine, ticks, price in zip(*(array.tolist() for array in arrays), strict=True):
        row = (*instance.operations[operation], machines[machine], clock.number(ticks), money.number(price))
        yield row[:width] + tuple(values[operation] for values in facts.values())


def tables_of(records: ShopSpec, *, with_start: bool = True) -> dict[str, Rows]:
    """A shop's tables as it states them. Columns and tables with nothing in them are left out."""
    unit, currency = records.time_unit, records.cost_unit

    def moment(number: Number | None, *, is_end: bool = False) -> Value | None:
        if number is None or records.start is None:
            return number
        seconds = Fraction(number) * UNIT_SECONDS[unit]
        at = moment_at(records.start, seconds)
        return moment_at(records.start, seconds - DAY * is_end).date() if at.time() == time() else at

    def table(headings: Sequence[str], rows: Iterable[Sequence[Value | None]], needed: int) -> Rows:
        columns = zip(headings, *([("" if cell is None else cell) for cell in row] for row in rows), strict=True)
        kept = [column for place, column in enumerate(columns) if place < needed or set(column[1:]) != {""}]
        return list(map(list, zip(*kept, strict=True)))

    steps = [
        (product, label, step, option)
        for product, route in records.routings.items()
        for label, step in route.items()
        for option in step.options
    ]
    is_by_piece = any(option.time_per_piece for *_, option in steps)
    times = [_with_unit(name, unit) for name in ("time per lot", "setup", "time per piece", "wait")]
    tables = {
        "routings": table(
            [
                "product",
                "operation",
                "machine",
                *times[:3],
                _with_unit("cost", currency),
                _with_unit("cost per piece", currency),
                "family",
                times[3],
                "after",
                "unbroken",
                "description",
            ],
            (
                [
                    *(product, label, as_list([option.machine])),
                    option.time or (None if is_by_piece else 0),
                    option.setup or None,
                    option.time_per_piece if is_by_piece else None,
                    *(option.cost, option.cost_per_piece, step.family, step.wait or None),
                    None if step.after is None else as_list(step.after) or "-",
                    *("yes" * step.unbroken, step.description),
                ]
                for product, label, step, option in steps
            ),
            needed=3,
        ),
        "orders": table(
            ["order", "product", "quantity", "release", "due", "weight", "after"],
            (
                [*each[:3], moment(each.release), moment(each.due, is_end=True), each.weight, as_list(each.after)]
                for each in records.orders
            ),
            needed=1,
        ),
        "machines": table(
            ["machine", "group", f"rate ({currency}/h)" if currency else "rate", "calendar", "family"],
            (each[:5] for each in records.machines),
            needed=1,
        ),
        "changeovers": table(
            ["machine", "from", "to", _with_unit("time", unit), _with_unit("cost", currency)],
            (each[:5] for each in records.changeovers),
            needed=4,
        ),
        "shifts": table(
            ["calendar", "days", "from", "to"],
            (
                [each.calendar, days_text(each.days), clock_text(each.begin), clock_text(each.end)]
                for each in records.shifts
            ),
            needed=4,
        ),
        "downtime": table(
            ["machine", "from", "to"],
            ([each.machine, moment(each.begin), moment(each.end, is_end=True)] for each in records.downtime),
            needed=3,
        ),
        "settings": table(
            ["setting", "value"],
            (
                row
                for row in (
                    ("start", records.start if with_start else None),
                    ("objectives", ",".join(records.objectives)),
                )
                if row[1]
            ),
            needed=2,
        ),
    }
    return {kind: rows for kind, rows in tables.items() if len(rows) > 1}


def _with_unit(heading: str, unit: str) -> str:
    return f"{heading} ({unit})" if unit else heading
