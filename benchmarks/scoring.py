"""How good a front or a value is, beside a reference or a bound."""

from typing import Any

import moocore
import numpy as np
from numpy.typing import NDArray

from fjsp.bounds.curve import BoundCurve
from fjsp.results.result import RunResult

_REFERENCE_POINT = (1.1, 1.1)  # of the hypervolume, once the reference front spans [0, 1] in both objectives


def undominated(points: NDArray[Any]) -> NDArray[Any]:
    """The points that no other dominates, each once and sorted."""
    points = np.unique(points, axis=0)
    return points[moocore.is_nondominated(points)]


def score(front: NDArray[Any], reference: NDArray[Any]) -> float:
    """A front's hypervolume as a share of the reference front's, with both scaled to the reference's range."""
    ideal = reference.min(axis=0)
    span = np.ptp(reference, axis=0)
    span = np.where(span > 0, span, 1)

    def hypervolume(points: NDArray[Any]) -> float:
        return moocore.hypervolume((points - ideal) / span, ref=_REFERENCE_POINT)

    return float(hypervolume(front) / hypervolume(reference))


def gap_above(best_known: float, found: float) -> float:
    """How much more than the best known a value is, as a share of it. Beating it counts as 0."""
    return max(0, found / best_known - 1)


def bound_gaps(result: RunResult, curve: BoundCurve) -> list[float]:
    """For each point of a front, how much more than a bound curve it costs, as a share of the bound."""
    gaps = []
    for point in result.front:
        ticks = dict(zip(result.objectives, point.ticks, strict=True))
        bound = max(1, curve.at(ticks[curve.capped]))
        gaps.append(ticks[curve.summed] / bound - 1)
    return gaps


def proved_count(result: RunResult) -> int:
    """The number of a front's points that are proved optimal."""
    return sum(result.is_optimal(point.ticks) for point in result.front)
