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

NADIR = 2.1  # the hypervolume's reference point; it lies beyond the scaled range, so that extreme points have volume
DECIMALS = 12  # values are rounded to so many, or rounding error would tell equally good fronts apart
_RHO = 0.01  # the weighted sum's share in the augmented Tchebycheff utility
_WEIGHT_STEPS = {2: 500, 3: 30, 4: 12, 5: 8}  # R2's weights are multiples of 1 / this, by the number of objectives
_OTHER_WEIGHT_STEPS = 3  # the same for any other number of objectives


@dataclass(frozen=True, eq=False)
class Yardstick:
    """The bounds and the reference set that the fronts of one problem share, and the indicators measured by them."""

    lower: Floats  # by objective
    upper: Floats
    reference: Front

    @classmethod
    def pooling(cls, fronts: Iterable[Front]) -> "Yardstick":
        """The yardstick that comes from the points of all these fronts together."""
        points = np.vstack(list(fronts))
        return cls(points.min(axis=0), points.max(axis=0), nondominated(points))

    def scaled(self, front: Front) -> Front:
        """The front in [1, 2]. An objective on which all points agree becomes 1."""
        return 1 + (front - self.lower) / self._ranges

    @property
    def reference_point(self) -> Floats:
        """The hypervolume's reference point, in the objectives' own units."""
        return self.lower + (NADIR - 1) * self._ranges

    def epsilon(self, front: Front) -> float:
        """The least factor by which the front, divided by it, covers the reference set."""
        scaled = self.scaled(front)
        if scaled.shape[1] == 1:
            return _without_noise(scaled.min() / self._scaled_reference.min())
        return _without_noise(moocore.epsilon_mult(scaled, self._scaled_reference))

    def hypervolume_difference(self, front: Front) -> float:
        """The volume that the reference set dominates and the front does not."""
        return _without_noise(self._reference_volume - _hypervolume(self.scaled(front)))

    def r2(self, front: Front) -> float:
        """The utility lost by choosing from the front instead of the reference set, averaged over weights."""
        losses = _tchebycheff_distances(self.scaled(front)) - self._reference_distances
        return _without_noise(np.mean(losses))

    def distance(self, front: Front) -> float:
        """The taxicab distance from a point of the reference set to the nearest point of the front, on average."""
        distances = cdist(self._scaled_reference, self.scaled(front), "cityblock")
        return _without_noise(distances.min(axis=1).mean())

    @cached_property
    def _ranges(self) -> Floats:
        return np.where(self.upper > self.lower, self.upper - self.lower, 1)

    @cached_property
    def _scaled_reference(self) -> Front:
        return self.scaled(self.reference)

    @cached_property
    def _reference_volume(self) -> float:
        return _hypervolume(self._scaled_reference)

    @cached_property
    def _reference_distances(self) -> Floats:
        return _tchebycheff_distances(self._scaled_reference)


INDICATORS: dict[str, Callable[[Yardstick, Front], float]] = {
    "epsilon": Yardstick.epsilon,
    "hypervolume difference": Yardstick.hypervolume_difference,
    "R2": Yardstick.r2,
}


def _hypervolume(scaled: Front) -> float:
    if scaled.shape[1] == 1:
        return max(0.0, NADIR - float(scaled.min()))
    return float(moocore.hypervolume(scaled, ref=NADIR))


def _tchebycheff_distances(scaled: Front) -> Floats:
    """For each weight vector, the augmented Tchebycheff distance from the ideal to the front's best point.

    PISA's r_ind of 2005 takes the largest weighted *closeness* instead, which rewards extreme points alone.
    """
    weights = _weight_vectors(scaled.shape[1])
    from_ideal = nondominated(scaled) - 1
    # Each of these arrays is [weight vector, point].
    terms_by_objective = map(np.outer, weights.T, from_ideal.T)
    largest_term = reduce(np.maximum, terms_by_objective)
    augmentation = _RHO * weights @ from_ideal.T
    return (largest_term + augmentation).min(axis=1)


@cache
def _weight_vectors(objectives: int) -> Floats:
    """Every vector of multiples of 1 / steps that sums to 1.

    These come from "stars and bars": bars take some of the slots in a row, and a weight is the steps between two bars.
    """
    steps = _WEIGHT_STEPS.get(objectives, _OTHER_WEIGHT_STEPS)
    slots = steps + objectives - 1
    bars = np.array([(-1, *inner_bars, slots) for inner_bars in combinations(range(slots), objectives - 1)])
    return (np.diff(bars) - 1) / steps


def _without_noise(value: float | np.floating) -> float:
    return round(float(value), DECIMALS) + 0.0  # adding 0 turns -0 into 0
