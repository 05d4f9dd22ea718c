"""Catching, inside a kernel, each schedule that nothing met so far matches or dominates."""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.front import Front, Solution
from variator.search.kernel import inner
from variator.search.shop import WIDTH, Indices, Values

_MOST_CELLS = 20_000_000


class Finds(NamedTuple):
    known: Integers  # the archive's sorted values, which stay as they are during a generation
    known_distance: Integers
    ties: bool  # whether a schedule with the very values of another takes its place, even if it is no nearer
    used: Integers  # one element: the rows of `values` in use
    values: Integers
    slot: Integers  # for each row of `values`, its row of `option` and `start`
    option: Indices
    start: Integers
    distance: Integers


def new_finds(operations: int, archive: Front, capacity: int, ties: bool = False) -> Finds:
    """Room for `capacity` schedules at once. Only the rows that come into use take up memory."""
    capacity = max(1, min(capacity, _MOST_CELLS // operations))
    return Finds(
        known=archive.values,
        known_distance=archive.distances,
        ties=ties,
        used=np.zeros(1, np.int64),
        values=np.empty((capacity, WIDTH), np.int64),
        slot=np.arange(capacity),
        option=np.empty((capacity, operations), np.uint32),
        start=np.empty((capacity, operations), np.int64),
        distance=np.zeros(capacity, np.int64),
    )


def collected(finds: Finds) -> Front:
    count = finds.used[0]
    solutions = [
        Solution(finds.option[slot].copy(), finds.start[slot].copy(), int(finds.distance[slot]))
        for slot in finds.slot[:count].tolist()
    ]
    return Front(finds.values[:count].copy(), solutions)


@inner
def is_new(finds: Finds, values: Values, distance: int) -> bool:
    """Whether nothing met so far is as good, for a caller whose schedule is costly to spell out."""
    if _is_known(finds, values, distance):
        return False
    row = finds.used[0] - 1
    while row >= 0 and not _covers(finds.values, row, values):
        row -= 1
    return row < 0 or (distance < finds.distance[finds.slot[row]] and _is_covered(finds.values, row, values))


@inner
def offer(finds: Finds, values: Values, option: Indices, start: Integers, distance: int = 0) -> bool:
    """Keep a copy of the schedule if it is new, and say whether it was."""
    if _is_known(finds, values, distance):
        return False
    count = finds.used[0]
    for row in range(count - 1, -1, -1):
        outdone = _is_covered(finds.values, row, values)
        if _covers(finds.values, row, values) and not (
            outdone and (finds.ties or distance < finds.distance[finds.slot[row]])
        ):
            return False
        if outdone:
            count -= 1
            finds.slot[row], finds.slot[count] = finds.slot[count], finds.slot[row]
            for objective in range(WIDTH):
                finds.values[row, objective] = finds.values[count, objective]
    row = min(count, len(finds.slot) - 1)  # when full, the latest find gives way
    finds.used[0] = row + 1
    for objective in range(WIDTH):
        finds.values[row, objective] = values[objective]
    slot = finds.slot[row]
    finds.distance[slot] = distance
    for operation in range(finds.option.shape[1]):
        finds.option[slot, operation] = option[operation]
        finds.start[slot, operation] = start[operation]
    return True


@inner
def _is_known(finds: Finds, values: Values, distance: int) -> bool:
    low, high = 0, len(finds.known)
    while low < high:
        middle = (low + high) // 2
        if finds.known[middle, 0] <= values[0]:
            low = middle + 1
        else:
            high = middle
    while low > 0 and not _covers(finds.known, low - 1, values):  # with two objectives, the first look settles it
        low -= 1
    return low > 0 and not (
        (finds.ties or distance < finds.known_distance[low - 1]) and _is_covered(finds.known, low - 1, values)
    )


@inner
def _covers(table: Integers, row: int, values: Values) -> bool:
    covers = True
    for objective in range(WIDTH):
        covers &= table[row, objective] <= values[objective]
    return covers


@inner
def _is_covered(table: Integers, row: int, values: Values) -> bool:
    is_covered = True
    for objective in range(WIDTH):
        is_covered &= table[row, objective] >= values[objective]
    return is_covered
