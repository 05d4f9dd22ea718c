"""The search for a better plan than a step's. It is an ordinary replan, whose folder lies beside the board's steps."""

import shutil
from enum import StrEnum
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from fjsp.errors import InputError
from fjsp.model.dates import iso
from mohea.board.history import PLAN_FILE, SHOP_FOLDER, Step
from mohea.results.result import RESULT_FILE, Result
from mohea.web.desk import run_of
from mohea.web.inputs import PLAN, SHOP, Choices
from mohea.web.queue import QueuedRun, RunQueue
from mohea.web.runs import inputs_of, result_in
from mohea.web.shop_form import trade_offs
from variator.run.stopping import FINISHED

_PREFIX = "search-"


class SearchStage(StrEnum):
    NOT_BEGUN = "not begun"  # or cut short, when the last tab was closed
    RUNNING = "running"
    FAILED = "failed"
    DONE = "done"


class SearchState(NamedTuple):
    stage: SearchStage
    message: str = ""  # why it is slow to begin, or why it failed
    share: float = 0  # of its time that is used
    result: Result | None = None


def search_state(step: Step, queue: RunQueue) -> SearchState:
    folder = _folder_of(step)
    queued = queue.get(folder.name)
    if queued and queued.folder == folder and not queued.is_over:
        share = min(1, queued.seconds / queued.time_limit) if queued.time_limit else 0
        return SearchState(SearchStage.RUNNING, _cause_of_waiting(queued, queue), share)
    if queued and queued.folder == folder and queued.failure:
        return SearchState(SearchStage.FAILED, queued.failure)
    if not (folder / RESULT_FILE).exists():
        return SearchState(SearchStage.NOT_BEGUN)
    try:
        result = result_in(folder)
    except InputError as error:
        return SearchState(SearchStage.FAILED, error.cause)
    if result.stopped not in FINISHED:
        return SearchState(SearchStage.NOT_BEGUN)
    return SearchState(SearchStage.DONE, result=result)


def _cause_of_waiting(queued: QueuedRun, queue: RunQueue) -> str:
    """Why a search takes longer than usual, if it does."""
    runs_ahead = takewhile(lambda name: name != queued.folder.name, queue.active)
    if not all(name.startswith(_PREFIX) for name in runs_ahead):  # an earlier step's search is about to stop
        return "waiting for another run"
    return queued.message if "compiling" in queued.message else ""


def begin_search(step: Step, queue: RunQueue) -> None:
    """Search from a step, unless that is being done or has been. What is left of any other search is removed."""
    if search_state(step, queue).stage in (SearchStage.RUNNING, SearchStage.DONE):
        return
    folder = _folder_of(step)
    for earlier in folder.parent.glob(f"{_PREFIX}*"):
        if earlier.name not in queue.active:
            queue.forget(earlier.name)
            shutil.rmtree(earlier, ignore_errors=True)
    inputs = inputs_of(folder)
    shutil.copytree(step.folder / SHOP_FOLDER, inputs.folder / SHOP, dirs_exist_ok=True)
    (inputs.folder / PLAN).mkdir(exist_ok=True)
    shutil.copy(step.folder / PLAN_FILE, inputs.folder / PLAN)
    inputs.save_choices(_choices_for(step))
    queue.add(folder)


def stop_search(step: Step, queue: RunQueue) -> None:
    queue.abandon(_folder_of(step).name)


def _folder_of(step: Step) -> Path:
    return step.folder.with_name(_PREFIX + step.folder.name)


def _choices_for(step: Step) -> Choices:
    """The objectives of the run whose plan was put in use, as far as today's shop has them."""
    board = step.board
    shop = board.shop.instance
    objectives = inputs_of(run_of(step)).choices.objectives
    offers = trade_offs(shop, is_replan=True)
    if objectives not in offers:
        objectives = next(iter(offers))
    return Choices(objectives=objectives, allowance=board.allowance, now=iso(board.now), shop_name=shop.name)
