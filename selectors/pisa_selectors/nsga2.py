"""NSGA-II as ETH wrote it: crowding gaps are not divided by the objective's range.

Deb, Pratap, Agarwal and Meyarivan (2002), "A fast and elitist multiobjective genetic algorithm: NSGA-II", IEEE
Transactions on Evolutionary Computation 6(2).
"""

import math
from collections.abc import Iterator

import numpy as np

from pisa_protocol import Config, Selection, run_selector
from pisa_selectors.common import DistanceParameters as Parameters
from pisa_selectors.common import Reals, Rows, dominance, measurable, tournaments

_END_GAP = 1e99  # stands for the infinite gap beside the ends of a front


def select(pool: Reals, config: Config, parameters: Parameters, rng: np.random.Generator) -> Selection:
    """Keep the alpha points of the best fronts, the least crowded first, and choose parents in the same order."""
    points = measurable(pool, parameters.normalize)
    varying = points[:, np.ptp(points, axis=0) > 0]  # a constant objective has no ends to favour
    fitness = np.full(len(pool), np.inf)
    ranked = 0
    for rank, members in enumerate(fronts(pool)):
        # Where 1/crowding is exactly 1 it must still beat the next front's ends, whose 1/crowding rounds to 0.
        fitness[members] = np.minimum(rank + 1 / crowding(varying[members]), math.nextafter(rank + 1, 0))
        ranked += len(members)
        if ranked >= config.alpha:
            break
    archive = _swap_sorted(fitness, config.alpha)
    winners = tournaments(fitness[archive], config.mu, parameters.tournament, rng)
    return Selection(archive, parents=archive[winners])


def fronts(pool: Reals) -> Iterator[Rows]:
    """The non-dominated rows, then those that only they dominate, and so on."""
    beats = dominance(pool)
    dominators = beats.sum(axis=0, dtype=np.int32)
    while len(members := np.flatnonzero(dominators == 0)):
        yield members
        dominators -= beats[members].sum(axis=0, dtype=np.int32)
        dominators[members] = -1


def crowding(front: Reals) -> Reals:
    """Each point's crowding distance: 1, plus the gap between its two neighbours in each objective."""
    distance = np.ones(len(front))
    order = np.arange(len(front))
    for objective in front.T:
        order = order[_swap_sorted(objective[order], len(order))]
        values = objective[order]
        gaps = np.full(len(front), _END_GAP / (front.shape[1] + 1))
        gaps[1:-1] = values[2:] - values[:-2]
        distance[order] += gaps
    return distance


def _swap_sorted(keys: Reals, count: int) -> Rows:
    """The first `count` rows of a selection sort. Its unstable order among ties is part of ETH's behaviour."""
    order = keys.argsort()
    has_no_ties = (keys[order[1:]] > keys[order[:-1]]).all()
    if has_no_ties:
        return order[:count]
    keys = keys.copy()
    rows = list(range(len(keys)))
    for place in range(count):
        best = place + int(keys[place:].argmin())
        keys[best] = keys[place]
        rows[place], rows[best] = rows[best], rows[place]
    return np.array(rows[:count])


def main() -> None:
    run_selector(select, Parameters)


if __name__ == "__main__":
    main()
