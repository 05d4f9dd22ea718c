"""Benchmarks in JSON: nested jobs, rows of job and operation, or rows of operations with precedences."""

import json
from collections.abc import Collection, Iterator
from decimal import Decimal
from itertools import count
from typing import Any

from fjsp.formats import limits
from fjsp.formats.assembly import Step, assemble_numbered
from fjsp.formats.benchmarks.dag import graph_shop
from fjsp.formats.benchmarks.unsupported import as_collection
from fjsp.formats.columns.advice import constraint_in
from fjsp.formats.source import Source
from fjsp.formats.text.headings import parse_heading
from fjsp.formats.text.numerals import require_in_range, rounded
from fjsp.messages import listing, quoted
from fjsp.model.instance import Instance
from fjsp.model.scale import Number

_TIME_KEYS = ("processing", "duration", "time", "processing_time")
_OF_AN_INSTANCE = {"jobs", "machines", "data", "operations"}
_SHAPES = '"jobs" as lists of operations, "data" as rows, "operations" with "precedences", or "machines" with "times"'


def read_json(source: Source, text: str) -> Instance:
    if text.count("[") + text.count("{") > (most := limits.OPTIONS + 2 * limits.OPERATIONS):
        raise source.error(limits.too_many("lists and objects", most))
    try:
        data = json.loads(text, parse_float=Decimal, parse_constant=Decimal, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise source.error(f"is not whole JSON: {error.msg}", error.lineno) from None
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise source.error(f"is not usable JSON: {quoted(error)}") from None
    members = data if isinstance(data, list) else data.values() if isinstance(data, dict) else ()
    if members and all(isinstance(member, dict) and member.keys() & _OF_AN_INSTANCE for member in members):
        keys = data if isinstance(data, dict) else count(1)
        names = [str(member.get("name", key)) for member, key in zip(members, keys, strict=False)]
        if cause := as_collection(names):
            raise source.error(cause)
    return _Reader(source).instance({"jobs": data} if isinstance(data, list) else data)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(members := dict(pairs)) < len(pairs):
        raise ValueError("an object has the same key twice")
    return members


def _matrices(data: Any) -> tuple[str, str] | None:
    """The keys of a matrix of machines and of one of times, each with a row for a job."""
    grids = {
        parse_heading(key).hint: key
        for key, rows in (data.items() if isinstance(data, dict) else ())
        if isinstance(rows, list) and rows and all(isinstance(row, list) for row in rows)
    }
    return (grids["machine"], grids["time"]) if {"machine", "time"} <= grids.keys() else None


class _Reader:
    """JSON has no useful lines, so each fault is named by its path, such as jobs[2][0][1].machine."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._unused: dict[str, None] = {}
        self._has_rounded = False

    def instance(self, data: Any) -> Instance:
        keys = data.keys() if isinstance(data, dict) else set()
        if "front" in keys:
            raise self._source.error("is a result; expected an instance")
        jobs: list[list[Step]] | None
        if "data" in keys:
            jobs, used = self._from_rows(data), {"data"}
        elif {"operations", "precedences"} <= keys:
            jobs, used = None, {"operations", "precedences"}
        elif matrices := _matrices(data):
            jobs, used = self._from_matrices(data, *matrices), set(matrices)
        elif "jobs" in keys:
            jobs, used = self._from_nesting(data), {"jobs"}
        else:
            raise self._source.error(f"expected {_SHAPES}")
        machines = self._whole(data, "machines", "", limits.MACHINES) if "machines" in keys - used else None
        shop = self._from_graph(data, machines) if jobs is None else assemble_numbered(self._source, jobs, machines)
        if isinstance(data.get("jobs"), int) and data["jobs"] != len(shop.jobs):
            raise self._source.error(f"says that it has {data['jobs']} jobs, but lists {len(shop.jobs)}")
        for key in sorted(keys - used - {"jobs", "machines"}):
            if what := data[key] and constraint_in(parse_heading(key).hint):
                cause = f"{quoted(key)} looks like {what}, which mohea does not read from JSON"
                raise self._source.error(f"{cause}; leaving it out would solve a different problem")
            if isinstance(data[key], list | dict):
                self._unused[key] = None
        if self._unused:
            self._source.warn(f"these keys were not applied: {listing(map(quoted, self._unused))}")
        return shop

    def _from_nesting(self, data: dict[str, Any]) -> list[list[Step]]:
        def step(options: Any, path: str) -> Step:
            items = [(options, path)] if isinstance(options, dict) else self._items(options, path)
            return None, [self._option(*item) for item in items]

        return [[step(*item) for item in self._items(*job)] for job in self._items(data["jobs"], "jobs")]

    def _from_matrices(self, data: dict[str, Any], machines: str, times: str) -> list[list[Step]]:
        if [len(row) for row in data[machines]] != [len(row) for row in data[times]]:
            raise self._source.error(f"{quoted(machines)} and {quoted(times)} do not have the same shape")
        jobs = [
            [{"machine": machine, "time": time} for machine, time in zip(*rows, strict=True)]
            for rows in zip(data[machines], data[times], strict=True)
        ]
        return self._from_nesting({"jobs": jobs})

    def _from_rows(self, data: dict[str, Any]) -> list[list[Step]]:
        jobs: dict[int, dict[int, list[tuple[int, Number]]]] = {}
        for row, path in self._items(data["data"], "data"):
            steps = jobs.setdefault(self._whole(row, "job", path), {})
            options = steps.setdefault(self._whole(row, "operation", path), [])
            options.append(self._option(row, path, ("job", "operation", "option")))
        return [[(None, options) for _, options in sorted(steps.items())] for _, steps in sorted(jobs.items())]

    def _from_graph(self, data: dict[str, Any], machines: int | None) -> Instance:
        options: dict[int, list[tuple[int, Number]]] = {}
        for row, path in self._items(data["operations"], "operations"):
            operation = self._whole(row, "operation", path)
            options.setdefault(operation, []).append(self._option(row, path, ("operation", "option")))
        rows = list(self._items(data["precedences"], "precedences")) if data["precedences"] else []
        arcs = [(None, self._whole(row, "before", path), self._whole(row, "after", path)) for row, path in rows]
        self._unused.update({key: None for row, _ in rows for key in row if key not in ("before", "after", "job")})
        return graph_shop(
            self._source, {operation: (None, found) for operation, found in options.items()}, arcs, machines
        )

    def _items(self, items: Any, path: str) -> Iterator[tuple[Any, str]]:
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

    def _option(self, row: Any, path: str, other_keys: Collection[str] = ()) -> tuple[int, Number]:
        machine = self._whole(row, "machine", path, limits.MACHINES)
        key = next((key for key in _TIME_KEYS if key in row), _TIME_KEYS[0])
        self._unused.update({name: None for name in row if name not in ("machine", key, *other_keys)})
        if not _is_number(value := row.get(key)):
            found = _shown(value) if key in row else "none"
            raise self._source.error(f"{path}.{key}: expected a time, but found {found}")
        try:
            time = rounded(require_in_range(Decimal(value)))
        except ValueError as error:
            raise self._source.error(f"{path}.{key}: the time {quoted(value)} {error}") from None
        if time != value and not self._has_rounded:
            self._has_rounded = True
            self._source.warn(f"{path}.{key}: rounded {value} to {time.normalize():f}, and any more like it")
        return machine, time


def _shown(value: object) -> str:
    if isinstance(value, list | dict) and value:
        return "a list" if isinstance(value, list) else "another object"
    return str(value)[:60] if isinstance(value, Decimal) else json.dumps(value)[:60]


def _is_number(value: object) -> bool:
    return type(value) is int or (isinstance(value, Decimal) and value.is_finite())
