"""`mohea info`: what was understood of an instance."""

import json
from collections.abc import Iterator
from itertools import groupby, zip_longest
from typing import Any

import click
import numpy as np

from fjsp.bounds import lower_bounds
from fjsp.formats import Reading, read_instance
from fjsp.formats.source import listing, quoted
from fjsp.formats.tables.schemas import COST_ON, IGNORE, TIME_ON
from fjsp.model.instance import Instance
from fjsp.model.objectives import OBJECTIVES, scale_of
from fjsp.model.scale import Integers, Scale
from fjsp.result_file import plain_values
from mohea.cli.reading import reading_options, warn
from mohea.cli.terminal import show

_COUNT = Scale()
_MOST_COLUMNS = 40
_ROLES = {IGNORE: "ignored", TIME_ON: "time on this machine", COST_ON: "cost on this machine"}


@click.command("info")
@click.argument("instance")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@reading_options
def command(instance: str, as_json: bool, reading: dict[str, Any]) -> None:
    """Show what was understood of INSTANCE, a file or a bundled name such as mf01."""
    found = read_instance(instance, **reading)
    warn(found.warnings)
    if as_json:
        show(json.dumps(_facts(found), indent=2))
    else:
        for label, text in _lines(found):
            show(f"{label:<16} {text}")


def _bounds(instance: Instance) -> dict[str, int]:
    bounds = lower_bounds(instance)
    return {name: bounds[name] for name in OBJECTIVES if instance.has_costs or name != "cost"}


def _unused_machines(instance: Instance) -> list[str]:
    uses = np.bincount(instance.option_machine, minlength=len(instance.machines))
    return [name for name, count in zip(instance.machines, uses, strict=True) if not count]


def _facts(reading: Reading) -> dict[str, Any]:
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
        "unused_machines": _unused_machines(instance),
        "columns": [column._asdict() for column in reading.columns],
        "ignored_columns": reading.ignored_columns,
        "warnings": reading.warnings,
    }


def _lines(reading: Reading) -> Iterator[tuple[str, str]]:
    instance = reading.instance
    choices = np.diff(instance.first_option)
    yield "name", instance.name
    yield "format", reading.format
    yield from ((name.replace("_", " "), value) for name, value in reading.details.items())
    yield "jobs", f"{len(instance.jobs):,} ({listing(instance.jobs, 6)})"
    yield "machines", f"{len(instance.machines):,} ({listing(instance.machines, 10)})"
    if unused := _unused_machines(instance):
        yield "unused machines", listing(unused)
    yield "operations", f"{len(instance.operations):,} ({_span(np.diff(instance.first_operation))} in a job)"
    yield "flexibility", f"{round(choices.mean(), 2):g} machines for an operation on average ({_span(choices)})"
    yield "times", _span(instance.option_time, instance.time_scale)
    yield "costs", _span(instance.option_cost, instance.cost_scale) if instance.has_costs else "none"
    bounds = (f"{name} {scale_of(instance, name).text(ticks)}" for name, ticks in _bounds(instance).items())
    yield "lower bounds", ", ".join(bounds)
    yield from _column_lines(reading)
    if reading.ignored_columns:
        yield "ignored columns", listing(reading.ignored_columns)


def _column_lines(reading: Reading) -> Iterator[tuple[str, str]]:
    for table, columns in groupby(reading.columns, key=lambda column: column.table):
        lines = [f"{quoted(heading)}: {_ROLES.get(role, role)}" for _, heading, role in columns]
        if len(lines) > _MOST_COLUMNS:
            lines[_MOST_COLUMNS:] = [f"and {len(lines) - _MOST_COLUMNS:,} more, which --json lists"]
        yield from zip_longest([f"{table} columns"], lines, fillvalue="")


def _span(ticks: Integers, scale: Scale = _COUNT) -> str:
    ends = dict.fromkeys(map(scale.text, (ticks.min(), ticks.max())))
    return f"{' to '.join(ends)} {scale.unit}".rstrip()
