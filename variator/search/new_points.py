"""Catching, inside a kernel, each schedule that nothing met so far matches or dominates."""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.front import Front, Solution
from variator.search.kernel import inner
from variator.search.shop import WIDTH, Indices, Values

_MOST_CELLS = 20_000_000  # schedules times operations, in one collection


class NewPoints(NamedTuple):
    """The non-dominated schedules that one task has met and that the archive lacks.

    A point's values move from row to row as others leave. Its schedule is large, so it stays in its slot.
    """

    archive_values: Integers  # [row, objective]: sorted, and unchanged during a generation
    archive_distance: Integers  # by row of the archive: from the old plan
    replaces_equals: bool  # whether a schedule with the very values of another takes its place, even if no nearer
    used: Integers  # one element: how many rows of `values` are in use
    values: Integers  # [row, objective]
    slot: Integers  # by row: where its schedule is kept
    option: Indices  # [slot, operation]
    start: Integers  # [slot, operation]
    distance: Integers  # by slot: from the old plan


def empty_new_points(operations: int, archive: Front, capacity: int, replaces_equals: bool = False) -> NewPoints:
    """Room for `capacity` schedules at once. Only the rows that come into use take up memory."""
    capacity = max(1, min(capacity, _MOST_CELLS // operations))
    return NewPoints(
        archive_values=archive.values,
        archive_distance=archive.distances,
        replaces_equals=replaces_equals,
        used=np.zeros(1, np.int64),
        values=np.empty((capacity, WIDTH), np.int64),
        slot=np.arange(capacity),
        option=np.empty((capacity, operations), np.uint32),
        start=np.empty((capacity, operations), np.int64),
        distance=np.zeros(capacity, np.int64),
    )


def collected(points: NewPoints) -> Front:
    """A copy of the points that a kernel has left."""
    count = points.used[0]
    solutions = [
        Solution(points.option[slot].copy(), points.start[slot].copy(), int(points.distance[slot]))
        for slot in points.slot[:count].tolist()
    ]
    return Front(points.values[:count].copy(), solutions)


@inner
def is_new(points: NewPoints, values: Values, distance: int) -> bool:
    """Whether nothing met so far is as good. A caller asks this first if its schedule is costly to write out."""
    if _archive_has_as_good(points, values, distance):
        return False
    row = points.used[0] - 1
    while row >= 0 and not _is_no_worse(points.values, row, values):
        row -= 1
    if row < 0:
        return True
    is_nearer = distance < points.distance[points.slot[row]]
    return is_nearer and _is_no_better(points.values, row, values)


@inner
def offer(points: NewPoints, values: Values, option: Indices, start: Integers, distance: int = 0) -> bool:
    """Keep a copy of the schedule if it is new, drop the points that it dominates, and say whether it was new."""
    if _archive_has_as_good(points, values, distance):
        return False
    count = points.used[0]
    for row in range(count - 1, -1, -1):
        is_outdone = _is_no_better(points.values, row, values)
        if _is_no_worse(points.values, row, values):
            wins_a_tie = points.replaces_equals or distance < points.distance[points.slot[row]]
            if not (is_outdone and wins_a_tie):
                return False
        if is_outdone:  # the last row takes its place
            count -= 1
            points.slot[row], points.slot[count] = points.slot[count], points.slot[row]
            for objective in range(WIDTH):
                points.values[row, objective] = points.values[count, objective]
    row = min(count, len(points.slot) - 1)  # when all rows are in use, the last gives way
    points.used[0] = row + 1
    for objective in range(WIDTH):
        points.values[row, objective] = values[objective]
    slot = points.slot[row]
    points.distance[slot] = distance
    for operation in range(points.option.shape[1]):
        points.option[slot, operation] = option[operation]
        points.start[slot, operation] = start[operation]
    return True


@inner
def _archive_has_as_good(points: NewPoints, values: Values, distance: int) -> bool:
    """Whether a point of the archive dominates these values, or equals them and wins the tie."""
    archive = points.archive_values
    low = 0
    high = len(archive)
    while low < high:  # bisect for the rows that are no worse in the first objective
        middle = (low + high) // 2
        if archive[middle, 0] <= values[0]:
            low = middle + 1
        else:
            high = middle
    row = low - 1
    while row >= 0 and not _is_no_worse(archive, row, values):  # with two objectives, the first look settles it
        row -= 1
    if row < 0:
        return False
    wins_a_tie = points.replaces_equals or distance < points.archive_distance[row]
    return not (wins_a_tie and _is_no_better(archive, row, values))


@inner
def _is_no_worse(table: Integers, row: int, values: Values) -> bool:
    """Whether a row is at most `values` in every objective. No early return, so that the loop has no branch."""
    holds = True
    for objective in range(WIDTH):
        holds &= table[row, objective] <= values[objective]
    return holds


@inner
def _is_no_better(table: Integers, row: int, values: Values) -> bool:
    """Whether a row is at least `values` in every objective."""
    holds = True
    for objective in range(WIDTH):
        holds &= table[row, objective] >= values[objective]
    return holds
