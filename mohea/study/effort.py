"""How quality grows with effort, and the effort at which runs reach a given quality."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median_low
from typing import NamedTuple

import numpy as np

from mohea.study.fronts import Floats
from mohea.study.indicators import Yardstick
from mohea.study.runs import StudyRun


@dataclass(frozen=True, eq=False)
class QualityCurve:
    """A run's effort and quality so far, with an entry for each update of its front."""

    generations: Floats
    evaluations: Floats
    hypervolume_difference: Floats

    @classmethod
    def of(cls, run: StudyRun, yardstick: Yardstick) -> "QualityCurve":
        found_so_far = np.cumsum([len(step.added) for step in run.steps])
        differences = [yardstick.hypervolume_difference(run.found[:count]) for count in found_so_far]
        return cls(
            generations=np.array([step.generation for step in run.steps], dtype=float),
            evaluations=np.array([step.evaluations for step in run.steps], dtype=float),
            hypervolume_difference=np.array(differences),
        )


class Effort(NamedTuple):
    """What the median run needed to reach a quality. That is infinite if fewer than half of the runs got there."""

    reached: int  # the number of runs that got there
    generations: float
    evaluations: float


def final_quality(curves: Sequence[QualityCurve]) -> float:
    """The hypervolume difference at which the median run ends.

    The lower median is some run's own value, which half of the runs are sure to reach.
    """
    return float(median_low(curve.hypervolume_difference[-1] for curve in curves))


def effort_to_reach(target: float, curves: Sequence[QualityCurve]) -> Effort:
    """The median effort until the hypervolume difference is at most `target`."""
    generations = []
    evaluations = []
    for curve in curves:
        if curve.hypervolume_difference[-1] <= target:
            arrival = np.argmax(curve.hypervolume_difference <= target)
            generations.append(float(curve.generations[arrival]))
            evaluations.append(float(curve.evaluations[arrival]))
    reached = len(generations)
    never = [math.inf] * (len(curves) - reached)  # leaving these out would flatter an unreliable algorithm
    return Effort(reached, median_low(generations + never), median_low(evaluations + never))


def step_function_on(grid: Floats, moments: Floats, values: Floats) -> Floats:
    """Sample a step function that takes each value at its moment. The grid starts no earlier than the first moment."""
    return values[np.searchsorted(moments, grid, side="right") - 1]
