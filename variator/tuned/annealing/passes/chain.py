"""A stretch of annealing in passes. The schedule at the end of each pass is offered to the archive."""

import numpy as np

from fjsp.model.scale import Integers
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.readout import ScheduleArrays, tardiness_of, values_of, write_schedule
from variator.evaluation.solution_state import SolutionState, fill
from variator.evaluation.timing import time_operation
from variator.search.kernel import inner, kernel
from variator.search.new_points import NewPoints
from variator.tuned.annealing.chain import UPDATE_GAP, ChainSettings, offer_state
from variator.tuned.annealing.energy import EnergyWeights, with_tardiness_scaled
from variator.tuned.annealing.passes.deadlines import draw_deadlines
from variator.tuned.annealing.passes.frontier import (
    NO_MACHINE,
    Frontier,
    begin_pass,
    place,
    place_ancestors,
    sort_turns,
)
from variator.tuned.annealing.passes.postponing import try_postponing
from variator.tuned.annealing.steering import steered

_TRIES = 3  # at a move, in each operation's turn
_MOST_PATIENCE = 0.7  # a pass draws the share of its slack for which each operation's turn waits, up to this
_MOST_SLACK = 20  # in typical times; more makes no turn wait longer
_EFFORT_OF_PLACING = 6  # for each operation in each pass
_EFFORT_OF_TRY = 6  # besides the operations that it times


@kernel
def anneal_in_passes(
    problem: ProblemArrays,
    state: SolutionState,
    frontier: Frontier,
    schedule: ScheduleArrays,
    settings: ChainSettings,
    new_points: NewPoints,
    rng: np.random.Generator,
    halt: Integers,
) -> tuple[int, float]:
    """Anneal from a schedule in an empty state, and write the one where the chain ends over it. Not for a replan.

    Gives the number of moves that were made, and the factor that steering left on tardiness.
    """
    totals = state.totals[0]
    fill(problem, state, schedule.option, schedule.order)
    for operation in state.order:
        time_operation(problem, state, state.nodes[operation])
    cooling = settings.last_temperature / settings.first_temperature
    most_slack = int(_MOST_SLACK * settings.mix.typical_time)
    factor = 1.0
    moves = 0
    next_steering = 0

    while True:
        totals.tardiness = tardiness_of(problem, state.nodes)
        offer_state(problem, state, schedule, new_points)
        if totals.effort >= settings.effort or halt[0]:
            break
        if totals.effort >= next_steering:
            factor = steered(settings.steering, factor, totals.tardiness)
            next_steering += UPDATE_GAP * problem.operations
        weights = with_tardiness_scaled(settings.weights, factor)
        temperature = settings.first_temperature * cooling ** (totals.effort / settings.effort)
        draw_deadlines(problem, state, weights, temperature, rng)
        sort_turns(state, frontier, _MOST_PATIENCE * rng.random(), most_slack)
        without_tardiness = with_tardiness_scaled(weights, 0.0)  # which the deadlines now stand for
        moves += _forward_pass(problem, state, frontier, without_tardiness, temperature, rng)

    write_schedule(problem, state, schedule, values_of(problem, state))
    return moves, factor


@inner
def _forward_pass(
    problem: ProblemArrays,
    state: SolutionState,
    frontier: Frontier,
    weights: EnergyWeights,
    temperature: float,
    rng: np.random.Generator,
) -> int:
    """Give each operation its turn: a few tries at a move, and then its place. Gives the number of moves made."""
    totals = state.totals[0]
    moves = 0
    begin_pass(problem, frontier)
    for operation in frontier.turns:
        if frontier.is_placed[operation]:
            continue
        place_ancestors(problem, state, frontier, operation, NO_MACHINE, NO_MACHINE)
        for _ in range(_TRIES):
            moves += try_postponing(problem, state, frontier, operation, weights, temperature, rng)
        time_operation(problem, state, state.nodes[operation])
        place(state, frontier, operation)
        totals.effort += _TRIES * _EFFORT_OF_TRY
    totals.effort += _EFFORT_OF_PLACING * problem.operations
    return moves
