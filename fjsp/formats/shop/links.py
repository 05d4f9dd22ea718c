"""What ties two tables together: the names that their columns share."""

import re
from collections.abc import Collection, Iterable, Sequence, Set
from dataclasses import replace
from itertools import repeat
from typing import NamedTuple
from weakref import WeakKeyDictionary

from fjsp.formats.columns.cell_kinds import holds_keys
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.cued_roles import topic_in
from fjsp.formats.columns.evidence import EMPTY_OR_DASH, depends_on, filled_down, label_number
from fjsp.formats.columns.lists import split_lists
from fjsp.formats.columns.schemas import IGNORE, OPTION_AMOUNTS
from fjsp.formats.grid.table import Column
from fjsp.formats.text.cells import Cell, fold

MACHINE_TOPICS = ("machine", "group")
JOB_TOPICS = ("job", "order", "product", "routing")
_STEP_TOPICS = ("operation", "sequence", "name")
_LIST_MARK = re.compile(r"[^\w .-]")  # a cell with no such sign is one name
_KEYS: WeakKeyDictionary[Column, dict[Cell, str]] = WeakKeyDictionary()  # a large column is compared with many others


class KeyPair(NamedTuple):
    """The positions of two columns that hold the same names."""

    in_steps: int
    in_options: int


def key_of(cell: Cell) -> str:
    """A name without what tables differ in: case, spacing and leading zeros."""
    number = label_number(str(cell))
    return fold(str(cell)) if number is None else f"{number.normalize():f}"


def keys_in(*columns: Column | None) -> set[str]:
    """The names in some columns."""
    return set().union(*(_keys_by_cell(column).values() for column in columns if column))


def listed_keys_in(*columns: Column | None) -> set[str]:
    """The names in some columns whose cells may list several."""
    cells = {str(cell) for column in columns if column for cell in set(column.cells) if cell not in EMPTY_OR_DASH}
    if not _LIST_MARK.search("".join(cells)):
        return keys_in(*columns)
    return {key_of(name) for names in split_lists(cells).values() for name in names}


def mostly_in(names: Set[str], known: Set[str]) -> bool:
    return 2 * len(names & known) > len(names)


def are_distinct(column: Column) -> bool:
    return len(keys_in(column)) == len(column.cells)


def column_with(columns: Iterable[tuple[int, Column]], names: Set[str], topics: Collection[str]) -> int | None:
    """The column that has the most of some names, if they are most of these or most of its own.

    Numbers agree by chance, so they count only in a column that is about one of `topics`.
    """
    best = None
    most = 0
    for index, column in columns if names else ():
        if not holds_keys(column):
            continue
        listed = listed_keys_in(column)
        own = listed | keys_in(column)
        shared = own & names
        is_chance = all(label_number(name) is not None for name in shared) and topic_in(column) not in topics
        is_most = mostly_in(names, own) or mostly_in(listed, names)
        if len(shared) > most and is_most and not is_chance:
            best = index
            most = len(shared)
    return best


def claim(columns: Columns, role: str, names: Set[str], topics: Collection[str]) -> bool:
    """Give an open role to the free column that holds some names, and say whether the table now has the role."""
    if role not in columns:
        index = column_with(columns.free(), names, topics)
        if index is not None:
            columns.roles[index] = role
    return role in columns


def looked_up(column: Column, keys: Column, wanted: Column) -> Column:
    """A column's cells in the order of another table: for each `wanted` name, the first cell beside it in `keys`."""
    rows: dict[str, int] = {}
    for row, (key, cell) in enumerate(zip(keys.cells, column.cells, strict=True)):
        if cell:
            rows.setdefault(key_of(key), row)
    found = [rows.get(key_of(name)) for name in wanted.cells]
    cells = ["" if row is None else column.cells[row] for row in found]
    return replace(column, cells=cells, lines=[column.lines[row or 0] for row in found])


def step_keys(steps: Columns, options: Columns) -> list[KeyPair]:
    """The columns by which a table of options names its steps: one for the step, and perhaps one for its job."""
    pairs = [
        KeyPair(in_steps, in_options)
        for in_steps in _possible_keys(steps)
        for in_options in _possible_keys(options)
        if _name_the_same(steps.table.columns[in_steps], options.table.columns[in_options])
    ]
    of_jobs = [pair for pair in pairs if steps.roles.get(pair.in_steps) == "job"]
    of_steps = [pair for pair in pairs if topic_in(steps.table.columns[pair.in_steps]) not in JOB_TOPICS]
    of_steps = [pair for pair in of_steps if pair not in of_jobs and _tells_steps_apart(steps, pair.in_steps)]
    if of_steps:
        finest = max(of_steps, key=lambda pair: len(keys_in(steps.table.columns[pair.in_steps])))
        return [*of_jobs[:1], finest]
    has_one_step_each = "job" in steps and are_distinct(steps["job"])
    return of_jobs[:1] if has_one_step_each else []


def row_keys(columns: Sequence[Column]) -> list[tuple[str, ...]]:
    """Each row's names in some columns."""
    keys = (map(_keys_by_cell(column).get, column.cells, repeat("")) for column in columns)
    return list(zip(*keys, strict=True))


def _keys_by_cell(column: Column) -> dict[Cell, str]:
    if column not in _KEYS:
        _KEYS[column] = {cell: key_of(cell) for cell in set(column.cells) if cell not in EMPTY_OR_DASH}
    return _KEYS[column]


def _possible_keys(columns: Columns) -> list[int]:
    return [
        index
        for index, column in enumerate(columns.table.columns)
        if columns.roles.get(index) not in ("machine", IGNORE, *OPTION_AMOUNTS) and holds_keys(column)
    ]


def _name_the_same(one: Column, other: Column) -> bool:
    names = keys_in(one)
    other_names = keys_in(other)
    if not mostly_in(names, other_names) and not mostly_in(other_names, names):
        return False
    if fold(one.heading.text) == fold(other.heading.text) or any(label_number(name) is None for name in names):
        return True
    return any({topic_in(one), topic_in(other)} <= set(topics) for topics in (JOB_TOPICS, _STEP_TOPICS))


def _tells_steps_apart(steps: Columns, index: int) -> bool:
    """Whether a column may name steps. One that is the same in all rows of a job, as a colour may be, cannot."""
    if steps.roles.get(index) == "operation":
        return True
    column = steps.table.columns[index]
    if "job" not in steps or topic_in(column) == "family":
        return False
    return are_distinct(column) or not depends_on(column.cells, filled_down(steps["job"]))
