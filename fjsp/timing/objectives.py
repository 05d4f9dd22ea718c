"""The objectives, all minimised. To add one, give it a row here, a bound in bounds/ideal.py and a value in a search."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from fjsp.errors import InputError
from fjsp.messages import suggestion
from fjsp.model.default_objectives import default_pair
from fjsp.model.features import ALLOWANCE, COSTS, DUE_DATES, WORK_UNDER_WAY, Feature
from fjsp.model.instance import Instance
from fjsp.model.scale import Scale
from fjsp.model.schedule import Schedule
from fjsp.timing.padding import padded_shop, padded_tardiness

MOST_OBJECTIVES = 4  # in one run
_USEFUL_TARDINESS_PER_WORK = 1.3  # see `useful_tardiness`


class Need(NamedTuple):
    """A feature without which a shop cannot have an objective."""

    feature: Feature
    words: str  # they complete "the shop has no ..."


class Objective(NamedTuple):
    """How one objective is measured, and how it is spoken of."""

    title: str
    best: str  # what the plan that is best at it is called
    better: str  # how to say that it went down by {}
    worse: str  # how to say that it went up by {}
    value: Callable[[Schedule], int]  # in ticks
    scale: Callable[[Instance], Scale] = lambda instance: instance.time_scale
    need: Need | None = None
    is_time: bool = True

    def applies_to(self, instance: Instance) -> bool:
        return self.need is None or bool(self.need.feature.is_in(instance))


# New rows go last: a checkpoint holds values in this order.
OBJECTIVE_TABLE = {
    "makespan": Objective(
        title="Makespan",
        best="fastest",
        better="finishes {} sooner",
        worse="finishes {} later",
        value=lambda schedule: int(schedule.completion.max()),
    ),
    "cost": Objective(
        title="Cost",
        best="cheapest",
        better="costs {} less",
        worse="costs {} more",
        value=lambda schedule: int(schedule.cost.sum() + schedule.changeover_cost.sum()),
        scale=lambda instance: instance.cost_scale,
        need=Need(COSTS, "costs"),
        is_time=False,
    ),
    "total-workload": Objective(
        title="Total workload",
        best="least work",
        better="needs {} less machine time",
        worse="needs {} more machine time",
        value=lambda schedule: int(schedule.time.sum()),
    ),
    "max-workload": Objective(
        title="Max workload",
        best="most even",
        better="puts {} less on its busiest machine",
        worse="puts {} more on its busiest machine",
        value=lambda schedule: int(schedule.by_machine(schedule.time)[schedule.instance.has_queue].max(initial=0)),
    ),
    "tardiness": Objective(
        title="Tardiness",
        best="most punctual",
        better="has {} less tardiness",
        worse="has {} more tardiness",
        value=lambda schedule: schedule.instance.orders.weighted_tardiness(schedule.completion),
        scale=lambda instance: instance.tardiness_scale,
        need=Need(DUE_DATES, "due dates"),
    ),
    "moved": Objective(
        title="Moved operations",
        best="steadiest",
        better="moves {} fewer to another machine",
        worse="moves {} more to another machine",
        value=lambda schedule: int(schedule.has_moved.sum()),
        scale=lambda instance: Scale(),
        need=Need(WORK_UNDER_WAY, "earlier plan (mohea replan takes one)"),
        is_time=False,
    ),
    "padded-tardiness": Objective(
        title="Tardiness with allowance",
        best="safest",
        better="has {} less tardiness with the allowance",
        worse="has {} more tardiness with the allowance",
        value=padded_tardiness,
        scale=lambda instance: padded_shop(instance).tardiness_scale,
        need=Need(ALLOWANCE, "allowance (--allowance 20% gives it one)"),
    ),
}
OBJECTIVES = tuple(OBJECTIVE_TABLE)
TARDINESS_OBJECTIVES = ("padded-tardiness", "tardiness")  # of a run that has both, the first leads


def available(instance: Instance) -> list[str]:
    """The objectives that a shop can have."""
    return [name for name, objective in OBJECTIVE_TABLE.items() if objective.applies_to(instance)]


def value_of(schedule: Schedule, objective: str) -> int:
    """One objective of a valid schedule, in ticks."""
    return OBJECTIVE_TABLE[objective].value(schedule)


def measure(schedule: Schedule) -> dict[str, int]:
    """Every objective of a valid schedule, in ticks."""
    return {name: value_of(schedule, name) for name in OBJECTIVES}


def scale_of(instance: Instance, objective: str) -> Scale:
    """The scale of an objective's ticks."""
    return OBJECTIVE_TABLE[objective].scale(instance)


def parse_objectives(names: str | Sequence[str]) -> tuple[str, ...]:
    """One to four distinct objectives, from a sequence or from names with commas between."""
    typed = names.split(",") if isinstance(names, str) else names
    objectives = tuple(name.strip().lower().replace("_", "-") for name in typed)
    if not objectives:
        raise _unknown_objective("")
    for name in objectives:
        if name not in OBJECTIVES:
            raise _unknown_objective(name)
        if objectives.count(name) > 1:
            raise InputError(f"the objective {name} is given twice")
    if len(objectives) > MOST_OBJECTIVES:
        raise InputError(f"a run has at most {MOST_OBJECTIVES} objectives")
    return objectives


def _unknown_objective(name: str) -> InputError:
    return InputError(f"unknown objective {name!r}{suggestion(name, OBJECTIVES)}; choose from {', '.join(OBJECTIVES)}")


def objectives_for(instance: Instance, wanted: Sequence[str] | None) -> tuple[str, ...]:
    """The wanted objectives, or else the shop's default. One that the shop cannot have is refused."""
    objectives = tuple(wanted or _default_objectives(instance))
    for name in objectives:
        need = OBJECTIVE_TABLE[name].need
        if need and not need.feature.is_in(instance):
            raise InputError(f"{instance.name} has no {need.words}, so {name} cannot be an objective")
    return objectives


def _default_objectives(instance: Instance) -> Sequence[str]:
    objectives = instance.objectives or default_pair("makespan", instance.has_costs)
    return with_padded_tardiness(objectives) if instance.allowance else objectives


def with_padded_tardiness(objectives: Sequence[str]) -> Sequence[str]:
    """The same objectives for a run with an allowance, which measures tardiness on the padded form."""
    if "padded-tardiness" in objectives:
        return objectives
    return ["padded-tardiness" if name == "tardiness" else name for name in objectives]


def leading_tardiness(objectives: Sequence[str]) -> str | None:
    """The objective by which a run measures lateness, if it has one."""
    return next((name for name in TARDINESS_OBJECTIVES if name in objectives), None)


def useful_tardiness(instance: Instance, objective: str | None = "tardiness") -> float:
    """How much more than the least tardiness anyone would accept to save money: each job later by about its own work.

    Beyond that lies most of a front, with weeks of lateness for the last hundredth of the cost.
    """
    if objective == "padded-tardiness":
        instance = padded_shop(instance)
    shortest_time = instance.least_by_operation(instance.option_time)
    if instance.progress:
        shortest_time = shortest_time[~instance.progress.has_started]
    return max(1.0, _USEFUL_TARDINESS_PER_WORK * shortest_time.sum() * 10**instance.orders.weight_decimals)
