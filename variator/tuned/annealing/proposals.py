"""The moves. Each relinks the queues, and gives its estimated effect on lateness."""

import math
from typing import NamedTuple

import numpy as np

from fjsp.model.instance import Instance
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.solution_state import MOST_RELINKS, SolutionState, changeover_index, relink
from variator.evaluation.timing import ready_at
from variator.search.kernel import below, inner, signed
from variator.search.structs import Record
from variator.tuned.annealing.slack import ripple

_DRAG, _ELSEWHERE, _TRADE = 0.12, 0.4, 0.6  # the last is a share of the moves to another machine
_REACH = 1.8  # a move along a queue passes up to e to this power operations
_FAMILY_REACH = 12


class Mix(NamedTuple):
    """How moves are chosen for a shop."""

    critical: float  # the share that start from an operation that holds up a late job
    block: float  # that take a run of one family
    to_family: float  # that look for a place with little changeover
    typical_time: float
    trust: float  # how much an estimate counts. Pauses make delays grow, which it does not see


def mix_for(instance: Instance, is_trading: bool) -> Mix:
    """With nothing but time to minimise, only moves on critical paths can gain."""
    families = float(bool(instance.changeovers))
    critical, trust = (0.1, 2.0) if is_trading else (0.3, 1.2)
    return Mix(critical, 0.2 * families, 0.35 * families, float(max(1, instance.option_time.mean())), trust)


@inner
def propose(plant: ProblemArrays, board: SolutionState, mix: Mix, rng: np.random.Generator) -> float:
    critical = board.totals[0].critical
    is_critical = critical > 0 and rng.random() < mix.critical
    operation = board.critical[below(rng, critical)] if is_critical else np.uint32(below(rng, plant.operations))
    node, draw = board.nodes[operation], rng.random()
    if draw < _DRAG:
        return _drag(plant, board, mix, operation, rng)
    if node.options > 1 and draw < _DRAG + _ELSEWHERE:
        option = np.uint32(node.first_option + below(rng, node.options - 1))
        option = np.uint32(option + (option >= node.option))
        behind = _at_time(plant, board, option, _time_for(plant, board, node, rng))
        if rng.random() < _TRADE:
            return _trade(plant, board, operation, option, behind, rng)
        return _elsewhere(plant, board, mix, operation, option, behind, rng)
    return _along_queue(plant, board, mix, operation, rng)


@inner
def _along_queue(
    plant: ProblemArrays, board: SolutionState, mix: Mix, operation: np.uint32, rng: np.random.Generator
) -> float:
    """An operation, or a run of its family, a few places earlier or later, or as far as the next of that family."""
    nodes = board.nodes
    first, last = _block(plant, board, operation, rng.random() < mix.block, rng)
    before, after, is_later = nodes[first].before, nodes[last].after, rng.random() < 0.5
    passed = after if is_later else before
    if passed >= plant.operations:
        return 0.0
    places, family = int(math.exp(rng.random() * _REACH)), nodes[operation].family
    seeks_family = rng.random() < mix.to_family
    for _ in range(_FAMILY_REACH if seeks_family else places - 1):
        beyond = nodes[passed].after if is_later else nodes[passed].before
        if beyond >= plant.operations or (seeks_family and nodes[beyond].family == family != nodes[passed].family):
            break
        passed = beyond
    behind, final = (passed, nodes[passed].after) if is_later else (nodes[passed].before, after)
    _relink_run(plant, board, first, last, nodes[first].machine, behind, is_later)
    return ripple(plant, board, after if is_later else first, final)


@inner
def _elsewhere(
    plant: ProblemArrays,
    board: SolutionState,
    mix: Mix,
    operation: np.uint32,
    option: np.uint32,
    behind: np.uint32,
    rng: np.random.Generator,
) -> float:
    """An operation, or a run of its family, to another machine."""
    nodes, machine = board.nodes, plant.options[option].machine
    first, last = _block(plant, board, operation, rng.random() < mix.block, rng)
    if rng.random() < mix.to_family:
        behind = _least_changeover(
            plant, board, nodes[operation].family, plant.options[option], behind, rng.random() < 0.5
        )
    after, final = nodes[last].after, nodes[behind].after
    if not _relink_run(plant, board, first, last, machine, behind, False):
        return math.inf
    return ripple(plant, board, after, after) + ripple(plant, board, first, final)


@inner
def _trade(
    plant: ProblemArrays,
    board: SolutionState,
    operation: np.uint32,
    option: np.uint32,
    behind: np.uint32,
    rng: np.random.Generator,
) -> float:
    """Two operations on two machines change places."""
    nodes = board.nodes
    partner = nodes[behind].after if rng.random() < 0.5 else behind
    if partner >= plant.operations:
        return 0.0
    node, other = nodes[operation], nodes[partner]
    its_option, before = _option_on(plant, other, node.machine), node.before
    if its_option < 0:
        return 0.0
    relink(plant, board, operation, option, other.before)
    relink(plant, board, partner, np.uint32(its_option), before)
    return ripple(plant, board, operation, node.after) + ripple(plant, board, partner, other.after)


