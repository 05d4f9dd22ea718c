"""When one operation runs: as early as its predecessors, its machine's queue, a changeover and the calendar allow."""

from fjsp.model.orders import NEVER
from variator.evaluation.clocks import Clocks, ends_at, resumes_at, unbroken_from, worked_by
from variator.evaluation.layout import Node
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.solution_state import SolutionState
from variator.search.kernel import inner
from variator.search.structs import Index, Structs


@inner
def ready_at(problem: ProblemArrays, state: SolutionState, node: Node) -> int:
    """When an operation could start if its machine were free and open."""
    return _ready_among(problem, state.nodes, node)


@inner
def _ready_among(problem: ProblemArrays, nodes: Structs[Node], node: Node) -> int:
    ready = max(node.release, nodes[node.predecessor].done)
    for index in range(node.more_predecessors, node.more_successors):
        ready = max(ready, nodes[problem.more_arcs[index]].done)
    return ready


@inner
def earliest_end(problem: ProblemArrays, state: SolutionState, node: Node) -> tuple[int, int]:
    """An operation's earliest end at its place in its queue: in its machine's open time, and on the clock."""
    return earliest_end_among(problem, state.nodes, node, 1)


@inner
def earliest_end_among(problem: ProblemArrays, nodes: Structs[Node], node: Node, tick: int) -> tuple[int, int]:
    """`earliest_end` for any set of nodes, whose times are multiples of `tick`."""
    clocks = problem.clocks
    before = nodes[node.before]
    ready = _ready_among(problem, nodes, node)
    open_start = max(before.open_end + node.setup, worked_by(clocks, node.calendar, ready))
    if node.is_irregular:
        if node.time == 0:
            # Two at one moment are taken to run in the order of their names, so the other order needs a tick between.
            if before.time == 0 and before.name_rank > node.name_rank:
                open_start = max(open_start, worked_by(clocks, node.calendar, before.done - before.wait + tick))
            return open_start, resumes_at(clocks, node.calendar, open_start)
        open_start = unbroken_from(clocks, node.calendar, open_start, node.time)
    open_end = open_start + node.time
    return open_end, ends_at(clocks, node.calendar, open_end)


@inner
def time_operation(problem: ProblemArrays, state: SolutionState, node: Node) -> None:
    """Give an operation its earliest times, after those that its predecessors have now."""
    node.open_end, end = earliest_end(problem, state, node)
    node.done = end + node.wait


@inner
def start_of(clocks: Clocks, node: Node) -> int:
    """When an operation that has been timed starts, on the clock."""
    if node.time == 0:
        return node.done - node.wait
    return resumes_at(clocks, node.calendar, node.open_end - node.time)


@inner
def rest_of_job_done(nodes: Structs[Node], operation: Index) -> int:
    """For an operation that is last in its job, when the job's other last operations are done. -NEVER for none."""
    latest = -NEVER
    other = nodes[operation].next_last
    while other != operation:
        latest = max(latest, nodes[other].done)
        other = nodes[other].next_last
    return latest
