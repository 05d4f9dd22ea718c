"""Which crews can do an option, and in which calendars they then work."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from fjsp.model.calendar import Calendar
from fjsp.model.instance import Instance
from fjsp.model.joint_calendar import fits_unbroken, joint_calendar
from fjsp.model.resources import Crew, Resources


class CrewCalendars(NamedTuple):
    """When an operation can be worked on."""

    opening: Calendar  # in which it starts, and has its setup
    running: Calendar  # for the rest of its time

    def finish(self, start: int, setup: int, time: int) -> int:
        """When work ends that begins at a moment, or as soon after it as it can."""
        return int(self.running.finish(self.opening.finish(start, setup), time - setup))


def crew_calendars(instance: Instance, option: int, crew: Crew) -> CrewCalendars | None:
    """The calendars of an option with a crew, or with the first of one. None if they are never all open.

    A setup of time 0 holds nobody, so its crew need not be there. But an operation of time 0 starts when all are.
    """
    machine_calendar = instance.calendar_of(instance.option_machine[option])
    resources = instance.resources
    if not resources:
        return CrewCalendars(machine_calendar, machine_calendar)
    calendars = [machine_calendar, *(resources.calendars[resource] for resource in crew)]
    running = joint_calendar(calendars[: 1 + resources.option_need_count[option]])
    starts_with_all = resources.option_setup[option] > 0 or instance.option_time[option] == 0
    opening = joint_calendar(calendars) if starts_with_all else running
    return CrewCalendars(opening, running) if opening and running else None


def can_work(instance: Instance, option: int, crew: Crew) -> bool:
    """Whether a machine and a crew are ever open together, and for long enough if the operation is unbroken."""
    calendars = crew_calendars(instance, option, crew)
    if not calendars:
        return False
    if not instance.unbroken[instance.option_operation[option]]:
        return True
    setup = int(instance.resources.option_setup[option]) if instance.resources else 0
    return fits_unbroken(calendars.opening, calendars.running, setup, int(instance.option_time[option]))


def counted_option(instance: Instance, option: int, crew: Crew) -> int:
    """The option that counts for a crew which serves this one: the first on the same machine that it serves."""
    resources = instance.resources
    if not resources:
        return option
    for earlier in range(instance.first_option[instance.option_operation[option]], option):
        if instance.option_machine[earlier] == instance.option_machine[option]:
            skills = resources.demand_of(earlier).skills
            if len(skills) == len(crew) and resources.serves[list(skills), list(crew)].all():
                return earlier
    return option


def possible_crews(instance: Instance, option: int, rank: Callable[[int], float] = int) -> Iterator[Crew]:
    """The crews with which an option counts and can be done, those of the least `rank` first.

    Of the interchangeable resources of a pool, each place in the crew tries only one.
    """
    resources = instance.resources
    if not resources:
        yield ()
        return
    skills = resources.demand_of(option).skills
    if not short_skills(resources, skills):
        candidates = [sorted(resources.skills[skill].members, key=rank) for skill in skills]
        crews = _completed(instance, option, (), candidates)
        yield from (crew for crew in crews if counted_option(instance, option, crew) == option)


def _completed(instance: Instance, option: int, begun: Crew, candidates: Sequence[Sequence[int]]) -> Iterator[Crew]:
    """The workable crews that begin with some resources, by backtracking over the candidates for each place."""
    assert instance.resources
    if not can_work(instance, option, begun):
        return
    if len(begun) == len(candidates):
        yield begun
        return
    tried_pools = set()
    for resource in candidates[len(begun)]:
        pool = instance.resources.pool_of[resource]
        if resource not in begun and pool not in tried_pools:
            tried_pools.add(pool)
            yield from _completed(instance, option, (*begun, resource), candidates)


def short_skills(resources: Resources, skills: Sequence[int]) -> tuple[int, ...]:
    """The fewest of some needs that have fewer resources between them than they take. By Hall's theorem, if there
    are none, each need can have a resource of its own.
    """
    for count in range(1, len(skills) + 1):
        for some in combinations(skills, count):
            if len({member for skill in some for member in resources.skills[skill].members}) < count:
                return some
    return ()
