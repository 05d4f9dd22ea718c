"""Holding the planner's pins, and naming each one that cannot be held. docs/replanning.md has the rules."""

from dataclasses import replace
from functools import partial
from operator import ne

import numpy as np

from fjsp.model.crews import possible_crews
from fjsp.model.instance import Instance
from fjsp.model.progress import Pin
from fjsp.model.replan.amending import with_progress
from fjsp.model.resources import NOBODY, crew_of
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.repair import right_shift_repair
from mohea.amounts import amount
from mohea.replanning.old_plan import OldPlan


def with_pins(old: OldPlan, instance: Instance) -> Instance:
    """The shop with the old plan's pins. A start that cannot be kept is fixed as soon after as it can be."""
    return repaired_with_pins(old, instance).instance if _pins_that_can_hold(old, instance).any() else instance


def _pins_that_can_hold(old: OldPlan, instance: Instance) -> Integers:
    assert instance.progress
    return np.where(~instance.progress.has_started & old.schedule.is_placed, old.pin, Pin.NONE)


def repaired_with_pins(old: OldPlan, instance: Instance) -> Schedule:
    """The old plan carried on, as a schedule of the shop that `with_pins` gives."""
    progress = instance.progress
    assert progress
    pin = _pins_that_can_hold(old, instance)
    if not pin.any():
        return right_shift_repair(instance)
    machine = np.where(progress.has_started, instance.first_machine, old.machine)
    progress = replace(progress, pin=pin)
    crew = instance.first_crew
    if old.crews and crew is not None:
        progress = replace(progress, pinned_resource=_resources_that_can_be_pinned(old, old.crews.pinned, pin))
        to_keep = np.where(old.crews.is_replaced[:, None], NOBODY, old.crews.able)
        crew = np.where(progress.has_started[:, None], crew, to_keep)
    instance = with_progress(instance, progress, machine, crew)
    repaired = right_shift_repair(instance)
    progress = replace(progress, start=repaired.start, end=repaired.end)
    if instance.resources:  # a pinned start that had no crew has one now
        return replace(repaired, instance=with_progress(instance, progress, repaired.machine, repaired.given_crew))
    return replace(repaired, instance=replace(instance, progress=progress))


def _resources_that_can_be_pinned(old: OldPlan, named: Integers, pin: Integers) -> tuple[int, ...]:
    """For each operation, the resource that its pin names, if some crew with that one can do it on its machine."""
    instance = old.instance
    pinned = np.where(pin == Pin.NONE, NOBODY, named).tolist()
    for operation in np.flatnonzero(named != NOBODY).tolist():
        resource = pinned[operation]
        options = [
            one for one in instance.options_of(operation) if instance.option_machine[one] == old.machine[operation]
        ]
        named_first = partial(ne, resource)
        crews = (crew for option in options for crew in possible_crews(instance, option, named_first))
        if not any(resource in crew for crew in crews):
            pinned[operation] = NOBODY
    return tuple(pinned)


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
        "Pinned to a resource that cannot do it, so only to its machine": [
            f"{instance.describe(operation)} ({report.entry.pinned_resource})"
            for operation, report in old.reports.items()
            if report.entry.pinned_resource and progress.pin[operation]
            if progress.pinned_resource_of(operation) == NOBODY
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
        f"since {cause_of_delay(repaired, operation)})"
        for operation in delayed
    ]


def cause_of_delay(repaired: Schedule, operation: int) -> str:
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
    uses = repaired.uses
    for use in np.flatnonzero((uses.operation == operation) & (uses.previous >= 0)).tolist():
        assert instance.resources
        name = instance.resources.names[uses.resource[use]]
        not_before[f"{name} is busy with {instance.describe(uses.operation[use - 1])}"] = uses.end[use - 1]

    cause = max(not_before, key=not_before.__getitem__)
    if not_before[cause] > progress.old_start[operation]:
        return cause
    _, changed_over = repaired.changeover_span
    if changed_over[operation] > progress.old_start[operation]:
        return f"{machine} must be changed over first"
    if repaired.next_open(progress.old_start)[operation] > progress.old_start[operation]:
        closures = instance.calendar_of(repaired.machine[operation]).closures
        is_down = any(begin <= progress.old_start[operation] < end for begin, end in closures)
        return f"{machine} is {'down' if is_down else 'closed'} then"
    for resource in crew_of(repaired.crew[operation]):
        assert instance.resources
        if (
            instance.resources.calendars[resource].next_open(progress.old_start[operation])
            > progress.old_start[operation]
        ):
            return f"{instance.resources.names[resource]} is away then"
    if instance.unbroken[operation]:
        return f"it is unbroken, and {machine} closes too soon"
    return "other pinned work needs the time"


def _moment(instance: Instance, ticks: int) -> str:
    return amount(instance, "makespan", int(ticks))
