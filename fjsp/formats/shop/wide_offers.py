"""The offers of a wide table, which has a column of times, and perhaps one of costs, for each machine."""

import re
from collections import Counter
from collections.abc import Sequence, Set
from dataclasses import replace
from typing import NamedTuple

from fjsp.formats import limits
from fjsp.formats.assembly import require_within
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import GAPS, label_number
from fjsp.formats.columns.schemas import COST_ON, OPTION_AMOUNTS, TIME_ON
from fjsp.formats.grid.heading_rows import machine_heading, machine_unit
from fjsp.formats.grid.table import Column, Table
from fjsp.formats.shop.offers import Offer
from fjsp.formats.text.cells import Cell, Stored, fold
from fjsp.messages import quoted

# A time and a cost in one cell: 3/8, 3 (8), (3, 8) and the like, or else (3,8).
_PAIRS = (
    re.compile(r"\(?(?P<time>[^/|;()]+?)\s*(?:[/|;(]|, )\s*(?P<cost>[^/|;()]+?)\)?"),
    re.compile(r"\((?P<time>\d[^,()]*),(?P<cost>[^,()]+)\)"),
)
_LONGEST_PAIR = 200  # characters; the rest is not looked at


class _MachineColumn(NamedTuple):
    """One machine's column of times or of costs."""

    machine: str
    column: Column


def wide_offers(columns: Columns) -> list[Offer]:
    """An offer for each machine that heads a column, of the rows that have a time there."""
    table = columns.table
    require_within(table.source, "machines", len(columns.all(TIME_ON)), limits.MACHINES)
    _reject_cut_row(table)
    times = _by_machine(columns, TIME_ON)
    costs = _by_machine(columns, COST_ON)
    without_times = [cost.machine for key, cost in costs.items() if key not in times]
    if without_times:
        raise table.error(f"{without_times[0]} has a column of costs but none of times")
    gaps = GAPS | _zeros_as_gaps([time.column for time in times.values()])
    has_pairs = _are_pairs([time.column for key, time in times.items() if key not in costs], gaps)
    offers = []
    for key, time in times.items():
        rows = [row for row, cell in enumerate(time.column.cells) if cell not in gaps]
        amounts = {role: columns[role].take(rows) for role in OPTION_AMOUNTS if role in columns}
        amounts |= _split_pairs(time.column.take(rows), has_pairs=has_pairs and key not in costs)
        if key in costs:
            amounts["cost"] = costs[key].column.take(rows)
            _reject_unpaired(time, costs[key].column, gaps)
        offers.append(Offer(rows, [time.machine] * len(rows), amounts))
    if any("cost" in offer.amounts for offer in offers):
        for offer in offers:
            if "cost" not in offer.amounts:
                _reject_costless(table, offer)
    return offers


def _by_machine(columns: Columns, role: str) -> dict[str, _MachineColumn]:
    """The columns of times or of costs, by the folded name of their machine."""
    table = columns.table
    found: dict[str, _MachineColumn] = {}
    for index in columns.positions(role):
        column = table.columns[index]
        name_heading = column.heading if column.heading.text else table.headings[index - 1]  # a name may span two
        machine = machine_heading(name_heading).machine
        if fold(machine) in found:
            advice = f"head them {machine} time and {machine} cost"
            raise table.error(f"two columns give the {role} {machine}", advice=advice)
        heading = column.heading._replace(unit=machine_unit(column.heading), meaning=None)
        found[fold(machine)] = _MachineColumn(machine, replace(column, heading=heading))
    return found


def _zeros_as_gaps(times: Sequence[Column]) -> set[Cell]:
    """The cells that are 0, if the table writes that for "cannot run". It shows in that most rows have one."""
    zeros = {cell for column in times for cell in set(column.cells) if _is_zero(cell)}
    if not zeros:
        return set()
    rows = [set(row) for row in zip(*(column.cells for column in times), strict=True)]
    rows_with_zero = [row for row, cells in enumerate(rows) if cells & zeros]
    has_other_gaps = any(cells & GAPS for cells in rows)
    are_usual = len(rows_with_zero) == len(rows) or (not has_other_gaps and len(rows_with_zero) > len(rows) / 2)
    are_several = sum(cell in zeros for column in times for cell in column.cells) > 1
    source = times[0].source
    line = times[0].lines[rows_with_zero[0]]
    if are_usual and are_several:
        source.warn("a 0 was read as a machine that cannot do the operation, since most rows have one", line)
        return zeros
    source.warn(
        "a time of 0 was read as taking no time; where a machine cannot do an operation, leave the cell empty", line
    )
    return set()


def _is_zero(cell: Cell) -> bool:
    number = cell.number if isinstance(cell, Stored) else label_number(str(cell))
    return number == 0


def _are_pairs(times: Sequence[Column], gaps: Set[Cell]) -> bool:
    """Whether at least half of the cells are pairs. The others are then mistakes, and otherwise the pairs are."""
    counts = Counter(cell for column in times for cell in column.cells if cell not in gaps)
    return 2 * sum(count for cell, count in counts.items() if _pair_in(cell)) >= counts.total()


def _split_pairs(column: Column, *, has_pairs: bool) -> dict[str, Column]:
    """A machine's amounts by role. In a table of pairs such as 3/8, its column gives both times and costs."""
    if not has_pairs or not column.cells:
        return {"time": column}
    pairs = list(map(_pair_in, column.cells))
    for row, pair in enumerate(pairs):
        if not pair:
            column.reject_row(row, f"{quoted(column.heading.text)} has a time but no cost")
    times = [pair["time"].strip() if pair else "0" for pair in pairs]
    costs = [pair["cost"].strip() if pair else "0" for pair in pairs]
    return {"time": replace(column, cells=times), "cost": replace(column.with_unit(""), cells=costs)}


def _pair_in(cell: Cell) -> re.Match[str] | None:
    if not isinstance(cell, str):
        return None
    return next(filter(None, (pattern.fullmatch(cell[:_LONGEST_PAIR]) for pattern in _PAIRS)), None)


def _reject_unpaired(times: _MachineColumn, costs: Column, gaps: Set[Cell]) -> None:
    for row, (time, cost) in enumerate(zip(times.column.cells, costs.cells, strict=True)):
        if time not in gaps and cost in GAPS:
            costs.reject_row(row, f"{quoted(times.machine)} has a time but no cost")
        elif time in gaps and cost not in gaps:
            times.column.reject_row(row, f"{quoted(times.machine)} has a cost but no time")


def _reject_costless(table: Table, offer: Offer) -> None:
    for row, machine in zip(offer.rows, offer.machines, strict=True):
        table.source.reject(f"{quoted(machine)} has a time but no cost", table.lines[row])


def _reject_cut_row(table: Table) -> None:
    """Missing cells mean "cannot run" here, so a file that breaks off in a row would otherwise pass."""
    *others, last = table.body
    is_short = len(last.cells) < min((len(line.cells) for line in others), default=0)
    if table.source.delimiter and is_short and not table.source.data.rstrip(b"\0").endswith((b"\n", b"\r")):
        cause = f"has {len(last.cells)} cells under {len(table.top.cells)} headings"
        table.source.reject(cause, last.number, advice="is the file cut short?")
