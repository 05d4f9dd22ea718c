"""The names in a table: which job and operation each row is about, and which spellings are one name."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise

from fjsp.formats.columns.typos import warn_of_typos
from fjsp.formats.grid.table import Column
from fjsp.formats.source import Source
from fjsp.formats.text.cells import fold
from fjsp.messages import listing, quoted

_NUMBERED = re.compile(r"(?P<stem>\D*)(?P<number>\d{1,9})")
_MOST_SHOWN = 5  # of the names that were unified, in a warning


def repeated_down(column: Column, what: str, within: Sequence[str] | None = None) -> list[str]:
    """The names of a column, in which an empty cell repeats the one above it, but not across a change of `within`."""
    names = column.names()
    if "" not in names:
        return names
    scopes = within or [""] * len(names)
    filled: list[str] = []
    stand_in = None
    for row, name in enumerate(names):
        if name:
            filled.append(name)
        elif row and scopes[row] == scopes[row - 1]:
            filled.append(filled[-1])
            if filled[-1] == stand_in:
                column.source.findings.mistakes.mark_faulty(column.source.place, column.lines[row])
        else:
            stand_in = _reject_missing(column, row, what)
            filled.append(stand_in)
    # In a table that repeats its names elsewhere, a gap is more likely a slip than a way to save typing.
    rows = pairwise(zip(names, scopes, strict=True))
    if any(name and name == next_name and scope == next_scope for (name, scope), (next_name, next_scope) in rows):
        row = names.index("")
        cause = f"the {what} is missing, so {quoted(filled[row])} was taken from the row above"
        column.source.warn(cause, column.lines[row])
    return filled


def required_names(column: Column, what: str) -> list[str]:
    """The names of a column in which no cell may be empty."""
    stand_ins = {row: _reject_missing(column, row, what) for row, cell in enumerate(column.cells) if not cell}
    names = column.names()
    for row, stand_in in stand_ins.items():
        names[row] = stand_in
    return names


def serial_numbers(names: Iterable[str]) -> list[int] | None:
    """The numbers of names such as M1, M2 and M10, if they differ in nothing else."""
    stems = set()
    numbers = []
    for name in names:
        match = _NUMBERED.fullmatch(name)
        if not match:
            return None
        stems.add(match["stem"])
        numbers.append(int(match["number"]))
    return numbers if len(stems) == 1 else None


def unify(
    source: Source, what: str, names: Sequence[str], lines: Sequence[int], within: Sequence[str] | None = None
) -> list[str]:
    """Give names that differ only in case or spacing their first spelling. Operations do so `within` each job."""
    folded = cache(fold)
    distinct = set(names)
    unified = list(names)
    if len(set(map(folded, distinct))) < len(distinct):
        first: dict[tuple[str, str], str] = {}
        scopes = within or [""] * len(names)
        unified = [first.setdefault((scope, folded(name)), name) for scope, name in zip(scopes, names, strict=True)]
        _warn_of_changes(source, what, names, unified)
    compared = unified
    if within:  # another job's spelling of an operation is no typo
        spellings = {folded(name): name for name in reversed(dict.fromkeys(unified))}
        compared = [spellings[folded(name)] for name in unified]
    warn_of_typos(source, what, compared, lines)
    return unified


def _reject_missing(column: Column, row: int, what: str) -> str:
    """Report that a row lacks a name, and give a stand-in that no other row has."""
    column.reject_row(row, f"the {what} is missing")
    column.source.lose_name()
    return f"(line {column.lines[row]})"


def _warn_of_changes(source: Source, what: str, names: Sequence[str], unified: Sequence[str]) -> None:
    changes = dict.fromkeys((typed, kept) for typed, kept in zip(names, unified, strict=True) if typed != kept)
    if changes:
        shown = listing((f"{quoted(typed)} as {quoted(kept)}" for typed, kept in changes), _MOST_SHOWN)
        source.warn(f"{what} names that differ only in case or spacing are one {what}: read {shown}")
