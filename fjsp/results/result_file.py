"""Writing result.json, and reading it back. docs/results.md describes each key."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from fjsp.bounds.curve import BoundCurve
from fjsp.errors import InputError
from fjsp.messages import unknown
from fjsp.model.dates import iso
from fjsp.model.instance import Instance
from fjsp.model.replan.amending import replanned_as
from fjsp.model.scale import MAX_TICKS, Integers, Scale
from fjsp.model.schedule import Schedule
from fjsp.results import stored_shop
from fjsp.results.migration import migrated, with_rules_of
from fjsp.results.result import Point, RunResult, ideal_point, problems
from fjsp.storage import write_text
from fjsp.timing.objectives import parse_objectives, scale_of

# The key of each bound curve, and its capped and its summed objective.
_CURVE_KEYS = {
    "tardiness_bound_curve": ("tardiness", "cost"),
    "tardiness_workload_bound_curve": ("tardiness", "total-workload"),
    "bound_curve": ("makespan", "cost"),
    "workload_bound_curve": ("makespan", "total-workload"),
}
_FORMAT_OF_OFFERS = 3  # an older version would pass over a replan's offers


# Writing


def write_result(result: RunResult, path: Path) -> None:
    """Write a result, but only one that passes the checker. Each key and each point gets a line of its own."""
    found = problems(result)
    if found:
        raise RuntimeError(f"refusing to write a result that fails its check: {found[0]}")
    instance = result.instance
    fields = {
        "format": max(stored_shop.format_for(instance), _FORMAT_OF_OFFERS if result.offers else 1),
        "version": result.version,
        "objectives": result.objectives,
        "bounds": plain_values(instance, result.objectives, result.bound_ticks),
        **_curves_to_json(result),
        "seed": result.seed,
        "stopped": result.stopped,
        "counts": result.counts,
        "settings": result.settings,
        "operations": instance.operations,
        "instance": stored_shop.instance_to_json(instance),
        "history": result.history,
    }
    if result.offers:
        fields["offers"] = {name: _point_to_json(result, point) for name, point in result.offers.items()}
    points = [_compact(_point_to_json(result, point)) for point in result.front]
    lines = [f'"{key}": {_compact(value)}' for key, value in fields.items()]
    lines.append('"front": [\n' + ",\n".join(points) + "\n]")
    write_text(path, "{\n" + ",\n".join(lines) + "\n}\n")


def _curves_to_json(result: RunResult) -> dict[str, Any]:
    steps = {curve.objectives: curve.steps for curve in result.curves}
    return {
        key: [plain_values(result.instance, pair, step) for step in steps[pair]]
        for key, pair in _CURVE_KEYS.items()
        if pair in steps
    }


def _point_to_json(result: RunResult, point: Point) -> dict[str, Any]:
    instance = result.instance
    data: dict[str, Any] = {
        "values": plain_values(instance, result.objectives, point.ticks),
        "machine": point.machine,
        "start": instance.time_scale.plain(point.schedule.start),
    }
    if instance.resources:
        data["resources"] = point.resources
    if result.is_optimal(point.ticks):
        data["optimal"] = True
    return data


def plain_values(instance: Instance, objectives: Sequence[str], ticks: Sequence[int]) -> list[float]:
    """An objective vector as JSON numbers."""
    numbers = (scale_of(instance, name).number(value) for name, value in zip(objectives, ticks, strict=True))
    return [number if isinstance(number, int) else float(number) for number in numbers]


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


# Reading


def read_result(path: Path, instance: Instance | None = None) -> RunResult:
    """Read a result without checking its schedules. Given an instance, they are matched to it by name."""
    data = _load(path)
    try:
        return migrated(_result_from_json(data, _instance_for(data, instance)))
    except InputError as error:
        raise InputError(error.cause, path) from None
    except KeyError as error:
        raise InputError(f"not a whole result: {error} is missing", path) from None
    except (TypeError, ValueError, IndexError, AttributeError, ArithmeticError) as error:
        raise InputError(f"not a valid result: {error}", path) from None


def recorded_settings(path: Path) -> tuple[str, Mapping[str, Any]]:
    """The version that wrote a result, and its settings."""
    data = _load(path)
    settings = data.get("settings")
    return str(data.get("version", "")), settings if isinstance(settings, dict) else {}


def _load(path: Path) -> dict[str, Any]:
    """The content of a result.json in a format that this version knows."""
    try:
        data = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None
    except json.JSONDecodeError as error:
        cause = f"expected a result.json, but this is not whole JSON: {error.msg}"
        raise InputError(cause, path, error.lineno) from None
    except (ValueError, RecursionError):
        raise InputError("expected a result.json, but this is not JSON", path) from None
    if not isinstance(data, dict) or "format" not in data or "front" not in data:
        raise InputError('expected a result.json, with "format" and "front"', path)
    known_formats = list(stored_shop.FORMATS)
    if data["format"] not in known_formats:
        cause = f"has format {data['format']!r}; this version of mohea reads formats 1 to {known_formats[-1]}"
        raise InputError(cause, path)
    return data


def _instance_for(data: Mapping[str, Any], given: Instance | None) -> Instance:
    """The instance that a result's schedules are read for: its own, or the given one as the run saw it."""
    version = str(data.get("version", ""))
    if given is None:
        return with_rules_of(version, stored_shop.instance_from_json(data["instance"]))
    stored = data.get("instance", {})  # another program's result may lack it
    stored_shop.require_known_parts(stored)
    if stored_shop.is_replan(stored) and not given.progress:
        position = _stored_positions(data["operations"], given)
        given = replanned_as(given, stored_shop.instance_from_json(stored), position)
    if given.start and "start" in stored and stored["start"] != iso(given.start):
        raise InputError(f"is for a plan that starts at {stored['start']}, not at {iso(given.start)}")
    allowance = stored_shop.allowance_from_json(stored)
    if allowance and not given.allowance:
        given = replace(given, allowance=allowance)
    if stored.get("allows_closed_instants"):
        given = replace(given, allows_closed_instants=True)
    return with_rules_of(version, given)


