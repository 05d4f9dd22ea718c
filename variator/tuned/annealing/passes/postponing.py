"""The one move of a pass: the operation whose turn it is lets some others go first, on its own machine or on another.

On another machine it may also exchange places with an operation. No move pulls work forward: that happens when what
was ahead of it gives way, and so the work that has slack drifts to the back.
"""

import math

import numpy as np

from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.relinking import relink, take_back
from variator.evaluation.solution_state import SolutionState
from variator.evaluation.timing import time_operation
from variator.search.kernel import below, inner, signed, unsigned
from variator.search.structs import Index
from variator.tuned.annealing.energy import EnergyWeights, energy_of
from variator.tuned.annealing.passes.frontier import Frontier, place, place_ancestors
from variator.tuned.annealing.queue_lookup import NO_OPTION, option_on

_OWN_MACHINE_SHARE = 0.4  # of the moves of an operation that has a choice
_EXCHANGE_SHARE = 0.3  # of the moves to another machine
# An operation lets one more go first with this chance, again and again.
_ONWARD_ON_OWN_MACHINE = 0.8
_ONWARD_ON_OTHER_MACHINE = 0.65


@inner
def try_postponing(
    problem: ProblemArrays,
    state: SolutionState,
    frontier: Frontier,
    operation: Index,
    weights: EnergyWeights,
    temperature: float,
    rng: np.random.Generator,
) -> bool:
    """Try a random move of an operation that could be placed next, and say whether it was made.

    A move must pass the Metropolis rule for all but lateness, and keep every deadline. Afterwards the operation could
    again be placed next.
    """
    totals = state.totals[0]
    node = state.nodes[operation]
    old_machine = signed(node.machine)
    old_after = node.after
    old_energy = energy_of(state, weights)
    totals.relink_count = 0
    _relink_at_random(problem, state, frontier, operation, rng)
    if totals.relink_count == 0:
        return False

    rise = energy_of(state, weights) - old_energy
    is_made = rise <= 0 or rise <= -temperature * math.log(1 - rng.random())
    is_made = is_made and _keeps_deadlines(problem, state, frontier, operation, old_machine, old_after)
    if not is_made:
        take_back(problem, state, totals.relink_count, False)
        return False
    _place_until(state, frontier, signed(node.machine), operation)
    if signed(node.machine) != old_machine:
        _place_until(state, frontier, old_machine, old_after)
    return True


@inner
def _relink_at_random(
    problem: ProblemArrays,
    state: SolutionState,
    frontier: Frontier,
    operation: Index,
    rng: np.random.Generator,
) -> None:
    """Make a move in the queues, or none if the one that is drawn is impossible."""
    nodes = state.nodes
    node = nodes[operation]
    stays = node.option_count == 1 or rng.random() < _OWN_MACHINE_SHARE
    if stays:
        option = node.option
        before = node.after
        if before >= problem.operations:
            return
    else:
        option = unsigned(node.first_option + below(rng, node.option_count - 1))
        if option >= node.option:  # skip the one that it has
            option = unsigned(option + 1)
        before = frontier.last_placed[problem.options[option].machine]

    onward_chance = _ONWARD_ON_OWN_MACHINE if stays else _ONWARD_ON_OTHER_MACHINE
    draw = rng.random()
    while draw < onward_chance and nodes[before].after < problem.operations:
        before = nodes[before].after
        draw /= onward_chance  # which is uniform again

    partner = nodes[before].after
    if not stays and partner < problem.operations and rng.random() < _EXCHANGE_SHARE:
        partners_option = option_on(problem.options, nodes[partner], node.machine)
        if partners_option == NO_OPTION:
            return
        relink(problem, state, partner, unsigned(partners_option), node.before)
    relink(problem, state, operation, option, before)


@inner
def _keeps_deadlines(
    problem: ProblemArrays,
    state: SolutionState,
    frontier: Frontier,
    operation: Index,
    old_machine: int,
    old_after: Index,
) -> bool:
    """Whether the rearranged fronts of the two queues fit between the earliest and the latest times.

    It is first tried with estimates of when their operations are ready. Only then are their ancestors placed.
    """
    new_machine = signed(state.nodes[operation].machine)
    queues = 1 if new_machine == old_machine else 2
    for is_exact in (False, True):
        for queue in range(queues):
            machine = new_machine if queue == 0 else old_machine
            first_unchanged = state.nodes[operation].after if queue == 0 else old_after
            last = state.nodes[frontier.last_placed[machine]]
            while last.after != first_unchanged:
                if is_exact and not place_ancestors(problem, state, frontier, last.after, old_machine, new_machine):
                    return False
                last = state.nodes[last.after]
                time_operation(problem, state, last)
                state.totals[0].effort += 1
                if last.done > last.job_deadline:
                    return False
            unchanged = state.nodes[first_unchanged]
            if last.open_end + unchanged.setup + unchanged.time > unchanged.latest_open_end:
                return False
    return True


@inner
def _place_until(state: SolutionState, frontier: Frontier, machine: int, stop: Index) -> None:
    """Place a machine's operations, which have their earliest times, up to a node that stays ahead of the frontier."""
    operation = state.nodes[frontier.last_placed[machine]].after
    while operation != stop:
        place(state, frontier, operation)
        operation = state.nodes[operation].after
