"""SPEA2 as ETH wrote it: the nearest neighbour breaks ties, and adds no density term.

Zitzler, Laumanns and Thiele (2002), "SPEA2: Improving the strength Pareto evolutionary algorithm for multiobjective
optimization", EUROGEN 2001.
"""

import numpy as np

from pisa_protocol import Config, Selection, run_selector
from pisa_selectors.common import DistanceParameters as Parameters
from pisa_selectors.common import Reals, Rows, dominance, measurable, tournaments

_DROPPED = -1  # in place of the nearest neighbour of a point that truncation has removed


def select(pool: Reals, config: Config, parameters: Parameters, rng: np.random.Generator) -> Selection:
    """Keep the non-dominated points, truncated or filled up to alpha, and choose parents by fitness and isolation.

    A point's isolation is the squared distance to its nearest neighbour.
    """
    beats = dominance(pool)
    strength = beats.sum(axis=1)
    raw_fitness = np.einsum("a,ab->b", strength, beats)  # the sum of the strengths of each point's dominators
    points = measurable(pool, parameters.normalize)
    nondominated = np.flatnonzero(raw_fitness == 0)
    if len(nondominated) > config.alpha:
        kept, isolation = _truncate(points[nondominated], config.alpha, rng)
        archive = nondominated[kept]
    else:
        isolation_in_pool = _squared_distances(points).min(axis=1)
        archive = np.sort(_best_first(raw_fitness, isolation_in_pool)[: config.alpha])
        isolation = isolation_in_pool[archive]
    rank = _best_first(raw_fitness[archive], isolation).argsort()
    winners = tournaments(rank, config.mu, parameters.tournament, rng)
    return Selection(archive, parents=archive[winners])


def _best_first(raw_fitness: Rows, isolation: Reals) -> Rows:
    """The rows by rising raw fitness, and the most isolated first among equals."""
    return np.lexsort((-isolation, raw_fitness))


def _truncate(points: Reals, alpha: int, rng: np.random.Generator) -> tuple[Rows, Reals]:
    """Drop the most crowded point until alpha remain. Give the rows kept, and the isolation of each among them."""
    rows = _without_spare_copies(points, alpha, rng)
    distances = _squared_distances(points[rows])
    neighbour = distances.argmin(axis=1)
    isolation = distances[np.arange(len(rows)), neighbour]
    for _ in range(len(rows) - alpha):
        least_isolation = isolation[isolation.argmin()]  # quicker than min() on short arrays
        dropped, *tied = (isolation == least_isolation).nonzero()[0].tolist()
        for rival in tied:
            if _is_more_crowded(distances[rival], distances[dropped]):
                dropped = rival
        neighbour[dropped] = _DROPPED
        isolation[dropped] = np.inf
        distances[:, dropped] = np.inf

        for point in (neighbour == dropped).nonzero()[0].tolist():
            new_neighbour = distances[point].argmin()
            neighbour[point] = new_neighbour
            isolation[point] = distances[point, new_neighbour]
    is_kept = neighbour != _DROPPED
    return rows[is_kept], isolation[is_kept]


def _is_more_crowded(distances: Reals, other_distances: Reals) -> bool:
    """Whether a point's distances are less than another's where they first differ, taken nearest first.

    Most pairs differ at once, so this is quicker than sorting both.
    """
    first = distances.copy()
    second = other_distances.copy()
    while True:
        first_nearest = first.argmin()
        second_nearest = second.argmin()
        if first[first_nearest] != second[second_nearest] or first[first_nearest] == np.inf:
            return bool(first[first_nearest] < second[second_nearest])
        first[first_nearest] = np.inf
        second[second_nearest] = np.inf


def _without_spare_copies(points: Reals, alpha: int, rng: np.random.Generator) -> Rows:
    """The rows that are left once repeated points are dropped, as far as alpha allows.

    Copies of the most repeated point go before those of others, and chance decides among equals.
    """
    count = len(points)
    order = np.lexsort((rng.random(count), *points.T))  # equal points stand together, shuffled
    differs_from_previous = (points[order[1:]] != points[order[:-1]]).any(axis=1)
    is_first_copy = np.concatenate(([True], differs_from_previous))
    place = np.arange(count)
    place_of_first_copy = np.maximum.accumulate(np.where(is_first_copy, place, 0))
    copy_number = place - place_of_first_copy

    by_copy_number = np.lexsort((rng.random(count), copy_number))
    keep_count = max(alpha, int(is_first_copy.sum()))
    return np.sort(order[by_copy_number[:keep_count]])


def _squared_distances(points: Reals) -> Reals:
    """A matrix of the squared distance between every two points. A point is infinitely far from itself."""
    squares = np.zeros((len(points), len(points)))
    gaps = np.empty_like(squares)
    for objective in np.ascontiguousarray(points.T):
        np.subtract(objective[:, None], objective, out=gaps)
        squares += np.square(gaps, out=gaps)
    np.fill_diagonal(squares, np.inf)
    return squares


def main() -> None:
    run_selector(select, Parameters)


if __name__ == "__main__":
    main()
