"""The names in a table: which job and operation each row is about, and which spellings are one name."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise

from fjsp.formats.columns.typos import warn_of_slips
from fjsp.formats.grid.table import Column
from fjsp.formats.source import Source
from fjsp.formats.text.cells import fold
from fjsp.messages import listing, quoted

_NUMBERED = re.compile(r"(\D*)(\d{1,9})")


def repeated_down(column: Column, what: str, within: Sequence[str] | None = None) -> list[str]:
    """The names of a column, in which an empty cell repeats the one above it, but not across a change of `within`."""
    names = column.names()
    if "" not in names:
        return names
    within = within or [""] * len(names)
    filled: list[str] = []
    for row, name in enumerate(names):
        if not name and (not row or within[row] != within[row - 1]):
            raise column.source.error(f"the {what} is missing", column.lines[row])
        filled.append(name or filled[-1])
    # In a table that repeats its names elsewhere, a gap is more likely a slip than a way to save typing.
    if any(above == below and above[0] for above, below in pairwise(zip(names, within, strict=True))):
        row = names.index("")
        cause = f"the {what} is missing, so {quoted(filled[row])} was taken from the row above"
        column.source.warn(cause, column.lines[row])
    return filled


def required_names(column: Column, what: str) -> list[str]:
    if "" in column.cells:
        raise column.error(f"the {what} is missing", "")
    return column.names()


def serial_numbers(names: Iterable[str]) -> list[int] | None:
    """The numbers of names such as M1, M2 and M10, if they differ in nothing else."""
    matches = list(map(_NUMBERED.fullmatch, names))
    if len({match and match[1] for match in matches}) != 1:
        return None
    return [int(match[2]) for match in matches if match] or None


def unify(
    source: Source, what: str, names: Sequence[str], lines: Sequence[int], within: Sequence[str] | None = None
) -> list[str]:
    """Give names that differ only in case or spacing their first spelling. Operations do so `within` each job."""
    folded = cache(fold)
    distinct, unified = set(names), list(names)
    if len(set(map(folded, distinct))) < len(distinct):
        first: dict[tuple[str, str], str] = {}
        scopes = within or [""] * len(names)
        unified = [first.setdefault((scope, folded(name)), name) for scope, name in zip(scopes, names, strict=True)]
        if changes := dict.fromkeys(pair for pair in zip(names, unified, strict=True) if pair[0] != pair[1]):
            pairs = listing((f"{quoted(typed)} as {quoted(kept)}" for typed, kept in changes), 5)
            source.warn(f"{what} names that differ only in case or spacing are one {what}: read {pairs}")
    spelling = {folded(name): name for name in reversed(dict.fromkeys(unified))}
    warn_of_slips(source, what, [spelling[folded(name)] for name in unified] if within else unified, lines)
    return unified
