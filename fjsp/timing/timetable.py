"""Working out the times of a plan from its machines and its order alone, one operation at a time."""

from functools import cache
from itertools import pairwise

import numpy as np

from fjsp.errors import InputError
from fjsp.model.changeovers import NONE
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.precedence import cycle_in, depths
from fjsp.model.progress import NEW
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule


class Timetable:
    """A schedule under construction. It begins with the fixed work, and each operation goes last on its machine."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._residual = instance, ResidualInstance(instance)
        residual = self._residual
        self.machine, self.start = residual.fixed.machine.copy(), residual.fixed.start.copy()
        self.followers: list[list[int]] = [[] for _ in instance.operations]
        for before, after in instance.arcs.tolist():
            self.followers[before].append(after)
        self.ready: dict[int, int] = dict(zip(residual.operations.tolist(), residual.release.tolist(), strict=True))
        self._last: list[tuple[int, int]] = list(zip(residual.last.tolist(), residual.free.tolist(), strict=True))
        self._finish = cache(lambda machine, moment, time: int(instance.calendar_of(machine).finish(moment, time)))

    def earliest(self, operation: int, option: int) -> tuple[int, int]:
        """Its start and its end with an option, once all that it follows are placed."""
        instance = self._instance
        machine, time = int(instance.option_machine[option]), int(instance.option_time[option])
        start, last = max(self.ready[operation], self._changed_over(machine, operation)), self._last[machine][0]
        if not time:
            is_tied = instance.changeovers and last >= 0 and self.start[last] == start
            start += bool(is_tied and instance.name_rank[last] > instance.name_rank[operation])
            return start, start
        start = self._finish(machine, start, 1) - 1
        while instance.unbroken[operation] and (end := self._finish(machine, start, time)) > start + time:
            start = list(instance.calendar_of(machine).stretches(start, end))[-1][0]
        return start, self._finish(machine, start, time)

    def soonest_option(self, operation: int) -> int:
        options = range(*self._instance.first_option[operation : operation + 2])
        return min(options, key=lambda option: self.earliest(operation, option)[1])

    def place(self, operation: int, option: int) -> None:
        machine = int(self._instance.option_machine[option])
        self.start[operation], end = self.earliest(operation, option)
        self.machine[operation], self._last[machine] = machine, (operation, end)
        for follower in self.ready.keys() & self.followers[operation]:
            self.ready[follower] = max(self.ready[follower], end + int(self._instance.wait[operation]))

    def schedule(self) -> Schedule:
        return Schedule(self._instance, self.machine, self.start)

    def _changed_over(self, machine: int, operation: int) -> int:
        (last, free), changes = self._last[machine], self._instance.changeovers
        if not changes:
            return free
        before = int(changes.operation_family[last] if last >= 0 else changes.first_family[machine])
        after = int(changes.operation_family[operation])
        begin = free if self._residual.prepared[machine] == after else max(free, self._residual.now)
        return self._finish(machine, begin, 0 if before == NONE else changes.between(machine, before, after)[0])


def retimed(instance: Instance, machine: Integers, order: Integers) -> Schedule:
    """Each operation as early as it can be, if every machine takes its own in the given order."""
    timetable, options = Timetable(instance), instance.options_on(machine).tolist()
    queue = [each for each in order[np.argsort(machine[order], kind="stable")].tolist() if each in timetable.ready]
    arcs = [(before, after) for before, after in instance.arcs.tolist() if after in timetable.ready]
    arcs += [pair for pair in pairwise(queue) if machine[pair[0]] == machine[pair[1]]]
    if cycle := cycle_in(arcs):
        steps = [f"{instance.describe(each)} on {instance.machines[machine[each]]}" for each in cycle]
        ring = ", which comes before ".join(steps if len(steps) < 12 else [*steps[:8], "others", steps[-1]])
        raise InputError(f"no times fit this order, as it goes round in a circle: {ring}")
    for operation in sorted(queue, key=depths(len(order), arcs).__getitem__):
        timetable.place(operation, options[operation])
    return timetable.schedule()


def right_shift_repair(instance: Instance) -> Schedule:
    """A replanned shop's old plan in the same order, only later. New work goes behind it, by due date."""
    progress, timetable = instance.progress, Timetable(instance)
    assert progress
    options, due = instance.options_on(progress.old_machine).tolist(), instance.orders.due[instance.operation_job]
    moments = (np.where(progress.old_machine == NEW, NEVER, each) for each in (progress.old_end, progress.old_start))
    keys = [instance.name_rank, instance.depth, *(needed_by(instance, each) for each in (due, *moments))]
    for operation in filter(timetable.ready.__contains__, np.lexsort(keys).tolist()):
        if progress.old_machine[operation] != NEW:
            timetable.ready[operation] = max(timetable.ready[operation], int(progress.old_start[operation]))
        timetable.place(
            operation, options[operation] if options[operation] >= 0 else timetable.soonest_option(operation)
        )
    return timetable.schedule()


def needed_by(instance: Instance, moments: Integers) -> Integers:
    """For each operation, the least of its own moment and those of all that follow it."""
    least, arcs = moments.tolist(), instance.arcs
    for before, after in arcs[np.argsort(-instance.depth[arcs[:, 0]], kind="stable")].tolist():
        least[before] = min(least[before], least[after])
    return np.array(least)
