"""Looking along the machines' queues, for the places and the operations that a move needs. No queue changes here."""

import numpy as np

from variator.evaluation.changeover_table import changeover_index
from variator.evaluation.layout import Node, OptionEntry
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.solution_state import MOST_RELINKS, SolutionState
from variator.search.kernel import HUGE, below, inner, signed, unsigned
from variator.search.structs import Index, Structs

NO_OPTION = -1  # the operation cannot run on that machine

_BATCH_REACH = MOST_RELINKS // 2 - 1  # on either side of its operation, so that a whole batch fits in one move
_CHANGEOVER_REACH = 4  # places that are compared for the least changeover

# A batch grows both ways, except for one draw in four each.
_SIDE_DRAWS = 4
_ONLY_LATER = 0  # the draw for which it takes no earlier operation
_ONLY_EARLIER = 1  # the draw for which it takes no later one


@inner
def option_on(options: Structs[OptionEntry], node: Node, machine: int) -> int:
    """An operation's option on a machine, or NO_OPTION."""
    if node.machine == machine:
        return signed(node.option)
    for option in range(signed(node.first_option), signed(node.first_option + node.option_count)):
        if options[option].machine == machine:
            return option
    return NO_OPTION


@inner
def last_predecessor(nodes: Structs[Node], problem: ProblemArrays, node: Node) -> Index:
    """The predecessor that is done last, or the null node."""
    latest = node.predecessor
    for index in range(node.more_predecessors, node.more_successors):
        other = problem.more_arcs[index]
        if nodes[other].done > nodes[latest].done:
            latest = other
    return latest


@inner
def batch_around(
    nodes: Structs[Node], operations: int, operation: Index, rng: np.random.Generator
) -> tuple[Index, Index]:
    """The first and the last of a run of operations of one family, in this operation's queue and around it."""
    family = nodes[operation].family
    sides = below(rng, _SIDE_DRAWS)
    first = operation
    last = operation
    for _ in range(_BATCH_REACH):
        before = nodes[first].before
        after = nodes[last].after
        if before < operations and nodes[before].family == family and sides != _ONLY_LATER:
            first = before
        if after < operations and nodes[after].family == family and sides != _ONLY_EARLIER:
            last = after
    return first, last


@inner
def place_on_machine(problem: ProblemArrays, state: SolutionState, option: Index, time: int) -> Index:
    """The node behind which an operation would start at about a time on an option's machine."""
    machine = problem.options[option].machine
    near = state.near[option]
    if state.nodes[near].machine != machine:  # it has left, so look from the head
        near = unsigned(problem.operations + machine)
    state.near[option] = place_at(state.nodes, problem.operations, near, time)
    return state.near[option]


@inner
def place_at(nodes: Structs[Node], operations: int, index: Index, time: int) -> Index:
    """In the queue of the node `index`, and looking from there: the last node whose midpoint is not after a time."""
    while index < operations and _midpoint(nodes[index]) > time:
        index = nodes[index].before
    while nodes[index].after < operations and _midpoint(nodes[nodes[index].after]) <= time:
        index = nodes[index].after
    return index


@inner
def _midpoint(node: Node) -> int:
    return node.done - node.wait - (node.time >> 1)


@inner
def place_of_least_changeover(
    problem: ProblemArrays, nodes: Structs[Node], family: int, option: OptionEntry, place: Index, looks_later: bool
) -> Index:
    """Of a few places from this one on, the one behind which an option of a family adds the least changeover time."""
    best = place
    least = HUGE
    for _ in range(_CHANGEOVER_REACH):
        before = nodes[place]
        after = nodes[before.after]
        inward = problem.changeovers[changeover_index(before, option, before.family == family)]
        onward = problem.changeovers[changeover_index(option, after, after.family == family)]
        added = inward.time + onward.time - after.setup
        if added < least:
            best = place
            least = added
        to_pass = before.after if looks_later else place
        if to_pass >= problem.operations:
            break
        place = before.after if looks_later else before.before
    return best
