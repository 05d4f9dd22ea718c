"""What was understood of a shop's file, as data and in words."""

from collections.abc import Callable, Iterator
from datetime import date
from itertools import groupby, zip_longest
from typing import Any

import numpy as np

from fjsp.bounds.ideal import earliest_completions, lower_bounds
from fjsp.formats import Reading
from fjsp.formats.columns.schemas import COST_ON, IGNORE, TIME_ON
from fjsp.formats.grid.writing import Value
from fjsp.formats.text.calendar_words import days_text
from fjsp.formats.text.dates import clock_text
from fjsp.messages import listing, quoted
from fjsp.model.instance import Instance
from fjsp.model.objectives import available, objectives_for, scale_of
from fjsp.model.orders import NEVER
from fjsp.model.scale import Integers, Scale
from fjsp.model.specs import ShopSpec
from fjsp.results.result_file import plain_values
from mohea import amounts
from mohea.choosing.choice import hopeless_orders
from mohea.report.text.wording import counted

_COUNT = Scale()
_MOST_COLUMNS = 40
ROLE_WORDS = {IGNORE: "ignored", TIME_ON: "time on this machine", COST_ON: "cost on this machine"}


def _bounds(instance: Instance) -> dict[str, int]:
    bounds = lower_bounds(instance)
    return {name: bounds[name] for name in available(instance)}


def _unused_machines(instance: Instance) -> list[str]:
    uses = np.bincount(instance.option_machine, minlength=len(instance.machines))
    return [name for name, count in zip(instance.machines, uses, strict=True) if not count]


def facts(reading: Reading) -> dict[str, Any]:
    instance = reading.instance
    bounds = _bounds(instance)
    return {
        "name": instance.name,
        "format": reading.format,
        **reading.details,
        "jobs": len(instance.jobs),
        "machines": len(instance.machines),
        "operations": len(instance.operations),
        "options": len(instance.option_time),
        "flexibility": round(len(instance.option_time) / len(instance.operations), 4),
        "has_costs": instance.has_costs,
        "time_unit": instance.time_scale.unit,
        "cost_unit": instance.cost_scale.unit,
        "bounds": dict(zip(bounds, plain_values(instance, list(bounds), list(bounds.values())), strict=True)),
        "objectives": objectives_for(instance, None),
        "start": instance.start and instance.moment_text(0),
        "constraints": instance.constraints,
        "cannot_be_on_time": hopeless_orders(instance),
        "unused_machines": _unused_machines(instance),
        "columns": [column._asdict() for column in reading.columns],
        "ignored_columns": reading.ignored_columns,
        "warnings": reading.warnings,
    }


def file_lines(reading: Reading) -> Iterator[tuple[str, str]]:
    yield "name", reading.instance.name
    yield "format", reading.format
    yield from ((name.replace("_", " "), value) for name, value in reading.details.items())


def shop_lines(instance: Instance) -> Iterator[tuple[str, str]]:
    choices = np.diff(instance.first_option)
    yield "jobs", f"{len(instance.jobs):,} ({listing(instance.jobs, 6)})"
    yield "machines", f"{len(instance.machines):,} ({listing(instance.machines, 10)})"
    if unused := _unused_machines(instance):
        yield "unused machines", listing(unused)
    yield "operations", f"{len(instance.operations):,} ({_span(np.diff(instance.first_operation))} in a job)"
    yield "flexibility", f"{round(choices.mean(), 2):g} machines for an operation on average ({_span(choices)})"
    yield "times", _span(instance.option_time, instance.time_scale)
    yield "costs", _span(instance.option_cost, instance.cost_scale) if instance.has_costs else "none"
    yield from _part_lines(instance)
    bounds = (
        f"{name} {amounts.figure(instance, name, ticks) if instance.dates else scale_of(instance, name).text(ticks)}"
        for name, ticks in _bounds(instance).items()
    )
    yield "lower bounds", ", ".join(bounds)


