"""Choosing a walk's next move: the one that least raises `expense + penalty * what exceeds the caps`."""

from typing import NamedTuple

import numpy as np

from variator.search.kernel import below, inner, signed
from variator.search.shop import Indices, Reals, Shop
from variator.search.timeline import options_of
from variator.tuned.tabu.graph import Graph, release, residual
from variator.tuned.tabu.insertion import best_earlier_slot, best_later_slot, best_slot
from variator.tuned.tabu.tabu_list import Tabu

NO_CAP = 2**60
_SAMPLE = 300  # operations looked at for a reassignment, so that a large shop's step stays cheap


class Terms(NamedTuple):
    """What moves are judged by at one step."""

    step: int
    cap: int  # on the makespan
    load_cap: int  # on every machine's load
    penalty: float
    noise: float
    friction: float
    weight: Reals  # by option: what it adds to cost and total workload
    expense: Reals  # its weight, plus the price of its time
    tabu: Tabu


class Move(NamedTuple):
    score: float
    operation: int
    option: int
    slot: int  # -1 if there is no move


@inner
def shortening(shop: Shop, graph: Graph, terms: Terms, path: Indices, rng: np.random.Generator) -> Move:
    """The best move of an operation on a critical path: to another machine, or within its block on this one."""
    best = Move(np.inf, 0, 0, -1)
    index = 0
    while index < len(path):
        first = last = graph.slot[path[index]]
        index += 1
        while index < len(path) and path[index] == graph.sequence[first - 1]:
            first -= 1
            index += 1
        for slot in range(first, last + 1):
            operation = signed(graph.sequence[slot])
            if first < last and terms.tabu.option[graph.option[operation]] <= terms.step:
                best = _within_block(shop, graph, terms, best, operation, first, last, rng)
            for option in options_of(shop, operation):
                if option != graph.option[operation] and terms.tabu.option[option] <= terms.step:
                    best = _to_machine(shop, graph, terms, best, operation, option, rng)
    return best


@inner
def reassignment(shop: Shop, graph: Graph, terms: Terms, limit: int, cheaper: bool, rng: np.random.Generator) -> Move:
    """The best move of any operation off a machine loaded above `limit`, if need be only to a cheaper one."""
    best = Move(np.inf, 0, 0, -1)
    operation = below(rng, shop.operations)
    for looked_at in range(shop.operations):
        if looked_at >= _SAMPLE and best.slot >= 0:
            break
        operation = operation + 1 if operation + 1 < shop.operations else 0
        if graph.load[graph.machine[operation]] > limit:
            current = graph.option[operation]
            ceiling = terms.weight[current] if cheaper else np.inf
            for option in options_of(shop, operation):
                if terms.weight[option] < ceiling and option != current and terms.tabu.option[option] <= terms.step:
                    best = _to_machine(shop, graph, terms, best, operation, option, rng)
    return best


@inner
def _within_block(
    shop: Shop, graph: Graph, terms: Terms, best: Move, operation: int, first: int, last: int, rng: np.random.Generator
) -> Move:
    # The path can only get shorter if the block gets a new first or last operation.
    slot, option = graph.slot[operation], signed(graph.option[operation])
    target, path = best_later_slot(
        shop, graph, terms.tabu, terms.step, operation, slot + 1 if slot == first else last, last
    )
    earlier, other_path = best_earlier_slot(
        shop, graph, terms.tabu, terms.step, operation, slot - 1 if slot == last else first, first
    )
    if other_path < path:
        target, path = earlier, other_path
    if target < 0:
        return best
    return _better(best, Move(terms.penalty * max(0, path - terms.cap), operation, option, target), terms.noise, rng)


@inner
def _to_machine(
    shop: Shop, graph: Graph, terms: Terms, best: Move, operation: int, option: int, rng: np.random.Generator
) -> Move:
    change = terms.expense[option] - terms.expense[graph.option[operation]] + terms.friction
    load, time = graph.load[shop.machine[option]], shop.time[option]
    if terms.load_cap != NO_CAP:
        added = min(time, max(0, load + time - terms.load_cap))
        relieved = min(graph.time[operation], max(0, graph.load[graph.machine[operation]] - terms.load_cap))
        change += terms.penalty * (added - relieved)
    at_least = max(release(shop, graph, operation) + residual(shop, graph, operation), load) + time
    if change + terms.penalty * max(0, at_least - terms.cap) >= best.score:
        return best  # most options end here, with no search for a slot
    slot, path = best_slot(shop, graph, operation, option)
    score = change + terms.penalty * max(0, path - terms.cap)
    return _better(best, Move(score, operation, option, slot), terms.noise, rng)


@inner
def _better(best: Move, rival: Move, noise: float, rng: np.random.Generator) -> Move:
    if rival.score < best.score:
        score = rival.score + noise * rng.random()
        if score < best.score:
            return Move(score, rival.operation, rival.option, rival.slot)
    return best
