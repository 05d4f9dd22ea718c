"""Choosing a walk's next move: the one that least raises `expense + penalty * what exceeds the caps`.

Within a critical block the moves are those of the neighbourhood of Zhang, Li, Guan and Rao (2007).
"""

from typing import NamedTuple

import numpy as np

from variator.search.kernel import below, inner, signed
from variator.search.shop import Indices, Reals, Shop
from variator.search.timeline import options_of
from variator.tuned.tabu.graph import Graph, job_head, job_tail
from variator.tuned.tabu.insertion import NO_SLOT, best_earlier_slot, best_later_slot, best_slot
from variator.tuned.tabu.tabu_list import Move, TabuList

NO_CAP = 2**60  # a cap that no schedule reaches
ANY_LOAD = -1  # a limit that every machine's load is above
_NO_MOVE = Move(score=np.inf, operation=0, option=0, slot=NO_SLOT)  # any move beats it
_SAMPLE = 300  # operations looked at for a reassignment, so that a large shop's step stays cheap


class MoveCriteria(NamedTuple):
    """What moves are judged by at one step."""

    step: int  # its number
    cap: int  # on the makespan, in ticks
    load_cap: int  # on every machine's load, in ticks
    penalty: float  # for each tick above a cap
    noise: float  # a random amount up to this is added to each score
    friction: float  # added for a change of machine
    weight: Reals  # by option: what it adds to cost and total workload
    expense: Reals  # by option: its weight, plus the price of its time
    tabu: TabuList


@inner
def best_critical_move(
    shop: Shop, graph: Graph, criteria: MoveCriteria, path: Indices, rng: np.random.Generator
) -> Move:
    """The best move of an operation on a critical path: to another machine, or within its block on this one."""
    banned_until = criteria.tabu.option
    best = _NO_MOVE
    index = 0
    while index < len(path):
        # A block is a run of the path on one machine. The path runs backwards, so a block's last slot comes first.
        first = last = graph.slot[path[index]]
        index += 1
        while index < len(path) and path[index] == graph.sequence[first - 1]:
            first -= 1
            index += 1
        for slot in range(first, last + 1):
            operation = signed(graph.sequence[slot])
            if first < last and banned_until[graph.option[operation]] <= criteria.step:
                best = _within_block(shop, graph, criteria, best, operation, (first, last), rng)
            for option in options_of(shop, operation):
                if option != graph.option[operation] and banned_until[option] <= criteria.step:
                    best = _to_machine(shop, graph, criteria, best, operation, option, rng)
    return best


@inner
def best_reassignment(
    shop: Shop, graph: Graph, criteria: MoveCriteria, load_limit: int, must_save: bool, rng: np.random.Generator
) -> Move:
    """The best move of any operation off a machine with a load above the limit; to save, only to a cheaper one."""
    banned_until = criteria.tabu.option
    best = _NO_MOVE
    operation = below(rng, shop.operations)
    for looked_at in range(shop.operations):
        if looked_at >= _SAMPLE and best.slot != NO_SLOT:
            break
        operation = operation + 1 if operation + 1 < shop.operations else 0
        if graph.load[graph.machine[operation]] > load_limit:
            current = graph.option[operation]
            ceiling = criteria.weight[current] if must_save else np.inf
            for option in options_of(shop, operation):
                if criteria.weight[option] < ceiling and option != current and banned_until[option] <= criteria.step:
                    best = _to_machine(shop, graph, criteria, best, operation, option, rng)
    return best


@inner
def _within_block(
    shop: Shop,
    graph: Graph,
    criteria: MoveCriteria,
    best: Move,
    operation: int,
    block: tuple[int, int],
    rng: np.random.Generator,
) -> Move:
    """The better of `best` and an operation's best move within its block, which is given by its first and last slot.

    The path can only get shorter if the block gets a new first or last operation. So the first and the last may go
    anywhere in it, and any other only to an end.
    """
    first, last = block
    slot = graph.slot[operation]
    nearest_later = slot + 1 if slot == first else last
    nearest_earlier = slot - 1 if slot == last else first
    target, path = best_later_slot(shop, graph, criteria.tabu, criteria.step, operation, nearest_later, last)
    earlier, its_path = best_earlier_slot(shop, graph, criteria.tabu, criteria.step, operation, nearest_earlier, first)
    if its_path < path:
        target = earlier
        path = its_path
    if target == NO_SLOT:
        return best
    score = criteria.penalty * max(0, path - criteria.cap)
    return _better(best, Move(score, operation, signed(graph.option[operation]), target), criteria.noise, rng)


@inner
def _to_machine(
    shop: Shop, graph: Graph, criteria: MoveCriteria, best: Move, operation: int, option: int, rng: np.random.Generator
) -> Move:
    """The better of `best` and an operation's move to the best slot on an option's machine."""
    change = criteria.expense[option] - criteria.expense[graph.option[operation]] + criteria.friction
    load = graph.load[shop.machine[option]]
    time = shop.time[option]
    if criteria.load_cap != NO_CAP:
        old_overload = max(0, graph.load[graph.machine[operation]] - criteria.load_cap)
        new_overload = max(0, load + time - criteria.load_cap)
        change += criteria.penalty * (min(time, new_overload) - min(graph.time[operation], old_overload))
    least_path = max(job_head(shop, graph, operation) + job_tail(shop, graph, operation), load) + time
    if change + criteria.penalty * max(0, least_path - criteria.cap) >= best.score:
        return best  # most options end here, with no search for a slot
    slot, path = best_slot(shop, graph, operation, option)
    score = change + criteria.penalty * max(0, path - criteria.cap)
    return _better(best, Move(score, operation, option, slot), criteria.noise, rng)


@inner
def _better(best: Move, rival: Move, noise: float, rng: np.random.Generator) -> Move:
    """The rival, if it beats the best even with noise on its score. Noise is drawn only for one that might."""
    if rival.score < best.score:
        score = rival.score + noise * rng.random()
        if score < best.score:
            return Move(score, rival.operation, rival.option, rival.slot)
    return best