def _part_lines(instance: Instance) -> Iterator[tuple[str, str]]:
    orders, records = instance.orders, instance.spec

    def moments(ticks: Integers, cell: Callable[[Instance, int], Value]) -> str:
        ends = (cell(instance, each) for each in dict.fromkeys((ticks.min(), ticks.max())))
        return f"{counted(len(ticks), 'order')}, " + " to ".join(
            amounts.moment_text(end) if isinstance(end, date) else str(end) for end in ends
        )

    if instance.start:
        yield "start", amounts.moment_text(instance.start)
    if orders.release.any():
        yield "releases", moments(orders.release[orders.release > 0], amounts.moment_cell)
    if orders.has_due:
        yield "due dates", moments(orders.due[orders.due < NEVER], amounts.due_cell)
        yield from zip_longest(["always late"], _hopeless(instance) or ["none that a bound can show"], fillvalue="")
    counts: dict[str, tuple[Any, str, str]] = {
        "assemblies": (len({after for _, after in orders.after}), "order", "that must wait for others"),
        "forks and joins": (len(_forked_jobs(instance)), "job", "with operations side by side"),
        "waits": (np.count_nonzero(instance.wait), "operation", "with a wait after it"),
        "unbroken": (np.count_nonzero(instance.unbroken), "operation", "that may not pause"),
        "downtime": (len(records.downtime) if records else 0, "closure", ""),
    }
    yield from (
        (label, f"{counted(int(count), noun)} {rest}".rstrip())
        for label, (count, noun, rest) in counts.items()
        if count
    )
    if records and instance.changeovers:
        families = instance.changeovers.families
        yield "changeovers", f"{counted(len(records.changeovers), 'rule')} for the families {listing(families, 6)}"
    if records and records.shifts:
        yield from zip_longest(["calendars"], _calendars(records), fillvalue="")
    yield "objectives", ", ".join(objectives_for(instance, None))


def _forked_jobs(instance: Instance) -> set[int]:
    arcs = set(instance.job_arcs or ())
    links = (operation for operation in range(1, len(instance.operations)) if (operation - 1, operation) not in arcs)
    job = instance.operation_job
    return {int(job[each]) for each in links if job[each - 1] == job[each]} if instance.job_arcs is not None else set()


def _hopeless(instance: Instance) -> list[str]:
    """The orders that cannot be on time whatever the plan."""
    late = earliest_completions(instance) - instance.orders.due
    return [
        f"{instance.jobs[job]} cannot be on time: at least {amounts.difference(instance, 'makespan', late[job])} late"
        for job in np.flatnonzero(late > 0)
    ]


def _calendars(records: ShopSpec) -> Iterator[str]:
    for name in dict.fromkeys(shift.calendar for shift in records.shifts):
        shifts = (each for each in records.shifts if each.calendar == name)
        hours = listing(f"{days_text(each.days)} {clock_text(each.begin)}-{clock_text(each.end)}" for each in shifts)
        yield f"{name}: {hours} ({counted(sum(each.calendar == name for each in records.machines), 'machine')})"


def column_lines(reading: Reading) -> Iterator[tuple[str, str]]:
    for table, columns in groupby(reading.columns, key=lambda column: column.table):
        lines = [f"{quoted(heading)}: {ROLE_WORDS.get(role, role)}" for _, heading, role in columns]
        if len(lines) > _MOST_COLUMNS:
            lines[_MOST_COLUMNS:] = [f"and {len(lines) - _MOST_COLUMNS:,} more, which --json lists"]
        yield from zip_longest([f"{table} table"], lines, fillvalue="")
    if reading.ignored_columns:
        yield "ignored columns", listing(reading.ignored_columns)


def _span(ticks: Integers, scale: Scale = _COUNT) -> str:
    ends = dict.fromkeys(map(scale.text, (ticks.min(), ticks.max())))
    return f"{' to '.join(ends)} {scale.unit}".rstrip()
