"""What every layout of the routings comes down to, and how a table with machine columns gives it."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import EMPTY_OR_DASH, GAPS
from fjsp.formats.columns.lists import doubtful_parts, split_lists
from fjsp.formats.columns.schemas import OPTION_AMOUNTS
from fjsp.formats.grid.table import Column
from fjsp.messages import quoted

_PLURAL_HEADING = re.compile(r"(?i)(?:machine|resource|cent(?:er|re)|station|id)s\b")


class Offer(NamedTuple):
    """The options that one column of machines, or one machine's column, gives: some rows, each with its amounts."""

    rows: Sequence[int]  # positions in the table's body; a row that lists several machines comes once for each
    machines: Sequence[str]
    amounts: dict[str, Column]  # by role, with a cell for each of `rows`
    step: str = ""  # its label, where each offer is another operation of the row's job


def listed_offers(columns: Columns) -> list[Offer]:
    """An offer for each column of machines, with the amounts that go with it."""
    machine_columns = columns.all("machine")
    shared: dict[str, Column] = {}  # one column serves all machines
    repeated: dict[str, list[Column]] = {}  # or each has its own
    for role in OPTION_AMOUNTS:
        found = columns.all(role)
        if len(found) == 1:
            shared[role] = found[0]
        elif len(found) == len(machine_columns):
            repeated[role] = found
        elif found:
            cause = f"has {len(found)} columns for the {role}, but {len(machine_columns)} for machines"
            raise columns.table.error(cause)
    return [
        _listed_offer(column, shared, own={role: found[number] for role, found in repeated.items()})
        for number, column in enumerate(machine_columns)
    ]


def _listed_offer(column: Column, shared: Mapping[str, Column], own: Mapping[str, Column]) -> Offer:
    cells = column.names()
    lists = _machine_lists(column, cells)
    rows = []
    machines = []
    for row, cell in enumerate(cells):
        for machine in lists[cell]:
            rows.append(row)
            machines.append(machine)
        if not lists[cell] and any(amounts.cells[row] not in GAPS | {"0"} for amounts in own.values()):
            column.reject_row(row, f"the machine under {quoted(column.heading.text)} is missing")
    return Offer(rows, machines, {role: amounts.take(rows) for role, amounts in {**shared, **own}.items()})


def _machine_lists(column: Column, cells: Sequence[str]) -> dict[str, list[str]]:
    """The machines that each distinct cell lists. The first cell that could be read otherwise gets a warning."""
    is_plural = bool(_PLURAL_HEADING.search(column.heading.name))
    lists = split_lists(cells, expected=is_plural)
    lists |= {cell: [] for cell in EMPTY_OR_DASH}
    uses = Counter(name for names in lists.values() for name in names)
    for cell, names in lists.items():
        doubt = _doubt(cell, names, uses, is_plural=is_plural)
        if doubt:
            column.source.warn(f"{quoted(cell)} {doubt}", column.lines[cells.index(cell)])
            break
    return lists


def _doubt(cell: str, names: Sequence[str], uses: Counter[str], *, is_plural: bool) -> str | None:
    if names == [cell]:
        parts = doubtful_parts(cell)
        if len(parts) > 1 and any(part in uses for part in parts):
            return "was read as one machine; if it lists several, put | between them"
    elif len(names) > 1 and "|" not in cell and not is_plural and all(uses[name] == 1 for name in names):
        return f"was read as {len(names)} machines; if it is the name of one, put it in double quotes"
    return None
