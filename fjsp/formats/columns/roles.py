"""Deciding what each column is. Every table of every kind passes through `with_roles`.

The user's word comes first. Then a heading that is a known term settles a role, and one that only mentions a term
does so if the role is needed and the cells fit. Cells alone never settle one: they only shape the advice.
"""

import re
from collections.abc import Sequence

from fjsp.formats.columns.advice import refusal, report
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import has_gaps, holds_amounts, holds_names, values_of
from fjsp.formats.columns.keys import choose_job, choose_operation, require_rows_to_be_steps
from fjsp.formats.columns.machine_columns import choose_machine_columns
from fjsp.formats.columns.schemas import ALIASES, COST_ON, IGNORE, OPTION_AMOUNTS, SCHEDULE, TIME_ON, Schema
from fjsp.formats.grid.heading_rows import kind_and_machine
from fjsp.formats.grid.table import Table
from fjsp.formats.overrides import Override
from fjsp.formats.text.cells import fold
from fjsp.formats.text.headings import parse_heading
from fjsp.messages import listing, quoted, suggestion, unknown

_OF_AN_OPTION = ("machine", *OPTION_AMOUNTS)  # a row may repeat these, side by side
_TIMES = {"time", "time per lot", "time per piece"}


def with_roles(table: Table, schema: Schema) -> Columns:
    if not table.body:
        raise table.error("has headings but no rows")
    columns = Columns(table, schema)
    if table.source.trace:
        table.source.trace.columns[schema.name] = columns
    _obey_user(columns)
    if "operation" in schema.roles:
        choose_job(columns, _claimants(columns, "job") or _hinting(columns, "job"))
        if "job" not in columns:
            columns.roles |= dict.fromkeys(columns.positions("product"), "job")
        choose_operation(columns, _claimants(columns, "operation"))
    if TIME_ON in schema.roles:
        _choose_layout(columns)
    for role in schema.roles:
        if role not in columns and (claimants := _claimants(columns, role)):
            columns.roles[claimants[0]] = role
    _follow_hints(columns)
    if columns.missing():
        raise refusal(columns)
    if "operation" in schema.roles and "operation" not in columns and TIME_ON not in columns:
        require_rows_to_be_steps(columns)
    report(columns)
    return columns


def _obey_user(columns: Columns) -> None:
    table, schema, source = columns.table, columns.schema, columns.source
    places = {fold(name) for name in (schema.name, source.sheet or "", source.path.stem, source.path.name)}
    for override in source.overrides:
        role = next(
            (each for each in (override.role, *ALIASES.get(override.role, ())) if each in schema.roles), override.role
        )
        if override.sheet and fold(override.sheet) not in places:
            continue
        index = _position(table, override.heading)
        if index is not None and role in (*schema.roles, IGNORE):
            if columns.roles.setdefault(index, role) != role:
                raise table.error(f"--column gives {quoted(override.heading)} two roles")
            if len(columns.positions(role)) > 1 and role not in (*_OF_AN_OPTION, TIME_ON, COST_ON, IGNORE):
                raise table.error(f"--column gives the {role} two columns")
            columns.given.add(index)
            source.obeyed.add(override)
        elif override.sheet or (
            source.is_one_table and schema.name != SCHEDULE.name and role in (*schema.roles, IGNORE)
        ):
            raise table.error(_unusable(columns, override, index))


def _position(table: Table, heading: str) -> int | None:
    """A column by its heading, with or without its unit, or as "column 3"."""
    wanted = fold(heading)
    for spelling in ([each.text for each in table.headings], [each.name for each in table.headings]):
        found = [index for index, text in enumerate(spelling) if fold(text) == wanted]
        if len(found) > 1:
            others = " or ".join(quoted(f"column {index + 1}") for index in found)
            raise table.error(f"{len(found)} columns are headed {quoted(heading)}; give --column {others}")
        if found:
            return found[0]
    match = re.fullmatch(r"column(\d{1,5})", wanted)
    return int(match[1]) - 1 if match and 1 <= int(match[1]) <= len(table.headings) else None


