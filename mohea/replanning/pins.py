"""Holding the planner's pins, and naming each one that cannot be held. docs/replanning.md has the rules."""

from dataclasses import replace

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.progress import Pin
from fjsp.model.replan.amending import with_progress
from fjsp.model.schedule import Schedule
from fjsp.timing.repair import right_shift_repair
from mohea.amounts import amount
from mohea.replanning.old_plan import OldPlan


def with_pins(old: OldPlan, instance: Instance) -> Instance:
    """The shop with the old plan's pins. A start that cannot be kept is fixed as soon after as it can be."""
    progress = instance.progress
    assert progress
    can_hold = ~progress.has_started & old.schedule.is_placed
    pin = np.where(can_hold, old.pin, Pin.NONE)
    if not pin.any():
        return instance
    machine = np.where(progress.has_started, instance.first_machine, old.machine)
    progress = replace(progress, pin=pin)
    instance = with_progress(instance, progress, machine)
    repaired = right_shift_repair(instance)
    return replace(instance, progress=replace(progress, start=repaired.start, end=repaired.end))


def pin_remarks(old: OldPlan, instance: Instance) -> dict[str, list[str]]:
    """The rows that count as pinned since they were edited, and the pins that do not hold, each under its title."""
    progress = instance.progress
    assert progress
    waits = ~progress.has_started
    edited = [operation for operation, report in old.reports.items() if report.is_edited and waits[operation]]
    dropped = np.flatnonzero(waits & (old.pin != Pin.NONE) & (progress.pin == Pin.NONE)).tolist()
    delayed = np.flatnonzero(progress.has_pinned_start & (progress.start != progress.old_start)).tolist()
    return {
        "Edited by hand, so taken as pinned": [_with_pin(old, operation) for operation in edited],
        "Pinned to a machine that cannot do it, so left open": [
            f"{instance.describe(operation)} ({old.reports[operation].entry.machine})" for operation in dropped
        ],
        "Pinned, but cannot keep its start": _with_causes(instance, delayed) if delayed else [],
    }


def _with_pin(old: OldPlan, operation: int) -> str:
    place = f"on {old.reports[operation].entry.machine}"
    if old.pin[operation] == Pin.START:
        place += f" at {_moment(old.instance, old.start[operation])}"
    return f"{old.instance.describe(operation)} ({place})"


def _with_causes(instance: Instance, delayed: list[int]) -> list[str]:
    repaired = right_shift_repair(instance)
    return [
        f"{instance.describe(operation)} (now {_moment(instance, repaired.start[operation])}, "
        f"since {_cause_of_delay(repaired, operation)})"
        for operation in delayed
    ]


def _cause_of_delay(repaired: Schedule, operation: int) -> str:
    """What last held up a pinned operation, as the end of a sentence."""
    instance = repaired.instance
    progress = instance.progress
    assert progress
    machine = instance.machines[repaired.machine[operation]]
    not_before = {
        "that time has passed": progress.now,
        "its order is not released": instance.orders.release[instance.operation_job[operation]],
    }
    for predecessor in instance.predecessors[operation]:
        done = repaired.end[predecessor] + instance.wait[predecessor]
        not_before[f"it must follow {instance.describe(predecessor)}"] = done
    previous = repaired.previous[operation]
    if previous >= 0:
        not_before[f"{machine} is busy with {instance.describe(previous)}"] = repaired.end[previous]

    cause = max(not_before, key=not_before.__getitem__)
    if not_before[cause] > progress.old_start[operation]:
        return cause
    _, changed_over = repaired.changeover_span
    if changed_over[operation] > progress.old_start[operation]:
        return f"{machine} must be changed over first"
    if repaired.next_open(progress.old_start)[operation] > progress.old_start[operation]:
        return f"{machine} is closed then"
    if instance.unbroken[operation]:
        return f"it is unbroken, and {machine} closes too soon"
    return "other pinned work needs the time"


def _moment(instance: Instance, ticks: int) -> str:
    return amount(instance, "makespan", int(ticks))
