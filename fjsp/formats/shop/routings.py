"""The table of routings, in any layout, as an instance."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from fjsp.formats import limits
from fjsp.formats.assembly import assemble, require_within
from fjsp.formats.shop.layouts import Layout, Offer, layout_of
from fjsp.formats.shop.step_order import in_running_order
from fjsp.formats.source import Source, quoted
from fjsp.formats.tables.columns import Columns
from fjsp.formats.tables.naming import repeated_down, serial_numbers, unify
from fjsp.formats.tables.quantities import NumberReader
from fjsp.formats.tables.table import Column
from fjsp.formats.tables.units import time_unit
from fjsp.model.instance import Instance
from fjsp.model.scale import Number

_TIMES = ("time", "time per piece")


class _Option(NamedTuple):
    row: int
    label: str
    machine: str
    time: Number
    cost: Number


def read_routings(columns: Columns) -> Instance:
    source, lines = columns.source, columns.table.lines
    jobs = unify(source, "job", repeated_down(columns["job"], "job"), lines)
    layout = layout_of(columns, jobs)
    layout = layout._replace(labels=unify(source, "operation", layout.labels, lines, within=jobs))
    source.details["layout"] = layout.name
    require_within(source, "options", sum(len(offer.rows) for offer in layout.offers), limits.OPTIONS)
    _require_machine_each(columns, layout, jobs)
    options, clock, money = _options(columns, layout)
    places = [lines[option.row] for option in options]
    machines = unify(source, "machine", [option.machine for option in options], places)

    routings: dict[str, dict[str, dict[str, tuple[Number, Number]]]] = {}
    first: dict[tuple[str, ...], int] = {}
    repeats = []
    for (row, label, _, time, cost), machine, line in zip(options, machines, places, strict=True):
        job = jobs[row]
        found = routings.setdefault(job, {}).setdefault(label, {})
        first.setdefault((job, label), line)
        if machine not in found:
            found[machine], first[job, label, machine] = (time, cost), line
        elif found[machine] == (time, cost):
            repeats.append(line)
        else:
            what = f"another {'time' if found[machine][0] != time else 'cost'} on line {first[job, label, machine]}"
            raise source.error(f"operation {label} of {job} on {machine} has {what}", line)
    if repeats:
        others = f", as do {len(repeats) - 1:,} more" if len(repeats) > 1 else ""
        source.warn(f"repeats an earlier row{others}; each counts once", repeats[0])

    names = list(dict.fromkeys(layout.machines or machines))
    if numbers := serial_numbers(names):
        names = [name for _, name in sorted(zip(numbers, names, strict=True))]
    routings = in_running_order(source, routings, first)
    instance = assemble(source, routings, names, has_costs=money is not None, time_unit=clock, cost_unit=money or "")
    return replace(instance, descriptions=_descriptions(columns, instance, jobs, options))


def _require_machine_each(columns: Columns, layout: Layout, jobs: Sequence[str]) -> None:
    served = {row for offer in layout.offers for row in offer.rows}
    for row in sorted(set(range(len(jobs))) - served)[:1]:
        subject = f"operation {layout.labels[row]} of {jobs[row]}" if layout.labels[row] else jobs[row]
        raise columns.source.error(f"{subject} has no machine", columns.table.lines[row])


def _options(columns: Columns, layout: Layout) -> tuple[list[_Option], str, str | None]:
    """Every option in the order of the rows, the unit of time, and that of money unless there are no costs."""
    source, offers = columns.source, [offer for offer in layout.offers if offer.rows]
    times = [column for offer in offers for column in _time_columns(offer, _unit_column(columns))]
    costs = [offer.amounts["cost"] for offer in offers if "cost" in offer.amounts]
    if costs and not any(any(column.cells) for column in costs):
        source.warn("the cost column is empty, so the shop has no costs")
        costs = []
    numbers = NumberReader(source, times + costs)
    time_values, clock = numbers.times(times)
    no_costs: list[list[Number]] = [[0] * len(offer.rows) for offer in offers]
    cost_values, money = numbers.costs(costs) if costs else (no_costs, None)
    _warn_of_quantity(source, columns.get("quantity"))
    options: list[_Option] = []
    each = len(times) // len(offers)
    for number, (offer, its_costs) in enumerate(zip(offers, cost_values, strict=True)):
        its_times = map(sum, zip(*time_values[number * each : (number + 1) * each], strict=True))
        labels = [offer.step or layout.labels[row] for row in offer.rows]
        options += map(_Option, offer.rows, labels, offer.machines, its_times, its_costs)
    return sorted(options, key=lambda option: option.row), clock, money


def _time_columns(offer: Offer, unit: str) -> list[Column]:
    """The parts of each option's time. One may be empty where another is not."""
    found = [offer.amounts[role] for role in _TIMES if role in offer.amounts]
    is_timed = list(map(any, zip(*(column.cells for column in found), strict=True)))
    return [
        column._replace(
            heading=column.heading._replace(unit=unit or column.heading.unit),
            cells=[cell or "0" * timed for cell, timed in zip(column.cells, is_timed, strict=True)],
        )
        for column in found
    ]


def _unit_column(columns: Columns) -> str:
    if "unit" not in columns:
        return ""
    first, *others = dict.fromkeys(columns.names("unit"))
    for other in others:
        if time_unit(other) != time_unit(first):
            cause = f'this time is in {other}, but an earlier one in {first}; use one unit, or write times as "2 h"'
            raise columns["unit"].error(cause, other)
    return first


def _warn_of_quantity(source: Source, quantity: Column | None) -> None:
    if quantity and not set(quantity.cells) <= {"", "1"}:
        source.warn(
            f"the quantity under {quoted(quantity.heading.text)} was not applied: "
            "each time was read as that of the whole lot, not per piece"
        )


def _descriptions(
    columns: Columns, instance: Instance, jobs: Sequence[str], options: Sequence[_Option]
) -> tuple[str, ...]:
    if "description" not in columns:
        return ()
    texts, found = list(map(str, columns["description"].cells)), {}
    for option in reversed(options):
        if text := texts[option.row]:
            found[jobs[option.row], option.label] = text
    return tuple(found.get(key, "") for key in instance.operations) if found else ()
