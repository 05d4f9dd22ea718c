"""A generation of the tuned search: choose where to work, make a child there, and walk from it."""

from typing import NamedTuple

import numpy as np

from fjsp.scale import Integers
from variator.algorithm import Brood, Generation, Population, Problem
from variator.finds import collected, new_finds
from variator.front import Front, Solution
from variator.shop import MAKESPAN, Indices, Reals
from variator.tuned.dispatch import dispatch_order
from variator.tuned.goals import Goals
from variator.tuned.graph import new_graph
from variator.tuned.prices import RUNGS
from variator.tuned.variation import child_of, genes_of, solution_of
from variator.tuned.walk import Goal, new_walker, walk

CHASING = 0.12  # the share of walks that work on the ends of the front
BY_VALUE = 0.6  # the share of the others whose place is drawn by weight, which favours the steep, hard part
FROM_PARENT = 0.1
TIES = True
_FINDS = 1000  # kept from one walk


class _Outcome(NamedTuple):
    genes: Integers
    values: Integers
    finds: Front
    evaluations: int


class Tuned:
    def __init__(self, problem: Problem) -> None:
        self.shop, self.settings, self.workers = problem.shop, problem.settings, problem.workers
        self.goals = Goals(problem)

    def first_population(self, generation: Generation) -> Brood:
        """The schedules to start from if any, the cheapest and the fastest assignment, and balanced ones between."""
        shop, size, seeds = self.shop, generation.size, generation.archive.solutions
        balanced = self.goals.ladder.option[np.linspace(RUNGS - 1, 0, max(size - 2, 0)).round().astype(int)]
        assignments = [self._least(shop.cost, shop.time), self._least(shop.time, shop.cost), *balanced]
        assignments = assignments[:: 1 if self.goals.sums else -1][:size]

        def found(task: tuple[int, np.random.Generator]) -> _Outcome:
            index, rng = task
            if seeds and index % 4 == 3:
                option, order = child_of(shop, seeds[index * len(seeds) // size], None, False, rng)
            else:
                option, order = assignments[index], dispatch_order(shop, assignments[index], rng)
            return self._walk(option, order, self.goals.standing_still(), generation.archive, rng)

        return _brood(self.workers.map(found, enumerate(generation.rng.spawn(size))))

    def offspring(self, parents: Population, generation: Generation) -> Brood:
        archive = generation.archive
        span = np.maximum(np.ptp(archive.values, axis=0), 1)
        points, parent_points = archive.values / span, parents.values / span

        def breed(task: tuple[int, np.random.Generator]) -> _Outcome:
            index, rng = task
            if self.shop.wanted[MAKESPAN] == self.shop.wanted.sum():
                base, mate = (solution_of(parents.genes[row % len(parents)]) for row in (index, index + 1))
                return self._improve(base, mate, self.goals.shortest(), archive, rng)
            focus, chased = self._focus(archive.values, rng)
            base = archive.solutions[self._near(points, focus, rng)]
            mate = solution_of(parents.genes[np.abs(parent_points - points[focus]).sum(axis=1).argmin()])
            if rng.random() < FROM_PARENT:
                base, mate = mate, base
            return self._improve(base, mate, self.goals.around(archive.values, focus, chased, rng), archive, rng)

        return _brood(self.workers.map(breed, enumerate(generation.rng.spawn(generation.size))))

    def _least(self, first: Integers, second: Integers) -> Indices:
        """Each operation's option with the least of one amount, and then of the other."""
        operation = np.repeat(np.arange(self.shop.operations), np.diff(self.shop.first_option))
        return np.lexsort((second, first, operation))[self.shop.first_option[:-1]].astype(np.uint32)

    def _focus(self, front: Integers, rng: np.random.Generator) -> tuple[int, int | None]:
        """The point of the front to work on and, if it is an end to push further, the objective to chase."""
        sums, capped = self.goals.sums, self.goals.capped
        if capped and rng.random() < CHASING:
            axis = capped[rng.integers(len(capped))]
            return int(front[:, axis].argmin()), axis
        if len(sums) == len(capped) == 1 and rng.random() < BY_VALUE:
            weights = front[:, sums[0]]
            return int(np.abs(weights - rng.uniform(weights.min(), weights.max())).argmin()), None
        return int(rng.integers(len(front))), None

    def _near(self, points: Reals, focus: int, rng: np.random.Generator) -> int:
        """The focus itself or one of its nearest neighbours."""
        rank = min(int(abs(rng.normal(0, 4))), len(points) - 1)
        return int(np.abs(points - points[focus]).sum(axis=1).argpartition(rank)[rank])

    def _improve(
        self, base: Solution, mate: Solution, goal: Goal, archive: Front, rng: np.random.Generator
    ) -> _Outcome:
        alone = len(self.settings.objective_names) == 1
        crossed = rng.random() < self.settings.recombination * (2 if alone else 1)
        return self._walk(*child_of(self.shop, base, mate if crossed else None, alone, rng), goal, archive, rng)

    def _walk(self, option: Indices, order: Indices, goal: Goal, archive: Front, rng: np.random.Generator) -> _Outcome:
        shop = self.shop
        walker, finds = (
            new_walker(shop, option, order),
            new_finds(shop, archive, min(_FINDS, goal.steps + 1), ties=TIES),
        )
        evaluations = walk(shop, new_graph(shop), goal, walker, finds, rng, self.workers.halt)
        return _Outcome(genes_of(walker.option, walker.start), walker.values, collected(finds), evaluations)


def _brood(outcomes: list[_Outcome]) -> Brood:
    genes, values, finds, evaluations = zip(*outcomes, strict=True)
    return Brood(Population(np.array(genes), np.array(values)), finds, sum(evaluations))
