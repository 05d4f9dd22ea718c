"""The moves of a chain with crews. Each edits the list, options or pools, unless it is impossible."""

import math
from typing import NamedTuple

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.scale import Integers
from variator.evaluation.crews.editing import can_take, reassign, shift
from variator.evaluation.crews.layout import NO_TASK, CrewProblem, CrewState
from variator.evaluation.crews.placing import machine_successor, next_holder, ready_at
from variator.search.kernel import below, inner, signed
from variator.search.shop import Flags
from variator.tuned.annealing.scales import typical_time

_OTHER_POOL_SHARE = (
    0.25  # of the changes of option or pool, those that keep the option, where it has both kinds of choice
)
_SAME_MACHINE_SHARE = 0.3  # of the changes of option, those that look for another row on the same machine
_TO_FAMILY_SHARE = 0.3  # with changeovers, of the moves along a queue, those that seek their family

_LOG_REACH = 1.5  # a move along a queue passes up to e to this power operations
_FAMILY_REACH = 12  # or up to so many, if it seeks its family
_LEAST_LOG_DRAG = -1.5  # a drag goes at least e to this power typical times
_LOG_DRAG_RANGE = 4  # and at most e to this power times as far
_MOST_DRAGGED = 6  # operations of one job
_OPTIONS_DRAWN = 3  # where an operation has many, the quickest of up to so many is tried
_MANY_OPTIONS = 8
_FARTHEST_PARTNER = 200  # positions from an operation, for one to exchange with


class CrewMoveMix(NamedTuple):
    """How moves are chosen for a shop."""

    typical_time: float  # of an operation, in ticks
    has_changeovers: bool
    idle_share: float  # how often an operation that holds up no late job is tried, against one that does
    is_movable: Flags  # by operation
    reassign_share: float = (
        0.5  # of the moves of an operation that has a choice, those that change its option or a pool
    )
    exchange_share: float = 0.5  # of the changes of machine, those in which a neighbour takes the one that is left
    other_time_share: float = 0.5  # of the other changes of option, those that also go to another time
    drag_share: float = 0.15  # of the moves in the list, those that go by a random time
    crew_share: float = 0.3  # of the other moves in the list, those that pass another holder of a resource


def crew_mix_for(instance: Instance, is_trading: bool) -> CrewMoveMix:
    """The mix for a shop. With nothing but time to minimise, moves on critical paths gain most."""
    return CrewMoveMix(
        typical_time=typical_time(instance),
        has_changeovers=bool(instance.changeovers),
        idle_share=1.0 if is_trading else 0.5,
        is_movable=np.ones(len(instance.operations), bool),
    )


@inner
def propose(
    problem: CrewProblem, state: CrewState, mix: CrewMoveMix, operation: int, pools: Integers, rng: np.random.Generator
) -> None:
    """Make a random move of an operation. `pools` is room to work in."""
    task = state.tasks[operation]
    has_other_pools = _has_other_pools(problem, task.option)
    if (task.option_count > 1 or has_other_pools) and rng.random() < mix.reassign_share:
        if task.option_count == 1 or (has_other_pools and rng.random() < _OTHER_POOL_SHARE):
            _to_other_pool(problem, state, operation, pools, rng)
        else:
            _to_other_option(problem, state, mix, operation, pools, rng)
        return

    goes_later = rng.random() < 0.5
    if rng.random() < mix.drag_share:
        distance = int(mix.typical_time * math.exp(_LOG_DRAG_RANGE * rng.random() + _LEAST_LOG_DRAG))
        start = state.timings[operation].start
        _drag(problem, state, operation, start + distance if goes_later else start - distance, goes_later)
        return
    if task.crew_size and rng.random() < mix.crew_share:
        passed = _other_holder(problem, state, operation, goes_later, rng)
    else:
        passed = _along_queue(problem, state, mix, operation, goes_later, rng)
    if passed != NO_TASK:
        _drag(problem, state, operation, state.timings[passed].start, goes_later)