def _result_from_json(data: Mapping[str, Any], instance: Instance) -> RunResult:
    objectives = parse_objectives(data["objectives"])
    reader = _PointReader(data["operations"], instance, objectives)
    front = [reader.point(stored, f"point {number}") for number, stored in enumerate(data["front"], start=1)]
    offers = {name: reader.point(stored, f"the plan {name}") for name, stored in data.get("offers", {}).items()}
    if "bounds" in data:
        bounds = _objective_ticks(data["bounds"], instance, objectives)
    else:
        bounds = ideal_point(instance, objectives)
    proved = (point.ticks for point, stored in zip(front, data["front"], strict=True) if stored.get("optimal"))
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
        curves=[_curve_from_json(data[key], pair, instance) for key, pair in _CURVE_KEYS.items() if key in data],
        proved=frozenset(proved),
        offers=offers,
    )


class _PointReader:
    """Reads stored points for an instance, whose operations may stand in another order than the file's."""

    def __init__(self, listed: Sequence[Sequence[str]], instance: Instance, objectives: tuple[str, ...]) -> None:
        self._instance = instance
        self._objectives = objectives
        self._position = _stored_positions(listed, instance)
        self._machine_number = {name: number for number, name in enumerate(instance.machines)}

    def point(self, stored: Mapping[str, Any], subject: str) -> Point:
        instance = self._instance
        position = self._position
        if not len(stored["machine"]) == len(stored["start"]) == len(position):
            raise InputError(f"{subject} needs a machine and a start for each of {len(position)} operations")
        machine = np.array([self._machine_number.get(name, -1) for name in stored["machine"]], dtype=np.int64)
        start = _ticks(stored["start"], instance.time_scale)
        schedule = Schedule(instance, machine[position], start[position], self._crew(stored, subject))
        return Point(schedule, self._objectives, _objective_ticks(stored["values"], instance, self._objectives))

    def _crew(self, stored: Mapping[str, Any], subject: str) -> Integers | None:
        """A stored point's crews. A shop without resources has no use for them."""
        resources = self._instance.resources
        if not resources or "resources" not in stored:
            return None
        crews = stored["resources"]
        if len(crews) != len(self._position) or max(map(len, crews)) > resources.width:
            raise InputError(f"{subject} needs a list of at most {resources.width} resources for each operation")
        number_of = {name: number for number, name in enumerate(resources.names)}
        strangers = [name for crew in crews for name in crew if name not in number_of]
        if strangers:
            raise InputError(f"{subject} has an {unknown('resource', strangers[0], number_of)}")
        return resources.as_rows([[number_of[name] for name in crew] for crew in crews])[self._position]


def _curve_from_json(steps: Sequence[Sequence[float]], pair: tuple[str, str], instance: Instance) -> BoundCurve:
    capped, summed = pair
    limits = _ticks([limit for limit, _ in steps], scale_of(instance, capped)).tolist()
    bounds = _ticks([bound for _, bound in steps], scale_of(instance, summed)).tolist()
    return BoundCurve.of(capped, summed, zip(limits, bounds, strict=True), min(bounds))


def _stored_positions(listed: Sequence[Sequence[str]], instance: Instance) -> Integers:
    """Where each of the instance's operations stands in the file's lists."""
    position = {(job, label): index for index, (job, label) in enumerate(listed)}
    for operation, names in enumerate(instance.operations):
        if names not in position:
            raise InputError(f"is for another instance: it lacks {instance.describe(operation)}")
    if len(listed) != len(instance.operations):
        raise InputError(f"is for another instance: it has {len(listed)} operations, not {len(instance.operations)}")
    return np.array([position[names] for names in instance.operations], dtype=np.int64)


def _objective_ticks(values: Sequence[float], instance: Instance, objectives: Sequence[str]) -> tuple[int, ...]:
    """An objective vector of JSON numbers, in ticks."""
    if len(values) != len(objectives):
        raise InputError(f"expected {len(objectives)} objective values, found {len(values)}")
    pairs = zip(values, objectives, strict=True)
    return tuple(_ticks([value], scale_of(instance, objective)).item() for value, objective in pairs)


def _ticks(numbers: Sequence[float], scale: Scale) -> Integers:
    """JSON numbers in ticks. One that is too large, or no whole number of ticks, is refused."""
    values = np.array(numbers, dtype=float)
    ticks = np.rint(values * scale.ticks_per_unit)
    is_exact = (np.abs(ticks) < MAX_TICKS) & (ticks / scale.ticks_per_unit == values)
    if values.ndim != 1 or not is_exact.all():
        found = numbers[int(np.argmin(is_exact))]
        raise InputError(f"expected a number of at most 15 digits and {scale.decimals} decimals, found {found!r}")
    return ticks.astype(np.int64)
