"""Choosing one plan from a front: by deadline, budget, late orders or number, or else the knee."""

from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from fjsp.bounds.ideal import earliest_completions, lower_bounds
from fjsp.errors import InputError
from fjsp.messages import listing
from fjsp.model.instance import Instance
from fjsp.model.objectives import OBJECTIVE_TABLE, scale_of, useful_tardiness, value_of
from fjsp.results.result import Point, RunResult
from mohea import amounts
from mohea.typed_values import Limit, budget_of, deadline_of

BALANCED = "balanced"
LATE_ORDERS = "late orders"
# The order in which objectives are spoken of: what a planner asks about first comes first.
PROMINENCE = ("tardiness", *(name for name in OBJECTIVE_TABLE if name != "tardiness"))
_LIMIT_ON = {"makespan": "deadline", "cost": "budget"}


class NoPlan(ValueError):
    """No plan of the front meets a deadline, a budget or a limit on late orders.

    `nearest` is the plan that misses it by least. `proved` is true if a lower bound rules out every schedule, and
    false if the search only found none.
    """

    def __init__(self, message: str, nearest: Point, proved: bool) -> None:
        super().__init__(message, nearest, proved)
        self.nearest = nearest
        self.proved = proved

    def __str__(self) -> str:
        return str(self.args[0])


def choose(
    result: RunResult,
    *,
    deadline: Limit | None = None,
    budget: Limit | None = None,
    max_late: int | None = None,
    point: int | None = None,
) -> int:
    """The index of the plan that serves a wish best."""
    instance = result.instance
    if sum(wish is not None for wish in (deadline, budget, max_late, point)) > 1:
        raise InputError("give only one of a deadline, a budget, a number of late orders and a point")
    if deadline is not None:
        return _best_within(result, "makespan", deadline_of(result, deadline))
    if budget is not None:
        if not instance.has_costs:
            raise InputError(f"{instance.name} has no costs, so a budget cannot choose a plan")
        return _best_within(result, "cost", budget_of(result, budget))
    if max_late is not None:
        if not instance.orders.has_due:
            raise InputError(f"{instance.name} has no due dates, so no order can be late")
        return _cheapest_with(result, max_late)
    if point is None:
        return knee(result)
    if not 1 <= point <= len(result.front):
        raise InputError(f"there is no point {point}: the points are numbered 1 to {len(result.front)}")
    return point - 1


def knee(result: RunResult) -> int:
    """The index of the balanced plan, past which a gain in one objective costs more than it brings.

    With each objective scaled from 0 at its best on the front to 1 at its worst, that is the plan of the least sum:
    for two objectives, the one farthest below the line between the ends. A straight or hollow front has no such
    bend, and gives the plan whose worst share is least.
    """
    worthwhile = useful(result)
    points = np.array([result.front[index].ticks for index in worthwhile])
    shares = (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1)
    total, worst = shares.sum(axis=1).round(12), shares.max(axis=1)
    bend = int(np.lexsort((worst, total))[0])
    return worthwhile[bend if worst[bend] < 1 else int(np.lexsort((total, worst))[0])]


def useful(result: RunResult) -> list[int]:
    """The plans that someone might choose: all, but for those whose tardiness is far above the least."""
    if "tardiness" not in result.objectives:
        return list(range(len(result.front)))
    tardiness = np.array(ticks_of(result, "tardiness"))
    return np.flatnonzero(tardiness <= tardiness.min() + useful_tardiness(result.instance)).tolist()


def late_counts(result: RunResult) -> list[int]:
    return [int(np.count_nonzero(plan.schedule.lateness)) for plan in result.front]


def landmarks(result: RunResult) -> dict[int, list[str]]:
    """The plans that have names, by index: the best at each objective, and the balanced one in second place."""
    first, *others = (name for name in PROMINENCE if name in result.objectives)
    named = [(best_at(result, name), OBJECTIVE_TABLE[name].best) for name in (first, *others)]
    if len(result.front) > 2:
        named.insert(1, (knee(result), BALANCED))
    names: dict[int, list[str]] = {}
    for index, name in named:
        names.setdefault(index, []).append(name)
    return names


