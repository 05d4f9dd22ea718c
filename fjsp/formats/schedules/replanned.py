"""The instance that a replan's schedule table stands for, when it is checked against the plain shop."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fjsp.formats.schedules.crews import pinned_resources
from fjsp.formats.schedules.entries import Entry
from fjsp.model.instance import Instance
from fjsp.model.progress import Stage, WorkProgress
from fjsp.model.replan.amending import with_progress
from fjsp.model.resources import crew_of
from fjsp.model.scale import Number
from fjsp.model.schedule import Schedule


def as_replanned(schedule: Schedule, placed: Mapping[int, Entry], now: Number | None) -> Instance:
    """The schedule's instance, with the rows that have a status as facts. `placed` has each operation's row.

    A table cannot tell what its old plan was, so it counts as its own. Without a `now`, the first open start is that.
    """
    clock = schedule.instance.time_scale
    stage = np.zeros_like(schedule.start)
    is_reported = np.zeros(len(stage), bool)
    pin = np.zeros_like(stage)
    stated_end = schedule.end.copy()
    for operation, entry in placed.items():
        stage[operation] = entry.stage
        is_reported[operation] = entry.status.is_reported
        if entry.stage == Stage.OPEN and schedule.is_placed[operation]:
            pin[operation] = entry.pin
        if entry.end is not None:
            stated_end[operation] = clock.ticks(entry.end)

    open_queue = schedule.queue[stage[schedule.queue] == Stage.OPEN]  # by machine, and then by start
    _, firsts = np.unique(schedule.machine[open_queue], return_index=True)
    is_next_on_machine = np.zeros(len(stage), bool)
    is_next_on_machine[open_queue[firsts]] = True
    is_unedited = stated_end == schedule.end  # a row that was edited to come first was not prepared for
    first_open_start = int(schedule.start[open_queue].min(initial=stated_end.max()))
    progress = WorkProgress(
        now=first_open_start if now is None else clock.ticks(now),
        stage=stage,
        start=schedule.start,
        end=stated_end,
        start_is_reported=is_reported,
        end_is_reported=is_reported & (stage == Stage.DONE),
        is_prepared_for=is_next_on_machine & is_unedited,
        old_machine=schedule.machine,
        old_start=schedule.start,
        old_end=stated_end,
        pin=pin,
    )
    if schedule.instance.resources:
        pinned = pinned_resources(schedule.instance, placed)
        progress = replace(
            progress, old_crew=tuple(map(crew_of, schedule.crew)), pinned_resource=tuple(pinned.tolist())
        )
    return with_progress(schedule.instance, progress, schedule.machine, schedule.given_crew)
