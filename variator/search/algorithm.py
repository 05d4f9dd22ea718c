"""What an algorithm is: one object that makes a first population, and offspring from parents.

An algorithm keeps no state between generations. All that it knows arrives in a `Generation` and all that it learns
leaves in its `Offspring`, which is why a run can be checkpointed, cut short and repeated exactly.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fjsp.model.instance import Instance
from fjsp.model.scale import Integers
from variator.search.front import Front
from variator.search.shop import Shop
from variator.search.workers import Workers
from variator.settings import Settings

# What an algorithm hands on to its next generation. A checkpoint stores each array under its key.
Memory: TypeAlias = Mapping[str, NDArray[Any]]


@dataclass(frozen=True, eq=False)
class Population:
    """Individuals, one to a row."""

    genes: NDArray[Any]  # whole numbers, in the algorithm's own layout
    values: Integers  # of every objective, in ticks

    def __len__(self) -> int:
        return len(self.genes)

    def take(self, rows: Integers | slice) -> "Population":
        """The individuals in these rows."""
        return Population(self.genes[rows], self.values[rows])

    def followed_by(self, *others: "Population") -> "Population":
        """These individuals, and then those of the other populations."""
        parts = (self, *others)
        return Population(np.vstack([part.genes for part in parts]), np.vstack([part.values for part in parts]))


@dataclass(frozen=True)
class Generation:
    """All that an algorithm is told when it is asked for individuals."""

    number: int  # 0 makes the first population
    size: int  # how many individuals to make
    rng: np.random.Generator
    archive: Front
    memory: Memory  # from the last generation; not to be changed in place
    stagnation: int = 0  # generations since the archive last changed


@dataclass(frozen=True)
class Offspring:
    """All that a generation gives."""

    population: Population
    new_points: Sequence[Front]  # schedules met on the way that the archive did not dominate
    evaluations: int
    memory: Memory = field(default_factory=dict)


class EvaluatedChild(NamedTuple):
    """One individual, as a worker thread hands it back."""

    genes: Integers  # in the algorithm's own layout
    values: Integers  # of every objective, in ticks
    new_points: Front  # met while it was made
    evaluations: int  # spent on it


def offspring_of(children: Sequence[EvaluatedChild], **memory: NDArray[Any]) -> Offspring:
    """Gather a generation's children."""
    genes = np.array([child.genes for child in children])
    values = np.array([child.values for child in children])
    return Offspring(
        population=Population(genes, values),
        new_points=[child.new_points for child in children],
        evaluations=sum(child.evaluations for child in children),
        memory=memory,
    )


@dataclass(frozen=True)
class SearchProblem:
    """What an algorithm is made from. It stays the same for a whole run."""

    shop: Shop
    bounds: Integers  # a lower bound for each objective
    settings: Settings
    workers: Workers
    instance: Instance


class Algorithm(Protocol):
    """A search, seen from its run. `variator.run.algorithms` makes the one that the settings name."""

    def first_population(self, generation: Generation) -> Offspring:
        """Make generation 0. The archive holds the schedules to start from, if there are any."""

    def offspring(self, parents: Population, generation: Generation) -> Offspring:
        """The parents are the selector's choice or, for an algorithm with its own selection, its last population."""
