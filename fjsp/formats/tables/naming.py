"""The names in a table: which job and operation each row is about, and which spellings are one name."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from fjsp.formats.source import Source, listing, quoted
from fjsp.formats.tables.cells import Line, fold
from fjsp.formats.tables.headings import words
from fjsp.formats.tables.table import Table

_NUMBER = re.compile(r"[-+]?\d{1,30}(?:[.,]\d{1,30})?")
_NUMBERED = re.compile(r"(\D*)(\d{1,9})")


class Keys(NamedTuple):
    table: Table  # without the rows that only head a job
    columns: tuple[int, int]
    jobs: list[str]
    labels: list[str]


def read_keys(table: Table, *, row_per_option: bool = False) -> Keys:
    """The job and operation of each row. An empty cell repeats the one above it, as merged cells leave them."""
    table = table.with_units_row()
    job_column, label_columns = _key_columns(table)
    table = _without_job_headings(table, job_column)
    if not table.body:
        raise table.source.error("has headings but no rows", table.top.number)
    typed_jobs = table.names(job_column)
    jobs = _filled_down(table, "job", typed_jobs, [""] * len(typed_jobs))
    label_column = _ordering_column(table, jobs, label_columns)
    labels = table.names(label_column)
    if row_per_option:
        labels = _filled_down(table, "operation", labels, jobs)
    elif "" in labels:
        raise table.source.error("the operation is missing", table.lines[labels.index("")])
    for rival in set(table.candidates("job")) - {job_column, label_column}:
        _require_one_job(table, job_column, rival, zip(jobs, labels, strict=True))
    return Keys(table, (job_column, label_column), jobs, labels)


def label_number(label: str) -> Decimal | None:
    return Decimal(label.replace(",", ".")) if _NUMBER.fullmatch(label) else None


def serial_numbers(names: Iterable[str]) -> list[int] | None:
    """The numbers of names such as M1, M2 and M10, if they differ in nothing else."""
    matches = list(map(_NUMBERED.fullmatch, names))
    if len({match and match[1] for match in matches}) != 1:
        return None
    return [int(match[2]) for match in matches if match] or None


def unify(source: Source, what: str, names: Sequence[str], within: Sequence[str] | None = None) -> list[str]:
    """Give names that differ only in case or spacing their first spelling. Operations do so `within` each job."""
    folded = cache(fold)
    distinct = set(names)
    if len(set(map(folded, distinct))) == len(distinct):
        return list(names)
    first: dict[tuple[str, str], str] = {}
    scopes = within or [""] * len(names)
    unified = [first.setdefault((scope, folded(name)), name) for scope, name in zip(scopes, names, strict=True)]
    changes = dict.fromkeys(pair for pair in zip(names, unified, strict=True) if pair[0] != pair[1])
    if changes:
        pairs = listing((f"{quoted(typed)} as {quoted(kept)}" for typed, kept in changes), 5)
        source.warn(f"{what} names that differ only in case or spacing are one {what}: read {pairs}")
    return unified


def warn_of_lookalikes(source: Source, machines: Iterable[str]) -> None:
    """M-1, M01 and M1 may be three machines, but the user should know that they were taken to be."""
    first: dict[str, str] = {}
    alike = []
    for name in machines:
        key = re.sub(r"(?<!\d)0+(?=\d)", "", fold(" ".join(words(name))))
        if key and (other := first.setdefault(key, name)) != name:
            alike.append(f"{quoted(other)} and {quoted(name)}")
    if alike:
        source.warn(f"these look alike, but were read as different machines: {listing(alike, 5)}")


def _key_columns(table: Table) -> tuple[int, list[int]]:
    """The job's column, and those that may give the operation. Beside another job column, "order" is one."""
    job = table.require("job")
    orders = [index for index in table.candidates("job") if words(table.headings[index].name) == ["order"]]
    rivals = [index for index in table.candidates("job") if index not in orders]
    labels = table.candidates("operation")
    if orders and rivals and not labels:
        return rivals[0], orders
    return job, (labels or [table.require("operation")]) + [index for index in orders if index != job]


def _ordering_column(table: Table, jobs: Sequence[str], candidates: Sequence[int]) -> int:
    """Of "Operation" with Drill and Mill beside "Step" with 10 and 20, it is the numbers that give the order."""
    first, *rivals = candidates

    def operations(index: int) -> set[tuple[str, str]]:
        return {pair for pair in zip(jobs, table.names(index), strict=True) if pair[1]}

    def is_numeric(index: int) -> bool:
        return all(label_number(label) is not None for _, label in operations(index))

    if rivals and not is_numeric(first):
        named = len(operations(first))
        lists_options = any(above == below for above, below in pairwise(zip(jobs, table.names(first), strict=True)))
        for rival in filter(is_numeric, rivals):
            counts_rows = lists_options and len(set(table.names(rival))) == len(jobs)
            if len(operations(rival)) >= named and not counts_rows:
                return rival
    return first


def _without_job_headings(table: Table, job_column: int) -> Table:
    """Move a job's name that stands on a line of its own down to its first row."""
    if all(table.column(job_column).cells):
        return table
    body = list(table.body)
    for position, (line, below) in enumerate(pairwise(table.body)):
        stands_alone = line.cells.count("") == len(line.cells) - 1 and any(line.cells[job_column : job_column + 1])
        if stands_alone and below.cells[job_column : job_column + 1] == [""]:
            cells = [*below.cells[:job_column], line.cells[job_column], *below.cells[job_column + 1 :]]
            body[position : position + 2] = Line(line.number, []), Line(below.number, cells)
    return replace(table, body=[line for line in body if line.cells])


def _filled_down(table: Table, what: str, names: list[str], within: Sequence[str]) -> list[str]:
    if "" not in names:
        return names
    filled: list[str] = []
    for row, name in enumerate(names):
        if not name and (not row or within[row] != within[row - 1]):
            raise table.source.error(f"the {what} is missing", table.lines[row])
        filled.append(name or filled[-1])
    # In a table that repeats its names elsewhere, a gap is more likely a slip than a merged cell.
    if any(above == below and above[0] for above, below in pairwise(zip(names, within, strict=True))):
        row = names.index("")
        cause = f"the {what} is missing, so {quoted(filled[row])} was taken from the row above"
        table.source.warn(cause, table.lines[row])
    return filled


def _require_one_job(table: Table, job_column: int, rival: int, operations: Iterable[tuple[str, str]]) -> None:
    """Two parts of one order must not melt into one job."""
    first: dict[tuple[str, str], str] = {}
    for operation, name, line in zip(operations, table.names(rival), table.lines, strict=True):
        if name and fold(other := first.setdefault(operation, name)) != fold(name):
            chosen, second = (quoted(table.headings[index].text) for index in (job_column, rival))
            raise table.source.error(
                f"{chosen} does not tell jobs apart: {quoted(operation[0])} has both {quoted(other)} and "
                f"{quoted(name)} under {second}; add a column headed job, with a name for each",
                line,
            )
