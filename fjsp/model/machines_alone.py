"""A shop without its people and tools: for formats that cannot hold them, and for searches that need not heed them."""

from collections import defaultdict
from dataclasses import replace
from functools import lru_cache

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.joint_calendar import joint_calendar
from fjsp.model.resources import Crew
from fjsp.model.scale import Integers

_SHOPS_KEPT = 4  # a run asks about its one shop again and again


def machines_alone(instance: Instance) -> Instance:
    """The shop without resources. Of an operation's options on one machine, the first stays."""
    if not instance.resources:
        return instance
    keys = instance.option_operation * len(instance.machines) + instance.option_machine
    kept = np.sort(np.unique(keys, return_index=True)[1])
    return replace(
        instance,
        first_option=np.searchsorted(kept, instance.first_option),
        option_machine=instance.option_machine[kept],
        option_time=instance.option_time[kept],
        option_cost=instance.option_cost[kept],
        resources=None,
    )


@lru_cache(_SHOPS_KEPT)
def standing_crews(instance: Instance) -> Integers | None:
    """[option, place]: crews that hold nothing up, if the shop has enough resources for that. Otherwise None.

    Each machine then has resources of its own, which are there whenever it is open and cost nothing. So every
    schedule of the machines alone is a schedule of the shop, with the same values and the same padded form.
    """
    resources = instance.resources
    if not resources or instance.suppliers or instance.progress:
        return None
    if len(machines_alone(instance).option_time) < len(instance.option_time):
        return None
    spare = [resource for resource, rate in enumerate(resources.rates) if not rate]
    own: defaultdict[int, list[int]] = defaultdict(list)  # by machine
    pairs = list(zip(instance.option_machine.tolist(), resources.option_demand.tolist(), strict=True))
    crews: dict[tuple[int, int], Crew] = {}
    for machine, demand in dict.fromkeys(pairs):
        calendar = instance.calendar_of(machine)
        present = [one for one in spare if joint_calendar((calendar, resources.calendars[one])) == calendar]
        crew: Crew = ()
        for skill in resources.demands[demand].skills:
            able = (one for one in (*own[machine], *present) if resources.serves[skill, one] and one not in crew)
            chosen = next(able, None)
            if chosen is None:
                return None
            if chosen in spare:
                spare.remove(chosen)
                own[machine].append(chosen)
            crew += (chosen,)
        crews[machine, demand] = crew
    return resources.as_rows([crews[pair] for pair in pairs])


@lru_cache(_SHOPS_KEPT)
def as_searched(instance: Instance) -> Instance:
    """The shop that a search must solve: the machines alone, with the same options, if there are standing crews."""
    return instance if standing_crews(instance) is None else machines_alone(instance)
