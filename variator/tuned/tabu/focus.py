"""Where on the front each walk of a generation works, and with which parent."""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.shop import COST, MAKESPAN, MAX_WORKLOAD, TOTAL_WORKLOAD, Reals, Shop

_CHASING = 0.1  # the share of walks that push an end of the front further; they are the longest
_BY_SUM = 0.6  # the share of the others that are spread evenly over cost, which favours the steep, hard part
# Short walks gain most for their steps, and long ones leave a basin. The longest come first, so threads end together.
_LONGEST, _SHORTEST = 2.6, 0.1
_START_SPREAD, _NEIGHBOUR_SPREAD = 2.0, 3.0  # in points of the front, and in hundredths of it


class Axes(NamedTuple):
    """The run's objectives. Sums become a weight for each option, and the others become caps."""

    sums: list[int]
    capped: list[int]

    @property
    def is_curve(self) -> bool:
        """Whether the front's points lie in order along one line, trading a sum against a time."""
        return len(self.sums) == len(self.capped) == 1

    @property
    def is_makespan_alone(self) -> bool:
        return not self.sums and self.capped == [MAKESPAN]


class Aim(NamedTuple):
    focus: int  # the point of the front to improve on
    chased: int | None  # the objective to push down, if the focus is that end
    start: int  # a point near the focus
    neighbour: int  # a point somewhat further off
    parent: int  # the parent nearest to the focus
    beat: bool  # whether to be faster than the focus, rather than as fast and cheaper
    length: float  # as a multiple of the usual


def axes_of(shop: Shop) -> Axes:
    sums, capped = (
        [axis for axis in kind if shop.wanted[axis]] for kind in ((COST, TOTAL_WORKLOAD), (MAKESPAN, MAX_WORKLOAD))
    )
    return Axes(sums, capped)


def aims_for(
    axes: Axes, front: Integers, parents: Integers, count: int, gap_share: float, tick: int, rng: np.random.Generator
) -> list[Aim]:
    """`gap_share` of the walks go where neighbouring points of a curve leave room for another between them."""
    beat = rng.random(count) < 0.5
    span = np.maximum(np.ptp(front, axis=0), 1)
    points, parent_points = front / span, parents / span
    by_parent = _distances(parent_points[np.arange(count) % len(parents)], points).argmin(axis=1)
    focus = np.where(rng.random(count) < 0.5, by_parent, rng.integers(len(front), size=count))
    if axes.is_curve:
        sums = front[:, axes.sums[0]]
        by_sum = np.abs(sums - rng.uniform(sums.min(), sums.max(), (count, 1))).argmin(axis=1)
        focus = np.where(rng.random(count) < _BY_SUM, by_sum, focus)
        room = np.abs(np.diff(sums)) * (np.abs(np.diff(front[:, axes.capped[0]])) > tick)
        if room.any():
            in_gap = rng.random(count) < gap_share
            slower_side = rng.choice(len(room), count, p=room / room.sum()) + (axes.capped == [MAKESPAN])
            focus, beat = np.where(in_gap, slower_side, focus), beat | in_gap
    place = (np.arange(count) + rng.random()) / count
    chased = [rng.choice(axes.capped) if axes.capped and each < _CHASING else None for each in place]
    for row, axis in enumerate(chased):
        if axis is not None:
            focus[row] = front[:, axis].argmin()
    spreads = [[_START_SPREAD], [_NEIGHBOUR_SPREAD * max(1, len(front) / 100)]]
    away = rng.normal(0, spreads, (2, count)).round().astype(int)
    if axes.is_curve:
        start, neighbour = np.clip(focus + away, 0, len(front) - 1)
    else:
        by_distance = _distances(points[focus], points).argsort(axis=1)
        start, neighbour = by_distance[np.arange(count), np.minimum(2 * np.abs(away), len(front) - 1)]
    parent = _distances(points[focus], parent_points).argmin(axis=1)
    length = _LONGEST * (_SHORTEST / _LONGEST) ** place
    return list(map(Aim, focus.tolist(), chased, *(each.tolist() for each in (start, neighbour, parent, beat, length))))


def _distances(origins: Reals, points: Reals) -> Reals:
    total = np.zeros((len(origins), len(points)))
    for axis in np.flatnonzero(points.any(axis=0)):
        total += np.abs(origins[:, axis, None] - points[:, axis])
    return total
