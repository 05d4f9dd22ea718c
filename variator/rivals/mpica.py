"""Genetic and ant populations that compete and cooperate, in the style of MPICA (Xing, Chen and Yang, 2011).

The populations lie one after another in the rows of the whole. They compete for a generation's children, by how often
theirs find something new, and they cooperate by passing on their best.
"""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.rivals.ants import Colony, deposit
from variator.rivals.genes import Genes, archived_genes, crossed, mutated, random_genes
from variator.rivals.local_search import Climber
from variator.rivals.ranking import best_first, tournament
from variator.search.algorithm import Brood, Generation, Population, SearchProblem
from variator.search.shop import Reals, Shop

EFFORT = 40  # evaluations for a child; 200 children then spend about as many as a generation of the paper's algorithm
ASSURED_SHARE = 0.2  # of the children, dealt evenly, so that a population can recover from a bad spell
FORGETTING = 0.2  # the weight of the latest generation in a population's merit
MIGRATION_PERIOD = 5
MIGRANT_SHARE = 0.1


class Breeder(NamedTuple):
    """A genetic population's settings."""

    entrants: int  # in a tournament
    crossover_share: float
    mutations: float

    def breed(self, shop: Shop, members: Population, count: int, rng: np.random.Generator) -> Genes:
        first, second = members.genes[tournament(members.values, 2 * count, self.entrants, rng).reshape(2, count)]
        return mutated(shop, crossed(shop, first, second, self.crossover_share, rng), self.mutations, rng)


KINDS = (
    Breeder(entrants=2, crossover_share=0.5, mutations=1.0),
    Colony(greed=4.0, evaporation=0.1),
    Breeder(entrants=3, crossover_share=0.15, mutations=0.5),
    Colony(greed=12.0, evaporation=0.3),
)


class Mpica:
    def __init__(self, problem: SearchProblem) -> None:
        self.problem, self.shop = problem, problem.shop

    def first_population(self, generation: Generation) -> Brood:
        climber = Climber(self.problem, generation)
        genes, values, _ = climber.climb(random_genes(self.shop, generation.size, generation.rng), 1)
        count = min(len(KINDS), len(genes))
        pheromone = np.tile(deposit(self.shop, genes), (count, 1))  # a breeder's row lies unused
        return climber.brood(genes, values, merit=np.zeros(count), pheromone=pheromone)

    def offspring(self, parents: Population, generation: Generation) -> Brood:
        shop, rng, climber = self.shop, generation.rng, Climber(self.problem, generation)
        merit, pheromone = generation.memory["merit"].copy(), generation.memory["pheromone"].copy()
        populations = [_taken(parents, rows) for rows in np.array_split(np.arange(len(parents)), len(merit))]
        if generation.number % MIGRATION_PERIOD == 0:
            populations = self._after_migration(populations, climber, generation)
        quotas = rng.multinomial(generation.size, shares(merit))
        for index in rng.permutation(len(populations)):  # whoever goes first has the easier discoveries
            kind, members, quota = KINDS[index], populations[index], int(quotas[index])
            if isinstance(kind, Colony):
                children = kind.build(shop, pheromone[index], quota, rng)
            else:
                children = kind.breed(shop, members, quota, rng)
            genes, values, discovered = climber.climb(children, EFFORT)
            merit[index] += FORGETTING * (discovered.sum() / max(quota, 1) - merit[index])
            populations[index] = _survivors(members, Population(genes, values))
            if isinstance(kind, Colony):
                pheromone[index] = kind.reinforced(shop, pheromone[index], populations[index].genes)
        whole = _joined(*populations)
        return climber.brood(whole.genes, whole.values, merit=merit, pheromone=pheromone)

    def _after_migration(
        self, populations: list[Population], climber: Climber, generation: Generation
    ) -> list[Population]:
        """Each population is offered the best of the one before it, and as many members of the archive."""
        renewed = []
        for index, members in enumerate(populations):
            count = 1 + int(MIGRANT_SHARE * (len(members) - 1))
            neighbour = populations[index - 1]
            genes, values, _ = climber.climb(archived_genes(self.shop, generation.archive, count, generation.rng), 1)
            migrants = _joined(_taken(neighbour, best_first(neighbour.values)[:count]), Population(genes, values))
            renewed.append(_survivors(members, migrants))
        return renewed


def shares(merit: Reals) -> Reals:
    """Each population's share of the children. When none has found anything for long, they drift back to even."""
    claims = merit + 1e-6
    claims = ASSURED_SHARE * claims.mean() + (1 - ASSURED_SHARE) * claims
    return np.asarray(claims / claims.sum())


def _survivors(members: Population, newcomers: Population) -> Population:
    pool = _joined(newcomers, members)  # a newcomer displaces its equal, which lets a population cross a plateau
    return _taken(pool, best_first(pool.values)[: len(members)])


def _taken(population: Population, rows: Integers) -> Population:
    return Population(population.genes[rows], population.values[rows])


def _joined(*parts: Population) -> Population:
    return Population(np.vstack([part.genes for part in parts]), np.vstack([part.values for part in parts]))
