"""The run folders under the site's, whether the page or a command made them."""

import csv
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from fjsp.errors import InputError
from mohea.amounts import moment_text
from mohea.choosing.values import LATE_ORDERS
from mohea.results.result import FRONT_FILE, RESULT_FILE, Result, load
from mohea.web.inputs import SHOP, Inputs

_CACHED_RESULTS = 4  # as many as can be compared at once


class FrontFigures(NamedTuple):
    """What the list of runs shows of a front. A figure that is not known is empty."""

    plans: str = ""
    fewest_late: str = ""
    least_cost: str = ""


class ListedRun(NamedTuple):
    """One row of the list of runs."""

    name: str  # of its folder
    title: str
    when: str
    is_replan: bool
    has_result: bool
    has_board: bool
    figures: FrontFigures


def inputs_of(run: Path) -> Inputs:
    """The files and choices from which the page made a run. A command's run has none."""
    return Inputs(run / "input")


def board_folder(run: Path) -> Path:
    """Where a run has its board, once one of its plans has been put in use."""
    return run / "board"


def run_folders(parent: Path) -> dict[str, Path]:
    """The runs by name, the newest first. A request's name is looked up here, and never made into a path."""
    folders = [folder for folder in parent.iterdir() if folder.name.isprintable() and _sign_of_run(folder)]
    folders.sort(key=_changed_at, reverse=True)
    return {folder.name: folder for folder in folders}


def title_of(run: Path) -> str:
    """The name that the planner gave a run, or else its shop's, or else its folder's."""
    inputs = inputs_of(run)
    try:
        label = inputs.choices.label
    except InputError:  # choices.json is damaged
        return run.name
    if label:
        return label
    return inputs.shop.stem if inputs.files(SHOP) else run.name


def listed(run: Path) -> ListedRun:
    """A run's row in the list."""
    changed_at = datetime.fromtimestamp(_changed_at(run)).replace(second=0)
    return ListedRun(
        name=run.name,
        title=title_of(run),
        when=moment_text(changed_at),
        is_replan=inputs_of(run).plan is not None,
        has_result=(run / RESULT_FILE).is_file(),
        has_board=board_folder(run).is_dir(),
        figures=_front_figures(run),
    )


def result_in(run: Path) -> Result:
    """A run's result. It is read and checked again only if it has changed."""
    return _cached_result(run / RESULT_FILE, _changed_at(run))


@lru_cache(maxsize=_CACHED_RESULTS)
def _cached_result(path: Path, _changed_at: float) -> Result:
    """The result in a file. The time of its last change serves only as a part of the cache's key."""
    return load(path)


def _front_figures(run: Path) -> FrontFigures:
    """A run's figures from front.csv, which is small where a result can take seconds to read and check."""
    try:
        lines = (run / FRONT_FILE).read_text("utf-8-sig").splitlines()
        rows = list(csv.DictReader(lines))
        return FrontFigures(f"{len(rows):,}", _least(rows, LATE_ORDERS), _least(rows, "cost"))
    except (OSError, ValueError, ArithmeticError, TypeError, csv.Error):  # it is missing, or someone has edited it
        return FrontFigures()


def _least(rows: Sequence[Mapping[str, str]], heading: str) -> str:
    """The least number in a column, with two decimals unless it is whole. Empty if there is no such column."""
    numbers = [Decimal(row[heading]) for row in rows if heading in row]
    if not numbers:
        return ""
    least = min(numbers)
    decimals = 2 if least % 1 else 0
    return f"{least:,.{decimals}f}"


def _sign_of_run(folder: Path) -> Path | None:
    """What shows a folder to be a run's: its result or, before it has one, its uploaded shop."""
    with suppress(OSError):
        for path in (folder / RESULT_FILE, inputs_of(folder).folder / SHOP):
            if path.exists():
                return path
    return None


def _changed_at(run: Path) -> float:
    path = _sign_of_run(run) or run
    return path.stat().st_mtime
