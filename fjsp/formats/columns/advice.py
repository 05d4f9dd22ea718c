"""Refusing a table that lacks a column, with the --column options most likely to work. A part of roles.py."""

from collections.abc import Sequence
from contextlib import suppress
from difflib import SequenceMatcher

from fjsp.errors import InputError
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import (
    counts_steps,
    depends_on,
    filled_down,
    has_gaps,
    has_repeats,
    holds_amounts,
    holds_anything,
    joins_job_and_step,
    looks_like_numbering,
    samples_of,
)
from fjsp.formats.columns.machine_columns import choose_machine_columns
from fjsp.formats.columns.outcome import SHOWN_SAMPLES, is_blank
from fjsp.formats.columns.schemas import IGNORE, TIME_ON
from fjsp.formats.grid.table import Column
from fjsp.messages import quoted

_MOST_COLUMNS_SHOWN = 30
_SIMILAR_HEADING = 0.7  # a heading that is so like a role's name may be a typo of it
_KEY_ROLES = ("job", "operation")


def refusal(columns: Columns) -> InputError:
    """The error for a table that lacks a required role. It shows each column, and then the advice."""
    table = columns.table
    if not columns.roles and any(heading.text[:1].isdigit() for heading in table.headings):
        wanted = ", ".join(roles[0] for roles in columns.schema.required)
        return table.error(f"expected the headings {wanted}, but the first row holds numbers")
    lacks = " and ".join(f"no {role} column" for role in columns.missing())
    advice = "\n".join(_advice(columns))
    error = table.error("\n".join([f"{lacks}. The columns are:", *_column_lines(columns), advice]))
    error.advice = advice
    return error


def _column_lines(columns: Columns) -> list[str]:
    table = columns.table
    shown = [index for index, column in enumerate(table.columns) if not is_blank(column)]
    lines = []
    for index in shown[:_MOST_COLUMNS_SHOWN]:
        role = columns.roles.get(index, IGNORE)
        as_role = "" if role == IGNORE else f" (the {role})"
        cells = samples_of(table.columns[index])[:SHOWN_SAMPLES]
        sample = ", ".join(quoted(cell).removeprefix('"').removesuffix('"') for cell in cells)
        lines.append(f"  {quoted(table.label(index))}{as_role}: {' '.join(sample.split()) or 'empty'}")
    if len(shown) > _MOST_COLUMNS_SHOWN:
        lines.append(f"  and {len(shown) - _MOST_COLUMNS_SHOWN:,} more")
    return lines


def _advice(columns: Columns) -> list[str]:
    """The lines of advice. A guess is good enough here, as the user is shown it."""
    job_index = min(columns.positions("job"), default=0)
    jobs = columns.table.columns[job_index]
    if TIME_ON in columns.schema.roles and "machine" in columns.missing() and joins_job_and_step(filled_down(jobs)):
        return [
            f"Labels such as {quoted(jobs.cells[0])} seem to hold both a job and a step; give each its own column.",
            f"If each is a job, try: {columns.option('job', job_index)}",
        ]
    lines = []
    timed = [index for index, column in columns.free() if holds_amounts(column)]
    if _may_be_wide(columns) and len(timed) > 1:
        lines.append(f"A column of times on one machine is named as in {columns.option(TIME_ON, timed[-1])}.")
    guessed = _with_guesses(columns)
    lacking = guessed.missing()
    if lacking and not _is_wide(guessed):
        roles = " or the ".join(lacking)
        lines.append(f"No column could be the {roles}. Add one, or name it: --column {lacking[0]}=HEADING")
    else:
        changes = sorted(guessed.roles.items() - columns.roles.items())
        lines.append("Try: " + " ".join(columns.option(role, index) for index, role in changes))
    return lines


def _with_guesses(columns: Columns) -> Columns:
    """The columns with each missing role, and perhaps the operation, given to the likeliest column."""
    guessed = Columns(columns.table, columns.schema, dict(columns.roles))
    missing = columns.missing()
    # The keys come first, as the other guesses rest on them. The machine comes last, as almost any cells fit it.
    others = sorted((role for role in missing if role not in _KEY_ROLES), key=lambda role: role == "machine")
    for role in (*_KEY_ROLES, *others):
        if role not in _KEY_ROLES and _is_wide(guessed):
            break
        if role in guessed or role not in columns.schema.roles:
            continue
        candidates = _candidates(guessed, role, is_required=role in missing)
        if candidates:
            likelihoods = {index: _likelihood(guessed, role, index) for index in candidates}
            guessed.roles[max(candidates, key=likelihoods.__getitem__)] = role
    return guessed


def _candidates(guessed: Columns, role: str, *, is_required: bool) -> list[int]:
    """The columns that could have a role. One may give up an optional role for it."""
    kept_roles = {"operation", IGNORE}.union(*guessed.schema.required)
    fits = guessed.schema.roles[role].fits
    return [
        index
        for index, column in enumerate(guessed.table.columns)
        if guessed.roles.get(index) not in kept_roles
        if fits(column) and (is_required or _may_be_steps(guessed, column))
    ]


def _may_be_wide(columns: Columns) -> bool:
    return TIME_ON in columns.schema.roles and {"machine", "time"} <= set(columns.missing())


def _is_wide(guessed: Columns) -> bool:
    """Whether the table would be read as a wide one, with the roles guessed so far."""
    if not _may_be_wide(guessed):
        return False
    trial = Columns(guessed.table.for_trial(), guessed.schema, dict(guessed.roles))
    with suppress(InputError):
        choose_machine_columns(trial)
    return TIME_ON in trial


def _may_be_steps(guessed: Columns, column: Column) -> bool:
    """Whether a column may be the operation, and enough others are left for the required roles."""
    usable = sum(1 for _, other in guessed.free() if holds_anything(other))
    if usable <= len(guessed.missing()) or "job" not in guessed:
        return False
    jobs = filled_down(guessed["job"])
    return not depends_on(column.cells, jobs) and (counts_steps(column, jobs) or not holds_amounts(column))


def _likelihood(columns: Columns, role: str, index: int) -> list[bool]:
    """The signs that a column has a role, the weightiest first."""
    column = columns.table.columns[index]
    heading = column.heading
    mentions_role = heading.hint in columns.schema.roles[role].meanings
    resembles_role = SequenceMatcher(None, heading.name.casefold(), role).ratio() > _SIMILAR_HEADING
    jobs = filled_down(columns["job"]) if "job" in columns else []
    is_free = index not in columns.roles
    return [mentions_role or resembles_role, is_free, not has_gaps(column), *_signs_in_cells(column, role, jobs)]


def _signs_in_cells(column: Column, role: str, jobs: Sequence[str]) -> list[bool]:
    varies_within_job = bool(jobs) and not depends_on(column.cells, jobs)
    match role:
        case "job":
            return [has_repeats(column)]
        case "operation":
            return [bool(jobs) and counts_steps(column, jobs)]
        case "machine":
            return [varies_within_job, not holds_amounts(column), has_repeats(column)]
        case "time":
            return [varies_within_job, not looks_like_numbering(column)]
    return []
