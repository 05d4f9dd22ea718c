"""A generation of annealing: each offspring is where one chain stands after its next stretch."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from fjsp.results.result import OFFERS, STEADY
from variator.evaluation.compiled_shop import compiled_for
from variator.search.algorithm import (
    EvaluatedChild,
    Generation,
    Memory,
    Offspring,
    Population,
    SearchProblem,
    offspring_of,
)
from variator.search.front import Front, Solution
from variator.tuned.annealing.chain import ChainSettings
from variator.tuned.annealing.chain_target import ChainTarget
from variator.tuned.annealing.chase import CHASED_OBJECTIVES, Chase
from variator.tuned.annealing.construction import constructed
from variator.tuned.annealing.coolings import Coolings
from variator.tuned.annealing.cycles import CyclePart, Phase
from variator.tuned.annealing.proposals import mix_for
from variator.tuned.annealing.scalarisation import AnnealingScalarisation
from variator.tuned.annealing.steady import Offers
from variator.tuned.annealing.stretch import run_stretch
from variator.tuned.annealing.trials import Trials
from variator.tuned.variation import solution_of


class _TaskEnd(NamedTuple):
    """What a stretch or a trial hands back."""

    child: EvaluatedChild
    target: ChainTarget | None = None  # a stretch's, after its steering
    offers: Memory | None = None  # after a replan's trial


_Task = Callable[[np.random.Generator], _TaskEnd]


class AnnealingSearch:
    """A few long chains. Their memory is `targets`, a row for each chain's target, and `chains`, its genes.

    In a replan, or with an allowance, the last of several offspring is instead where a trial ends. While the
    chains chase the punctual end they have no targets.
    """

    def __init__(self, problem: SearchProblem) -> None:
        settings = problem.settings
        self._workers = problem.workers
        self._shop = compiled_for(problem)
        # Passes and the chase know no frozen work and no plan in use. A run of version 0.2 goes on as it began.
        only_sweeps = self._shop.problem.is_replan or bool(settings.rules_of_0_2)
        self._scalarisation = scalarisation = AnnealingScalarisation(problem, self._shop, only_sweeps=only_sweeps)
        self._mix = mix_for(self._shop.instance, scalarisation.is_trading)
        self._coolings = Coolings(settings, scalarisation, self._shop.problem.operations)
        effort = self._coolings.effort
        self._chase = None
        if scalarisation.leading_time in CHASED_OBJECTIVES:
            self._chase = Chase(problem, self._shop, scalarisation.scales, scalarisation.leading_time, effort)
        is_replan = self._shop.problem.is_replan and not settings.rules_of_0_2
        has_trials = is_replan or self._shop.problem.is_padded
        self._trials = Trials(problem, self._shop, self._mix, effort, scalarisation.pass_share) if has_trials else None
        self._offers = Offers(problem.instance, self._shop, self._trials) if is_replan and self._trials else None

    def first_population(self, generation: Generation) -> Offspring:
        """The cheapest schedule, and others by random priority rules. In a replan the last is the old plan."""
        shop = self._shop
        archive = generation.archive
        has_anchors = len(shop.problem.anchors) > 0  # a priority rule would not keep them

        def make(index: int, rng: np.random.Generator) -> EvaluatedChild:
            settings = ChainSettings(self._mix)
            is_last = index == generation.size - 1
            if is_last and self._offers and self._trials:
                schedule = shop.arrays_of(self._offers.repaired_plan())
                settings = self._trials.fitting_settings()
            elif has_anchors or (is_last and shop.problem.is_replan):
                old_plan = archive.solutions[int(archive.distances.argmin())]
                schedule = shop.arrays_of(shop.residual_solution(old_plan))
            else:
                schedule = constructed(shop, self._scalarisation.scales, is_cheapest=index == 0, rng=rng)
            child, _ = run_stretch(shop, schedule, settings, archive, rng, self._workers.halt)
            return child

        children = self._workers.map_seeded(make, range(generation.size), generation.rng.spawn(generation.size))
        memory = self._offers.first_memory(solution_of(children[-1].genes)) if self._offers else {}
        return offspring_of(children, **memory)

    def offspring(self, parents: Population, generation: Generation) -> Offspring:
        trials = self._trials if generation.size > 1 else None
        phase = self._coolings.phase_of(generation)
        chains = range(generation.size - 1 if trials else generation.size)
        tasks: list[_Task]
        if self._chase and phase.part is CyclePart.CHASE and not self._chase.is_over(generation.archive):
            tasks = [partial(_chased, self._chase, generation.archive) for _ in chains]
        else:
            aims = [self._target_and_start(chain, phase, parents, generation) for chain in chains]
            tasks = [partial(self._stretch, target, start, phase, generation) for target, start in aims]
        if trials:
            tasks.append(partial(self._trial, trials, generation))

        ends = self._workers.map_seeded(lambda task, rng: task(rng), tasks, generation.rng.spawn(generation.size))
        children = [end.child for end in ends]
        return offspring_of(
            children,
            targets=np.array([end.target.as_row() for end in ends if end.target]),
            chains=np.array([child.genes for child in children]),
            **(ends[-1].offers or {key: generation.memory[key] for key in OFFERS if key in generation.memory}),
        )

    def _stretch(
        self, target: ChainTarget, start: Solution, phase: Phase, generation: Generation, rng: np.random.Generator
    ) -> _TaskEnd:
        """One chain's work in one generation."""
        shop = self._shop
        settings = ChainSettings(self._mix, **self._coolings.cooling_for(target, phase, generation.archive)._asdict())
        schedule = shop.arrays_of(start)
        pass_share = self._scalarisation.pass_share
        child, factor = run_stretch(shop, schedule, settings, generation.archive, rng, self._workers.halt, pass_share)
        return _TaskEnd(child, target=target.steered(factor))

    def _trial(self, trials: Trials, generation: Generation, rng: np.random.Generator) -> _TaskEnd:
        """A trial from a replan's steady plan, or else from the front's best at the planner's prices."""
        archive = generation.archive
        if not self._offers:
            return _TaskEnd(trials.run(trials.best_of(archive), archive, rng))
        child = trials.run(solution_of(generation.memory[STEADY]), archive, rng)
        return _TaskEnd(child, offers=self._offers.after_trial(generation.memory, solution_of(child.genes)))

    def _target_and_start(
        self, chain: int, phase: Phase, parents: Population, generation: Generation
    ) -> tuple[ChainTarget, Solution]:
        """A chain's target, and its start as a solution of the residual instance."""
        # With one chain fewer for the front, the others take the roles in turns.
        role = (chain + phase.cycle) % generation.size if self._trials else chain
        target, start = self._coolings.target_and_start(chain, role, phase, parents, generation)
        return target, self._shop.residual_solution(start) if isinstance(start, Solution) else solution_of(start)


def _chased(chase: Chase, archive: Front, rng: np.random.Generator) -> _TaskEnd:
    return _TaskEnd(chase.run(archive, rng))
