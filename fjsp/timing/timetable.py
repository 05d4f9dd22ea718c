"""The reference timetable: a schedule's times from its machines, crews and order alone, one operation at a time.

It is the plain statement of when work runs. The kernels of variator/evaluation are a fast version of it.
"""

from collections.abc import Iterable
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from fjsp.errors import InputError
from fjsp.model import features
from fjsp.model.changeovers import NONE
from fjsp.model.crews import CrewCalendars, crew_calendars, possible_crews
from fjsp.model.instance import Instance
from fjsp.model.precedence import cycle_in, depths
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.resources import Crew, crews_of
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.machine_clock import clock_of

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
        features.RESOURCES,
        features.SUPPLIERS,
        features.WORK_UNDER_WAY,
        features.PINS,
        features.CLOSED_INSTANTS,
    },
)
_LONGEST_CYCLE_SHOWN = 11  # a message cuts a longer cycle down to its first steps and its last
_FIRST_STEPS_SHOWN = 8
_MOST_CREWS_TRIED = 24  # for one option, of those who are free first


class Slot(NamedTuple):
    """An operation with its times. On a machine that has had no work, the operation is -1."""

    operation: int
    start: int
    end: int
    crew: Crew = ()
    held_until: tuple[int, ...] = ()  # for each of the crew; the start, for one that is not held at all


class Way(NamedTuple):
    """How an operation is done."""

    option: int
    crew: Crew = ()


