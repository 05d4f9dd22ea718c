"""The independent check of a schedule. It shares no code with any decoder."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fjsp.model.progress import Stage
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule


class Violation(NamedTuple):
    kind: str  # machine, start, fixed, order, overlap, closed, broken, changeover or first changeover
    operation: int
    message: str


def violations(schedule: Schedule) -> list[Violation]:
    """Everything that is wrong with a schedule. An operation on a wrong machine takes no part in the other checks."""
    progress, found = schedule.instance.progress, _broken_rules(schedule)
    if not progress:
        return found
    has_started = progress.has_started
    return [*(each for each in found if each.kind == "machine" or not has_started[each.operation]), *_past(schedule)]


def broken_by_facts(schedule: Schedule) -> list[Violation]:
    """The rules that work which has started breaks. It happened, so it is no fault of the schedule."""
    progress = schedule.instance.progress
    return (
        [each for each in _broken_rules(schedule) if progress.stage[each.operation] >= Stage.RUNNING]
        if progress
        else []
    )


def _broken_rules(schedule: Schedule) -> list[Violation]:
    placed = np.flatnonzero(schedule.option >= 0)
    return [
        *_wrong_machines(schedule),
        *_early_starts(schedule, placed),
        *_broken_job_order(schedule),
        *_overlaps(schedule),
        *_closed_machines(schedule, placed),
        *_missed_changeovers(schedule, placed),
    ]


def _wrong_machines(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    for operation in np.flatnonzero(schedule.option < 0).tolist():
        machine = schedule.machine[operation]
        name = instance.machines[machine] if 0 <= machine < len(instance.machines) else "an unknown machine"
        yield Violation("machine", operation, f"{instance.describe(operation)} cannot run on {name}")


def _early_starts(schedule: Schedule, placed: Integers) -> Iterator[Violation]:
    instance = schedule.instance
    release = instance.orders.release[instance.operation_job]
    for operation in placed[schedule.start[placed] < release[placed]].tolist():
        start = f"the plan's start, {instance.moment_text(0)}" if instance.start else "time 0"
        limit = f"its release, {instance.moment_text(release[operation])}" if release[operation] else start
        yield Violation("start", operation, f"{_with_times(schedule, operation)} starts before {limit}")


def _past(schedule: Schedule) -> Iterator[Violation]:
    instance, progress = schedule.instance, schedule.instance.progress
    assert progress
    for operation in np.flatnonzero(progress.is_fixed & (schedule.start != progress.start)).tolist():
        stage, start = Stage(progress.stage[operation]).name.lower(), instance.moment_text(progress.start[operation])
        yield Violation("fixed", operation, f"{_with_times(schedule, operation)} is {stage}, so it starts at {start}")
    for operation in np.flatnonzero(~progress.has_started & (schedule.start < progress.now)).tolist():
        limit = f"the replan, at {instance.moment_text(progress.now)}"
        yield Violation("start", operation, f"{_with_times(schedule, operation)} starts before {limit}")


def _broken_job_order(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    earlier, later = instance.arcs.T
    is_placed, free = schedule.option >= 0, schedule.end + instance.wait
    if instance.job_arcs is None:  # in a chain, an operation on a wrong machine leaves its neighbours to be compared
        placed = np.flatnonzero(is_placed)
        skips = (np.diff(placed) > 1) & (np.diff(instance.operation_job[placed]) == 0)
        earlier, later = np.append(earlier, placed[:-1][skips]), np.append(later, placed[1:][skips])
    broken = is_placed[earlier] & is_placed[later] & (schedule.start[later] < free[earlier])
    for first, second in zip(earlier[broken].tolist(), later[broken].tolist(), strict=True):
        event = f"has had its wait, at {instance.moment_text(free[first])}" if instance.wait[first] else "ends"
        yield Violation(
            "order", second, f"{_with_times(schedule, second)} starts before {_with_times(schedule, first)} {event}"
        )


def _overlaps(schedule: Schedule) -> Iterator[Violation]:
    """Name each operation that starts while its machine is busy. One of time 0 may sit at either edge of another."""
    machine, start, end, queue = schedule.machine, schedule.start, schedule.end, schedule.queue
    earlier, later = queue[:-1], queue[1:]
    # Any overlap on a machine implies one between neighbours, so only such machines need the slow sweep.
    clashes = (machine[earlier] == machine[later]) & (start[later] < end[earlier])
    for crowded in sorted(set(machine[later[clashes]].tolist())):
        occupant, *others = queue[machine[queue] == crowded].tolist()
        for operation in others:
            if start[operation] < end[occupant]:
                pair = f"{_with_times(schedule, operation)} overlaps {_with_times(schedule, occupant)}"
                yield Violation("overlap", operation, f"{pair} on {schedule.instance.machines[crowded]}")
            if end[operation] > end[occupant]:
                occupant = operation


def _closed_machines(schedule: Schedule, placed: Integers) -> Iterator[Violation]:
    instance, start, time = schedule.instance, schedule.start, schedule.time
    if not instance.calendars:
        return
    is_closed = (time > 0) & (start >= 0) & (schedule.finish(start, np.ones_like(time)) > start + 1)
    is_broken = instance.unbroken & (schedule.finish(start, time) > start + time)
    for operation in placed[(is_closed | is_broken)[placed]].tolist():
        subject, machine = _with_times(schedule, operation), instance.machines[schedule.machine[operation]]
        if is_closed[operation]:
            yield Violation("closed", operation, f"{subject} starts while {machine} is closed")
        else:
            yield Violation("broken", operation, f"{subject} must be unbroken, but {machine} closes before it ends")


def _missed_changeovers(schedule: Schedule, placed: Integers) -> Iterator[Violation]:
    instance, previous = schedule.instance, schedule.previous
    if not (changes := instance.changeovers):
        return
    free = schedule.changeover_from
    ready = schedule.finish(free, schedule.changeover_time)
    for operation in placed[((free <= schedule.start) & (schedule.start < ready))[placed]].tolist():
        before, after = (
            changes.families[each[operation]] for each in (schedule.family_before, changes.operation_family)
        )
        changeover = f"the changeover of {instance.machines[schedule.machine[operation]]} from {before} to {after}"
        until = instance.moment_text(ready[operation])
        message = f"{_with_times(schedule, operation)} starts before {changeover} ends, at {until}"
        yield Violation("changeover" if previous[operation] >= 0 else "first changeover", operation, message)


def _with_times(schedule: Schedule, operation: int) -> str:
    start, end = (schedule.instance.moment_text(each[operation]) for each in (schedule.start, schedule.end))
    return f"{schedule.instance.describe(operation)} ({start} to {end})"
