"""Freezing the work that is about to start. docs/replanning.md has the rules."""

from dataclasses import replace

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.progress import Stage
from fjsp.model.replan.amending import with_progress
from fjsp.timing.timetable import needed_by, right_shift_repair


def with_frozen_work(instance: Instance, until: int) -> Instance:
    """The shop with the work frozen that was planned to start by a moment, and all its predecessors.

    Frozen work is fixed where right-shift repair puts it.
    """
    progress = instance.progress
    assert progress
    needed_from = needed_by(instance, np.where(progress.is_new, NEVER, progress.old_start))
    is_frozen = ~progress.has_started & (needed_from <= until)
    repaired = right_shift_repair(instance)
    stage = np.where(is_frozen, Stage.FROZEN, progress.stage)
    progress = replace(progress, stage=stage, start=repaired.start, end=repaired.end)
    return with_progress(instance, progress, repaired.machine)
