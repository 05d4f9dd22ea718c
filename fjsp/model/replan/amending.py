"""The same shop with some of its work fixed, as a replan sees it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fjsp.model.calendar import ALWAYS_OPEN
from fjsp.model.changeovers import NONE
from fjsp.model.instance import Instance
from fjsp.model.progress import GONE, Pin, Stage, WorkProgress
from fjsp.model.reclocking import reclocked
from fjsp.model.replan.fixed_crews import with_fixed_crews
from fjsp.model.resources import NOBODY, Crew, crew_of
from fjsp.model.scale import Integers


def with_machines(instance: Instance, names: Sequence[str]) -> Instance:
    """The shop with those of the named machines added that it lacks.

    They can do no operation, but work may have been done on them.
    """
    added = tuple(dict.fromkeys(name for name in names if name not in instance.machines))
    changeovers = instance.changeovers
    if changeovers:
        changeovers = replace(
            changeovers,
            first_family=np.append(changeovers.first_family, np.full(len(added), NONE)),
            machine_rules=changeovers.machine_rules + tuple(() for _ in added),
        )
    calendars = instance.calendars
    if calendars:
        calendars += tuple(ALWAYS_OPEN for _ in added)
    return replace(instance, machines=instance.machines + added, calendars=calendars, changeovers=changeovers)


def with_progress(instance: Instance, progress: WorkProgress, machine: Integers, crew: Integers | None) -> Instance:
    """The shop with a replan's progress. Each fixed or pinned operation keeps one option, on its `machine`.

    Work may have been done on a machine that the shop does not allow. It then has its first option's time and cost.
    `crew` is None in a shop without resources.
    """
    if instance.resources and crew is not None:
        return with_fixed_crews(instance, progress, machine, crew)
    is_fixed = progress.is_fixed | (progress.pin != Pin.NONE)
    option_there = instance.options_on(machine)
    fixed_options = np.where(option_there >= 0, option_there, instance.first_option[:-1])[is_fixed]

    option_machine = instance.option_machine.copy()
    option_machine[fixed_options] = machine[is_fixed]
    is_kept = ~is_fixed[instance.option_operation]
    is_kept[fixed_options] = True
    kept_before = np.append(0, np.cumsum(is_kept))
    return replace(
        instance,
        first_option=kept_before[instance.first_option],
        option_machine=option_machine[is_kept],
        option_time=instance.option_time[is_kept],
        option_cost=instance.option_cost[is_kept],
        progress=progress,
    )


def replanned_as(instance: Instance, stored: Instance, stored_operation: Integers) -> Instance:
    """The shop with the progress of a stored replan, in which each operation has the number `stored_operation`."""
    assert stored.progress
    progress = stored.progress.take(stored_operation)
    stored_machine = stored.first_machine[stored_operation]

    instance = reclocked(instance, stored.time_scale, stored.start)
    instance = with_machines(instance, [stored.machines[number] for number in stored_machine[progress.has_started]])

    number_of = {name: number for number, name in enumerate(instance.machines)}
    renumbered = np.array([number_of.get(name, GONE) for name in stored.machines])
    machine = renumbered[stored_machine]
    had_machine = progress.old_machine >= 0
    old_machine = progress.old_machine.copy()
    old_machine[had_machine] = renumbered[old_machine[had_machine]]

    # Frozen or pinned work is still to be done, so it stays fixed only on a machine that can do it.
    stays_fixed = progress.has_started | (instance.options_on(machine) >= 0)
    stage = np.where(stays_fixed, progress.stage, Stage.OPEN)
    pin = np.where(stays_fixed, progress.pin, Pin.NONE)
    progress = replace(progress, stage=stage, pin=pin, old_machine=old_machine, old_crew=(), pinned_resource=())
    if not instance.resources:
        return with_progress(instance, progress, machine, None)
    return _with_stored_crews(instance, progress, machine, stored, stored_operation)


def _with_stored_crews(
    instance: Instance, progress: WorkProgress, machine: Integers, stored: Instance, stored_operation: Integers
) -> Instance:
    """The shop with a progress, and with the crews of a stored replan as far as it still has their resources."""
    resources = instance.resources
    stored_crews = stored.first_crew
    assert resources
    assert stored.progress
    if not stored.resources or stored_crews is None:
        return with_progress(instance, progress, machine, resources.as_rows([()] * len(machine)))
    number_of = {name: number for number, name in enumerate(resources.names)}
    renumbered = [*(number_of.get(name, NOBODY) for name in stored.resources.names), NOBODY]

    def today(crew: Crew) -> Crew:
        return tuple(renumbered[resource] for resource in crew if renumbered[resource] != NOBODY)[: resources.width]

    as_stored = stored.progress.take(stored_operation)
    progress = replace(
        progress,
        old_crew=tuple(map(today, as_stored.old_crew)),
        pinned_resource=tuple(renumbered[resource] for resource in as_stored.pinned_resource),
    )
    crew = resources.as_rows([today(crew_of(row)) for row in stored_crews[stored_operation]])
    return with_progress(instance, progress, machine, crew)
