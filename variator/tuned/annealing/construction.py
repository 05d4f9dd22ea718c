"""First schedules, by list scheduling: the most urgent operation next, on the machine that suits it best."""

import heapq
from typing import NamedTuple

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.scale import Integers
from variator.evaluation.compiled_shop import CompiledShop
from variator.evaluation.problem_arrays import ProblemArrays, successor_at, successor_count
from variator.evaluation.readout import ScheduleArrays, schedule_arrays
from variator.evaluation.solution_state import SolutionState, last_on, link, unlink
from variator.evaluation.timing import ready_at, time_operation
from variator.search.kernel import allocating_kernel, inner, signed, unsigned
from variator.search.shop import COST, PADDED_TARDINESS, TARDINESS, TOTAL_WORKLOAD, Indices, Reals
from variator.search.structs import Index
from variator.tuned.annealing.scales import ShopScales

_MOST_HASTE = 2  # the heaviest order's remaining work counts up to so many times more
_UTMOST_THRIFT = 1e6  # so much that only the cheapest machine is ever taken
_LOG_THRIFT_MEAN = -1  # any other rule's thrift is log-normal, with this mean
_LOG_THRIFT_SPREAD = 1.5  # and this standard deviation


class PriorityRule(NamedTuple):
    """Which ready operation goes next, and on which machine: the one with the least weighted sum of end and price."""

    ideal_start: Reals  # by operation: about when it should start, in ticks
    urgency_share: float  # from 0, for first come first served, to 1, for the ideal start alone
    cost_weight: float  # the ticks of delay that are as bad as a tick of cost
    work_weight: float  # the ticks of delay that are as bad as a tick of machine time


def constructed(shop: CompiledShop, scales: ShopScales, is_cheapest: bool, rng: np.random.Generator) -> ScheduleArrays:
    """A schedule by a random rule, which takes the cheapest machines or else weighs cost and time at random."""
    wanted = shop.problem.wanted
    ideal_start = _ideal_starts(shop.instance, wanted[TARDINESS] or wanted[PADDED_TARDINESS], rng)
    thrift = _UTMOST_THRIFT if is_cheapest else np.exp(rng.normal(_LOG_THRIFT_MEAN, _LOG_THRIFT_SPREAD))
    rule = PriorityRule(
        ideal_start=ideal_start,
        urgency_share=rng.random() ** 2,
        cost_weight=thrift * scales.time / scales.saving if wanted[COST] else 0.0,
        work_weight=rng.random() + (thrift if wanted[TOTAL_WORKLOAD] else 0.0),
    )
    state = shop.empty_state()
    option = np.zeros(shop.problem.operations, np.uint32)
    _list_schedule(shop.problem, state, rule, shop.predecessor_counts(), option)
    return schedule_arrays(option, state.order)


def _ideal_starts(instance: Instance, heeds_due_dates: bool, rng: np.random.Generator) -> Reals:
    """Each operation's due date, less the work that its job has left. Heavier orders get a random margin."""
    orders = instance.orders
    job = instance.operation_job
    least_time = np.minimum.reduceat(instance.option_time, instance.first_option[:-1]) + instance.wait
    running_total = np.cumsum(least_time)
    last_of_job = instance.first_operation[job + 1] - 1
    work_left = running_total[last_of_job] - running_total + least_time
    relative_weight = orders.weight / max(1, orders.weight.max())
    haste = 1 + _MOST_HASTE * rng.random() * relative_weight[job]
    if not heeds_due_dates:
        return -work_left * haste
    latest_due = max(orders.due[orders.due < NEVER], default=0)  # serves for an order that has none
    return np.minimum(orders.due, latest_due)[job] - work_left * haste


@allocating_kernel
def _list_schedule(
    problem: ProblemArrays, state: SolutionState, rule: PriorityRule, waiting_for: Integers, option: Indices
) -> None:
    """Fill an empty state, and write each operation's option. `waiting_for` counts predecessors, and is used up."""
    ready = [
        (_priority(problem, state, rule, first), first) for first in range(problem.operations) if not waiting_for[first]
    ]
    heapq.heapify(ready)
    for position in range(problem.operations):
        _, most_urgent = heapq.heappop(ready)
        operation = unsigned(most_urgent)
        node = state.nodes[operation]

        least_score = np.inf
        for candidate in range(node.first_option, node.first_option + node.option_count):
            _append(problem, state, operation, unsigned(candidate))
            score = node.done + rule.cost_weight * state.totals[0].cost + rule.work_weight * (node.time + node.setup)
            if score < least_score:
                least_score = score
                option[operation] = candidate
            unlink(problem, state, operation)
        _append(problem, state, operation, option[operation])
        state.order[position] = operation

        for number in range(successor_count(node, problem.operations)):
            successor = signed(successor_at(node, problem.more_arcs, number))
            waiting_for[successor] -= 1
            if not waiting_for[successor]:
                heapq.heappush(ready, (_priority(problem, state, rule, successor), successor))


@inner
def _append(problem: ProblemArrays, state: SolutionState, operation: Index, option: Index) -> None:
    """Queue an operation last on an option's machine, and time it."""
    node = state.nodes[operation]
    link(problem, state, operation, option, last_on(problem, state, problem.options[option].machine))
    time_operation(problem, state, node)


@inner
def _priority(problem: ProblemArrays, state: SolutionState, rule: PriorityRule, operation: int) -> float:
    """Of the operations whose predecessors are placed, the one with the least of this goes next."""
    ready = ready_at(problem, state, state.nodes[operation])
    return (1 - rule.urgency_share) * ready + rule.urgency_share * rule.ideal_start[operation]
