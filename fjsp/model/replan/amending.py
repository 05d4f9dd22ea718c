"""The same shop, fitted to a plan: on another clock, or with some of its work already placed."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from fractions import Fraction
from math import ceil

import numpy as np

from fjsp.errors import InputError
from fjsp.model.calendar import Calendar
from fjsp.model.changeovers import NONE
from fjsp.model.dates import UNIT_SECONDS, Dates, iso, moment_at
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.progress import GONE, WorkProgress
from fjsp.model.scale import MAX_TICKS, Number, Scale


def with_time_decimals(instance: Instance, decimals: int) -> Instance:
    """On a clock at least this fine, for a schedule whose starts need one."""
    return reclocked(instance, replace(instance.time_scale, decimals=max(decimals, instance.time_scale.decimals)))


def reaching_back(instance: Instance, earliest: Number) -> tuple[Instance, int]:
    """With a start no later than a time, and by how many whole units that moves it. Exports often start today."""
    if earliest >= 0 or not instance.start:
        return instance, 0
    units = ceil(-earliest)
    start = moment_at(instance.start, -units * UNIT_SECONDS[instance.time_scale.unit])
    return reclocked(instance, instance.time_scale, start), units


def reclocked(instance: Instance, scale: Scale, start: datetime | None = None) -> Instance:
    """Counted in the same or finer ticks, and from the same or an earlier start."""
    own, start = instance.time_scale, start or instance.start
    if (scale, start) == (own, instance.start):
        return instance
    ratio = Fraction(UNIT_SECONDS.get(own.unit, 1), UNIT_SECONDS.get(scale.unit, 1))
    ratio *= Fraction(scale.ticks_per_unit, own.ticks_per_unit)
    offset = Dates(start, scale).ticks(instance.start) if start and instance.start else Fraction(0)
    if ratio.denominator > 1 or offset.denominator > 1 or offset < 0:
        raise InputError(f"is for a shop with another clock{f', which starts at {iso(start)}' if start else ''}")
    factor, delay, due = int(ratio), int(offset), instance.orders.due[instance.orders.due < NEVER]
    largest = np.concatenate(([1], instance.option_time, instance.wait, instance.orders.release, abs(due))).max()
    if int(largest) * factor + delay >= MAX_TICKS:
        raise InputError(f"times with {scale.decimals} decimals need more than 15 digits")
    return replace(
        instance,
        time_scale=scale,
        start=start,
        option_time=instance.option_time * factor,
        wait=instance.wait * factor,
        orders=instance.orders.reclocked(factor, delay),
        changeovers=instance.changeovers and instance.changeovers.scaled(factor),
        calendars=tuple(calendar.reclocked(factor, delay) for calendar in instance.calendars),
        progress=instance.progress and instance.progress.reclocked(factor, delay),
    )


def with_machines(instance: Instance, names: Sequence[str]) -> Instance:
    """With those that it lacks added. They can do nothing, but work may have been done on them."""
    added = tuple(dict.fromkeys(name for name in names if name not in instance.machines))
    if changes := instance.changeovers:
        first = np.append(changes.first_family, np.full(len(added), NONE))
        changes = replace(changes, first_family=first, machine_rules=changes.machine_rules + ((),) * len(added))
    calendars = instance.calendars and instance.calendars + (Calendar(),) * len(added)
    return replace(instance, machines=instance.machines + added, calendars=calendars, changeovers=changes)


def with_progress(instance: Instance, progress: WorkProgress, machine: np.ndarray) -> Instance:
    """Each fixed operation keeps one option, on `machine`. Where it had none there, its first lends time and cost."""
    fixed, taken = progress.is_fixed, instance.options_on(machine)
    taken = np.where(taken >= 0, taken, instance.first_option[:-1])[fixed]
    is_kept, option_machine = ~fixed[instance.option_operation], instance.option_machine.copy()
    is_kept[taken], option_machine[taken] = True, machine[fixed]
    return replace(
        instance,
        first_option=np.append(0, np.cumsum(is_kept))[instance.first_option],
        option_machine=option_machine[is_kept],
        option_time=instance.option_time[is_kept],
        option_cost=instance.option_cost[is_kept],
        progress=progress,
    )


def replanned_as(instance: Instance, stored: Instance, operations: np.ndarray) -> Instance:
    """With the standing of a stored replan, in which its operations have the given numbers."""
    assert stored.progress
    progress, machine = stored.progress.take(operations), stored.option_machine[stored.first_option[operations]]
    used = [stored.machines[each] for each in machine[progress.has_started]]
    instance = with_machines(reclocked(instance, stored.time_scale, stored.start), used)
    index = {name: number for number, name in enumerate(instance.machines)}
    renumbered = np.array([index.get(name, GONE) for name in stored.machines])
    old_machine = np.where(progress.old_machine >= 0, renumbered[progress.old_machine.clip(0)], progress.old_machine)
    # Frozen work is still to be done, so it must be on a machine that can do it.
    stage = progress.stage * (progress.has_started | (instance.options_on(renumbered[machine]) >= 0))
    return with_progress(instance, replace(progress, stage=stage, old_machine=old_machine), renumbered[machine])
