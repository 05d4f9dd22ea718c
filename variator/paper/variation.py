"""Uniform crossover and two-swap mutation."""

from typing import NamedTuple

import numpy as np

from variator.kernel import below, inner, kernel
from variator.settings import Settings
from variator.shop import Indices, Shop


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
    """Swap pairs of genes within each chromosome. An operation that cannot use its partner's machine draws another."""
    for pair in _pairs(shop.operations, reach.allocation, rng):
        for operation, machine in zip(pair, shop.machine[genes[pair[::-1]]], strict=True):
            own = np.arange(shop.first_option[operation], shop.first_option[operation + 1])
            fitting = own[shop.machine[own] == machine]
            genes[operation] = rng.choice(fitting if len(fitting) else own)
    sequences = genes[shop.operations :].reshape(shop.machines, shop.jobs)
    for pair in _pairs(shop.machines, reach.sequencing, rng):
        sequences[pair] = sequences[pair[::-1]]


def _pairs(genes: int, touched: int, rng: np.random.Generator) -> np.ndarray:
    swaps = min((touched + 1) // 2, genes // 2)
    return rng.choice(genes, (swaps, 2), replace=False)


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
