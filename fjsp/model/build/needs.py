"""What each option needs of the resources, and the mistakes that leave an operation without a crew."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fjsp.messages import listing
from fjsp.model.build.reporter import SpecReporter
from fjsp.model.build.resource_park import ResourcePark
from fjsp.model.calendar import Calendar
from fjsp.model.crews import counted_option, crew_calendars, possible_crews, short_skills
from fjsp.model.instance import Instance
from fjsp.model.resources import Demand, Resources, Skill
from fjsp.model.scale import Number, Scale
from fjsp.model.specs import OptionSpec


class OptionNeeds(NamedTuple):
    """What one option needs, by name."""

    row: OptionSpec  # that it stems from
    setup: Number  # the part of its time that has the setup needs


def resources_of(
    park: ResourcePark, calendars: Mapping[str, Calendar], options: Sequence[OptionNeeds], clock: Scale
) -> Resources:
    """The resources of a shop with these options."""
    number_of = {name: number for number, name in enumerate(park.resources)}
    skill_numbers: dict[str, int] = {}
    demand_numbers: dict[Demand, int] = {}

    def numbered(names: Sequence[str]) -> tuple[int, ...]:
        return tuple(skill_numbers.setdefault(name, len(skill_numbers)) for name in names)

    demands = [Demand(numbered(option.row.needs), numbered(option.row.setup_needs)) for option in options]
    option_demand = [demand_numbers.setdefault(demand, len(demand_numbers)) for demand in demands]
    return Resources(
        names=tuple(park.resources),
        calendars=tuple(calendars[name] for name in park.resources),
        rates=tuple(resource.rate or 0 for resource in park.resources.values()),
        skills=tuple(Skill(name, tuple(number_of[member] for member in park.members[name])) for name in skill_numbers),
        demands=tuple(demand_numbers),
        option_demand=np.array(option_demand),
        option_setup=np.array([clock.ticks(option.setup) for option in options]),
    )


def require_crews(reporter: SpecReporter, instance: Instance, options: Sequence[OptionNeeds]) -> None:
    """Reject an operation that no crew can do. If another of its options will serve, warn of the row instead."""
    _warn_of_idle_setters(reporter, options)
    warned_lines = set()
    for operation in range(len(instance.operations)):
        own = instance.options_of(operation)
        unworkable = [option for option in own if next(possible_crews(instance, option), None) is None]
        if not unworkable:
            continue
        row = options[unworkable[0]].row
        cause = f"{instance.describe(operation)} {_why_unworkable(instance, unworkable[0])}"
        if len(unworkable) == len(own):
            is_excused = any(reporter.is_faulty("routings", options[option].row.line) for option in own)
            column = "needs" if row.needs else "setup needs" if row.setup_needs else "unbroken"
            reporter.reject("routings", cause, row.line, column=column, is_excused=is_excused)
        elif row.line not in warned_lines:
            warned_lines.add(row.line)
            reporter.warn("routings", f"{cause}; it, and any like it, will be done in another way", row.line)


def _warn_of_idle_setters(reporter: SpecReporter, options: Sequence[OptionNeeds]) -> None:
    """Setup needs that never have a setup were likely meant for the changeovers, or for a part of the time."""
    with_setters = [option for option in options if option.row.setup_needs]
    if with_setters and not any(option.setup for option in with_setters):
        cause = "no row with setup needs has a setup time, so they hold nobody; a changeover needs no resource"
        reporter.warn("routings", cause, with_setters[0].row.line)


def _why_unworkable(instance: Instance, option: int) -> str:
    """The words that follow an operation's name, for an option that has no crew."""
    resources = instance.resources
    assert resources
    machine = instance.machines[instance.option_machine[option]]
    skills = resources.demand_of(option).skills
    short = short_skills(resources, skills)
    if short:
        able = sorted({member for skill in short for member in resources.skills[skill].members})
        there_are = f"only {listing(resources.names_of(able))} can serve" if able else "its count is 0"
        at_once = " at once" if len(short) > 1 else ""
        return f"needs {' and '.join(resources.skills[skill].name for skill in short)}{at_once}, but {there_are}"

    needed = " and ".join(resources.skills[skill].name for skill in skills)
    some_crew = _any_crew(resources, skills)
    if counted_option(instance, option, some_crew) != option:
        return f"has an earlier row for {machine} that {needed} can serve, and the first such row counts"
    if not crew_calendars(instance, option, some_crew):
        return f"needs {machine} and {needed}, which are never open together"
    time = f"{instance.time_scale.text(instance.option_time[option])} {instance.time_scale.unit}"
    which = f"{machine} with {needed}, which are never open together" if skills else f"{machine}, which is never open"
    return f"is unbroken and takes {time} on {which} for so long at a stretch"


def _any_crew(resources: Resources, skills: Sequence[int]) -> tuple[int, ...]:
    """The first member of each skill, as an example."""
    return tuple(resources.skills[skill].members[0] for skill in skills)
