"""The times that the floor is given, and whether they keep the frozen and pinned starts.

With an allowance, the search times the padded form of a plan. The plan itself has the same queues and the listed times,
and is worked out in a second set of nodes, only when and as far as it is needed. Without one, both are the same nodes.
"""

from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.solution_state import SolutionState
from variator.evaluation.timing import earliest_end_among
from variator.search.kernel import inner, seldom_called


@inner
def update_listed_times(problem: ProblemArrays, state: SolutionState) -> None:
    """Bring all of `state.listed` up to date."""
    if problem.is_padded:
        _time_listed(problem, state, problem.operations - 1)


@inner
def keeps_anchors(problem: ProblemArrays, state: SolutionState, first_changed: int) -> bool:
    """Whether every anchored operation starts on time. All before the position `first_changed` are known to do so."""
    last_position = -1
    for anchor in problem.anchors:
        last_position = max(last_position, state.nodes[anchor.operation].position)
    if last_position < first_changed:
        return True
    if problem.is_padded:
        _time_listed(problem, state, last_position)
    is_on_time = True
    for anchor in problem.anchors:
        is_on_time &= state.listed[anchor.operation].open_end <= anchor.open_end
    return is_on_time


@inner
def first_position_of_move(problem: ProblemArrays, state: SolutionState) -> int:
    """The first position in the order whose times the move in hand can have changed."""
    first = problem.operations
    for index in range(state.totals[0].relink_count):
        step = state.relinks[index]
        first = min(first, state.nodes[step.operation].position, state.nodes[step.old_after].position)
    return first


@seldom_called
def _time_listed(problem: ProblemArrays, state: SolutionState, last_position: int) -> None:
    """Time the operations up to a position of the order, in the padded form's queues but with their listed times."""
    for position in range(last_position + 1):
        operation = state.order[position]
        padded = state.nodes[operation]
        listed = state.listed[operation]
        listed.before = padded.before
        listed.calendar = padded.calendar
        listed.setup = padded.setup
        listed.is_irregular = padded.is_irregular
        listed.time = problem.options[padded.option].work
        listed.open_end, end = earliest_end_among(problem, state.listed, listed, problem.grain)
        listed.done = end + listed.wait
    state.totals[0].effort += last_position
