"""A Pareto bee colony in the style of HABC (Li, Pan, Xie and Wang, 2011). The population is its food sources."""

import numpy as np
from numpy.typing import NDArray

from fjsp.model.scale import Integers
from variator.rivals.genes import archived_genes, crossed, random_genes
from variator.rivals.local_search import Climb, Climber
from variator.rivals.ranking import tournament
from variator.search.algorithm import Brood, Generation, Population, SearchProblem

VISIT = 20  # evaluations by one bee; 400 bees then spend about as many as a generation of the paper's algorithm
PATIENCE = 10  # generations without a gain, after which a source is abandoned
ENTRANTS = 3  # the sources among which an onlooker chooses


class Habc:
    def __init__(self, problem: SearchProblem) -> None:
        self.problem, self.shop = problem, problem.shop

    def first_population(self, generation: Generation) -> Brood:
        climber = Climber(self.problem, generation)
        genes, values, _ = climber.climb(random_genes(self.shop, generation.size, generation.rng), 1)
        return climber.brood(genes, values, idle=np.zeros(len(genes), np.int64))

    def offspring(self, parents: Population, generation: Generation) -> Brood:
        climber = Climber(self.problem, generation)
        genes, values, discovered = climber.climb(parents.genes, VISIT)  # an employed bee at each source
        idle = np.where(discovered | _dominate(values, parents.values), 0, generation.memory["idle"] + 1)

        def settle(sources: Integers, found: Climb, rows: Integers) -> None:
            genes[sources], values[sources], idle[sources] = found.genes[rows], found.values[rows], 0

        watched, found = self._onlookers(Population(genes, values), climber, generation)
        gains = np.flatnonzero(found.discovered | _dominate(found.values, values[watched]))
        sources, first = np.unique(watched[gains], return_index=True)  # one winner for a source
        settle(sources, found, gains[first])

        abandoned = generation.rng.permutation(np.flatnonzero(idle > PATIENCE))
        settle(abandoned, self._scouts(len(abandoned), climber, generation), np.arange(len(abandoned)))
        return climber.brood(genes, values, idle=idle)

    def _onlookers(self, sources: Population, climber: Climber, generation: Generation) -> tuple[Integers, Climb]:
        """Each picks a good source, crosses it with a member of the archive, and searches from the child."""
        rng, count = generation.rng, generation.size
        watched = tournament(sources.values, count, ENTRANTS, rng)
        guides = archived_genes(self.shop, generation.archive, count, rng)
        return watched, climber.climb(crossed(self.shop, sources.genes[watched], guides, 0.5, rng), VISIT)

    def _scouts(self, count: int, climber: Climber, generation: Generation) -> Climb:
        """Half start anew at random, and half from the archive."""
        rng = generation.rng
        at_random = (count + int(rng.integers(2))) // 2
        archived = archived_genes(self.shop, generation.archive, count - at_random, rng)
        return climber.climb(np.vstack((random_genes(self.shop, at_random, rng), archived)), VISIT)


def _dominate(values: Integers, others: Integers) -> NDArray[np.bool_]:
    return np.asarray((values <= others).all(axis=1) & (values < others).any(axis=1))
