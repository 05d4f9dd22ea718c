"""The check of a schedule against every rule of docs/shop.md.

It never builds a schedule, and shares no timing code with the kernels or with CP-SAT's model. It does share the model
with them: they are given the open stretches that `Calendar` lists, which the tests compare with counting tick by tick.
"""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from fjsp.model import features
from fjsp.model.progress import Stage, WorkProgress
from fjsp.model.scale import Booleans, Integers
from fjsp.model.schedule import Schedule

SUPPORT = features.Support(
    "the checker",
    {
        *features.PLAIN_SHOP,
        features.RELEASES,
        features.FORKS,
        features.ORDER_PRECEDENCES,
        features.WAITS,
        features.CHANGEOVERS,
        features.CALENDARS,
        features.WORK_UNDER_WAY,
        features.PINS,
        features.CLOSED_INSTANTS,
    },
)


class Violation(NamedTuple):
    """One rule that one operation breaks."""

    kind: Literal["machine", "start", "fixed", "order", "overlap", "closed", "broken", "changeover", "first changeover"]
    operation: int
    message: str


def violations(schedule: Schedule) -> list[Violation]:
    """Everything that is wrong with a schedule. An operation on a wrong machine takes no part in the other checks."""
    broken = _broken_rules(schedule)
    progress = schedule.instance.progress
    if not progress:
        return broken
    has_started = progress.has_started
    faults = [violation for violation in broken if violation.kind == "machine" or not has_started[violation.operation]]
    return [*faults, *_moved_fixed_work(schedule, progress), *_starts_before_now(schedule, progress)]


def broken_by_facts(schedule: Schedule) -> list[Violation]:
    """The rules that work which has started breaks. It happened, so it is no fault of the schedule."""
    progress = schedule.instance.progress
    if not progress:
        return []
    has_started = progress.has_started
    return [violation for violation in _broken_rules(schedule) if has_started[violation.operation]]


def _broken_rules(schedule: Schedule) -> list[Violation]:
    SUPPORT.require(schedule.instance)
    return [
        *_wrong_machines(schedule),
        *_starts_before_release(schedule),
        *_broken_precedences(schedule),
        *_overlaps(schedule),
        *_work_in_closed_time(schedule),
        *_missed_changeovers(schedule),
    ]


