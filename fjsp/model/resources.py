"""People and tools: what an operation holds beside its machine.

A *need* asks for one resource that has a *skill*. An option's needs are its *demand*, and the resources that a schedule
gives to them are the operation's *crew*. A demand names skills and not their members, so however many resources could
meet a need, it makes one option.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from fjsp.model.calendar import Calendar
from fjsp.model.dates import UNIT_SECONDS
from fjsp.model.scale import Booleans, Integers, Number, Scale

NOBODY = -1  # fills up a row of skills or of resources that is shorter than the widest
Crew: TypeAlias = tuple[int, ...]  # a resource for each of an option's needs, and then for each of its setup's

_CENTS = 100  # in a unit of money


class Skill(NamedTuple):
    """What a need names: a group, a row of the table with a count, or a single resource."""

    name: str
    members: tuple[int, ...]  # the resources that have it


class Demand(NamedTuple):
    """The skills that an option needs. Each takes a resource of its own."""

    needs: tuple[int, ...] = ()  # held from the operation's start to its end
    setup_needs: tuple[int, ...] = ()  # held from its start until its setup is over

    @property
    def skills(self) -> tuple[int, ...]:
        """All of them, in the order of a crew."""
        return self.needs + self.setup_needs

    def by_place(self, for_needs: int, for_setup_needs: int) -> tuple[int, ...]:
        """One of two amounts for each place in the crew, such as the time for which it is held."""
        return (for_needs,) * len(self.needs) + (for_setup_needs,) * len(self.setup_needs)


@dataclass(frozen=True, eq=False)
class Resources:
    """A shop's resources, and what each option needs of them."""

    names: tuple[str, ...]
    calendars: tuple[Calendar, ...]  # by resource
    rates: tuple[Number, ...]  # by resource: money an hour
    skills: tuple[Skill, ...]
    demands: tuple[Demand, ...]  # without repeats
    option_demand: Integers
    option_setup: Integers  # the first part of each option's time, which has the setup needs; 0 if there are none

    @cached_property
    def width(self) -> int:
        """The size of the largest crew, and at least 1."""
        return max(1, *(len(demand.skills) for demand in self.demands))

    def demand_of(self, option: int) -> Demand:
        return self.demands[self.option_demand[option]]

    @cached_property
    def option_skills(self) -> Integers:
        """[option, place in the crew]: the skill that is needed there, or NOBODY."""
        return self.as_rows([demand.skills for demand in self.demands])[self.option_demand]

    @cached_property
    def option_need_count(self) -> Integers:
        """For each option, how many of its crew stay to the end."""
        return np.array([len(demand.needs) for demand in self.demands])[self.option_demand]

    @cached_property
    def serves(self) -> Booleans:
        """[skill, resource]: whether the resource has the skill. NOBODY indexes the last of each, and serves itself."""
        serves = np.zeros((len(self.skills) + 1, len(self.names) + 1), bool)
        for number, skill in enumerate(self.skills):
            serves[number, list(skill.members)] = True
        serves[NOBODY, NOBODY] = True
        return serves

    @cached_property
    def calendar_numbers(self) -> Integers:
        """A number for each resource that it shares with those of the same calendar, and NOBODY for NOBODY."""
        number_of = {calendar: number for number, calendar in enumerate(dict.fromkeys(self.calendars))}
        return np.array([*(number_of[calendar] for calendar in self.calendars), NOBODY])

    @cached_property
    def pool_of(self) -> Integers:
        """Each resource's *pool*: those with the same calendar, rate and needed skills, which are interchangeable."""
        used_demands = [self.demands[number] for number in np.unique(self.option_demand).tolist()]
        needed_skills = sorted({skill for demand in used_demands for skill in demand.skills})
        traits = [
            (calendar, rate, self.serves[needed_skills, resource].tobytes())
            for resource, (calendar, rate) in enumerate(zip(self.calendars, self.rates, strict=True))
        ]
        number_of = {trait: number for number, trait in enumerate(dict.fromkeys(traits))}
        return np.array([number_of[trait] for trait in traits], np.int64)

    def as_rows(self, crews: Sequence[Sequence[int]]) -> Integers:
        """Crews, or their skills, as rows that are filled up with NOBODY."""
        rows = [[*crew, *[NOBODY] * (self.width - len(crew))] for crew in crews]
        return np.array(rows, np.int64).reshape(-1, self.width)

    def names_of(self, crew: Sequence[int]) -> list[str]:
        return [self.names[resource] for resource in crew if resource != NOBODY]

    def prices(self, resource: Integers, time: Integers, clock: Scale, money: Scale) -> Integers:
        """What some uses cost, in ticks: each its resource's rate times its time, rounded half up to a cent."""
        if not any(self.rates):
            return np.zeros(np.broadcast(resource, time).shape, np.int64)
        tick_in_hours = Fraction(UNIT_SECONDS[clock.unit], UNIT_SECONDS["h"] * clock.ticks_per_unit)
        cents_a_tick = [Fraction(rate) * tick_in_hours * _CENTS for rate in self.rates]
        # Python's integers, since a rate may have many digits.
        numerator = np.array([cents.numerator for cents in cents_a_tick], object)[resource]
        denominator = np.array([cents.denominator for cents in cents_a_tick], object)[resource]
        cents = (2 * numerator * time.astype(object) + denominator) // (2 * denominator)
        return cents.astype(np.int64) * (money.ticks_per_unit // _CENTS)

    def for_options(self, options: Integers) -> "Resources":
        """The same resources in a shop that keeps only these options."""
        return replace(self, option_demand=self.option_demand[options], option_setup=self.option_setup[options])

    def reclocked(self, factor: int, delay: int) -> "Resources":
        """The same resources on a clock on which moment t is `t * factor + delay`."""
        calendars = tuple(calendar.reclocked(factor, delay) for calendar in self.calendars)
        return replace(self, calendars=calendars, option_setup=self.option_setup * factor)


def crew_of(row: Integers) -> Crew:
    """A row of resources without the NOBODY that fills it up."""
    return tuple(resource for resource in row.tolist() if resource != NOBODY)


def crews_of(rows: Integers) -> list[Crew]:
    """The crew of each row. Most shops have no resources, and so rows with no places."""
    count, places = rows.shape
    return [crew_of(row) for row in rows] if places else [()] * count
