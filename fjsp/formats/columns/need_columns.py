"""The columns that name people and tools: in the routings, and in a table of resources."""

from collections.abc import Collection

from fjsp.formats.columns.cell_kinds import holds_flags, holds_keys, holds_numbers
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import holds_anything
from fjsp.formats.columns.lists import usual_splitting
from fjsp.formats.grid.table import Column
from fjsp.formats.text.cells import fold
from fjsp.formats.text.cues import cued

NEED_ROLES = ("needs", "setup needs")
_NAME_MEANINGS = ("name", "resource", "machine")  # a heading "resource" means a machine in any other table


def need_role(column: Column) -> str | None:
    """The role among the needs that a column's heading asks for, if any."""
    kind = cued("needs", column.heading.name)
    return kind and ("setup needs" if kind == "setters" else "needs")


def need_positions(routings: Columns) -> dict[int, str]:
    """The columns that the user has called needs, and the free ones that have such a heading over names."""
    given = {index: role for index, role in routings.roles.items() if role in NEED_ROLES}
    headed = {index: need_role(column) for index, column in routings.free()}
    columns = routings.table.columns
    return given | {index: role for index, role in headed.items() if role and _may_hold_names(columns[index])}


def names_in(column: Column) -> set[str]:
    """The folded names in a column of lists. Each cell also counts whole, as a name may have a comma."""
    return {fold(name) for cell in set(column.names()) if cell for name in (cell, *usual_splitting(cell))}


def needed_names(routings: Columns) -> set[str]:
    """The folded names among the routings' needs."""
    return {name for index in need_positions(routings) for name in names_in(routings.table.columns[index])}


def choose_needs(routings: Columns, listed: Collection[str]) -> None:
    """Give the routings' needs their roles. `listed` are the folded names in the shop's tables of resources."""
    for index, role in need_positions(routings).items():
        column = routings.table.columns[index]
        # A 2 under "operators" is more likely two people than somebody's name.
        may_be_count = holds_numbers(column) and not cued("names", column.heading.name)
        if index in routings.given or not may_be_count or names_in(column) <= set(listed):
            routings.roles[index] = role


def choose_resource_columns(columns: Columns, needed: Collection[str]) -> None:
    """Settle which column of a table of resources has their names, and which their skills.

    Of an id and a name, the one counts that the routings use.
    """
    keyed = [(index, column) for index, column in columns.free() if holds_keys(column)]
    of_skills = [index for index, column in keyed if cued("needs", column.heading.name) == "skills"]
    of_skills += [index for index, column in keyed if cued("skills", column.heading.name) and index not in of_skills]

    def distrust(pair: tuple[int, Column]) -> tuple[bool, bool, bool, int]:
        index, column = pair
        is_headed = column.heading.meaning in _NAME_MEANINGS or bool(need_role(column))
        is_used = not names_in(column).isdisjoint(needed) and (is_headed or not holds_numbers(column))
        return index in of_skills, not (is_headed or index == 0), not is_used, index

    if keyed and "resource" not in columns:
        index, _ = min(keyed, key=distrust)
        columns.roles[index] = "resource"
    if "group" not in columns:
        columns.roles |= {index: "group" for index in of_skills if index not in columns.roles}
    for index, column in columns.free():
        if fold(column.heading.name) in needed and holds_flags(column):
            columns.roles[index] = "skill"


def _may_hold_names(column: Column) -> bool:
    return holds_keys(column) or not holds_anything(column)
