"""The fronts in whatever `mohea assess` is given: PISA's text layout, a result, a front.csv, or folders of these."""

import csv
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fjsp.errors import InputError
from fjsp.model.objectives import OBJECTIVES
from mohea.results.result import FRONT_FILE, RESULT_FILE, load
from mohea.study.fronts import Front, read_fronts, read_text, value_in


class RunFront(NamedTuple):
    path: Path
    points: Front
    objectives: tuple[str, ...] = ()  # these two, if the file tells
    instance: str = ""


def runs_in(path: Path) -> list[RunFront]:
    """A folder is one run, or holds a folder for each."""
    if path.is_dir():
        folders = [path] if _file_of_run(path) else sorted(path.iterdir(), key=lambda each: (len(each.name), each))
        if not (files := list(filter(None, map(_file_of_run, folders)))):
            raise InputError(f"has no {RESULT_FILE} or {FRONT_FILE}, and nor has any folder in it", path)
        return [run for file in files for run in runs_in(file)]
    text = read_text(path)
    if text.lstrip().startswith("{"):
        result = load(path)
        points = np.array([plan.values for plan in result.front], float)
        return [RunFront(path, points, result.objectives, result.instance.fingerprint)]
    if path.suffix.lower() == ".csv" and set(_cells(text)[0] if text.strip() else ()) & set(OBJECTIVES):
        return [_front_table(path, text)]
    return [RunFront(path, points) for points in read_fronts(path)]


def aligned(run: RunFront, others: list[RunFront]) -> Front:
    """Its points, with the objectives in the order of the first run that names them."""
    named = next((other for other in others if other.objectives), run)
    if run.points.shape[1] != (count := others[0].points.shape[1]):
        raise InputError(f"has {run.points.shape[1]} objectives, but {others[0].path} has {count}", run.path)
    if run.objectives and set(run.objectives) != set(named.objectives):
        ours, theirs = (",".join(each.objectives) for each in (run, named))
        raise InputError(f"has the objectives {ours}, but {named.path} has {theirs}", run.path)
    if run.instance and (first := next(other for other in others if other.instance)).instance != run.instance:
        raise InputError(f"is for another instance than {first.path}", run.path)
    return run.points[:, list(map(run.objectives.index, named.objectives))] if run.objectives else run.points


def _file_of_run(folder: Path) -> Path | None:
    return next((folder / name for name in (RESULT_FILE, FRONT_FILE) if (folder / name).is_file()), None)


def _cells(text: str) -> list[list[str]]:
    lines = text.splitlines()
    return [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=max(",;\t", key=lines[0].count))]


def _front_table(path: Path, text: str) -> RunFront:
    headings, *rows = _cells(text)
    columns, points = [index for index, heading in enumerate(headings) if heading in OBJECTIVES], []
    for line, row in enumerate(rows, start=2):
        if any(row) and len(row) != len(headings):
            raise InputError(f"has {len(row)} cells under {len(headings)} headings", path, line)
        points += [[value_in(row[column], path, line) for column in columns]] if any(row) else []
    if not points:
        raise InputError("has headings but no points", path)
    return RunFront(path, np.array(points), tuple(headings[column] for column in columns))
