"""The tables of people and tools, and the routings' needs, as specs."""

import re
from collections.abc import Sequence
from typing import Any

from fjsp.formats import shop_columns
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.lists import split_lists
from fjsp.formats.columns.naming import required_names
from fjsp.formats.columns.need_columns import NEED_ROLES
from fjsp.formats.grid.table import Column
from fjsp.formats.shop.fields import FieldParser
from fjsp.formats.shop.routings import Routes
from fjsp.formats.shop.side_tables import rows_of
from fjsp.formats.shop.spelling import Spelling
from fjsp.formats.text.cells import fold
from fjsp.formats.text.flags import parse_flag
from fjsp.messages import listing, quoted, suggestion
from fjsp.model import limits
from fjsp.model.specs import ANY_COUNT, MachineSpec, ResourceSpec

_LIKE_A_CHOICE = re.compile(r"\||\s(?:or|oder)\s")
_NOBODY_WORDS = frozenset(map(fold, ("n/a", "na", "any", "anyone", "tbd", "unassigned", "nobody")))  # unless listed
_TYPO_SIMILARITY = 0.8  # a name that is so like a listed one is a typo of it, and no resource of its own


def resources_of(columns: Columns, parser: FieldParser, skills: Spelling, table: str) -> list[ResourceSpec]:
    """A table's resources. Several rows for one may each give a skill. `table` is its key among the spec's places."""
    names = [skills.learn(name) for name in required_names(columns["resource"], "resource")]
    groups: list[list[str]] = [[] for _ in names]
    for column in columns.all("group"):
        for own, cell in zip(groups, column.names(), strict=True):
            own += map(skills.learn, skills.listed(cell))
    for column in columns.all("skill"):
        for own, cell in zip(groups, column.names(), strict=True):
            if parse_flag(cell):
                own.append(skills.learn(column.heading.name))
    fields: dict[str, Sequence[Any]] = {
        "name": names,
        "groups": list(map(tuple, groups)),
        "table": [table] * len(names),
    }
    merged: dict[str, ResourceSpec] = {}
    for row, resource in enumerate(rows_of(shop_columns.RESOURCES, columns, parser, fields)):
        first = merged.setdefault(resource.name, resource)
        if resource.copies % 1:
            columns["count"].reject_row(row, f"the count {quoted(resource.copies)} is not a whole number")
        elif first is not resource and not _adds_skills(first, resource):
            columns["resource"].reject_row(row, f"the resource {quoted(resource.name)} is also on line {first.line}")
        merged[resource.name] = first._replace(groups=tuple(dict.fromkeys(first.groups + resource.groups)))
    return list(merged.values())


def _adds_skills(first: ResourceSpec, later: ResourceSpec) -> bool:
    """Whether a later row for one resource gives another skill, and contradicts the first in nothing."""
    blank = ResourceSpec(first.name)
    agrees = all(
        getattr(later, field) in (getattr(first, field), getattr(blank, field))
        for field in ("copies", "calendar", "rate")
    )
    return agrees and not set(later.groups) <= set(first.groups)


def needs_by_field(routings: Columns, skills: Spelling) -> dict[str, list[tuple[str, ...]]]:
    """For each of an option's lists of needs that the routings have, the names on each row."""
    by_field = {}
    for declaration in shop_columns.NEED_COLUMNS:
        lists = [_lists_in(column, skills) for column in routings.all(declaration.role)]
        if lists:
            by_field[declaration.field] = [sum(on_row, ()) for on_row in zip(*lists, strict=True)]
    return by_field


def _lists_in(column: Column, skills: Spelling) -> list[tuple[str, ...]]:
    """Each row's needs. Where no table has the names, a comma splits a cell only if its parts also stand alone."""
    cells = column.names()
    lists = {}
    for cell, parts in split_lists(cells).items():
        if _LIKE_A_CHOICE.search(cell) and not skills.find(cell):
            cause = f"{quoted(cell)} under {quoted(column.heading.text)} looks like a choice between resources"
            advice = "put ; between what is needed together; for a choice, give each a row, or a group to share"
            column.reject_row(cells.index(cell), cause, advice=advice)
        names = skills.listed(cell)
        if not all(map(skills.find, names)):
            names = () if fold(cell) in _NOBODY_WORDS else tuple(parts)
        lists[cell] = names
    spelled = {cell: tuple(map(skills.learn, names)) for cell, names in lists.items()}
    return [spelled[cell] for cell in cells]


def with_unlisted(routings: Columns, resources: Sequence[ResourceSpec]) -> list[ResourceSpec]:
    """The resources, and those of each column such as "mould" that no table has any name of. Each is always there."""
    if not resources:
        return []
    known = spelling_of(resources)
    added: dict[str, ResourceSpec] = {}
    for column in (column for role in NEED_ROLES for column in routings.all(role)):
        names = list(dict.fromkeys(name for on_row in _lists_in(column, spelling_of(resources)) for name in on_row))
        is_listed = any(known.find(name) or suggestion(name, known.names, _TYPO_SIMILARITY) for name in names)
        if names and not is_listed and fold(column.heading.name) not in map(fold, NEED_ROLES):
            heading = quoted(column.heading.text)
            column.source.warn(f"no table lists {listing(names, 4)} under {heading}, so each is one, and always there")
            added |= {fold(name): ResourceSpec(name) for name in names if fold(name) not in added}
    return [*resources, *added.values()]


def spelling_of(resources: Sequence[ResourceSpec]) -> Spelling:
    """Every name that stands for some of the resources."""
    counts = {row.name: int(row.copies) for row in resources if 1 < row.copies <= limits.RESOURCES}
    counted = (f"{name} {number}" for name, count in counts.items() for number in range(1, count + 1))
    return Spelling([*(name for row in resources for name in (row.name, *row.groups)), *counted])


def split_off(machines: Sequence[MachineSpec], routes: Routes) -> tuple[list[MachineSpec], list[ResourceSpec]]:
    """The machines of a table that also lists resources, and those: the rows that are needed, and are no machine."""
    options = [option for route in routes.values() for step in route.values() for option in step.options]
    needed = {fold(name) for option in options for name in (*option.needs, *option.setup_needs)}
    used = {fold(option.machine) for option in options}
    kept = []
    found = []
    for row in machines:
        names = {fold(row.name), fold(row.group)}
        if names & needed and not names & used and row.copies != ANY_COUNT:
            groups = (row.group,) if row.group else ()
            found.append(ResourceSpec(row.name, groups, row.copies, row.calendar, row.rate, row.line, "machines"))
        else:
            kept.append(row)
    return kept, found


def as_machine(resource: ResourceSpec) -> MachineSpec:
    """A resource as working_hours.py takes it: it gets its hours just as a machine does."""
    return MachineSpec(resource.name, calendar=resource.calendar, line=resource.line)
