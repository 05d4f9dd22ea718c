"""Telling the user what became of each column, and what to do about a missing one. A part of roles.py."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from difflib import SequenceMatcher

from fjsp.errors import InputError
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import (
    counts_steps,
    depends_on,
    has_gaps,
    holds_amounts,
    is_fact_of,
    joins_job_and_step,
    looks_like_numbering,
    values_of,
)
from fjsp.formats.columns.keys import filled_down
from fjsp.formats.columns.machine_columns import choose_machine_columns
from fjsp.formats.columns.schemas import COST_ON, IGNORE, TIME_ON
from fjsp.formats.grid.table import Column
from fjsp.formats.source import ColumnRole
from fjsp.messages import listing, quoted, suggestion

_CONSTRAINTS = {
    "due": "a due date",
    "release": "a release date",
    "setup": "a setup",
    "wait": "a wait",
    "after": "a precedence",
    "precedence": "a precedence",
    "unbroken": "a ban on pauses",
    "rate": "a rate",
    "weight": "a weight",
    "priority": "a priority",
    "delay": "a delay",
    "resource": "a second resource",
    "capacity": "a calendar or capacity",
    "calendar": "a calendar or capacity",
    "quantity": "a quantity",
    "time per piece": "a time per piece",
    "cost per piece": "a cost per piece",
}
_MOST_SHOWN = 30


def constraint_in(hint: str | None) -> str | None:
    """What a heading's hint is called, if leaving its column out could change the answer."""
    return _CONSTRAINTS.get(hint or "")


def report(columns: Columns) -> None:
    """Record each column's role, and warn of any that is a guess or that could have changed the answer."""
    table, source = columns.table, columns.source
    harmless = []
    for index, column in enumerate(table.columns):
        heading, role, label = column.heading, columns.roles.get(index), table.label(index)
        if not role and not (heading.text or any(column.cells)):
            continue
        source.columns.append(ColumnRole(columns.schema.name, label, role or IGNORE))
        if role in (None, IGNORE):
            source.ignored_columns.append(label)
        if role and not heading.meaning and index not in columns.given and _is_guess(columns, role):
            source.warn(f"took {quoted(label)} for the {role}; --column {role.replace(' ', '-')}=HEADING names another")
        elif not role and heading.meaning not in columns.schema.passed_over:
            if doubt := _doubt(columns, index):
                source.warn(f"the column {quoted(label)} {doubt}")
            else:
                harmless.append(quoted(label) + _remark(columns, column))
    if harmless:
        source.warn(f"ignored columns: {listing(harmless)}")


def refusal(columns: Columns) -> InputError:
    table, missing = columns.table, columns.missing()
    if not columns.roles and any(heading.text[:1].isdigit() for heading in table.headings):
        wanted = ", ".join(choice[0] for choice in columns.schema.required)
        return table.error(f"expected the headings {wanted}, but the first row holds numbers")
    shown = [index for index, column in enumerate(table.columns) if column.heading.text or any(column.cells)]
    lines = [f"no {' and no '.join(f'{role} column' for role in missing)}. The columns are:"]
    for index in shown[:_MOST_SHOWN]:
        role = f" (the {columns.roles[index]})" if columns.roles.get(index, IGNORE) != IGNORE else ""
        sample = ", ".join(quoted(cell)[1:-1] for cell in values_of(table.columns[index])[:3])
        lines.append(f"  {quoted(table.label(index))}{role}: {' '.join(sample.split()) or 'empty'}")
    if len(shown) > _MOST_SHOWN:
        lines.append(f"  and {len(shown) - _MOST_SHOWN:,} more")
    return table.error("\n".join([*lines, *_advice(columns)]))


def _is_guess(columns: Columns, role: str) -> bool:
    return role not in (TIME_ON, COST_ON) and len(columns.positions(role)) == 1


def _doubt(columns: Columns, index: int) -> str | None:
    column = columns.table.columns[index]
    hint = column.heading.hint
    roles = [name for name, role in columns.schema.roles.items() if hint in role.meanings and name not in columns]
    if what := constraint_in(hint):
        if columns.source.is_plain:
            return f"looks like {what}, but was not applied: this run was begun by a version that ignored it"
        if roles:
            return f"looks like {what}, and was not applied; {columns.option(roles[0], index)} would apply it"
        return f"looks like {what}, which mohea does not take from this table: it was not applied"
    may_be_quantity = "quantity" in columns.schema.roles and "quantity" not in columns and "job" in columns
    if may_be_quantity and not column.heading.is_explained and _looks_like_quantity(column, columns["job"]):
        return (
            "may be a quantity, and was not applied: each time was read as that of the whole lot, not per piece; "
            f"{columns.option('quantity', index)} would apply it"
        )
    return None


