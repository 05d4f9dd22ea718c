"""The critical path of a schedule: the operations that hold up its end.

An arc from a predecessor is tight if the successor's machine has no open time to spare between the two. The critical
operations are those from which tight arcs lead to the makespan. Closed time is no slack, as nothing could use it.
"""

from collections import defaultdict

import numpy as np

from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule


def critical_operations(schedule: Schedule) -> Integers:
    """The operations on any critical path of a valid schedule, in ascending order."""
    done = schedule.end + schedule.instance.wait
    open_until_start = schedule.worked(schedule.start)
    machine_predecessor = _tight_machine_predecessors(schedule, open_until_start)
    job_predecessors = _tight_job_predecessors(schedule, done, open_until_start)

    to_visit = np.flatnonzero(done == done.max()).tolist()
    critical = set()
    while to_visit:
        operation = to_visit.pop()
        if operation in critical:
            continue
        critical.add(operation)
        to_visit += job_predecessors[operation]
        if machine_predecessor[operation] >= 0:
            to_visit.append(int(machine_predecessor[operation]))
    return np.array(sorted(critical), dtype=np.int64)


def _tight_machine_predecessors(schedule: Schedule, open_until_start: Integers) -> Integers:
    """Each operation's machine predecessor if only the changeover lies between the two, and otherwise -1."""
    predecessor = schedule.previous
    open_until_end = schedule.worked(schedule.end)
    open_between = open_until_start - open_until_end[predecessor]
    return np.where(open_between == schedule.changeover_time, predecessor, -1)


def _tight_job_predecessors(schedule: Schedule, done: Integers, open_until_start: Integers) -> dict[int, list[int]]:
    """For each operation, the job predecessors after whose wait its machine was not open until it started."""
    # The end of the machine's last open moment before the start. It is the start itself, unless that opens a shift.
    last_open = schedule.finish(np.zeros_like(schedule.start), open_until_start)
    predecessors, successors = schedule.instance.arcs.T
    is_tight = done[predecessors] >= last_open[successors]
    tight = defaultdict(list)
    for predecessor, successor in zip(predecessors[is_tight].tolist(), successors[is_tight].tolist(), strict=True):
        tight[successor].append(predecessor)
    return tight
