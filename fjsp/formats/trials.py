"""Trying advice before it is given: a --column is offered only if the shop can be read with it."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from fjsp.errors import InputError
from fjsp.formats.findings import Findings
from fjsp.formats.overrides import Override
from fjsp.formats.questions import Answer, QuestionError
from fjsp.model.instance import Instance

# Reads the shop afresh, with more --column options than the user gave.
Attempt: TypeAlias = Callable[[Sequence[Override]], Instance]

_MOST_ANSWERS = 4
_MOST_FURTHER_QUESTIONS = 4  # that one piece of advice may answer as well
_MOST_SUGGESTIONS = 4
_MOST_OPTIONS = 50_000  # a larger shop takes too long to be read again for a mere suggestion


def with_tried_answers(question: QuestionError, attempt: Attempt) -> QuestionError:
    """A question with only those answers that work, each with the size of the shop that it gives."""
    return question.with_answers(_working(question, attempt, (), _MOST_FURTHER_QUESTIONS))


def add_suggestions(findings: Findings, instance: Instance, attempt: Attempt) -> None:
    """Add to each warning the --column that would apply its column, if that works."""
    if len(instance.option_time) > _MOST_OPTIONS:
        return
    for warning, override in findings.suggestions[:_MOST_SUGGESTIONS]:
        try:
            changed = attempt([override])
        except InputError:
            continue
        if len(changed.left_out) < len(instance.left_out):
            findings.warnings[findings.warnings.index(warning)] = f"{warning}; {override.option} would apply it"


def _working(question: QuestionError, attempt: Attempt, earlier: tuple[Override, ...], depth: int) -> list[Answer]:
    answers = (_tried(answer, attempt, earlier, depth) for answer in question.answers[:_MOST_ANSWERS])
    return [answer for answer in answers if answer]


def _tried(answer: Answer, attempt: Attempt, earlier: tuple[Override, ...], depth: int) -> Answer | None:
    """An answer as it is to be offered, or None. If it leads to a question with just one answer, that is included."""
    overrides = (*earlier, *answer.overrides)
    try:
        instance = attempt(overrides)
    except QuestionError as question:
        further = _working(question, attempt, overrides, depth - 1) if depth else []
        if len(further) != 1:
            return answer if further else None
        [only] = further
        meaning = " and ".join(dict.fromkeys([answer.meaning, only.meaning]))
        return Answer(meaning, (*answer.overrides, *only.overrides), only.outcome)
    except InputError as error:
        return answer if _is_unrelated(error, overrides) else None
    return answer._replace(outcome=instance.size_text())


def _is_unrelated(error: InputError, overrides: Sequence[Override]) -> bool:
    """Whether a mistake lies in the cells of some other column, so that it says nothing against an answer."""
    chosen = {name for override in overrides for name in (override.role, override.heading)}
    return error.column is not None and error.column not in {*chosen, "machine", "product", "after"}
