"""How good a front is, beside a reference front."""

from typing import Any

import moocore
import numpy as np
from numpy.typing import NDArray


def undominated(points: NDArray[Any]) -> NDArray[Any]:
    points = np.unique(points, axis=0)
    return points[moocore.is_nondominated(points)]


def score(front: NDArray[Any], reference: NDArray[Any]) -> float:
    """Its hypervolume as a share of the reference's, scaled to the reference's range, with the corner at 1.1."""
    low, span = reference.min(axis=0), np.ptp(reference, axis=0)
    ours, theirs = (
        moocore.hypervolume((points - low) / np.where(span, span, 1), ref=[1.1, 1.1]) for points in (front, reference)
    )
    return float(ours / theirs)
