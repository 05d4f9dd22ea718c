"""Keeping the times up to date after a move.

A sweep goes along the topological order, and times only the operations that are marked as stale. One whose end changes
marks those that follow it. So the work is in proportion to what a move changes, and not to the size of the shop.
"""

import numpy as np

from variator.evaluation.clocks import worked_by
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.solution_state import WORD_BITS, SolutionState, fill
from variator.evaluation.timing import earliest_end, rest_of_job_done
from variator.search.kernel import inner, lowest_bit, unsigned
from variator.search.shop import Indices
from variator.search.structs import Index

_EFFORT_OF_RETIMING = 2  # for each operation whose times change


@inner
def fill_and_time(problem: ProblemArrays, state: SolutionState, option: Indices, order: Indices, cap: int) -> None:
    """Queue and time every operation in an empty state. Ends beyond `cap` count as excess."""
    fill(problem, state, option, order)
    for operation in order:
        node = state.nodes[operation]
        node.is_relinked = True
        node.done = min(0, node.due)  # on time, as the totals of an empty state say
        _mark_stale(state, operation)
    sweep(problem, state, cap)


@inner
def mark_move(state: SolutionState) -> None:
    """Mark the operations that the move in hand gave another predecessor on their machine."""
    for index in range(state.totals[0].relink_count):
        step = state.relinks[index]
        node = state.nodes[step.operation]
        _mark_stale(state, step.operation)
        _mark_stale(state, step.old_after)
        _mark_stale(state, node.after)
        node.is_relinked = True


@inner
def _mark_stale(state: SolutionState, index: Index) -> None:
    position = np.uint64(state.nodes[index].position)
    word = position // np.uint64(WORD_BITS)
    bit = position % np.uint64(WORD_BITS)
    state.stale[word] |= np.uint64(1) << bit


@inner
def sweep(problem: ProblemArrays, state: SolutionState, cap: int) -> None:
    """Bring the stale operations up to date, and all that their changes reach. Log what is overwritten."""
    logged = 0
    for word in range(len(state.stale)):
        while state.stale[word]:
            bits = state.stale[word]
            state.stale[word] = bits & (bits - np.uint64(1))  # clears the lowest bit
            position = WORD_BITS * word + lowest_bit(bits)
            if position == problem.operations:  # a tail, which has no times
                break
            operation = state.order[unsigned(position)]
            node = state.nodes[operation]
            open_end, end = earliest_end(problem, state, node)
            done = end + node.wait
            if done == node.done and not node.is_relinked:
                continue

            old = state.log[unsigned(logged)]
            old.operation = operation
            old.open_end = node.open_end
            old.done = node.done
            old.excess = node.excess
            logged += 1

            if node.is_last:
                _account_for_job_end(problem, state, operation, open_end, done, cap)
            node.open_end = open_end
            node.done = done
            node.is_relinked = False
            _mark_stale(state, node.after)
            _mark_stale(state, node.successor)
            for index in range(node.more_successors, node.more_end):
                _mark_stale(state, problem.more_arcs[index])
    totals = state.totals[0]
    totals.log_count = logged
    totals.effort += _EFFORT_OF_RETIMING * logged


@inner
def _account_for_job_end(
    problem: ProblemArrays, state: SolutionState, operation: Index, open_end: int, done: int, cap: int
) -> None:
    """Update tardiness and excess for a job's last operation, which is about to get these times."""
    node = state.nodes[operation]
    totals = state.totals[0]
    harmless_until = max(node.due, rest_of_job_done(state.nodes, operation))
    totals.tardiness += node.weight * (max(done, harmless_until) - max(node.done, harmless_until))
    excess = 0
    if done > cap:  # it counts in open time, in which a weekend is no cliff
        open_cap = worked_by(problem.clocks, node.calendar, max(0, cap - node.wait))
        excess = max(1, open_end - open_cap)
    totals.excess += excess - node.excess
    node.excess = excess


@inner
def restore_times(state: SolutionState) -> None:
    """Give the nodes back what the last sweep overwrote. The totals are for the caller to restore."""
    for index in range(state.totals[0].log_count):
        old = state.log[index]
        node = state.nodes[old.operation]
        node.open_end = old.open_end
        node.done = old.done
        node.excess = old.excess
