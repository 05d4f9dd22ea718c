"""The layouts of a table of routings. Each comes down to offers: some rows, with a machine and amounts for each."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from fjsp.formats import limits
from fjsp.formats.assembly import require_within
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import GAPS, label_number
from fjsp.formats.columns.lists import doubtful_parts, split_lists
from fjsp.formats.columns.naming import repeated_down, required_names, serial_numbers
from fjsp.formats.columns.schemas import COST_ON, OPTION_AMOUNTS, TIME_ON
from fjsp.formats.grid.heading_rows import kind_and_machine, machine_unit
from fjsp.formats.grid.table import Column, Table
from fjsp.formats.text.cells import Cell, Line, Stored, fold
from fjsp.messages import listing, quoted

_NO_MACHINE = {"", "-", "\u2013", "\u2014"}
_PAIR = re.compile(r"\(?([^/|;()]+?)\s*(?:[/|;(]|, )\s*([^/|;()]+?)\)?|\((\d[^,()]*),([^,()]+)\)")


class Offer(NamedTuple):
    rows: Sequence[int]  # positions in the table's body; a row that lists several machines comes once for each
    machines: Sequence[str]
    amounts: dict[str, Column]  # by role, with a cell for each of `rows`
    step: str = ""  # its label, where each offer is another operation of the row's job


class Layout(NamedTuple):
    name: str
    labels: Sequence[str]  # of each row's operation, unless the offers have their own
    offers: Sequence[Offer]
    machines: Sequence[str] = ()  # those that headings name, used or not


def layout_of(columns: Columns, jobs: Sequence[str]) -> Layout:
    is_wide, table = TIME_ON in columns, columns.table
    offers = _wide_offers(columns) if is_wide else _listed_offers(columns)
    machines = [kind_and_machine(column.heading)[1] for column in columns.all(TIME_ON)]
    name = "wide" if is_wide else "long" if len(offers) == 1 else "groups"
    if "operation" in columns:
        column = columns["operation"]
        labels = repeated_down(column, "operation", jobs) if name == "long" else required_names(column, "operation")
    elif len(offers) > 1 and len(set(jobs)) == len(jobs):
        order = listing(machines, 30) if is_wide else "its machines"
        table.source.warn(
            f"has no operation column, so it was read as a flow shop, in which each job visits {order} in that order"
            if is_wide
            else "has no operation column, so each job was taken to visit its machines from left to right"
        )
        steps = [offer._replace(step=str(step)) for step, offer in enumerate(offers, start=1)]
        return Layout("flow shop" if is_wide else "steps", [""] * len(jobs), steps, machines)
    else:
        table.source.warn("has no operation column, so each row was read as a step of its job, in the order listed")
        labels = _counted(jobs)
    if is_wide:
        _require_row_each(table, jobs, labels)
        if not serial_numbers(machines):
            table.source.warn(f"has no machine column, so these columns were read as machines: {listing(machines, 30)}")
    return Layout(name, labels, offers, machines)


def _counted(jobs: Sequence[str]) -> list[str]:
    counts: Counter[str] = Counter()
    labels = []
    for job in jobs:
        counts[job] += 1
        labels.append(str(counts[job]))
    return labels


def _listed_offers(columns: Columns) -> list[Offer]:
    """An offer for each machine column, with the amounts that go with it."""
    groups = columns.all("machine")
    for role in OPTION_AMOUNTS:
        if len(columns.all(role)) not in (0, 1, len(groups)):
            raise columns.table.error(
                f"has {len(columns.all(role))} columns for the {role}, but {len(groups)} for machines"
            )
    offers = []
    for number, column in enumerate(groups):
        cells = column.names()
        amounts = {role: found[number % len(found)] for role in OPTION_AMOUNTS if (found := columns.all(role))}
        lists = _machine_lists(column, cells)
        listed = [(row, machine) for row, cell in enumerate(cells) for machine in lists[cell]]
        rows = [row for row, _ in listed]
        for row in sorted(set(range(len(cells))).difference(rows)) if len(groups) > 1 else ():
            if any(each.cells[row] not in GAPS | {"0"} for role, each in amounts.items() if len(columns.all(role)) > 1):
                raise column.source.error(
                    f"the machine under {quoted(column.heading.text)} is missing", column.lines[row]
                )
        taken = {role: each.take(rows) for role, each in amounts.items()}
        offers.append(Offer(rows, [machine for _, machine in listed], taken))
    return offers


def _machine_lists(column: Column, cells: Sequence[str]) -> dict[str, list[str]]:
    is_plural = bool(re.search(r"(?i)(?:machine|resource|cent(?:er|re)|station|id)s\b", column.heading.name))
    lists = split_lists(cells, expected=is_plural)
    lists |= {cell: [] for cell in _NO_MACHINE}
    uses = Counter(name for parts in lists.values() for name in parts)
    for cell, parts in lists.items():
        if parts == [cell] and len(pieces := doubtful_parts(cell)) > 1 and not uses.keys().isdisjoint(pieces):
            cause = "was read as one machine; if it lists several, put | between them"
        elif len(parts) > 1 and "|" not in cell and not is_plural and all(uses[name] == 1 for name in parts):
            cause = f"was read as {len(parts)} machines; if it is the name of one, put it in double quotes"
        else:
            continue
        column.source.warn(f"{quoted(cell)} {cause}", column.lines[cells.index(cell)])
        break
    return lists


def _wide_offers(columns: Columns) -> list[Offer]:
    """An offer for each machine that heads a column, of the rows that have a time there."""
    table = columns.table
    require_within(table.source, "machines", len(columns.all(TIME_ON)), limits.MACHINES)
    _require_last_row(table)
    times, costs = (_by_machine(columns, role) for role in (TIME_ON, COST_ON))
    for name in costs.keys() - times.keys():
        raise table.error(f"{costs[name][0]} has a column of costs but none of times")
    gaps = GAPS | _zeros_as_gaps([column for _, column in times.values()])
    offers = []
    for key, (name, time) in times.items():
        rows = [row for row, cell in enumerate(time.cells) if cell not in gaps]
        amounts = {role: columns[role].take(rows) for role in OPTION_AMOUNTS if role in columns} | _split_pairs(
            time.take(rows)
        )
        if key in costs:
            amounts["cost"] = costs[key][1].take(rows)
            _require_both(name, time, costs[key][1], gaps)
        offers.append(Offer(rows, [name] * len(rows), amounts))
    for offer in offers if any("cost" in offer.amounts for offer in offers) else ():
        if offer.rows and "cost" not in offer.amounts:
            raise table.source.error(f"{quoted(offer.machines[0])} has a time but no cost", table.lines[offer.rows[0]])
    return offers


def _by_machine(columns: Columns, role: str) -> dict[str, tuple[str, Column]]:
    found: dict[str, tuple[str, Column]] = {}
    table = columns.table
    for index in columns.positions(role):
        column = table.columns[index]
        name = kind_and_machine(column.heading if column.heading.text else table.headings[index - 1])[1]
        heading = column.heading._replace(unit=machine_unit(column.heading), meaning=None)
        if fold(name) in found:
            cause = f"two columns give the {role} {name}; head them {name} time and {name} cost"
            raise table.error(cause)
        found[fold(name)] = (name, column._replace(heading=heading))
    return found


def _zeros_as_gaps(times: Sequence[Column]) -> set[Cell]:
    """Some tables write 0 for "cannot run". It shows in that most rows have one, and always beside a real time."""

    def is_zero(cell: Cell) -> bool:
        return (cell.number if isinstance(cell, Stored) else label_number(str(cell))) == 0

    zeros = {cell for column in times for cell in set(column.cells) if is_zero(cell)}
    if not zeros:
        return set()
    rows = [set(row) for row in zip(*(column.cells for column in times), strict=True)]
    with_zero = [number for number, row in enumerate(rows) if row & zeros]
    has_gaps = any(row & GAPS for row in rows)
    are_gaps = len(with_zero) == len(rows) or (not has_gaps and 2 * len(with_zero) > len(rows))
    are_gaps &= sum(cell in zeros for column in times for cell in column.cells) > 1
    times[0].source.warn(
        "a 0 was read as a machine that cannot do the operation, since most rows have one"
        if are_gaps
        else "a time of 0 was read as taking no time; where a machine cannot do an operation, leave the cell empty",
        times[0].lines[with_zero[0]],
    )
    return zeros if are_gaps else set()


def _split_pairs(time: Column) -> dict[str, Column]:
    """A column whose cells are pairs, such as 3/8, gives both times and costs."""
    pairs = [match for cell in time.cells if isinstance(cell, str) and (match := _PAIR.fullmatch(cell[:200]))]
    if len(pairs) < len(time.cells) or not pairs:
        return {"time": time}
    times, costs = ([(pair[side] or pair[side + 2]).strip() for pair in pairs] for side in (1, 2))
    return {
        "time": time._replace(cells=times),
        "cost": time._replace(heading=time.heading._replace(unit=""), cells=costs),
    }


def _require_both(name: str, time: Column, cost: Column, gaps: frozenset[Cell]) -> None:
    for its_time, its_cost, line in zip(time.cells, cost.cells, time.lines, strict=True):
        if its_time not in gaps and its_cost in GAPS:
            raise time.source.error(f"{quoted(name)} has a time but no cost", line)
        if its_time in gaps and its_cost not in gaps:
            raise time.source.error(f"{quoted(name)} has a cost but no time", line)


def _require_row_each(table: Table, jobs: Sequence[str], labels: Sequence[str]) -> None:
    first: dict[tuple[str, str], Line] = {}
    for job, label, line in zip(jobs, labels, table.body, strict=True):
        if (earlier := first.setdefault((job, fold(label)), line)).cells != line.cells:
            cause = f"operation {label} of {job} is also on line {earlier.number}, and there is no machine column"
            raise table.source.error(cause, line.number)


def _require_last_row(table: Table) -> None:
    """Missing cells mean "cannot run" here, so a file that breaks off in a row would otherwise pass."""
    *others, last = table.body
    is_short = len(last.cells) < min((len(line.cells) for line in others), default=0)
    if table.source.delimiter and is_short and not table.source.data.rstrip(b"\0").endswith((b"\n", b"\r")):
        cause = f"has {len(last.cells)} cells under {len(table.top.cells)} headings; is the file cut short?"
        raise table.source.error(cause, last.number)
