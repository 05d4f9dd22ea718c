"""What a planner does by hand: whenever a machine is free, start the waiting work that is due first."""

import heapq
from typing import NamedTuple

import numpy as np

from fjsp.model import features
from fjsp.model.instance import Instance
from fjsp.model.schedule import Schedule
from fjsp.timing.timetable import Timetable, Way, needed_by

SUPPORT = features.Support(
    "the due-date dispatcher",
    {
        *features.PLAIN_SHOP,
        features.RELEASES,
        features.FORKS,
        features.ORDER_PRECEDENCES,
        features.WAITS,
        features.CHANGEOVERS,
        features.CALENDARS,
        features.RESOURCES,
        features.SUPPLIERS,
        features.WORK_UNDER_WAY,
    },
)


class _ReadyOperation(NamedTuple):
    """An operation whose predecessors are placed. The fields are in the order in which they decide its priority."""

    start: int
    due: int
    operation: int
    way: Way


def earliest_due_date(instance: Instance) -> Schedule:
    """The dispatcher's schedule. Each operation takes the machine and the crew with which it would end first.

    An assembly's parts share its due date.
    """
    SUPPORT.require(instance)
    timetable = Timetable(instance)
    due = needed_by(instance, instance.orders.due[instance.operation_job]).tolist()

    def as_ready(operation: int) -> _ReadyOperation:
        way = timetable.soonest_way(operation, instance.options_of(operation))
        assert way
        return _ReadyOperation(timetable.earliest(operation, *way).start, due[operation], operation, way)

    open_operations = list(timetable.ready)
    predecessors, successors = instance.arcs.T
    is_open_arc = np.isin(predecessors, open_operations)
    unplaced_predecessors = np.bincount(successors[is_open_arc], minlength=len(instance.operations))

    heap = sorted(as_ready(operation) for operation in open_operations if unplaced_predecessors[operation] == 0)
    while heap:
        queued = heapq.heappop(heap)
        current = as_ready(queued.operation)
        if current != queued:  # other work has been placed on its machine since it was queued
            heapq.heappush(heap, current)
            continue
        timetable.place(current.operation, *current.way)
        for successor in instance.successors[current.operation]:
            unplaced_predecessors[successor] -= 1
            if unplaced_predecessors[successor] == 0:
                heapq.heappush(heap, as_ready(successor))
    return timetable.schedule()
