"""A plan as the rows that a replan reads. The board changes rows, and has their times worked out anew."""

from datetime import datetime
from functools import cache

from fjsp.formats.columns.lists import as_list
from fjsp.formats.schedules.entries import Entry, time_since_start
from fjsp.formats.schedules.progress import Report
from fjsp.formats.schedules.statuses import NOT_STARTED, Status, status_in
from fjsp.formats.source import Source
from fjsp.model.instance import Instance
from fjsp.model.progress import Pin, Stage
from fjsp.model.resources import NOBODY
from fjsp.model.scale import Number
from fjsp.model.schedule import Schedule

_SOURCE = Source.in_memory("the plan in use")


def since_start(shop: Instance, moment: datetime) -> Number:
    """A moment as a row holds it."""
    assert shop.dates
    return time_since_start(shop.dates, moment)


def rows_of(schedule: Schedule, shop: Instance) -> list[Report]:
    """A row for each of a schedule's operations, with its times on the clock of a shop."""
    instance = schedule.instance
    progress = instance.progress
    dates = instance.dates
    assert dates
    has_same_zero = instance.start == shop.start and instance.time_scale.unit == shop.time_scale.unit
    crews = schedule.crew_names()
    status_of = cache(status_in)

    def moment(ticks: int) -> Number:
        return instance.time_scale.number(ticks) if has_same_zero else since_start(shop, dates.moment(ticks))

    rows = []
    columns = zip(instance.operations, schedule.machine.tolist(), schedule.start.tolist(), strict=True)
    for operation, ((job, label), machine, start) in enumerate(columns):
        entry = Entry(_SOURCE, 0, job, label, instance.machines[machine], moment(start), crew=as_list(crews[operation]))
        if not progress:
            rows.append(Report(entry))
        elif progress.stage[operation] >= Stage.RUNNING:
            status = status_of(progress.status(operation)) or NOT_STARTED
            entry = entry._replace(end=moment(schedule.end[operation]), status=status)
            actual_start = entry.start if progress.start_is_reported[operation] else None
            actual_end = entry.end if progress.end_is_reported[operation] else None
            rows.append(Report(entry, status, actual_start, actual_end))
        else:
            resource = progress.pinned_resource_of(operation)
            if instance.resources and resource != NOBODY:
                entry = entry._replace(pinned_resource=instance.resources.names[resource])
            rows.append(Report(entry, pin=Pin(progress.pin[operation])))
    return rows


def assumed(stage: Stage) -> Status:
    """The status of work that has got so far if all else went to plan."""
    return Status(stage, is_assumed=True)
