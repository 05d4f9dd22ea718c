"""Sets of objective vectors, and PISA's text layout for them: a point a line, a blank line after each set."""

from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

import moocore
import numpy as np
from numpy.typing import NDArray

from fjsp.errors import InputError

Floats: TypeAlias = NDArray[np.float64]
Front: TypeAlias = Floats  # a row for each point, a column for each objective

MOST_OBJECTIVES = 31  # moocore's limit for the hypervolume


def nondominated(*fronts: Front) -> Front:
    """The best points of all the sets, each once and sorted, so that equal sets are equal arrays."""
    points = np.unique(np.vstack(fronts), axis=0)
    if points.shape[1] == 1:
        return points[:1]
    best: Front = points[moocore.is_nondominated(points)]
    return best


def fronts_text(fronts: Iterable[Front]) -> str:
    # 15 digits hold every objective exactly; PISA's tools want spaces, not tabs.
    return "".join(
        "".join(" ".join(f"{value:.15g}" for value in point) + "\n" for point in front) + "\n" for front in fronts
    )


def read_text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        raise InputError("this is not a UTF-8 text file", path) from None
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None


def read_fronts(path: Path) -> list[Front]:
    """The sets of a file. As in PISA, any line that does not start with a number ends a set."""
    sets: list[list[list[float]]] = [[]]
    objectives = 0
    for number, line in enumerate(read_text(path).splitlines(), start=1):
        if not _starts_with_number(line):
            sets.append([])
            continue
        point = [value_in(word, path, number) for word in line.split()]
        objectives = objectives or len(point)
        if objectives > MOST_OBJECTIVES:
            raise InputError(f"a point has at most {MOST_OBJECTIVES} objectives, not {objectives}", path, number)
        if len(point) != objectives:
            raise InputError(f"expected {objectives} values like the points before, found {len(point)}", path, number)
        sets[-1].append(point)
    if not any(sets):
        raise InputError("there are no points; expected a line of numbers for each", path)
    return [np.array(points) for points in sets if points]


def _starts_with_number(line: str) -> bool:
    # A nan or inf counts, or it would silently cut a set in two.
    first = "".join(line.split()[:1]).lstrip("+-.").lower()
    return first[:1].isdigit() or first in ("nan", "inf", "infinity")


def value_in(word: str, path: Path, line: int) -> float:
    try:
        value = float(word)
    except ValueError:
        hint = "; separate values with spaces, and write decimals with a point" if {",", ";"} & set(word) else ""
        raise InputError(f"{word[:40]!r} is not a number{hint}", path, line) from None
    if not abs(value) < 1e300:  # so that a range cannot overflow
        raise InputError(f"{word[:40]} is not a usable objective value", path, line)
    return value
