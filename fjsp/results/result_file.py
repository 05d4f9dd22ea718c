"""result.json: writing it and reading it back."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from fjsp.bounds.curve import BoundCurve
from fjsp.bounds.ideal import lower_bounds
from fjsp.errors import InputError
from fjsp.model.dates import iso
from fjsp.model.instance import Instance
from fjsp.model.objectives import parse_objectives, scale_of
from fjsp.model.replan.amending import replanned_as
from fjsp.model.scale import MAX_TICKS, Integers, Scale
from fjsp.model.schedule import Schedule
from fjsp.results.result import Point, RunResult, problems
from fjsp.results.stored_shop import instance_from_json, instance_to_json
from fjsp.storage import write_text

PLAIN_FORMAT, FORMAT = 1, 2  # a shop with no optional part is still written so that version 0.1 can read it
_CURVES = {
    "tardiness_bound_curve": ("tardiness", "cost"),
    "tardiness_workload_bound_curve": ("tardiness", "total-workload"),
    "bound_curve": ("makespan", "cost"),
    "workload_bound_curve": ("makespan", "total-workload"),
}


def write_result(result: RunResult, path: Path) -> None:
    """Write a result, but only one that passes the checker."""
    if found := problems(result):
        raise RuntimeError(f"refusing to write a result that fails its check: {found[0]}")
    instance = result.instance
    fields = {
        "format": FORMAT if instance.parts or instance.start else PLAIN_FORMAT,
        "version": result.version,
        "objectives": result.objectives,
        "bounds": plain_values(instance, result.objectives, result.bound_ticks),
        **{
            key: [plain_values(instance, pair, step) for step in curve.steps]
            for key, pair in _CURVES.items()
            for curve in result.curves
            if curve[:2] == pair
        },
        "seed": result.seed,
        "stopped": result.stopped,
        "counts": result.counts,
        "settings": result.settings,
        "operations": instance.operations,
        "instance": instance_to_json(instance),
        "history": result.history,
    }
    names = np.array(instance.machines, dtype=object)
    points = (
        {
            "values": plain_values(instance, result.objectives, plan.ticks),
            "machine": names[plan.schedule.machine].tolist(),
            "start": instance.time_scale.plain(plan.schedule.start),
        }
        | ({"optimal": True} if result.is_optimal(plan.ticks) else {})
        for plan in result.front
    )
    lines = [f'"{key}": {_compact(value)}' for key, value in fields.items()]
    lines.append('"front": [\n' + ",\n".join(map(_compact, points)) + "\n]")
    write_text(path, "{\n" + ",\n".join(lines) + "\n}\n")


def plain_values(instance: Instance, objectives: Sequence[str], ticks: Sequence[int]) -> list[float]:
    """An objective vector as JSON numbers."""
    numbers = (scale_of(instance, name).number(value) for name, value in zip(objectives, ticks, strict=True))
    return [number if isinstance(number, int) else float(number) for number in numbers]


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


def read_result(path: Path, instance: Instance | None = None) -> RunResult:
    """Read a result without checking its schedules. Given an instance, they are matched to it by name."""
    data = _load(path)
    try:
        if instance and not instance.progress and "standing" in data.get("instance", {}).get("parts", ()):
            instance = replanned_as(
                instance, instance_from_json(data["instance"]), _columns(data["operations"], instance)
            )
        return _result_from(data, instance or instance_from_json(data["instance"]))
    except InputError as error:
        raise InputError(error.cause, path) from None
    except KeyError as error:
        raise InputError(f"not a whole result: {error} is missing", path) from None
    except (TypeError, ValueError, IndexError, AttributeError, ArithmeticError) as error:
        raise InputError(f"not a valid result: {error}", path) from None


def recorded_settings(path: Path) -> tuple[str, Mapping[str, Any]]:
    """The version that wrote a result, and its settings."""
    data = _load(path)
    return str(data.get("version", "")), data["settings"] if isinstance(data.get("settings"), dict) else {}


def _load(path: Path) -> dict[str, Any]:
    try:
        data = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None
    except json.JSONDecodeError as error:
        raise InputError(
            f"expected a result.json, but this is not whole JSON: {error.msg}", path, error.lineno
        ) from None
    except (ValueError, RecursionError):
        raise InputError("expected a result.json, but this is not JSON", path) from None
    if not isinstance(data, dict) or "format" not in data or "front" not in data:
        raise InputError('expected a result.json, with "format" and "front"', path)
    if data["format"] not in (PLAIN_FORMAT, FORMAT):
        raise InputError(f"has format {data['format']!r}; this version of mohea reads formats 1 to {FORMAT}", path)
    return data


def _result_from(data: Mapping[str, Any], instance: Instance) -> RunResult:
    objectives = parse_objectives(data["objectives"])
    if instance.start and "start" in data.get("instance", ()) and data["instance"]["start"] != iso(instance.start):
        raise InputError(f"is for a plan that starts at {data['instance']['start']}, not at {iso(instance.start)}")
    column = _columns(data["operations"], instance)
    machine_index = {name: index for index, name in enumerate(instance.machines)}
    front = []
    for number, point in enumerate(data["front"], start=1):
        if not len(point["machine"]) == len(point["start"]) == len(column):
            raise InputError(f"point {number} needs a machine and a start for each of {len(column)} operations")
        machine = np.array([machine_index.get(name, -1) for name in point["machine"]], dtype=np.int64)
        start = _ticks(point["start"], instance.time_scale)
        schedule = Schedule(instance, machine[column], start[column])
        front.append(Point(schedule, objectives, _value_ticks(point["values"], instance, objectives)))
    if "bounds" in data:
        bounds = _value_ticks(data["bounds"], instance, objectives)
    else:
        bounds = tuple(map(lower_bounds(instance).__getitem__, objectives))
    return RunResult(
        instance,
        objectives,
        front,
        bounds,
        seed=int(data.get("seed", 0)),
        settings=dict(data.get("settings", {})),
        counts=dict(data.get("counts", {})),
        history=[dict(entry) for entry in data.get("history", ())],
        stopped=str(data.get("stopped", "")),
        version=str(data.get("version", "")),
        curves=[_curve(data[key], pair, instance) for key, pair in _CURVES.items() if key in data],
        proved=frozenset(plan.ticks for plan, point in zip(front, data["front"], strict=True) if point.get("optimal")),
    )


def _curve(listed: Sequence[Sequence[float]], pair: tuple[str, str], instance: Instance) -> BoundCurve:
    limits, bounds = (
        _ticks(numbers, scale_of(instance, name)).tolist()
        for numbers, name in zip(zip(*listed, strict=True), pair, strict=True)
    )
    return BoundCurve.of(*pair, zip(limits, bounds, strict=True), min(bounds))


def _columns(listed: Sequence[Sequence[str]], instance: Instance) -> Integers:
    """Where each of the instance's operations stands in the file's lists."""
    position = {(job, label): index for index, (job, label) in enumerate(listed)}
    for operation, key in enumerate(instance.operations):
        if key not in position:
            raise InputError(f"is for another instance: it lacks {instance.describe(operation)}")
    if len(listed) != len(instance.operations):
        raise InputError(f"is for another instance: it has {len(listed)} operations, not {len(instance.operations)}")
    return np.array([position[key] for key in instance.operations], dtype=np.int64)


def _value_ticks(values: Sequence[float], instance: Instance, objectives: Sequence[str]) -> tuple[int, ...]:
    if len(values) != len(objectives):
        raise InputError(f"expected {len(objectives)} objective values, found {len(values)}")
    return tuple(
        int(_ticks([value], scale_of(instance, name))[0]) for name, value in zip(objectives, values, strict=True)
    )


def _ticks(numbers: Sequence[float], scale: Scale) -> Integers:
    values = np.array(numbers, dtype=float)
    ticks = np.rint(values * scale.ticks_per_unit)
    wrong = ~(np.abs(ticks) < MAX_TICKS) | (ticks / scale.ticks_per_unit != values)
    if values.ndim != 1 or wrong.any():
        found = numbers[int(np.argmax(wrong))]
        raise InputError(f"expected a number of at most 15 digits and {scale.decimals} decimals, found {found!r}")
    return ticks.astype(np.int64)
