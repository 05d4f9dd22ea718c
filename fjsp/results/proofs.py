"""What a result's bounds prove, and adding to them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from fjsp.bounds.curve import BoundCurve, pair_of
from fjsp.bounds.ideal import lower_bounds
from fjsp.bounds.relaxation import Relaxation
from fjsp.model.instance import Instance
from fjsp.results.result import Point, RunResult

AnyResult = TypeVar("AnyResult", bound=RunResult)
PROVING = "proving_seconds"  # the count that `mohea prove` adds to a result
_EVEN_DEADLINES = 200


def relaxation_for(instance: Instance, objectives: Sequence[str]) -> Relaxation | None:
    """It needs no front, so it can be solved while the search runs."""
    if not (pair := pair_of([name for name in objectives if name != "tardiness"])):
        return None
    weight = instance.option_cost if pair[1] == "cost" else instance.option_time
    return Relaxation(instance, weight, lower_bounds(instance)["makespan"])


def with_curves(result: AnyResult, relaxation: Relaxation | None) -> AnyResult:
    bounds, curves = dict(zip(result.objectives, result.bound_ticks, strict=True)), []
    if (pair := pair_of(result.objectives)) and pair[0] == "tardiness":
        curves.append(BoundCurve(*pair, [(bounds[pair[0]], bounds[pair[1]])]))
    if relaxation and (pair := pair_of([name for name in result.objectives if name != "tardiness"])):
        first = bounds["makespan"] = max(bounds["makespan"], relaxation.least_makespan)
        ends = np.array([plan.ticks[result.objectives.index("makespan")] for plan in result.front])
        even = np.linspace(first, max(*relaxation.deadlines, ends.max()), _EVEN_DEADLINES).astype(int)
        deadlines = np.unique(np.concatenate((ends, ends - 1, even, relaxation.deadlines)))
        curves.append(BoundCurve.of(*pair, relaxation.bounds(deadlines[deadlines >= first].tolist()), bounds[pair[1]]))
    return joined(replace(result, bound_ticks=tuple(bounds.values()), curves=curves), result)


def joined(result: AnyResult, other: RunResult) -> AnyResult:
    """With the plans and the proofs of another result for the same shop and objectives."""
    bounds = dict(zip(result.objectives, map(max, result.bound_ticks, other.bound_ticks), strict=True))
    curves = {curve[:2]: curve for curve in result.curves}
    for curve in other.curves:
        curves[curve[:2]] = curves.get(curve[:2], curve).joined(curve.steps, curve.steps[-1][1])
    return replace(
        result,
        front=undominated([*result.front, *other.front]),
        bound_ticks=tuple(bounds.values()),
        curves=[curve.joined((), bounds[curve.summed]) for curve in curves.values()],
        proved=result.proved | other.proved,
    )


def undominated(plans: Sequence[Point]) -> list[Point]:
    """Sorted. Of equals, the first stays."""
    distinct = sorted({plan.ticks: plan for plan in reversed(plans)}.items())
    points = np.array([ticks for ticks, _ in distinct])
    return [plan for row, (_, plan) in enumerate(distinct) if not (points[:row] <= points[row]).all(axis=1).any()]
