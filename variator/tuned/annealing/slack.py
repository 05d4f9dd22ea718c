"""What delay would cost and haste would bring at each operation, so that most moves are judged without a sweep.

This is the backward pass of the critical path method. It gives each operation a latest end at which no job gets later
than it is due or than it is already, the energy for each tick beyond that, and the energy saved for each tick sooner.
`Node` explains the fields. They only filter moves, so they may be a little out of date.
"""

from fjsp.model.orders import NEVER
from variator.evaluation.clocks import ends_at, worked_by
from variator.evaluation.latest_times import set_latest_times
from variator.evaluation.layout import Node
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.solution_state import SolutionState
from variator.evaluation.timing import ready_at, rest_of_job_done
from variator.search.kernel import inner, only_if
from variator.search.structs import Index, Structs
from variator.tuned.annealing.energy import EnergyWeights

_EFFORT_OF_UPDATE = 3  # for each operation in a whole pass
_EFFORT_OF_ESTIMATE = 2  # for each operation that an estimate times


@inner
def update_all_slack(problem: ProblemArrays, state: SolutionState, weights: EnergyWeights) -> None:
    """Update every operation from the last to the first, and list the critical ones: those that gain from haste."""
    totals = state.totals[0]
    totals.critical_count = 0
    for position in range(problem.operations - 1, -1, -1):
        operation = state.order[position]
        update_slack(problem, state, weights, operation)
        state.critical[totals.critical_count] = operation  # written in any case, which spares a branch
        totals.critical_count += only_if(state.nodes[operation].advance_gain > 0, 1)
    totals.effort += _EFFORT_OF_UPDATE * problem.operations


@inner
def update_slack(problem: ProblemArrays, state: SolutionState, weights: EnergyWeights, operation: Index) -> None:
    """Work out one operation's slack from that of its successors and of the next operation on its machine."""
    nodes = state.nodes
    node = nodes[operation]
    node.job_deadline = NEVER
    node.job_delay_cost = 0.0
    node.job_advance_gain = 0.0
    if node.is_last:
        if weights.tardiness:
            due = max(node.due, rest_of_job_done(nodes, operation))
            _add_deadline(node, due, weights.tardiness * node.weight)
        if weights.excess:
            _add_deadline(node, weights.cap, weights.excess)
    _add_successor(nodes, node, nodes[node.successor])
    for index in range(node.more_successors, node.more_end):
        _add_successor(nodes, node, nodes[problem.more_arcs[index]])

    after = nodes[node.after]
    is_bound_by_job = set_latest_times(problem.clocks, node, after)
    node.advance_gain = node.job_advance_gain + only_if(_waits_for_machine(nodes, after), after.advance_gain)
    binding_cost = node.job_delay_cost if is_bound_by_job else after.delay_cost
    node.delay_cost = max(node.advance_gain, binding_cost)


@inner
def _add_deadline(node: Node, deadline: int, weight: float) -> None:
    """Count a deadline on a job's last operation, with this energy for each tick beyond it."""
    node.job_advance_gain += only_if(node.done > deadline, weight)
    harmless_until = max(deadline, node.done)
    if harmless_until < node.job_deadline:
        node.job_deadline = harmless_until
        node.job_delay_cost = weight


@inner
def _add_successor(nodes: Structs[Node], node: Node, successor: Node) -> None:
    """Count a successor's slack in an operation's. Haste helps the successor only if it waits for this very one."""
    is_last_to_arrive = node.done >= max(successor.release, nodes[successor.predecessor].done)
    holds_it_up = is_last_to_arrive & (not _waits_for_machine(nodes, successor))
    node.job_advance_gain += only_if(holds_it_up, successor.advance_gain)
    is_tighter = successor.latest_start < node.job_deadline
    node.job_delay_cost = successor.delay_cost if is_tighter else node.job_delay_cost
    node.job_deadline = min(node.job_deadline, successor.latest_start)


@inner
def _waits_for_machine(nodes: Structs[Node], node: Node) -> bool:
    """Whether an operation starts as soon as its machine is ready for it."""
    return node.open_end - node.time == nodes[node.before].open_end + node.setup


@inner
def estimated_change(problem: ProblemArrays, state: SolutionState, first: Index, first_unchanged: Index) -> float:
    """Estimate the energy that a rearranged piece of one queue adds.

    Each operation from `first` on counts for its own job. The node `first_unchanged`, which follows the piece, counts
    for its job and for the rest of the queue.
    """
    clocks = problem.clocks
    change = 0.0
    index = first
    open_end = state.nodes[state.nodes[first].before].open_end
    while index < problem.operations:
        node = state.nodes[index]
        open_ready = worked_by(clocks, node.calendar, ready_at(problem, state, node))
        open_end = max(open_end + node.setup, open_ready) + node.time
        if index == first_unchanged:
            return change + _effect(open_end, node.open_end, node.latest_open_end, node.delay_cost, node.advance_gain)
        done = ends_at(clocks, node.calendar, max(1, open_end)) + node.wait
        delay_cost = max(node.job_delay_cost, node.job_advance_gain)
        change += _effect(done, node.done, node.job_deadline, delay_cost, node.job_advance_gain)
        state.totals[0].effort += _EFFORT_OF_ESTIMATE
        index = node.after
    return change


@inner
def _effect(new_end: int, old_end: int, deadline: int, delay_cost: float, advance_gain: float) -> float:
    """The energy that an operation adds by ending at another time."""
    delay = max(0, new_end - max(deadline, old_end))
    advance = max(0, old_end - new_end)
    return delay_cost * delay - advance_gain * advance
