"""A table that can be read in more ways than one, or only with the user's word on a column."""

from collections.abc import Sequence
from typing import NamedTuple

from fjsp.errors import InputError, Place
from fjsp.formats.overrides import Override


class Answer(NamedTuple):
    """One way to read a table."""

    meaning: str
    overrides: tuple[Override, ...]  # that choose it
    outcome: str = ""  # the size of the shop that it gives, once it has been tried

    @property
    def options(self) -> str:
        return " ".join(override.option for override in self.overrides)

    @property
    def text(self) -> str:
        return f"{self.meaning} ({self.outcome})" if self.outcome else self.meaning

    def followed_by(self, later: "Answer") -> "Answer":
        """This answer with one to the next question, which may be more exact about the same column."""
        kept = [
            override for override in self.overrides if not any(other.replaces(override) for other in later.overrides)
        ]
        meaning = " and ".join(dict.fromkeys([self.meaning, later.meaning]))
        return Answer(meaning, (*kept, *later.overrides))


class QuestionError(InputError):
    """A refusal that an answer would settle. trials.py keeps only those answers that work."""

    def __init__(
        self, question: str, path: Place = None, line: int | None = None, answers: Sequence[Answer] = (), hint: str = ""
    ) -> None:
        """`hint` is the advice if there is no answer."""
        advice = _advice(answers) or hint
        super().__init__(f"{question}\n{advice}".strip(), path, line, advice=advice or None)
        self.question = question
        self.answers = tuple(answers)
        self.hint = hint
        self.args = (question, path, line, self.answers, hint)  # so that it can be pickled

    @property
    def wording(self) -> str:
        """The question with its place, and without its answers."""
        return str(InputError(self.question, self.path, self.line))

    def with_answers(self, answers: Sequence[Answer]) -> "QuestionError":
        return QuestionError(self.question, self.path, self.line, answers, self.hint)


def _advice(answers: Sequence[Answer]) -> str:
    if not answers:
        return ""
    if len(answers) == 1:
        [only] = answers
        return f"It can be read so that {only.text}.\nTry: {only.options}"
    return "\n".join(["Say which is meant:", *(f"  {answer.text}: {answer.options}" for answer in answers)])
