"""A summary of a shop and of how its file was read, as data and as labelled lines."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import numpy as np

from fjsp.bounds.ideal import lower_bounds
from fjsp.formats import Reading
from fjsp.formats.columns.schemas import COST_ON, IGNORE, TIME_ON
from fjsp.messages import listing, quoted
from fjsp.model.features import constraint_names
from fjsp.model.instance import Instance
from fjsp.model.machines_alone import machines_alone
from fjsp.model.scale import Integers, Scale
from fjsp.results.result_file import plain_values
from fjsp.timing.objectives import available, objectives_for, scale_of
from mohea import amounts
from mohea.choosing.values import hopeless_orders
from mohea.report.text.feature_lines import Line, feature_lines, under_label

# The words for the roles of columns whose own names would not tell a user enough.
ROLE_WORDS = {IGNORE: "ignored", TIME_ON: "time on this machine", COST_ON: "cost on this machine"}
_COUNT = Scale()  # whole numbers without a unit
_MOST_JOBS = 6  # the summary names this many jobs, and counts the rest
_MOST_MACHINES = 10  # likewise
_MOST_COLUMNS = 40  # likewise, for each table


def facts(reading: Reading) -> dict[str, Any]:
    """The summary as plain data, for `mohea info --json`."""
    instance = reading.instance
    bounds = _lower_bounds(instance)
    bound_values = plain_values(instance, list(bounds), list(bounds.values()))
    return {
        "name": instance.name,
        "format": reading.format,
        **reading.details,
        "jobs": len(instance.jobs),
        "machines": len(instance.machines),
        "operations": len(instance.operations),
        "options": len(instance.option_time),
        "flexibility": round(len(machines_alone(instance).option_time) / len(instance.operations), 4),
        "has_costs": instance.has_costs,
        "time_unit": instance.time_scale.unit,
        "cost_unit": instance.cost_scale.unit,
        "bounds": dict(zip(bounds, bound_values, strict=True)),
        "objectives": objectives_for(instance, None),
        "start": instance.moment_text(0) if instance.start else None,
        "constraints": constraint_names(instance),
        "cannot_be_on_time": hopeless_orders(instance),
        "unused_machines": _unused_machines(instance),
        "columns": [column._asdict() for column in reading.columns],
        "ignored_columns": reading.ignored_columns,
        "left_out": instance.left_out,
        "warnings": reading.warnings,
    }


def file_lines(reading: Reading) -> Iterator[Line]:
    """The shop's name, its file's format, and what was detected about that file."""
    yield "name", reading.instance.name
    yield "format", reading.format
    for name, value in reading.details.items():
        yield name.replace("_", " "), value


def shop_lines(instance: Instance) -> Iterator[Line]:
    """A shop's sizes, its features, its objectives and their lower bounds."""
    yield "jobs", f"{len(instance.jobs):,} ({listing(instance.jobs, _MOST_JOBS)})"
    yield "machines", f"{len(instance.machines):,} ({listing(instance.machines, _MOST_MACHINES)})"
    unused = _unused_machines(instance)
    if unused:
        yield "unused machines", listing(unused)
    job_lengths = np.diff(instance.first_operation)
    yield "operations", f"{len(instance.operations):,} ({_range_text(job_lengths)} in a job)"
    option_counts = np.diff(machines_alone(instance).first_option)
    flexibility = round(option_counts.mean(), 2)
    yield "flexibility", f"{flexibility:g} machines for an operation on average ({_range_text(option_counts)})"
    yield "times", _range_text(instance.option_time, instance.time_scale)
    yield "costs", _range_text(instance.option_cost, instance.cost_scale) if instance.has_costs else "none"
    yield from feature_lines(instance)
    yield from under_label("not applied", instance.left_out)
    yield "objectives", ", ".join(objectives_for(instance, None))
    bounds = (_bound_text(instance, objective, ticks) for objective, ticks in _lower_bounds(instance).items())
    yield "lower bounds", ", ".join(bounds)


def column_lines(reading: Reading) -> Iterator[Line]:
    """The role that each column of each table was given."""
    for table, columns in groupby(reading.columns, key=lambda column: column.table):
        roles = [f"{quoted(column.heading)}: {ROLE_WORDS.get(column.role, column.role)}" for column in columns]
        left_out = len(roles) - _MOST_COLUMNS
        if left_out > 0:
            roles = [*roles[:_MOST_COLUMNS], f"and {left_out:,} more, which --json lists"]
        yield from under_label(f"{table} table", roles)
    if reading.ignored_columns:
        yield "ignored columns", listing(reading.ignored_columns)


def _lower_bounds(instance: Instance) -> dict[str, int]:
    """The bound of each objective that the shop can serve."""
    bounds = lower_bounds(instance)
    return {objective: bounds[objective] for objective in available(instance)}


def _bound_text(instance: Instance, objective: str, ticks: int) -> str:
    if instance.dates:
        return f"{objective} {amounts.figure(instance, objective, ticks)}"
    return f"{objective} {scale_of(instance, objective).text(ticks)}"


def _unused_machines(instance: Instance) -> list[str]:
    option_counts = np.bincount(instance.option_machine, minlength=len(instance.machines))
    return [name for name, count in zip(instance.machines, option_counts, strict=True) if not count]


def _range_text(ticks: Integers, scale: Scale = _COUNT) -> str:
    """The least and the greatest of some values, or their one value: "2 to 9 min"."""
    ends = [scale.text(end) for end in sorted({ticks.min(), ticks.max()})]
    return f"{' to '.join(ends)} {scale.unit}".rstrip()
