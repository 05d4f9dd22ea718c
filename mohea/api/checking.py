"""`mohea.check`"""

import warnings
from dataclasses import dataclass
from pathlib import Path

from fjsp.formats.schedules.reading import judged
from fjsp.model.instance import Instance
from fjsp.model.objectives import available, objectives_for, scale_of, value_of
from fjsp.model.scale import Number
from fjsp.results.result import point_of
from fjsp.timing.checker import violations
from mohea.api.functions import read
from mohea.replanning.preparing import PlanSource, opened_plan
from mohea.results.plan import Plan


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
    shop = shop if isinstance(shop, Instance) else read(shop)
    if isinstance(plan, Plan) and plan.schedule.instance is shop:
        schedule, found = plan.schedule, [message for _, _, message in violations(plan.schedule)]
    else:
        table = judged(opened_plan(plan, shop))
        for warning in table.warnings:
            warnings.warn(warning, stacklevel=2)
        if table.schedule is None:
            return Check(list(table.problems), {}, None)
        schedule, found = table.schedule, list(table.problems)
    names = available(shop) if (schedule.option >= 0).all() else []
    values = {name: scale_of(schedule.instance, name).number(value_of(schedule, name)) for name in names}
    return Check(found, values, None if found else Plan(**vars(point_of(schedule, objectives_for(shop, None)))))
