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
_MOST_FURTHER_QUESTIONS = 3  # that one piece of advice may answer as well
_MOST_SUGGESTIONS = 4
_MOST_OPTIONS = 50_000  # a larger shop takes too long to be read again for a mere suggestion


def with_tried_answers(question: QuestionError, attempt: Attempt) -> QuestionError:
    """A question with only those answers that work, each with the size of the shop that it gives."""
    answers = _working(question.answers, attempt, _MOST_FURTHER_QUESTIONS)
    if len(answers) > 1 and len({answer.outcome for answer in answers}) == 1:  # it would not help to choose
        answers = [answer._replace(outcome="") for answer in answers]
    return question.with_answers(answers)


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


def _working(answers: Sequence[Answer], attempt: Attempt, depth: int) -> list[Answer]:
    """The answers that work. One that leads to a further question is tried with each answer to that."""
    working = []
    for answer in answers[:_MOST_ANSWERS]:
        try:
            instance = attempt(answer.overrides)
        except QuestionError as question:
            further = [answer.followed_by(later) for later in question.answers] if depth else []
            working += _working(further, attempt, depth - 1)
        except InputError as error:
            if _is_unrelated(error, answer.overrides):
                working.append(answer)
        else:
            working.append(answer._replace(outcome=_outcome(instance)))
        if len(working) >= _MOST_ANSWERS:
            break
    return working


def _outcome(instance: Instance) -> str:
    """The figures by which a planner can tell whether a shop is the right one."""
    sizes = {"job": instance.jobs, "machine": instance.machines, "operation": instance.operations}
    counts = [
        f"{len(names):,} {noun}" if len(names) == 1 else f"{len(names):,} {noun}s" for noun, names in sizes.items()
    ]
    least_work = instance.time_scale.text(instance.least_by_operation(instance.option_time).sum())
    return f"{', '.join(counts)}, work of {least_work} {instance.time_scale.unit}".rstrip()


def _is_unrelated(error: InputError, overrides: Sequence[Override]) -> bool:
    """Whether a mistake lies in the cells of some other column, so that it says nothing against an answer."""
    chosen = {name for override in overrides for name in (override.role, override.heading)}
    return error.column is not None and error.column not in {*chosen, "machine", "product", "after"}
