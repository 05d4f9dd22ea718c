"""A board's steps on disk, and random mornings on generated shops."""

from datetime import timedelta
from random import Random

import numpy as np
import pytest

import mohea
from benchmarks.peers.dispatcher import earliest_due_date
from fjsp.errors import InputError
from fjsp.generate.plain_shop import generate
from fjsp.generate.real_shop import CREW_PARTS, PARTS, with_parts
from fjsp.model.progress import Pin
from mohea.board import history as history_module
from mohea.board import moves, reports
from mohea.board.board import Outage
from mohea.board.crews import handed_over, stand_ins
from mohea.board.exports import with_export
from mohea.board.history import ChangedMeanwhileError, History, StepNotes
from mohea.board.outages import with_outage, without_outage
from mohea.board.proposals import board_for
from mohea.report.tables.plan_tables import schedule_table
from tests.mohea.board.shops import at, small_board


@pytest.fixture
def history(tmp_path):
    history = History(tmp_path / "board")
    history.begin(small_board(), StepNotes("In use."))
    return history


def go_on(history, hours):
    step = history.latest()
    return history.add(step, reports.went_to_plan(step.board, at(hours)), StepNotes(f"At {hours}."))


@pytest.mark.windows
def test_undo_goes_back_step_by_step_and_survives_a_restart(history):
    for hours in (1, 2, 3):
        go_on(history, hours)
    history.undo(history.latest())
    restarted = History(history.folder)
    assert restarted.latest().notes.told == "At 2."
    assert restarted.undo(restarted.latest()).board.now == at(1)
    assert restarted.undo(restarted.latest()).board.now == at(0)
    with pytest.raises(InputError, match="nothing to undo"):
        restarted.undo(restarted.latest())
    assert [path.name for path in history.folder.iterdir()] == ["0007"]


@pytest.mark.windows
def test_of_two_writers_only_one_makes_the_next_step(history):
    step = history.latest()
    go_on(History(history.folder), 1)
    with pytest.raises(ChangedMeanwhileError):
        history.add(step, step.board, StepNotes("Too late."))
    assert history.latest().notes.told == "At 1."


@pytest.mark.windows
def test_a_step_that_is_cut_short_leaves_the_one_before(history, monkeypatch):
    def fail(*_arguments):
        raise OSError("disk full")

    monkeypatch.setattr(history_module, "write_stored", fail)
    with pytest.raises(OSError, match="disk full"):
        go_on(history, 1)
    assert History(history.folder).latest().board.now == history.latest().board.now == at(0)


@pytest.mark.windows
def test_a_damaged_step_is_named(history):
    (history.latest().folder / "step.json").write_text('{"format": 1}')
    with pytest.raises(InputError, match=r"step\.json: is missing or damaged"):
        History(history.folder).latest()


def random_change(board, export, random):
    """The board after something that a planner might tell or do, sensible or not."""
    started = np.flatnonzero(board.progress.has_started).tolist()
    waiting = np.flatnonzero(~board.progress.has_started).tolist() or started
    past = random.choice(sorted(started, key=board.end_of)[-8:] or waiting)
    coming = random.choice(waiting)
    before = board.now - timedelta(minutes=random.randrange(600))
    after = board.now + timedelta(minutes=random.randrange(1, 900))
    who = random.choice([*export.machines, *(export.resources.names if export.resources else ())])
    changes = [
        lambda: reports.went_to_plan(board, after),
        lambda: reports.ran(board, random.choice([past, coming]), start=before),
        lambda: reports.ran(board, random.choice([past, coming]), end=before),
        lambda: reports.still_running(board, past, random.randrange(1, 30)),
        lambda: reports.not_started(board, past),
        lambda: handed_over(board, past, random.choice([*stand_ins(board, past)] or [""])),
        lambda: with_outage(board, Outage(who, before, after)),
        lambda: without_outage(board, random.choice(board.typed_outages or [None])),
        lambda: moves.moved(board, coming, random.choice(moves.machines_for(board, coming)), after),
        lambda: moves.with_pin(board, coming, random.choice(list(Pin))),
        lambda: with_export(board, export).board,
    ]
    try:
        return random.choice(changes)()
    except InputError as refusal:
        assert "No valid plan" not in str(refusal)
        return board


def random_morning(folder, parts, seed, steps):
    random = Random(seed)
    shop = with_parts(generate("shop", [4] * 8, 4, seed, options=2), parts, seed)
    history = History(folder)
    step = history.begin(board_for(shop, earliest_due_date(shop)), StepNotes(""))
    for _ in range(steps):
        step = history.add(step, random_change(step.board, shop, random), StepNotes(""))
        as_commands_read_it = History(folder).latest().board.schedule
        assert schedule_table(as_commands_read_it) == schedule_table(step.board.schedule)
        assert mohea.check(mohea.read(step.folder / "shop"), step.folder / "plan.csv").violations == []


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("parts", [PARTS, (*PARTS, *CREW_PARTS)])
def test_after_any_change_the_stored_tables_give_the_same_valid_plan(tmp_path, parts):
    random_morning(tmp_path, parts, seed=1, steps=16)
