"""From a machine for each operation and a priority list, to the times."""

from fjsp.model.orders import NEVER
from fjsp.model.scale import Integers
from variator.evaluation.problem_arrays import ProblemArrays, successor_at, successor_count
from variator.evaluation.readout import ScheduleArrays, values_of, write_schedule
from variator.evaluation.solution_state import SolutionState
from variator.evaluation.sweep import fill_and_time
from variator.search.kernel import kernel
from variator.search.shop import Indices


@kernel
def decode(
    problem: ProblemArrays,
    state: SolutionState,
    priority_list: Indices,
    waiting_for: Integers,
    schedule: ScheduleArrays,
) -> None:
    """Write a schedule's order, starts and values, from its options and a list of all operations.

    An operation that is listed before a predecessor is held back, and comes right after the last of those.
    `waiting_for` counts each operation's predecessors, and is used up. The state must be empty.
    """
    has_had_turn = state.marked
    stack = state.carried  # of the operations that can be placed now
    placed = 0
    for listed in priority_list:
        has_had_turn[listed] = 1
        if waiting_for[listed]:
            continue
        stack[0] = listed
        depth = 1
        while depth:
            depth -= 1
            operation = stack[depth]
            schedule.order[placed] = operation
            placed += 1
            node = state.nodes[operation]
            for number in range(successor_count(node, problem.operations)):
                successor = successor_at(node, problem.more_arcs, number)
                waiting_for[successor] -= 1
                if waiting_for[successor] == 0 and has_had_turn[successor]:
                    stack[depth] = successor
                    depth += 1
    fill_and_time(problem, state, schedule.option, schedule.order, NEVER)
    write_schedule(problem, state, schedule, values_of(problem, state))
