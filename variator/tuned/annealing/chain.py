"""A stretch of simulated annealing. Each move that is made is evaluated exactly, and offered to the archive."""

import math
from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.solution_state import SolutionState, carry_out, fill, sort_by_time, take_back
from variator.evaluation.timing import restore_times, start_of, sweep, touch, touch_move, values_of, write_values
from variator.search.kernel import inner, kernel, largest
from variator.search.new_points import Finds, is_new, offer
from variator.search.shop import WIDTH, Indices
from variator.tuned.annealing.proposals import Mix, propose
from variator.tuned.annealing.slack import Prices, appraise, survey
from variator.tuned.annealing.steering import Steering, scaled, steered

EFFORT_OF_STEP = 20  # effort is counted in units of about equal time, so that chains end together
SURVEY_GAP = 100  # effort for each operation between two surveys of the slack


class Heat(NamedTuple):
    first: float  # the temperature falls geometrically between these
    last: float
    effort: int
    steering: Steering = Steering()


class Chain(NamedTuple):
    """The schedule that a chain starts from, and afterwards the one where it ended."""

    option: Indices
    order: Indices  # of the start only
    start: Integers  # of the end only, as are the values
    values: Integers


def new_chain(option: Indices | Integers, order: Indices | Integers) -> Chain:
    start, values = np.zeros(len(option), np.int64), np.zeros(WIDTH, np.int64)
    return Chain(option.astype(np.uint32), order.astype(np.uint32), start, values)


@kernel
def anneal(
    plant: ProblemArrays,
    board: SolutionState,
    chain: Chain,
    first_prices: Prices,
    heat: Heat,
    mix: Mix,
    finds: Finds,
    rng: np.random.Generator,
    halt: Integers,
) -> tuple[int, float]:
    """Gives the number of schedules that were evaluated exactly, and the factor that steering left on the rate."""
    totals, prices, factor = board.totals[0], first_prices, 1.0
    begin(plant, board, chain, prices.cap)
    _offer(plant, board, chain, finds)
    energy, next_survey, temperature, evaluations = _energy(board, prices), 0, heat.first, 1
    while totals.effort < heat.effort and not halt[0]:
        if totals.effort >= next_survey:
            factor = steered(heat.steering, factor, totals.tardiness)
            prices = scaled(first_prices, factor)
            energy = _energy(board, prices)
            sort_by_time(board)
            survey(plant, board, prices)
            next_survey = totals.effort + SURVEY_GAP * plant.operations
            temperature = heat.first * (heat.last / heat.first) ** (totals.effort / heat.effort)
        totals.effort += EFFORT_OF_STEP
        totals.relinks = 0
        estimate = propose(plant, board, mix, rng)
        steps = totals.relinks
        if steps == 0:
            continue
        # The threshold comes first, so that cost and the estimate can turn most moves down before any sweep.
        threshold = energy - temperature * math.log(1 - rng.random())
        is_promising = _energy(board, prices) + mix.trust * estimate <= threshold
        take_back(plant, board, steps, False)
        if not is_promising or not carry_out(plant, board):
            continue
        tardiness, excess = totals.tardiness, totals.excess
        touch_move(board)
        sweep(plant, board, prices.cap)
        evaluations += 1
        _offer(plant, board, chain, finds)
        reached = _energy(board, prices)
        if reached <= threshold:
            energy = reached
            for index in range(steps):
                appraise(plant, board, prices, board.relinks[index].operation)
        else:
            restore_times(board)
            totals.tardiness, totals.excess = tardiness, excess
            take_back(plant, board, steps, True)
    record(plant, board, chain)
    write_values(plant, board, chain.values)
    return evaluations, factor


@inner
def begin(plant: ProblemArrays, board: SolutionState, chain: Chain, cap: int) -> None:
    fill(plant, board, chain.option, chain.order)
    for operation in chain.order:
        node = board.nodes[operation]
        node.is_moved, node.done = True, min(0, node.due)  # on time, as the totals of an empty board say
        touch(board, operation)
    sweep(plant, board, cap)


@inner
def _energy(board: SolutionState, prices: Prices) -> float:
    totals = board.totals[0]
    energy = prices.cost * totals.cost + prices.work * totals.work
    energy += prices.tardiness * totals.tardiness + prices.excess * totals.excess
    energy += prices.moved * totals.moved + prices.reordered * totals.reordered
    return energy + prices.load * largest(board.load) if prices.load else energy


@inner
def _offer(plant: ProblemArrays, board: SolutionState, chain: Chain, finds: Finds) -> None:
    values, totals = values_of(plant, board), board.totals[0]
    distance = totals.moved * plant.operations + totals.reordered
    if is_new(finds, values, distance):
        record(plant, board, chain)
        offer(finds, values, chain.option, chain.start, distance)
        totals.effort += plant.operations


@inner
def record(plant: ProblemArrays, board: SolutionState, chain: Chain) -> None:
    for operation in range(plant.operations):
        node = board.nodes[operation]
        chain.option[operation], chain.start[operation] = node.option, start_of(plant, node)
