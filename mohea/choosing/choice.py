"""Choosing one plan from a front: by a limit or by number, or the balanced, the recommended or the kept one."""

from fjsp.errors import InputError
from fjsp.results.result import RunResult
from mohea.choosing.landmarks import opening_plan
from mohea.choosing.limits import best_within, cheapest_with
from mohea.choosing.trade_off import knee
from mohea.typed_values import Limit, budget_of, deadline_of


def choose(
    result: RunResult,
    *,
    deadline: Limit | None = None,
    budget: Limit | None = None,
    max_late: int | None = None,
    point: int | None = None,
    recommended: bool = False,
    keep: bool = False,
) -> int:
    """The index among `result.plans` of the one that serves a wish best. Raises `NoPlan` if none meets it."""
    instance = result.instance
    wishes = [wish for wish in (deadline, budget, max_late, point) if wish is not None]
    wishes += [wish for wish in (recommended, keep) if wish]
    if len(wishes) > 1:
        raise InputError(
            "give only one of a deadline, a budget, a number of late orders, a point, recommended and keep"
        )

    if deadline is not None:
        return best_within(result, "makespan", deadline_of(result, deadline))
    if budget is not None:
        if not instance.has_costs:
            raise InputError(f"{instance.name} has no costs, so a budget cannot choose a plan")
        return best_within(result, "cost", budget_of(result, budget))
    if max_late is not None:
        if not instance.orders.has_due:
            raise InputError(f"{instance.name} has no due dates, so no order can be late")
        return cheapest_with(result, max_late)
    if point is not None:
        if not 1 <= point <= len(result.plans):
            raise InputError(f"there is no point {point}: the points are numbered 1 to {len(result.plans)}")
        return point - 1
    if keep:
        if not instance.progress:
            raise InputError("only a replan has a plan in use to keep")
        return result.keep_index
    if recommended or instance.allowance:
        return opening_plan(result)
    return knee(result)
