"""Genes, crossover and mutation. An individual is an option and a start for each operation."""

import numpy as np

from fjsp.model.scale import Integers
from variator.search.front import Solution
from variator.search.shop import Indices, Shop

_MUTATION = 0.05
_MUTATED_OPERATIONS = 2


def genes_of(option: Indices, start: Integers) -> Integers:
    return np.concatenate((option, start))


def solution_of(genes: Integers) -> Solution:
    half = len(genes) // 2
    return Solution(genes[:half].astype(np.uint32), genes[half:])


def child_of(shop: Shop, base: Solution, mate: Solution | None, rng: np.random.Generator) -> tuple[Indices, Indices]:
    """A child's options and order. With a mate, half of the operations take its machines."""
    option = base.option.copy()
    if mate is not None:
        np.copyto(option, mate.option, where=rng.random(shop.operations) < 0.5)
    if rng.random() < _MUTATION:
        for operation in rng.integers(shop.operations, size=_MUTATED_OPERATIONS).tolist():
            option[operation] = rng.integers(*shop.first_option[operation : operation + 2])
    return option, middles(shop, base).argsort(kind="stable").astype(np.uint32)


def middles(shop: Shop, solution: Solution) -> Integers:
    """Twice each operation's midpoint. Sorted stably by this, every job and every machine keeps its order."""
    return 2 * solution.start + shop.time[solution.option]
