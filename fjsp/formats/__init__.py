"""Reading and writing instances and schedule tables."""

import csv
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from fjsp.bundled import bundled_instances, locate_instance
from fjsp.errors import InputError
from fjsp.formats.writing import write_csv
from fjsp.instance import Instance, build_instance
from fjsp.scale import Number

__all__ = ["Reading", "read_instance", "write_instance"]


@dataclass(frozen=True)
class Reading:
    instance: Instance
    warnings: tuple[str, ...] = ()


def read_instance(
    source: str | Path,
    *,
    format: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Reading:
    path = locate_instance(source)
    if not path.is_file():
        raise InputError(f"no such file; the bundled instances are {', '.join(bundled_instances())}", path)
    lines = path.read_text(encoding or "utf-8-sig").strip().splitlines()
    routings: dict[str, dict[str, dict[str, tuple[Number, Number]]]] = {}
    if "," in lines[0]:
        for row in csv.DictReader(lines):
            options = routings.setdefault(row["job"], {}).setdefault(row["operation"], {})
            options[row["machine"]] = (Decimal(row["time"]), Decimal(row.get("cost", 0)))
        return Reading(build_instance(path.stem, routings, has_costs="cost" in lines[0]))
    numbers = map(int, " ".join(lines[1:]).split())
    jobs, machines = map(int, lines[0].split()[:2])
    for job in range(1, jobs + 1):
        routings[f"J{job}"] = {
            str(step + 1): {f"M{next(numbers)}": (next(numbers), 0) for _ in range(next(numbers))}
            for step in range(next(numbers))
        }
    names = [f"M{number + 1}" for number in range(machines)]
    return Reading(build_instance(path.stem, routings, machines=names, has_costs=False))


def write_instance(instance: Instance, path: Path) -> list[str]:
    columns = (instance.option_operation, instance.option_machine, instance.option_time, instance.option_cost)
    clock, money = instance.time_scale.number, instance.cost_scale.number
    rows = [
        (*instance.operations[operation], instance.machines[machine], clock(time), money(cost))
        for operation, machine, time, cost in zip(*columns, strict=True)
    ]
    header = ("job", "operation", "machine", "time", "cost")
    write_csv(path, [row[: 4 + instance.has_costs] for row in (header, *rows)])
    return []
