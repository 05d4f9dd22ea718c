"""The objectives, all minimised. To add one, give it a row here, a bound in bounds.py and a value in the search."""

from collections.abc import Callable, Sequence
from difflib import get_close_matches
from typing import NamedTuple

import numpy as np

from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.model.scale import Scale
from fjsp.model.schedule import Schedule


class Objective(NamedTuple):
    title: str
    best: str  # what the plan that is best at it is called
    better: str  # how to say that it went down, and up
    worse: str
    value: Callable[[Schedule], np.integer]
    scale: Callable[[Instance], Scale] = lambda instance: instance.time_scale
    lacking: Callable[[Instance], str | None] = lambda instance: None  # what a shop would need, to have it
    is_time: bool = True


# New rows go last: a checkpoint holds values in this order.
OBJECTIVE_TABLE = {
    "makespan": Objective(
        "Makespan", "fastest", "finishes {} sooner", "finishes {} later", lambda schedule: schedule.completion.max()
    ),
    "cost": Objective(
        "Cost",
        "cheapest",
        "costs {} less",
        "costs {} more",
        lambda schedule: schedule.cost.sum() + schedule.changeover_cost.sum(),
        scale=lambda instance: instance.cost_scale,
        lacking=lambda instance: None if instance.has_costs else "costs",
        is_time=False,
    ),
    "total-workload": Objective(
        "Total workload",
        "least work",
        "needs {} less machine time",
        "needs {} more machine time",
        lambda schedule: schedule.time.sum(),
    ),
    "max-workload": Objective(
        "Max workload",
        "most even",
        "puts {} less on its busiest machine",
        "puts {} more on its busiest machine",
        lambda schedule: schedule.by_machine(schedule.time).max(),
    ),
    "tardiness": Objective(
        "Tardiness",
        "most punctual",
        "has {} less tardiness",
        "has {} more tardiness",
        lambda schedule: (schedule.lateness * schedule.instance.orders.weight).sum(),
        scale=lambda instance: instance.tardiness_scale,
        lacking=lambda instance: None if instance.orders.has_due else "due dates",
    ),
    "moved": Objective(
        "Moved operations",
        "steadiest",
        "moves {} fewer to another machine",
        "moves {} more to another machine",
        lambda schedule: schedule.has_moved.sum(),
        scale=lambda instance: Scale(),
        lacking=lambda instance: None if instance.progress else "earlier plan (mohea replan takes one)",
        is_time=False,
    ),
}
OBJECTIVES = tuple(OBJECTIVE_TABLE)
_MOST = 4


def available(instance: Instance) -> list[str]:
    return [name for name, objective in OBJECTIVE_TABLE.items() if not objective.lacking(instance)]


def value_of(schedule: Schedule, objective: str) -> int:
    """One objective of a valid schedule, in ticks."""
    return int(OBJECTIVE_TABLE[objective].value(schedule))


def measure(schedule: Schedule) -> dict[str, int]:
    return {name: value_of(schedule, name) for name in OBJECTIVE_TABLE}


def scale_of(instance: Instance, objective: str) -> Scale:
    return OBJECTIVE_TABLE[objective].scale(instance)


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
    if len(objectives) > _MOST:
        raise InputError(f"a run has at most {_MOST} objectives")
    return objectives


def objectives_for(instance: Instance, wanted: Sequence[str] | None) -> tuple[str, ...]:
    """The wanted objectives if the instance can serve them, or else its own."""
    objectives = tuple(wanted or instance.objectives or default_pair("makespan", instance.has_costs))
    for name in objectives:
        if lacking := OBJECTIVE_TABLE[name].lacking(instance):
            raise InputError(f"{instance.name} has no {lacking}, so {name} cannot be an objective")
    return objectives


def default_pair(first: str, has_costs: bool) -> tuple[str, str]:
    return first, "cost" if has_costs else "total-workload"


def useful_tardiness(instance: Instance) -> float:
    """How much more than the least tardiness anyone would accept to save money: each job later by about its own work.

    Beyond that lies most of a front, with weeks of lateness for the last hundredth of the cost.
    """
    least = np.minimum.reduceat(instance.option_time, instance.first_option[:-1])
    work = least[~instance.progress.has_started].sum() if instance.progress else least.sum()
    return max(1.0, 1.3 * work * 10**instance.orders.weight_decimals)
