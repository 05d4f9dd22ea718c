"""The roles that the user gives with --column. A part of roles.py."""

import re

from fjsp.errors import InputError
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.schemas import ALIASES, COST_ON, IGNORE, KEY, OPTION_AMOUNTS, SCHEDULE, TIME_ON
from fjsp.formats.grid.table import Table
from fjsp.formats.overrides import TABLE, Override
from fjsp.formats.text.cells import fold
from fjsp.messages import listing, quoted, suggestion, unknown

# Several columns may have one of these.
_REPEATABLE_ROLES = (
    "machine",
    *OPTION_AMOUNTS,
    TIME_ON,
    COST_ON,
    KEY,
    "weekday",
    "needs",
    "setup needs",
    "skill",
    IGNORE,
)


def obey_overrides(columns: Columns) -> None:
    """Give roles as each --column says that is about this table."""
    source = columns.source
    table_names = {fold(name) for name in (columns.name, source.sheet or "", source.path.stem, source.path.name)}
    for override in source.options.overrides:
        if override.role != TABLE and (not override.sheet or fold(override.sheet) in table_names):
            _obey(columns, override)


def _obey(columns: Columns, override: Override) -> None:
    table = columns.table
    schema = columns.schema
    role = override.role if override.role in schema.roles else ALIASES.get(override.role, override.role)
    has_role = role in schema.roles or role == IGNORE
    index = _position(table, override.heading)
    if index is None or not has_role:
        is_only_candidate = has_role and columns.source.is_only_table and schema.name != SCHEDULE.name
        if override.sheet or is_only_candidate:
            raise _lacking_column(table, override) if index is None else _lacking_role(columns, override)
        return  # it may be meant for another table
    if columns.roles.setdefault(index, role) != role:
        raise table.error(f"--column gives {quoted(override.heading)} two roles")
    if len(columns.positions(role)) > 1 and role not in _REPEATABLE_ROLES:
        raise table.error(f"--column gives the {role} two columns")
    columns.given.add(index)
    columns.source.findings.obeyed.add(override)


def _position(table: Table, heading: str) -> int | None:
    """Find a column by its heading, with or without its unit, or as "column 3"."""
    wanted = fold(heading)
    found = [index for index, other in enumerate(table.headings) if fold(other.text) == wanted]
    found = found or [index for index, other in enumerate(table.headings) if fold(other.name) == wanted]
    if len(found) > 1:
        labels = " or ".join(quoted(f"column {index + 1}") for index in found)
        raise table.error(f"{len(found)} columns are headed {quoted(heading)}", advice=f"give --column {labels}")
    if found:
        return found[0]
    match = re.fullmatch(r"column(\d{1,5})", wanted)
    return int(match[1]) - 1 if match and 1 <= int(match[1]) <= len(table.headings) else None


def _lacking_column(table: Table, override: Override) -> InputError:
    texts = [heading.text for heading in table.headings if heading.text]
    cause = f"there is no column {quoted(override.heading)}{suggestion(override.heading, texts)}"
    return table.error(f"--column {override.role}: {cause}", advice=f"the headings are {listing(map(quoted, texts))}")


def _lacking_role(columns: Columns, override: Override) -> InputError:
    return columns.table.error(f"--column: {unknown('role', override.role, [*columns.schema.roles, IGNORE])}")
