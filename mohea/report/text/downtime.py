"""The downtime of each machine and resource, with its reasons, as the chart and the lists show it."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from fjsp.model.calendar import Calendar, ClosureReason
from fjsp.model.instance import Instance


class Downtime(NamedTuple):
    """One closure outside the weekly shifts, such as a breakdown, an illness or a holiday. Moments are in ticks."""

    start: int
    end: int
    reason: str  # empty if none was given


def machine_downtime(instance: Instance) -> list[list[Downtime]]:
    """Each machine's downtime, in order."""
    calendars = [instance.calendar_of(machine) for machine in range(len(instance.machines))]
    return _downtime(instance, instance.machines, calendars)


def resource_downtime(instance: Instance) -> list[list[Downtime]]:
    """Each resource's absences, in order."""
    resources = instance.resources
    return _downtime(instance, resources.names, resources.calendars) if resources else []


def _downtime(instance: Instance, names: Sequence[str], calendars: Sequence[Calendar]) -> list[list[Downtime]]:
    reasons: dict[str, list[ClosureReason]] = defaultdict(list)
    for reason in instance.reasons:
        reasons[reason.name].append(reason)
    return [
        [Downtime(start, end, _reasons_within(reasons[name], start, end)) for start, end in calendar.closures]
        for name, calendar in zip(names, calendars, strict=True)
    ]


def _reasons_within(reasons: list[ClosureReason], start: int, end: int) -> str:
    """A calendar has merged the closures that touch, so one may have several reasons."""
    texts = (reason.text for reason in reasons if reason.begin < end and reason.end > start)
    return "; ".join(dict.fromkeys(texts))
