"""A walk: tabu steps that cross and recross a cap, shortening the schedule above it and cheapening it below.

This is tabu search (Glover, 1989) with strategic oscillation: the cap is a soft constraint, whose penalty rises while
it is broken and falls while it is met.
"""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.kernel import inner, kernel, largest
from variator.search.new_points import NewPoints, offer
from variator.search.shop import MAKESPAN, MAX_WORKLOAD, WIDTH, Indices, Reals, Shop, Values
from variator.search.timeline import wanted_values
from variator.tuned.tabu.critical_path import critical_path
from variator.tuned.tabu.graph import Graph, build, makespan_of, move
from variator.tuned.tabu.insertion import NO_SLOT
from variator.tuned.tabu.move_choice import ANY_LOAD, NO_CAP, MoveCriteria, best_critical_move, best_reassignment
from variator.tuned.tabu.tabu_list import TabuList, Tenure, ban_return, new_tabu_list

_PENALTY_RISE = 1.02  # the factor on the penalty at each step above a cap
_PENALTY_FALL = 0.93  # and at each step within the caps
_PENALTY_RANGE = 100.0  # the factor by which it may move from its start, either way
_ASSUMED_PATH_LENGTH = 8  # operations; it sets the tenure until the walk has drawn a critical path


class WalkSettings(NamedTuple):
    """What one walk minimises, and how."""

    steps: int  # how many it takes
    cap: int  # on the makespan, in ticks, or NO_CAP
    load_cap: int  # on every machine's load, in ticks, or NO_CAP
    ratchet: bool  # whether to lower the cap whenever it is met
    penalty: float  # for each tick above a cap, at the start
    noise: float  # a random amount up to this is added to each move's score
    friction: float  # on every change of machine, so that a new order is tried first
    tenure: Tenure
    weight: Reals  # by option: what it adds to cost and total workload
    expense: Reals  # by option: its weight, plus the price of its time


class Walker(NamedTuple):
    """Holds the schedule that a walk starts from, and afterwards the best that it met by its own measure."""

    option: Indices  # by operation
    order: Indices  # of the first schedule only
    start: Integers  # by operation, of the best schedule only
    values: Integers  # by objective, of the best schedule only
    path: Indices  # scratch for a critical path
    tabu: TabuList


def new_walker(shop: Shop, option: Indices, order: Indices) -> Walker:
    return Walker(
        option=option.copy(),
        order=order,
        start=np.empty(shop.operations, np.int64),
        values=np.empty(WIDTH, np.int64),
        path=np.empty(shop.operations, np.uint32),
        tabu=new_tabu_list(shop),
    )


@kernel
def walk(
    shop: Shop,
    graph: Graph,
    settings: WalkSettings,
    walker: Walker,
    new_points: NewPoints,
    rng: np.random.Generator,
    halt: Integers,
) -> int:
    """Walk in a new graph. Offer every schedule on the way to the archive, and give their number."""
    build(shop, graph, walker.option, walker.order)
    cost = 0
    weight = 0.0
    for option in walker.option:
        cost += shop.cost[option]
        weight += settings.weight[option]
    cap = settings.cap
    load_cap = settings.load_cap
    penalty = settings.penalty
    least_score = np.inf
    path_length = _ASSUMED_PATH_LENGTH
    evaluations = 0
    has_moved = True

    for step in range(settings.steps + 1):
        makespan = makespan_of(shop, graph)
        max_load = largest(graph.load)
        if has_moved:
            evaluations += 1
            values = wanted_values(shop, makespan, cost, graph.load)
            offer(new_points, values, graph.option, graph.head)
            score = weight + settings.penalty * _penalised_time(settings, values)
            if score <= least_score:
                least_score = score
                _keep_as_best(graph, walker, values)
        if step == settings.steps or halt[0]:
            break

        is_within = makespan <= cap and max_load <= load_cap
        if is_within and (settings.ratchet or not has_moved):  # with nothing left to cheapen, go for time
            if cap != NO_CAP:
                cap = makespan - 1
            elif load_cap != NO_CAP:
                load_cap = max_load - 1
            is_within = makespan <= cap and max_load <= load_cap

        criteria = MoveCriteria(
            step=step,
            cap=cap,
            load_cap=load_cap,
            penalty=penalty,
            noise=settings.noise,
            friction=settings.friction,
            weight=settings.weight,
            expense=settings.expense,
            tabu=walker.tabu,
        )
        if makespan > cap and (max_load <= load_cap or rng.random() < 0.5):
            path_length = critical_path(shop, graph, makespan, walker.path, rng)
            chosen = best_critical_move(shop, graph, criteria, walker.path[:path_length], rng)
        else:
            load_limit = ANY_LOAD if is_within else load_cap
            chosen = best_reassignment(shop, graph, criteria, load_limit, is_within and has_moved, rng)
        penalty *= _PENALTY_FALL if is_within else _PENALTY_RISE
        penalty = min(max(penalty, settings.penalty / _PENALTY_RANGE), settings.penalty * _PENALTY_RANGE)

        has_moved = chosen.slot != NO_SLOT
        if has_moved:
            old_option = graph.option[chosen.operation]
            cost += shop.cost[chosen.option] - shop.cost[old_option]
            weight += settings.weight[chosen.option] - settings.weight[old_option]
            ban_return(graph, walker.tabu, settings.tenure, chosen, step, path_length, rng)
            move(shop, graph, chosen.operation, chosen.option, chosen.slot)
    return evaluations


@inner
def _penalised_time(settings: WalkSettings, values: Values) -> int:
    """The makespan plus the maximum workload, with each tick above a first cap counted twice."""
    makespan = values[MAKESPAN]
    max_load = values[MAX_WORKLOAD]
    return makespan + max(0, makespan - settings.cap) + max_load + max(0, max_load - settings.load_cap)


@inner
def _keep_as_best(graph: Graph, walker: Walker, values: Values) -> None:
    for operation in range(len(walker.option)):
        walker.option[operation] = graph.option[operation]
        walker.start[operation] = graph.head[operation]
    for objective in range(WIDTH):
        walker.values[objective] = values[objective]
