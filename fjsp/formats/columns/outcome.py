"""Telling the user what became of each column. A part of roles.py."""

from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import filled_down, is_fact_of, samples_of
from fjsp.formats.columns.schemas import COST_ON, IGNORE, TIME_ON
from fjsp.formats.findings import ColumnChoice, ColumnRole
from fjsp.formats.grid.table import Column
from fjsp.formats.text.vocabulary import CONSTRAINTS
from fjsp.messages import listing, quoted, suggestion

SHOWN_SAMPLES = 3  # cells by which the user is to recognise a column


def record_outcome(columns: Columns) -> None:
    """Record each column's role, and warn of any that is a guess or that could have changed the answer."""
    source = columns.source
    harmless = []
    for index, column in enumerate(columns.table.columns):
        role = columns.roles.get(index)
        label = columns.table.label(index)
        if not role and is_blank(column):
            continue
        source.findings.columns.append(ColumnRole(columns.schema.name, label, role or IGNORE))
        if role in (None, IGNORE):
            source.findings.ignored_columns.append(label)
        if role and _is_guess(columns, index):
            source.warn(f"took {quoted(label)} for the {role}; --column {role.replace(' ', '-')}=HEADING names another")
        elif not role and column.heading.meaning not in columns.schema.passed_over:
            doubt = _doubt(columns, index)
            if doubt:
                source.warn(f"the column {quoted(label)} {doubt}")
            else:
                harmless.append(quoted(label) + _remark(columns, column))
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
            choices.append(ColumnChoice(columns.schema.name, columns.table.label(index), samples, role, roles))
    return choices


def is_blank(column: Column) -> bool:
    """Whether a column has neither a heading nor a cell."""
    return not column.heading.text and not any(column.cells)


def _is_guess(columns: Columns, index: int) -> bool:
    """Whether a column got its role neither from the user, nor from a known term, nor as one of a series."""
    role = columns.roles[index]
    if columns.table.headings[index].meaning or index in columns.given:
        return False
    return role not in (TIME_ON, COST_ON) and len(columns.positions(role)) == 1


def _doubt(columns: Columns, index: int) -> str | None:
    """The rest of a warning about a column that was left out, if it may constrain the plan."""
    column = columns.table.columns[index]
    hint = column.heading.hint
    if hint not in CONSTRAINTS:
        return _quantity_doubt(columns, index)
    looks_like = f"looks like {CONSTRAINTS[hint]}"
    if columns.source.options.is_plain:
        return f"{looks_like}, but was not applied: this run was begun by a version that ignored it"
    open_roles = [name for name, role in columns.schema.roles.items() if hint in role.meanings and name not in columns]
    if open_roles:
        return f"{looks_like}, and was not applied; {columns.option(open_roles[0], index)} would apply it"
    return f"{looks_like}, which mohea does not take from this table: it was not applied"


def _quantity_doubt(columns: Columns, index: int) -> str | None:
    """One whole number for each job, under an unknown heading, may be its quantity."""
    column = columns.table.columns[index]
    lacks_quantity = "quantity" in columns.schema.roles and "quantity" not in columns and "job" in columns
    if not lacks_quantity or column.heading.is_explained or not is_fact_of(column, filled_down(columns["job"])):
        return None
    if not all(str(cell).isdecimal() for cell in samples_of(column)):
        return None
    return (
        "may be a quantity, and was not applied: each time was read as that of the whole lot, not per piece; "
        f"{columns.option('quantity', index)} would apply it"
    )


def _remark(columns: Columns, column: Column) -> str:
    """A few words in brackets on a column that was left out, if it resembles a role."""
    roles = columns.schema.roles
    for name, role in roles.items():
        if column.heading.hint in role.meanings:
            if name not in columns:
                return f" (did you mean {name}?)"
            if column.heading.meaning:
                return f" (the {name} is taken from {quoted(columns[name].heading.text)})"
    open_roles = [name for name, role in roles.items() if name not in columns and role.meanings]
    return suggestion(column.heading.name.casefold(), open_roles)
