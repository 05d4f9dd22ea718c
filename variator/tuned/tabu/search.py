"""A generation of tabu walks: choose where to work, make a child there, and walk from it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.algorithm import EvaluatedChild, Generation, Offspring, Population, SearchProblem, offspring_of
from variator.search.front import Front, Solution
from variator.search.new_points import collected, empty_new_points
from variator.search.shop import MAKESPAN, Indices
from variator.tuned.tabu.first_order import dispatch_order
from variator.tuned.tabu.focus import FocusChooser
from variator.tuned.tabu.graph import new_graph
from variator.tuned.tabu.pool import relinked, survivors
from variator.tuned.tabu.prices import TOP_RUNG
from variator.tuned.tabu.scalarisation import TabuScalarisation, roaming
from variator.tuned.tabu.walk import WalkSettings, new_walker, walk
from variator.tuned.variation import UntimedSchedule, child_of, genes_of, solution_of

_FROM_PARENT_SHARE = 0.1  # of the walks, those in which a parent of the selector's leads
_LEAST_ROAMING_SHARE = 0.25  # of the walks
_STAGNATION_SCALE = 5  # generations without a change, over this, is the share of walks that roam and that go into gaps
_MOST_STUCK_SHARE = 0.6  # up to this
_SEED_PERIOD = 4  # one in so many of the first population comes from a schedule to start from, if there are any
_MOST_NEW_POINTS = 1000  # kept from one walk


class _PlannedWalk(NamedTuple):
    """A walk, and the parents of the child that it starts from."""

    base: Solution
    mate: Solution | None
    settings: WalkSettings


class TabuSearch:
    """Many short walks. For makespan alone, its memory is the pool's `genes` and `values`."""

    def __init__(self, problem: SearchProblem) -> None:
        self._shop = problem.shop
        self._workers = problem.workers
        self._recombination = problem.settings.recombination or 0
        self._option_operation = problem.instance.option_operation
        self._scalarisation = TabuScalarisation(problem)

    def first_population(self, generation: Generation) -> Offspring:
        """The schedules to start from if any, the cheapest and the fastest assignment, and balanced ones between."""
        size = generation.size
        seeds = generation.archive.solutions
        assignments = self._first_assignments(size)

        def make(index: int, rng: np.random.Generator) -> EvaluatedChild:
            if seeds and (index + 1) % _SEED_PERIOD == 0:
                start = child_of(self._shop, seeds[index * len(seeds) // size], None, rng)
            else:
                start = self._dispatched(assignments[index], rng)
            return self._walk(start, self._scalarisation.standing_still(), generation.archive, rng)

        return offspring_of(self._workers.map_seeded(make, range(size), generation.rng.spawn(size)))

    def offspring(self, parents: Population, generation: Generation) -> Offspring:
        if self._scalarisation.roles.is_makespan_alone:
            return self._from_pool(parents, generation)

        def improve(planned: _PlannedWalk, rng: np.random.Generator) -> EvaluatedChild:
            start = child_of(self._shop, planned.base, planned.mate, rng)
            return self._walk(start, planned.settings, generation.archive, rng)

        # The plans come lazily, so the first walks run while the later ones are planned.
        plans = self._along_front(parents, generation)
        return offspring_of(self._workers.map_seeded(improve, plans, generation.rng.spawn(generation.size)))

    def _from_pool(self, parents: Population, generation: Generation) -> Offspring:
        """A generation for makespan alone. The parents give the first pool its machines, and later some guides."""
        shop = self._shop
        memory = generation.memory
        best_makespan = int(generation.archive.values[0, MAKESPAN])
        pool = Population(memory["genes"], memory["values"]) if memory else parents

        def improve(index: int, rng: np.random.Generator) -> EvaluatedChild:
            row = (generation.number * generation.size + index) % len(pool)
            origin = solution_of(pool.genes[row])
            if not memory:
                start = self._dispatched(origin.option, rng)
            elif rng.random() < self._recombination:
                is_guided_by_parent = rng.random() < _FROM_PARENT_SHARE or len(pool) == 1
                guides = parents.genes if is_guided_by_parent else np.delete(pool.genes, row, axis=0)
                start = relinked(shop, origin, solution_of(rng.choice(guides)), rng)
            else:
                start = child_of(shop, origin, None, rng)
            return self._walk(start, self._scalarisation.shorter_than(best_makespan, rng), generation.archive, rng)

        rngs = generation.rng.spawn(generation.size)
        offspring = offspring_of(self._workers.map_seeded(improve, range(generation.size), rngs))
        next_pool = survivors(shop, offspring.population, pool, generation.number)
        return replace(offspring, memory={"genes": next_pool.genes, "values": next_pool.values})

    def _along_front(self, parents: Population, generation: Generation) -> Iterator[_PlannedWalk]:
        """Plan the walks. The archive mostly leads: it holds the best of every step, the parents only of every walk."""
        archive = generation.archive
        rng = generation.rng
        stuck_share = min(_MOST_STUCK_SHARE, generation.stagnation / _STAGNATION_SCALE)
        chooser = FocusChooser(self._scalarisation.roles, archive.values, self._scalarisation.tick, rng)
        for focus in chooser.choose(parents.values, generation.size, gap_share=stuck_share):
            base = archive.solutions[focus.start]
            mate = solution_of(parents.genes[focus.parent])
            if rng.random() < _FROM_PARENT_SHARE:
                base, mate = mate, base
            elif rng.random() < 0.5:
                mate = archive.solutions[focus.neighbour]
            is_crossed = rng.random() < self._recombination
            settings = self._scalarisation.around(archive.values, focus, rng)
            if rng.random() < max(_LEAST_ROAMING_SHARE, stuck_share):
                settings = roaming(settings, rng)
            yield _PlannedWalk(base, mate if is_crossed else None, settings)

    def _first_assignments(self, size: int) -> list[Indices]:
        """At least so many assignments: the cheapest, the fastest, and those of the price ladder."""
        shop = self._shop
        cheapest = self._least_options(shop.cost, shop.time)
        fastest = self._least_options(shop.time, shop.cost)
        rungs = np.linspace(TOP_RUNG, 0, max(size - 2, 0)).round().astype(int)
        assignments = [cheapest, fastest, *self._scalarisation.ladder.option[rungs]]
        if not self._scalarisation.roles.sums:
            assignments.reverse()
        return assignments

    def _least_options(self, amount: Integers, tie_breaker: Integers) -> Indices:
        """Each operation's option with the least of one amount, and then of the other."""
        ranked = np.lexsort((tie_breaker, amount, self._option_operation))
        return ranked[self._shop.first_option[:-1]].astype(np.uint32)

    def _dispatched(self, option: Indices, rng: np.random.Generator) -> UntimedSchedule:
        return UntimedSchedule(option, dispatch_order(self._shop, option, rng))

    def _walk(
        self, start: UntimedSchedule, settings: WalkSettings, archive: Front, rng: np.random.Generator
    ) -> EvaluatedChild:
        shop = self._shop
        walker = new_walker(shop, start.option, start.order)
        capacity = min(_MOST_NEW_POINTS, settings.steps + 1)
        new_points = empty_new_points(shop.operations, archive, capacity, replaces_equals=True)
        evaluations = walk(shop, new_graph(shop), settings, walker, new_points, rng, self._workers.halt)
        return EvaluatedChild(genes_of(walker.option, walker.start), walker.values, collected(new_points), evaluations)
