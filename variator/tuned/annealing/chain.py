"""A stretch of simulated annealing, with the Metropolis rule (Kirkpatrick, Gelatt and Vecchi, 1983).

A move is judged in two stages: by its exact cost and an estimate of its lateness, and, if it passes, by a sweep. Each
schedule that is swept is offered to the archive, whether or not the chain accepts it. In a replan, one that delays
frozen or pinned work is neither.
"""

import math
from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.evaluation.listed_times import first_position_of_move, keeps_anchors
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.readout import ScheduleArrays, values_of, write_schedule
from variator.evaluation.relinking import carry_out, sort_by_end, take_back
from variator.evaluation.solution_state import SolutionState
from variator.evaluation.sweep import fill_and_time, mark_move, restore_times, sweep
from variator.search.kernel import inner, kernel, signed
from variator.search.new_points import NewPoints, is_new, offer
from variator.tuned.annealing.energy import EnergyWeights, energy_of, with_tardiness_scaled
from variator.tuned.annealing.proposals import MoveMix, propose
from variator.tuned.annealing.slack import update_all_slack, update_slack
from variator.tuned.annealing.steering import Steering, steered

# Effort is counted in units of about equal computing time, so that chains end together.
EFFORT_OF_STEP = 20  # for proposing a move
UPDATE_GAP = 100  # effort for each operation between two updates of the slack, the steering and the temperature


class ChainSettings(NamedTuple):
    """How a chain runs for one generation. With the defaults it only evaluates the schedule that it is given."""

    mix: MoveMix
    weights: EnergyWeights = EnergyWeights()  # before any steering
    first_temperature: float = 1.0  # in units of energy
    last_temperature: float = 1.0  # the temperature falls geometrically to this
    effort: int = 0  # after which it ends
    steering: Steering = Steering()

    def split(self, share: float) -> tuple["ChainSettings", "ChainSettings"]:
        """The settings for a first share of this cooling, and for the rest."""
        effort = int(share * self.effort)
        between = self.first_temperature * (self.last_temperature / self.first_temperature) ** share
        first = self._replace(effort=effort, last_temperature=between)
        return first, self._replace(effort=self.effort - effort, first_temperature=between)


@kernel
def anneal(
    problem: ProblemArrays,
    state: SolutionState,
    schedule: ScheduleArrays,
    settings: ChainSettings,
    new_points: NewPoints,
    rng: np.random.Generator,
    halt: Integers,
) -> tuple[int, float]:
    """Anneal from a schedule in an empty state, and write the one where the chain ends over it.

    Gives the number of schedules that were evaluated exactly, and the factor that steering left on tardiness.
    """
    totals = state.totals[0]
    weights = settings.weights
    fill_and_time(problem, state, schedule.option, schedule.order, weights.cap)
    is_valid = keeps_anchors(problem, state, 0)
    if is_valid:
        offer_state(problem, state, schedule, new_points)
    evaluations = 1
    energy = energy_of(state, weights)
    temperature = settings.first_temperature
    cooling = settings.last_temperature / settings.first_temperature
    factor = 1.0
    next_update = 0

    while totals.effort < settings.effort and not halt[0]:
        if totals.effort >= next_update:
            factor = steered(settings.steering, factor, totals.tardiness)
            weights = with_tardiness_scaled(settings.weights, factor)
            energy = energy_of(state, weights)
            sort_by_end(state)
            update_all_slack(problem, state, weights)
            next_update = totals.effort + UPDATE_GAP * problem.operations
            temperature = settings.first_temperature * cooling ** (totals.effort / settings.effort)

        totals.effort += EFFORT_OF_STEP
        totals.relink_count = 0
        estimate = propose(problem, state, settings.mix, rng)
        steps = totals.relink_count
        if steps == 0:
            continue

        # The threshold is drawn first, so that cost and the estimate can turn most moves down before any sweep.
        threshold = energy - temperature * math.log(1 - rng.random())
        is_promising = energy_of(state, weights) + settings.mix.trust * estimate <= threshold
        take_back(problem, state, steps, False)
        if len(settings.mix.movable) and _moves_planned_work(state):
            continue
        if not is_promising or not carry_out(problem, state):
            continue

        old_tardiness = totals.tardiness
        old_excess = totals.excess
        mark_move(state)
        sweep(problem, state, weights.cap)
        evaluations += 1
        stays_valid = True
        if len(problem.anchors):
            stays_valid = keeps_anchors(problem, state, first_position_of_move(problem, state) if is_valid else 0)
        if stays_valid:
            offer_state(problem, state, schedule, new_points)
        new_energy = energy_of(state, weights)
        if stays_valid and new_energy <= threshold:
            energy = new_energy
            is_valid = True
            for index in range(steps):
                update_slack(problem, state, weights, state.relinks[index].operation)
        else:
            restore_times(state)
            totals.tardiness = old_tardiness
            totals.excess = old_excess
            take_back(problem, state, steps, True)

    write_schedule(problem, state, schedule, values_of(problem, state))
    return evaluations, factor


@inner
def _moves_planned_work(state: SolutionState) -> bool:
    """Whether the move that was just taken back relinks an operation that is on its machine of the old plan."""
    is_planned = False
    for index in range(state.totals[0].relink_count):
        node = state.nodes[state.relinks[index].operation]
        is_planned |= node.old_machine == signed(node.machine)
    return is_planned


@inner
def offer_state(problem: ProblemArrays, state: SolutionState, scratch: ScheduleArrays, new_points: NewPoints) -> None:
    """Keep the state's schedule if it is a new non-dominated point."""
    totals = state.totals[0]
    values = values_of(problem, state)
    distance = totals.moved * problem.operations + totals.reordered  # one change of machine outweighs any reordering
    if is_new(new_points, values, distance):
        write_schedule(problem, state, scratch, values)
        offer(new_points, values, scratch.option, scratch.start, distance)
        totals.effort += problem.operations