@inner
def _drag(
    plant: ProblemArrays, board: SolutionState, mix: Mix, operation: np.uint32, rng: np.random.Generator
) -> float:
    """An operation to another time, and with it those of its job that would be in the way."""
    nodes, is_later = board.nodes, rng.random() < 0.5
    shift = int(mix.typical_time * math.exp(3 * rng.random() - 0.5))
    time = nodes[operation].done - nodes[operation].wait - nodes[operation].time + (shift if is_later else -shift)
    count = 0
    while True:
        node, step = nodes[operation], board.dragged[count]
        step.operation, step.time = operation, max(time, node.release)
        count += 1
        operation = node.follower if is_later else _last_to_arrive(plant, board, node)
        if operation >= plant.operations or count == MOST_RELINKS:
            break
        other = nodes[operation]
        time += node.time + node.wait if is_later else -other.time - other.wait
        start = other.done - other.wait - other.time
        if (start >= time) if is_later else (start <= time):
            break
    for index in range(count - 1, -1, -1):  # the farthest first, to clear the way
        step = board.dragged[index]
        behind = _walk_to(plant, board, step.operation, step.time)
        if behind != step.operation and behind != nodes[step.operation].before:
            relink(plant, board, step.operation, nodes[step.operation].option, behind)
    return -math.inf  # too much changes for an estimate


@inner
def _last_to_arrive(plant: ProblemArrays, board: SolutionState, node: Record) -> np.uint32:
    leader = node.leader
    for index in range(node.more_leaders, node.more_followers):
        other = plant.others[index]
        leader = other if board.nodes[other].done > board.nodes[leader].done else leader
    return leader


@inner
def _block(
    plant: ProblemArrays, board: SolutionState, operation: np.uint32, grows: bool, rng: np.random.Generator
) -> tuple[np.uint32, np.uint32]:
    nodes, first, last = board.nodes, operation, operation
    if grows:
        family, sides = nodes[operation].family, below(rng, 4)
        for _ in range(MOST_RELINKS // 2 - 1):
            before, after = nodes[first].before, nodes[last].after
            first = before if before < plant.operations and nodes[before].family == family and sides != 0 else first
            last = after if after < plant.operations and nodes[after].family == family and sides != 1 else last
    return first, last


@inner
def _relink_run(
    plant: ProblemArrays,
    board: SolutionState,
    first: np.uint32,
    last: np.uint32,
    machine: int,
    behind: np.uint32,
    last_first: bool,
) -> bool:
    operation, end = (last, first) if last_first else (first, last)
    while True:
        node = board.nodes[operation]
        option, next_one = _option_on(plant, node, machine), node.before if last_first else node.after
        if option < 0:
            return False
        relink(plant, board, operation, np.uint32(option), behind)
        if operation == end:
            return True
        operation, behind = next_one, behind if last_first else operation


@inner
def _option_on(plant: ProblemArrays, node: Record, machine: int) -> int:
    if node.machine == machine:
        return signed(node.option)
    for option in range(np.int64(node.first_option), np.int64(node.first_option + node.options)):
        if plant.options[option].machine == machine:
            return option
    return -1


@inner
def _time_for(plant: ProblemArrays, board: SolutionState, node: Record, rng: np.random.Generator) -> int:
    """Its present start, or any other time that its job allows."""
    start, draw = node.done - node.wait - node.time, rng.random()
    if draw < 0.4:
        return start
    earliest = ready_at(plant, board, node)
    latest = min(node.limit - node.wait - node.time, start + 4 * node.time + (start - earliest))
    return earliest + int(rng.random() * max(latest - earliest, node.time))


@inner
def _at_time(plant: ProblemArrays, board: SolutionState, option: np.uint32, time: int) -> np.uint32:
    machine, near = plant.options[option].machine, board.near[option]
    near = near if board.nodes[near].machine == machine else np.uint32(plant.operations + machine)
    board.near[option] = _walk_to(plant, board, near, time)
    return board.near[option]


@inner
def _walk_to(plant: ProblemArrays, board: SolutionState, index: np.uint32, time: int) -> np.uint32:
    """The last node of a queue whose middle is not after a time."""
    nodes = board.nodes
    while index < plant.operations and _middle(nodes[index]) > time:
        index = nodes[index].before
    while nodes[index].after < plant.operations and _middle(nodes[nodes[index].after]) <= time:
        index = nodes[index].after
    return index


@inner
def _middle(node: Record) -> int:
    return node.done - node.wait - (node.time >> 1)


@inner
def _least_changeover(
    plant: ProblemArrays, board: SolutionState, family: int, option: Record, behind: np.uint32, is_later: bool
) -> np.uint32:
    """Of the next few places in one direction, the one that adds the least changeover time."""
    best, least = behind, 2**62
    for _ in range(4):
        before = board.nodes[behind]
        after = board.nodes[before.after]
        onward = after.same if after.family == family else np.uint32(option.row + after.column)
        added = (
            plant.changeovers[changeover_index(before, family, option)].time
            + plant.changeovers[onward].time
            - after.setup
        )
        best, least = (behind if added < least else best), min(added, least)
        if (before.after if is_later else behind) >= plant.operations:
            break
        behind = before.after if is_later else before.before
    return best
