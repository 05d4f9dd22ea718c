"""The critical path of a schedule: the operations that hold up its end.

An arc from a predecessor is tight if the successor's machine has no open time to spare between the two. The critical
operations are those from which tight arcs lead to the makespan. Closed time is no slack, as nothing could use it.
With crews, only time counts in which the machine and the crew are all open, and each resource's work is a queue too.
"""

import numpy as np

from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.closed_time import ClosedTime
from fjsp.timing.crew_time import CrewTime


def critical_operations(schedule: Schedule, closed_time: ClosedTime | None = None) -> Integers:
    """The operations on any critical path of a valid schedule, in ascending order.

    Several schedules of one shop may share a `closed_time` that reaches to the latest of their ends.
    """
    closed_time = closed_time or ClosedTime.of(schedule)
    done = schedule.end + schedule.instance.wait
    if schedule.instance.resources:
        arcs = _tight_arcs_with_crews(schedule, done, CrewTime(schedule, closed_time.horizon))
    else:
        arcs = np.concatenate(
            (_tight_job_arcs(schedule, done, closed_time), _tight_machine_arcs(schedule, closed_time))
        )
    last_operations = np.flatnonzero(done == done.max())
    return _ancestors(last_operations, arcs, len(done))


def _tight_job_arcs(schedule: Schedule, done: Integers, closed_time: ClosedTime) -> Integers:
    """The precedences whose successor starts as soon as the predecessor's wait is over and its own machine is open."""
    arcs = schedule.instance.arcs
    predecessor, successor = arcs.T
    slack = closed_time.open_between(schedule.machine[successor], done[predecessor], schedule.start[successor])
    return arcs[slack == 0]


def _tight_machine_arcs(schedule: Schedule, closed_time: ClosedTime) -> Integers:
    """A row (predecessor, successor) for each two neighbours on a machine with only their changeover between them."""
    successor = np.flatnonzero(schedule.previous >= 0)
    predecessor = schedule.previous[successor]
    gap = closed_time.open_between(schedule.machine[successor], schedule.end[predecessor], schedule.start[successor])
    is_tight = gap == schedule.changeover_time[successor]
    return np.column_stack((predecessor[is_tight], successor[is_tight]))


def _tight_arcs_with_crews(schedule: Schedule, done: Integers, crew_time: CrewTime) -> Integers:
    """A row (predecessor, successor) for each tight precedence, and for tight neighbours on a machine or a resource."""
    job_arcs = schedule.instance.arcs
    tight_job_arcs = job_arcs[crew_time.starts_at_once(job_arcs[:, 1], done[job_arcs[:, 0]])]

    queued = np.flatnonzero(schedule.previous >= 0)
    changed_over = schedule.finish(schedule.end[schedule.previous], schedule.changeover_time)
    held_up = queued[crew_time.starts_at_once(queued, changed_over[queued])]
    machine_arcs = np.column_stack((schedule.previous[held_up], held_up))

    tight_uses = crew_time.tight_uses()
    resource_arcs = np.column_stack((schedule.uses.operation[tight_uses - 1], schedule.uses.operation[tight_uses]))
    return np.concatenate((tight_job_arcs, machine_arcs, resource_arcs))


def _ancestors(operations: Integers, arcs: Integers, operation_count: int) -> Integers:
    """Some operations and all from which arcs lead to them, in ascending order."""
    predecessor, successor = arcs.T
    by_successor = predecessor[np.argsort(successor)].tolist()
    first_arc = [0, *np.cumsum(np.bincount(successor, minlength=operation_count)).tolist()]
    reached = set()
    to_visit = operations.tolist()
    while to_visit:
        operation = to_visit.pop()
        if operation not in reached:
            reached.add(operation)
            to_visit += by_successor[first_arc[operation] : first_arc[operation + 1]]
    return np.array(sorted(reached), dtype=np.int64)
