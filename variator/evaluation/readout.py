"""Reading a schedule and its objective values out of a solution state."""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.evaluation.layout import Node
from variator.evaluation.listed_times import update_listed_times
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.solution_state import SolutionState
from variator.evaluation.timing import rest_of_job_done, start_of
from variator.search.kernel import inner, largest
from variator.search.shop import (
    COST,
    MAKESPAN,
    MAX_WORKLOAD,
    MOVED,
    PADDED_TARDINESS,
    TARDINESS,
    TOTAL_WORKLOAD,
    WIDTH,
    Indices,
    Values,
)
from variator.search.structs import Structs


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
    """Write out a state's options and listed starts, with the values that `values_of` gave for it."""
    update_listed_times(problem, state)
    for operation in range(problem.operations):
        schedule.option[operation] = state.nodes[operation].option
        schedule.start[operation] = _in_shops_ticks(problem, start_of(problem.clocks, state.listed[operation]))
    for objective in range(WIDTH):
        schedule.values[objective] = values[objective]


@inner
def values_of(problem: ProblemArrays, state: SolutionState) -> Values:
    """A state's values, fixed work included, with 0 for each objective that the run was not asked for."""
    totals = state.totals[0]
    wanted = problem.wanted
    if wanted[MAKESPAN] or wanted[TARDINESS]:
        update_listed_times(problem, state)
    makespan = 0
    if wanted[MAKESPAN]:
        makespan = totals.fixed_makespan
        for operation in problem.last_operations:
            makespan = max(makespan, state.listed[operation].done)
    tardiness = totals.tardiness
    if problem.is_padded and wanted[TARDINESS]:
        tardiness = totals.fixed_tardiness + tardiness_of(problem, state.listed)
    return (
        _in_shops_ticks(problem, makespan),
        totals.cost if wanted[COST] else 0,
        _in_shops_ticks(problem, totals.work) if wanted[TOTAL_WORKLOAD] else 0,
        _in_shops_ticks(problem, largest(state.load)) if wanted[MAX_WORKLOAD] else 0,
        _in_shops_ticks(problem, tardiness) if wanted[TARDINESS] else 0,
        totals.moved if wanted[MOVED] else 0,
        totals.tardiness if wanted[PADDED_TARDINESS] else 0,
    )


@inner
def tardiness_of(problem: ProblemArrays, nodes: Structs[Node]) -> int:
    """The weighted tardiness of the open work, added up afresh."""
    tardiness = 0
    for operation in problem.last_operations:
        node = nodes[operation]
        if operation <= node.next_last:  # true for just one of each job's last operations
            job_done = max(node.done, rest_of_job_done(nodes, operation))
            tardiness += node.weight * max(0, job_done - node.due)
    return tardiness


@inner
def _in_shops_ticks(problem: ProblemArrays, listed_time: int) -> int:
    """A listed time or moment on the shop's own clock. The test spares most runs a division."""
    return listed_time // problem.grain if problem.is_padded else listed_time
