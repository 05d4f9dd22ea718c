"""NSGA-II (Deb et al. 2002) as ETH wrote it: gaps are not divided by the objective's range."""

import math
from collections.abc import Iterator

import numpy as np

from pisa_protocol import Config, Selection, run_selector
from pisa_selectors.common import DistanceParameters as Parameters
from pisa_selectors.common import Reals, Rows, dominance, measurable, tournaments

_END_GAP = 1e99


def select(pool: Reals, config: Config, parameters: Parameters, rng: np.random.Generator) -> Selection:
    points = measurable(pool, parameters.normalize)
    varying = points[:, np.ptp(points, axis=0) > 0]  # a constant objective has no ends to favour
    fitness, ranked = np.full(len(pool), np.inf), 0
    for rank, members in enumerate(fronts(pool)):
        # Where 1/crowding is exactly 1 it must still beat the next front's ends, whose 1/crowding rounds to 0.
        fitness[members] = np.minimum(rank + 1 / crowding(varying[members]), math.nextafter(rank + 1, 0))
        if (ranked := ranked + len(members)) >= config.alpha:
            break
    archive = _swap_sorted(fitness, config.alpha)
    return Selection(archive, archive[tournaments(fitness[archive], config.mu, parameters.tournament, rng)])


def fronts(pool: Reals) -> Iterator[Rows]:
    """The non-dominated rows, then those that only they dominate, and so on."""
    beats = dominance(pool)
    dominators = beats.sum(axis=0, dtype=np.int32)
    while len(members := np.flatnonzero(dominators == 0)):
        yield members
        dominators -= beats[members].sum(axis=0, dtype=np.int32)
        dominators[members] = -1


def crowding(front: Reals) -> Reals:
    """1, plus the gap between each point's two neighbours in each objective."""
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
    if (keys[order[1:]] > keys[order[:-1]]).all():
        return order[:count]
    keys, rows = keys.copy(), list(range(len(keys)))
    for place in range(count):
        best = place + int(keys[place:].argmin())
        keys[best] = keys[place]
        rows[place], rows[best] = rows[best], rows[place]
    return np.array(rows[:count])


def main() -> None:
    run_selector(select, Parameters)


if __name__ == "__main__":
    main()
