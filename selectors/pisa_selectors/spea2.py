"""SPEA2 (Zitzler et al. 2002) as ETH wrote it: the nearest neighbour breaks ties, and adds no density term."""

import numpy as np

from pisa_protocol import Config, Selection, run_selector
from pisa_selectors.common import DistanceParameters as Parameters
from pisa_selectors.common import Reals, Rows, dominance, measurable, tournaments


def select(pool: Reals, config: Config, parameters: Parameters, rng: np.random.Generator) -> Selection:
    beats = dominance(pool)
    fitness = np.einsum("a,ab->b", beats.sum(axis=1), beats)  # the strengths of each point's dominators
    points = measurable(pool, parameters.normalize)
    best = np.flatnonzero(fitness == 0)
    if len(best) > config.alpha:
        kept, room = thin(points[best], config.alpha, rng)
        archive = best[kept]
    else:
        room = _squared_distances(points).min(axis=1)
        archive = np.sort(np.lexsort((-room, fitness))[: config.alpha])
        room = room[archive]
    progress = np.lexsort((-room, fitness[archive])).argsort()
    return Selection(archive, archive[tournaments(progress, config.mu, parameters.tournament, rng)])


def thin(points: Reals, alpha: int, rng: np.random.Generator) -> tuple[Rows, Reals]:
    """Drop the most crowded point until alpha remain. Give the rows kept, and how far each is from its nearest."""
    rows = _without_spare_copies(points, alpha, rng)
    distances = _squared_distances(points[rows])
    neighbour = distances.argmin(axis=1)
    nearest = distances[np.arange(len(rows)), neighbour]
    for _ in range(len(rows) - alpha):
        victim, *rivals = (nearest == nearest[nearest.argmin()]).nonzero()[0].tolist()
        for rival in rivals:
            if _is_more_crowded(distances[rival].copy(), distances[victim].copy()):
                victim = rival
        neighbour[victim], nearest[victim], distances[:, victim] = -1, np.inf, np.inf
        for bereft in (neighbour == victim).nonzero()[0].tolist():
            neighbour[bereft] = closest = distances[bereft].argmin()
            nearest[bereft] = distances[bereft, closest]
    return rows[neighbour >= 0], nearest[neighbour >= 0]


def _is_more_crowded(ours: Reals, theirs: Reals) -> bool:
    """Compare two lists of distances, nearest first, using them up."""
    while True:
        mine, yours = ours.argmin(), theirs.argmin()
        if ours[mine] != theirs[yours] or ours[mine] == np.inf:
            return bool(ours[mine] < theirs[yours])
        ours[mine] = theirs[yours] = np.inf


def _without_spare_copies(points: Reals, alpha: int, rng: np.random.Generator) -> Rows:
    """Copies go first, those of the most repeated point before others, and at random among equals."""
    order = np.lexsort((rng.random(len(points)), *points.T))
    is_first = np.concatenate(([True], (points[order[1:]] != points[order[:-1]]).any(axis=1)))
    place = np.arange(len(points))
    copy_number = place - np.maximum.accumulate(np.where(is_first, place, 0))
    keep = max(alpha, int(is_first.sum()))
    return np.sort(order[np.lexsort((rng.random(len(points)), copy_number))[:keep]])


def _squared_distances(points: Reals) -> Reals:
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
