"""The Pareto local search that both rivals use where the paper's algorithm anneals."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp.model.scale import Integers
from variator.rivals.genes import Genes
from variator.search.algorithm import Generation, Offspring, Population, SearchProblem
from variator.search.kernel import below, inner, kernel, signed
from variator.search.new_points import NewPoints, collected, empty_new_points, offer
from variator.search.shop import WIDTH, Flags, Indices, Shop, Values
from variator.search.timeline import Timeline, decode_order, new_timeline

_MOST_NEW_POINTS = 10_000  # kept from one generation

# A step changes an operation's place, its machine or both, each as often.
_STEP_KINDS = 3
_ONLY_PLACE = 0  # the draw for the first kind
_ONLY_MACHINE = 1  # the draw for the second


class Climb(NamedTuple):
    """Individuals that each take some steps of local search, one to a row."""

    genes: Indices
    values: Integers
    met_new_point: Flags  # by row: whether it met a schedule that was new to the archive

    @property
    def population(self) -> Population:
        return Population(self.genes, self.values)


class Climber:
    """One generation's evaluations: it counts them all, and offers each schedule to the archive."""

    def __init__(self, problem: SearchProblem, generation: Generation) -> None:
        self._shop = problem.shop
        self._workers = problem.workers
        self._rng = generation.rng
        self._new_points = empty_new_points(problem.shop.operations, generation.archive, _MOST_NEW_POINTS)
        self._evaluations = 0

    def evaluate(self, genes: Genes) -> Population:
        """These rows of genes with their values."""
        return self.climb(genes, 1).population

    def climb(self, genes: Genes, evaluations: int) -> Climb:
        """Where each row ends after that many evaluations, the first of which is of the row itself."""
        shop = self._shop
        climb = Climb(
            genes=genes.astype(np.uint32),
            values=np.empty((len(genes), WIDTH), np.int64),
            met_new_point=np.zeros(len(genes), np.bool_),
        )
        timeline = new_timeline(shop)
        halt = self._workers.halt
        self._workers.call(
            lambda: _climb_each(shop, timeline, climb, evaluations - 1, self._new_points, self._rng, halt)
        )
        self._evaluations += len(genes) * evaluations
        return climb

    def offspring(self, population: Population, **memory: NDArray[np.generic]) -> Offspring:
        """The generation's outcome: this population, and all that the climbs met."""
        return Offspring(population, [collected(self._new_points)], self._evaluations, memory)


@kernel
def _climb_each(
    shop: Shop,
    timeline: Timeline,
    climb: Climb,
    steps: int,
    new_points: NewPoints,
    rng: np.random.Generator,
    halt: Integers,
) -> None:
    """Let each row take random steps. A step stands if it loses nothing, or if it gives a new point."""
    for row in range(len(climb.genes)):
        if halt[0]:
            return
        option = climb.genes[row, : shop.operations]
        order = climb.genes[row, shop.operations :]
        values = decode_order(shop, timeline, option, order)
        climb.met_new_point[row] = offer(new_points, values, timeline.option, timeline.start)
        for _ in range(steps):
            origin = below(rng, shop.operations)
            operation = order[origin]
            old_option = option[operation]
            kind = below(rng, _STEP_KINDS)
            if kind != _ONLY_PLACE:
                option[operation] = _other_option(shop, operation, old_option, rng)
            keeps_place = kind == _ONLY_MACHINE and option[operation] != old_option
            target = origin if keeps_place else _other_place(shop, order, origin, rng)
            _shift(order, origin, target)

            tried = decode_order(shop, timeline, option, order)
            is_new = offer(new_points, tried, timeline.option, timeline.start)
            climb.met_new_point[row] |= is_new
            if is_new or _no_worse(tried, values):
                values = tried
            else:
                option[operation] = old_option
                _shift(order, target, origin)
        for objective in range(WIDTH):
            climb.values[row, objective] = values[objective]


@inner
def _other_option(shop: Shop, operation: int, option: int, rng: np.random.Generator) -> int:
    """Another of an operation's options, if it has one."""
    first = signed(shop.first_option[operation])
    return _other_in_range(first, signed(shop.first_option[operation + 1]) - first, signed(option), rng)


@inner
def _other_place(shop: Shop, order: Indices, origin: int, rng: np.random.Generator) -> int:
    """Another place between the neighbours in its job for the operation at `origin`, if there is one."""
    job = shop.job[order[origin]]
    first = last = origin
    while first > 0 and shop.job[order[first - 1]] != job:
        first -= 1
    while last < shop.operations - 1 and shop.job[order[last + 1]] != job:
        last += 1
    return _other_in_range(first, last - first + 1, origin, rng)


@inner
def _other_in_range(first: int, count: int, present: int, rng: np.random.Generator) -> int:
    """A random one of `count` numbers from `first` on: not the present one, unless that is the only one."""
    onward = 1 + below(rng, count - 1)
    return first + (present - first + onward) % count


@inner
def _shift(order: Indices, origin: int, target: int) -> None:
    """Move the operation at one place to another, and let those between close up."""
    operation = order[origin]
    direction = 1 if target > origin else -1
    for place in range(origin, target, direction):
        order[place] = order[place + direction]
    order[target] = operation


@inner
def _no_worse(values: Values, than: Values) -> bool:
    no_worse = True
    for objective in range(WIDTH):
        no_worse &= values[objective] <= than[objective]
    return no_worse