def _unusable(columns: Columns, override: Override, index: int | None) -> str:
    if index is not None:
        return f"--column: {unknown('role', override.role, [*columns.schema.roles, IGNORE])}"
    texts = [heading.text for heading in columns.table.headings if heading.text]
    lacked = f"there is no column {quoted(override.heading)}{suggestion(override.heading, texts)}"
    return f"--column {override.role}: {lacked}; the headings are {listing(map(quoted, texts))}"


def _claimants(columns: Columns, role: str) -> list[int]:
    """The free columns whose headings are terms for a role, the most trusted first."""
    (meanings, fits, needs_fit), table = columns.schema.roles[role], columns.table
    found = [(index, column) for index, column in columns.free() if column.heading.meaning in meanings]
    found = [(index, column) for index, column in found if role not in columns and (not needs_fit or fits(column))]
    first: dict[str, Sequence[object]] = {}
    for index, column in found:
        if first.setdefault(fold(column.heading.text), column.cells) != column.cells:
            raise table.error(
                f"two columns have the same heading for the {role}; remove one, or give {columns.option(IGNORE, index)}"
            )
    found.sort(key=lambda pair: (meanings.index(pair[1].heading.meaning or ""), pair[1].heading.rank))
    return [index for index, _ in sorted(found, key=lambda pair: not values_of(pair[1]))]


def _hinting(columns: Columns, role: str) -> list[int]:
    """The one free column that mentions a role and whose cells fit it, if there is just one."""
    meanings, fits, _ = columns.schema.roles[role]
    found = [index for index, column in columns.free() if column.heading.hint in meanings and fits(column)]
    return found if len(found) == 1 and role not in columns else []


def _follow_hints(columns: Columns) -> None:
    for choice in columns.schema.required:
        for role in choice:
            if choice[0] in columns.missing():
                columns.roles |= dict.fromkeys(_hinting(columns, role), role)


def _choose_layout(columns: Columns) -> None:
    """A row has one machine and its time, several such groups, or a time under each machine's name."""
    table = columns.table
    said = {column.heading.meaning for _, column in columns.free()} | set(columns.roles.values())
    has_time = bool(said & _TIMES)
    if "start" in said and not has_time and said & {"machine", "end"}:
        raise table.error(
            "is a schedule, a plan with starts; expected the shop, with the time that each operation takes"
        )
    if _choose_groups(columns):
        return
    given = columns.positions("machine")
    named_times = [column for _, column in columns.free() if all(kind_and_machine(column.heading))]
    hinted = [_hinting(columns, role) for role in ("machine", "time", "time per piece") if role in columns.schema.roles]
    is_hinted = hinted[0] and any(hinted[1:]) and not any(has_gaps(table.columns[each[0]]) for each in hinted if each)
    if given and not has_time and not any(hinted[1:]) and all(holds_amounts(table.columns[each]) for each in given):
        columns.roles |= dict.fromkeys(given, TIME_ON)  # the user called a wide table's column a machine
    elif "machine" in said or is_hinted or (has_time and len(named_times) < 2 and TIME_ON not in columns):
        return
    choose_machine_columns(columns)


def _choose_groups(columns: Columns) -> bool:
    """Machine 1, time 1, machine 2, time 2: the same headings again, but for a number."""
    groups: dict[str, dict[str, list[int]]] = {role: {} for role in _OF_AN_OPTION}
    for index, column in columns.free():
        stem = parse_heading(re.sub(r"\d+", " ", column.heading.text))
        if stem.meaning in groups and stem.meaning in columns.schema.roles:
            groups[stem.meaning].setdefault(fold(stem.text), []).append(index)
    found = {role: max(stems.values(), key=len) for role, stems in groups.items() if stems}
    count = len(found.get("machine", ()))
    found = {role: indices for role, indices in found.items() if len(indices) == count}
    if count < 2 or not found.keys() & _TIMES:
        return False
    if not all(holds_names(column) for index in found["machine"] if values_of(column := columns.table.columns[index])):
        return False
    columns.roles |= {index: role for role, indices in found.items() for index in indices}
    return True
