"""A generation of the tuned search: choose where to work, make a child there, and walk from it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.algorithm import Brood, Generation, Outcome, Population, SearchProblem, brood_of
from variator.search.front import Front, Solution
from variator.search.new_points import collected, new_finds
from variator.search.shop import MAKESPAN, Indices
from variator.tuned.tabu.first_order import dispatch_order
from variator.tuned.tabu.focus import aims_for
from variator.tuned.tabu.graph import new_graph
from variator.tuned.tabu.pool import relinked, survivors
from variator.tuned.tabu.prices import RUNGS
from variator.tuned.tabu.scalarisation import Goals, roaming
from variator.tuned.tabu.walk import Goal, new_walker, walk
from variator.tuned.variation import child_of, genes_of, solution_of

_FROM_PARENT = 0.1  # the share of walks in which the parent leads
_MOST_STUCK = 0.6  # the share of walks that go into gaps, and that roam, once the front has stopped moving
_ROAMING = 0.25  # the least share of those that roam
_FINDS = 1000  # kept from one walk


class _Start(NamedTuple):
    base: Solution
    mate: Solution | None
    goal: Goal


class Tuned:
    def __init__(self, problem: SearchProblem) -> None:
        self.shop, self.workers = problem.shop, problem.workers
        self.recombination = problem.settings.recombination or 0
        self.goals, self._option_operation = Goals(problem), problem.instance.option_operation

    def first_population(self, generation: Generation) -> Brood:
        """The schedules to start from if any, the cheapest and the fastest assignment, and balanced ones between."""
        shop, size, seeds = self.shop, generation.size, generation.archive.solutions
        balanced = self.goals.ladder.option[np.linspace(RUNGS - 1, 0, max(size - 2, 0)).round().astype(int)]
        assignments = [self._least(shop.cost, shop.time), self._least(shop.time, shop.cost), *balanced]
        assignments = assignments[:: 1 if self.goals.axes.sums else -1][:size]

        def found(task: tuple[int, np.random.Generator]) -> Outcome:
            index, rng = task
            if seeds and index % 4 == 3:
                option, order = child_of(shop, seeds[index * len(seeds) // size], None, rng)
            else:
                option, order = assignments[index], dispatch_order(shop, assignments[index], rng)
            return self._walk(option, order, self.goals.standing_still(), generation.archive, rng)

        return brood_of(self.workers.map(found, enumerate(generation.rng.spawn(size))))

    def offspring(self, parents: Population, generation: Generation) -> Brood:
        if self.goals.axes.is_makespan_alone:
            return self._from_pool(parents, generation)

        def improve(task: tuple[_Start, np.random.Generator]) -> Outcome:
            (base, mate, goal), rng = task
            return self._walk(*child_of(self.shop, base, mate, rng), goal, generation.archive, rng)

        # The starts come lazily, so the first walks run while the later ones are planned.
        starts = self._along_front(parents, generation)
        return brood_of(self.workers.map(improve, zip(starts, generation.rng.spawn(generation.size), strict=True)))

    def _from_pool(self, parents: Population, generation: Generation) -> Brood:
        """The selector's parents give the first pool its machines, and later some of the guides."""
        shop, memory, best = self.shop, generation.memory, int(generation.archive.values[0, MAKESPAN])
        pool = Population(memory["genes"], memory["values"]) if memory else parents

        def improve(task: tuple[int, np.random.Generator]) -> Outcome:
            index, rng = task
            row = (generation.number * generation.size + index) % len(pool)
            origin = solution_of(pool.genes[row])
            if not memory:
                start = origin.option, dispatch_order(shop, origin.option, rng)
            elif rng.random() < self.recombination:
                is_guided_by_parent = rng.random() < _FROM_PARENT or len(pool) == 1
                guides = parents.genes if is_guided_by_parent else np.delete(pool.genes, row, axis=0)
                start = relinked(shop, origin, solution_of(rng.choice(guides)), rng)
            else:
                start = child_of(shop, origin, None, rng)
            return self._walk(*start, self.goals.shorter_than(best, rng), generation.archive, rng)

        brood = brood_of(self.workers.map(improve, enumerate(generation.rng.spawn(generation.size))))
        return replace(brood, memory=vars(survivors(shop, brood.population, pool, generation.number)))

    def _along_front(self, parents: Population, generation: Generation) -> Iterator[_Start]:
        """The archive mostly leads: it holds the best of every step, and the population only of every walk."""
        archive, rng = generation.archive, generation.rng
        stuck = min(_MOST_STUCK, generation.stale / 5)
        for aim in aims_for(
            self.goals.axes, archive.values, parents.values, generation.size, stuck, self.goals.tick, rng
        ):
            base, mate = archive.solutions[aim.start], solution_of(parents.genes[aim.parent])
            if rng.random() < _FROM_PARENT:
                base, mate = mate, base
            elif rng.random() < 0.5:
                mate = archive.solutions[aim.neighbour]
            crossed = rng.random() < self.recombination
            goal = self.goals.around(archive.values, aim, rng)
            if rng.random() < max(_ROAMING, stuck):
                goal = roaming(goal, rng)
            yield _Start(base, mate if crossed else None, goal)

    def _least(self, first: Integers, second: Integers) -> Indices:
        """Each operation's option with the least of one amount, and then of the other."""
        return np.lexsort((second, first, self._option_operation))[self.shop.first_option[:-1]].astype(np.uint32)

    def _walk(self, option: Indices, order: Indices, goal: Goal, archive: Front, rng: np.random.Generator) -> Outcome:
        shop = self.shop
        walker, finds = (
            new_walker(shop, option, order),
            new_finds(shop.operations, archive, min(_FINDS, goal.steps + 1), ties=True),
        )
        evaluations = walk(shop, new_graph(shop), goal, walker, finds, rng, self.workers.halt)
        return Outcome(genes_of(walker.option, walker.start), walker.values, collected(finds), evaluations)
