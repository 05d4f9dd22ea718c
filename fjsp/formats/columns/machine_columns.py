"""Whether a table is wide, and which of its columns are then machines. A part of roles.py."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from statistics import median

from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import (
    GAPS,
    depends_on,
    has_gaps,
    holds_amounts,
    is_fact_of,
    joins_job_and_step,
    label_number,
    looks_like_numbering,
    values_of,
)
from fjsp.formats.columns.keys import filled_down
from fjsp.formats.columns.schemas import COST_ON, IGNORE, TIME_ON
from fjsp.formats.grid.heading_rows import kind_and_machine
from fjsp.formats.grid.table import Column
from fjsp.formats.text.headings import MACHINE_WORDS, words
from fjsp.messages import quoted

_ALSO_MACHINES = ("delay", "resource", "capacity")  # Transport, Tooling and Maintenance can be places of work
_ALIKE = 5  # times on the machines of one table are seldom further apart than this factor


def choose_machine_columns(columns: Columns) -> None:
    """Give machines' columns their roles if there is positive evidence for a wide table, and otherwise do nothing."""
    corner = next((column for column in columns.table.columns if any(column.cells)), columns.table.columns[0])
    is_unnamed = corner.heading.meaning == "name" or (not corner.heading.text and all(corner.cells))
    is_cornered = is_unnamed and "job" not in columns and corner.position not in columns.roles
    if "job" not in columns and not is_cornered:
        return
    jobs = filled_down(columns.get("job") or corner)
    timed = {
        index: column
        for index, column in columns.free()
        if (column is not corner or not is_cornered) and kind_and_machine(column.heading)[1]
        if holds_amounts(column) or (not values_of(column) and not column.heading.is_explained)
    }
    named = {index: column for index, column in timed.items() if _has_machine_name(column)}
    series = _series(named)
    machines = {index: column for index, column in named.items() if index in series or not is_fact_of(column, jobs)}
    if TIME_ON not in columns and not (_is_evident(columns, machines, series, jobs) and _has_steps(columns, jobs)):
        return
    if is_cornered and TIME_ON not in columns and "operation" not in columns and any(map(_lacks, machines.values())):
        return  # unnamed rows with gaps are more likely operations than jobs
    others = [*machines.values(), *columns.all(TIME_ON)]
    for index, column in timed.items():
        if index in machines or _is_machine_despite_name(columns, index, others, bool(series), jobs):
            columns.roles[index] = COST_ON if kind_and_machine(column.heading)[0] == "cost" else TIME_ON
    if is_cornered:
        columns.roles[corner.position] = "job"
    _choose_unheaded_costs(columns)


def _has_machine_name(column: Column) -> bool:
    heading = column.heading
    kind, name = kind_and_machine(heading)
    return not heading.is_explained or heading.meaning == "end" or (kind is not None and name.startswith("("))


def _series(named: dict[int, Column]) -> set[int]:
    """The columns whose names differ only in a last number or letter, as M1 and M2 or Lathe A and Lathe B do."""
    names = {index: kind_and_machine(column.heading)[1] for index, column in named.items()}
    stems = {index: match[1] for index, name in names.items() if (match := re.fullmatch(r"(.*?)(?:\d+|\b\w)\W?", name))}
    counts = Counter(stems.values())
    return {index for index, stem in stems.items() if counts[stem] > 1}


def _lacks(column: Column) -> bool:
    """Whether some operation cannot run there."""
    return has_gaps(column) or "0" in column.cells


def _is_evident(columns: Columns, machines: dict[int, Column], series: Collection[int], jobs: Sequence[str]) -> bool:
    found = list(machines.values())
    names = [words(kind_and_machine(column.heading)[1]) for column in found]
    are_named = [not MACHINE_WORDS.isdisjoint(name) for name in names]
    is_numbered = [looks_like_numbering(column) for column in found]
    if len(found) < 2:
        return bool(found) and are_named[0] and names[0][-1].isdecimal() and "operation" in columns
    if series or all(kind_and_machine(column.heading)[0] for column in found):
        return True
    if any(
        numbered and (not named or "machine" in name)
        for numbered, named, name in zip(is_numbered, are_named, names, strict=True)
    ):
        return sum(map(has_gaps, found)) > 1  # it may be a long table's machine column
    if 2 * sum(are_named) >= len(found) or ("operation" in columns and 2 * sum(map(_lacks, found)) >= len(found)):
        return True
    in_words = [
        column
        for _, column in columns.free()
        if values_of(column) and not holds_amounts(column) and not column.heading.is_explained
        if not depends_on(column.cells, jobs)
    ]
    typical = [median(numbers) for column in found if (numbers := _numbers(column))]
    return len(typical) > 2 and not in_words and max(typical) <= _ALIKE * min(typical)


def _numbers(column: Column) -> list[float]:
    return [float(number) for cell in values_of(column) if (number := label_number(str(cell).split(" ")[0]))]


def _has_steps(columns: Columns, jobs: Sequence[str]) -> bool:
    """With no operation column, a row is a whole job or a step of one. A label that holds both is neither."""
    is_given = not columns.given.isdisjoint(columns.positions("job"))
    return "operation" in columns or is_given or not joins_job_and_step(jobs)


def _is_machine_despite_name(
    columns: Columns, index: int, machines: Sequence[Column], has_series: bool, jobs: Sequence[str]
) -> bool:
    """The cells decide for a heading such as Tooling. Where they cannot, the user must."""
    column = columns.table.columns[index]
    filled = [row for row, cell in enumerate(column.cells) if cell not in GAPS]
    if "operation" in columns and any(all(each.cells[row] in GAPS for each in machines) for row in filled):
        return has_gaps(column)  # it is some operation's only machine
    if column.heading.hint not in _ALSO_MACHINES or is_fact_of(column, jobs):
        return False
    if has_gaps(column) or has_series or any(map(_lacks, machines)):
        return has_gaps(column)
    raise columns.table.error(
        f"the column {quoted(column.heading.text)} may or may not be a machine; "
        f"give {columns.option(IGNORE, index)} or {columns.option(TIME_ON, index)}"
    )


def _choose_unheaded_costs(columns: Columns) -> None:
    """Each machine's name may span two columns, with nothing to say what they hold."""
    unheaded = {index for index, column in columns.free() if not column.heading.text and any(column.cells)}
    after = {index + 1 for index in columns.positions(TIME_ON)}
    if COST_ON not in columns and after and after <= unheaded:
        columns.roles |= dict.fromkeys(after, COST_ON)
        columns.source.warn("each machine has two columns; they were read as time, then cost", columns.table.top.number)
