"""Estimates of what a delay of each task would cost, and of what ending sooner would gain.

They are carried backwards along the precedences, the machines' queues and the work of each resource that is alone in
its pool. They only ever turn a move down early, so one that is wrong can cost a good move, but never validity.
"""

from fjsp.model.orders import NEVER
from variator.evaluation.clocks import resumes_at, worked_by
from variator.evaluation.crews.layout import NO_TASK, CrewProblem, CrewState, CrewTask
from variator.evaluation.crews.placing import machine_successor, next_holder
from variator.search.kernel import inner, seldom_called
from variator.tuned.annealing.energy import EnergyWeights


@seldom_called
def update_slack(problem: CrewProblem, state: CrewState, weights: EnergyWeights, first: int, end: int) -> None:
    """Estimate afresh for the tasks from one position up to another. The later ones must have their estimates."""
    for position in range(end - 1, first - 1, -1):
        operation = state.order[position]
        task = state.tasks[operation]
        timing = state.timings[operation]
        task.latest_end = NEVER
        task.delay_cost = 0.0
        task.advance_gain = 0.0
        if task.is_last:
            _heed_deadline(task, timing.done, task.due, weights.tardiness * task.weight)
            _heed_deadline(task, timing.done, weights.cap, weights.excess)
        for index in range(task.first_successor, task.end_of_arcs):
            _heed_successor(state, operation, problem.arcs[index], task.wait)
        after = machine_successor(state, operation)
        if after != NO_TASK and not _is_job_successor(problem, task, after):
            _heed_successor(state, operation, after, 0)

        first_use = operation * problem.width
        for index in range(first_use, first_use + task.crew_size):
            holder = next_holder(state, index)
            if holder == NO_TASK or holder == after or _is_job_successor(problem, task, holder):  # noqa: SIM109
                continue
            if problem.pools[state.uses[index].pool].member_count == 1:
                _heed_successor(state, operation, holder, state.uses[index].end - timing.end)
            elif state.timings[holder].blocker == operation:
                task.advance_gain += state.tasks[holder].advance_gain

        task.latest_start = NEVER
        if task.latest_end < NEVER:
            task.latest_end = max(task.latest_end, timing.end)
            open_start = worked_by(problem.clocks, task.calendar, task.latest_end) - task.time
            task.latest_start = resumes_at(problem.clocks, task.calendar, max(0, open_start))
    state.totals[0].effort += end - first


@inner
def _heed_deadline(task: CrewTask, done: int, deadline: int, rate: float) -> None:
    """Count a due date or the cap for a task that is last in its job."""
    if rate > 0 and deadline < NEVER:
        _tighten(task, max(deadline, done) - task.wait, rate)
        if done > deadline:
            task.advance_gain += rate


@inner
def _heed_successor(state: CrewState, operation: int, successor: int, lag: int) -> None:
    """Count a task that cannot start until some time after an operation's end."""
    task = state.tasks[operation]
    later = state.tasks[successor]
    if later.latest_start < NEVER:
        _tighten(task, later.latest_start - lag, later.delay_cost)
    if state.timings[successor].blocker == operation:
        task.advance_gain += later.advance_gain


@inner
def _tighten(task: CrewTask, latest_end: int, delay_cost: float) -> None:
    if latest_end < task.latest_end or (latest_end == task.latest_end and delay_cost > task.delay_cost):
        task.latest_end = latest_end
        task.delay_cost = delay_cost


@inner
def _is_job_successor(problem: CrewProblem, task: CrewTask, other: int) -> bool:
    is_successor = False
    for index in range(task.first_successor, task.end_of_arcs):
        is_successor |= problem.arcs[index] == other
    return is_successor