def _looks_like_quantity(column: Column, job: Column) -> bool:
    return is_fact_of(column, filled_down(job)) and all(str(cell).isdecimal() for cell in values_of(column))


def _remark(columns: Columns, column: Column) -> str:
    roles = columns.schema.roles
    for name, role in roles.items():
        if column.heading.hint in role.meanings:
            if name not in columns:
                return f" (did you mean {name}?)"
            if column.heading.meaning:
                return f" (the {name} is taken from {quoted(columns[name].heading.text)})"
    return suggestion(
        column.heading.name.casefold(), [name for name in roles if name not in columns and roles[name][0]]
    )


def _advice(columns: Columns) -> Iterator[str]:
    """The options most likely to work. A guess is good enough here, as the user is shown it."""
    table, missing = columns.table, columns.missing()
    guessed = Columns(table, columns.schema, dict(columns.roles))
    first = columns.get("job") or table.columns[0]
    if TIME_ON in columns.schema.roles and "machine" in missing and joins_job_and_step(filled_down(first)):
        yield f"Labels such as {quoted(first.cells[0])} seem to hold both a job and a step; give each its own column."
        yield f"If each is a job, try: {columns.option('job', table.columns.index(first))}"
        return
    for role in sorted(
        {*missing, "operation"}, key=lambda role: (role != "job", role != "operation", role == "machine")
    ):
        if role not in ("job", "operation") and _is_wide(guessed):
            break
        taken = {index for index, its in guessed.roles.items() if _is_needed(columns, its)} | guessed.given
        fitting = [
            index
            for index, column in enumerate(table.columns)
            if index not in taken and role in columns.schema.roles and role not in guessed
            if columns.schema.roles[role].fits(column) and (role in missing or _may_be_steps(guessed, column))
        ]
        if fitting:
            guessed.roles[max(fitting, key=lambda index: _likelihood(guessed, role, index))] = role
    timed = [index for index, column in columns.free() if holds_amounts(column)]
    if TIME_ON in columns.schema.roles and {"machine", "time"} <= set(missing) and len(timed) > 1:
        yield f"A column of times on one machine is named as in {columns.option(TIME_ON, timed[-1])}."
    if (lacking := guessed.missing()) and not _is_wide(guessed):
        yield f"No column could be the {' or the '.join(lacking)}. Add one, or name it: --column {lacking[0]}=HEADING"
    else:
        changes = sorted(guessed.roles.items() - columns.roles.items())
        yield "Try: " + " ".join(columns.option(role, index) for index, role in changes)


def _is_wide(guessed: Columns) -> bool:
    if TIME_ON not in guessed.schema.roles or not {"machine", "time"} <= set(guessed.missing()):
        return False
    table = replace(guessed.table, source=guessed.source.for_trial())
    with suppress(InputError):
        choose_machine_columns(trial := Columns(table, guessed.schema, dict(guessed.roles)))
    return TIME_ON in trial


def _is_needed(columns: Columns, role: str) -> bool:
    return role in ("operation", IGNORE) or any(role in choice for choice in columns.schema.required)


def _may_be_steps(guessed: Columns, column: Column) -> bool:
    spare = sum(1 for _, each in guessed.free() if values_of(each)) > len(guessed.missing())
    jobs = filled_down(guessed["job"]) if spare and "job" in guessed else []
    return (
        bool(jobs) and not depends_on(column.cells, jobs) and (counts_steps(column, jobs) or not holds_amounts(column))
    )


def _likelihood(columns: Columns, role: str, index: int) -> tuple[object, ...]:
    column = columns.table.columns[index]
    heading = column.heading
    is_alike = heading.hint in columns.schema.roles[role].meanings
    is_alike |= SequenceMatcher(None, heading.name.casefold(), role).ratio() > 0.7
    jobs = filled_down(columns["job"]) if "job" in columns else []
    varies = bool(jobs) and not depends_on(column.cells, jobs)
    by_cells = {
        "job": [len(set(column.cells)) < len(column.cells)],
        "operation": [bool(jobs) and counts_steps(column, jobs)],
        "machine": [varies, not holds_amounts(column), len(set(column.cells)) < len(column.cells)],
        "time": [varies, not looks_like_numbering(column)],
    }
    return is_alike, index not in columns.roles, not has_gaps(column), *by_cells.get(role, ()), -index
