"""The uniform crossover and the two-swap mutation of Frutos, Tohmé, Delbianco and Miguel (2016)."""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.kernel import below, inner, kernel, signed
from variator.search.shop import Indices, Shop
from variator.search.timeline import options_of
from variator.settings import Settings


class GeneCounts(NamedTuple):
    """How many genes of each chromosome a mutation or an annealing step touches."""

    allocation: int  # operations
    sequencing: int  # machines


def altered_genes(shop: Shop, settings: Settings) -> GeneCounts:
    """The settings' shares of the genes, rounded half up, and at least one gene each."""
    return GeneCounts(
        allocation=max(1, int(settings.allocation_share * shop.operations + 0.5)),
        sequencing=max(1, int(settings.sequencing_share * shop.machines + 0.5)),
    )


@kernel
def cross(shop: Shop, population: Indices, probability: float, rng: np.random.Generator) -> None:
    """Pairs of rows exchange each gene with probability 1/2. A machine's whole permutation is one gene."""
    for row in range(0, len(population) - 1, 2):
        if rng.random() < probability:
            first = population[row]
            second = population[row + 1]
            for operation in range(shop.operations):
                if rng.random() < 0.5:
                    first[operation], second[operation] = second[operation], first[operation]
            for machine in range(shop.machines):
                if rng.random() < 0.5:
                    _exchange(first[sequence(shop, machine)], second[sequence(shop, machine)])


def mutate(shop: Shop, genes: Indices, altered: GeneCounts, rng: np.random.Generator) -> None:
    """Swap pairs of genes within each chromosome."""
    operations = _random_pairs(shop.operations, altered.allocation, rng)
    machines = _random_pairs(shop.machines, altered.sequencing, rng)
    _swap(shop, genes, operations, machines, rng)


def _random_pairs(genes: int, touched: int, rng: np.random.Generator) -> Integers:
    """Disjoint pairs among so many genes, a row each, enough to touch `touched` of them."""
    swaps = min((touched + 1) // 2, genes // 2)
    return rng.permutation(genes)[: 2 * swaps].reshape(swaps, 2)


@kernel
def _swap(shop: Shop, genes: Indices, operations: Integers, machines: Integers, rng: np.random.Generator) -> None:
    """Let these pairs of operations exchange their machines, and these pairs of machines their permutations."""
    for pair in range(len(operations)):
        first = operations[pair, 0]
        second = operations[pair, 1]
        first_machine = shop.machine[genes[first]]
        second_machine = shop.machine[genes[second]]
        genes[first] = _option_on(shop, first, second_machine, rng)
        genes[second] = _option_on(shop, second, first_machine, rng)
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
    """One step of a Fisher-Yates shuffle: successive places give distinct random items."""
    other = place + below(rng, len(items) - place)
    items[place], items[other] = items[other], items[place]
    return items[place]
