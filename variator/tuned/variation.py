"""Genes, crossover and mutation. An individual is an option for each operation, and then a start for each."""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.front import Solution
from variator.search.shop import Indices, Shop

_MUTATION_SHARE = 0.05  # of the children
_MUTATED_OPERATIONS = 2  # that a mutation sends to a random machine


class UntimedSchedule(NamedTuple):
    """The decisions of a schedule, from which its times follow."""

    option: Indices  # by operation
    order: Indices  # the operations, with each job's in sequence; every machine keeps to it


def genes_of(option: Indices, start: Integers) -> Integers:
    return np.concatenate((option, start))


def solution_of(genes: Integers) -> Solution:
    half = len(genes) // 2
    return Solution(genes[:half].astype(np.uint32), genes[half:])


def whole_genes_of(solution: Solution) -> Integers:
    """The genes of a solution that may have crews. They follow the starts."""
    crews = [] if solution.crew is None else [solution.crew.ravel()]
    return np.concatenate((solution.option, solution.start, *crews))


def whole_solution_of(genes: Integers, operations: int) -> Solution:
    """The reverse of `whole_genes_of`."""
    crews = genes[2 * operations :]
    solution = solution_of(genes[: 2 * operations])
    return solution._replace(crew=crews.reshape(operations, -1)) if len(crews) else solution


def child_of(shop: Shop, base: Solution, mate: Solution | None, rng: np.random.Generator) -> UntimedSchedule:
    """A child with the base's order. With a mate, half of the operations take its machines, by uniform crossover."""
    option = base.option.copy()
    if mate is not None:
        np.copyto(option, mate.option, where=rng.random(shop.operations) < 0.5)
    if rng.random() < _MUTATION_SHARE:
        for operation in rng.integers(shop.operations, size=_MUTATED_OPERATIONS).tolist():
            option[operation] = rng.integers(shop.first_option[operation], shop.first_option[operation + 1])
    order = doubled_midpoints(shop, base).argsort(kind="stable")
    return UntimedSchedule(option, order.astype(np.uint32))


def doubled_midpoints(shop: Shop, solution: Solution) -> Integers:
    """Twice each operation's midpoint in time. Sorted stably by this, every job and every machine keeps its order."""
    return 2 * solution.start + shop.time[solution.option]