class Timetable:
    """A schedule under construction. It begins with the work that has started, and each operation goes last.

    Frozen or pinned work is placed like any other, and starts no sooner than its time. An order that delays it gives a
    schedule that the checker refuses.
    """

    def __init__(self, instance: Instance) -> None:
        SUPPORT.require(instance)
        residual = ResidualInstance(instance)
        self._instance = instance
        self._now = residual.now
        self._machine: list[int] = residual.fixed.machine.tolist()
        self._start: list[int] = residual.fixed.start.tolist()
        # For each operation to place, when its release and its predecessors so far let it start.
        self.ready: dict[int, int] = dict(zip(residual.operations.tolist(), residual.release.tolist(), strict=True))
        # The last operation of each machine.
        self.last = [
            Slot(operation, self._start[operation], free)
            for operation, free in zip(residual.last.tolist(), residual.free.tolist(), strict=True)
        ]
        self._crews = crews_of(residual.fixed.crew)
        self.resource_free: list[int] = residual.resource_free.tolist()  # when each resource's last use ends

        # Lists, since single elements of arrays are slow to read.
        self._option_machine: list[int] = instance.option_machine.tolist()
        self._option_time: list[int] = instance.option_time.tolist()
        self._has_queue: list[bool] = instance.has_queue.tolist()
        self._wait: list[int] = instance.wait.tolist()
        self._unbroken: list[bool] = instance.unbroken.tolist()
        self._family: list[int] = instance.changeovers.operation_family.tolist() if instance.changeovers else []
        self._clocks = [clock_of(instance.calendar_of(machine)) for machine in range(len(instance.machines))]

    def earliest(self, operation: int, option: int, crew: Crew = ()) -> Slot:
        """When an operation would run with an option and a crew. All its predecessors must have been placed."""
        ready = self.ready[operation]
        if crew:
            for resource, time in zip(crew, self.held_times(option), strict=False):
                if time:
                    ready = max(ready, self.resource_free[resource])
        return self.slot_behind(self.last[self._option_machine[option]], operation, option, ready, crew)

    def slot_behind(self, previous: Slot, operation: int, option: int, ready: int, crew: Crew = ()) -> Slot:
        """When an operation that is ready at a moment would run, directly behind another on its option's machine."""
        machine = self._option_machine[option]
        time = self._option_time[option]
        clock = self._clocks[machine]
        if time == 0 and self._would_count_as_earlier(operation, previous):
            ready = max(ready, previous.start + 1)
        open_start = max(clock.worked(ready), self._changed_over(machine, previous, operation))
        start = clock.resumes(open_start)
        if crew:
            return self._slot_with_crew(operation, option, start, crew)
        if time == 0:
            return Slot(operation, start, start)
        end = clock.resumes(open_start + time - 1) + 1
        if self._unbroken[operation] and end > start + time:
            *_, (last_opening, _) = self._instance.calendar_of(machine).stretches(start, end)
            return self._unbroken_slot(operation, machine, last_opening, time)
        return Slot(operation, start, end)

    def soonest_option(self, operation: int) -> int:
        """In a shop without resources, the option with which an operation would end first."""
        return min(self._instance.options_of(operation), key=lambda option: self.earliest(operation, option).end)

    def soonest_way(self, operation: int, options: Iterable[int]) -> Way | None:
        """The one of some options, and the crew, with which an operation would end first. None if none can be done."""
        free_first = self.resource_free.__getitem__
        ways = [
            Way(option, crew)
            for option in options
            for crew in islice(possible_crews(self._instance, option, free_first), _MOST_CREWS_TRIED)
        ]
        return min(ways, key=lambda way: self.earliest(operation, *way).end, default=None)

    def place(self, operation: int, option: int, crew: Crew = ()) -> None:
        """Put an operation last on its option's machine and for each of its crew, as early as it can be."""
        self.occupy(self._option_machine[option], self.earliest(operation, option, crew))

    def occupy(self, machine: int, slot: Slot) -> None:
        """Put an operation last on a machine, at the given times."""
        operation = slot.operation
        self._machine[operation] = machine
        self._start[operation] = slot.start
        self._crews[operation] = slot.crew
        if self._has_queue[machine]:
            self.last[machine] = slot
        if slot.crew:
            for resource, until in zip(slot.crew, slot.held_until, strict=True):
                if until > slot.start:
                    self.resource_free[resource] = max(self.resource_free[resource], until)
        self.release_successors(slot)

    def release_successors(self, slot: Slot) -> None:
        """Let an operation's successors start no sooner than its end and its wait."""
        wait_ends = slot.end + self._wait[slot.operation]
        for successor in self._instance.successors[slot.operation]:
            if successor in self.ready:
                self.ready[successor] = max(self.ready[successor], wait_ends)

    def schedule(self) -> Schedule:
        resources = self._instance.resources
        crew = resources.as_rows(self._crews) if resources else None
        return Schedule(self._instance, np.array(self._machine), np.array(self._start), crew)

    def held_times(self, option: int) -> tuple[int, ...]:
        """For how long each of an option's crew works."""
        resources = self._instance.resources
        if not resources:
            return ()
        return resources.demand_of(option).by_place(self._option_time[option], int(resources.option_setup[option]))

    def _slot_with_crew(self, operation: int, option: int, ready: int, crew: Crew) -> Slot:
        """The first times from a moment on at which an operation's machine and crew are open for it."""
        instance = self._instance
        resources = instance.resources
        calendars = crew_calendars(instance, option, crew)
        assert resources
        assert calendars
        time = self._option_time[option]
        setup = int(resources.option_setup[option])
        start, setup_end, end = _run_from(calendars, ready, setup, time)
        while self._unbroken[operation] and end > start + time:
            (_, closing), *_ = calendars.opening.stretches(start, end)  # no later start in this stretch does better
            start, setup_end, end = _run_from(calendars, closing, setup, time)
        return Slot(operation, start, end, crew, resources.demand_of(option).by_place(end, setup_end))

    def _changed_over(self, machine: int, previous: Slot, operation: int) -> int:
        """When a machine is free and set up for an operation, in its open time."""
        clock = self._clocks[machine]
        changeovers = self._instance.changeovers
        if not changeovers:
            return clock.worked(previous.end)
        is_first = previous.operation < 0
        before = int(changeovers.first_family[machine]) if is_first else self._family[previous.operation]
        after = self._family[operation]
        time, _ = changeovers.between(machine, before, after)
        begin = previous.end
        if begin < self._now and before != NONE:
            begin = int(self._instance.changeover_may_begin(machine, after, begin))
        return clock.worked(begin) + time

    def _would_count_as_earlier(self, operation: int, previous: Slot) -> bool:
        """Whether an operation of time 0 would be read as before its machine predecessor, if both started together.

        Those that start together count as in the order of their names, and that order decides the changeovers.
        """
        if not self._instance.changeovers or previous.operation < 0:
            return False
        name_rank = self._instance.name_rank
        return bool(name_rank[operation] < name_rank[previous.operation])

    def _unbroken_slot(self, operation: int, machine: int, start: int, time: int) -> Slot:
        """The first times from an opening on at which so much work fits into one open stretch."""
        calendar = self._instance.calendar_of(machine)
        end = int(calendar.finish(start, time))
        while end > start + time:
            *_, (start, _) = calendar.stretches(start, end)  # all stretches before the last one are too short
            end = int(calendar.finish(start, time))
        return Slot(operation, start, end)


