"""What an algorithm is: one object that makes a first population, and offspring from parents.

An algorithm keeps no state between generations. All that it knows arrives in a `Generation` and all that it learns
leaves in a `Brood`, which is why a run can be checkpointed, cut short and repeated exactly.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from fjsp.model.instance import Instance
from fjsp.model.scale import Integers
from variator.search.front import Front
from variator.search.shop import Shop
from variator.search.workers import Workers
from variator.settings import ALGORITHMS, Settings


@dataclass(frozen=True, eq=False)
class Population:
    genes: NDArray[Any]  # a row of whole numbers for each individual, in the algorithm's own layout
    values: Integers  # a row for each individual

    def __len__(self) -> int:
        return len(self.genes)


@dataclass(frozen=True)
class Generation:
    number: int  # 0 makes the first population
    size: int  # how many individuals to make
    rng: np.random.Generator
    archive: Front
    memory: Mapping[str, NDArray[Any]]  # from the last brood; not to be changed in place
    stale: int = 0  # generations since the archive last changed


@dataclass(frozen=True)
class Brood:
    population: Population
    finds: Sequence[Front]  # schedules for the archive
    evaluations: int
    memory: Mapping[str, NDArray[Any]] = field(default_factory=dict)


class Outcome(NamedTuple):
    """What one task of a generation gives."""

    genes: Integers
    values: Integers
    finds: Front
    evaluations: int


def brood_of(outcomes: Sequence[Outcome], **memory: NDArray[Any]) -> Brood:
    genes, values, finds, evaluations = zip(*outcomes, strict=True)
    return Brood(Population(np.array(genes), np.array(values)), finds, sum(evaluations), memory)


@dataclass(frozen=True)
class SearchProblem:
    shop: Shop
    bounds: Integers  # a lower bound for each objective
    settings: Settings
    workers: Workers
    instance: Instance


class Algorithm(Protocol):
    """Made by calling, with a `Problem`, what `ALGORITHMS` names."""

    def first_population(self, generation: Generation) -> Brood: ...

    def offspring(self, parents: Population, generation: Generation) -> Brood:
        """The parents are the selector's choice or, for an algorithm with its own selection, its last population."""


def algorithm_for(problem: SearchProblem) -> Algorithm:
    module, name = ALGORITHMS.get(problem.settings.algorithm, "variator.custom.adapter.Adapter").rsplit(".", 1)
    algorithm: Algorithm = getattr(import_module(module), name)(problem)
    return algorithm
