"""The words with which a schedule table says how far an operation has got."""

from typing import NamedTuple

from fjsp.formats.text.cells import Cell, fold
from fjsp.model.progress import Stage


class Status(NamedTuple):
    stage: Stage
    is_assumed: bool = False  # by an earlier replan; nobody has reported it


NOT_STARTED = Status(Stage.OPEN)
_TICKS = "x, yes, y, ok, true, ja, oui, si, sí, sim, ✓, ✔, ✔️, ☑, ☒, ✅, √, 是"
_WORDS = {
    Status(Stage.DONE): "done, complete, completed, finished, closed, erledigt, fertig, hecho, fait, fatto, 完成",
    Status(Stage.RUNNING): "running, started, in progress, in process, wip, begonnen, in arbeit, en curso, en cours",
    Status(Stage.DONE, True): "taken as done",
    Status(Stage.RUNNING, True): "taken as running",
    NOT_STARTED: ", -, no, n, false, nein, non, ☐, open, planned, released, waiting, not started, frozen, offen",
}
_STATUSES = {fold(word): status for status, words in _WORDS.items() for word in words.split(", ")}


def status_in(cell: Cell, ticked: Stage = Stage.DONE) -> Status | None:
    word = fold(str(cell))
    return Status(ticked) if word in _TICKS.split(", ") else _STATUSES.get(word)
