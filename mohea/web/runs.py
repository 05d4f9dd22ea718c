"""The run folders under the site's, whoever made them."""

import csv
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from fjsp.errors import InputError
from mohea.amounts import moment_text
from mohea.choosing.choice import LATE_ORDERS
from mohea.results.result import FRONT_FILE, RESULT_FILE, Result, load
from mohea.web.inputs import Inputs


class Listed(NamedTuple):
    name: str
    title: str
    when: str
    is_replan: bool
    has_result: bool
    plans: str
    fewest_late: str
    least_cost: str


def inputs_of(run: Path) -> Inputs:
    return Inputs(run / "input")


def run_folders(parent: Path) -> dict[str, Path]:
    """By name, the newest first. A request's name is looked up here, and never made into a path."""
    folders = [each for each in parent.iterdir() if each.name.isprintable() and _mark_of(each)]
    return {each.name: each for each in sorted(folders, key=_changed_at, reverse=True)}


def title_of(run: Path) -> str:
    inputs = inputs_of(run)
    with suppress(InputError):
        return inputs.choices.label or (inputs.shop.stem if inputs.files("shop") else run.name)
    return run.name


def listed(run: Path) -> Listed:
    """From front.csv, which is small where a result can take seconds to read and check."""
    plans = late = cost = ""
    with suppress(OSError, ValueError, ArithmeticError, TypeError, csv.Error):
        rows = list(csv.DictReader((run / FRONT_FILE).read_text("utf-8-sig").splitlines()))
        least = (min((Decimal(row[key]) for row in rows if key in row), default=None) for key in (LATE_ORDERS, "cost"))
        late, cost = ("" if each is None else f"{each:,.{2 * bool(each % 1)}f}" for each in least)
        plans = f"{len(rows):,}"
    when = moment_text(datetime.fromtimestamp(_changed_at(run)).replace(second=0))
    is_replan, has_result = bool(inputs_of(run).plan), (run / RESULT_FILE).is_file()
    return Listed(run.name, title_of(run), when, is_replan, has_result, plans, late, cost)


def result_in(run: Path) -> Result:
    return _loaded(run / RESULT_FILE, _changed_at(run))


@lru_cache(maxsize=4)
def _loaded(path: Path, _changed_at: float) -> Result:
    return load(path)


def _mark_of(run: Path) -> Path | None:
    with suppress(OSError):
        return next((each for each in (run / RESULT_FILE, inputs_of(run).folder / "shop") if each.exists()), None)
    return None


def _changed_at(run: Path) -> float:
    return (_mark_of(run) or run).stat().st_mtime
