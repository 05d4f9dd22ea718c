"""A stretch of simulated annealing. Each move that is made is evaluated exactly, and offered to the archive."""

import math
from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.finds import Finds, is_new, offer
from variator.search.kernel import inner, kernel
from variator.search.shop import COST, MAKESPAN, MAX_WORKLOAD, TARDINESS, TOTAL_WORKLOAD, WIDTH, Indices, Values
from variator.tuned.annealing.board import Board, carry_out, fill, sort_by_time, take_back
from variator.tuned.annealing.plant import Plant
from variator.tuned.annealing.proposals import Mix, propose
from variator.tuned.annealing.slack import Prices, appraise, survey
from variator.tuned.annealing.timing import restore_times, start_of, sweep, touch, touch_move

EFFORT_OF_STEP = 20  # effort is counted in units of about equal time, so that chains end together


class Heat(NamedTuple):
    first: float  # the temperature falls geometrically between these
    last: float
    effort: int


class Chain(NamedTuple):
    """The schedule that a chain starts from, and afterwards the one where it ended."""

    option: Indices
    order: Indices  # of the start only
    start: Integers  # of the end only, as are the values
    values: Integers
    counts: Integers  # steps, exact evaluations, moves made, and those among them that were worse


def new_chain(option: Indices, order: Indices) -> Chain:
    start, values, counts = (np.zeros(size, np.int64) for size in (len(option), WIDTH, 5))
    return Chain(option.astype(np.uint32), order.astype(np.uint32), start, values, counts)


@kernel
def anneal(
    plant: Plant,
    board: Board,
    chain: Chain,
    prices: Prices,
    heat: Heat,
    mix: Mix,
    finds: Finds,
    rng: np.random.Generator,
    halt: Integers,
) -> None:
    totals, counts = board.totals[0], chain.counts
    fill(plant, board, chain.option, chain.order)
    for operation in chain.order:
        board.nodes[operation].is_moved = True
        board.nodes[operation].done = min(0, board.nodes[operation].due)
        touch(board, operation)
    sweep(plant, board, prices.cap)
    _offer(plant, board, chain, finds)
    energy, next_survey, temperature = _energy(board, prices), 0, heat.first
    while totals.effort < heat.effort and not halt[0]:
        if totals.effort >= next_survey:
            sort_by_time(board)
            survey(plant, board, prices)
            next_survey = totals.effort + int(mix.survey * plant.operations)
            temperature = heat.first * (heat.last / heat.first) ** (totals.effort / heat.effort)
        totals.effort += EFFORT_OF_STEP
        counts[0] += 1
        totals.relinks = 0
        estimate = propose(plant, board, mix, rng)
        if totals.relinks == 0:
            continue
        threshold = energy - temperature * math.log(1 - rng.random())
        is_promising = _energy(board, prices) + mix.trust * estimate <= threshold
        take_back(plant, board, totals.relinks, False)
        if not is_promising:
            continue
        made = carry_out(plant, board)
        if made < totals.relinks:
            counts[4] += 1
            take_back(plant, board, made + 1, True)
            continue
        tardiness, excess = totals.tardiness, totals.excess
        touch_move(board)
        sweep(plant, board, prices.cap)
        counts[1] += 1
        _offer(plant, board, chain, finds)
        reached = _energy(board, prices)
        if reached <= threshold:
            counts[2] += 1
            counts[3] += reached > energy
            energy = reached
            for index in range(made):
                appraise(plant, board, prices, board.relinks[index].operation)
        else:
            restore_times(board)
            totals.tardiness, totals.excess = tardiness, excess
            take_back(plant, board, made, True)
    _record(plant, board, chain)
    values = _values(plant, board)
    for objective in range(len(values)):
        chain.values[objective] = values[objective]


@inner
def _energy(board: Board, prices: Prices) -> float:
    totals = board.totals[0]
    energy = prices.cost * totals.cost + prices.work * totals.work
    energy += prices.tardiness * totals.tardiness + prices.excess * totals.excess
    return energy + prices.load * _busiest(board) if prices.load else energy


@inner
def _busiest(board: Board) -> int:
    busiest = 0
    for load in board.load:
        busiest = max(busiest, load)
    return busiest


@inner
def _values(plant: Plant, board: Board) -> Values:
    totals, wanted, makespan = board.totals[0], plant.wanted, 0
    if wanted[MAKESPAN]:
        for operation in plant.last:
            makespan = max(makespan, board.nodes[operation].done)
    busiest = _busiest(board) if wanted[MAX_WORKLOAD] else 0
    return (
        makespan,
        totals.cost * wanted[COST],
        totals.work * wanted[TOTAL_WORKLOAD],
        busiest,
        totals.tardiness * wanted[TARDINESS],
    )


@inner
def _offer(plant: Plant, board: Board, chain: Chain, finds: Finds) -> None:
    values = _values(plant, board)
    if is_new(finds, values):
        _record(plant, board, chain)
        offer(finds, values, chain.option, chain.start)
        board.totals[0].effort += plant.operations


@inner
def _record(plant: Plant, board: Board, chain: Chain) -> None:
    for operation in range(plant.operations):
        node = board.nodes[operation]
        chain.option[operation], chain.start[operation] = node.option, start_of(plant, node)
