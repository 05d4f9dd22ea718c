"""A board on disk: a numbered folder for each step, with the shop and the plan as ordinary tables.

A step is written under another name and then renamed, so it is whole or absent, and of two writers only one gets its
number. No step is ever changed: an undo is a new step with an earlier one's tables.
"""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from secrets import token_hex
from typing import Any

from fjsp.errors import InputError
from fjsp.formats.grid.writing import write_csv
from fjsp.model.dates import iso
from fjsp.model.schedule import Schedule
from fjsp.storage import replacing
from fjsp.timing.overruns import with_allowance
from fjsp.timing.repair import right_shift_repair
from mohea.board.board import Board, Outage
from mohea.board.consequences import Consequence
from mohea.board.tabled_shop import TabledShop, read_tabled
from mohea.replanning.preparing import prepared
from mohea.report.tables.plan_tables import schedule_table
from mohea.small_files import read_stored, write_stored
from mohea_system.files import rename_folder

SHOP_FOLDER = "shop"
PLAN_FILE = "plan.csv"
_NOTES_FILE = "step.json"
_DRAFT_PREFIX = ".draft-"
_MOST_UNDOS = 30  # the steps that cannot be reached with so many are removed


class ChangedMeanwhileError(Exception):
    """Somebody else has made the step that was to be next."""


@dataclass(frozen=True)
class StepNotes:
    """What a step says of itself."""

    told: str  # what was done, as a sentence
    consequences: Sequence[Consequence] = ()
    is_decided: bool = False  # the planner has just chosen this plan, so no search need question it
    undone: str = ""  # what a later step had told, if an undo has led back here


@dataclass(frozen=True, eq=False)
class Step:
    """One state of a board."""

    folder: Path
    board: Board
    notes: StepNotes
    undo_to: tuple[int, ...]  # the numbers of the steps that one, two and more undos lead to

    @property
    def number(self) -> int:
        return int(self.folder.name)


class History:
    """The steps of one board."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._latest: Step | None = None

    @property
    def exists(self) -> bool:
        return bool(self._numbers())

    def latest(self) -> Step:
        """The board as it stands. It is read from disk only if somebody else has made a step."""
        number = max(self._numbers(), default=0)
        if self._latest is None or self._latest.number != number:
            self._latest = self._read(number)
        return self._latest

    def begin(self, board: Board, notes: StepNotes) -> Step:
        """Add a step that need not follow from any other. It may be the first."""
        number = max(self._numbers(), default=0)
        return self._write(number + 1, board, notes, (number,) if number else ())

    def add(self, previous: Step, board: Board, notes: StepNotes) -> Step:
        """Add the step after one, unless there is such a step already."""
        return self._write(previous.number + 1, board, notes, (previous.number, *previous.undo_to)[:_MOST_UNDOS])

    def undo(self, step: Step) -> Step:
        """Add a step that goes back to the state before one."""
        if not step.undo_to:
            raise InputError("There is nothing to undo.")
        earlier = self._read(step.undo_to[0])
        notes = replace(earlier.notes, undone=step.notes.told)
        return self._write(step.number + 1, earlier.board, notes, step.undo_to[1:])

    def _numbers(self) -> list[int]:
        return [int(path.name) for path in self.folder.glob("[0-9]*") if path.name.isdecimal()]

    def _folder_of(self, number: int) -> Path:
        return self.folder / f"{number:04d}"

    def _write(self, number: int, board: Board, notes: StepNotes, undo_to: tuple[int, ...]) -> Step:
        step = Step(self._folder_of(number), board, notes, undo_to)
        draft = self.folder / f"{_DRAFT_PREFIX}{token_hex(4)}"
        try:
            _write_step(step, draft)
            if number <= max(self._numbers(), default=0):
                raise ChangedMeanwhileError
            rename_folder(draft, step.folder)  # which fails if that folder has just appeared
        finally:
            shutil.rmtree(draft, ignore_errors=True)
        self._latest = step
        self._remove_all_but({number, *undo_to})
        return step

    def _remove_all_but(self, kept: set[int]) -> None:
        stale = [self._folder_of(number) for number in self._numbers() if number < max(kept) and number not in kept]
        for folder in (*stale, *self.folder.glob(f"{_DRAFT_PREFIX}*")):
            shutil.rmtree(folder, ignore_errors=True)

    def _read(self, number: int) -> Step:
        folder = self._folder_of(number)
        stored = read_stored(folder / _NOTES_FILE)
        try:
            return _step_in(folder, stored)
        except InputError:  # of one of its tables
            raise
        except (KeyError, TypeError, ValueError):
            raise InputError(
                "is missing or damaged; without its folder, the step before counts", folder / _NOTES_FILE
            ) from None


def _write_step(step: Step, folder: Path) -> None:
    board = step.board
    (folder / SHOP_FOLDER).mkdir(parents=True)
    for name, content in board.shop.files.items():
        with replacing(folder / SHOP_FOLDER / name) as file:
            file.write(content)
    write_csv(folder / PLAN_FILE, schedule_table(board.schedule))
    notes = {
        "shop": board.shop.instance.name,
        "now": iso(board.now),
        "allowance": board.allowance,
        "typed_orders": board.typed_orders,
        "typed_downtime": [
            {"machine": outage.who, "from": iso(outage.begin), "to": iso(outage.end), "reason": outage.reason}
            for outage in board.typed_outages
        ],
        "told": step.notes.told,
        "consequences": step.notes.consequences,
        "is_decided": step.notes.is_decided,
        "undone": step.notes.undone,
        "undo_to": step.undo_to,
    }
    write_stored(folder / _NOTES_FILE, notes)


def _step_in(folder: Path, stored: dict[str, Any]) -> Step:
    shop = read_tabled(folder / SHOP_FOLDER, stored["shop"])
    schedule = _plan_in(folder / PLAN_FILE, shop, datetime.fromisoformat(stored["now"]), stored["allowance"])
    outages = tuple(
        Outage(row["machine"], datetime.fromisoformat(row["from"]), datetime.fromisoformat(row["to"]), row["reason"])
        for row in stored["typed_downtime"]
    )
    board = Board(shop, schedule, stored["allowance"], tuple(stored["typed_orders"]), outages)
    consequences = [Consequence(tone, text, items) for tone, text, items in stored["consequences"]]
    notes = StepNotes(stored["told"], consequences, stored["is_decided"], stored["undone"])
    return Step(folder, board, notes, tuple(map(int, stored["undo_to"])))


def _plan_in(path: Path, shop: TabledShop, now: datetime, allowance: str | None) -> Schedule:
    """A step's plan, as `mohea replan` and `mohea pick --keep` would give it."""
    instance = prepared(shop.instance, path, now).instance
    return right_shift_repair(with_allowance(instance, allowance if instance.orders.has_due else None))
