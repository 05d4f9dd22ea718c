"""What a planner does by hand: whenever a machine is free, start the waiting work that is due first."""

import heapq

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.schedule import Schedule
from fjsp.timing.timetable import Timetable, needed_by


def earliest_due_date(instance: Instance) -> Schedule:
    """Each operation takes the machine on which it would end first. An assembly's parts share its due date."""
    timetable, (before, after) = Timetable(instance), instance.arcs.T
    due = needed_by(instance, instance.orders.due[instance.operation_job]).tolist()

    def entry(operation: int) -> tuple[int, int, int, int]:
        option = timetable.soonest_option(operation)
        return timetable.earliest(operation, option)[0], due[operation], operation, option

    waiting_for = np.bincount(after[np.isin(before, list(timetable.ready))], minlength=len(due))
    ready = sorted(entry(operation) for operation in timetable.ready if not waiting_for[operation])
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
