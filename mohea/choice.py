"""Choosing one plan from a front: by deadline, by budget, by number, or else the knee."""

from decimal import Context

import numpy as np

from fjsp.bounds import lower_bounds
from fjsp.errors import InputError
from fjsp.model.objectives import measure, scale_of
from fjsp.model.scale import Number
from fjsp.result import Plan, Result

BALANCED = "balanced"
BEST_AT = {"makespan": "fastest", "cost": "cheapest", "total-workload": "least work", "max-workload": "most even"}
_LIMIT_ON = {"makespan": "deadline", "cost": "budget"}


class NoPlan(ValueError):
    """No plan of the front meets a deadline or a budget.

    `nearest` is the plan that misses it by least. `proved` is true if a lower bound rules out every schedule, and
    false if the search only found none.
    """

    def __init__(self, message: str, nearest: Plan, proved: bool) -> None:
        super().__init__(message, nearest, proved)
        self.nearest = nearest
        self.proved = proved

    def __str__(self) -> str:
        return str(self.args[0])


def choose(
    result: Result,
    *,
    deadline: Number | float | None = None,
    budget: Number | float | None = None,
    point: int | None = None,
) -> int:
    """The index of the plan that serves a wish best."""
    if sum(wish is not None for wish in (deadline, budget, point)) > 1:
        raise InputError("give only one of a deadline, a budget and a point")
    if deadline is not None:
        return _best_within(result, "makespan", deadline)
    if budget is not None:
        if not result.instance.has_costs:
            raise InputError(f"{result.instance.name} has no costs, so a budget cannot choose a plan")
        return _best_within(result, "cost", budget)
    if point is None:
        return knee(result)
    if not 1 <= point <= len(result.front):
        raise InputError(f"there is no point {point}: the points are numbered 1 to {len(result.front)}")
    return point - 1


def knee(result: Result) -> int:
    """The index of the balanced plan, past which a gain in one objective costs more than it brings.

    With each objective scaled from 0 at its best on the front to 1 at its worst, that is the plan of the least sum:
    for two objectives, the one farthest below the line between the ends. A straight or hollow front has no such
    bend, and gives the plan whose worst share is least.
    """
    points = np.array([plan.ticks for plan in result.front])
    shares = (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1)
    total, worst = shares.sum(axis=1).round(12), shares.max(axis=1)
    bend = int(np.lexsort((worst, total))[0])
    return bend if worst[bend] < 1 else int(np.lexsort((total, worst))[0])


def landmarks(result: Result) -> dict[int, list[str]]:
    """The plans that have names, by index: the best at each objective, and the balanced one in second place."""
    first, *others = (name for name in BEST_AT if name in result.objectives)
    named = [(best_at(result, name), BEST_AT[name]) for name in (first, *others)]
    if len(result.front) > 2:
        named.insert(1, (knee(result), BALANCED))
    names: dict[int, list[str]] = {}
    for index, name in named:
        names.setdefault(index, []).append(name)
    return names


def best_at(result: Result, objective: str) -> int:
    """The index of the first plan that is best at one of the result's objectives."""
    column = result.objectives.index(objective)
    return min(range(len(result.front)), key=lambda index: result.front[index].ticks[column])


def ticks_of(result: Result, objective: str) -> list[int]:
    """What each plan scores on any of the four objectives, whether or not the search aimed at it."""
    if objective in result.objectives:
        column = result.objectives.index(objective)
        return [plan.ticks[column] for plan in result.front]
    return [measure(plan.schedule)[objective] for plan in result.front]


def bound_of(result: Result, objective: str) -> int:
    if objective in result.objectives:
        return result.bound_ticks[result.objectives.index(objective)]
    return lower_bounds(result.instance)[objective]


def preference(result: Result, limited: str) -> list[int]:
    """Every plan's index, best first for someone who only needs `limited` to stay within a limit.

    A deadline leaves cost to save and a budget leaves time; the other objectives follow in the result's order.
    """
    ranking = sorted(result.objectives, key=lambda name: (name == limited, name not in _LIMIT_ON))
    columns = [result.objectives.index(name) for name in ranking]
    return sorted(range(len(result.front)), key=lambda index: [result.front[index].ticks[c] for c in columns])


def _best_within(result: Result, objective: str, wish: Number | float) -> int:
    limit = Context(traps=[]).create_decimal(str(wish))  # as it was written: the float 0.3 admits 0.1 + 0.2
    if limit.is_nan():
        raise InputError(f"expected a number for the {_LIMIT_ON[objective]}, such as 1250 or 37.5, found {wish!r}")
    scale, ticks = scale_of(result.instance, objective), ticks_of(result, objective)
    order = preference(result, objective)
    for index in order:
        if scale.number(ticks[index]) <= limit:
            return index

    nearest, bound = min(order, key=ticks.__getitem__), bound_of(result, objective)
    unit = f" {scale.unit}".rstrip()
    asked, floor = f"the {_LIMIT_ON[objective]} of {wish}{unit}", f"{scale.text(bound)}{unit}"
    if proved := limit < scale.number(bound):
        verdict = f"{asked} is impossible: the lower bound proves that no schedule has a {objective} below {floor}"
    else:
        verdict = f"the search found no plan within {asked}, but the lower bound of {floor} does not rule one out"
    closest = f"the nearest is point {nearest + 1}, with {objective} {scale.text(ticks[nearest])}{unit}"
    raise NoPlan(f"{verdict}; {closest}", result.front[nearest], proved)
