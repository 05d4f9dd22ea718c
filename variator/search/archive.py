"""The archive of best schedules: merging new points into it, and thinning it by least loss.

With two objectives a point's loss is its hypervolume contribution (Knowles, Corne and Fleischer, 2003). With more, it
is the additive epsilon indicator of the nearest other point (Zitzler, Thiele, Laumanns, Fonseca and da Fonseca, 2003).
"""

from collections.abc import Iterable

import moocore
import numpy as np

from fjsp.model.scale import Integers
from variator.search.front import Front, concatenated
from variator.search.kernel import allocating_kernel
from variator.search.shop import PADDED_TARDINESS, TARDINESS, Flags, Reals

# Thinning sees tardiness on a scale that turns from linear to logarithmic at 1 / this of the useful range.
_TARDINESS_CURVATURE = 3


def merged(archive: Front, new_points: Iterable[Front]) -> Front:
    """The non-dominated schedules of all, sorted.

    Of schedules with equal values, the one nearest to the old plan stays, and then the first new one.
    """
    pool = concatenated([*new_points, archive])
    if len(pool) == len(archive):
        return archive
    by_values = np.lexsort((pool.distances, *pool.values.T[::-1]))
    values = pool.values[by_values]
    differs_from_previous = (values[1:] != values[:-1]).any(axis=1)
    distinct = by_values[np.concatenate(([True], differs_from_previous))]
    points = _varying_columns(pool.values[distinct])
    if points.shape[1] <= 1:
        return pool.take(distinct[:1])
    return pool.take(distinct[moocore.is_nondominated(points)])


def thinned(archive: Front, size: int, anchors: Integers, useful_tardiness: float = np.inf) -> Front:
    """The archive cut down to `size` members.

    Each objective's best point stays in any case, and so does one that is at least as good as each row of `anchors`.
    """
    if len(archive) <= size or len(archive) == 1:
        return archive
    points = _normalised(archive.values, useful_tardiness)
    is_pinned = np.zeros(len(archive), dtype=bool)
    is_pinned[points.argmin(axis=0)] = True
    for anchor in anchors:
        is_as_good = (archive.values <= anchor).all(axis=1)
        is_pinned[is_as_good.argmax()] = True
    drops = len(archive) - max(size, int(is_pinned.sum()))
    thin = _thin_by_area if points.shape[1] == 2 else _thin_by_shift
    is_kept = thin(np.ascontiguousarray(points), is_pinned, drops)
    return archive.take(np.flatnonzero(is_kept))


def _normalised(values: Integers, useful_tardiness: float) -> Reals:
    """The objectives that vary, each from 0 to 1."""
    points = values - values.min(axis=0).astype(float)
    if useful_tardiness < np.inf:  # the room goes to the plans that someone might choose
        leading = PADDED_TARDINESS if points[:, PADDED_TARDINESS].any() else TARDINESS
        points[:, leading] = np.log1p(points[:, leading] / useful_tardiness * _TARDINESS_CURVATURE)
    points = _varying_columns(points)
    return (points - points.min(axis=0)) / np.ptp(points, axis=0)


def _varying_columns(values: Integers | Reals) -> Reals:
    return values[:, np.ptp(values, axis=0) > 0].astype(float)


@allocating_kernel
def _thin_by_area(points: Reals, is_pinned: Flags, drops: int) -> Flags:
    """Drop, one at a time, the point of a sorted two-objective front that alone covers the least area."""
    count = len(points)
    is_kept = np.ones(count, np.bool_)
    left = np.arange(-1, count - 1)  # each point's neighbours among those that are kept
    right = np.arange(1, count + 1)
    for _ in range(drops):
        least_area = np.inf
        dropped = 0
        for point in range(1, count - 1):
            if is_kept[point] and not is_pinned[point]:
                width = points[right[point], 0] - points[point, 0]
                height = points[left[point], 1] - points[point, 1]
                if width * height < least_area:
                    least_area = width * height
                    dropped = point
        is_kept[dropped] = False
        right[left[dropped]] = right[dropped]
        left[right[dropped]] = left[dropped]
    return is_kept


@allocating_kernel
def _thin_by_shift(points: Reals, is_pinned: Flags, drops: int) -> Flags:
    """Drop, one at a time, the point that another comes closest to dominating."""
    count = len(points)
    is_kept = np.ones(count, np.bool_)
    stand_in = np.zeros(count, np.int64)  # for each point, that other one
    loss = np.zeros(count)  # and how far it would have to shift
    is_unmeasured = np.ones(count, np.bool_)
    for _ in range(drops):
        least_loss = np.inf
        dropped = 0
        for point in range(count):
            if not is_kept[point] or is_pinned[point]:
                continue
            if is_unmeasured[point] or not is_kept[stand_in[point]]:
                is_unmeasured[point] = False
                loss[point] = np.inf
                for other in range(count):
                    shift = 0.0
                    for objective in range(points.shape[1]):
                        shift = max(shift, points[other, objective] - points[point, objective])
                    if shift < loss[point] and is_kept[other] and other != point:
                        loss[point] = shift
                        stand_in[point] = other
            if loss[point] < least_loss:
                least_loss = loss[point]
                dropped = point
        is_kept[dropped] = False
    return is_kept
