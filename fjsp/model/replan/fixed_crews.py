"""The options that remain in a replan of a shop with resources.

Work whose crew is settled gets a demand of its own, in which each skill is a single resource. So nothing that searches
or checks has to know of a fixed crew.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fjsp.model.crews import can_work
from fjsp.model.instance import Instance
from fjsp.model.progress import Pin, WorkProgress
from fjsp.model.resources import NOBODY, Crew, Demand, Resources, Skill, crew_of
from fjsp.model.scale import Integers


class _KeptOption(NamedTuple):
    option: int  # that gives its time and cost
    machine: int
    demand: Demand


def with_fixed_crews(instance: Instance, progress: WorkProgress, machine: Integers, crew: Integers) -> Instance:
    """The shop with a replan's progress. Fixed work keeps its `machine` and its `crew`, and pinned work its machine.

    Work may have been done by a crew that the shop does not allow. Work that is still to start gets another.
    """
    resources = instance.resources
    assert resources
    narrower = _Narrower(instance, resources)
    served = instance.options_served(machine, crew).tolist()
    is_anchored = progress.is_anchored
    has_started = progress.has_started
    kept: list[_KeptOption] = []
    first_option = [0]
    for operation, (own_machine, option) in enumerate(zip(machine.tolist(), served, strict=True)):
        own_crew = crew_of(crew[operation])
        if has_started[operation] or (is_anchored[operation] and option >= 0 and can_work(instance, option, own_crew)):
            kept.append(narrower.fixed(operation, option, own_machine, own_crew))
        elif is_anchored[operation] or progress.pin[operation] != Pin.NONE:
            with_resource = list(narrower.pinned(operation, own_machine, progress.pinned_resource_of(operation)))
            kept += with_resource or narrower.pinned(operation, own_machine, NOBODY)
        else:
            kept += map(narrower.unchanged, instance.options_of(operation))
        first_option.append(len(kept))

    options = np.array([one.option for one in kept])
    demands = {demand: number for number, demand in enumerate(resources.demands)}
    option_demand = np.array([demands.setdefault(one.demand, len(demands)) for one in kept])
    has_setup_needs = np.array([bool(one.demand.setup_needs) for one in kept])
    narrowed = replace(
        resources,
        skills=tuple(narrower.skills),
        demands=tuple(demands),
        option_demand=option_demand,
        option_setup=np.where(has_setup_needs, resources.option_setup[options], 0),
    )
    return replace(
        instance,
        first_option=np.array(first_option),
        option_machine=np.array([one.machine for one in kept]),
        option_time=instance.option_time[options],
        option_cost=instance.option_cost[options],
        resources=narrowed,
        progress=progress,
    )


class _Narrower:
    """Narrows options down to certain resources, and adds a skill for each of those."""

    def __init__(self, instance: Instance, resources: Resources) -> None:
        self._instance = instance
        self._resources = resources
        self.skills = {skill: number for number, skill in enumerate(resources.skills)}

    def unchanged(self, option: int) -> _KeptOption:
        return _KeptOption(option, int(self._instance.option_machine[option]), self._resources.demand_of(option))

    def fixed(self, operation: int, served: int, machine: int, crew: Crew) -> _KeptOption:
        """The one option of fixed work. If its crew serves no row, it takes the row that is most like it."""

        def unlikeness(option: int) -> tuple[bool, bool]:
            like = self.unchanged(option)
            return like.machine != machine, len(like.demand.skills) != len(crew)

        option = served if served >= 0 else min(self._instance.options_of(operation), key=unlikeness)
        demand = self._resources.demand_of(option)
        need_count = len(demand.needs) if len(demand.skills) == len(crew) else len(crew)
        skills = tuple(map(self._skill_of, crew))
        return _KeptOption(option, machine, Demand(skills[:need_count], skills[need_count:]))

    def pinned(self, operation: int, machine: int, resource: int) -> Iterator[_KeptOption]:
        """The options on a machine and, unless it is NOBODY, with a resource in each place that it can take."""
        for kept in map(self.unchanged, self._instance.options_of(operation)):
            if kept.machine != machine:
                continue
            if resource == NOBODY:
                yield kept
                continue
            need_count = len(kept.demand.needs)
            for place, skill in enumerate(kept.demand.skills):
                if self._resources.serves[skill, resource]:
                    skills = (*kept.demand.skills[:place], self._skill_of(resource), *kept.demand.skills[place + 1 :])
                    yield kept._replace(demand=Demand(skills[:need_count], skills[need_count:]))

    def _skill_of(self, resource: int) -> int:
        """The skill that only one resource has."""
        return self.skills.setdefault(Skill(self._resources.names[resource], (resource,)), len(self.skills))
