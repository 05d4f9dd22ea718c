"""The words with which a schedule table says how far an operation has got."""

from typing import NamedTuple

from fjsp.formats.text.cells import Cell, fold
from fjsp.model.progress import Pin, Stage


class Status(NamedTuple):
    """How far an operation has got, and whether anyone has said so."""

    stage: Stage
    is_assumed: bool = False  # by an earlier replan; nobody has reported it

    @property
    def is_reported(self) -> bool:
        """Whether somebody has said that the operation has started or ended."""
        return self.stage != Stage.OPEN and not self.is_assumed


NOT_STARTED = Status(Stage.OPEN)

_CHECK_MARKS = {"x", "yes", "y", "ok", "true", "ja", "oui", "si", "sí", "sim", "✓", "✔", "✔️", "☑", "☒", "✅", "√", "是"}
_WORDS = {
    Status(Stage.DONE): "done, complete, completed, finished, closed, erledigt, fertig, hecho, fait, fatto, 完成",
    Status(Stage.RUNNING): "running, started, in progress, in process, wip, begonnen, in arbeit, en curso, en cours",
    Status(Stage.DONE, is_assumed=True): "taken as done",
    Status(Stage.RUNNING, is_assumed=True): "taken as running",
    NOT_STARTED: "-, no, n, false, nein, non, ☐, open, planned, released, waiting, not started, frozen, offen",
}
_STATUSES = {fold(word): status for status, words in _WORDS.items() for word in words.split(", ")}


def status_in(cell: Cell, checked: Stage = Stage.DONE) -> Status | None:
    """The status that a cell names, if it names one. A check mark means the stage that its column stands for."""
    word = fold(str(cell))
    if not word:
        return NOT_STARTED
    return Status(checked) if word in _CHECK_MARKS else _STATUSES.get(word)


PIN_WORDS = {Pin.NONE: "", Pin.MACHINE: "machine", Pin.START: "yes"}  # as we write them


def pin_in(cell: Cell) -> Pin | None:
    """What a cell of the column `pin` asks for, or None if that is unclear. Any check mark is a yes."""
    word = fold(str(cell))
    if word == PIN_WORDS[Pin.MACHINE]:
        return Pin.MACHINE
    if word in _CHECK_MARKS:
        return Pin.START
    return Pin.NONE if word in ("", "-", "no", "n", "false") else None