def _wrong_machines(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    for operation in _numbers(~schedule.is_placed):
        machine = schedule.machine[operation]
        name = instance.machines[machine] if 0 <= machine < len(instance.machines) else "an unknown machine"
        yield Violation("machine", operation, f"{instance.describe(operation)} cannot run on {name}")


def _starts_before_release(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    release = instance.orders.release[instance.operation_job]
    for operation in _numbers(schedule.is_placed & (schedule.start < release)):
        if release[operation]:
            limit = f"its release, {instance.moment_text(release[operation])}"
        elif instance.start:
            limit = f"the plan's start, {instance.moment_text(0)}"
        else:
            limit = "time 0"
        yield Violation("start", operation, f"{_with_times(schedule, operation)} starts before {limit}")


def _moved_fixed_work(schedule: Schedule, progress: WorkProgress) -> Iterator[Violation]:
    for operation in _numbers(progress.is_fixed & (schedule.start != progress.start)):
        stage = Stage(progress.stage[operation]).name.lower()
        if progress.has_pinned_start[operation]:
            stage = "pinned"
        start = schedule.instance.moment_text(progress.start[operation])
        yield Violation("fixed", operation, f"{_with_times(schedule, operation)} is {stage}, so it starts at {start}")


def _starts_before_now(schedule: Schedule, progress: WorkProgress) -> Iterator[Violation]:
    for operation in _numbers(~progress.has_started & (schedule.start < progress.now)):
        now = schedule.instance.moment_text(progress.now)
        yield Violation("start", operation, f"{_with_times(schedule, operation)} starts before the replan, at {now}")


def _broken_precedences(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    arcs = _arcs_between_placed(schedule)
    wait_ends = schedule.end + instance.wait
    is_broken = schedule.start[arcs[:, 1]] < wait_ends[arcs[:, 0]]
    for predecessor, successor in arcs[is_broken].tolist():
        event = "ends"
        if instance.wait[predecessor]:
            event = f"has had its wait, at {instance.moment_text(wait_ends[predecessor])}"
        message = f"{_with_times(schedule, successor)} starts before {_with_times(schedule, predecessor)} {event}"
        yield Violation("order", successor, message)


def _arcs_between_placed(schedule: Schedule) -> Integers:
    """The precedences to check. In a chain, one leads across each operation that is on a wrong machine."""
    instance = schedule.instance
    arcs = instance.arcs[schedule.is_placed[instance.arcs].all(axis=1)]
    if instance.job_arcs is not None:
        return arcs
    placed = np.flatnonzero(schedule.is_placed)
    neighbours = np.column_stack((placed[:-1], placed[1:]))
    leads_across = (np.diff(placed) > 1) & (np.diff(instance.operation_job[placed]) == 0)
    return np.concatenate((arcs, neighbours[leads_across]))


def _overlaps(schedule: Schedule) -> Iterator[Violation]:
    """Name each operation that starts while its machine is busy. One of time 0 may sit at either edge of another."""
    start = schedule.start
    end = schedule.end
    queue = schedule.queue
    # Any overlap on a machine implies one between neighbours, so only such machines need the slow sweep.
    overlaps_previous = (schedule.previous >= 0) & (start < end[schedule.previous])
    for machine in np.unique(schedule.machine[overlaps_previous]).tolist():
        occupant, *others = queue[schedule.machine[queue] == machine].tolist()
        for operation in others:
            if start[operation] < end[occupant]:
                pair = f"{_with_times(schedule, operation)} overlaps {_with_times(schedule, occupant)}"
                yield Violation("overlap", operation, f"{pair} on {schedule.instance.machines[machine]}")
            if end[operation] > end[occupant]:
                occupant = operation


def _work_in_closed_time(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    if not instance.calendars:
        return
    start = schedule.start
    time = schedule.time
    starts_closed = (start >= 0) & (schedule.next_open(start) > start)
    if instance.allows_closed_instants:
        starts_closed &= time > 0
    is_interrupted = instance.unbroken & (schedule.finish(start, time) > start + time)
    for operation in _numbers(schedule.is_placed & (starts_closed | is_interrupted)):
        subject = _with_times(schedule, operation)
        machine = instance.machines[schedule.machine[operation]]
        if starts_closed[operation]:
            yield Violation("closed", operation, f"{subject} starts while {machine} is closed")
        else:
            yield Violation("broken", operation, f"{subject} must be unbroken, but {machine} closes before it ends")


def _missed_changeovers(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    changeovers = instance.changeovers
    if not changeovers:
        return
    may_begin = schedule.changeover_from
    changed_over = schedule.finish(may_begin, schedule.changeover_time)
    # An even earlier start breaks another rule, which names it.
    starts_during = (may_begin <= schedule.start) & (schedule.start < changed_over)
    for operation in _numbers(schedule.is_placed & starts_during):
        machine = instance.machines[schedule.machine[operation]]
        before = changeovers.families[schedule.family_before[operation]]
        after = changeovers.families[changeovers.operation_family[operation]]
        message = (
            f"{_with_times(schedule, operation)} starts before the changeover of {machine} from {before} to {after} "
            f"ends, at {instance.moment_text(changed_over[operation])}"
        )
        is_first = schedule.previous[operation] < 0
        yield Violation("first changeover" if is_first else "changeover", operation, message)


def _numbers(is_chosen: Booleans) -> list[int]:
    return np.flatnonzero(is_chosen).tolist()


def _with_times(schedule: Schedule, operation: int) -> str:
    """An operation as messages call it, with its start and end."""
    instance = schedule.instance
    start = instance.moment_text(schedule.start[operation])
    end = instance.moment_text(schedule.end[operation])
    return f"{instance.describe(operation)} ({start} to {end})"
