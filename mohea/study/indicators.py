"""Unary quality indicators as PISA's assessment tools define them (Knowles, Thiele and Zitzler, 2006).

Lower is better in each. Objectives are scaled to [1, 2] by the bounds of all the fronts being compared, and a front
is measured against the reference set: the best points of them all.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, cached_property, reduce
from itertools import combinations

import moocore
import numpy as np
from scipy.spatial.distance import cdist

from mohea.study.fronts import Floats, Front, nondominated

NADIR = 2.1  # beyond the scaled range, so that extreme points have volume
RHO = 0.01  # the weighted sum's share in the augmented Tchebycheff utility
WEIGHT_STEPS = {2: 500, 3: 30, 4: 12, 5: 8}  # by number of objectives; 3 for any other
DECIMALS = 12  # beyond these, rounding error would tell equally good fronts apart


@dataclass(frozen=True, eq=False)
class Yardstick:
    """The bounds and the reference set that the fronts of one problem share."""

    lower: Floats
    upper: Floats
    reference: Front

    @classmethod
    def pooling(cls, fronts: Iterable[Front]) -> "Yardstick":
        points = np.vstack(list(fronts))
        return cls(points.min(axis=0), points.max(axis=0), nondominated(points))

    def scaled(self, front: Front) -> Front:
        """The front in [1, 2]. An objective on which all points agree becomes 1."""
        return 1 + (front - self.lower) / np.where(self.upper > self.lower, self.upper - self.lower, 1)

    @property
    def reference_point(self) -> Floats:
        """Of the hypervolume, in the objectives' own units."""
        return self.lower + (NADIR - 1) * np.where(self.upper > self.lower, self.upper - self.lower, 1)

    def epsilon(self, front: Front) -> float:
        """The least factor by which the front, divided by it, covers the reference set."""
        ours, reference = self.scaled(front), self._scaled_reference
        return _settled(ours.min() / reference.min() if ours.shape[1] == 1 else moocore.epsilon_mult(ours, reference))

    def hypervolume_difference(self, front: Front) -> float:
        """The volume that the reference set dominates and the front does not."""
        return _settled(self._reference_volume - _volume(self.scaled(front)))

    def r2(self, front: Front) -> float:
        """The utility lost by choosing from the front instead of the reference set, averaged over weights."""
        return _settled(np.mean(_regrets(self.scaled(front)) - self._reference_regrets))

    def distance(self, front: Front) -> float:
        """The taxicab distance from a reference point to the nearest point of the front, on average."""
        return _settled(cdist(self._scaled_reference, self.scaled(front), "cityblock").min(axis=1).mean())

    @cached_property
    def _scaled_reference(self) -> Front:
        return self.scaled(self.reference)

    @cached_property
    def _reference_volume(self) -> float:
        return _volume(self._scaled_reference)

    @cached_property
    def _reference_regrets(self) -> Floats:
        return _regrets(self._scaled_reference)


INDICATORS: dict[str, Callable[[Yardstick, Front], float]] = {
    "epsilon": Yardstick.epsilon,
    "hypervolume difference": Yardstick.hypervolume_difference,
    "R2": Yardstick.r2,
}


def _volume(scaled: Front) -> float:
    if scaled.shape[1] == 1:
        return max(0.0, NADIR - float(scaled.min()))
    return float(moocore.hypervolume(scaled, ref=NADIR))


def _regrets(scaled: Front) -> Floats:
    """For each weight vector, the augmented Tchebycheff distance from the ideal to the front's best point.

    PISA's r_ind of 2005 takes the largest weighted *closeness* instead, which rewards extreme points alone.
    """
    weights, from_ideal = _weights(scaled.shape[1]), nondominated(scaled) - 1
    largest = reduce(np.maximum, map(np.outer, weights.T, from_ideal.T))
    regrets: Floats = (largest + RHO * weights @ from_ideal.T).min(axis=1)
    return regrets


@cache
def _weights(objectives: int) -> Floats:
    """Every vector of multiples of 1/steps that sums to 1, by stars and bars."""
    steps = WEIGHT_STEPS.get(objectives, 3)
    slots = steps + objectives - 1
    bars = np.array([(-1, *inner, slots) for inner in combinations(range(slots), objectives - 1)])
    weights: Floats = (np.diff(bars) - 1) / steps
    return weights


def _settled(value: float | np.floating) -> float:
    return round(float(value), DECIMALS) + 0.0  # adding 0 turns -0 into 0
