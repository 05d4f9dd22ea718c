"""A plan as one order of its open work, into which more can be put. Work that is in the way only ever goes later."""

from collections.abc import Collection, Iterator
from copy import copy
from typing import NamedTuple

import numpy as np

from fjsp.model.precedence import depths
from fjsp.model.resources import crew_of
from fjsp.model.schedule import Schedule
from fjsp.timing.timetable import Slot, Timetable, Way


class Opening(NamedTuple):
    """A place in a running order for one more operation."""

    position: int
    way: Way
    slot: Slot  # the times that it would have there
    pushes: list[tuple[int, int]]  # the operations directly behind it that would have to wait, each with until when


class RunningOrder:
    """The operations that have not started, by their starts. Each machine and resource takes them in this order."""

    def __init__(self, schedule: Schedule, left_out: Collection[int]) -> None:
        """The order of a valid schedule, without some operations that nothing else waits for."""
        instance = schedule.instance
        self._instance = instance
        self._given = schedule
        self._timetable = Timetable(instance)  # it stays empty, and only answers questions
        self._option_machine: list[int] = instance.option_machine.tolist()
        self._has_queue: list[bool] = instance.has_queue.tolist()
        self._wait: list[int] = instance.wait.tolist()
        self.operations = [one for one in _by_start(schedule) if one in self._timetable.ready and one not in left_out]

        options = schedule.option.tolist()
        starts = schedule.start.tolist()
        self._ways = {one: Way(options[one], crew_of(schedule.crew[one])) for one in self.operations}
        self._held = {one: self._resources_held(way) for one, way in self._ways.items()}
        self.slots = {one: Slot(one, starts[one], starts[one]) for one in self.operations}
        self._retime(set(self.operations))

    def with_operation(self, opening: Opening) -> "RunningOrder":
        """A copy with one more operation, and with all that it is in the way of pushed back."""
        operation = opening.slot.operation
        longer = copy(self)
        longer.operations = [*self.operations[: opening.position], operation, *self.operations[opening.position :]]
        longer._ways = {**self._ways, operation: opening.way}
        longer._held = {**self._held, operation: self._resources_held(opening.way)}
        longer.slots = {**self.slots, operation: opening.slot}
        longer._retime({operation})
        return longer

    def openings(self, operation: int, way: Way) -> Iterator[Opening]:
        """The places for an operation whose predecessors are all here, from the first on. The last pushes nothing."""
        machine = self._option_machine[way.option]
        held = self._resources_held(way)
        ready = self._ready(operation)
        rivals = self._rivals(machine, held)
        predecessors = [one for one in self._instance.predecessors[operation] if one in self.slots]
        first_position = 1 + max(map(self.operations.index, predecessors), default=-1)

        previous = self._timetable.last[machine]
        free = max([ready, *(self._timetable.resource_free[resource] for resource in held)])
        for number, (position, rival) in enumerate(rivals):
            passed = self.slots[rival]
            if position >= first_position and passed.end >= ready:
                slot = self._timetable.slot_behind(previous, operation, way.option, free, way.crew)
                yield Opening(position, way, slot, self._pushes(slot, machine, held, rivals, number))
            if self._queues_at(rival, machine):
                previous = passed
            shared = set(held).intersection(self._held[rival])
            free = max([free, *(_lets_go(passed, resource) for resource in shared)])
        last_slot = self._timetable.slot_behind(previous, operation, way.option, free, way.crew)
        yield Opening(len(self.operations), way, last_slot, [])

    def way_of(self, operation: int) -> Way:
        return self._ways[operation]

    def schedule(self) -> Schedule:
        """The whole schedule, in which an operation that is still left out has no machine."""
        given = self._given
        machine = given.machine.copy()
        start = given.start.copy()
        crew = given.crew.copy()
        resources = self._instance.resources
        placed = self.operations
        machine[list(self._timetable.ready)] = -1
        machine[placed] = [self._option_machine[self._ways[one].option] for one in placed]
        start[placed] = [self.slots[one].start for one in placed]
        if resources:
            crew[placed] = resources.as_rows([self._ways[one].crew for one in placed])
        return Schedule(self._instance, machine, start, crew if resources else None)

    def _retime(self, untimed: set[int]) -> None:
        """Time some operations anew, and then all that must wait for them. No operation starts sooner than it did."""
        last = list(self._timetable.last)
        resource_free = list(self._timetable.resource_free)
        changed_machines = set()  # whose last operation so far has new times
        pushed = set(untimed)
        for operation in self.operations:
            option, crew = self._ways[operation]
            machine = self._option_machine[option]
            slot = self.slots[operation]
            held = self._held[operation]
            free = max(resource_free[resource] for resource in held) if held else 0
            if operation in pushed or machine in changed_machines or free > slot.start:
                ready = max(slot.start, free, self._ready(operation))
                timed = self._timetable.slot_behind(last[machine], operation, option, ready, crew)
                changed_machines.discard(machine)
                if timed != slot or operation in untimed:
                    changed_machines.add(machine)
                    pushed.update(self._instance.successors[operation])
                self.slots[operation] = slot = timed
            if self._has_queue[machine]:
                last[machine] = slot
            for resource in held:
                resource_free[resource] = _lets_go(slot, resource)
        self.operations.sort(key=lambda operation: self.slots[operation].start)

    def _ready(self, operation: int) -> int:
        """When an operation's release and its predecessors let it start."""
        ready = self._timetable.ready[operation]
        for predecessor in self._instance.predecessors[operation]:
            if predecessor in self.slots:
                ready = max(ready, self.slots[predecessor].end + self._wait[predecessor])
        return ready

    def _resources_held(self, way: Way) -> tuple[int, ...]:
        """Those of a crew who are held for any time at all."""
        times = self._timetable.held_times(way.option)
        return tuple(resource for resource, time in zip(way.crew, times, strict=True) if time)

    def _queues_at(self, operation: int, machine: int) -> bool:
        return self._option_machine[self._ways[operation].option] == machine and self._has_queue[machine]

    def _rivals(self, machine: int, resources: tuple[int, ...]) -> list[tuple[int, int]]:
        """The operations that want a machine or any of some resources, each after its position."""
        wanted = set(resources)
        return [
            (position, operation)
            for position, operation in enumerate(self.operations)
            if self._queues_at(operation, machine) or not wanted.isdisjoint(self._held[operation])
        ]

    def _pushes(
        self, slot: Slot, machine: int, held: tuple[int, ...], rivals: list[tuple[int, int]], first: int
    ) -> list[tuple[int, int]]:
        """What a slot does to the next operation of its machine and of each resource, among the rivals from one on."""
        waits = []
        seeks_machine = self._has_queue[machine]
        sought = set(held)
        for number in range(first, len(rivals)):
            _, rival = rivals[number]
            if seeks_machine and self._queues_at(rival, machine):
                seeks_machine = False
                option, crew = self._ways[rival]
                behind = self._timetable.slot_behind(slot, rival, option, self.slots[rival].start, crew)
                waits.append((rival, behind.start))
            waits += [(rival, _lets_go(slot, resource)) for resource in self._held[rival] if resource in sought]
            sought.difference_update(self._held[rival])
            if not seeks_machine and not sought:
                break
        return [(rival, until) for rival, until in waits if until > self.slots[rival].start]


def _lets_go(slot: Slot, resource: int) -> int:
    return slot.held_until[slot.crew.index(resource)]


def _by_start(schedule: Schedule) -> list[int]:
    """All operations by their starts. Of those that start together, each comes after any that it must follow."""
    queued = np.flatnonzero(schedule.previous >= 0)
    arcs = np.concatenate((schedule.instance.arcs, np.column_stack((schedule.previous[queued], queued))))
    start_together = schedule.start[arcs[:, 0]] == schedule.start[arcs[:, 1]]
    depth = depths(len(schedule.start), arcs[start_together].tolist())
    return np.lexsort((depth, schedule.start)).tolist()
