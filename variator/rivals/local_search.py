"""The Pareto local search that both rivals use where the paper's algorithm anneals."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp.model.scale import Integers
from variator.rivals.genes import Genes
from variator.search.algorithm import Brood, Generation, Population, SearchProblem
from variator.search.kernel import below, inner, kernel
from variator.search.new_points import Finds, collected, new_finds, offer
from variator.search.shop import WIDTH, Indices, Shop, Values
from variator.search.timeline import Timeline, decode_order, new_timeline

_FINDS_AT_ONCE = 10_000


class Climb(NamedTuple):
    genes: Indices
    values: Integers
    discovered: NDArray[np.bool_]  # by row: it met a schedule that was new to the archive


class Climber:
    """One generation's evaluations: it counts them all, and offers each schedule to the archive."""

    def __init__(self, problem: SearchProblem, generation: Generation) -> None:
        self._shop, self._workers, self._rng = problem.shop, problem.workers, generation.rng
        self._finds = new_finds(problem.shop.operations, generation.archive, _FINDS_AT_ONCE)
        self._evaluations = 0

    def climb(self, genes: Genes, evaluations: int) -> Climb:
        """Where each row ends after that many evaluations, the first of which is of the row itself."""
        shop, workers = self._shop, self._workers
        climb = Climb(genes.astype(np.uint32), np.empty((len(genes), WIDTH), np.int64), np.zeros(len(genes), np.bool_))
        arguments = (shop, new_timeline(shop), climb, evaluations - 1, self._finds, self._rng, workers.halt)
        workers.map(lambda given: _climb_each(*given), [arguments])  # on a worker, where it can be called off
        self._evaluations += len(genes) * evaluations
        return climb

    def brood(self, genes: Genes, values: Integers, **memory: NDArray[np.generic]) -> Brood:
        return Brood(Population(genes, values), [collected(self._finds)], self._evaluations, memory)


@kernel
def _climb_each(
    shop: Shop, timeline: Timeline, climb: Climb, steps: int, finds: Finds, rng: np.random.Generator, halt: Integers
) -> None:
    """A step gives one operation another place, another machine or both. It stands if it loses nothing or is new."""
    for row in range(len(climb.genes)):
        if halt[0]:
            return
        option, order = climb.genes[row, : shop.operations], climb.genes[row, shop.operations :]
        values = decode_order(shop, timeline, option, order)
        climb.discovered[row] = offer(finds, values, timeline.option, timeline.start)
        for _ in range(steps):
            origin = below(rng, shop.operations)
            operation = order[origin]
            former = option[operation]
            kind = below(rng, 3)
            option[operation] = former if kind == 0 else _other_option(shop, operation, former, rng)
            stays = kind == 1 and option[operation] != former
            target = origin if stays else _other_place(shop, order, origin, rng)
            _shift(order, origin, target)
            tried = decode_order(shop, timeline, option, order)
            is_new = offer(finds, tried, timeline.option, timeline.start)
            climb.discovered[row] |= is_new
            if is_new or _no_worse(tried, values):
                values = tried
            else:
                option[operation] = former
                _shift(order, target, origin)
        for objective in range(WIDTH):
            climb.values[row, objective] = values[objective]


@inner
def _other_option(shop: Shop, operation: int, option: int, rng: np.random.Generator) -> int:
    first, end = np.int64(shop.first_option[operation]), np.int64(shop.first_option[operation + 1])
    return int(first + (option - first + 1 + below(rng, int(end - first) - 1)) % (end - first))


@inner
def _other_place(shop: Shop, order: Indices, origin: int, rng: np.random.Generator) -> int:
    """Another place between the neighbours in its job for the operation at `origin`, if there is one."""
    job = shop.job[order[origin]]
    first = last = origin
    while first > 0 and shop.job[order[first - 1]] != job:
        first -= 1
    while last < shop.operations - 1 and shop.job[order[last + 1]] != job:
        last += 1
    return first + (origin - first + 1 + below(rng, last - first)) % (last - first + 1)


@inner
def _shift(order: Indices, origin: int, target: int) -> None:
    operation = order[origin]
    step = 1 if target > origin else -1
    for place in range(origin, target, step):
        order[place] = order[place + step]
    order[target] = operation


@inner
def _no_worse(values: Values, than: Values) -> bool:
    no_worse = True
    for objective in range(WIDTH):
        no_worse &= values[objective] <= than[objective]
    return no_worse
