"""Putting a schedule into a state, and reading it and its values out again."""

from fjsp.model.orders import NEVER
from fjsp.model.resources import NOBODY
from fjsp.model.scale import Integers
from variator.evaluation.crews.editing import assign, begin_move
from variator.evaluation.crews.layout import CrewProblem, CrewSchedule, CrewState
from variator.evaluation.crews.retiming import RetimingLimits, keep_move, retime
from variator.search.kernel import inner, kernel, largest, seldom_called, signed
from variator.search.shop import (
    COST,
    MAKESPAN,
    MAX_WORKLOAD,
    MOVED,
    PADDED_TARDINESS,
    TARDINESS,
    TOTAL_WORKLOAD,
    WIDTH,
    Values,
)


@seldom_called
def load(problem: CrewProblem, state: CrewState, schedule: CrewSchedule, cap: int) -> bool:
    """Time a schedule in an empty state, with each machine and each resource keeping to its order.

    From then on, no anchored task may start later than it does now. Gives whether they all start when they must.
    """
    totals = state.totals[0]
    for position in range(problem.operations):
        operation = schedule.order[position]
        state.order[position] = operation
        state.tasks[operation].position = position
        state.timings[operation].end = -NEVER  # so that each counts as changed
        state.timings[operation].done = -NEVER
        assign(problem, state, operation, signed(schedule.option[operation]), schedule.pool[operation])
        for place in range(problem.width):
            state.uses[operation * problem.width + place].resource = schedule.crew[operation, place]
    begin_move(problem, state)
    totals.first_edited = 0
    totals.last_edited = problem.operations - 1
    retime(problem, state, RetimingLimits(cap, float("inf"), 0.0, 0.0, 0.0, False, True))
    keep_move(problem, state)

    keeps_anchors = True
    for operation in range(problem.operations):
        task = state.tasks[operation]
        if task.is_anchored:
            task.deadline = state.timings[operation].start
            keeps_anchors &= task.deadline == task.release
    return keeps_anchors


@inner
def values_of(problem: CrewProblem, state: CrewState) -> Values:
    """A state's values, with 0 for each objective that the run was not asked for.

    In the padded shop, the makespan and the tardiness are only upper bounds on those of the listed times.
    """
    totals = state.totals[0]
    wanted = problem.wanted
    makespan = 0
    if wanted[MAKESPAN]:
        makespan = totals.fixed_makespan
        for operation in problem.last_operations:
            makespan = max(makespan, state.timings[operation].done)
    return (
        makespan // problem.grain,
        totals.cost if wanted[COST] else 0,
        totals.work // problem.grain if wanted[TOTAL_WORKLOAD] else 0,
        largest(state.load) // problem.grain if wanted[MAX_WORKLOAD] else 0,
        totals.tardiness // problem.grain if wanted[TARDINESS] else 0,
        totals.moved if wanted[MOVED] else 0,
        totals.tardiness if wanted[PADDED_TARDINESS] else 0,
    )


@seldom_called
def write_schedule(problem: CrewProblem, state: CrewState, schedule: CrewSchedule) -> None:
    """Write out a state's options, crews, starts and values."""
    for operation in range(problem.operations):
        schedule.option[operation] = state.tasks[operation].option
        schedule.start[operation] = state.timings[operation].start
    write_crews(problem, state, schedule.crew)
    values = values_of(problem, state)
    for objective in range(WIDTH):
        schedule.values[objective] = values[objective]


@inner
def write_crews(problem: CrewProblem, state: CrewState, crew: Integers) -> None:
    for operation in range(problem.operations):
        for place in range(problem.width):
            is_taken = place < state.tasks[operation].crew_size
            crew[operation, place] = state.uses[operation * problem.width + place].resource if is_taken else NOBODY


@kernel
def time_in_order(problem: CrewProblem, state: CrewState, schedule: CrewSchedule) -> bool:
    """Write a schedule's earliest starts and its values. Gives whether the anchored tasks start when they must."""
    keeps_anchors = load(problem, state, schedule, NEVER)
    write_schedule(problem, state, schedule)
    return keeps_anchors
