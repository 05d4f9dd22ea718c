"""Right-shift repair: a replan's old plan on the same machines, with the same crews and in the same order, only later.

Users know it as carrying on. New work goes behind the old, by due date, and work that has no machine goes where it ends
first. The order changes only as far as a pinned start needs it to.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fjsp.model.crews import can_work
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.progress import WorkProgress
from fjsp.model.resources import crew_of
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.checker import violations
from fjsp.timing.timetable import Slot, Timetable, Way, needed_by


class _Reservation(NamedTuple):
    """A time on a machine, and of a crew, that other work must leave free."""

    option: int
    slot: Slot


def right_shift_repair(instance: Instance) -> Schedule:
    """The repaired old plan. It depends on the old plan and its pins alone, so it can decide where frozen work runs."""
    progress = instance.progress
    assert progress
    repaired = _in_old_order(instance, progress, ())
    is_pinned = progress.has_pinned_start
    if (repaired.start == progress.old_start)[is_pinned].all():
        return repaired
    for reservations in _ever_firmer_reservations(instance, progress):
        repaired = _in_old_order(instance, progress, reservations)
        if all(violation.kind == "fixed" for violation in violations(repaired)):
            break
    return repaired


def _ever_firmer_reservations(instance: Instance, progress: WorkProgress) -> Iterator[list[_Reservation]]:
    """Ways to make room for the pinned starts, the least disturbing first. The last always gives a valid schedule."""
    wished = _as_wished(instance, progress)
    pinned = np.flatnonzero(progress.has_pinned_start).tolist()
    yield _reservations(wished, pinned)
    urgent = _pinned_work_alone(instance, progress)
    yield _reservations(urgent, pinned)
    yield _reservations(urgent, np.flatnonzero(urgent.is_placed & ~progress.has_started).tolist())


def _as_wished(instance: Instance, progress: WorkProgress) -> Schedule:
    """The old plan as it stands. An operation that its old machine and crew cannot do is not placed."""
    resources = instance.resources
    if not resources:
        return Schedule(instance, progress.old_machine, progress.old_start)
    crew = resources.as_rows(progress.old_crew or [()] * len(progress.stage))
    return Schedule(instance, progress.old_machine, progress.old_start, crew)


def _way_for(timetable: Timetable, wished: Schedule, operation: int) -> Way:
    """An operation's old option and crew. If those cannot do it, another crew, and failing that another machine."""
    instance = wished.instance
    old = Way(int(wished.option[operation]), crew_of(wished.crew[operation]))
    if old.option >= 0 and (not instance.resources or can_work(instance, *old)):
        return old
    options = instance.options_of(operation)
    on_old_machine = [option for option in options if instance.option_machine[option] == wished.machine[operation]]
    way = timetable.soonest_way(operation, on_old_machine) or timetable.soonest_way(operation, options)
    assert way
    return way


def _reservations(schedule: Schedule, operations: Sequence[int]) -> list[_Reservation]:
    """The times that some operations have in a schedule, machine by machine in running order."""
    chosen = schedule.queue[np.isin(schedule.queue, operations)].tolist()
    return [_Reservation(int(schedule.option[one]), _slot_in(schedule, one)) for one in chosen]


def _slot_in(schedule: Schedule, operation: int) -> Slot:
    slot = Slot(operation, int(schedule.start[operation]), int(schedule.end[operation]))
    resources = schedule.instance.resources
    if not resources:
        return slot
    held_until = resources.demand_of(schedule.option[operation]).by_place(slot.end, int(schedule.setup_end[operation]))
    return slot._replace(crew=crew_of(schedule.crew[operation]), held_until=held_until)


def _pinned_work_alone(instance: Instance, progress: WorkProgress) -> Schedule:
    """The operations with a pinned start and their predecessors, as if no other work were waiting."""
    old_options = instance.options_on(progress.old_machine)
    time = np.where(old_options >= 0, instance.option_time[old_options], 0)
    latest_start = np.where(progress.has_pinned_start, progress.old_start, NEVER)
    is_needed = needed_by(instance, latest_start) < NEVER
    for operation in np.argsort(-instance.depth, kind="stable").tolist():
        for predecessor in instance.predecessors[operation]:
            in_time = latest_start[operation] - instance.wait[predecessor] - time[predecessor]
            latest_start[predecessor] = min(latest_start[predecessor], in_time)

    wished = _as_wished(instance, progress)
    timetable = _timetable_of_old_plan(instance, progress)
    for operation in np.lexsort((instance.name_rank, instance.depth, latest_start)).tolist():
        if operation in timetable.ready and is_needed[operation]:
            if progress.has_pinned_start[operation]:
                timetable.ready[operation] = max(timetable.ready[operation], int(progress.old_start[operation]))
            timetable.place(operation, *_way_for(timetable, wished, operation))
    return timetable.schedule()


