"""Which run's board is in use, and the changes to it, one at a time."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from threading import RLock

from fjsp.errors import InputError
from mohea.board.board import Board
from mohea.board.history import ChangedMeanwhileError, History, Step, StepNotes
from mohea.small_files import read_stored, write_stored
from mohea.web.runs import board_folder, run_folders

_IN_USE_FILE = "in-use.json"


class NoPlanInUseError(Exception):
    """There is no board."""


class Desk:
    """The board of one site."""

    def __init__(self, folder: Path) -> None:
        self.wall_clock: Callable[[], datetime] = datetime.now
        self._folder = folder
        self._lock = RLock()  # requests come in several threads
        self._history: History | None = None

    @property
    def clock(self) -> datetime:
        """The time, to the minute."""
        return self.wall_clock().replace(second=0, microsecond=0)

    @property
    def run_in_use(self) -> Path | None:
        """The run whose board is in use. Its name is looked up among the folders, and never made into a path."""
        try:
            name = read_stored(self._folder / _IN_USE_FILE).get("run")
        except InputError:  # the list of runs then offers the way back to the board
            return None
        known = self._history.folder.parent if self._history else None
        run = known if known and known.name == name else run_folders(self._folder).get(str(name))
        return run if run and History(board_folder(run)).exists else None

    @property
    def history(self) -> History:
        with self._lock:
            run = self.run_in_use
            if run is None:
                raise NoPlanInUseError
            if self._history is None or self._history.folder != board_folder(run):
                self._history = History(board_folder(run))
            return self._history

    def latest(self) -> Step:
        with self._lock:
            return self.history.latest()

    @contextmanager
    def changing(self, seen_version: str) -> Iterator[Step]:
        """Keep other changes out, and give the latest step. One who has not seen that may not change it."""
        with self._lock:
            step = self.latest()
            if version_of(step) != seen_version:
                raise ChangedMeanwhileError
            yield step

    def put_in_use(self, run: Path, board: Board, notes: StepNotes) -> None:
        with self._lock:
            History(board_folder(run)).begin(board, notes)
            self.go_back_to(run)

    def go_back_to(self, run: Path) -> None:
        if not History(board_folder(run)).exists:
            raise InputError("No plan of this run has been in use.")
        with self._lock:
            write_stored(self._folder / _IN_USE_FILE, {"run": run.name})


def run_of(step: Step) -> Path:
    return step.folder.parent.parent


def version_of(step: Step) -> str:
    """What tells a step from every other, of any board."""
    return f"{run_of(step).name}/{step.number}"
