"""The roles that no term settles, but a cue in the heading does, over cells of the right kind. A part of roles.py."""

from collections.abc import Iterable

from fjsp.formats.columns.cell_kinds import holds_cued_words, holds_flags, holds_kind, holds_numbers
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import GAPS, depends_on, filled_down, has_repeats, samples_of
from fjsp.formats.columns.schemas import JOB_ROLES, PROCESSING_TIMES
from fjsp.formats.declaration import DURATION_KINDS, MOMENT_KINDS
from fjsp.formats.grid.table import Column
from fjsp.formats.text.cues import cued, speed_period, time_unit_in, topic_of
from fjsp.formats.text.vocabulary import words

# The topics that claim a role, where they are more than the meanings of its terms.
_MORE_TOPICS = {"job": ("routing",), "product": ("routing",), "group": ("period",), "quantity": ("count",)}
_PER_PIECE_ROLES = ("time per piece", "speed")
# The optional roles that a cue may settle in any table. Others need more evidence, such as values that tables share.
_OPTIONAL_ROLES = (
    *("setup", "wait", "cost per piece", "quantity", "release", "due", "priority"),
    *("rate", "efficiency", "status", "duration"),
)


def topic_in(column: Column) -> str | None:
    """What a column is about: the meaning of its heading if that is a term, and otherwise what its cues say."""
    return column.heading.meaning or topic_of(column.heading)


def cued_positions(columns: Columns, name: str) -> list[int]:
    """The free columns that are about a role and whose cells are of its kind, the most trusted first."""
    role = columns.schema.roles[name]
    topics = (*role.meanings, *_MORE_TOPICS.get(name, ()))
    ranks = {}
    for index, column in columns.free():
        about = [topic for topic in (column.heading.meaning, topic_of(column.heading)) if topic in topics]
        if about and holds_kind(column, role.kind) and can_serve(columns, name, column):
            ranks[index] = topics.index(about[0])
    return [index for index, rank in ranks.items() if rank == min(ranks.values())]


def follow_cues(columns: Columns, roles: Iterable[str], *, takes_first: bool = False) -> None:
    """Give each open role the one column that suits it. Of several, none is taken unless `takes_first`."""
    for role in roles:
        if role in columns.schema.roles and role not in columns:
            found = cued_positions(columns, role)
            if len(found) == 1 or (found and takes_first):
                columns.roles[found[0]] = role


def choose_count(columns: Columns) -> None:
    """Settle "number of machines" before its terms can make it the machines' names."""
    if "count" not in columns.schema.roles or "count" in columns:
        return
    for index, column in columns.free():
        is_count = topic_of(column.heading) == "count" or column.heading.meaning == "quantity"
        has_names_beside = index > 0 or any(
            topic_in(other) in ("machine", "group", "name") for other in columns.table.columns[1:]
        )
        if is_count and has_names_beside and all(map(_is_count, set(column.names()))) and any(column.cells):
            columns.roles[index] = "count"
            return


def choose_piece_times(columns: Columns) -> None:
    """Settle a speed or a time per piece, before a mere hint can take it for the time of the whole lot."""
    if "time per piece" not in columns.schema.roles:
        return
    for role in _PER_PIECE_ROLES:
        if not any(other in columns for other in ("time", *_PER_PIECE_ROLES)):
            follow_cues(columns, [role])
    numbers = [index for index, column in columns.free() if holds_numbers(column)]
    has_time = any(role in columns for role in (*PROCESSING_TIMES, "speed"))
    if len(numbers) == 1 and not has_time and _is_bare_rate(columns.table.columns[numbers[0]]):
        columns.roles[numbers[0]] = "speed"
    times = [column for role in ("time", "time per piece") for column in columns.all(role)]
    for index in cued_positions(columns, "speed") if times and "speed" not in columns else ():
        if all(_fills_gaps(columns.table.columns[index], time) for time in times):
            columns.assign(index, "speed")


def _is_bare_rate(column: Column) -> bool:
    """Whether a heading is "rate per hour". That is a speed only in routings that have no other numbers."""
    heading = column.heading
    return (
        bool(heading.per)
        and not heading.unit
        and words(heading.name)[:2] in (["rate", "per"], ["rate", "h"], ["rate", "hr"])
    )


def _fills_gaps(speeds: Column, times: Column) -> bool:
    """Whether only rows with no time have a speed. Beside a time, a speed more likely says the same again."""
    return all(
        speed in GAPS or time in GAPS or time == "0" for speed, time in zip(speeds.cells, times.cells, strict=True)
    )


def choose_by_cues(columns: Columns) -> None:
    """Settle whatever is still open and has a cue."""
    times = [(*PROCESSING_TIMES, "speed")] if columns.schema.name == "options" else []
    for alternatives in (*columns.schema.required, *times):
        if not any(role in columns for role in alternatives):
            is_amount = alternatives[0] in PROCESSING_TIMES
            follow_cues(columns, alternatives[:1], takes_first=not is_amount)
    follow_cues(
        columns, [role for role in (*_OPTIONAL_ROLES, *columns.schema.usual) if role not in columns.schema.borrowed]
    )
    if columns.schema.name == "machines" and "status" not in columns:
        for index, column in columns.free():
            if {cued("machines", str(cell)) for cell in samples_of(column)} == {"up", "down"}:
                columns.assign(index, "status")


def with_cued_unit(columns: Columns, role: str) -> Column:
    """A role's column, with a unit of time that only the cues show."""
    column = columns[role]
    has_unit = column.heading.unit or column.heading.meaning
    unit = time_unit_in(column.heading)
    is_time = columns.schema.roles[role].kind in (*DURATION_KINDS, *MOMENT_KINDS)
    return column.with_unit(unit) if unit and is_time and not has_unit else column


def choose_sides(columns: Columns) -> None:
    """Settle which columns of the changeovers hold the family before, and the family after."""
    for side in ("from", "to"):
        found = [
            index
            for index, column in columns.free()
            if cued("sides", column.heading.name) == side and holds_kind(column, columns.schema.roles[side].kind)
        ]
        if found and side not in columns:
            columns.roles[found[0]] = side


def can_serve(columns: Columns, role: str, column: Column) -> bool:
    """What some roles ask of a column beyond the kind of its cells."""
    if role in JOB_ROLES and "job" in columns:
        return depends_on(column.cells, filled_down(columns["job"]))
    if role == "job":
        return has_repeats(column) or not holds_numbers(column) or column is columns.table.columns[0]
    if role == "speed":
        return bool(speed_period(column.heading)) or any("/" in str(cell) for cell in column.cells)
    if role == "status":
        if topic_of(column.heading) != "status":
            return holds_flags(column)
        return not holds_numbers(column) and holds_cued_words(column, _status_section(columns))
    if role == "wait" and "operation" in columns:
        return depends_on(
            column.cells, list(zip(*map(filled_down, (columns["job"], columns["operation"])), strict=True))
        )
    return True


def _status_section(columns: Columns) -> str:
    return "periods" if columns.schema.name == "shifts" else columns.schema.name


def _is_count(text: str) -> bool:
    return not text or text.isdecimal() or text.casefold() == "any"
