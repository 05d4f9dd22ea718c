"""Reading a shop for someone who is mending it: every mistake at once, and each column with the roles it could have."""

from pathlib import Path
from typing import Any, NamedTuple

from fjsp.errors import InputError, MistakeLog
from fjsp.formats.findings import ColumnChoice as ColumnChoice
from fjsp.formats.findings import Findings
from fjsp.formats.questions import QuestionError
from fjsp.formats.reading import Reading, read_instance

_MOST_MISTAKES = 25  # more would only bury the first ones


class Diagnosis(NamedTuple):
    """All that one pass over a shop's files has found."""

    reading: Reading | None  # None if there are mistakes
    mistakes: list[InputError]  # the first is the one that an ordinary reading raises
    choices: list[ColumnChoice]
    titles: list[str]  # of its sheets or files

    @property
    def question(self) -> QuestionError | None:
        """The first mistake that has answers to choose from."""
        return next((error for error in self.mistakes if isinstance(error, QuestionError) and error.answers), None)


def diagnose(path: str | Path, **options: Any) -> Diagnosis:
    """Read a shop once, going on past each row that has a mistake. The options are those of `read_instance`."""
    findings = Findings(MistakeLog(room=_MOST_MISTAKES), wants_choices=True)
    mistakes = findings.mistakes.errors
    try:
        reading = read_instance(path, findings=findings, **options)
    except InputError as error:
        # After a row's mistake, whatever ended the reading may be due to that row's stand-ins.
        return Diagnosis(None, mistakes or [error], findings.choices, findings.titles)
    return Diagnosis(None if mistakes else reading, mistakes, findings.choices, findings.titles)
