"""The reference timetable: a schedule's times from its machines and its order alone, one operation at a time.

It is the plain statement of when work runs. The kernels of variator/evaluation are a fast version of it.
"""

from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fjsp.errors import InputError
from fjsp.model import features
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.precedence import cycle_in, depths
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule

SUPPORT = features.Support(
    "the timetable",
    {
        *features.PLAIN_SHOP,
        features.RELEASES,
        features.FORKS,
        features.ORDER_PRECEDENCES,
        features.WAITS,
        features.CHANGEOVERS,
        features.CALENDARS,
        features.WORK_UNDER_WAY,
    },
)
_LONGEST_CYCLE_SHOWN = 11  # a message cuts a longer cycle down to its first steps and its last
_FIRST_STEPS_SHOWN = 8


class Slot(NamedTuple):
    """When an operation runs."""

    start: int
    end: int


class Timetable:
    """A schedule under construction. It begins with the fixed work, and each operation goes last on its machine."""

    def __init__(self, instance: Instance) -> None:
        SUPPORT.require(instance)
        residual = ResidualInstance(instance)
        self._instance = instance
        self.machine = residual.fixed.machine.copy()
        self.start = residual.fixed.start.copy()
        self.followers = instance.successors
        # For each open operation, when its release and its predecessors so far let it start.
        self.ready: dict[int, int] = dict(zip(residual.operations.tolist(), residual.release.tolist(), strict=True))
        self._last_operation: list[int] = residual.last.tolist()  # by machine, or -1
        self._free_from: list[int] = residual.free.tolist()  # by machine
        self._finish = cache(self._finish_by_calendar)  # a dispatcher asks the same many times over

    def earliest(self, operation: int, option: int) -> Slot:
        """When an operation would run with an option. All its predecessors must have been placed."""
        instance = self._instance
        machine = int(instance.option_machine[option])
        time = int(instance.option_time[option])
        ready = max(self.ready[operation], self._changed_over(machine, operation))
        if time == 0:
            start = ready + 1 if self._would_count_as_earlier(operation, machine, ready) else ready
            return Slot(start, start)
        start = self._next_open(machine, ready)
        if instance.unbroken[operation]:
            start = self._unbroken_start(machine, start, time)
        return Slot(start, self._finish(machine, start, time))

    def soonest_option(self, operation: int) -> int:
        """The option with which an operation would end first."""
        return min(self._instance.options_of(operation), key=lambda option: self.earliest(operation, option).end)

    def place(self, operation: int, option: int) -> None:
        """Put an operation last on its option's machine, as early as it can be."""
        instance = self._instance
        machine = int(instance.option_machine[option])
        slot = self.earliest(operation, option)
        self.machine[operation] = machine
        self.start[operation] = slot.start
        self._last_operation[machine] = operation
        self._free_from[machine] = slot.end
        wait_ends = slot.end + int(instance.wait[operation])
        for successor in instance.successors[operation]:
            if successor in self.ready:
                self.ready[successor] = max(self.ready[successor], wait_ends)

    def schedule(self) -> Schedule:
        return Schedule(self._instance, self.machine, self.start)

    def _changed_over(self, machine: int, operation: int) -> int:
        """When a machine is free and set up for an operation."""
        changeovers = self._instance.changeovers
        if not changeovers:
            return self._free_from[machine]
        last = self._last_operation[machine]
        before = int(changeovers.operation_family[last] if last >= 0 else changeovers.first_family[machine])
        after = int(changeovers.operation_family[operation])
        time, _ = changeovers.between(machine, before, after)
        begin = int(self._instance.changeover_may_begin(machine, after, self._free_from[machine]))
        return self._finish(machine, begin, time)

    def _would_count_as_earlier(self, operation: int, machine: int, start: int) -> bool:
        """Whether an operation of time 0 would be read as before its machine predecessor, if it started then.

        Those that start together count as in the order of their names, and that order decides the changeovers.
        """
        instance = self._instance
        last = self._last_operation[machine]
        if not instance.changeovers or last < 0 or self.start[last] != start:
            return False
        return bool(instance.name_rank[operation] < instance.name_rank[last])

    def _unbroken_start(self, machine: int, start: int, time: int) -> int:
        """The first start from which so much work fits into one open stretch."""
        calendar = self._instance.calendar_of(machine)
        end = self._finish(machine, start, time)
        while end > start + time:
            *_, (start, _) = calendar.stretches(start, end)  # all stretches before the last one are too short
            end = self._finish(machine, start, time)
        return start

    def _next_open(self, machine: int, moment: int) -> int:
        return self._finish(machine, moment, 1) - 1

    def _finish_by_calendar(self, machine: int, moment: int, time: int) -> int:
        return int(self._instance.calendar_of(machine).finish(moment, time))


