"""First schedules with crews, by dispatching: the operation that can start first, in the way that suits it best.

A scarce resource makes the order of arrival a poor guide, so priorities follow the start that an operation would
really get, as in Giffler and Thompson (1960). They are worked out afresh only when an operation comes to the top.
"""

import heapq
from typing import NamedTuple

import numpy as np

from fjsp.bounds.heads_and_tails import least_tails
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.scale import Integers
from fjsp.timing.timetable import needed_by
from variator.evaluation.crews.compiled_shop import CompiledCrewShop
from variator.evaluation.crews.editing import assign, can_take
from variator.evaluation.crews.layout import CrewProblem, CrewSchedule, CrewState
from variator.evaluation.crews.placing import place, time_task
from variator.evaluation.crews.readout import write_schedule
from variator.search.front import Solution
from variator.search.kernel import allocating_kernel, inner, seldom_called
from variator.search.shop import COST, PADDED_TARDINESS, TARDINESS, TOTAL_WORKLOAD, Flags, Reals
from variator.tuned.annealing.scales import ShopScales

_MOST_RETRIES = 200  # for each operation on average; beyond so many, priorities are taken as they were
_UTMOST_THRIFT = 1e6  # so much that only the cheapest way is ever taken
# A random rule's numbers are log-uniform in these ranges.
_URGENCY_SHARES = (0.005, 0.2)
_THRIFTS = (0.1, 10.0)  # typical times of delay that are as bad as a typical saving
_STRETCHES = (1.5, 6.0)  # how much longer a job takes on the clock than its remaining work
_HURRY = 20.0  # a tick beyond an operation's ideal end counts so many times more


class DispatchRule(NamedTuple):
    """Which ready operation goes next, and in which way: that with the least weighted sum of end and price."""

    ideal_end: Reals  # by operation: about when it should end, in ticks
    urgency_share: float  # from 0, for the earliest start, to 1, for the ideal end alone
    cost_weight: float  # the ticks of delay that are as bad as a tick of cost
    work_weight: float  # the ticks of delay that are as bad as a tick of machine time
    hurry: float  # the further weight of a tick beyond the ideal end


def random_rule(
    shop: Instance, wanted: Flags, scales: ShopScales, is_cheapest: bool, rng: np.random.Generator
) -> DispatchRule:
    """A random rule, which takes the cheapest ways or else saves only where an order has time to spare."""
    urgency_share, thrift, stretch = np.exp(rng.uniform(*np.log([_URGENCY_SHARES, _THRIFTS, _STRETCHES]).T)).tolist()
    if is_cheapest:
        thrift = _UTMOST_THRIFT
    heeds_due_dates = bool(wanted[TARDINESS] or wanted[PADDED_TARDINESS])
    ideal_end = -stretch * least_tails(shop)
    if heeds_due_dates:
        due = shop.orders.due
        latest_due = due[due < NEVER].max(initial=0)  # serves for an order that has none
        ideal_end += np.minimum(needed_by(shop, due[shop.operation_job]), latest_due)
    return DispatchRule(
        ideal_end=ideal_end,
        urgency_share=urgency_share,
        cost_weight=thrift * scales.time / scales.saving if wanted[COST] else 0.0,
        work_weight=rng.random() + (thrift if wanted[TOTAL_WORKLOAD] else 0.0),
        hurry=_HURRY if heeds_due_dates else 0.0,
    )


def constructed(shop: CompiledCrewShop, rule: DispatchRule) -> CrewSchedule:
    """The schedule that a priority rule makes. It pays no heed to anchors."""
    problem = shop.problem
    zeros = np.zeros(problem.operations, np.int64)
    nobody = np.zeros((problem.operations, problem.width), np.int64)
    schedule = shop.arrays_from(Solution(zeros.astype(np.uint32), zeros, crew=nobody))
    waiting_for = np.bincount(shop.instance.arcs[:, 1], minlength=problem.operations)
    _list_schedule_crews(problem, shop.empty_state(), rule, waiting_for, schedule)
    return shop.arrays_from(Solution(schedule.option, schedule.start, crew=schedule.crew))


@allocating_kernel
def _list_schedule_crews(
    problem: CrewProblem, state: CrewState, rule: DispatchRule, waiting_for: Integers, schedule: CrewSchedule
) -> None:
    """Fill an empty state, and write it out. `waiting_for` counts predecessors, and is used up."""
    ready = [(-np.inf, first) for first in range(problem.operations) if not waiting_for[first]]
    pools = np.zeros(problem.width, np.int64)
    best_pools = np.zeros(problem.width, np.int64)
    retries_left = _MOST_RETRIES * problem.operations
    while ready:
        last_known, operation = heapq.heappop(ready)
        _choose_way(problem, state, rule, operation, pools, best_pools)
        start = state.timings[operation].start
        priority = (1 - rule.urgency_share) * start + rule.urgency_share * rule.ideal_end[operation]
        if ready and priority > max(last_known, ready[0][0]) and (retries_left > 0 or last_known == -np.inf):
            retries_left -= 1
            heapq.heappush(ready, (priority, operation))
            continue
        place(problem, state, operation)
        task = state.tasks[operation]
        for index in range(task.first_successor, task.end_of_arcs):
            successor = problem.arcs[index]
            waiting_for[successor] -= 1
            if not waiting_for[successor]:
                heapq.heappush(ready, (-np.inf, successor))
    write_schedule(problem, state, schedule)


@inner
def _choose_way(
    problem: CrewProblem, state: CrewState, rule: DispatchRule, operation: int, pools: Integers, best_pools: Integers
) -> None:
    """Give an operation the option and the pools of the least score, and time it. Both arrays are room to work in."""
    task = state.tasks[operation]
    least_score = np.inf
    best_option = task.first_option
    for option in range(task.first_option, task.first_option + task.option_count):
        if problem.needs[option].is_workable:
            score = _choose_pools(problem, state, rule, operation, option, pools)
            if score < least_score:
                least_score = score
                best_option = option
                for need in range(problem.width):
                    best_pools[need] = pools[need]
    _score(problem, state, rule, operation, best_option, best_pools)


@inner
def _choose_pools(
    problem: CrewProblem, state: CrewState, rule: DispatchRule, operation: int, option: int, pools: Integers
) -> float:
    """Write good pools for an option, and give their score. From the usual ones, each need in turn takes its best."""
    for need in range(problem.width):
        pools[need] = problem.usual_pools[option, need]
    least_score = _score(problem, state, rule, operation, option, pools)
    for need in range(problem.needs[option].crew_size):
        skill = problem.option_skills[option, need]
        for index in range(problem.first_skill_pool[skill], problem.first_skill_pool[skill + 1]):
            best = pools[need]
            pools[need] = problem.skill_pools[index]
            score = np.inf
            if pools[need] != best and can_take(problem, option, pools):
                score = _score(problem, state, rule, operation, option, pools)
            if score < least_score:
                least_score = score
            else:
                pools[need] = best
    return least_score


@seldom_called
def _score(
    problem: CrewProblem, state: CrewState, rule: DispatchRule, operation: int, option: int, pools: Integers
) -> float:
    """Time an operation with an option and pools, and give the weighted sum of its end and its price."""
    assign(problem, state, operation, option, pools)
    if not time_task(problem, state, operation, False):
        return np.inf
    task = state.tasks[operation]
    timing = state.timings[operation]
    delay = timing.end + rule.hurry * max(0.0, timing.end - rule.ideal_end[operation])
    return delay + rule.cost_weight * (task.cost + timing.changeover_cost) + rule.work_weight * task.time
