"""How quality grows with effort, and the effort at which runs reach a given quality."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mohea.study.fronts import Floats
from mohea.study.indicators import Yardstick
from mohea.study.runs import StudyRun


@dataclass(frozen=True, eq=False)
class QualityCurve:
    """A run's hypervolume difference after each of its steps."""

    generations: Floats
    evaluations: Floats
    hypervolume_difference: Floats

    @classmethod
    def of(cls, run: StudyRun, yardstick: Yardstick) -> "QualityCurve":
        known = np.cumsum([len(step.added) for step in run.steps])
        return cls(
            np.array([step.generation for step in run.steps], dtype=float),
            np.array([step.evaluations for step in run.steps], dtype=float),
            np.array([yardstick.hypervolume_difference(run.found[:count]) for count in known]),
        )


class Effort(NamedTuple):
    """What the median run needed. That is infinite if fewer than half of the runs got there."""

    reached: int
    generations: float
    evaluations: float


def final_quality(curves: Sequence[QualityCurve]) -> float:
    """The hypervolume difference at which the median run ends."""
    return _median([curve.hypervolume_difference[-1] for curve in curves])


def effort_to_reach(target: float, curves: Sequence[QualityCurve]) -> Effort:
    arrivals = [
        (curve, np.argmax(curve.hypervolume_difference <= target))
        for curve in curves
        if curve.hypervolume_difference[-1] <= target
    ]
    never = [np.inf] * (len(curves) - len(arrivals))  # leaving these out would flatter an unreliable algorithm
    return Effort(
        len(arrivals),
        _median([curve.generations[step] for curve, step in arrivals] + never),
        _median([curve.evaluations[step] for curve, step in arrivals] + never),
    )


def held(moments: Floats, values: Floats, grid: Floats) -> Floats:
    """A step function, which takes each value at its moment, on a grid that starts no earlier than it does."""
    return values[np.searchsorted(moments, grid, side="right") - 1]


def _median(values: Sequence[float]) -> float:
    # The lower median is some run's own value, which half of the runs are sure to reach.
    return float(sorted(values)[(len(values) - 1) // 2])