def _run_from(calendars: CrewCalendars, moment: int, setup: int, time: int) -> tuple[int, int, int]:
    """The start, the end of the setup and the end of work that begins at a moment, or as soon after it as it can."""
    opening = clock_of(calendars.opening)
    start = opening.resumes(opening.worked(moment))
    setup_end = opening.finish(start, setup)
    return start, setup_end, clock_of(calendars.running).finish(setup_end, time - setup)


def retimed(instance: Instance, machine: Integers, order: Integers, crew: Integers | None = None) -> Schedule:
    """The semi-active schedule in which every machine and every resource takes its operations in the given order."""
    untimed = Schedule(instance, machine, np.argsort(order), crew)
    timetable = Timetable(instance)
    by_machine = order[np.argsort(machine[order], kind="stable")]
    queue = [operation for operation in by_machine.tolist() if operation in timetable.ready]

    job_arcs = [(earlier, later) for earlier, later in instance.arcs.tolist() if later in timetable.ready]
    machine_arcs = [(earlier, later) for earlier, later in pairwise(queue) if machine[earlier] == machine[later]]
    queued_arcs = [(earlier, later) for earlier, later in machine_arcs if instance.has_queue[machine[later]]]
    arcs = job_arcs + queued_arcs + _resource_arcs(untimed, timetable)
    cycle = cycle_in(arcs)
    if cycle:
        raise _cycle_error(instance, machine, cycle)

    options = untimed.option.tolist()
    depth = depths(len(instance.operations), arcs)
    crews = crews_of(untimed.crew)
    for operation in sorted(queue, key=depth.__getitem__):
        timetable.place(operation, options[operation], crews[operation])
    return timetable.schedule()


def _resource_arcs(untimed: Schedule, timetable: Timetable) -> list[tuple[int, int]]:
    """The pairs of operations still to place that one resource serves in turn."""
    uses = untimed.uses
    pairs = zip(uses.resource.tolist(), uses.operation.tolist(), strict=True)
    open_uses = [(resource, operation) for resource, operation in pairs if operation in timetable.ready]
    return [(earlier, later) for (one, earlier), (other, later) in pairwise(open_uses) if one == other]


def _cycle_error(instance: Instance, machine: Integers, cycle: list[int]) -> InputError:
    steps = [f"{instance.describe(operation)} on {instance.machines[machine[operation]]}" for operation in cycle]
    if len(steps) > _LONGEST_CYCLE_SHOWN:
        steps = [*steps[:_FIRST_STEPS_SHOWN], "others", steps[-1]]
    return InputError(f"no times fit this order, as it goes round in a circle: {', which comes before '.join(steps)}")


def needed_by(instance: Instance, moments: Integers) -> Integers:
    """For each operation, the earliest of its own moment and those of all its direct and indirect successors."""
    earliest = moments.tolist()
    arcs = instance.arcs
    deepest_first = np.argsort(-instance.depth[arcs[:, 0]], kind="stable")
    for predecessor, successor in arcs[deepest_first].tolist():
        earliest[predecessor] = min(earliest[predecessor], earliest[successor])
    return np.array(earliest)
