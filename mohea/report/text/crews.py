"""What is said about the people and tools of a plan."""

from collections import Counter

from fjsp.messages import listing
from fjsp.model.resources import NOBODY
from fjsp.model.schedule import Schedule
from fjsp.timing.lead_time import lead_times
from fjsp.timing.resource_loads import scarcest_skill
from mohea.amounts import difference

_MOST_NAMED = 3  # resources, in a sentence or a cell


def scarcity(schedule: Schedule) -> str:
    """Name the skill that a plan waits longest for. It is empty for a shop without resources."""
    instance = schedule.instance
    if not instance.resources:
        return ""
    found = scarcest_skill(schedule)
    if not found:
        return "No machine stands idle for want of a person or a tool."
    members = instance.resources.names_of(found.skill.members)
    who = "" if members == [found.skill.name] else f"{listing(members, _MOST_NAMED)}; "
    waiting = difference(instance, "total-workload", found.waiting)
    return (
        f"Scarcest: {found.skill.name} ({who}busy {found.busy_percent}% of the time). Work waits {waiting} for it at "
        "idle machines; to see what one more would buy, add one and solve again."
    )


def waits_for_resources(schedule: Schedule) -> list[str]:
    """For each order, whom it waited for while its machine was free, and how long. The longest wait comes first."""
    instance = schedule.instance
    assert instance.resources
    names = instance.resources.names
    hold_ups = lead_times(schedule).hold_ups
    by_job: list[Counter[int]] = [Counter() for _ in instance.jobs]
    for job, resource, time in zip(hold_ups.job, hold_ups.resource, hold_ups.time, strict=True):
        if resource != NOBODY:
            by_job[job][resource] += int(time)

    def as_text(waits: Counter[int]) -> str:
        parts = (f"{names[one]} ({difference(instance, 'total-workload', time)})" for one, time in waits.most_common())
        return listing(parts, _MOST_NAMED)

    return list(map(as_text, by_job))
