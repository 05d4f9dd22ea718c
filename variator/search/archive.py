"""The archive of best schedules: merging finds into it, and thinning it by least loss."""

from collections.abc import Iterable

import moocore
import numpy as np
from numpy.typing import NDArray

from fjsp.model.scale import Integers
from variator.search.front import Front, joined
from variator.search.kernel import allocating_kernel
from variator.search.shop import TARDINESS, Reals


def merged(archive: Front, finds: Iterable[Front]) -> Front:
    """The non-dominated schedules of all, sorted. Of equals, the nearest to an old plan stays, or the first find."""
    pool = joined([*finds, archive])
    if len(pool) == len(archive):
        return archive
    order = np.lexsort((pool.distances, *pool.values.T[::-1]))
    values = pool.values[order]
    order = order[np.concatenate(([True], (values[1:] != values[:-1]).any(axis=1)))]
    points = _varying(pool.values[order])
    return pool.take(order[moocore.is_nondominated(points)] if points.shape[1] > 1 else order[:1])


def thinned(archive: Front, size: int, anchors: Integers, useful_tardiness: float = np.inf) -> Front:
    """At most `size` members, unless more are needed to keep each objective's best and to cover every anchor."""
    if len(archive) <= size or len(archive) == 1:
        return archive
    points = archive.values - archive.values.min(axis=0).astype(float)
    if useful_tardiness < np.inf:  # the room goes to the plans that someone might choose
        points[:, TARDINESS] = np.log1p(points[:, TARDINESS] / useful_tardiness * 3)
    points = _varying(points)
    points = (points - points.min(axis=0)) / np.ptp(points, axis=0)
    pinned = np.zeros(len(archive), dtype=bool)
    pinned[points.argmin(axis=0)] = True
    for anchor in anchors:
        pinned[(archive.values <= anchor).all(axis=1).argmax()] = True
    drops = len(archive) - max(size, int(pinned.sum()))
    thin = _thin_by_area if points.shape[1] == 2 else _thin_by_shift
    return archive.take(np.flatnonzero(thin(np.ascontiguousarray(points), pinned, drops)))


def _varying(values: Integers | Reals) -> Reals:
    return values[:, np.ptp(values, axis=0) > 0].astype(float)


@allocating_kernel
def _thin_by_area(points: Reals, pinned: NDArray[np.bool_], drops: int) -> NDArray[np.bool_]:
    """Drop, one at a time, the point of a sorted two-objective front that alone covers the least area."""
    count = len(points)
    alive = np.ones(count, np.bool_)
    left, right = np.arange(-1, count - 1), np.arange(1, count + 1)
    for _ in range(drops):
        least, victim = np.inf, 0
        for point in range(1, count - 1):
            if alive[point] and not pinned[point]:
                area = (points[right[point], 0] - points[point, 0]) * (points[left[point], 1] - points[point, 1])
                if area < least:
                    least, victim = area, point
        alive[victim] = False
        right[left[victim]], left[right[victim]] = right[victim], left[victim]
    return alive


@allocating_kernel
def _thin_by_shift(points: Reals, pinned: NDArray[np.bool_], drops: int) -> NDArray[np.bool_]:
    """Drop, one at a time, the point that another comes closest to dominating."""
    count = len(points)
    alive = np.ones(count, np.bool_)
    loss, stand_in = np.zeros(count), np.zeros(count, np.int64)
    stale = np.ones(count, np.bool_)
    for _ in range(drops):
        least, victim = np.inf, 0
        for point in range(count):
            if not alive[point] or pinned[point]:
                continue
            if stale[point] or not alive[stand_in[point]]:
                stale[point], loss[point] = False, np.inf
                for other in range(count):
                    shift = 0.0
                    for objective in range(points.shape[1]):
                        shift = max(shift, points[other, objective] - points[point, objective])
                    if shift < loss[point] and alive[other] and other != point:
                        loss[point], stand_in[point] = shift, other
            if loss[point] < least:
                least, victim = loss[point], point
        alive[victim] = False
    return alive
