"""A stretch of simulated annealing on a shop with crews.

The chain goes along the list again and again, and tries a move of each operation that it passes. So the tasks before
that operation stay placed, and a move costs only the time to work out what it changes.
"""

import math
from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.evaluation.crews.editing import begin_move, take_edits_back
from variator.evaluation.crews.layout import NO_TASK, CrewProblem, CrewSchedule, CrewState
from variator.evaluation.crews.placing import advance, machine_successor, ready_at, rewind
from variator.evaluation.crews.readout import load, values_of, write_schedule
from variator.evaluation.crews.retiming import RetimingLimits, keep_move, retime, take_move_back
from variator.search.kernel import below, inner, kernel
from variator.search.new_points import NewPoints, is_new, offer
from variator.tuned.annealing.chain import UPDATE_GAP
from variator.tuned.annealing.coolings import ChainCooling
from variator.tuned.annealing.energy import EnergyWeights, energy_of_totals, with_tardiness_scaled
from variator.tuned.annealing.steering import steered
from variator.tuned.crews.moves import CrewMoveMix, propose
from variator.tuned.crews.slack import update_slack

_EFFORT_OF_PROPOSAL = 20
_TRIES_AT_A_POSITION = 2


class NewCrewPoints(NamedTuple):
    """The new points of one stretch, with their crews."""

    points: NewPoints
    crew: Integers  # [slot, operation, place]


@kernel
def anneal_crews(
    problem: CrewProblem,
    state: CrewState,
    schedule: CrewSchedule,
    mix: CrewMoveMix,
    cooling: ChainCooling,
    found: NewCrewPoints,
    rng: np.random.Generator,
    halt: Integers,
) -> tuple[int, float]:
    """Anneal from a valid schedule in an empty state, and write the one where the chain ends over it.

    Gives the number of schedules that were evaluated exactly, and the factor that steering left on tardiness. It
    evaluates none if the schedule's order does not keep its anchors.
    """
    totals = state.totals[0]
    weights = cooling.weights
    keeps_anchors = load(problem, state, schedule, weights.cap)
    if not keeps_anchors and not problem.is_padded:  # a tie among operations of time 0 can cost an anchor its start
        return 0, 1.0
    _offer(problem, state, schedule, found)
    evaluations = 1
    factor = 1.0
    temperature = cooling.first_temperature
    cooling_ratio = cooling.last_temperature / cooling.first_temperature
    energy = 0.0
    next_update = 0
    steps_in_round = _TRIES_AT_A_POSITION * problem.operations
    step = below(rng, steps_in_round)
    pools = schedule.pool[0]  # which `load` has finished with

    while totals.effort < cooling.effort and not halt[0]:
        is_update_due = totals.effort >= next_update
        if is_update_due:
            factor = steered(cooling.steering, factor, totals.tardiness)
            weights = with_tardiness_scaled(cooling.weights, factor)
            energy = _energy_of(state, weights)
            temperature = cooling.first_temperature * cooling_ratio ** (totals.effort / cooling.effort)
            next_update = totals.effort + UPDATE_GAP * problem.operations
        if is_update_due or step == 0:
            rewind(problem, state, 0)
            advance(problem, state, problem.operations)
            update_slack(problem, state, weights, 0, problem.operations)

        operation = state.order[step // _TRIES_AT_A_POSITION]
        step = step + 1 if step + 1 < steps_in_round else 0
        is_any_late = weights.tardiness * totals.tardiness + weights.excess * totals.excess > 0
        totals.effort += 1
        if not mix.is_movable[operation]:
            continue
        if is_any_late and state.tasks[operation].advance_gain == 0 and rng.random() > mix.idle_share:
            continue
        totals.effort += _EFFORT_OF_PROPOSAL
        hope = _most_to_gain(problem, state, weights, operation)
        begin_move(problem, state)
        propose(problem, state, mix, operation, pools, rng)
        if totals.edit_count == 0:
            continue

        # The threshold is drawn first, so that the cost alone can turn a move down before any timing.
        threshold = energy - temperature * math.log(1 - rng.random())
        room = threshold - _energy_of(state, weights)
        if room + hope < 0:
            take_edits_back(problem, state)
            continue
        limits = RetimingLimits(weights.cap, room, weights.cost, weights.tardiness, weights.excess, False, False)
        is_timed = retime(problem, state, limits)
        if is_timed:
            evaluations += 1
            _offer(problem, state, schedule, found)
        new_energy = _energy_of(state, weights)
        if is_timed and new_energy <= threshold:
            energy = new_energy
            first_changed = keep_move(problem, state)
            update_slack(problem, state, weights, first_changed, totals.cursor)
        else:
            take_move_back(problem, state)

    write_schedule(problem, state, schedule)
    return evaluations, factor


@inner
def _energy_of(state: CrewState, weights: EnergyWeights) -> float:
    return energy_of_totals(state.totals[0], state.load, weights)


@inner
def _most_to_gain(problem: CrewProblem, state: CrewState, weights: EnergyWeights, operation: int) -> float:
    """About the most that a move of an operation can save in changeovers and lateness."""
    timing = state.timings[operation]
    changeover_cost = timing.changeover_cost
    after = machine_successor(state, operation)
    if after != NO_TASK:
        changeover_cost += state.timings[after].changeover_cost
    ready, _ = ready_at(problem, state, operation)
    return weights.cost * changeover_cost + state.tasks[operation].advance_gain * (timing.end - ready)


@inner
def _offer(problem: CrewProblem, state: CrewState, scratch: CrewSchedule, found: NewCrewPoints) -> None:
    """Keep the state's schedule if it is a new non-dominated point."""
    totals = state.totals[0]
    points = found.points
    values = values_of(problem, state)
    distance = totals.moved * problem.operations + totals.reordered  # one change of machine outweighs any reordering
    if is_new(points, values, distance):
        write_schedule(problem, state, scratch)
        if offer(points, values, scratch.option, scratch.start, distance):
            slot = points.slot[points.used[0] - 1]
            for operation in range(problem.operations):
                for place in range(problem.width):
                    found.crew[slot, operation, place] = scratch.crew[operation, place]
        totals.effort += problem.operations
