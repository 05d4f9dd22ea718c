"""What is kept of one run of a study."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from mohea.study.fronts import Front, nondominated


class FrontUpdate(NamedTuple):
    """A generation after which the best front so far had changed, or else the run's last. It is stored as a list."""

    generation: int
    evaluations: int  # since the start of the run
    points: int  # the size of the front
    added: list[list[float]]  # the points that were new on it


@dataclass(frozen=True, eq=False)
class StudyRun:
    """A finished run without its schedules, which its seed gives again. The fields are the keys of its stored form."""

    version: str  # of the mohea that made it
    seconds: float
    cpu_seconds: float
    steps: list[FrontUpdate]

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "StudyRun":
        steps = [
            FrontUpdate(int(generation), int(evaluations), int(points), list(added))
            for generation, evaluations, points, added in data["steps"]
        ]
        return cls(str(data["version"]), float(data["seconds"]), float(data["cpu_seconds"]), steps)

    @property
    def generations(self) -> int:
        return self.steps[-1].generation

    @property
    def evaluations(self) -> int:
        return self.steps[-1].evaluations

    @cached_property
    def found(self) -> Front:
        """Every point that was ever on the front, in order of discovery."""
        return np.array([point for step in self.steps for point in step.added], dtype=float)

    @cached_property
    def front(self) -> Front:
        """The front at the end of the run."""
        return nondominated(self.found)

    def front_at(self, generation: int | None) -> Front:
        """The front as it stood after a generation, but no earlier than its first update. None is the end."""
        if generation is None:
            return self.front
        found_by_then = sum(len(step.added) for step in self.steps if step.generation <= generation)
        found_at_first = len(self.steps[0].added)
        return nondominated(self.found[: max(found_by_then, found_at_first)])


@dataclass(frozen=True)
class FailedRun:
    """A run that gave no front."""

    reason: str