def retimed(instance: Instance, machine: Integers, order: Integers) -> Schedule:
    """The semi-active schedule in which every machine takes its operations in the given order."""
    timetable = Timetable(instance)
    by_machine = order[np.argsort(machine[order], kind="stable")]
    queue = [operation for operation in by_machine.tolist() if operation in timetable.ready]

    job_arcs = [(earlier, later) for earlier, later in instance.arcs.tolist() if later in timetable.ready]
    machine_arcs = [(earlier, later) for earlier, later in pairwise(queue) if machine[earlier] == machine[later]]
    arcs = job_arcs + machine_arcs
    cycle = cycle_in(arcs)
    if cycle:
        raise _cycle_error(instance, machine, cycle)

    options = instance.options_on(machine).tolist()
    depth = depths(len(instance.operations), arcs)
    for operation in sorted(queue, key=depth.__getitem__):
        timetable.place(operation, options[operation])
    return timetable.schedule()


def _cycle_error(instance: Instance, machine: Integers, cycle: list[int]) -> InputError:
    steps = [f"{instance.describe(operation)} on {instance.machines[machine[operation]]}" for operation in cycle]
    if len(steps) > _LONGEST_CYCLE_SHOWN:
        steps = [*steps[:_FIRST_STEPS_SHOWN], "others", steps[-1]]
    return InputError(f"no times fit this order, as it goes round in a circle: {', which comes before '.join(steps)}")


def right_shift_repair(instance: Instance) -> Schedule:
    """A replan's old plan on the same machines and in the same order, only later. Users know it as carrying on.

    New work goes behind the old, by due date. Work that has no machine, or has lost it, goes where it ends first.
    """
    progress = instance.progress
    assert progress
    timetable = Timetable(instance)
    old_options = instance.options_on(progress.old_machine).tolist()
    is_new = progress.is_new
    for operation in _old_running_order(instance):
        if operation not in timetable.ready:
            continue
        if not is_new[operation]:
            timetable.ready[operation] = max(timetable.ready[operation], int(progress.old_start[operation]))
        option = old_options[operation]
        if option < 0:
            option = timetable.soonest_option(operation)
        timetable.place(operation, option)
    return timetable.schedule()


def _old_running_order(instance: Instance) -> list[int]:
    """All operations in the old plan's order, and then the new ones by due date. No successor precedes its own."""
    progress = instance.progress
    assert progress
    keys = [
        needed_by(instance, np.where(progress.is_new, NEVER, progress.old_start)),
        needed_by(instance, np.where(progress.is_new, NEVER, progress.old_end)),
        needed_by(instance, instance.orders.due[instance.operation_job]),
        instance.depth,
        instance.name_rank,
    ]
    return np.lexsort(keys[::-1]).tolist()


def needed_by(instance: Instance, moments: Integers) -> Integers:
    """For each operation, the earliest of its own moment and those of all its direct and indirect successors."""
    earliest = moments.tolist()
    arcs = instance.arcs
    deepest_first = np.argsort(-instance.depth[arcs[:, 0]], kind="stable")
    for predecessor, successor in arcs[deepest_first].tolist():
        earliest[predecessor] = min(earliest[predecessor], earliest[successor])
    return np.array(earliest)