@inner
def _along_queue(
    problem: CrewProblem, state: CrewState, mix: CrewMoveMix, operation: int, goes_later: bool, rng: np.random.Generator
) -> int:
    """The farthest operation to pass on the machine: a few places on, or the last before one of the same family."""
    family = state.tasks[operation].family
    seeks_family = mix.has_changeovers and rng.random() < _TO_FAMILY_SHARE
    passed = NO_TASK
    reached = operation
    for _ in range(_FAMILY_REACH if seeks_family else int(math.exp(rng.random() * _LOG_REACH))):
        reached = machine_successor(state, reached) if goes_later else state.timings[reached].before
        if reached == NO_TASK or reached >= problem.operations:
            break
        if seeks_family and passed != NO_TASK and state.tasks[passed].family != family == state.tasks[reached].family:
            break
        passed = reached
    return passed


@inner
def _other_holder(
    problem: CrewProblem, state: CrewState, operation: int, goes_later: bool, rng: np.random.Generator
) -> int:
    """The operation that has one of an operation's resources next, or had it last."""
    index = operation * problem.width + below(rng, state.tasks[operation].crew_size)
    if goes_later:
        return next_holder(state, index)
    use = state.uses[index]
    return state.uses[use.before].task if use.end > use.start else NO_TASK


@inner
def _drag(problem: CrewProblem, state: CrewState, operation: int, moment: int, goes_later: bool) -> None:
    """Take an operation to a moment's place in the list, and with it those of its job that are in the way.

    The farthest of those moves first, to clear the way, so the job is walked once for each of them.
    """
    count = 1
    while count < _MOST_DRAGGED and _dragged(problem, state, operation, moment, goes_later, count)[0] != NO_TASK:
        count += 1
    for steps in range(count - 1, -1, -1):
        moving, target = _dragged(problem, state, operation, moment, goes_later, steps)
        if moving != NO_TASK:
            shift(problem, state, moving, _position_at(problem, state, moving, target, goes_later))


@inner
def _dragged(
    problem: CrewProblem, state: CrewState, operation: int, moment: int, goes_later: bool, steps: int
) -> tuple[int, int]:
    """The operation so many steps along the job from one that goes to a moment, and its own moment.

    It is NO_TASK if that one is not in the way.
    """
    for _ in range(steps):
        task = state.tasks[operation]
        first_arc = task.first_successor if goes_later else task.first_predecessor
        end_of_arcs = task.end_of_arcs if goes_later else task.first_successor
        nearest = NO_TASK
        for index in range(first_arc, end_of_arcs):
            other = problem.arcs[index]
            if nearest == NO_TASK or (state.timings[other].start < state.timings[nearest].start) == goes_later:
                nearest = other
        if nearest == NO_TASK:
            return NO_TASK, moment
        if goes_later:
            moment += task.time + task.wait
            is_in_the_way = state.timings[nearest].start < moment
        else:
            is_in_the_way = state.timings[nearest].start >= moment
            moment -= state.tasks[nearest].time + state.tasks[nearest].wait
        if not is_in_the_way:
            return NO_TASK, moment
        operation = nearest
    return operation, moment


@inner
def _position_at(problem: CrewProblem, state: CrewState, operation: int, moment: int, goes_later: bool) -> int:
    """The position past all tasks that start by a moment or, going earlier, before all that start from it on."""
    position = state.tasks[operation].position
    if goes_later:
        while position + 1 < problem.operations and state.timings[state.order[position + 1]].start <= moment:
            position += 1
    else:
        while position > 0 and state.timings[state.order[position - 1]].start >= moment:
            position -= 1
    return position


@inner
def _has_other_pools(problem: CrewProblem, option: int) -> bool:
    has_choice = False
    for place in range(problem.needs[option].crew_size):
        skill = problem.option_skills[option, place]
        has_choice |= problem.first_skill_pool[skill + 1] - problem.first_skill_pool[skill] > 1
    return has_choice


@inner
def _random_pool(problem: CrewProblem, option: int, place: int, rng: np.random.Generator) -> int:
    skill = problem.option_skills[option, place]
    first = problem.first_skill_pool[skill]
    return problem.skill_pools[first + below(rng, problem.first_skill_pool[skill + 1] - first)]


@inner
def _to_other_pool(
    problem: CrewProblem, state: CrewState, operation: int, pools: Integers, rng: np.random.Generator
) -> None:
    task = state.tasks[operation]
    for place in range(task.crew_size):
        pools[place] = state.uses[operation * problem.width + place].pool
    changed = below(rng, task.crew_size)
    pool = _random_pool(problem, task.option, changed, rng)
    if pool == pools[changed]:
        return
    for place in range(task.crew_size):  # two needs that the same pools can serve may have to change places
        if pools[place] == pool and problem.pool_serves[problem.option_skills[task.option, place], pools[changed]]:
            pools[place] = pools[changed] if rng.random() < 0.5 else pool
    pools[changed] = pool
    if can_take(problem, task.option, pools):
        reassign(problem, state, operation, task.option, pools)


