"""A Pareto bee colony in the style of HABC (Li, Pan, Xie and Wang, 2011). The population is its food sources."""

import numpy as np

from fjsp.model.scale import Integers
from variator.rivals.genes import archived_genes, crossed, random_genes
from variator.rivals.local_search import Climb, Climber
from variator.rivals.ranking import tournament
from variator.search.algorithm import Generation, Offspring, Population, SearchProblem
from variator.search.shop import Flags

_VISIT = 20  # evaluations by one bee; 400 bees then spend about as many as a generation of the paper's algorithm
_PATIENCE = 10  # generations without a gain, after which a source is abandoned
_ENTRANTS = 3  # the sources among which an onlooker chooses
_GUIDE_SHARE = 0.5  # of an onlooker's genes, those that come from the archive


class Habc:
    """Employed bees, onlookers and scouts. Its memory is `idle`: each source's generations without a gain."""

    def __init__(self, problem: SearchProblem) -> None:
        self._problem = problem
        self._shop = problem.shop

    def first_population(self, generation: Generation) -> Offspring:
        climber = Climber(self._problem, generation)
        sources = climber.evaluate(random_genes(self._shop, generation.size, generation.rng))
        return climber.offspring(sources, idle=np.zeros(len(sources), np.int64))

    def offspring(self, parents: Population, generation: Generation) -> Offspring:
        climber = Climber(self._problem, generation)
        employed = climber.climb(parents.genes, _VISIT)  # one bee at each source
        sources = employed.population
        idle = np.where(_has_gained(employed, parents.values), 0, generation.memory["idle"] + 1)

        def replace_sources(rows: Integers, newcomers: Population) -> None:
            sources.genes[rows] = newcomers.genes
            sources.values[rows] = newcomers.values
            idle[rows] = 0

        watched, onlookers = self._onlookers(sources, climber, generation)
        winners = np.flatnonzero(_has_gained(onlookers, sources.values[watched]))
        improved, first_winner = np.unique(watched[winners], return_index=True)  # one winner for a source
        replace_sources(improved, onlookers.population.take(winners[first_winner]))

        abandoned = generation.rng.permutation(np.flatnonzero(idle > _PATIENCE))
        replace_sources(abandoned, self._scouts(len(abandoned), climber, generation))
        return climber.offspring(sources, idle=idle)

    def _onlookers(self, sources: Population, climber: Climber, generation: Generation) -> tuple[Integers, Climb]:
        """Each onlooker picks a good source, crosses it with a member of the archive, and searches from the child.

        Gives each one's source, and where it ends.
        """
        rng = generation.rng
        watched = tournament(sources.values, generation.size, _ENTRANTS, rng)
        guides = archived_genes(self._shop, generation.archive, generation.size, rng)
        children = crossed(self._shop, sources.genes[watched], guides, _GUIDE_SHARE, rng)
        return watched, climber.climb(children, _VISIT)

    def _scouts(self, count: int, climber: Climber, generation: Generation) -> Population:
        """New sources. Half of the scouts start at random, and half from the archive."""
        rng = generation.rng
        at_random = (count + int(rng.integers(2))) // 2  # an odd one goes either way
        archived = archived_genes(self._shop, generation.archive, count - at_random, rng)
        starts = np.vstack((random_genes(self._shop, at_random, rng), archived))
        return climber.climb(starts, _VISIT).population


def _has_gained(climb: Climb, old_values: Integers) -> Flags:
    """For each row, whether it met a new point, or ended on one that dominates its old values."""
    dominates = (climb.values <= old_values).all(axis=1) & (climb.values < old_values).any(axis=1)
    return np.asarray(climb.met_new_point | dominates)
