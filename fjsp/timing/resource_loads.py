"""How much a schedule asks of each resource, and which skill it is shortest of."""

from typing import NamedTuple

import numpy as np

from fjsp.model.resources import NOBODY, Skill
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.closed_time import ClosedTime
from fjsp.timing.crew_time import CrewTime
from fjsp.timing.lead_time import ready_times
from fjsp.timing.waiting import Cause, waiting_times


class ResourceLoads(NamedTuple):
    """Totals by resource, in ticks."""

    operations: Integers
    work: Integers
    open_time: Integers  # until the plan's end
    cost: Integers

    @property
    def busy_percent(self) -> Integers:
        return _percent(self.work, self.open_time)


class Scarcity(NamedTuple):
    """A skill, and how short of it a schedule is."""

    skill: Skill
    waiting: int  # the open time for which work stood ready at idle machines for want of it
    busy_percent: int  # of its members together


def resource_loads(schedule: Schedule) -> ResourceLoads:
    instance = schedule.instance
    resources = instance.resources
    assert resources
    uses = schedule.uses
    makespan = int(schedule.completion.max())

    def by_resource(amounts: Integers) -> Integers:
        totals = np.zeros(len(resources.names), np.int64)
        np.add.at(totals, uses.resource, amounts)
        return totals

    return ResourceLoads(
        operations=by_resource(np.ones_like(uses.time)),
        work=by_resource(uses.time),
        open_time=np.array([int(calendar.worked(makespan)) for calendar in resources.calendars]),
        cost=by_resource(resources.prices(uses.resource, uses.time, instance.time_scale, instance.cost_scale)),
    )


def scarcest_skill(schedule: Schedule) -> Scarcity | None:
    """The skill that work which is still to start waits longest for. None if none waits for any."""
    resources = schedule.instance.resources
    if not resources:
        return None
    closed_time = ClosedTime.of(schedule)
    waiting = waiting_times(schedule, ready_times(schedule), closed_time)[:, Cause.CREW]
    if schedule.instance.progress:
        waiting = np.where(schedule.instance.progress.is_fixed, 0, waiting)
    waited_for = CrewTime(schedule, closed_time.horizon).waited_for()
    operation, place = np.nonzero((schedule.crew == waited_for[:, None]) & (schedule.crew != NOBODY))
    by_skill = np.zeros(len(resources.skills), np.int64)
    np.add.at(by_skill, resources.option_skills[schedule.option[operation], place], waiting[operation])
    if not by_skill.any():
        return None
    skill = resources.skills[by_skill.argmax()]
    loads = resource_loads(schedule)
    members = list(skill.members)
    return Scarcity(
        skill, int(by_skill.max()), int(_percent(loads.work[members].sum(), loads.open_time[members].sum()))
    )


def _percent(part: Integers, whole: Integers) -> Integers:
    return (100 * part / np.maximum(whole, 1) + 0.5).astype(np.int64)
