"""What delay would cost and haste would bring at each operation, so that most moves are judged without a sweep.

A pass from the last operation to the first gives each a `latest` end at which nothing gets later than is due, a `price`
for each tick beyond that, and a `pull`: the gain for each tick sooner. The `job_` ones leave its machine's queue out.
They only filter moves, so they may be a little out of date.
"""

from typing import NamedTuple

import numpy as np

from fjsp.model.orders import NEVER
from variator.evaluation.clocks import ends_at, resumes_at, worked_by
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.solution_state import SolutionState
from variator.evaluation.timing import others_done, ready_at
from variator.search.kernel import inner
from variator.search.structs import Record


class Prices(NamedTuple):
    """A chain minimises the sum of these times the totals of the same names."""

    cost: float
    work: float
    load: float  # of the busiest machine
    tardiness: float
    excess: float  # of each job over the cap
    cap: int
    moved: float = 0.0  # in a replan: to another machine, and behind another operation
    reordered: float = 0.0


@inner
def survey(plant: ProblemArrays, board: SolutionState, prices: Prices) -> None:
    totals = board.totals[0]
    totals.critical = 0
    for position in range(plant.operations - 1, -1, -1):
        operation = board.order[position]
        appraise(plant, board, prices, operation)
        board.critical[totals.critical] = operation
        totals.critical += board.nodes[operation].pull > 0
    totals.effort += 3 * plant.operations


@inner
def appraise(plant: ProblemArrays, board: SolutionState, prices: Prices, operation: np.uint32) -> None:
    node = board.nodes[operation]
    node.limit, node.job_price, node.job_pull = NEVER, 0.0, 0.0
    if node.is_last:
        if prices.tardiness:
            _hold_to(node, max(node.due, others_done(board, operation)), prices.tardiness * node.weight)
        if prices.excess:
            _hold_to(node, prices.cap, prices.excess)
    _follow(board, node, board.nodes[node.follower])
    for index in range(node.more_followers, node.more_end):
        _follow(board, node, board.nodes[plant.others[index]])
    after = board.nodes[node.after]
    own = worked_by(plant.clocks, node.calendar, max(0, node.limit - node.wait)) if node.limit < NEVER // 2 else NEVER
    queued = after.latest - after.time - after.setup
    node.latest = max(min(own, queued), node.open_end)
    node.pull = node.job_pull + after.pull * _is_queued(board, after)
    node.price = max(node.pull, node.job_price if own < queued else after.price)
    is_free = node.latest > NEVER // 2
    node.latest_start = NEVER if is_free else resumes_at(plant.clocks, node.calendar, node.latest - node.time)


@inner
def _hold_to(node: Record, deadline: int, price: float) -> None:
    node.job_pull += price * (node.done > deadline)
    if max(deadline, node.done) < node.limit:
        node.limit, node.job_price = max(deadline, node.done), price


@inner
def _follow(board: SolutionState, node: Record, follower: Record) -> None:
    is_last_to_arrive = node.done >= max(follower.release, board.nodes[follower.leader].done)
    node.job_pull += follower.pull * (is_last_to_arrive & (not _is_queued(board, follower)))
    is_tighter = follower.latest_start < node.limit
    node.job_price = follower.price if is_tighter else node.job_price
    node.limit = min(node.limit, follower.latest_start)


@inner
def _is_queued(board: SolutionState, node: Record) -> bool:
    """Whether it starts as soon as its machine is ready."""
    return node.open_end - node.time == board.nodes[node.before].open_end + node.setup


@inner
def ripple(plant: ProblemArrays, board: SolutionState, first: np.uint32, final: np.uint32) -> float:
    """Estimate what a rearranged piece of one queue does to its jobs, and through `final` to all that follows."""
    clocks, change = plant.clocks, 0.0
    index, open_end = first, board.nodes[board.nodes[first].before].open_end
    while index < plant.operations:
        node = board.nodes[index]
        ready = ready_at(plant, board, node)
        open_end = max(open_end + node.setup, worked_by(clocks, node.calendar, ready)) + node.time
        if index == final:
            return change + _effect(open_end, node.open_end, node.latest, node.price, node.pull)
        done = ends_at(clocks, node.calendar, max(1, open_end)) + node.wait
        change += _effect(done, node.done, node.limit, max(node.job_price, node.job_pull), node.job_pull)
        board.totals[0].effort += 2
        index = node.after
    return change


@inner
def _effect(new: int, old: int, limit: int, price: float, pull: float) -> float:
    return price * max(0, new - max(limit, old)) - pull * max(0, old - new)
