"""A walk: tabu steps that cross and recross a cap, shortening the schedule above it and cheapening it below."""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.kernel import inner, kernel, largest
from variator.search.new_points import Finds, offer
from variator.search.shop import MAKESPAN, MAX_WORKLOAD, WIDTH, Indices, Reals, Shop, Values
from variator.search.timeline import wanted_values
from variator.tuned.tabu.graph import Graph, build, makespan_of, move
from variator.tuned.tabu.insertion import critical_path
from variator.tuned.tabu.move_choice import NO_CAP, Terms, reassignment, shortening
from variator.tuned.tabu.tabu_list import Tabu, Tenure, ban_return, new_tabu

_RISE, _FALL = 1.02, 0.93  # of the penalty, at each step above and within the caps
_PENALTY_RANGE = 100.0  # how far it may move from its start, either way


class Goal(NamedTuple):
    steps: int
    cap: int  # on the makespan
    load_cap: int  # on every machine's load
    ratchet: bool  # lower the cap whenever it is met
    penalty: float  # for each tick above a cap, at the start
    noise: float
    friction: float  # on every change of machine, so that a new order is tried first
    tenure: Tenure
    weight: Reals  # by option: what it adds to cost and total workload
    expense: Reals  # its weight, plus the price of its time


class Walker(NamedTuple):
    """Holds the schedule that a walk starts from, and afterwards the one that best met its goal."""

    option: Indices
    order: Indices  # of the start only
    start: Integers  # of the best only, as are the values
    values: Integers
    path: Indices
    tabu: Tabu


def new_walker(shop: Shop, option: Indices, order: Indices) -> Walker:
    start, path = np.empty(shop.operations, np.int64), np.empty(shop.operations, np.uint32)
    return Walker(option.copy(), order, start, np.empty(WIDTH, np.int64), path, new_tabu(shop))


@kernel
def walk(
    shop: Shop, graph: Graph, goal: Goal, walker: Walker, finds: Finds, rng: np.random.Generator, halt: Integers
) -> int:
    """Offer every schedule on the way to the archive, and give their number."""
    build(shop, graph, walker.option, walker.order)
    cost, weight = 0, 0.0
    for option in walker.option:
        cost += shop.cost[option]
        weight += goal.weight[option]
    cap, load_cap, penalty = goal.cap, goal.load_cap, goal.penalty
    best_merit, length, evaluations, moved = np.inf, 8, 0, True
    for step in range(goal.steps + 1):
        makespan, busiest = makespan_of(shop, graph), largest(graph.load)
        if moved:
            evaluations += 1
            values = wanted_values(shop, makespan, cost, graph.load)
            offer(finds, values, graph.option, graph.head)
            merit = weight + goal.penalty * _lateness(goal, values)
            if merit <= best_merit:
                best_merit = merit
                _record(graph, walker, values)
        if step == goal.steps or halt[0]:
            break

        within = makespan <= cap and busiest <= load_cap
        if within and (goal.ratchet or not moved):  # with nothing left to cheapen, go for time
            cap, load_cap = _tightened(cap, load_cap, makespan, busiest)
            within = makespan <= cap and busiest <= load_cap
        terms = Terms(step, cap, load_cap, penalty, goal.noise, goal.friction, goal.weight, goal.expense, walker.tabu)
        if makespan > cap and (busiest <= load_cap or rng.random() < 0.5):
            length = critical_path(shop, graph, makespan, walker.path, rng)
            chosen = shortening(shop, graph, terms, walker.path[:length], rng)
        else:
            chosen = reassignment(shop, graph, terms, -1 if within else load_cap, within and moved, rng)
        penalty *= _FALL if within else _RISE
        penalty = min(max(penalty, goal.penalty / _PENALTY_RANGE), goal.penalty * _PENALTY_RANGE)

        moved = chosen.slot >= 0
        if moved:
            left = graph.option[chosen.operation]
            cost += shop.cost[chosen.option] - shop.cost[left]
            weight += goal.weight[chosen.option] - goal.weight[left]
            ban_return(graph, walker.tabu, goal.tenure, chosen[1:], step, length, rng)
            move(shop, graph, chosen.operation, chosen.option, chosen.slot)
    return evaluations


@inner
def _lateness(goal: Goal, values: Values) -> int:
    makespan, busiest = values[MAKESPAN], values[MAX_WORKLOAD]
    return makespan + max(0, makespan - goal.cap) + busiest + max(0, busiest - goal.load_cap)


@inner
def _tightened(cap: int, load_cap: int, makespan: int, busiest: int) -> tuple[int, int]:
    if cap != NO_CAP:
        return makespan - 1, load_cap
    return cap, (busiest - 1 if load_cap != NO_CAP else load_cap)


@inner
def _record(graph: Graph, walker: Walker, values: Values) -> None:
    for operation in range(len(walker.option)):
        walker.option[operation] = graph.option[operation]
        walker.start[operation] = graph.head[operation]
    for objective in range(WIDTH):
        walker.values[objective] = values[objective]
