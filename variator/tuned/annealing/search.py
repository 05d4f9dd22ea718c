"""A generation of annealing: each offspring is where one chain stands after its next stretch."""

from typing import NamedTuple

import numpy as np

from fjsp.model.orders import NEVER
from fjsp.model.replan.residual import ResidualInstance
from variator.evaluation.compiled_shop import cut, joined, order_of
from variator.evaluation.problem_arrays import plant_of
from variator.evaluation.solution_state import new_board
from variator.search.algorithm import Brood, Generation, Outcome, Population, SearchProblem, brood_of
from variator.search.front import Front
from variator.search.new_points import collected, new_finds
from variator.search.shop import COST, TARDINESS, TOTAL_WORKLOAD, Indices
from variator.tuned.annealing.chain import EFFORT_OF_STEP, SURVEY_GAP, Heat, anneal, new_chain
from variator.tuned.annealing.construction import Habits, dispatch
from variator.tuned.annealing.cycles import Phase, phase_of
from variator.tuned.annealing.proposals import mix_for
from variator.tuned.annealing.scalarisation import Target, Targets
from variator.tuned.annealing.slack import Prices
from variator.tuned.variation import genes_of, solution_of

_EFFORT = 4_000_000  # of a stretch in most shops: long enough to hide PISA's handshake
_LONGEST_CYCLE = 3_000_000  # effort for each operation; beyond that, another cycle is worth more than a longer one
_FINDS = 300  # kept from one stretch
_FROM_PARENT = 0.1  # the share of polishes that start from the selector's choice


class _Stretch(NamedTuple):
    option: Indices
    order: Indices
    prices: Prices
    heat: Heat


class Annealing:
    def __init__(self, problem: SearchProblem) -> None:
        self.residual, self.workers, settings = ResidualInstance(problem.instance), problem.workers, problem.settings
        self.instance = self.residual.shop
        self.plant, self._blank = plant_of(self.residual, settings.objective_names)
        self.targets = Targets(problem, self.instance, self.plant)
        count = self.plant.operations
        usual = min(20_000 * count, max(_EFFORT, 1000 * count), 5 * _EFFORT)
        self._effort = EFFORT_OF_STEP * settings.walk_steps if settings.walk_steps else usual
        self._longest = max(4, _LONGEST_CYCLE * count // usual)
        self._mix = mix_for(self.instance, self.targets.is_trading)

    def first_population(self, generation: Generation) -> Brood:
        def found(task: tuple[int, np.random.Generator]) -> Outcome:
            index, rng = task
            still = Prices(0.0, 0.0, 0.0, 0.0, 0.0, NEVER), Heat(1.0, 1.0, 0)
            if self.plant.is_replan and index == generation.size - 1:  # the old plan, as early as it can be
                old = cut(self.residual, generation.archive.solutions[int(generation.archive.distances.argmin())])
                stretch = _Stretch(old.option, order_of(self.residual, old), *still)
            else:
                stretch = _Stretch(*self._dispatched(index, rng), *still)
            return self._anneal(stretch, generation.archive, rng)[0]

        return brood_of(self.workers.map(found, enumerate(generation.rng.spawn(generation.size))))

    def offspring(self, parents: Population, generation: Generation) -> Brood:
        phase = phase_of(generation.number, self._longest, self.targets.is_trading)
        targets, stretches = zip(
            *(self._next(lane, phase, parents, generation) for lane in range(generation.size)), strict=True
        )
        tasks = zip(stretches, generation.rng.spawn(generation.size), strict=True)
        ends = self.workers.map(lambda task: self._anneal(task[0], generation.archive, task[1]), tasks)
        outcomes = [outcome for outcome, _ in ends]
        steered = [target.steered(factor) for target, (_, factor) in zip(targets, ends, strict=True)]
        return brood_of(outcomes, targets=np.array(steered), chains=np.array([each.genes for each in outcomes]))

    def _next(self, lane: int, phase: Phase, parents: Population, generation: Generation) -> tuple[Target, _Stretch]:
        """A chain's target, and its next stretch."""
        archive, memory, rng = generation.archive, generation.memory, generation.rng
        if phase.done:
            target, base = Target(*memory["targets"][lane]), solution_of(memory["chains"][lane])
        elif phase.is_polish:
            target, focus = self.targets.for_polish(archive.values, rng)
            is_parent = rng.random() < _FROM_PARENT
            base = (
                solution_of(parents.genes[lane % len(parents)])
                if is_parent
                else cut(self.residual, archive.solutions[focus])
            )
        else:
            target, focus = self.targets.for_cycle(archive.values, lane, phase.cycle, rng)
            base = cut(self.residual, archive.solutions[focus])
        progress = [1 - target.warmth * (1 - (phase.done + end) / phase.length) for end in (0, 1)]
        hot, cold = self.targets.temperatures(target)
        first, last = (hot * (cold / hot) ** share for share in progress)
        prices = self.targets.prices(archive.values, target, progress[1])
        steering = self.targets.steering(archive.values, target, self._effort / (SURVEY_GAP * self.plant.operations))
        heat = Heat(first, last, self._effort, steering)
        return target, _Stretch(base.option, order_of(self.residual, base), prices, heat)

    def _dispatched(self, index: int, rng: np.random.Generator) -> tuple[Indices, Indices]:
        """The first takes the cheapest machines. The others weigh urgency, cost and time at random."""
        instance, plant = self.instance, self.plant
        least = np.minimum.reduceat(instance.option_time, instance.first_option[:-1]) + instance.wait
        done, job = np.cumsum(least), instance.operation_job
        left = done[instance.first_operation[job + 1] - 1] - done + least
        due = np.minimum(instance.orders.due, max(instance.orders.due[instance.orders.due < NEVER], default=0))
        haste = 1 + 2 * rng.random() * (instance.orders.weight / max(1, instance.orders.weight.max()))[job]
        thrift = 1e6 if index == 0 else np.exp(rng.normal(-1, 1.5))
        habits = Habits(
            urgency=due[job] * bool(plant.wanted[TARDINESS]) - left * haste,
            heed=rng.random() ** 2,
            cost=thrift * plant.wanted[COST] * self.targets.time / self.targets.saving,
            work=rng.random() + thrift * plant.wanted[TOTAL_WORKLOAD],
        )
        board, option = new_board(plant, self._blank), np.zeros(plant.operations, np.uint32)
        dispatch(
            plant, board, habits, np.bincount(instance.arcs[:, 1], minlength=plant.operations).astype(np.uint32), option
        )
        return option, board.order

    def _anneal(self, stretch: _Stretch, archive: Front, rng: np.random.Generator) -> tuple[Outcome, float]:
        """Also gives the factor that steering left on the rate."""
        plant, count = self.plant, self.plant.operations
        chain = new_chain(stretch.option, stretch.order)
        finds, board = new_finds(count, archive, _FINDS), new_board(plant, self._blank)
        evaluations, factor = anneal(
            plant, board, chain, stretch.prices, stretch.heat, self._mix, finds, rng, self.workers.halt
        )
        found = collected(finds)
        whole = Front(found.values, [joined(self.residual, each) for each in found.solutions])
        return Outcome(genes_of(chain.option, chain.start), chain.values, whole, evaluations), factor
