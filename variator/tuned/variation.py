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


def child_of(
    shop: Shop, base: Solution, mate: Solution | None, by_job: bool, rng: np.random.Generator
) -> tuple[Indices, Indices]:
    """An option for each operation, and an order that keeps each job's operations in sequence.

    With a mate, either half of the jobs take its machines and its timing, or half of the operations its machines.
    """
    option, middle = base.option.copy(), _middles(shop, base)
    if mate is not None:
        taken = (rng.random(shop.jobs) < 0.5)[shop.job] if by_job else rng.random(shop.operations) < 0.5
        np.copyto(option, mate.option, where=taken)
        if by_job:
            np.copyto(middle, _middles(shop, mate), where=taken)
    if rng.random() < _MUTATION:
        for operation in rng.integers(shop.operations, size=_MUTATED_OPERATIONS).tolist():
            option[operation] = rng.integers(*shop.first_option[operation : operation + 2])
    return option, middle.argsort(kind="stable").astype(np.uint32)


def _middles(shop: Shop, solution: Solution) -> Integers:
    """Twice each operation's midpoint. Sorted stably by this, every job and every machine keeps its order."""
    return 2 * solution.start + shop.time[solution.option]
