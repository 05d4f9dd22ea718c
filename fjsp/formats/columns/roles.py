"""Deciding what each column is. Every table of every kind passes through `choose_roles`.

The user's word comes first. Then a heading that is a known term settles a role, and one that only mentions a term
does so if the role is needed and the cells fit. Last come the cues, over cells of the right kind. shop/joins.py then
adds what only the other tables can show.
"""

import re
from collections import defaultdict
from collections.abc import Sequence

from fjsp.formats.columns.advice import refusal
from fjsp.formats.columns.cell_kinds import holds_kind
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.cued_roles import (
    choose_by_cues,
    choose_count,
    choose_piece_times,
    choose_sides,
    cued_positions,
    follow_cues,
    with_cued_unit,
)
from fjsp.formats.columns.evidence import has_gaps, holds_amounts, holds_anything, holds_names
from fjsp.formats.columns.given_roles import obey_overrides
from fjsp.formats.columns.hour_columns import choose_closure_columns, choose_hour_columns
from fjsp.formats.columns.keys import (
    choose_job,
    choose_operation,
    possible_operations,
    require_rows_to_be_steps,
    step_names,
    subassemblies,
)
from fjsp.formats.columns.machine_columns import choose_machine_columns
from fjsp.formats.columns.outcome import record_outcome
from fjsp.formats.columns.schemas import (
    ALTERNATIVE,
    IGNORE,
    KEY,
    OPTION_AMOUNTS,
    PROCESSING_TIMES,
    SCHEDULE,
    TIME_ON,
    Schema,
)
from fjsp.formats.grid.heading_rows import machine_heading
from fjsp.formats.grid.table import Table
from fjsp.formats.text.cells import fold
from fjsp.formats.text.cues import topic_of
from fjsp.formats.text.headings import parse_heading

_MISLEADING_TOPICS = ("speed", "count")


def with_roles(table: Table, schema: Schema) -> Columns:
    """A table's columns with their roles settled."""
    columns = Columns(table, schema)
    obey_overrides(columns)
    choose_roles(columns)
    conclude(columns)
    return columns


def choose_roles(columns: Columns) -> None:
    """Settle the roles that a table shows by itself, after those that it has been given."""
    if not columns.table.body:
        raise columns.table.error("has headings but no rows")
    schema = columns.schema
    infers = _infers(columns)
    if infers:
        _choose_by_shape(columns)
    if "operation" in schema.roles:
        _choose_keys(columns)
    if TIME_ON in schema.roles:
        _choose_layout(columns)
    for name, role in schema.roles.items():
        claimants = [] if role.is_cued or name in schema.borrowed else _claimants(columns, name)
        if claimants:
            columns.roles[claimants[0]] = name
    reads_by_terms = not columns.missing()
    if infers:
        choose_piece_times(columns)
        if schema.name == "changeovers":
            choose_sides(columns)
    _follow_hints(columns)
    if infers:
        if "operation" in schema.roles and TIME_ON not in columns:
            _choose_cued_keys(columns, reads_by_terms=reads_by_terms)
        choose_by_cues(columns)
        for name in schema.roles:
            if len(columns.all(name)) == 1 and with_cued_unit(columns, name) is not columns[name]:
                columns.derived[name] = with_cued_unit(columns, name)


def conclude(columns: Columns) -> None:
    """Refuse a table that lacks a role, and otherwise say what became of each column."""
    if columns.missing():
        raise refusal(columns)
    if "operation" in columns.schema.roles and "operation" not in columns and TIME_ON not in columns:
        require_rows_to_be_steps(columns)
    record_outcome(columns)


def _infers(columns: Columns) -> bool:
    """A plan is a file of our own making, so it needs no cues."""
    return columns.source.options.infers and columns.schema.name != SCHEDULE.name


def _choose_by_shape(columns: Columns) -> None:
    """Settle the columns that a term alone would give a wrong role, as it does to a "day" that holds dates."""
    choose_count(columns)
    if "hours" in columns.schema.roles:
        choose_hour_columns(columns)
    if "end date" in columns.schema.roles:
        choose_closure_columns(columns)
    if ALTERNATIVE in columns:
        columns.derived["machine"] = columns[ALTERNATIVE]


def _choose_keys(columns: Columns) -> None:
    claimants = _claimants(columns, "job")
    parts = subassemblies(columns) if _infers(columns) and len(claimants) > 1 else []
    columns.roles |= dict.fromkeys(parts, KEY)
    choose_job(columns, [index for index in claimants if index not in parts] or _hinted(columns, "job"))
    if "job" not in columns:
        columns.roles |= dict.fromkeys(columns.positions("product"), "job")
    choose_operation(columns, _claimants(columns, "operation"))


def _choose_cued_keys(columns: Columns, *, reads_by_terms: bool) -> None:
    """Find the job and the operation by their cues. Rows that are plainly steps keep their numbers 1, 2, 3."""
    if "job" not in columns:
        follow_cues(columns, ["job"], takes_first=True)
        choose_operation(columns, _claimants(columns, "operation"))
    if "job" in columns and "operation" not in columns and (not reads_by_terms or possible_operations(columns)):
        choose_operation(columns, cued_positions(columns, "operation") or step_names(columns))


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
    """Fill each required or usual role that is still missing with a column that only mentions it."""
    schema = columns.schema
    for alternatives in (*((role,) for role in schema.usual), *schema.required):
        for role in alternatives:
            if role in schema.roles and not any(alternative in columns for alternative in alternatives):
                columns.roles |= dict.fromkeys(_hinted(columns, role), role)


def _hinted(columns: Columns, role: str) -> list[int]:
    """The column that mentions a role, unless it is about something else: "bottles_hour" is no time."""
    found = [] if columns.schema.roles[role].is_cued else _hinting(columns, role)
    if not found or not _infers(columns):
        return found
    column = columns.table.columns[found[0]]
    topic = topic_of(column.heading)
    if topic is None or topic in columns.schema.roles[role].meanings:
        return found
    is_outdone = any(index not in found for index in cued_positions(columns, role))
    is_wrong = topic in _MISLEADING_TOPICS or (column.heading.hint == "group" and topic != "machine")
    return found if holds_kind(column, columns.schema.roles[role].kind) and not (is_outdone or is_wrong) else []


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
    elif "machine" in meanings or "machine" in columns.derived or _hints_at_long_table(columns, hinted_times):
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
