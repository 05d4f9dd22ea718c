"""The rivals' own selection: Pareto rank, then crowding distance, as in NSGA-II (Deb et al., 2002)."""

import moocore
import numpy as np

from fjsp.model.scale import Integers
from variator.search.shop import Reals


def best_first(values: Integers) -> Integers:
    """Row numbers from best to worst. Of equal rows the first counts, and its copies go behind everything else."""
    order = np.lexsort(values.T[::-1])
    equals_previous = (values[order[1:]] == values[order[:-1]]).all(axis=1)
    is_copy = np.concatenate(([False], equals_previous))
    distinct = order[~is_copy]
    varies = np.ptp(values, axis=0) > 0
    points = values[distinct][:, varies].astype(float)
    ranks = moocore.pareto_rank(points) if points.shape[1] > 1 else np.arange(len(points))
    by_merit = np.lexsort((-_crowding_distances(points, ranks), ranks))
    return np.concatenate((distinct[by_merit], order[is_copy]))


def tournament(values: Integers, count: int, entrants: int, rng: np.random.Generator) -> Integers:
    """The rows that win `count` contests, each among `entrants` random rows."""
    drawn_places = rng.integers(len(values), size=(count, entrants))
    winners: Integers = best_first(values)[drawn_places.min(axis=1)]
    return winners


def _crowding_distances(points: Reals, ranks: Integers) -> Reals:
    """Each point's crowding distance within its rank, with every objective scaled by its whole range."""
    distances = np.zeros(len(points))
    for column in points.T:
        order = np.lexsort((column, ranks))
        share_a_rank = np.diff(ranks[order]) == 0
        gaps = np.where(share_a_rank, np.diff(column[order]) / np.ptp(column), np.inf)
        gap_before = np.concatenate(([np.inf], gaps))
        gap_after = np.concatenate((gaps, [np.inf]))
        distances[order] += gap_before + gap_after
    return distances
