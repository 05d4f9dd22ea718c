"""A generation of annealing with crews: each offspring is where one chain stands after its next stretch."""

from typing import NamedTuple

import numpy as np

from fjsp.bounds.skill_loads import least_crew_costs, most_crew_costs
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.results.result import STEADY
from fjsp.timing.objectives import measure
from fjsp.timing.repair import right_shift_repair
from variator.evaluation.compiled_shop import CompiledShop
from variator.evaluation.crews.compiled_shop import CompiledCrewShop
from variator.evaluation.crews.layout import CrewSchedule
from variator.search.algorithm import EvaluatedChild, Generation, Offspring, Population, SearchProblem, offspring_of
from variator.search.front import EMPTY_FRONT, Front, Solution
from variator.search.new_points import collected, empty_new_points
from variator.search.shop import COST, MAKESPAN, WIDTH
from variator.tuned.annealing.coolings import ChainCooling, Coolings
from variator.tuned.annealing.scalarisation import AnnealingScalarisation
from variator.tuned.annealing.scales import ShopScales, scales_of
from variator.tuned.crews.chain import NewCrewPoints, anneal_crews
from variator.tuned.crews.construction import constructed, random_rule
from variator.tuned.crews.moves import CrewMoveMix, crew_mix_for
from variator.tuned.crews.offers import CrewOffers
from variator.tuned.variation import whole_genes_of, whole_solution_of

_MOST_NEW_POINTS = 300  # kept from one stretch
_HEAT = 0.3  # of the usual temperatures: a step takes longer here, so a chain has fewer to mend what heat breaks


class _StretchEnd(NamedTuple):
    child: EvaluatedChild
    factor: float  # that steering left on the rate


