"""Freezing the work that is about to start. docs/replanning.md has the rules."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.progress import Stage, WorkProgress
from fjsp.model.replan.amending import with_progress
from fjsp.model.resources import crew_of
from fjsp.model.scale import Booleans
from fjsp.model.schedule import Schedule
from fjsp.timing.repair import right_shift_repair
from fjsp.timing.timetable import needed_by


class Freeze(NamedTuple):
    """A shop with its frozen work, and the operations that would be frozen but for a breakdown or an illness."""

    instance: Instance
    is_released: Booleans


def with_frozen_work(instance: Instance, span: int, *, releases: bool = True) -> Freeze:
    """Freeze the work that was planned to start within a span from now, or earlier, and all its predecessors.

    Frozen work is fixed where right-shift repair puts it. With `releases`, what a breakdown holds up is left open.
    """
    progress = instance.progress
    assert progress
    needed_from = needed_by(instance, np.where(progress.is_new, NEVER, progress.old_start))
    is_imminent = ~progress.is_fixed & (needed_from <= progress.now + span)
    repaired = right_shift_repair(instance)
    is_released = np.zeros_like(is_imminent)
    if releases:
        is_released = is_imminent & _held_up_by(repaired, progress, _is_hit_by_downtime(repaired, progress, span))

    stage = np.where(is_imminent & ~is_released, Stage.FROZEN, progress.stage)
    progress = replace(progress, stage=stage, start=repaired.start, end=repaired.end)
    return Freeze(with_progress(instance, progress, repaired.machine, repaired.given_crew), is_released)


def _is_hit_by_downtime(repaired: Schedule, progress: WorkProgress, span: int) -> Booleans:
    """Whether each operation slips by more than a span, while its own machine is down or one of its crew is away."""
    instance = repaired.instance
    slips = (repaired.end - progress.old_end > span) & ~progress.is_new & (progress.stage != Stage.DONE)
    is_hit = np.zeros_like(slips)
    for operation in np.flatnonzero(slips).tolist():
        wanted_from = max(progress.now, progress.old_start[operation])
        closures = instance.calendar_of(repaired.machine[operation]).closures
        for resource in crew_of(repaired.crew[operation]):
            assert instance.resources
            closures += instance.resources.calendars[resource].closures
        is_hit[operation] = any(begin < repaired.end[operation] and end > wanted_from for begin, end in closures)
    return is_hit


def _held_up_by(repaired: Schedule, progress: WorkProgress, is_hit: Booleans) -> Booleans:
    """Whether each operation is hit, follows such a one in its job, or waits for one's machine or crew."""
    instance = repaired.instance
    is_delayed = repaired.start > progress.old_start
    is_held_up = is_hit.copy()
    ahead: list[list[int]] = [[previous] if previous >= 0 else [] for previous in repaired.previous.tolist()]
    uses = repaired.uses
    for use in np.flatnonzero(uses.previous >= 0).tolist():
        ahead[uses.operation[use]].append(uses.operation[use - 1])
    for operation in np.lexsort((instance.depth, repaired.end, repaired.start)).tolist():
        causes = list(instance.predecessors[operation])
        if is_delayed[operation]:
            causes += ahead[operation]
        is_held_up[operation] |= is_held_up[causes].any()
    return is_held_up
