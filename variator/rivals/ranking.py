"""The rivals' own selection: Pareto rank first, then room among neighbours."""

import moocore
import numpy as np

from fjsp.model.scale import Integers
from variator.search.shop import Reals


def best_first(values: Integers) -> Integers:
    """Row numbers from best to worst. Of equal rows the first counts, and its copies go behind everything else."""
    order = np.lexsort(values.T[::-1])
    is_copy = np.concatenate(([False], (values[order[1:]] == values[order[:-1]]).all(axis=1)))
    distinct = order[~is_copy]
    points = values[distinct][:, np.ptp(values, axis=0) > 0].astype(float)
    ranks = moocore.pareto_rank(points) if points.shape[1] > 1 else np.arange(len(points))
    return np.concatenate((distinct[np.lexsort((-_crowding(points, ranks), ranks))], order[is_copy]))


def tournament(values: Integers, count: int, entrants: int, rng: np.random.Generator) -> Integers:
    """The rows that win `count` contests, each among `entrants` random rows."""
    winners: Integers = best_first(values)[rng.integers(len(values), size=(count, entrants)).min(axis=1)]
    return winners


def _crowding(points: Reals, ranks: Integers) -> Reals:
    """Deb's crowding distance within each rank, every objective scaled by its whole range."""
    room = np.zeros(len(points))
    for column in points.T:
        order = np.lexsort((column, ranks))
        gaps = np.where(np.diff(ranks[order]) == 0, np.diff(column[order]) / np.ptp(column), np.inf)
        room[order] += np.concatenate(([np.inf], gaps)) + np.concatenate((gaps, [np.inf]))
    return room