class CrewSearch:
    """A few long chains. Their memory is `targets`, a row for each chain's target, and `chains`, its genes.

    Genes are those of the whole shop, with its crews. In a replan, the last of several chains seeks the steady plan.
    """

    def __init__(self, problem: SearchProblem) -> None:
        objectives = problem.settings.objective_names
        instance = problem.instance
        self._instance = instance
        self._workers = problem.workers
        self._shop = CompiledCrewShop(instance, objectives)
        self._machines_alone = CompiledShop(
            instance, objectives
        )  # which gives the scales, and the times that are searched
        scales = self._with_crew_savings(scales_of(self._machines_alone))
        self._scalarisation = AnnealingScalarisation(problem, self._machines_alone, scales, _HEAT)
        self._coolings = Coolings(problem.settings, self._scalarisation, self._shop.problem.operations)
        self._mix = crew_mix_for(self._machines_alone.instance, self._scalarisation.is_trading)
        self._offers = None
        if instance.progress:
            self._offers = CrewOffers(instance, self._shop, self._coolings.effort, int(problem.bounds[MAKESPAN]))

    def first_population(self, generation: Generation) -> Offspring:
        """The cheapest schedule, and others by random priority rules. In a replan the last is the old plan."""
        archive = generation.archive
        progress = self._instance.progress
        has_anchors = bool(progress and progress.is_anchored.any())  # a priority rule would not keep them
        offers = self._offers
        repaired = _solution_of(right_shift_repair(self._instance)) if offers else None

        def make(index: int, rng: np.random.Generator) -> EvaluatedChild:
            if repaired and offers and index == generation.size - 1 and offers.new_work.any():
                fitting = self._mix._replace(is_movable=offers.new_work, idle_share=1.0)
                return self._stretch(repaired, fitting, offers.cooling(rng), archive, rng).child
            if repaired and (has_anchors or index == generation.size - 1):
                return self._stretch(repaired, self._mix, ChainCooling(), archive, rng).child
            wanted = self._shop.problem.wanted
            rule = random_rule(self._machines_alone.instance, wanted, self._scalarisation.scales, index == 0, rng)
            end = self._anneal(constructed(self._shop, rule), self._mix, ChainCooling(), archive, rng)
            assert end
            return end.child

        children = self._workers.map_seeded(make, range(generation.size), generation.rng.spawn(generation.size))
        memory = offers.first_memory(whole_genes_of(repaired), children[-1].genes) if offers and repaired else {}
        return offspring_of(children, **memory)

    def offspring(self, parents: Population, generation: Generation) -> Offspring:
        archive = generation.archive
        phase = self._coolings.phase_of(generation)
        steady = self._offers if generation.size > 1 else None
        targets = []
        tasks = []
        for chain in range(generation.size - 1 if steady else generation.size):
            # With one chain fewer for the front, the others take the roles in turns.
            role = (chain + phase.cycle) % generation.size if steady else chain
            target, start = self._coolings.target_and_start(chain, role, phase, parents, generation)
            targets.append(target)
            tasks.append((start, self._coolings.cooling_for(target, phase, archive)))
        if steady:
            tasks.append((generation.memory[STEADY], steady.cooling(generation.rng)))

        def run(task: tuple[Solution | Integers, ChainCooling], rng: np.random.Generator) -> _StretchEnd:
            start, cooling = task
            if not isinstance(start, Solution):
                start = whole_solution_of(start, len(self._instance.operations))
            return self._stretch(start, self._mix, cooling, archive, rng)

        ends = self._workers.map_seeded(run, tasks, generation.rng.spawn(generation.size))
        children = [end.child for end in ends]
        steady_genes = children[-1].genes if steady else None
        return offspring_of(
            children,
            targets=np.array([target.steered(end.factor).as_row() for target, end in zip(targets, ends, strict=False)]),
            chains=np.array([child.genes for child in children]),
            **(self._offers.after_cooling(generation.memory, steady_genes) if self._offers else {}),
        )

    def _stretch(
        self, start: Solution, mix: CrewMoveMix, cooling: ChainCooling, archive: Front, rng: np.random.Generator
    ) -> _StretchEnd:
        """Run a stretch from a valid solution. If its end would miss an anchor, the chain stays at its start."""
        end = self._anneal(self._shop.arrays_of(start), mix, cooling, archive, rng)
        if end:
            return end
        values = measure(start.schedule(self._instance))
        wanted_values = np.where(self._shop.problem.wanted, list(values.values()), 0)
        return _StretchEnd(EvaluatedChild(whole_genes_of(start), wanted_values, EMPTY_FRONT, evaluations=1), 1.0)

    def _anneal(
        self, schedule: CrewSchedule, mix: CrewMoveMix, cooling: ChainCooling, archive: Front, rng: np.random.Generator
    ) -> _StretchEnd | None:
        """Run one stretch, and give where it ends if that is valid."""
        shop = self._shop
        points = empty_new_points(shop.problem.operations, archive, _MOST_NEW_POINTS)
        found = NewCrewPoints(points, np.empty((len(points.slot), *schedule.crew.shape), np.int64))
        evaluations, factor = anneal_crews(
            shop.problem, shop.empty_state(), schedule, mix, cooling, found, rng, self._workers.halt
        )
        end = shop.for_archive(Solution(schedule.option, schedule.start, crew=schedule.crew), schedule.values)
        if not evaluations or not end:
            return None
        solution, values = end
        return _StretchEnd(EvaluatedChild(whole_genes_of(solution), values, self._front_of(found), evaluations), factor)

    def _front_of(self, found: NewCrewPoints) -> Front:
        """The points that a kernel has left, as the archive holds them."""
        front = collected(found.points)
        plans = [
            self._shop.for_archive(solution._replace(crew=found.crew[slot].copy()), values)
            for solution, values, slot in zip(front.solutions, front.values, found.points.slot, strict=False)
        ]
        valid = [plan for plan in plans if plan]
        values = np.array([values for _, values in valid], np.int64).reshape(-1, WIDTH)
        return Front(values, [solution for solution, _ in valid])

    def _with_crew_savings(self, scales: ShopScales) -> ShopScales:
        """The shop's scales, with what a change of crew saves counted into the typical saving."""
        if not self._shop.problem.wanted[COST]:
            return scales
        shop = self._shop.instance
        first = shop.first_option[:-1]
        dearest = np.maximum.reduceat(shop.option_cost + most_crew_costs(shop), first)
        cheapest = np.minimum.reduceat(shop.option_cost + least_crew_costs(shop), first)
        return scales._replace(saving=max(scales.saving, float((dearest - cheapest).mean())))


def _solution_of(schedule: Schedule) -> Solution:
    return Solution(schedule.option.astype(np.uint32), schedule.start, crew=schedule.given_crew)
