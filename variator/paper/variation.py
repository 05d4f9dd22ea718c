"""Uniform crossover and two-swap mutation."""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.kernel import below, inner, kernel, signed
from variator.search.shop import Indices, Shop
from variator.search.timeline import options_of
from variator.settings import Settings


class Reach(NamedTuple):
    """How many genes of each chromosome a mutation or an annealing step touches."""

    allocation: int
    sequencing: int


def reach_of(shop: Shop, settings: Settings) -> Reach:
    shares = (settings.allocation_share * shop.operations, settings.sequencing_share * shop.machines)
    return Reach(*(max(1, int(share + 0.5)) for share in shares))


@kernel
def cross(shop: Shop, population: Indices, probability: float, rng: np.random.Generator) -> None:
    """Pairs of rows exchange each gene with probability 1/2. A machine's whole permutation is one gene."""
    for row in range(0, len(population) - 1, 2):
        if rng.random() < probability:
            first, second = population[row], population[row + 1]
            for operation in range(shop.operations):
                if rng.random() < 0.5:
                    first[operation], second[operation] = second[operation], first[operation]
            for machine in range(shop.machines):
                if rng.random() < 0.5:
                    _exchange(first[sequence(shop, machine)], second[sequence(shop, machine)])


def mutate(shop: Shop, genes: Indices, reach: Reach, rng: np.random.Generator) -> None:
    """Swap pairs of genes within each chromosome."""
    _swap(
        shop, genes, _pairs(shop.operations, reach.allocation, rng), _pairs(shop.machines, reach.sequencing, rng), rng
    )


def _pairs(genes: int, touched: int, rng: np.random.Generator) -> Integers:
    swaps = min((touched + 1) // 2, genes // 2)
    return rng.permutation(genes)[: 2 * swaps].reshape(swaps, 2)


@kernel
def _swap(shop: Shop, genes: Indices, operations: Integers, machines: Integers, rng: np.random.Generator) -> None:
    for pair in range(len(operations)):
        first, second = operations[pair, 0], operations[pair, 1]
        genes[first], genes[second] = (
            _option_on(shop, first, shop.machine[genes[second]], rng),
            _option_on(shop, second, shop.machine[genes[first]], rng),
        )
    for pair in range(len(machines)):
        _exchange(genes[sequence(shop, machines[pair, 0])], genes[sequence(shop, machines[pair, 1])])


@inner
def random_option(shop: Shop, operation: int, rng: np.random.Generator) -> int:
    first = signed(shop.first_option[operation])
    return first + below(rng, shop.first_option[operation + 1] - first)


@inner
def _option_on(shop: Shop, operation: int, machine: int, rng: np.random.Generator) -> int:
    """The operation's option on that machine or, if it cannot run there, any of its own."""
    for option in options_of(shop, operation):
        if shop.machine[option] == machine:
            return option
    return random_option(shop, operation, rng)


@inner
def sequence(shop: Shop, machine: int) -> slice:
    """Where a machine's permutation stands in a row of genes."""
    first = shop.operations + machine * shop.jobs
    return slice(first, first + shop.jobs)


@inner
def _exchange(first: Indices, second: Indices) -> None:
    for index in range(len(first)):
        first[index], second[index] = second[index], first[index]


@inner
def draw(items: Indices, place: int, rng: np.random.Generator) -> int:
    """One step of a shuffle: successive places give distinct random items."""
    other = place + below(rng, len(items) - place)
    items[place], items[other] = items[other], items[place]
    return items[place]
