"""Reading a schedule and its objective values out of a solution state."""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.solution_state import SolutionState
from variator.evaluation.timing import start_of
from variator.search.kernel import inner, largest
from variator.search.shop import COST, MAKESPAN, MAX_WORKLOAD, MOVED, TARDINESS, TOTAL_WORKLOAD, WIDTH, Indices, Values


class ScheduleArrays(NamedTuple):
    """How a schedule goes into a kernel, as options and an order, and comes out, as options, starts and values."""

    option: Indices  # by operation
    order: Indices  # the operations, in an order that respects precedences; each queue keeps to it
    start: Integers  # by operation, in ticks
    values: Integers  # by objective, in ticks


def schedule_arrays(option: Indices | Integers, order: Indices | Integers) -> ScheduleArrays:
    """Copies of these options and this order, with room for the starts and the values."""
    return ScheduleArrays(
        option=option.astype(np.uint32),
        order=order.astype(np.uint32),
        start=np.zeros(len(option), np.int64),
        values=np.zeros(WIDTH, np.int64),
    )


@inner
def write_schedule(problem: ProblemArrays, state: SolutionState, schedule: ScheduleArrays, values: Values) -> None:
    """Write out a state's options and starts, with the values that `values_of` gave for it."""
    for operation in range(problem.operations):
        node = state.nodes[operation]
        schedule.option[operation] = node.option
        schedule.start[operation] = start_of(problem.clocks, node)
    for objective in range(WIDTH):
        schedule.values[objective] = values[objective]


@inner
def values_of(problem: ProblemArrays, state: SolutionState) -> Values:
    """A state's values, fixed work included, with 0 for each objective that the run was not asked for."""
    totals = state.totals[0]
    wanted = problem.wanted
    makespan = 0
    if wanted[MAKESPAN]:
        makespan = totals.fixed_makespan
        for operation in problem.last_operations:
            makespan = max(makespan, state.nodes[operation].done)
    return (
        makespan,
        totals.cost if wanted[COST] else 0,
        totals.work if wanted[TOTAL_WORKLOAD] else 0,
        largest(state.load) if wanted[MAX_WORKLOAD] else 0,
        totals.tardiness if wanted[TARDINESS] else 0,
        totals.moved if wanted[MOVED] else 0,
    )
