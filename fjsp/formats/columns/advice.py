"""Refusing a table that lacks a column, with the --column options that may work. A part of roles.py."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import groupby, islice

from fjsp.errors import InputError
from fjsp.formats.columns.cell_kinds import holds_kind, holds_numbers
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
from fjsp.formats.columns.schemas import IGNORE, KEY, TIME_ON
from fjsp.formats.declaration import MOMENT_KINDS
from fjsp.formats.grid.table import Column
from fjsp.formats.questions import Answer
from fjsp.formats.text.cues import topic_of
from fjsp.messages import quoted

_MOST_COLUMNS_SHOWN = 30
_SIMILAR_HEADING = 0.7  # a heading that is so like a role's name may be a typo of it
_KEY_ROLES = ("job", "operation")
_MOST_ANSWERS = 4  # each is tried by reading the whole shop
_FEW_ROWS = 5  # so many may all belong to one job
_VAGUE_TOPICS = ("period", "description")  # a heading about any other is offered only for its own role, or a near one
_NEAR_TOPICS = {
    "job": ("routing",),
    "order": ("routing",),
    "machine": ("resource",),
    "time": ("time per lot", "setup", "aside"),
    "from": ("family", "product", "date"),
    "to": ("family", "product", "date"),
}


def refusal(columns: Columns) -> InputError:
    """The error for a table that lacks a required role. It shows each column, and then the advice."""
    table = columns.table
    if not columns.roles and any(heading.text[:1].isdigit() for heading in table.headings):
        wanted = ", ".join(roles[0] for roles in columns.schema.required)
        return table.error(f"expected the headings {wanted}, but the first row holds numbers")
    lacks = " and ".join(f"no {role} column" for role in columns.missing())
    lines = [f"{lacks}. The columns are:", *_column_lines(columns)]
    answers = _joined_label_answers(columns)
    if answers:
        lines.append("The labels seem to hold both a job and a step; give each its own column.")
    missing = columns.missing()
    hint = f"No column reads as the {' or the '.join(missing)}. Add one, or name it: --column {missing[0]}=HEADING"
    if _may_be_wide(columns) and sum(holds_amounts(column) for _, column in columns.free()) > 1:
        hint += "\nIf each column of times is one machine's, name them: --column time-on=HEADING"
    return table.source.question("\n".join(lines), table.top.number, answers or _answers(columns), hint)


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


def _joined_label_answers(columns: Columns) -> list[Answer]:
    """The one answer for a table whose first labels hold both a job and a step, and otherwise none."""
    index = min(columns.positions("job"), default=0)
    jobs = columns.table.columns[index]
    if TIME_ON in columns.schema.roles and "machine" in columns.missing() and joins_job_and_step(filled_down(jobs)):
        return [Answer(f"each label such as {quoted(jobs.cells[0])} is a job", (columns.override("job", index),))]
    return []


def _answers(columns: Columns) -> list[Answer]:
    """The likeliest ways to fill the missing roles, and perhaps the operation. They are tried before they are shown."""
    missing = columns.missing()
    # The keys come first, as the other guesses rest on them. The machine comes last, as almost any cells fit it.
    others = sorted((role for role in missing if role not in _KEY_ROLES), key=lambda role: role == "machine")
    guesses = [replace(columns, roles=dict(columns.roles))]
    for role in (*_KEY_ROLES, *others):
        further = (guess for earlier in guesses for guess in _guesses(earlier, role, is_required=role in missing))
        guesses = list(islice(further, _MOST_ANSWERS))
    answers = []
    for guess in guesses:
        changes = sorted(guess.roles.items() - columns.roles.items())
        if changes and (not guess.missing() or _is_wide(guess)):
            meaning = " and ".join(f"{quoted(columns.table.label(index))} is the {role}" for index, role in changes)
            answers.append(Answer(meaning, tuple(columns.override(role, index) for index, role in changes)))
    return answers


def _guesses(earlier: Columns, role: str, *, is_required: bool) -> list[Columns]:
    """The columns with one more role, once for each of the likeliest columns."""
    if role in earlier or role not in earlier.schema.roles or (role not in _KEY_ROLES and _is_wide(earlier)):
        return [earlier]
    likelihoods = {
        index: _likelihood(earlier, role, index) for index in _candidates(earlier, role, is_required=is_required)
    }
    likeliest = [index for index, likelihood in likelihoods.items() if likelihood == max(likelihoods.values())]
    if role in _KEY_ROLES and not is_required:
        likeliest = likeliest[:1]
    return [replace(earlier, roles=earlier.roles | {index: role}) for index in likeliest] or [earlier]


def _candidates(guessed: Columns, role: str, *, is_required: bool) -> list[int]:
    """The columns that could have a role. One may give up an optional role for it."""
    kept_roles = {"operation", IGNORE, KEY}.union(*guessed.schema.required)
    return [
        index
        for index, column in enumerate(guessed.table.columns)
        if guessed.roles.get(index) not in kept_roles
        if _supports(guessed, role, column) and (is_required or _may_be_steps(guessed, column))
    ]


def _supports(columns: Columns, name: str, column: Column) -> bool:
    """Whether the cells are of a role's kind, and the heading is not plainly about something else."""
    role = columns.schema.roles[name]
    topic = topic_of(column.heading)
    if topic is not None and topic not in (*role.meanings, *_VAGUE_TOPICS, *_NEAR_TOPICS.get(name, ())):
        return False
    if columns.schema.name == "changeovers" and name != "time" and topic is None and holds_numbers(column):
        return False  # more likely times than families
    if name in _KEY_ROLES and len(set(column.cells)) == 1 < len(column.cells) and len(columns.table.body) > _FEW_ROWS:
        return False
    return role.fits(column) and (holds_kind(column, role.kind) or role.kind in MOMENT_KINDS)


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
            return [has_repeats(column), len(set(column.cells)) > 1, _comes_in_runs(column)]
        case "operation":
            return [bool(jobs) and counts_steps(column, jobs)]
        case "machine":
            return [varies_within_job, not holds_amounts(column), has_repeats(column)]
        case "time":
            return [varies_within_job, not looks_like_numbering(column)]
    return []


def _comes_in_runs(column: Column) -> bool:
    """Whether the rows of each value stand together, as those of a job mostly do."""
    return len(set(column.cells)) == sum(1 for _ in groupby(column.cells))
