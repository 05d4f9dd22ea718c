"""Right-shift repair: a replan's old plan on the same machines and in the same order, only later.

Users know it as carrying on. New work goes behind the old, by due date, and work that has no machine goes where it ends
first. The order changes only as far as a pinned start needs it to.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.progress import WorkProgress
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.checker import violations
from fjsp.timing.timetable import Slot, Timetable, needed_by


class _Reservation(NamedTuple):
    """A time on a machine that other work must leave free."""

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
    wished = Schedule(instance, progress.old_machine, progress.old_start)
    pinned = np.flatnonzero(progress.has_pinned_start).tolist()
    yield _reservations(wished, pinned)
    urgent = _pinned_work_alone(instance, progress)
    yield _reservations(urgent, pinned)
    yield _reservations(urgent, np.flatnonzero(urgent.is_placed & ~progress.has_started).tolist())


def _reservations(schedule: Schedule, operations: Sequence[int]) -> list[_Reservation]:
    """The times that some operations have in a schedule, machine by machine in running order."""
    chosen = schedule.queue[np.isin(schedule.queue, operations)].tolist()
    return [
        _Reservation(int(schedule.option[one]), Slot(one, int(schedule.start[one]), int(schedule.end[one])))
        for one in chosen
    ]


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

    timetable = _timetable_of_old_plan(instance, progress)
    for operation in np.lexsort((instance.name_rank, instance.depth, latest_start)).tolist():
        if operation in timetable.ready and is_needed[operation]:
            if progress.has_pinned_start[operation]:
                timetable.ready[operation] = max(timetable.ready[operation], int(progress.old_start[operation]))
            option = int(old_options[operation])
            timetable.place(operation, option if option >= 0 else timetable.soonest_option(operation))
    return timetable.schedule()


def _timetable_of_old_plan(instance: Instance, progress: WorkProgress) -> Timetable:
    """An empty timetable that knows of no fixed start, as those are what a repair decides."""
    return Timetable(instance.with_unfixed_starts() if progress.is_anchored.any() else instance)


def _in_old_order(instance: Instance, progress: WorkProgress, reservations: Sequence[_Reservation]) -> Schedule:
    timetable = _timetable_of_old_plan(instance, progress)
    upcoming = _UpcomingReservations(instance, timetable, reservations)
    old_options = instance.options_on(progress.old_machine).tolist()
    is_new = progress.is_new
    for operation in _old_running_order(instance, progress):
        if operation not in timetable.ready:
            continue
        if upcoming.is_reserved(operation):
            upcoming.fill_up_to(operation)
            continue
        if not is_new[operation]:
            timetable.ready[operation] = max(timetable.ready[operation], int(progress.old_start[operation]))
        option = old_options[operation]
        if option < 0:
            option = timetable.soonest_option(operation)
        upcoming.fill_those_in_the_way(operation, option)
        timetable.place(operation, option)
    placed = timetable.schedule()
    return Schedule(instance, placed.machine, placed.start)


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

    def fill_those_in_the_way(self, operation: int, option: int) -> None:
        """Queue the reserved operations that another would delay, so that it goes behind them."""
        timetable = self._timetable
        machine = int(self._instance.option_machine[option])
        queue = self._queues[machine]
        while queue:
            reserved_option, reserved = queue[0]
            slot = timetable.earliest(operation, option)
            if timetable.slot_behind(slot, reserved.operation, reserved_option, reserved.start) == reserved:
                return
            timetable.occupy(machine, queue.popleft().slot)
