"""Telling a table of people or tools from the others, and settling the columns that name them."""

from dataclasses import replace

from fjsp.formats.columns.cell_kinds import holds_keys, holds_numbers
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.need_columns import (
    NEED_ROLES,
    choose_needs,
    choose_resource_columns,
    names_in,
    need_role,
    needed_names,
)
from fjsp.formats.shop.candidates import FoundTable
from fjsp.formats.shop.shop_tables import ShopColumns
from fjsp.formats.text.cells import fold
from fjsp.formats.text.cues import cued


def holds_resources(candidate: FoundTable, steps: Columns | None, machines: set[str], *, has_machines: bool) -> bool:
    """Whether a table lists people or tools. `machines` are the folded names that the routings use as machines.

    One that is called "resources" lists the machines if it has any of those. `has_machines` if another table does.
    """
    called = cued("resource tables", candidate.source.title)
    if not called or steps is None or candidate.glance is None:
        return False
    needed = needed_names(steps)
    columns = Columns(candidate.glance, steps.schema)
    choose_resource_columns(columns, needed)
    names = {name for role in ("resource", "group") for column in columns.all(role) for name in names_in(column)}
    if called == "either":
        all_names = {
            name for column in candidate.glance.columns if not holds_numbers(column) for name in names_in(column)
        }
        return (names | all_names).isdisjoint(machines) and bool(needed or has_machines)
    return not names.isdisjoint(needed) or "skill" in columns


def choose_resources(shop: ShopColumns) -> None:
    """Settle the names and the skills of each table of resources, before any term can claim them."""
    needed = needed_names(shop.routings)
    for columns in shop.all("resources"):
        choose_resource_columns(columns, needed)


def settle_needs(shop: ShopColumns) -> None:
    """Settle the routings' needs. If there are any, a table of downtime may name resources in a column of their own."""
    tables = shop.all("resources")
    listed = {
        name for table in tables for role in ("resource", "group") for one in table.all(role) for name in names_in(one)
    }
    choose_needs(shop.routings, listed)
    known = listed | {name for role in NEED_ROLES for column in shop.routings.all(role) for name in names_in(column)}
    for downtime in shop.all("downtime") if known else ():
        _take_absentees(downtime, known)


def _take_absentees(downtime: Columns, known: set[str]) -> None:
    """Let a column of resources stand in for the machine, on each row that has none. Such a row is not for all."""
    for index, column in downtime.free():
        is_headed = need_role(column) or column.heading.meaning == "name"
        if is_headed and holds_keys(column) and not known.isdisjoint(map(fold, column.names())):
            machines = downtime.get("machine")
            downtime.roles[index] = "machine"
            if machines:
                cells = [machine or other for machine, other in zip(machines.cells, column.cells, strict=True)]
                downtime.derived["machine"] = replace(machines, cells=cells)
            return
