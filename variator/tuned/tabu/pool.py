"""For makespan alone: a pool of good schedules that are kept apart, and children from the paths between them.

The front is then one point, and a selector sees nothing but makespans, so it cannot tell twins from strangers.
"""

import numpy as np

from fjsp.model.scale import Integers
from variator.search.algorithm import Population
from variator.search.front import Solution
from variator.search.shop import MAKESPAN, Indices, Reals, Shop
from variator.tuned.variation import middles, solution_of

_SIZE = 10
_FIRST_CYCLE, _GROWTH = 135, 3  # generations
_APART = 0.5  # the share of operations that should have another neighbour, when a cycle begins
_WAY = (0.3, 0.5)  # how far a child lies from its first parent


def _spacing(generation: int) -> float:
    """It falls to 0 in each cycle, so that the pool first explores and then closes in."""
    done, length = generation, _FIRST_CYCLE
    while done > length:
        done, length = done - length, _GROWTH * length
    return _APART * (1 - done / length)


def survivors(shop: Shop, children: Population, pool: Population, generation: int) -> Population:
    """Again and again the best that is far enough from those chosen, or else the farthest. Of equals, a child."""
    genes, values = np.concatenate((children.genes, pool.genes)), np.concatenate((children.values, pool.values))
    neighbours = np.array([_neighbours(shop, solution_of(each)) for each in genes])
    nearest: Reals = np.ones(len(genes))
    chosen, apart = [], _spacing(generation)
    for _ in range(min(_SIZE, len(genes))):
        is_far = nearest > apart
        row = np.where(is_far, values[:, MAKESPAN], np.inf).argmin() if is_far.any() else nearest.argmax()
        chosen.append(row)
        nearest = np.minimum(nearest, (neighbours != neighbours[row]).mean(axis=1))
        nearest[row] = -1
    return Population(genes[chosen], values[chosen])


def relinked(shop: Shop, origin: Solution, guide: Solution, rng: np.random.Generator) -> tuple[Indices, Indices]:
    """A point on the way from one to the other. Blending their times keeps every order on which they agree."""
    way = rng.uniform(*_WAY)
    option = np.where(rng.random(shop.operations) < way, guide.option, origin.option)
    blend = (1 - way) * middles(shop, origin) + way * middles(shop, guide)
    return option, blend.argsort(kind="stable").astype(np.uint32)


def _neighbours(shop: Shop, solution: Solution) -> Integers:
    """For each operation, the option that comes before it on its machine, or a mark of that machine."""
    machine = shop.machine[solution.option].astype(np.int64)
    queue, before = np.lexsort((solution.start, machine)), -1 - machine
    follows = machine[queue[1:]] == machine[queue[:-1]]
    before[queue[1:][follows]] = solution.option[queue[:-1][follows]]
    return before
