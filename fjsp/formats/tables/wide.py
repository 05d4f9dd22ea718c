"""The wide table: a row for each operation, and a column, or a pair of time and cost, for each machine."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import zip_longest

from fjsp.formats import limits
from fjsp.formats.assembly import require_within
from fjsp.formats.source import listing, quoted
from fjsp.formats.tables.cells import Cell, Line, fold
from fjsp.formats.tables.headings import Heading, parse_heading, words
from fjsp.formats.tables.naming import read_keys, serial_numbers, unify
from fjsp.formats.tables.quantities import NumberReader
from fjsp.formats.tables.routing import Listed, instance_from
from fjsp.formats.tables.table import Column, Table, resembles
from fjsp.formats.tables.units import currency, time_unit
from fjsp.instance import Instance
from fjsp.scale import Number

_CANNOT_RUN = {
    "",
    "-",
    "--",
    "---",
    "\u2013",
    "\u2014",
    "\u2212",
    "x",
    "X",
    "\xd7",
    "n/a",
    "N/A",
    "NA",
    "-/-",
    "\u221e",
}
# The paper writes tau for a time and upsilon for a cost.
_KINDS = {
    "time": r"(?:processing[ _])?times?|duration|zeit|tiempo|\$?(?:\\?tau|\u03c4)\S*",
    "cost": r"costs?|price|kosten|costo|\$?(?:\\?upsilon|\u03c5)\S*",
}
_KIND_IN_HEADING = {
    kind: re.compile(rf"^(?:{pattern})(?: on)?(?:[\s_:./-]+|$)|[\s_:./(\[-]+(?:{pattern})[)\]]?$", re.IGNORECASE)
    for kind, pattern in _KINDS.items()
}
_LETTERS = {"t": "time", "p": "time", "c": "cost"}  # enough only as a heading of the second row
_PAIR = re.compile(r"\(?([^/|;()]+?)\s*(?:[/|;(]|, )\s*([^/|;()]+?)\)?|\((\d[^,()]*),([^,()]+)\)")
_NOT_A_MACHINE = re.compile(
    r"(?:id|no|nr|row|index|unnamed \d+|notes?|comments?|remarks?|description|customer|material|total|sum|"
    r"average|mean|min|max|minimum|maximum|fastest|date|time|times|days?|size|ref|drawing|revision| )*"
)


def is_wide(table: Table) -> bool:
    """A table with no machine column is wide, unless that column is merely misspelt or left out."""
    roles = [heading.role for heading in table.headings]
    if "machine" in roles or "start" in roles:
        return False
    if roles.count("time") > 1:
        return True
    misspelt = any(heading.text.isalpha() and resembles(heading, "machine") for heading in table.headings)
    return not misspelt and "time" not in roles and "cost" not in roles


def read_wide(table: Table) -> Instance:
    source = table.source
    table, key_columns, jobs, labels = read_keys(_with_joined_headings(table))
    jobs = unify(source, "job", jobs)
    labels = unify(source, "operation", labels, within=jobs)
    _require_row_each(table, jobs, labels)
    _require_last_row(table)
    machines = _machine_columns(table, key_columns)
    require_within(source, "machines", len(machines), limits.MACHINES)
    pairs = [_time_and_cost(table, found) for found in machines.values()]
    times = [time for time, _ in pairs]
    costs = [cost or time for time, cost in pairs] if any(cost for _, cost in pairs) else []  # an idle machine has none
    _require_whole(table, dict(zip(machines, pairs, strict=True)), jobs, labels)

    numbers = NumberReader(source, times + costs, table.delimiter)
    time_values, unit = numbers.times(times)
    no_costs: list[list[Number]] = [[0] * len(column) for column in time_values]
    cost_values, cost_unit = numbers.costs(costs) if costs else (no_costs, None)
    row_of = {line: row for row, line in enumerate(table.lines)}
    options = [
        (line, jobs[row_of[line]], labels[row_of[line]], machine, time, cost)
        for machine, column, its_times, its_costs in zip(machines, times, time_values, cost_values, strict=True)
        for line, time, cost in zip(column.lines, its_times, its_costs, strict=True)
    ]
    listed = Listed(*zip(*sorted(options, key=lambda option: option[0]), strict=True))
    if 0 in listed.times:
        cause = "a time of 0 was read as taking no time; where a machine cannot do an operation, leave the cell empty"
        source.warn(cause, listed.lines[listed.times.index(0)])
    if not serial_numbers(machines):  # any other column of numbers would pass for a machine, so the user should look
        source.warn(f"has no machine column, so these columns were read as machines: {listing(machines, 30)}")
    table.report_unused({*key_columns, *(index for found in machines.values() for index in found.values())})
    return instance_from(source, listed, machines, unit, cost_unit)


def _kind_of(heading: Heading) -> tuple[str | None, str]:
    """Whether a heading says time or cost, and the machine that it names."""
    text = heading.name if _unit_of(heading) else heading.text
    for kind, pattern in _KIND_IN_HEADING.items():
        if pattern.search(text):
            return kind, pattern.sub("", text, count=1)
    return ("cost" if currency(heading.unit) else None), text


def _unit_of(heading: Heading) -> str:
    """Other words in brackets belong to the machine's name, as in "Lathe (new)" and "Lathe (S)"."""
    is_letter = len(heading.unit) == 1 and heading.unit.isupper()
    return heading.unit if (time_unit(heading.unit) or currency(heading.unit)) and not is_letter else ""


