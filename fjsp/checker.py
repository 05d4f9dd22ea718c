"""The independent check of a schedule. It shares no code with any decoder."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule


class Violation(NamedTuple):
    kind: str  # "machine", "start", "order" or "overlap"
    operation: int
    message: str


def violations(schedule: Schedule) -> list[Violation]:
    """Everything that is wrong with a schedule. An operation on a wrong machine takes no part in the other checks."""
    placed = np.flatnonzero(schedule.option >= 0)
    return [
        *_wrong_machines(schedule),
        *_early_starts(schedule, placed),
        *_broken_job_order(schedule, placed),
        *_overlaps(schedule, placed),
    ]


def _wrong_machines(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    for operation in np.flatnonzero(schedule.option < 0).tolist():
        machine = schedule.machine[operation]
        name = instance.machines[machine] if 0 <= machine < len(instance.machines) else "an unknown machine"
        yield Violation("machine", operation, f"{instance.describe(operation)} cannot run on {name}")


def _early_starts(schedule: Schedule, placed: Integers) -> Iterator[Violation]:
    for operation in placed[schedule.start[placed] < 0].tolist():
        yield Violation("start", operation, f"{_with_times(schedule, operation)} starts before time 0")


def _broken_job_order(schedule: Schedule, placed: Integers) -> Iterator[Violation]:
    job = schedule.instance.operation_job
    earlier, later = placed[:-1], placed[1:]
    broken = (job[earlier] == job[later]) & (schedule.start[later] < schedule.end[earlier])
    for first, second in zip(earlier[broken].tolist(), later[broken].tolist(), strict=True):
        message = f"{_with_times(schedule, second)} starts before {_with_times(schedule, first)} ends"
        yield Violation("order", second, message)


def _overlaps(schedule: Schedule, placed: Integers) -> Iterator[Violation]:
    """Name each operation that starts while its machine is busy. One of time 0 may sit at either edge of another."""
    machine, start, end = schedule.machine, schedule.start, schedule.end
    queue = placed[np.lexsort((end[placed], start[placed], machine[placed]))]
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


def _with_times(schedule: Schedule, operation: int) -> str:
    instance = schedule.instance
    start = schedule.start[operation]
    end = start + instance.option_time[schedule.option[operation]]
    return f"{instance.describe(operation)} ({instance.time_scale.text(start)} to {instance.time_scale.text(end)})"
