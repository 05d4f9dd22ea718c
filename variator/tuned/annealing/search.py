"""A generation of annealing: each offspring is where one chain stands after its next stretch."""

from typing import NamedTuple

import numpy as np

from fjsp.results.result import OFFERS
from variator.evaluation.compiled_shop import compiled_for
from variator.evaluation.readout import ScheduleArrays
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
from variator.search.new_points import collected, empty_new_points
from variator.tuned.annealing.chain import EFFORT_OF_STEP, UPDATE_GAP, ChainSettings, anneal
from variator.tuned.annealing.chain_target import ChainTarget
from variator.tuned.annealing.construction import constructed
from variator.tuned.annealing.cycles import Phase, phase_of
from variator.tuned.annealing.proposals import mix_for
from variator.tuned.annealing.scalarisation import AnnealingScalarisation
from variator.tuned.annealing.steady import SteadyChain
from variator.tuned.variation import genes_of, solution_of

_USUAL_EFFORT = 4_000_000  # of a stretch in most shops: long enough to hide PISA's handshake
_MOST_EFFORT = 20_000_000  # of a stretch in the largest shops
_MOST_EFFORT_PER_OPERATION = 20_000  # which shortens a tiny shop's stretches
_LEAST_EFFORT_PER_OPERATION = 1000  # which lengthens a large shop's
_CYCLE_EFFORT_PER_OPERATION = 3_000_000  # beyond this, another cycle is worth more than a longer one
_LEAST_LONGEST_CYCLE = 4  # cycles grow to at least so many generations
_MOST_NEW_POINTS = 300  # kept from one stretch
_FROM_PARENT_SHARE = 0.1  # of the polishes, those that start from the selector's choice


class _Stretch(NamedTuple):
    """One chain's work in one generation."""

    schedule: ScheduleArrays  # to start from
    settings: ChainSettings


