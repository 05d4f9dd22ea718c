"""Schedules with their objective values."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.shop import WIDTH, Indices


class Solution(NamedTuple):
    option: Indices  # by operation
    start: Integers
    distance: int = 0  # in a replan, from the old plan: of two with equal values, the nearer stays


@dataclass(frozen=True, eq=False)
class Front:
    """A row of values for each solution. An archive's rows are non-dominated and sorted."""

    values: Integers
    solutions: Sequence[Solution]

    def __len__(self) -> int:
        return len(self.solutions)

    @cached_property
    def distances(self) -> Integers:
        return np.array([solution.distance for solution in self.solutions], np.int64)

    def take(self, rows: Integers) -> "Front":
        return Front(self.values[rows], [self.solutions[row] for row in rows.tolist()])


EMPTY_FRONT = Front(np.zeros((0, WIDTH), np.int64), ())


def joined(fronts: Iterable[Front]) -> Front:
    parts = [EMPTY_FRONT, *fronts]
    return Front(np.concatenate([part.values for part in parts]), [each for part in parts for each in part.solutions])
