"""A schedule being worked on: a linked queue for each machine, and one order that respects queues and jobs.

Linking keeps the sums that depend on the queues alone, such as cost. Times are left to sweep.py.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp.model.progress import NEW
from fjsp.model.scale import Integers
from variator.evaluation.changeover_table import changeover_index
from variator.evaluation.fixed_work import setup_left
from variator.evaluation.layout import Node, Totals
from variator.evaluation.problem_arrays import ProblemArrays
from variator.search.kernel import inner, signed, unsigned
from variator.search.shop import Indices
from variator.search.structs import Index, Struct, Structs, new_structs

MOST_RELINKS = 16  # in one move
WORD_BITS = 64  # positions in one element of `SolutionState.stale`


class Relink(Struct):
    """One step of a move: an operation leaves its place in a queue for another."""

    operation: Index  # that moves
    option: Index  # that it takes
    before: Index  # the node that it goes behind
    old_option: Index  # that it had
    old_before: Index  # the node that was before it
    old_after: Index  # the node that was after it


class DragStep(Struct):
    """Where a drag wants one of its operations."""

    time: int  # the start that it aims at, in ticks
    operation: Index  # that moves


class OldTimes(Struct):
    """The fields of a node, as they were before a sweep overwrote them."""

    open_end: int
    done: int
    excess: int
    operation: Index  # whose they were


class SolutionState(NamedTuple):
    """One schedule, and the scratch space for changing it. Each thread has its own."""

    nodes: Structs[Node]  # the operations, the machines' heads, and their tails
    listed: Structs[Node]  # the same with their listed times; see listed_times.py
    order: Indices  # the operations in a topological order of queues and precedences
    totals: Structs[Totals]  # a single record
    load: Integers  # by machine: the sum of its listed times
    relinks: Structs[Relink]  # the steps of the move in hand
    dragged: Structs[DragStep]  # scratch for planning a drag
    stale: NDArray[np.uint64]  # a bit for each position of the order whose times may be out of date
    log: Structs[OldTimes]  # what the last sweep overwrote
    marked: NDArray[np.uint8]  # by node: scratch for repairing the order; all 0 between moves
    carried: Indices  # scratch for repairing the order: a list of operations
    near: Indices  # by option: a node that lately stood at about the operation's time on that machine
    critical: Indices  # operations that hold up a late job


def new_state(
    problem: ProblemArrays, nodes: Structs[Node], listed: Structs[Node], totals: Structs[Totals], load: Integers
) -> SolutionState:
    """A state that begins with copies of these nodes, totals and loads."""
    count = problem.operations
    machine_heads = count + problem.options.machine
    own_nodes = nodes.copy()
    return SolutionState(
        nodes=own_nodes,
        listed=listed.copy() if problem.is_padded else own_nodes,
        order=np.zeros(count, np.uint32),
        totals=totals.copy(),
        load=load.copy(),
        relinks=new_structs(Relink, MOST_RELINKS),
        dragged=new_structs(DragStep, MOST_RELINKS),
        stale=np.zeros(count // WORD_BITS + 2, np.uint64),
        log=new_structs(OldTimes, count),
        marked=np.zeros(len(nodes), np.uint8),
        carried=np.zeros(count, np.uint32),
        near=machine_heads.astype(np.uint32),
        critical=np.zeros(count, np.uint32),
    )


@inner
def fill(problem: ProblemArrays, state: SolutionState, option: Indices, order: Indices) -> None:
    """Queue every operation in an empty state. Their times are still to be worked out."""
    for position in range(problem.operations):
        operation = order[position]
        put(state, operation, position)
        machine = problem.options[option[operation]].machine
        link(problem, state, operation, option[operation], last_on(problem, state, machine))


@inner
def put(state: SolutionState, operation: Index, position: int) -> None:
    """Give an operation a position in the order."""
    state.order[unsigned(position)] = operation
    state.nodes[operation].position = position


@inner
def last_on(problem: ProblemArrays, state: SolutionState, machine: int) -> Index:
    """The last operation in a machine's queue, or its head if it is empty."""
    tail = unsigned(problem.operations + problem.machines + machine)
    return state.nodes[tail].before


@inner
def link(problem: ProblemArrays, state: SolutionState, operation: Index, option: Index, before: Index) -> None:
    """Give an operation that is in no queue an option, and queue it behind the node `before`."""
    node = state.nodes[operation]
    chosen = problem.options[option]
    node.option = option
    node.machine = chosen.machine
    node.calendar = chosen.calendar
    node.time = chosen.time
    node.changeover_row = chosen.changeover_row
    node.changeover_column = chosen.changeover_column
    node.changeover_within_family = chosen.changeover_within_family
    node.is_irregular = node.is_unbroken | (chosen.time == 0)

    totals = state.totals[0]
    totals.cost += chosen.cost
    totals.work += chosen.work
    state.load[chosen.machine] += chosen.work
    if problem.is_replan:
        totals.moved += _moved_count(node)

    after = state.nodes[before].after
    _join(problem, state, before, operation)
    _join(problem, state, operation, after)


@inner
def unlink(problem: ProblemArrays, state: SolutionState, operation: Index) -> None:
    """Take an operation out of its queue."""
    node = state.nodes[operation]
    totals = state.totals[0]
    chosen = problem.options[node.option]
    totals.cost -= chosen.cost + node.setup_cost
    totals.work -= chosen.work
    state.load[node.machine] -= chosen.work
    node.setup_cost = 0
    if problem.is_replan:
        totals.moved -= _moved_count(node)
    _join(problem, state, node.before, node.after)


@inner
def _join(problem: ProblemArrays, state: SolutionState, first: Index, second: Index) -> None:
    """Make two nodes neighbours in a queue, with the changeover between them."""
    before = state.nodes[first]
    after = state.nodes[second]
    totals = state.totals[0]
    before.after = second
    after.before = first
    changeover = problem.changeovers[changeover_index(before, after, before.family == after.family)]
    totals.cost += changeover.cost - after.setup_cost
    after.setup = changeover.time
    after.setup_cost = changeover.cost
    if problem.is_replan:
        after.setup = setup_left(before, after.family, after.setup)
        is_reordered = (after.old_before != NEW) & (after.old_before != signed(first))
        totals.reordered += is_reordered - after.is_reordered
        after.is_reordered = is_reordered


@inner
def _moved_count(node: Node) -> int:
    """1 if the old plan had an operation on another machine, or else 0."""
    return signed((node.old_machine != NEW) & (node.old_machine != signed(node.machine)))
