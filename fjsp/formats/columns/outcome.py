"""Telling the user what became of each column. A part of roles.py."""

from fjsp.formats.columns.cell_kinds import holds_kind
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.constraints import Constraint, constraint_in
from fjsp.formats.columns.evidence import samples_of
from fjsp.formats.columns.schemas import COST_ON, IGNORE, KEY, TIME_ON
from fjsp.formats.findings import ColumnChoice, ColumnRole, Suggestion
from fjsp.formats.grid.table import Column
from fjsp.formats.text.cells import fold
from fjsp.messages import listing, quoted, suggestion

SHOWN_SAMPLES = 3  # cells by which the user is to recognise a column
_ROLE_PHRASES = {"from": "from", "to": "to", "after": "the predecessors"}


def record_outcome(columns: Columns) -> None:
    """Record each column's role, and warn of any that is a guess or that could have changed the answer."""
    source = columns.source
    guesses = []
    harmless = []
    for index, column in enumerate(columns.table.columns):
        role = columns.roles.get(index)
        label = columns.table.label(index)
        if not role and is_blank(column):
            continue
        source.findings.columns.append(ColumnRole(columns.name, label, role or IGNORE))
        if role in (None, IGNORE):
            source.findings.ignored_columns.append(label)
        if role and _is_guess(columns, index):
            guesses.append(f"{quoted(label)} for {_ROLE_PHRASES.get(role, f'the {role}')}")
        if role or column.heading.meaning in columns.schema.passed_over:
            continue
        constraint = constraint_in(columns, index)
        if constraint:
            _warn_of_constraint(columns, index, constraint)
        else:
            harmless.append(quoted(label) + _remark(columns, column))
    if guesses:
        source.warn(f"took {listing(guesses)}; --column ROLE=HEADING names another")
    if harmless:
        source.warn(f"ignored columns: {listing(harmless)}")


def choices_in(columns: Columns) -> list[ColumnChoice]:
    """Each column with its role so far, for the user to correct."""
    roles = [*columns.schema.roles, IGNORE]
    choices = []
    for index, column in enumerate(columns.table.columns):
        samples = list(map(str, samples_of(column)[:SHOWN_SAMPLES]))
        if samples or column.heading.text:
            role = columns.roles.get(index, IGNORE)
            label = columns.table.label(index)
            is_given = index in columns.given
            choices.append(ColumnChoice(columns.name, label, samples, role, roles, columns.source.title, is_given))
    return choices


def is_blank(column: Column) -> bool:
    """Whether a column has neither a heading nor a cell."""
    return not column.heading.text and not any(column.cells)


def _is_guess(columns: Columns, index: int) -> bool:
    """Whether a column got its role neither from the user, nor from a known term, nor as one of a series."""
    role = columns.roles[index]
    heading = columns.table.headings[index]
    if heading.meaning or index in columns.given or fold(heading.name) == fold(role):
        return False
    return role not in (TIME_ON, COST_ON, KEY) and len(columns.positions(role)) == 1


def _warn_of_constraint(columns: Columns, index: int, constraint: Constraint) -> None:
    source = columns.source
    label = quoted(columns.table.label(index))
    warning = f"the column {label} looks like {constraint.what}"
    if source.options.is_plain or (source.options.is_as_0_2 and constraint.roles):
        source.warn(f"{warning}, but was not applied: this run was begun by a version that ignored it")
    elif constraint.roles:
        source.warn(f"{warning}, and was not applied{constraint.remark}")
        override = columns.override(constraint.roles[0], index)
        source.findings.suggestions.append(Suggestion(source.warnings[-1], override))
    else:
        source.warn(f"{warning}, which mohea does not take from this table: it was not applied")
    source.leave_out(f"the column {label}")


def _remark(columns: Columns, column: Column) -> str:
    """A few words in brackets on a column that was left out, if it resembles a role."""
    roles = columns.schema.roles
    for name, role in roles.items():
        if column.heading.hint in role.meanings:
            if name not in columns and _is_usual(columns, name) and holds_kind(column, role.kind):
                return f" (did you mean {name}?)"
            if column.heading.meaning and name in columns:
                return f" (the {name} is taken from {quoted(columns[name].heading.text)})"
    open_roles = [
        name for name, role in roles.items() if name not in columns and role.meanings and _is_usual(columns, name)
    ]
    return suggestion(column.heading.name.casefold(), open_roles)


def _is_usual(columns: Columns, role: str) -> bool:
    """Whether a role is one that people head a column of this table with, and may mistype."""
    return not columns.schema.roles[role].is_cued and role not in columns.schema.borrowed
