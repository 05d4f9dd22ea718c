"""Sets of objective vectors, and PISA's text layout for them: a point a line, and a blank line after each set."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

import moocore
import numpy as np
from numpy.typing import NDArray

from fjsp.errors import InputError

Floats: TypeAlias = NDArray[np.float64]
Front: TypeAlias = Floats  # a row for each point, a column for each objective

_MOST_OBJECTIVES = 31  # moocore's limit for the hypervolume
_LARGEST_VALUE = 1e300  # an objective value lies nearer to 0 than this, so that a range of them cannot overflow
_LONGEST_QUOTE = 40  # a message shows at most so many characters of a bad value


def nondominated(*fronts: Front) -> Front:
    """The best points of all the sets, each once and sorted, so that equal sets are equal arrays."""
    points = np.unique(np.vstack(fronts), axis=0)
    if points.shape[1] == 1:
        return points[:1]
    return points[moocore.is_nondominated(points)]


def fronts_text(fronts: Iterable[Front]) -> str:
    """The sets in PISA's layout. Its tools want spaces, not tabs, and 15 digits hold every objective exactly."""
    lines = []
    for front in fronts:
        for point in front:
            lines.append(" ".join(f"{value:.15g}" for value in point))
        lines.append("")
    return "".join(f"{line}\n" for line in lines)


def read_text(path: Path) -> str:
    """The text of a user's file. Any failure to read it is an InputError."""
    try:
        return path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        raise InputError("this is not a UTF-8 text file", path) from None
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None


def read_fronts(path: Path) -> list[Front]:
    """The sets of a file. As in PISA, any line that does not start with a number ends a set."""
    sets: list[list[list[float]]] = [[]]
    objectives = None
    for number, line in enumerate(read_text(path).splitlines(), start=1):
        if not _starts_with_number(line):
            sets.append([])
            continue
        point = [parse_value(word, path, number) for word in line.split()]
        if objectives is None:
            objectives = len(point)
        if objectives > _MOST_OBJECTIVES:
            raise InputError(f"a point has at most {_MOST_OBJECTIVES} objectives, not {objectives}", path, number)
        if len(point) != objectives:
            raise InputError(f"expected {objectives} values like the points before, found {len(point)}", path, number)
        sets[-1].append(point)
    if not any(sets):
        raise InputError("there are no points; expected a line of numbers for each", path)
    return [np.array(points) for points in sets if points]


def parse_value(word: str, path: Path, line: int) -> float:
    """The objective value that a word of a file stands for."""
    shown = word[:_LONGEST_QUOTE]
    try:
        value = float(word)
    except ValueError:
        cause = f"{shown!r} is not a number"
        if "," in word or ";" in word:
            cause += "; separate values with spaces, and write decimals with a point"
        raise InputError(cause, path, line) from None
    if math.isnan(value) or abs(value) >= _LARGEST_VALUE:
        raise InputError(f"{shown} is not a usable objective value", path, line)
    return value


def _starts_with_number(line: str) -> bool:
    words = line.split()
    if not words:
        return False
    unsigned = words[0].lstrip("+-.").lower()
    # A nan or inf counts, or it would silently cut a set in two.
    return unsigned[:1].isdigit() or unsigned in ("nan", "inf", "infinity")
