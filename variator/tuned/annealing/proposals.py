"""The annealing's moves: insertions and exchanges of operations, or of batches of one family.

Each move relinks the queues, and gives its estimated effect on the energy of lateness. One that turns out to be
impossible relinks nothing, or gives an estimate that no threshold passes.
"""

import math
from typing import NamedTuple

import numpy as np

from fjsp.model.instance import Instance
from variator.evaluation.layout import Node
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.relinking import relink
from variator.evaluation.solution_state import MOST_RELINKS, SolutionState
from variator.evaluation.timing import ready_at
from variator.search.kernel import below, inner, unsigned
from variator.search.shop import Indices
from variator.search.structs import Index
from variator.tuned.annealing.queue_lookup import (
    NO_OPTION,
    batch_around,
    last_predecessor,
    option_on,
    place_at,
    place_of_least_changeover,
    place_on_machine,
)
from variator.tuned.annealing.scales import typical_time
from variator.tuned.annealing.slack import estimated_change

_DRAG_SHARE = 0.12  # of all moves
_OTHER_MACHINE_SHARE = 0.4  # of all moves; the rest stay in their queue
_EXCHANGE_SHARE = 0.6  # of the moves to another machine
_SAME_TIME_SHARE = 0.4  # of the moves to another machine, those that keep their start
_BATCH_SHARE = 0.2  # with changeovers, of the insertions, those that take a batch
_TO_FAMILY_SHARE = 0.35  # with changeovers, of the insertions, those that look for little changeover

_LOG_REACH = 1.8  # a move along a queue passes up to e to this power operations
_FAMILY_REACH = 12  # or up to so many more, if it seeks its family
_LATER_REACH = 4  # on another machine it may start so many of its own times later, plus as long as it has waited
_LEAST_LOG_DRAG = -0.5  # a drag goes at least e to this power typical times
_LOG_DRAG_RANGE = 3  # and at most e to this power times as far

_NO_MOVE = 0.0  # the estimate when nothing was relinked
_NEVER_PASSES = math.inf  # the estimate of a move that could only be half made
_ALWAYS_PASSES = -math.inf  # the estimate of a move that changes too much to be estimated


class MoveMix(NamedTuple):
    """How moves are chosen and filtered for a shop."""

    critical_share: float  # of the moves, those that start from an operation that holds up a late job
    trust: float  # how much an estimate counts. Pauses make delays grow, which it does not see
    batch_share: float  # of the insertions, those that take a batch
    to_family_share: float  # of the insertions, those that look for a place with little changeover
    typical_time: float  # of an operation, in ticks
    movable: Indices  # if there are any, only these operations move


def mix_for(instance: Instance, is_trading: bool) -> MoveMix:
    """The mix for a shop. With nothing but time to minimise, only moves on critical paths can gain."""
    return MoveMix(
        critical_share=0.1 if is_trading else 0.3,
        trust=2.0 if is_trading else 1.2,
        batch_share=_BATCH_SHARE if instance.changeovers else 0.0,
        to_family_share=_TO_FAMILY_SHARE if instance.changeovers else 0.0,
        typical_time=typical_time(instance),
        movable=np.zeros(0, np.uint32),
    )


@inner
def propose(problem: ProblemArrays, state: SolutionState, mix: MoveMix, rng: np.random.Generator) -> float:
    """Make a random move in the queues, and give its estimate."""
    critical_count = state.totals[0].critical_count
    if len(mix.movable):
        operation = mix.movable[below(rng, len(mix.movable))]
    elif critical_count > 0 and rng.random() < mix.critical_share:
        operation = state.critical[below(rng, critical_count)]
    else:
        operation = unsigned(below(rng, problem.operations))
    node = state.nodes[operation]
    kind = rng.random()
    if kind < _DRAG_SHARE:
        return _drag(problem, state, mix, operation, rng)
    if node.option_count > 1 and kind < _DRAG_SHARE + _OTHER_MACHINE_SHARE:
        option = unsigned(node.first_option + below(rng, node.option_count - 1))
        if option >= node.option:  # skip the one that it has
            option = unsigned(option + 1)
        place = place_on_machine(problem, state, option, _random_start(problem, state, node, rng))
        if rng.random() < _EXCHANGE_SHARE:
            return _exchange(problem, state, operation, option, place, rng)
        return _to_other_machine(problem, state, mix, operation, option, place, rng)
    return _along_queue(problem, state, mix, operation, rng)


@inner
def _along_queue(
    problem: ProblemArrays, state: SolutionState, mix: MoveMix, operation: Index, rng: np.random.Generator
) -> float:
    """Move an operation or its batch a few places earlier or later, or as far as the next of its family."""
    nodes = state.nodes
    first = last = operation
    if rng.random() < mix.batch_share:
        first, last = batch_around(nodes, problem.operations, operation, rng)
    old_before = nodes[first].before
    old_after = nodes[last].after
    goes_later = rng.random() < 0.5
    passed = old_after if goes_later else old_before  # the farthest operation that it passes
    if passed >= problem.operations:
        return _NO_MOVE

    places = int(math.exp(rng.random() * _LOG_REACH))
    family = nodes[operation].family
    seeks_family = rng.random() < mix.to_family_share
    for _ in range(_FAMILY_REACH if seeks_family else places - 1):
        beyond = nodes[passed].after if goes_later else nodes[passed].before
        if beyond >= problem.operations:
            break
        if seeks_family and nodes[beyond].family == family and nodes[passed].family != family:
            break
        passed = beyond

    if goes_later:
        place = passed
        first_changed = old_after
        first_unchanged = nodes[passed].after
    else:
        place = nodes[passed].before
        first_changed = first
        first_unchanged = old_after
    _relink_batch(problem, state, first, last, nodes[first].machine, place, goes_later)
    return estimated_change(problem, state, first_changed, first_unchanged)


