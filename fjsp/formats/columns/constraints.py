"""Which of the columns that got no role may constrain the plan. A part of roles.py."""

from collections.abc import Sequence
from typing import NamedTuple

from fjsp.formats.columns.cell_kinds import holds_dates, holds_kind, holds_numbers
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.cued_roles import can_serve
from fjsp.formats.columns.evidence import filled_down, is_fact_of, label_number, samples_of
from fjsp.formats.declaration import MOMENT_KINDS
from fjsp.formats.grid.table import Column
from fjsp.formats.text.cues import cued, time_unit_in, topic_of
from fjsp.formats.text.flags import parse_flag
from fjsp.formats.text.vocabulary import CONSTRAINTS

# These bear on the plan only in some tables. Elsewhere they are a note, or the dates of an earlier plan.
_CONSTRAINTS_BY_TABLE = {
    "machines": {"start": "working hours", "end": "working hours", "days": "working hours", "count": "a count"},
    "shifts": {"start": "the hours of a shift", "end": "the hours of a shift", "date": "the date of a shift"},
    "downtime": {"days": "a closure that recurs", "machine": "a machine", "time": "the length of a closure"},
    "changeovers": {"machine": "a machine", "resource": "a person or a tool (a changeover needs none)"},
    "resources": {"start": "working hours", "end": "working hours", "days": "working hours", "count": "a count"},
}
_NUMERIC_TOPICS = ("due", "release", "quantity", "weight", "rate", "start", "end")  # "Delivery route" is no due date
_ROLES_BY_TOPIC = {"capacity": "count"}  # that may be meant, though the topic is none of their meanings


class Constraint(NamedTuple):
    """What a column that was left out looks like."""

    what: str
    roles: Sequence[str]  # that are open, and that its cells could serve
    remark: str = ""


def constraint_in(columns: Columns, index: int) -> Constraint | None:
    """What a free column may be, if the plan could be another with it."""
    column = columns.table.columns[index]
    topic = topic_of(column.heading)
    if topic == "aside" or not _says_anything(column):
        return None
    constraints = CONSTRAINTS | _CONSTRAINTS_BY_TABLE.get(columns.schema.name, {})
    if columns.schema.name == "shifts" and "machine" in columns and topic == "calendar":
        return None  # it only names a machine's shifts
    for about in (topic, column.heading.hint):
        if about in constraints and (about not in _NUMERIC_TOPICS or _has_digits(column)):
            return Constraint(constraints[about], _open_roles(columns, column, about))
    if topic == "status" and _has_unusual_status(column):
        return Constraint("a status", ())
    if columns.schema.name == "machines" and "%" in f"{column.heading.text}{samples_of(column)[:1]}":
        return Constraint("an efficiency", _open_roles(columns, column, "efficiency"))
    if "priority" in columns.schema.roles and _holds_priorities(column):
        return Constraint("a priority", _open_roles(columns, column, "priority"))
    if not column.heading.is_explained and time_unit_in(column.heading) and holds_numbers(column):
        return Constraint("a length of time", ())
    if _may_be_quantity(columns, column):
        return Constraint("a quantity", ("quantity",), ": each time was read as that of the whole lot, not per piece")
    return None


def _says_anything(column: Column) -> bool:
    """Whether any cell is more than empty, 0 or no."""
    texts = [str(cell) for cell in dict.fromkeys(column.cells) if cell]
    is_negative = topic_of(column.heading) == "active"
    return any(is_negative or (parse_flag(text) is not False and label_number(text) != 0) for text in texts)


def _has_digits(column: Column) -> bool:
    return holds_numbers(column) or holds_dates(column) or any(str(cell)[:1].isdigit() for cell in samples_of(column))


def _open_roles(columns: Columns, column: Column, topic: str) -> list[str]:
    return [
        name
        for name, role in columns.schema.roles.items()
        if (topic in role.meanings or _ROLES_BY_TOPIC.get(topic) == name) and name not in columns
        if (holds_kind(column, role.kind) or role.kind in MOMENT_KINDS) and can_serve(columns, name, column)
    ]


def _holds_priorities(column: Column) -> bool:
    levels = {cued("priorities", str(cell)) for cell in samples_of(column) if parse_flag(str(cell)) is None}
    return {"normal", "rush"} <= levels


def _has_unusual_status(column: Column) -> bool:
    texts = map(str, samples_of(column))
    return any(cued("orders", text) != "open" and cued("machines", text) != "up" for text in texts)


def _may_be_quantity(columns: Columns, column: Column) -> bool:
    """One whole number for each job, under an unknown heading, may be its quantity."""
    schema = columns.schema
    if "quantity" not in schema.roles or "quantity" in schema.borrowed or "quantity" in columns:
        return False
    if column.heading.is_explained or not all(str(cell).isdecimal() for cell in samples_of(column)):
        return False
    return "job" in columns and is_fact_of(column, filled_down(columns["job"]))
