"""Deciding what each column is. Every table of every kind passes through `assign_roles`.

The user's word comes first. Then a heading that is a known term settles a role, and one that only mentions a term
does so if the role is needed and the cells fit. Cells alone never settle one: they only shape the advice.
"""

import re
from collections import defaultdict
from collections.abc import Sequence

from fjsp.formats.columns.advice import refusal
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import has_gaps, holds_amounts, holds_anything, holds_names
from fjsp.formats.columns.given_roles import obey_overrides
from fjsp.formats.columns.keys import choose_job, choose_operation, require_rows_to_be_steps
from fjsp.formats.columns.machine_columns import choose_machine_columns
from fjsp.formats.columns.outcome import record_outcome
from fjsp.formats.columns.schemas import IGNORE, OPTION_AMOUNTS, PROCESSING_TIMES, TIME_ON, Schema
from fjsp.formats.grid.heading_rows import machine_heading
from fjsp.formats.grid.table import Table
from fjsp.formats.text.cells import fold
from fjsp.formats.text.headings import parse_heading


def with_roles(table: Table, schema: Schema) -> Columns:
    """A table's columns with their roles settled."""
    columns = Columns(table, schema)
    assign_roles(columns)
    return columns


def assign_roles(columns: Columns) -> None:
    """Settle the roles of a table's columns. If the table is refused, those that were settled until then stay."""
    if not columns.table.body:
        raise columns.table.error("has headings but no rows")
    roles = columns.schema.roles
    obey_overrides(columns)
    if "operation" in roles:
        _choose_keys(columns)
    if TIME_ON in roles:
        _choose_layout(columns)
    for role in roles:
        claimants = _claimants(columns, role)
        if claimants:
            columns.roles[claimants[0]] = role
    _follow_hints(columns)
    if columns.missing():
        raise refusal(columns)
    if "operation" in roles and "operation" not in columns and TIME_ON not in columns:
        require_rows_to_be_steps(columns)
    record_outcome(columns)


def _choose_keys(columns: Columns) -> None:
    choose_job(columns, _claimants(columns, "job") or _hinting(columns, "job"))
    if "job" not in columns:
        columns.roles |= dict.fromkeys(columns.positions("product"), "job")
    choose_operation(columns, _claimants(columns, "operation"))


def _claimants(columns: Columns, name: str) -> list[int]:
    """The free columns whose headings are terms for a role that is still open, the most trusted first."""
    if name in columns:
        return []
    role = columns.schema.roles[name]
    claimants = [
        index
        for index, column in columns.free()
        if column.heading.meaning in role.meanings and (not role.needs_fit or role.fits(column))
    ]
    _require_distinct_headings(columns, name, claimants)

    def distrust(index: int) -> tuple[bool, int, int]:
        column = columns.table.columns[index]
        return not holds_anything(column), role.meanings.index(column.heading.meaning or ""), column.heading.rank

    return sorted(claimants, key=distrust)


def _require_distinct_headings(columns: Columns, role: str, claimants: Sequence[int]) -> None:
    """Two columns with the same heading must be copies of each other."""
    cells_by_heading: dict[str, Sequence[object]] = {}
    for index in claimants:
        column = columns.table.columns[index]
        if cells_by_heading.setdefault(fold(column.heading.text), column.cells) != column.cells:
            advice = f"remove one, or give {columns.option(IGNORE, index)}"
            raise columns.table.error(f"two columns have the same heading for the {role}", advice=advice)


def _hinting(columns: Columns, name: str) -> list[int]:
    """The free column that mentions an open role and whose cells fit it, if there is just one."""
    if name in columns or name not in columns.schema.roles:
        return []
    role = columns.schema.roles[name]
    found = [index for index, column in columns.free() if column.heading.hint in role.meanings and role.fits(column)]
    return found if len(found) == 1 else []


def _follow_hints(columns: Columns) -> None:
    """Fill each required role that is still missing with a column that only mentions it."""
    for alternatives in columns.schema.required:
        for role in alternatives:
            if not any(alternative in columns for alternative in alternatives):
                columns.roles |= dict.fromkeys(_hinting(columns, role), role)


def _choose_layout(columns: Columns) -> None:
    """A row has one machine and its time, several such groups, or a time under each machine's name."""
    meanings = {column.heading.meaning for _, column in columns.free()} | set(columns.roles.values())
    has_time = not meanings.isdisjoint(PROCESSING_TIMES)
    if "start" in meanings and not has_time and meanings & {"machine", "end"}:
        advice = "expected the shop, with the time that each operation takes"
        raise columns.table.error("is a schedule, a plan with starts", advice=advice)
    groups = _option_groups(columns)
    if groups:
        columns.roles |= groups
        return
    hinted_times = _hinting(columns, "time") + _hinting(columns, "time per piece")
    given_machines = columns.all("machine")
    if given_machines and not has_time and not hinted_times and all(map(holds_amounts, given_machines)):
        # The user called a wide table's column a machine.
        columns.roles |= dict.fromkeys(columns.positions("machine"), TIME_ON)
    elif "machine" in meanings or _hints_at_long_table(columns, hinted_times):
        return
    has_one_time_for_all = has_time and TIME_ON not in columns and _count_machine_amounts(columns) < 2
    if not has_one_time_for_all:
        choose_machine_columns(columns)


def _hints_at_long_table(columns: Columns, hinted_times: Sequence[int]) -> bool:
    """Whether headings mention a machine and a time, over columns without the gaps of a wide table."""
    hinted_machine = _hinting(columns, "machine")
    if not hinted_machine or not hinted_times:
        return False
    return not any(has_gaps(columns.table.columns[index]) for index in (*hinted_machine, *hinted_times))


def _count_machine_amounts(columns: Columns) -> int:
    """How many free columns have a heading such as "Mill time"."""
    headings = (machine_heading(column.heading) for _, column in columns.free())
    return sum(1 for heading in headings if heading.amount and heading.machine)


def _option_groups(columns: Columns) -> dict[int, str]:
    """The roles of columns such as machine 1, time 1, machine 2, time 2: the same headings again, but for a number."""
    series: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))  # by role and heading
    for index, column in columns.free():
        stem = parse_heading(re.sub(r"\d+", " ", column.heading.text))
        if stem.meaning in ("machine", *OPTION_AMOUNTS) and stem.meaning in columns.schema.roles:
            series[stem.meaning][fold(stem.text)].append(index)
    longest = {role: max(by_heading.values(), key=len) for role, by_heading in series.items()}
    machines = [columns.table.columns[index] for index in longest.get("machine", ())]
    groups = {role: positions for role, positions in longest.items() if len(positions) == len(machines)}
    if len(machines) < 2 or groups.keys().isdisjoint(PROCESSING_TIMES):
        return {}
    if not all(holds_names(column) for column in machines if holds_anything(column)):
        return {}
    return {index: role for role, positions in groups.items() for index in positions}