@inner
def _to_other_machine(
    problem: ProblemArrays,
    state: SolutionState,
    mix: MoveMix,
    operation: Index,
    option: Index,
    place: Index,
    rng: np.random.Generator,
) -> float:
    """Move an operation or its batch to an option's machine, behind the node `place` or near it."""
    nodes = state.nodes
    chosen = problem.options[option]
    first = last = operation
    if rng.random() < mix.batch_share:
        first, last = batch_around(nodes, problem.operations, operation, rng)
    if rng.random() < mix.to_family_share:
        looks_later = rng.random() < 0.5
        place = place_of_least_changeover(problem, nodes, nodes[operation].family, chosen, place, looks_later)
    old_after = nodes[last].after
    new_after = nodes[place].after
    if not _relink_batch(problem, state, first, last, chosen.machine, place, False):
        return _NEVER_PASSES
    on_old_machine = estimated_change(problem, state, old_after, old_after)
    return on_old_machine + estimated_change(problem, state, first, new_after)


@inner
def _exchange(
    problem: ProblemArrays,
    state: SolutionState,
    operation: Index,
    option: Index,
    place: Index,
    rng: np.random.Generator,
) -> float:
    """Let an operation change places with one on an option's machine: the node `place`, or the next."""
    nodes = state.nodes
    partner = nodes[place].after if rng.random() < 0.5 else place
    if partner >= problem.operations:
        return _NO_MOVE
    node = nodes[operation]
    other = nodes[partner]
    partners_option = option_on(problem.options, other, node.machine)
    if partners_option == NO_OPTION:
        return _NO_MOVE
    old_before = node.before
    relink(problem, state, operation, option, other.before)
    relink(problem, state, partner, unsigned(partners_option), old_before)
    on_new_machine = estimated_change(problem, state, operation, node.after)
    return on_new_machine + estimated_change(problem, state, partner, other.after)


@inner
def _drag(
    problem: ProblemArrays, state: SolutionState, mix: MoveMix, operation: Index, rng: np.random.Generator
) -> float:
    """Move an operation to another time, and with it those of its job that would be in the way."""
    nodes = state.nodes
    goes_later = rng.random() < 0.5
    distance = int(mix.typical_time * math.exp(_LOG_DRAG_RANGE * rng.random() + _LEAST_LOG_DRAG))
    time = _rough_start(nodes[operation]) + (distance if goes_later else -distance)
    count = 0
    while True:
        node = nodes[operation]
        state.dragged[count].operation = operation
        state.dragged[count].time = max(time, node.release)
        count += 1
        operation = node.successor if goes_later else last_predecessor(nodes, problem, node)
        if operation >= problem.operations or count == MOST_RELINKS:
            break
        neighbour = nodes[operation]
        if goes_later:
            time += node.time + node.wait
            is_in_the_way = _rough_start(neighbour) < time
        else:
            time -= neighbour.time + neighbour.wait
            is_in_the_way = _rough_start(neighbour) > time
        if not is_in_the_way:
            break

    for index in range(count - 1, -1, -1):  # the farthest first, to clear the way
        step = state.dragged[index]
        place = place_at(nodes, problem.operations, step.operation, step.time)
        if place != step.operation and place != nodes[step.operation].before:
            relink(problem, state, step.operation, nodes[step.operation].option, place)
    return _ALWAYS_PASSES


@inner
def _relink_batch(
    problem: ProblemArrays, state: SolutionState, first: Index, last: Index, machine: int, place: Index, backwards: bool
) -> bool:
    """Relink the operations from `first` to `last` behind `place`. Stop and give False if one lacks the machine.

    A batch that goes later is relinked backwards, so that no operation ever passes another of the batch.
    """
    operation = last if backwards else first
    final = first if backwards else last
    while True:
        node = state.nodes[operation]
        option = option_on(problem.options, node, machine)
        if option == NO_OPTION:
            return False
        upcoming = node.before if backwards else node.after
        relink(problem, state, operation, unsigned(option), place)
        if operation == final:
            return True
        if not backwards:
            place = operation
        operation = upcoming


@inner
def _random_start(problem: ProblemArrays, state: SolutionState, node: Node, rng: np.random.Generator) -> int:
    """An operation's present start, or any other that its job allows."""
    start = _rough_start(node)
    if rng.random() < _SAME_TIME_SHARE:
        return start
    earliest = ready_at(problem, state, node)
    waited = start - earliest
    latest = min(node.job_deadline - node.wait - node.time, start + _LATER_REACH * node.time + waited)
    return earliest + int(rng.random() * max(latest - earliest, node.time))


@inner
def _rough_start(node: Node) -> int:
    """When an operation starts, if it does not pause."""
    return node.done - node.wait - node.time
