"""Bounds from people and tools: the least that they must work, and the least that they must cost."""

from bisect import bisect_left
from collections.abc import Callable, Sequence

import numpy as np

from fjsp.model.calendar import Calendar
from fjsp.model.instance import Instance
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.resources import NOBODY, Resources
from fjsp.model.scale import Integers


def held_times(instance: Instance, resources: Resources) -> Integers:
    """[option, place in the crew]: for how long the resource in that place works."""
    stays = np.arange(resources.width) < resources.option_need_count[:, None]
    times = np.where(stays, instance.option_time[:, None], resources.option_setup[:, None])
    return np.where(resources.option_skills == NOBODY, 0, times)


def least_crew_costs(instance: Instance) -> Integers:
    """What each option's crew costs if every need gets its cheapest resource."""
    return _crew_costs(instance, min)


def most_crew_costs(instance: Instance) -> Integers:
    """What each option's crew costs if every need gets its dearest resource."""
    return _crew_costs(instance, max)


def _crew_costs(instance: Instance, choose: Callable[..., int]) -> Integers:
    resources = instance.resources
    if not resources:
        return np.zeros_like(instance.option_cost)
    chosen = [choose(skill.members, key=resources.rates.__getitem__, default=NOBODY) for skill in resources.skills]
    crews = np.array([*chosen, NOBODY])[resources.option_skills]
    times = np.where(crews == NOBODY, 0, held_times(instance, resources))
    return resources.prices(crews, times, instance.time_scale, instance.cost_scale).sum(axis=1)


def least_work_of(instance: Instance, team: Sequence[int]) -> int:
    """How long some resources must work in all: on the needs that nobody else can meet."""
    resources = instance.resources
    assert resources
    members = set(team)
    is_theirs = np.array([*(members.issuperset(skill.members) for skill in resources.skills), False])
    option_work = (held_times(instance, resources) * is_theirs[resources.option_skills]).sum(axis=1)
    return int(instance.least_by_operation(option_work).sum())


def skills_busy_until(instance: Instance) -> int:
    """A bound on the makespan: the members of each skill, and all resources together, must get through their work."""
    resources = instance.resources
    if not resources or not instance.has_open_work:
        return 0
    residual = ResidualInstance(instance)
    begin = int(residual.release.min())
    everyone = {member for skill in resources.skills for member in skill.members}
    teams = {tuple(sorted(everyone)), *(skill.members for skill in resources.skills)}
    return max(
        _through_by([resources.calendars[member] for member in team], begin, least_work_of(residual.shop, team))
        for team in teams
    )


def _through_by(calendars: Sequence[Calendar], begin: int, work: int) -> int:
    """The first moment by which some calendars have been open for so long in all, counted from `begin`."""
    if not work or not calendars:
        return 0

    def is_through(moment: int) -> bool:
        return sum(int(calendar.worked(moment) - calendar.worked(begin)) for calendar in calendars) >= work

    by_one_alone = int(calendars[0].finish(begin, work))
    return bisect_left(range(by_one_alone), True, key=is_through)