class AnnealingSearch:
    """A few long chains. Their memory is `targets`, a row for each chain's target, and `chains`, its genes.

    In a replan with more than one chain, the last seeks the steady plan. It has no target, and a memory of its own.
    """

    def __init__(self, problem: SearchProblem) -> None:
        settings = problem.settings
        self._workers = problem.workers
        self._shop = compiled_for(problem)
        self._scalarisation = AnnealingScalarisation(problem, self._shop)
        self._mix = mix_for(self._shop.instance, self._scalarisation.is_trading)
        operations = self._shop.problem.operations
        usual_effort = _usual_effort(operations)
        self._effort = EFFORT_OF_STEP * settings.walk_steps if settings.walk_steps else usual_effort
        self._longest_cycle = max(_LEAST_LONGEST_CYCLE, _CYCLE_EFFORT_PER_OPERATION * operations // usual_effort)
        self._steady = None
        if self._shop.problem.is_replan and not settings.rules_of_0_2:
            self._steady = SteadyChain(problem, self._shop, self._mix, self._effort)

    def first_population(self, generation: Generation) -> Offspring:
        """The cheapest schedule, and others by random priority rules. In a replan the last is the old plan."""
        shop = self._shop
        archive = generation.archive
        has_anchors = len(shop.problem.anchors) > 0  # a priority rule would not keep them

        def make(index: int, rng: np.random.Generator) -> EvaluatedChild:
            settings = ChainSettings(self._mix)
            is_last = index == generation.size - 1
            if is_last and self._steady:
                schedule = shop.arrays_of(self._steady.repaired_plan())
                settings = self._steady.fitting_settings()
            elif has_anchors or (is_last and shop.problem.is_replan):
                old_plan = archive.solutions[int(archive.distances.argmin())]
                schedule = shop.arrays_of(shop.residual_solution(old_plan))
            else:
                schedule = constructed(shop, self._scalarisation.scales, is_cheapest=index == 0, rng=rng)
            child, _ = self._anneal(schedule, settings, archive, rng)
            return child

        children = self._workers.map_seeded(make, range(generation.size), generation.rng.spawn(generation.size))
        memory = self._steady.first_memory(solution_of(children[-1].genes)) if self._steady else {}
        return offspring_of(children, **memory)

    def offspring(self, parents: Population, generation: Generation) -> Offspring:
        def run(stretch: _Stretch, rng: np.random.Generator) -> tuple[EvaluatedChild, float]:
            return self._anneal(stretch.schedule, stretch.settings, generation.archive, rng)

        steady = self._steady if generation.size > 1 else None
        phase = phase_of(generation.number, self._longest_cycle, self._scalarisation.is_trading)
        targets = []
        stretches = []
        for chain in range(generation.size - 1 if steady else generation.size):
            target, start = self._target_and_start(chain, phase, parents, generation)
            targets.append(target)
            stretches.append(
                _Stretch(self._shop.arrays_of(start), self._settings_for(target, phase, generation.archive))
            )
        memory: Memory = {key: generation.memory[key] for key in OFFERS if key in generation.memory}
        if steady:
            start, settings, memory = steady.stretch(generation)
            stretches.append(_Stretch(self._shop.arrays_of(start), settings))

        ends = self._workers.map_seeded(run, stretches, generation.rng.spawn(generation.size))
        children = [child for child, _ in ends]
        if steady:
            memory = steady.with_outcome(memory, solution_of(children[-1].genes), generation)
        steered = [target.steered(factor) for target, (_, factor) in zip(targets, ends, strict=False)]
        return offspring_of(
            children,
            targets=np.array([target.as_row() for target in steered]),
            chains=np.array([child.genes for child in children]),
            **memory,
        )

    def _target_and_start(
        self, chain: int, phase: Phase, parents: Population, generation: Generation
    ) -> tuple[ChainTarget, Solution]:
        """A chain goes on where it stands until its cooling ends. Then it gets a new target, and a start near that."""
        archive = generation.archive
        rng = generation.rng
        if phase.done:
            memory = generation.memory
            return ChainTarget.from_row(memory["targets"][chain]), solution_of(memory["chains"][chain])
        if phase.is_polish:
            target, row = self._scalarisation.for_polish(archive.values, rng)
            if rng.random() < _FROM_PARENT_SHARE:
                return target, solution_of(parents.genes[chain % len(parents)])
        else:
            # With one chain fewer for the front, the others take the roles in turns.
            role = (chain + phase.cycle) % generation.size if self._steady else chain
            target, row = self._scalarisation.for_cycle(archive.values, role, phase.cycle, rng)
        return target, self._shop.residual_solution(archive.solutions[row])

    def _settings_for(self, target: ChainTarget, phase: Phase, archive: Front) -> ChainSettings:
        """The part of a target's cooling that falls into this generation."""
        cooled_before = 1 - target.warmth * (1 - phase.done / phase.length)
        cooled_after = 1 - target.warmth * (1 - (phase.done + 1) / phase.length)
        hot, cold = self._scalarisation.temperatures(target)
        updates = self._effort / (UPDATE_GAP * self._shop.problem.operations)
        return ChainSettings(
            mix=self._mix,
            weights=self._scalarisation.weights(archive.values, target, cooled_after),
            first_temperature=hot * (cold / hot) ** cooled_before,
            last_temperature=hot * (cold / hot) ** cooled_after,
            effort=self._effort,
            steering=self._scalarisation.steering(archive.values, target, updates),
        )

    def _anneal(
        self, schedule: ScheduleArrays, settings: ChainSettings, archive: Front, rng: np.random.Generator
    ) -> tuple[EvaluatedChild, float]:
        """Run one stretch. Give where it ends, and the factor that steering left on the rate."""
        shop = self._shop
        new_points = empty_new_points(shop.problem.operations, archive, _MOST_NEW_POINTS)
        state = shop.empty_state()
        evaluations, factor = anneal(shop.problem, state, schedule, settings, new_points, rng, self._workers.halt)
        child = EvaluatedChild(
            genes=genes_of(schedule.option, schedule.start),
            values=schedule.values,
            new_points=shop.whole_front(collected(new_points)),
            evaluations=evaluations,
        )
        return child, factor


def _usual_effort(operations: int) -> int:
    """The effort of one stretch, unless the settings give another."""
    enough = max(_USUAL_EFFORT, _LEAST_EFFORT_PER_OPERATION * operations)
    return min(enough, _MOST_EFFORT_PER_OPERATION * operations, _MOST_EFFORT)
