"""The plans of a result that have names: the recommended one, the one in use, and the landmarks of the front."""

from weakref import WeakKeyDictionary

import numpy as np

from fjsp.results.result import RunResult
from fjsp.timing.objectives import OBJECTIVE_TABLE
from mohea.choosing.recommended import recommended_plan
from mohea.choosing.trade_off import best_at, knee, useful
from mohea.choosing.values import PROMINENCE

RECOMMENDED = "recommended"
IN_USE = "in use"
BALANCED = "balanced"

# Many sentences about a result name its recommended plan, and finding it weighs every plan.
_recommended_plans: WeakKeyDictionary[RunResult, int] = WeakKeyDictionary()


def opening_plan(result: RunResult) -> int:
    """The index of the plan that is shown first: the recommended one, which may be simply the balanced one."""
    if result not in _recommended_plans:
        _recommended_plans[result] = recommended_plan(result)
    return _recommended_plans[result]


def landmarks(result: RunResult) -> dict[int, list[str]]:
    """The names of plans, by their index among `result.plans`. What a planner looks for first comes first."""
    instance = result.instance
    named = []
    if instance.orders.has_due or instance.progress:
        named.append((opening_plan(result), RECOMMENDED))
    if instance.progress:
        named.append((result.keep_index, IN_USE))
    names: dict[int, list[str]] = {}
    for index, name in [*named, *_front_landmarks(result)]:
        names.setdefault(index, []).append(name)
    return names


def _front_landmarks(result: RunResult) -> list[tuple[int, str]]:
    """The best plan at each objective and, in second place, the balanced one if `pick` takes that by default."""
    objectives = [name for name in PROMINENCE if name in result.objectives]
    named = [(best_at(result, name), OBJECTIVE_TABLE[name].best) for name in objectives]
    if len(result.front) > 2 and not result.instance.allowance:
        named.insert(1, (knee(result), BALANCED))
    return named


def telling_points(result: RunResult, count: int) -> list[int]:
    """The indices of the plans that have names, and of an even spread of so many useful ones."""
    candidates = useful(result)
    places = np.linspace(0, len(candidates) - 1, min(len(candidates), count)).round().astype(int)
    spread = [candidates[place] for place in places]
    return sorted({*landmarks(result), *spread})