@inner
def _to_other_option(
    problem: CrewProblem, state: CrewState, mix: CrewMoveMix, operation: int, pools: Integers, rng: np.random.Generator
) -> None:
    """Give an operation another option. Then its old machine may go to a neighbour, or it may go to another time."""
    task = state.tasks[operation]
    old_machine = task.machine
    option = NO_TASK
    if task.option_count >= _MANY_OPTIONS and rng.random() < _SAME_MACHINE_SHARE:
        option = _option_on(problem, state, operation, old_machine, rng)
    if option == NO_TASK:
        option = _random_option(problem, state, operation, rng)
    if not _take_option(problem, state, operation, option, pools, rng):
        return

    if task.machine != old_machine and rng.random() < mix.exchange_share:
        partner = _neighbour_on_machine(problem, state, operation, 1 if rng.random() < 0.5 else -1)
        if partner != NO_TASK and mix.is_movable[partner]:
            partners_option = _option_on(problem, state, partner, old_machine, rng)
            if partners_option != NO_TASK:
                _take_option(problem, state, partner, partners_option, pools, rng)
    elif rng.random() < mix.other_time_share:
        ready, _ = ready_at(problem, state, operation)
        start = state.timings[operation].start
        moment = ready + int(rng.random() * (start - ready + 2 * mix.typical_time))
        shift(problem, state, operation, _position_at(problem, state, operation, moment, moment > start))


@inner
def _random_option(problem: CrewProblem, state: CrewState, operation: int, rng: np.random.Generator) -> int:
    """Any other option of an operation. Among many, a quick one is likelier."""
    task = state.tasks[operation]
    best = NO_TASK
    for _ in range(1 + below(rng, _OPTIONS_DRAWN) if task.option_count >= _MANY_OPTIONS else 1):
        option = task.first_option + below(rng, task.option_count - 1)
        if option >= task.option:  # skip the one that it has
            option += 1
        if best == NO_TASK or problem.options[option].time < problem.options[best].time:
            best = option
    return best


@inner
def _option_on(problem: CrewProblem, state: CrewState, operation: int, machine: int, rng: np.random.Generator) -> int:
    """Any other option of an operation on a machine, or NO_TASK. Of two that are drawn, it is the quicker."""
    task = state.tasks[operation]
    count = 0
    for option in range(task.first_option, task.first_option + task.option_count):
        count += 1 if signed(problem.options[option].machine) == machine and option != task.option else 0
    one = below(rng, count)
    other = below(rng, count)
    best = NO_TASK
    seen = 0
    for option in range(task.first_option, task.first_option + task.option_count):
        if signed(problem.options[option].machine) == machine and option != task.option:
            is_drawn = seen in (one, other)
            if is_drawn and (best == NO_TASK or problem.options[option].time < problem.options[best].time):
                best = option
            seen += 1
    return best


@inner
def _take_option(
    problem: CrewProblem, state: CrewState, operation: int, option: int, pools: Integers, rng: np.random.Generator
) -> bool:
    """Give an operation an option, with the pools that it has where they serve. False if the option cannot be done."""
    task = state.tasks[operation]
    if not problem.needs[option].is_workable:
        return False
    for place in range(problem.needs[option].crew_size):
        pools[place] = state.uses[operation * problem.width + place].pool
        serves = place < task.crew_size and problem.pool_serves[problem.option_skills[option, place], pools[place]]
        if not serves or rng.random() < _OTHER_POOL_SHARE:
            pools[place] = _random_pool(problem, option, place, rng)
    is_allowed = can_take(problem, option, pools)
    reassign(problem, state, operation, option, pools if is_allowed else problem.usual_pools[option])
    return True


@inner
def _neighbour_on_machine(problem: CrewProblem, state: CrewState, operation: int, step: int) -> int:
    """The nearest task in one direction of the list that is on an operation's machine, or NO_TASK."""
    task = state.tasks[operation]
    for distance in range(1, _FARTHEST_PARTNER):
        position = task.position + step * distance
        if position < 0 or position >= problem.operations:
            break
        if state.tasks[state.order[position]].machine == task.machine:
            return state.order[position]
    return NO_TASK
