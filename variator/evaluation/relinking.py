"""Making a move and taking it back, and keeping the topological order true to the queues.

A move is a few relinks. It is first made in the queues only, which is enough to judge its cost and is cheap to undo.
Only a move that passes is carried out in the order too. The order is repaired between the operation's old and new
positions alone, as by Marchetti-Spaccamela, Nanni and Rohnert (1996), and the repair also finds any cycle.
"""

from variator.evaluation.layout import Node
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.solution_state import SolutionState, link, put, unlink
from variator.search.kernel import inner, unsigned
from variator.search.structs import Index

_POSITIONS_PER_EFFORT = 3  # a repair passes so many for each unit of effort


@inner
def relink(problem: ProblemArrays, state: SolutionState, operation: Index, option: Index, before: Index) -> None:
    """Add a step to the move in hand, in the queues only: an operation takes an option, behind the node `before`."""
    node = state.nodes[operation]
    totals = state.totals[0]
    step = state.relinks[totals.relink_count]
    step.operation = operation
    step.option = option
    step.before = before
    step.old_option = node.option
    step.old_before = node.before
    step.old_after = node.after
    totals.relink_count += 1
    unlink(problem, state, operation)
    link(problem, state, operation, option, before)


@inner
def take_back(problem: ProblemArrays, state: SolutionState, steps: int, in_order_too: bool) -> None:
    """Undo the first so many steps of the move in hand. They stay on record, so `carry_out` can make them again."""
    for index in range(steps - 1, -1, -1):
        step = state.relinks[index]
        unlink(problem, state, step.operation)
        link(problem, state, step.operation, step.old_option, step.old_before)
        if in_order_too:
            _repair_order(problem, state, step.operation)


@inner
def carry_out(problem: ProblemArrays, state: SolutionState) -> bool:
    """Make the move that was taken back, in the order as well. If it makes a cycle, change nothing and give False."""
    for index in range(state.totals[0].relink_count):
        step = state.relinks[index]
        unlink(problem, state, step.operation)
        link(problem, state, step.operation, step.option, step.before)
        if not _repair_order(problem, state, step.operation):
            take_back(problem, state, index + 1, True)
            return False
    return True


@inner
def _repair_order(problem: ProblemArrays, state: SolutionState, operation: Index) -> bool:
    """Carry a relinked operation past its new neighbour, with all between that depend on it. False for a cycle."""
    node = state.nodes[operation]
    origin = node.position
    goes_later = state.nodes[node.before].position > origin
    neighbour = node.before if goes_later else node.after
    direction = 1 if goes_later else -1
    target = state.nodes[neighbour].position
    if (target - origin) * direction < 0:  # it lies between its neighbours already
        return True
    state.totals[0].effort += abs(target - origin) // _POSITIONS_PER_EFFORT

    # Mark all that must come along. If the neighbour is one of them, the operation can never pass it.
    state.marked[operation] = 1
    for position in range(origin + direction, target + direction, direction):
        other = state.order[unsigned(position)]
        state.marked[other] = _must_come_along(problem, state, state.nodes[other], goes_later)
    is_acyclic = not state.marked[neighbour]

    # Close up the others, and put the marked ones beyond them. After a cycle, this only clears the marks.
    carried = 0
    free = origin
    for position in range(origin, target + direction, direction):
        other = state.order[unsigned(position)]
        if state.marked[other] & is_acyclic:
            state.carried[carried] = other
            carried += 1
        else:
            put(state, other, free)
            free += direction
        state.marked[other] = 0
    for index in range(carried):
        put(state, state.carried[index], free + index * direction)
    return is_acyclic


@inner
def _must_come_along(problem: ProblemArrays, state: SolutionState, node: Node, goes_later: bool) -> int:
    """1 if a node directly follows a marked one that goes later, or directly precedes one that goes earlier."""
    if goes_later:
        mark = state.marked[node.predecessor] | state.marked[node.before]
        first = node.more_predecessors
        end = node.more_successors
    else:
        mark = state.marked[node.successor] | state.marked[node.after]
        first = node.more_successors
        end = node.more_end
    for index in range(first, end):
        mark |= state.marked[problem.more_arcs[index]]
    return mark


@inner
def sort_by_end(state: SolutionState) -> None:
    """Sort the order by the operations' ends, which keeps repairs short. It is nearly sorted, so insertion is quick."""
    for position in range(1, len(state.order)):
        operation = state.order[position]
        end = state.nodes[operation].done - state.nodes[operation].wait
        while position > 0:
            other = state.order[unsigned(position - 1)]
            if state.nodes[other].done - state.nodes[other].wait <= end:
                break
            put(state, other, position)
            position -= 1
        put(state, operation, position)
