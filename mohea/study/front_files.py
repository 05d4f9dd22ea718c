"""The fronts in whatever `mohea assess` is given: PISA's text layout, a result, a front.csv, or folders of these."""

import csv
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fjsp.errors import InputError
from fjsp.results.stored_shop import fingerprint_of
from fjsp.timing.objectives import OBJECTIVES
from mohea.results.result import FRONT_FILE, RESULT_FILE, load
from mohea.study.fronts import Front, parse_value, read_fronts, read_text

_DELIMITERS = ",;\t"  # a table uses whichever of these its first line has most of


class RunFront(NamedTuple):
    """One run's front, and what its file tells about it."""

    path: Path
    points: Front
    objectives: tuple[str, ...] = ()  # empty if the file does not name them
    fingerprint: str = ""  # of the instance; empty if the file does not hold it


def read_runs(path: Path) -> list[RunFront]:
    """The runs in a file, in a run's folder, or in a folder that holds a folder for each run."""
    if path.is_dir():
        return [run for file in _run_files_in(path) for run in read_runs(file)]
    text = read_text(path)
    if text.lstrip().startswith("{"):
        return [_read_result(path)]
    if _is_front_table(path, text):
        return [_read_front_table(path, text)]
    return [RunFront(path, points) for points in read_fronts(path)]


def aligned(run: RunFront, all_runs: list[RunFront]) -> Front:
    """A run's points, with the objectives in the order of the first run that names them.

    A run is refused if it has other objectives or another instance than the rest.
    """
    first = all_runs[0]
    objective_count = run.points.shape[1]
    if objective_count != first.points.shape[1]:
        raise InputError(f"has {objective_count} objectives, but {first.path} has {first.points.shape[1]}", run.path)
    if not run.objectives:
        return run.points

    first_named = next(other for other in all_runs if other.objectives)
    if set(run.objectives) != set(first_named.objectives):
        found = ",".join(run.objectives)
        expected = ",".join(first_named.objectives)
        raise InputError(f"has the objectives {found}, but {first_named.path} has {expected}", run.path)
    if run.fingerprint:
        first_with_instance = next(other for other in all_runs if other.fingerprint)
        if run.fingerprint != first_with_instance.fingerprint:
            raise InputError(f"is for another instance than {first_with_instance.path}", run.path)
    columns = [run.objectives.index(name) for name in first_named.objectives]
    return run.points[:, columns]


def _run_files_in(folder: Path) -> list[Path]:
    """The file of the folder's own run, or else that of each folder in it."""
    own_file = _file_of_run(folder)
    if own_file:
        return [own_file]
    # Shorter names come first, so that run 9 is before run 10.
    children = sorted(folder.iterdir(), key=lambda child: (len(child.name), child))
    files = [file for file in map(_file_of_run, children) if file]
    if not files:
        raise InputError(f"has no {RESULT_FILE} or {FRONT_FILE}, and nor has any folder in it", folder)
    return files


def _file_of_run(folder: Path) -> Path | None:
    for name in (RESULT_FILE, FRONT_FILE):
        if (folder / name).is_file():
            return folder / name
    return None


def _read_result(path: Path) -> RunFront:
    result = load(path)
    points = np.array([point.values for point in result.front], float)
    return RunFront(path, points, result.objectives, fingerprint_of(result.instance))


def _is_front_table(path: Path, text: str) -> bool:
    """Whether a file is a CSV table with an objective among its headings."""
    if path.suffix.lower() != ".csv" or not text.strip():
        return False
    headings = _rows_of(text)[0]
    return any(heading in OBJECTIVES for heading in headings)


def _rows_of(text: str) -> list[list[str]]:
    lines = text.splitlines()
    delimiter = max(_DELIMITERS, key=lines[0].count)
    return [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=delimiter)]


def _read_front_table(path: Path, text: str) -> RunFront:
    headings, *rows = _rows_of(text)
    columns = [index for index, heading in enumerate(headings) if heading in OBJECTIVES]
    points = []
    for line, row in enumerate(rows, start=2):
        if not any(row):
            continue
        if len(row) != len(headings):
            raise InputError(f"has {len(row)} cells under {len(headings)} headings", path, line)
        points.append([parse_value(row[column], path, line) for column in columns])
    if not points:
        raise InputError("has headings but no points", path)
    return RunFront(path, np.array(points), tuple(headings[column] for column in columns))