def _with_joined_headings(table: Table) -> Table:
    """Make one row of two, where one names machines over merged cells and the other says time or cost."""

    def kinds(line: Line) -> int:
        found = (_kind_of(parse_heading(_LETTERS.get(str(cell), str(cell)))) for cell in line.cells if cell)
        return sum(kind is not None and not machine for kind, machine in found)

    if table.body and kinds(table.body[0]) > 1:
        upper, lower, body = table.top, table.body[0], table.body[1:]
    elif table.titles and max(kinds(table.top), kinds(table.titles[-1])) > 1:
        upper, lower, body = table.titles[-1], table.top, table.body
    else:
        return table
    span: Cell = ""
    joined: list[Cell] = []
    for above, below in zip_longest(upper.cells, lower.cells, fillvalue=""):
        span = above or span
        own = parse_heading(str(below))
        if not below or own.role in ("job", "operation") or own.unmodelled:
            joined.append(below or above)
        else:
            over = parse_heading(str(span))
            kind, machine = (over, own) if over.role in _KINDS else (own, over)
            joined.append(f"{machine.text} {_LETTERS.get(kind.text, kind.text)}".strip())
    return replace(table, top=Line(table.top.number, joined), body=body)


def _machine_columns(table: Table, key_columns: Collection[int]) -> dict[str, dict[str, int]]:
    """For each machine, its column of times and perhaps one of costs."""
    machines: dict[str, dict[str, int]] = {}
    spelling: dict[str, str] = {}
    for index, heading in enumerate(table.headings):
        kind, name = _kind_of(heading)
        if index not in key_columns and _is_machine(table, index, name):
            found = machines.setdefault(spelling.setdefault(fold(name), name), {})
            if found.setdefault(kind or "time", index) != index:
                cause = f"two columns give the {kind or 'time'} on {name}; head them {name} time and {name} cost"
                raise table.source.error(cause, table.top.number)
    if not machines:
        cause = "expected the columns machine and time, or a column of times for each machine"
        raise table.source.error(cause, table.top.number)
    after = [found["time"] + 1 for found in machines.values() if found.keys() == {"time"}]
    if len(after) == len(machines) and all(_is_unheaded(table, index) for index in after):
        table.source.warn("each machine has two columns; they were read as time, then cost", table.top.number)
        return {name: {"time": index - 1, "cost": index} for name, index in zip(machines, after, strict=True)}
    for name, found in machines.items():
        if "time" not in found:
            raise table.source.error(f"{name} has a column of costs but none of times", table.top.number)
    return machines


def _is_machine(table: Table, index: int, name: str) -> bool:
    heading = table.headings[index]
    if heading.role or heading.unmodelled or not name or name == "#":
        return False
    if words(name) and _NOT_A_MACHINE.fullmatch(" ".join(words(name))):
        return False
    cells = set(table.column(index).cells) - _CANNOT_RUN
    return not all(isinstance(cell, str) and not re.search(r"\d", cell) for cell in cells) or not cells


def _is_unheaded(table: Table, index: int) -> bool:
    return index < len(table.headings) and not table.headings[index].text and any(table.column(index).cells)


def _time_and_cost(table: Table, found: dict[str, int]) -> tuple[Column, Column | None]:
    """A machine's filled cells. A column whose cells are pairs, such as 3/8, gives both."""
    time = _filled(table, found["time"])
    if "cost" in found:
        return time, _filled(table, found["cost"])
    pairs = [match for cell in time.cells if isinstance(cell, str) and (match := _PAIR.fullmatch(cell[:200]))]
    if len(pairs) < len(time.cells) or not pairs:
        return time, None
    times, costs = ([(pair[side] or pair[side + 2]).strip() for pair in pairs] for side in (1, 2))
    return time._replace(cells=times), Column(time.heading._replace(unit=""), costs, time.lines)


def _filled(table: Table, index: int) -> Column:
    heading, cells, lines = table.column(index)
    rows = [row for row, cell in enumerate(cells) if cell not in _CANNOT_RUN]
    return Column(heading._replace(unit=_unit_of(heading)), [cells[row] for row in rows], [lines[row] for row in rows])


def _require_row_each(table: Table, jobs: Sequence[str], labels: Sequence[str]) -> None:
    first: dict[tuple[str, str], Line] = {}
    for job, label, line in zip(jobs, labels, table.body, strict=True):
        if (earlier := first.setdefault((job, label), line)).cells != line.cells:
            cause = f"operation {label} of {job} is also on line {earlier.number}, and there is no machine column"
            raise table.source.error(cause, line.number)


def _require_last_row(table: Table) -> None:
    """Missing cells mean "cannot run" here, so a file that breaks off in a row would otherwise pass."""
    *others, last = table.body
    is_short = len(last.cells) < min((len(line.cells) for line in others), default=0)
    if table.delimiter and is_short and not table.source.data.rstrip(b"\0").endswith((b"\n", b"\r")):
        cause = f"has {len(last.cells)} cells under {len(table.top.cells)} headings; is the file cut short?"
        raise table.source.error(cause, last.number)


def _require_whole(
    table: Table, machines: dict[str, tuple[Column, Column | None]], jobs: Sequence[str], labels: Sequence[str]
) -> None:
    has_costs = any(cost for _, cost in machines.values())
    for name, (time, cost) in machines.items():
        if has_costs and (odd := set(time.lines) ^ set(cost.lines if cost else ())):
            has, lacks = ("time", "cost") if min(odd) in time.lines else ("cost", "time")
            raise table.source.error(f"{quoted(name)} has a {has} but no {lacks}", min(odd))
    served = {line for time, _ in machines.values() for line in time.lines}
    for job, label, line in zip(jobs, labels, table.lines, strict=True):
        if line not in served:
            cause = f"operation {label} of {job} has no machine: there is no time under {listing(machines, 5)}"
            raise table.source.error(cause, line)
