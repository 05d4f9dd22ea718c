"""The four objectives, all minimised."""

from collections.abc import Sequence
from difflib import get_close_matches

from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.model.scale import Scale
from fjsp.model.schedule import Schedule

OBJECTIVES = ("makespan", "cost", "total-workload", "max-workload")


def measure(schedule: Schedule) -> dict[str, int]:
    """Every objective of a valid schedule, in ticks."""
    loads = schedule.by_machine(schedule.time)
    values = (schedule.end.max(), schedule.cost.sum(), loads.sum(), loads.max())
    return dict(zip(OBJECTIVES, map(int, values), strict=True))


def scale_of(instance: Instance, objective: str) -> Scale:
    return instance.cost_scale if objective == "cost" else instance.time_scale


def parse_objectives(names: str | Sequence[str]) -> tuple[str, ...]:
    """One to four distinct objectives, from a sequence or from names with commas between."""
    parts = names.split(",") if isinstance(names, str) else names
    objectives = tuple(part.strip().lower().replace("_", "-") for part in parts)
    for name in objectives or ("",):
        if name not in OBJECTIVES:
            hint = "".join(f" (did you mean {match}?)" for match in get_close_matches(name, OBJECTIVES, n=1))
            raise InputError(f"unknown objective {name!r}{hint}; choose from {', '.join(OBJECTIVES)}")
        if objectives.count(name) > 1:
            raise InputError(f"the objective {name} is given twice")
    return objectives


def objectives_for(instance: Instance, wanted: Sequence[str] | None) -> tuple[str, ...]:
    """The wanted objectives if the instance can serve them, or its default pair."""
    if wanted is None:
        return ("makespan", "cost" if instance.has_costs else "total-workload")
    if "cost" in wanted and not instance.has_costs:
        raise InputError(f"{instance.name} has no costs, so cost cannot be an objective")
    return tuple(wanted)
