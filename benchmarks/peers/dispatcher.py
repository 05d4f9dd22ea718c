"""What a planner does by hand: whenever a machine is free, start the waiting work that is due first."""

import heapq

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.precedence import depths
from fjsp.model.schedule import Schedule
from fjsp.retiming import Timetable


def earliest_due_date(instance: Instance) -> Schedule:
    """Each operation takes the machine on which it would end first. An assembly's parts share its due date."""
    timetable, count = Timetable(instance), len(instance.operations)
    due = instance.orders.due[instance.operation_job].tolist()
    for operation in np.argsort(-depths(count, instance.arcs.tolist())).tolist():
        due[operation] = min(due[each] for each in (operation, *timetable.followers[operation]))

    def entry(operation: int) -> tuple[int, int, int, int]:
        options = range(*instance.first_option[operation : operation + 2])
        option = min(options, key=lambda each: timetable.earliest(operation, each)[1])
        return timetable.earliest(operation, option)[0], due[operation], operation, option

    waiting_for = np.bincount(instance.arcs[:, 1], minlength=count)
    ready = sorted(map(entry, np.flatnonzero(waiting_for == 0).tolist()))
    while ready:
        *_, operation, option = stale = heapq.heappop(ready)
        if (fresh := entry(operation)) != stale:
            heapq.heappush(ready, fresh)
            continue
        timetable.place(operation, option)
        for follower in timetable.followers[operation]:
            waiting_for[follower] -= 1
            if not waiting_for[follower]:
                heapq.heappush(ready, entry(follower))
    return timetable.schedule()
