"""Schedules with their objective values."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.machines_alone import standing_crews
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from variator.search.shop import WIDTH, Indices


class Solution(NamedTuple):
    """A schedule as the search stores it."""

    option: Indices  # by operation: the option that it takes
    start: Integers  # by operation, in ticks
    distance: int = 0  # in a replan, from the old plan: of two with equal values, the nearer stays
    crew: Integers | None = None  # [operation, place]: its resources, in a shop that has any

    def schedule(self, instance: Instance) -> Schedule:
        """A solution of the whole shop as the model's schedule."""
        crew = self.crew
        standing = standing_crews(instance) if crew is None and instance.resources else None
        if standing is not None:
            crew = standing[self.option]
        return Schedule(instance, instance.option_machine[self.option], np.asarray(self.start), crew)


@dataclass(frozen=True, eq=False)
class Front:
    """A row of values for each solution. An archive's rows are non-dominated and sorted."""

    values: Integers
    solutions: Sequence[Solution]

    def __len__(self) -> int:
        return len(self.solutions)

    @cached_property
    def distances(self) -> Integers:
        """Each solution's distance from the old plan."""
        return np.array([solution.distance for solution in self.solutions], np.int64)

    def take(self, rows: Integers) -> "Front":
        """The points in these rows."""
        return Front(self.values[rows], [self.solutions[row] for row in rows.tolist()])


EMPTY_FRONT = Front(np.zeros((0, WIDTH), np.int64), ())


def concatenated(fronts: Iterable[Front]) -> Front:
    """All points of the fronts, dominated or not."""
    parts = [EMPTY_FRONT, *fronts]
    values = np.concatenate([part.values for part in parts])
    return Front(values, [solution for part in parts for solution in part.solutions])
