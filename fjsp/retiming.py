"""Working out the times of a plan from its machines and its order alone, one operation at a time."""

from functools import cache
from itertools import pairwise

import numpy as np

from fjsp.errors import InputError
from fjsp.model.changeovers import NONE
from fjsp.model.instance import Instance
from fjsp.model.precedence import cycle_in, depths
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule


class Timetable:
    """A schedule under construction. Each operation goes behind all that are already on its machine."""

    def __init__(self, instance: Instance) -> None:
        self._instance, count = instance, len(instance.operations)
        self.machine, self.start = np.zeros((2, count), np.int64)
        self.followers: list[list[int]] = [[] for _ in range(count)]
        for before, after in instance.arcs.tolist():
            self.followers[before].append(after)
        self._ready: list[int] = instance.orders.release[instance.operation_job].tolist()
        self._last: dict[int, tuple[int, int]] = {}  # by machine: its last operation, and when that ends
        self._finish = cache(lambda machine, moment, time: int(instance.calendar_of(machine).finish(moment, time)))

    def earliest(self, operation: int, option: int) -> tuple[int, int]:
        """Its start and its end with an option, once all that it follows are placed."""
        instance = self._instance
        machine, time = int(instance.option_machine[option]), int(instance.option_time[option])
        last, free = self._last.get(machine, (-1, 0))
        start = max(self._ready[operation], self._finish(machine, free, self._changeover(machine, last, operation)))
        if not time:
            is_tied = instance.changeovers and last >= 0 and self.start[last] == start
            start += bool(is_tied and instance.name_rank[last] > instance.name_rank[operation])
            return start, start
        start = self._finish(machine, start, 1) - 1
        while instance.unbroken[operation] and (end := self._finish(machine, start, time)) > start + time:
            start = list(instance.calendar_of(machine).stretches(start, end))[-1][0]
        return start, self._finish(machine, start, time)

    def place(self, operation: int, option: int) -> None:
        machine = int(self._instance.option_machine[option])
        self.start[operation], end = self.earliest(operation, option)
        self.machine[operation], self._last[machine] = machine, (operation, end)
        for follower in self.followers[operation]:
            self._ready[follower] = max(self._ready[follower], end + int(self._instance.wait[operation]))

    def schedule(self) -> Schedule:
        return Schedule(self._instance, self.machine, self.start)

    def _changeover(self, machine: int, last: int, operation: int) -> int:
        if not (changes := self._instance.changeovers):
            return 0
        before = int(changes.operation_family[last] if last >= 0 else changes.first_family[machine])
        return 0 if before == NONE else changes.between(machine, before, int(changes.operation_family[operation]))[0]


def retimed(instance: Instance, machine: Integers, order: Integers) -> Schedule:
    """Each operation as early as it can be, if every machine takes its own in the given order."""
    queue = order[np.argsort(machine[order], kind="stable")].tolist()
    arcs = [*instance.arcs.tolist(), *(pair for pair in pairwise(queue) if machine[pair[0]] == machine[pair[1]])]
    if cycle := cycle_in(arcs):
        steps = [f"{instance.describe(each)} on {instance.machines[machine[each]]}" for each in cycle]
        ring = ", which comes before ".join(steps if len(steps) < 12 else [*steps[:8], "others", steps[-1]])
        raise InputError(f"no times fit this order, as it goes round in a circle: {ring}")
    timetable, options = Timetable(instance), instance.options_on(machine).tolist()
    for operation in np.argsort(depths(len(queue), arcs), kind="stable").tolist():
        timetable.place(operation, options[operation])
    return timetable.schedule()
