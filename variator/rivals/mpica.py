"""Genetic and ant populations that compete and cooperate, in the style of MPICA (Xing, Chen and Yang, 2011).

The populations lie one after another in the rows of the whole. They compete for a generation's children, by how often
theirs find something new, and they cooperate by passing on their best.
"""

from typing import NamedTuple

import numpy as np

from variator.rivals.ants import Colony, deposit
from variator.rivals.genes import Genes, archived_genes, crossed, mutated, random_genes
from variator.rivals.local_search import Climber
from variator.rivals.ranking import best_first, tournament
from variator.search.algorithm import Generation, Offspring, Population, SearchProblem
from variator.search.shop import Reals, Shop

_EFFORT = 40  # evaluations for a child; 200 children then spend about as many as a generation of the paper's algorithm
_ASSURED_SHARE = 0.2  # of the children, dealt evenly, so that a population can recover from a bad spell
_LEAST_CLAIM = 1e-6  # added to each merit, so that the shares drift back to even when none finds anything
_FORGETTING = 0.2  # the weight of the latest generation in a population's merit
_MIGRATION_PERIOD = 5  # generations from one migration to the next
_MIGRANT_SHARE = 0.1  # of a population's size, that it is offered from each of two sources


class Breeder(NamedTuple):
    """A genetic population's settings."""

    entrants: int  # in a tournament
    crossover_share: float  # of a child's genes, those from its second parent
    mutations: float  # options that a child draws anew on average, and as many places

    def breed(self, shop: Shop, members: Population, count: int, rng: np.random.Generator) -> Genes:
        """So many children of the winners of tournaments."""
        parent_rows = tournament(members.values, 2 * count, self.entrants, rng).reshape(2, count)
        first, second = members.genes[parent_rows]
        children = crossed(shop, first, second, self.crossover_share, rng)
        return mutated(shop, children, self.mutations, rng)


# The populations: a bold and a careful one of each kind.
_KINDS = (
    Breeder(entrants=2, crossover_share=0.5, mutations=1.0),
    Colony(greed=4.0, evaporation=0.1),
    Breeder(entrants=3, crossover_share=0.15, mutations=0.5),
    Colony(greed=12.0, evaporation=0.3),
)


class Mpica:
    """Its memory has a row for each population: `merit`, its recent share of successful children, and `pheromone`."""

    def __init__(self, problem: SearchProblem) -> None:
        self._problem = problem
        self._shop = problem.shop

    def first_population(self, generation: Generation) -> Offspring:
        climber = Climber(self._problem, generation)
        everyone = climber.evaluate(random_genes(self._shop, generation.size, generation.rng))
        count = min(len(_KINDS), len(everyone))
        pheromone = np.tile(deposit(self._shop, everyone.genes), (count, 1))  # a breeder's row lies unused
        return climber.offspring(everyone, merit=np.zeros(count), pheromone=pheromone)

    def offspring(self, parents: Population, generation: Generation) -> Offspring:
        shop = self._shop
        rng = generation.rng
        climber = Climber(self._problem, generation)
        merit = generation.memory["merit"].copy()
        pheromone = generation.memory["pheromone"].copy()
        populations = [parents.take(rows) for rows in np.array_split(np.arange(len(parents)), len(merit))]
        if generation.number % _MIGRATION_PERIOD == 0:
            populations = self._after_migration(populations, climber, generation)
        quotas = rng.multinomial(generation.size, shares(merit))
        for index in rng.permutation(len(populations)):  # whoever goes first has the easier discoveries
            kind = _KINDS[index]
            quota = int(quotas[index])
            if isinstance(kind, Colony):
                children = kind.build(shop, pheromone[index], quota, rng)
            else:
                children = kind.breed(shop, populations[index], quota, rng)
            climb = climber.climb(children, _EFFORT)
            success = climb.met_new_point.sum() / max(quota, 1)
            merit[index] += _FORGETTING * (success - merit[index])
            populations[index] = _survivors(populations[index], climb.population)
            if isinstance(kind, Colony):
                pheromone[index] = kind.reinforced(shop, pheromone[index], populations[index].genes)
        first, *others = populations
        return climber.offspring(first.followed_by(*others), merit=merit, pheromone=pheromone)

    def _after_migration(
        self, populations: list[Population], climber: Climber, generation: Generation
    ) -> list[Population]:
        """Each population is offered the best of the one before it, and as many members of the archive."""
        renewed = []
        for index, members in enumerate(populations):
            count = 1 + int(_MIGRANT_SHARE * (len(members) - 1))
            neighbour = populations[index - 1]
            from_neighbour = neighbour.take(best_first(neighbour.values)[:count])
            from_archive = climber.evaluate(archived_genes(self._shop, generation.archive, count, generation.rng))
            renewed.append(_survivors(members, from_neighbour.followed_by(from_archive)))
        return renewed


def shares(merit: Reals) -> Reals:
    """Each population's share of the children."""
    claims = merit + _LEAST_CLAIM
    claims = _ASSURED_SHARE * claims.mean() + (1 - _ASSURED_SHARE) * claims
    return np.asarray(claims / claims.sum())


def _survivors(members: Population, newcomers: Population) -> Population:
    """The best of both, as many as there are members."""
    pool = newcomers.followed_by(members)  # a newcomer displaces its equal, which lets a population cross a plateau
    return pool.take(best_first(pool.values)[: len(members)])
