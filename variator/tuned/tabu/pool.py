"""For makespan alone: a pool of good schedules that are kept apart, and children from the paths between them.

The front is then one point, and a selector sees nothing but makespans, so it cannot keep a population diverse. Tabu
search with path relinking in such a pool follows Peng, Lü and Cheng (2015).
"""

import numpy as np

from fjsp.model.scale import Integers
from variator.search.algorithm import Population
from variator.search.front import Solution
from variator.search.shop import MAKESPAN, Reals, Shop
from variator.tuned.variation import UntimedSchedule, doubled_midpoints, solution_of

_SIZE = 10  # schedules in the pool
_FIRST_CYCLE = 135  # generations
_GROWTH = 3  # from one cycle's length to the next
_FIRST_SPACING = 0.5  # the distance that members keep when a cycle begins
_WAY = (0.3, 0.5)  # a child lies a share in this range of the way from its origin to its guide


def survivors(shop: Shop, children: Population, pool: Population, generation: int) -> Population:
    """The next pool. Each member is the best that is far enough from those before it, or else the farthest.

    The distance between two schedules is the share of operations with another predecessor on their machine. Of equally
    good ones, a child goes first.
    """
    candidates = children.followed_by(pool)
    predecessors = np.array([_machine_predecessors(shop, solution_of(genes)) for genes in candidates.genes])
    spacing = _spacing(generation)
    to_nearest: Reals = np.ones(len(candidates))  # each candidate's distance from the nearest chosen one
    chosen = []
    for _ in range(min(_SIZE, len(candidates))):
        is_far = to_nearest > spacing
        makespans_of_far = np.where(is_far, candidates.values[:, MAKESPAN], np.inf)
        row = makespans_of_far.argmin() if is_far.any() else to_nearest.argmax()
        chosen.append(row)
        to_nearest = np.minimum(to_nearest, (predecessors != predecessors[row]).mean(axis=1))
        to_nearest[row] = -1  # so that it is not chosen again, even before a copy
    return candidates.take(np.array(chosen))


def relinked(shop: Shop, origin: Solution, guide: Solution, rng: np.random.Generator) -> UntimedSchedule:
    """A schedule on the way from one to the other. Blending their times keeps every order on which they agree."""
    way = rng.uniform(*_WAY)
    option = np.where(rng.random(shop.operations) < way, guide.option, origin.option)
    blend = (1 - way) * doubled_midpoints(shop, origin) + way * doubled_midpoints(shop, guide)
    return UntimedSchedule(option, blend.argsort(kind="stable").astype(np.uint32))


def _spacing(generation: int) -> float:
    """The distance that members should keep. It falls to 0 in each cycle, so the pool explores and then closes in."""
    done = generation
    length = _FIRST_CYCLE
    while done > length:
        done -= length
        length *= _GROWTH
    return _FIRST_SPACING * (1 - done / length)


def _machine_predecessors(shop: Shop, solution: Solution) -> Integers:
    """For each operation, the option that comes before it on its machine. A first one gets -1 - its machine."""
    machine = shop.machine[solution.option].astype(np.int64)
    queues = np.lexsort((solution.start, machine))
    earlier = queues[:-1]
    later = queues[1:]
    share_a_machine = machine[earlier] == machine[later]
    predecessors = -1 - machine
    predecessors[later[share_a_machine]] = solution.option[earlier[share_a_machine]]
    return predecessors
