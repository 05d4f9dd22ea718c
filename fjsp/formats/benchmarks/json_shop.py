"""Benchmarks in JSON: nested jobs, rows of job and operation, matrices, or rows of operations with precedences."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import Any, TypeAlias

from fjsp.formats import limits
from fjsp.formats.benchmarks.dag import NumberedArc, graph_shop
from fjsp.formats.benchmarks.numbered import NumberedOperation, NumberedOption, chain_shop
from fjsp.formats.benchmarks.unsupported import require_one_instance
from fjsp.formats.source import Source
from fjsp.formats.text.headings import parse_heading
from fjsp.formats.text.numerals import require_in_range, rounded
from fjsp.formats.text.unreadable import UnreadableError
from fjsp.formats.text.vocabulary import CONSTRAINTS
from fjsp.messages import listing, quoted
from fjsp.model.instance import Instance
from fjsp.model.scale import Number

_Jobs: TypeAlias = list[list[NumberedOperation]]

_TIME_KEYS = ("processing", "duration", "time", "processing_time")
_INSTANCE_KEYS = {"jobs", "machines", "data", "operations"}  # an object with one of these is a whole instance
_SHAPES = '"jobs" as lists of operations, "data" as rows, "operations" with "precedences", or "machines" with "times"'
_LONGEST_SHOWN = 60  # characters of a wrong value


def read_json(source: Source, text: str) -> Instance:
    most_containers = limits.OPTIONS + 2 * limits.OPERATIONS
    if text.count("[") + text.count("{") > most_containers:
        raise source.error(limits.too_many("lists and objects", most_containers))
    try:
        data = json.loads(text, parse_float=Decimal, parse_constant=Decimal, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise source.error(f"is not whole JSON: {error.msg}", error.lineno) from None
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise source.error(f"is not usable JSON: {quoted(error)}") from None
    if isinstance(data, list):
        require_one_instance(source, _instance_names(dict(enumerate(data, start=1))))
        return _JsonReader(source, {"jobs": data}).instance()
    if not isinstance(data, dict):
        raise source.error(f"expected {_SHAPES}")
    require_one_instance(source, _instance_names(data))
    return _JsonReader(source, data).instance()


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise ValueError("an object has the same key twice")
    return members


def _instance_names(members: dict[Any, Any]) -> list[str]:
    """The names of some members, if each of them is a whole instance."""
    if not all(isinstance(member, dict) and member.keys() & _INSTANCE_KEYS for member in members.values()):
        return []
    return [str(member.get("name", key)) for key, member in members.items()]


class _JsonReader:
    """JSON has no useful lines, so each fault is named by its path, such as jobs[2][0][1].machine."""

    def __init__(self, source: Source, data: dict[str, Any]) -> None:
        self._source = source
        self._data = data
        self._unused_keys: dict[str, None] = {}  # in the order met
        self._has_rounded = False

    def instance(self) -> Instance:
        if "front" in self._data:
            raise self._source.error("is a result", advice="expected an instance")
        instance, used_keys = self._read_by_shape()
        job_count = self._data.get("jobs")
        if isinstance(job_count, int) and job_count != len(instance.jobs):
            raise self._source.error(f"says that it has {job_count} jobs, but lists {len(instance.jobs)}")
        for key in sorted(self._data.keys() - {*used_keys, "jobs", "machines"}):
            self._pass_over(key)
        if self._unused_keys:
            self._source.warn(f"these keys were not applied: {listing(map(quoted, self._unused_keys))}")
        return instance

    def _read_by_shape(self) -> tuple[Instance, list[str]]:
        """The instance, and the keys that it was read from."""
        data = self._data
        matrix_keys = self._matrix_keys()
        if "data" in data:
            used_keys = ["data"]
            jobs = self._from_rows()
        elif "operations" in data and "precedences" in data:
            used_keys = ["operations", "precedences"]
            return self._from_graph(self._machine_count(used_keys)), used_keys
        elif matrix_keys:
            used_keys = matrix_keys
            jobs = self._from_matrices(*matrix_keys)
        elif "jobs" in data:
            used_keys = ["jobs"]
            jobs = self._from_nesting(data["jobs"])
        else:
            raise self._source.error(f"expected {_SHAPES}")
        return chain_shop(self._source, jobs, self._machine_count(used_keys)), used_keys

    def _matrix_keys(self) -> list[str]:
        """The keys of a matrix of machines and of one of times, each with a row for a job, if there are both."""
        matrices = {
            parse_heading(key).hint: key
            for key, rows in self._data.items()
            if isinstance(rows, list) and rows and all(isinstance(row, list) for row in rows)
        }
        return [matrices["machine"], matrices["time"]] if "machine" in matrices and "time" in matrices else []

    def _machine_count(self, used_keys: Collection[str]) -> int | None:
        if "machines" not in self._data or "machines" in used_keys:
            return None
        return self._whole(self._data, "machines", "", limits.MACHINES)

    def _pass_over(self, key: str) -> None:
        """Note a key that was not read, or refuse it if it may constrain the plan."""
        value = self._data[key]
        hint = parse_heading(key).hint
        if value and hint in CONSTRAINTS:
            cause = f"{quoted(key)} looks like {CONSTRAINTS[hint]}, which mohea does not read from JSON"
            raise self._source.error(f"{cause}; leaving it out would solve a different problem")
        if isinstance(value, list | dict):
            self._unused_keys[key] = None

    def _from_nesting(self, jobs: Any) -> _Jobs:
        return [
            [self._nested_operation(operation, path) for operation, path in self._items(job, job_path)]
            for job, job_path in self._items(jobs, "jobs")
        ]

    def _nested_operation(self, operation: Any, path: str) -> NumberedOperation:
        """An operation is a list of options, or just one."""
        if isinstance(operation, dict):
            return NumberedOperation([self._option(operation, path)])
        return NumberedOperation([self._option(option, inner) for option, inner in self._items(operation, path)])

    def _from_matrices(self, machines_key: str, times_key: str) -> _Jobs:
        machines = self._data[machines_key]
        times = self._data[times_key]
        if list(map(len, machines)) != list(map(len, times)):
            raise self._source.error(f"{quoted(machines_key)} and {quoted(times_key)} do not have the same shape")
        jobs = [
            [{"machine": machine, "time": time} for machine, time in zip(machine_row, time_row, strict=True)]
            for machine_row, time_row in zip(machines, times, strict=True)
        ]
        return self._from_nesting(jobs)

    def _from_rows(self) -> _Jobs:
        jobs: dict[int, dict[int, list[NumberedOption]]] = defaultdict(lambda: defaultdict(list))
        for row, path in self._items(self._data["data"], "data"):
            job = self._whole(row, "job", path)
            operation = self._whole(row, "operation", path)
            jobs[job][operation].append(self._option(row, path, other_keys=("job", "operation", "option")))
        return [[NumberedOperation(options) for _, options in sorted(jobs[job].items())] for job in sorted(jobs)]

    def _from_graph(self, machine_count: int | None) -> Instance:
        options: dict[int, list[NumberedOption]] = defaultdict(list)
        for row, path in self._items(self._data["operations"], "operations"):
            operation = self._whole(row, "operation", path)
            options[operation].append(self._option(row, path, other_keys=("operation", "option")))
        arcs = []
        if self._data["precedences"]:
            for row, path in self._items(self._data["precedences"], "precedences"):
                arcs.append(NumberedArc(self._whole(row, "before", path), self._whole(row, "after", path)))
                self._note_unused(row, ("before", "after", "job"))
        operations = {number: NumberedOperation(found) for number, found in options.items()}
        return graph_shop(self._source, operations, arcs, machine_count)

    def _items(self, items: Any, path: str) -> Iterator[tuple[Any, str]]:
        """Each item of a list, with its path."""
        if not isinstance(items, list) or not items:
            raise self._source.error(f"{path}: expected a list that is not empty, but found {_shown(items)}")
        return ((item, f"{path}[{index}]") for index, item in enumerate(items))

    def _whole(self, row: Any, key: str, path: str, most: int = limits.NUMBER) -> int:
        if not isinstance(row, dict) or key not in row:
            raise self._source.error(f'{path}: expected an object with "{key}", but found {_shown(row)}')
        value = row[key]
        if not (_is_number(value) and 0 <= value <= most and value == int(value)):
            place = f"{path}.{key}".removeprefix(".")
            raise self._source.error(f"{place}: expected a whole number from 0 to {most:,}, but found {_shown(value)}")
        return int(value)

    def _option(self, row: Any, path: str, other_keys: Collection[str] = ()) -> NumberedOption:
        machine = self._whole(row, "machine", path, limits.MACHINES)
        key = next((key for key in _TIME_KEYS if key in row), None)
        if key is None:
            raise self._source.error(f"{path}.{_TIME_KEYS[0]}: expected a time, but found none")
        self._note_unused(row, ("machine", key, *other_keys))
        return machine, self._time(row[key], f"{path}.{key}")

    def _time(self, value: Any, path: str) -> Number:
        if not _is_number(value):
            raise self._source.error(f"{path}: expected a time, but found {_shown(value)}")
        try:
            time = rounded(require_in_range(Decimal(value)))
        except UnreadableError as error:
            raise self._source.error(f"{path}: the time {quoted(value)} {error.fault}", advice=error.advice) from None
        if time != value and not self._has_rounded:
            self._has_rounded = True
            self._source.warn(f"{path}: rounded {value} to {time.normalize():f}, and any more like it")
        return time

    def _note_unused(self, row: dict[str, Any], used_keys: Collection[str]) -> None:
        self._unused_keys.update({key: None for key in row if key not in used_keys})


def _shown(value: object) -> str:
    if isinstance(value, list) and value:
        return "a list"
    if isinstance(value, dict) and value:
        return "another object"
    text = str(value) if isinstance(value, Decimal) else json.dumps(value)
    return text[:_LONGEST_SHOWN]


def _is_number(value: object) -> bool:
    return type(value) is int or (isinstance(value, Decimal) and value.is_finite())  # a bool is an int, too
