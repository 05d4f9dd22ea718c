"""Where on the front each walk of a generation works, and with which parent."""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.shop import COST, MAKESPAN, MAX_WORKLOAD, TOTAL_WORKLOAD, Reals, Shop

_PUSHING_SHARE = 0.1  # of the walks, those that push an end of the front further; they are the longest
_BY_SUM_SHARE = 0.6  # of the others, those spread evenly over cost, which favours the steep, hard part
# Short walks gain most for their steps, and long ones leave a basin. The longest come first, so threads end together.
_LONGEST = 2.6  # times the usual number of steps
_SHORTEST = 0.1  # times the usual number of steps
_START_SPREAD = 2.0  # the standard deviation of a start's distance from its focus, in points of the front
_NEIGHBOUR_SPREAD = 3.0  # that of a neighbour's, in hundredths of the front, or in points if it has fewer than 100


class ObjectiveRoles(NamedTuple):
    """The run's objectives, as columns of a row of values."""

    sums: list[int]  # these become a weight for each option
    capped: list[int]  # these are longest times, and become caps

    @property
    def is_curve(self) -> bool:
        """Whether the front's points lie in order along one line, trading a sum against a time."""
        return len(self.sums) == len(self.capped) == 1

    @property
    def is_makespan_alone(self) -> bool:
        return not self.sums and self.capped == [MAKESPAN]


class WalkFocus(NamedTuple):
    """Where one walk works. Points are rows of the front."""

    point: int  # the one to improve on
    pushed: int | None  # the objective to push down, if the point is that end
    start: int  # a point near it
    neighbour: int  # a point somewhat further off
    parent: int  # the row of the parent nearest to it
    must_beat: bool  # whether to be faster than the point, rather than as fast and cheaper
    length: float  # of the walk, as a multiple of the usual


def roles_of(shop: Shop) -> ObjectiveRoles:
    return ObjectiveRoles(
        sums=[objective for objective in (COST, TOTAL_WORKLOAD) if shop.wanted[objective]],
        capped=[objective for objective in (MAKESPAN, MAX_WORKLOAD) if shop.wanted[objective]],
    )


class FocusChooser:
    """Spreads a generation's walks over a front, which is given by its values. `tick` is the least step in time."""

    def __init__(self, roles: ObjectiveRoles, front: Integers, tick: int, rng: np.random.Generator) -> None:
        self._roles = roles
        self._front = front
        self._tick = tick
        self._rng = rng
        self._ranges = np.maximum(np.ptp(front, axis=0), 1)
        self._scaled_front = front / self._ranges

    def choose(self, parents: Integers, count: int, gap_share: float) -> list[WalkFocus]:
        """So many focuses, the longest walk first. `gap_share` of them go where a curve has room for another point."""
        rng = self._rng
        scaled_parents = parents / self._ranges
        must_beat = rng.random(count) < 0.5
        points = self._by_parent_or_at_random(scaled_parents, count)
        if self._roles.is_curve:
            by_sum = self._evenly_by_sum(count)
            points = np.where(rng.random(count) < _BY_SUM_SHARE, by_sum, points)
            gaps = self._gap_sizes()
            if gaps.any():
                is_in_gap = rng.random(count) < gap_share
                points = np.where(is_in_gap, self._slower_sides(gaps, count), points)
                must_beat |= is_in_gap

        ranks = (np.arange(count) + rng.random()) / count  # from 0 for the longest walk to 1 for the shortest
        pushed: list[int | None] = [None] * count
        if self._roles.capped:
            for walk in np.flatnonzero(ranks < _PUSHING_SHARE):
                objective = int(rng.choice(self._roles.capped))
                pushed[walk] = objective
                points[walk] = self._front[:, objective].argmin()

        starts, neighbours = self._points_near(points)
        nearest_parents = _distances(self._scaled_front[points], scaled_parents).argmin(axis=1)
        lengths = _LONGEST * (_SHORTEST / _LONGEST) ** ranks
        return [
            WalkFocus(
                point=int(points[walk]),
                pushed=pushed[walk],
                start=int(starts[walk]),
                neighbour=int(neighbours[walk]),
                parent=int(nearest_parents[walk]),
                must_beat=bool(must_beat[walk]),
                length=float(lengths[walk]),
            )
            for walk in range(count)
        ]

    def _by_parent_or_at_random(self, scaled_parents: Reals, count: int) -> Integers:
        """For half of the walks the point nearest to a parent, and for the others any point."""
        in_turn = scaled_parents[np.arange(count) % len(scaled_parents)]
        by_parent = _distances(in_turn, self._scaled_front).argmin(axis=1)
        is_by_parent = self._rng.random(count) < 0.5
        return np.where(is_by_parent, by_parent, self._rng.integers(len(self._front), size=count))

    def _evenly_by_sum(self, count: int) -> Integers:
        """The points of a curve that are nearest to sums drawn evenly from its range."""
        sums = self._front[:, self._roles.sums[0]]
        drawn = self._rng.uniform(sums.min(), sums.max(), (count, 1))
        return np.abs(sums - drawn).argmin(axis=1)

    def _gap_sizes(self) -> Integers:
        """For each two neighbours on a curve, how far apart their sums are, or 0 if no time fits between theirs."""
        sum_steps = np.abs(np.diff(self._front[:, self._roles.sums[0]]))
        time_steps = np.abs(np.diff(self._front[:, self._roles.capped[0]]))
        return np.where(time_steps > self._tick, sum_steps, 0)

    def _slower_sides(self, gaps: Integers, count: int) -> Integers:
        """Draw gaps in proportion to their sizes, and give the slower point of each."""
        drawn = self._rng.choice(len(gaps), count, p=gaps / gaps.sum())
        is_sorted_by_time = self._roles.capped == [MAKESPAN]  # otherwise it is sorted by the sum, and the time falls
        return drawn + 1 if is_sorted_by_time else drawn

    def _points_near(self, points: Integers) -> Integers:
        """Two rows: for each of these points one close by, and one somewhat further off."""
        size = len(self._front)
        spreads = [[_START_SPREAD], [_NEIGHBOUR_SPREAD * max(1, size / 100)]]
        offsets = self._rng.normal(0, spreads, (2, len(points))).round().astype(int)
        if self._roles.is_curve:
            return np.clip(points + offsets, 0, size - 1)
        by_distance = _distances(self._scaled_front[points], self._scaled_front).argsort(axis=1)
        nearness = np.minimum(2 * np.abs(offsets), size - 1)  # on a curve, the k-th to one side is the 2k-th nearest
        return by_distance[np.arange(len(points)), nearness]


def _distances(origins: Reals, points: Reals) -> Reals:
    """The Manhattan distance from each origin to each point, over the objectives in which some point is not 0."""
    total = np.zeros((len(origins), len(points)))
    for objective in np.flatnonzero(points.any(axis=0)):
        total += np.abs(origins[:, objective, None] - points[:, objective])
    return total