def _timetable_of_old_plan(instance: Instance, progress: WorkProgress) -> Timetable:
    """An empty timetable that knows of no fixed start, as those are what a repair decides."""
    return Timetable(instance.with_unfixed_starts() if progress.is_anchored.any() else instance)


def _in_old_order(instance: Instance, progress: WorkProgress, reservations: Sequence[_Reservation]) -> Schedule:
    timetable = _timetable_of_old_plan(instance, progress)
    upcoming = _UpcomingReservations(instance, timetable, reservations)
    wished = _as_wished(instance, progress)
    is_new = progress.is_new
    for operation in _old_running_order(instance, progress):
        if operation not in timetable.ready:
            continue
        if upcoming.is_reserved(operation):
            upcoming.fill_up_to(operation)
            continue
        if not is_new[operation]:
            timetable.ready[operation] = max(timetable.ready[operation], int(progress.old_start[operation]))
        way = _way_for(timetable, wished, operation)
        upcoming.fill_those_in_the_way(operation, way)
        timetable.place(operation, *way)
    placed = timetable.schedule()
    return Schedule(instance, placed.machine, placed.start, placed.given_crew)


def _old_running_order(instance: Instance, progress: WorkProgress) -> list[int]:
    """All operations in the old plan's order, and then the new ones by due date. Predecessors come first."""
    not_before = _end_of_pinned_predecessors(instance, progress)
    keys = [
        needed_by(instance, np.where(progress.is_new, NEVER, np.maximum(progress.old_start, not_before))),
        needed_by(instance, np.where(progress.is_new, NEVER, np.maximum(progress.old_end, not_before))),
        needed_by(instance, instance.orders.due[instance.operation_job]),
        instance.depth,
        instance.name_rank,
    ]
    return np.lexsort(keys[::-1]).tolist()


def _end_of_pinned_predecessors(instance: Instance, progress: WorkProgress) -> Integers:
    """For each operation, the latest end among the pinned starts that it must follow, directly or not.

    Work that is pinned to a later time takes its successors along, or they would hold up their machines until then.
    """
    pinned_end = np.where(progress.has_pinned_start, progress.old_end, -NEVER)
    latest = np.full_like(pinned_end, -NEVER)
    if progress.has_pinned_start.any():
        for operation in np.argsort(instance.depth, kind="stable").tolist():
            for predecessor in instance.predecessors[operation]:
                latest[operation] = max(latest[operation], latest[predecessor], pinned_end[predecessor])
    return latest


class _UpcomingReservations:
    """The reserved operations that are not yet in a timetable's queues."""

    def __init__(self, instance: Instance, timetable: Timetable, reservations: Sequence[_Reservation]) -> None:
        self._instance = instance
        self._timetable = timetable
        self._machine_of: dict[int, int] = {}
        self._queues: defaultdict[int, deque[_Reservation]] = defaultdict(deque)
        for reservation in reservations:
            machine = int(instance.option_machine[reservation.option])
            self._machine_of[reservation.slot.operation] = machine
            self._queues[machine].append(reservation)
            timetable.release_successors(reservation.slot)

    def is_reserved(self, operation: int) -> bool:
        return operation in self._machine_of

    def fill_up_to(self, operation: int) -> None:
        """Queue a reserved operation and those before it, unless that has been done."""
        machine = self._machine_of[operation]
        queue = self._queues[machine]
        while any(reservation.slot.operation == operation for reservation in queue):
            self._timetable.occupy(machine, queue.popleft().slot)

    def fill_those_in_the_way(self, operation: int, way: Way) -> None:
        """Queue the reserved operations that another would delay, so that it goes behind them."""
        machine = int(self._instance.option_machine[way.option])
        while any(self._queues.values()):
            slot = self._timetable.earliest(operation, *way)
            delayed = self._delayed_on(machine, slot) or self._robbed_by(slot)
            if not delayed:
                return
            self.fill_up_to(delayed.operation)

    def _delayed_on(self, machine: int, slot: Slot) -> Slot | None:
        """A machine's next reserved operation, if it could not keep its times behind a slot."""
        if not self._queues[machine] or not self._instance.has_queue[machine]:
            return None
        option, reserved = self._queues[machine][0]
        behind = self._timetable.slot_behind(slot, reserved.operation, option, reserved.start, reserved.crew)
        return None if behind == reserved else reserved

    def _robbed_by(self, slot: Slot) -> Slot | None:
        """The first reserved operation that needs one of a slot's crew before the slot lets go of it."""
        robbed = [
            reserved
            for resource, until in zip(slot.crew, slot.held_until, strict=True)
            for queue in self._queues.values()
            for _, reserved in queue
            if resource in reserved.crew and until > max(slot.start, reserved.start)
        ]
        return min(robbed, key=lambda reserved: reserved.start, default=None)