def telling_points(result: RunResult, count: int) -> list[int]:
    """The plans that have names, and an even spread of so many of the useful ones."""
    worthwhile = useful(result)
    places = np.linspace(0, len(worthwhile) - 1, min(len(worthwhile), count)).round().astype(int)
    return sorted({*landmarks(result), *(worthwhile[place] for place in places)})


def best_at(result: RunResult, objective: str) -> int:
    """The index of the first plan that is best at one of the result's objectives."""
    column = result.objectives.index(objective)
    return min(range(len(result.front)), key=lambda index: result.front[index].ticks[column])


def ticks_of(result: RunResult, objective: str) -> list[int]:
    """What each plan scores on any objective, whether or not the search aimed at it."""
    if objective in result.objectives:
        column = result.objectives.index(objective)
        return [plan.ticks[column] for plan in result.front]
    return [value_of(plan.schedule, objective) for plan in result.front]


def bound_of(result: RunResult, objective: str) -> int:
    if objective in result.objectives:
        return result.bound_ticks[result.objectives.index(objective)]
    return lower_bounds(result.instance)[objective]


def preference(result: RunResult, limited: str) -> list[int]:
    """Every plan's index, best first for someone who only needs `limited` to stay within a limit.

    A deadline leaves cost to save and a budget leaves time; the other objectives follow in the result's order.
    """
    first = "cost" if limited != "cost" else "tardiness"
    ranking = sorted(result.objectives, key=lambda name: (name == limited, name != first, name not in _LIMIT_ON))
    columns = [result.objectives.index(name) for name in ranking]
    return sorted(range(len(result.front)), key=lambda index: [result.front[index].ticks[c] for c in columns])


def limit_text(result: RunResult, objective: str, limit: Decimal) -> str:
    instance, scale = result.instance, scale_of(result.instance, objective)
    if instance.dates and objective == "makespan" and 0 <= limit < 10**9:
        return amounts.amount(instance, objective, scale.ticks(limit))
    limit = (
        round(limit, 4).normalize()
        if limit.is_finite() and -30 < limit.adjusted() < 15 and limit != round(limit, max(4, scale.decimals))
        else limit
    )
    return f"{limit:f} {scale.unit}".rstrip() if limit.is_finite() and abs(limit.adjusted()) < 30 else str(limit)


def _best_within(result: RunResult, objective: str, limit: Decimal) -> int:
    scale, ticks = scale_of(result.instance, objective), ticks_of(result, objective)
    order = preference(result, objective)
    for index in order:
        if scale.number(ticks[index]) <= limit:
            return index

    nearest, bound = min(order, key=ticks.__getitem__), bound_of(result, objective)
    floor, reached = (limit_text(result, objective, Decimal(scale.number(each))) for each in (bound, ticks[nearest]))
    asked = f"the {_LIMIT_ON[objective]} of {limit_text(result, objective, limit)}"
    if proved := limit < scale.number(bound):
        never = (
            f"ends before {floor}"
            if result.instance.dates and objective != "cost"
            else f"has a {objective} below {floor}"
        )
        verdict = f"{asked} is impossible: the lower bound proves that no schedule {never}"
    else:
        verdict = f"the search found no plan within {asked}, but the lower bound of {floor} does not rule one out"
    raise NoPlan(
        f"{verdict}; the nearest is point {nearest + 1}, with {objective} {reached}", result.front[nearest], proved
    )


def _cheapest_with(result: RunResult, most_late: int) -> int:
    counts, order = late_counts(result), preference(result, LATE_ORDERS)
    for index in order:
        if counts[index] <= most_late:
            return index
    nearest, hopeless = min(order, key=counts.__getitem__), hopeless_orders(result.instance)
    asked = f"at most {most_late} late"
    if proved := len(hopeless) > most_late:
        verdict = f"{asked} is impossible: {listing(hopeless, 6)} cannot be on time whatever the plan"
    else:
        verdict = f"the search found no plan with {asked}, but has not ruled one out"
    raise NoPlan(
        f"{verdict}; the nearest is point {nearest + 1}, with {counts[nearest]} late", result.front[nearest], proved
    )


def hopeless_orders(instance: Instance) -> Sequence[str]:
    """Those that would be late even with the shop to themselves."""
    return [instance.jobs[job] for job in np.flatnonzero(earliest_completions(instance) > instance.orders.due)]
