"""Reading a shop for someone who is mending it: every mistake at once, and each column with the roles it could have."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from time import monotonic
from typing import Any, NamedTuple

from fjsp.errors import InputError
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import values_of
from fjsp.formats.columns.roles import with_roles
from fjsp.formats.columns.schemas import IGNORE, SIDE_TABLES
from fjsp.formats.grid.table import Table
from fjsp.formats.reading import Reading, read_instance
from fjsp.formats.shop.tables import schema_of
from fjsp.formats.source import Trace
from fjsp.messages import quoted

_MOST_MISTAKES, _MOST_SECONDS = 25, 5


class Choice(NamedTuple):
    table: str
    heading: str
    samples: list[str]
    role: str
    roles: list[str]


class Diagnosis(NamedTuple):
    reading: Reading | None
    mistakes: list[InputError]
    choices: list[Choice]


def diagnose(path: Path, **options: Any) -> Diagnosis:
    trace = Trace()
    try:
        return Diagnosis(read_instance(path, trace=trace, **options), [], _choices(trace))
    except InputError as error:
        return Diagnosis(None, _with_later_ones(error, path, trace, options), _choices(trace))


def _with_later_ones(error: InputError, path: Path, whole: Trace, options: dict[str, Any]) -> list[InputError]:
    """The reader stops at the first. So it reads again without that row, and passes over what only the gap causes."""
    rows = {(table.source.place, line.number): line for table in whole.tables.values() for line in table.body}
    mistakes, trace, lost, deadline = [error], Trace(), set[str](), monotonic() + _MOST_SECONDS
    while len(mistakes) < _MOST_MISTAKES and monotonic() < deadline:
        if (place := (str(error.path), error.line or 0)) not in rows or place in trace.skipped:
            break
        trace.skipped.add(place)
        lost.update(str(cell) for cell in rows[place].cells[:2] if cell)
        try:
            read_instance(path, trace=trace, **options)
            break
        except InputError as later:
            error = later
        if (str(error.path), error.line or 0) in rows and not _misses(error, lost):
            mistakes.append(error)
    return mistakes


def _misses(error: InputError, names: set[str]) -> bool:
    return any(quoted(name) in error.cause.partition("did you mean")[0] for name in names)


def _choices(trace: Trace) -> list[Choice]:
    kinds = filter(trace.tables.__contains__, ("routings", *SIDE_TABLES))
    return [choice for kind in kinds for choice in _choices_in(_settled(kind, trace.tables[kind], trace))]


def _settled(kind: str, table: Table, trace: Trace) -> Columns:
    """A mistake in one table may have stopped the reader before it came to this one."""
    schema = schema_of(kind, trace.tables)
    if kind not in trace.columns:
        with suppress(InputError):
            with_roles(replace(table, source=table.source.for_trial()), schema)
    return trace.columns.get(kind) or Columns(table, schema)


def _choices_in(columns: Columns) -> list[Choice]:
    table, roles = columns.table, [*columns.schema.roles, IGNORE]
    return [
        Choice(columns.schema.name, table.label(index), samples, columns.roles.get(index, IGNORE), roles)
        for index, column in enumerate(table.columns)
        if (samples := list(map(str, values_of(column)[:3]))) or column.heading.text
    ]
