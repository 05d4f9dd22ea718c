"""`mohea.check`: whether a plan is valid for a shop, and what it scores."""

import warnings
from dataclasses import dataclass
from pathlib import Path

from fjsp.formats.schedules.reading import judged
from fjsp.model.instance import Instance
from fjsp.model.scale import Number
from fjsp.model.schedule import Schedule
from fjsp.results.result import point_of
from fjsp.timing.checker import violations
from fjsp.timing.objectives import available, objectives_for, scale_of, value_of
from mohea.api.functions import read
from mohea.replanning.preparing import PlanSource, opened_plan
from mohea.results.plan import Plan, is_measurable


@dataclass(frozen=True)
class Check:
    """What `check` found. It is true if the plan is valid."""

    violations: list[str]
    values: dict[str, Number]  # of every objective that the shop has; none if an operation is not properly placed
    plan: Plan | None  # if it is valid

    def __bool__(self) -> bool:
        return not self.violations


def check(shop: Instance | str | Path, plan: PlanSource) -> Check:
    """Check a `Plan`, or a schedule table in a file or a frame, against a shop. Operations are matched by name."""
    if not isinstance(shop, Instance):
        shop = read(shop)

    if isinstance(plan, Plan) and plan.schedule.instance is shop:
        messages = [violation.message for violation in violations(plan.schedule)]
        return _scored(shop, plan.schedule, messages)

    table = judged(opened_plan(plan, shop))
    for warning in table.warnings:
        warnings.warn(warning, stacklevel=2)
    if table.schedule is None:
        return Check(list(table.problems), values={}, plan=None)
    return _scored(shop, table.schedule, list(table.problems))


def _scored(shop: Instance, schedule: Schedule, messages: list[str]) -> Check:
    """The `Check` of a schedule whose violations are known."""
    values = {}
    if is_measurable(schedule):
        for objective in available(shop):
            scale = scale_of(schedule.instance, objective)  # a table's clock may be finer than the shop's
            values[objective] = scale.number(value_of(schedule, objective))
    if messages:
        return Check(messages, values, plan=None)

    point = point_of(schedule, objectives_for(shop, None))
    return Check([], values, Plan(point.schedule, point.objectives, point.ticks))
