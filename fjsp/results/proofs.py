"""Adding to what a result proves: its bound curves, and the plans and proofs of another result."""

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
_EVEN_DEADLINES = 200  # the curve is worked out at so many deadlines, besides those of the front's own points


def relaxation_for(instance: Instance, objectives: Sequence[str]) -> Relaxation | None:
    """The relaxation that bounds a run's trade-off, if any does. It needs no front, so it can be solved meanwhile."""
    pair = _makespan_pair(objectives)
    if not pair:
        return None
    _, summed = pair
    option_amounts = instance.option_cost if summed == "cost" else instance.option_time
    return Relaxation(instance, option_amounts, lower_bounds(instance)["makespan"])


def _makespan_pair(objectives: Sequence[str]) -> tuple[str, str] | None:
    """The pair of objectives for a curve over deadlines, which is the only kind that the relaxation gives."""
    return pair_of([name for name in objectives if name != "tardiness"])


def with_curves(result: AnyResult, relaxation: Relaxation | None) -> AnyResult:
    """A result with the bound curves that its objectives call for. What it had proved already stays."""
    bounds = dict(zip(result.objectives, result.bound_ticks, strict=True))
    curves = []

    pair = pair_of(result.objectives)
    if pair and "makespan" not in pair:
        # No relaxation knows tardiness, so this curve begins as the ideal point. `mohea prove` raises it.
        capped, summed = pair
        curves.append(BoundCurve(capped, summed, [(bounds[capped], bounds[summed])]))

    pair = _makespan_pair(result.objectives)
    if pair and relaxation:
        capped, summed = pair
        bounds[capped] = max(bounds[capped], relaxation.least_makespan)
        claims = relaxation.bounds(_telling_deadlines(result, relaxation, bounds[capped]))
        curves.append(BoundCurve.of(capped, summed, claims, bounds[summed]))

    return joined(replace(result, bound_ticks=tuple(bounds.values()), curves=curves), result)


def _telling_deadlines(result: RunResult, relaxation: Relaxation, least_makespan: int) -> list[int]:
    """The deadlines at which a bound matters: each point's and one tick sooner, the relaxation's, and some between."""
    column = result.objectives.index("makespan")
    makespans = np.array([point.ticks[column] for point in result.front])
    latest = max(*relaxation.deadlines, makespans.max())
    evenly_spread = np.linspace(least_makespan, latest, _EVEN_DEADLINES).astype(int)
    deadlines = np.unique(np.concatenate((makespans, makespans - 1, evenly_spread, relaxation.deadlines)))
    return deadlines[deadlines >= least_makespan].tolist()


def joined(result: AnyResult, other: RunResult) -> AnyResult:
    """A result with the points and the proofs of another for the same shop and objectives."""
    best_bounds = map(max, result.bound_ticks, other.bound_ticks)
    bounds = dict(zip(result.objectives, best_bounds, strict=True))
    curves = {curve.objectives: curve for curve in result.curves}
    for theirs in other.curves:
        ours = curves.get(theirs.objectives, theirs)
        curves[theirs.objectives] = ours.joined(theirs.steps, theirs.least)
    return replace(
        result,
        front=undominated([*result.front, *other.front]),
        bound_ticks=tuple(bounds.values()),
        curves=[curve.joined((), bounds[curve.summed]) for curve in curves.values()],
        proved=result.proved | other.proved,
    )


def undominated(points: Sequence[Point]) -> list[Point]:
    """The points that no other dominates, sorted by values. Of several with equal values, the first stays."""
    by_values = sorted(points, key=lambda point: point.ticks)
    values = np.array([point.ticks for point in by_values])
    return [point for row, point in enumerate(by_values) if not (values[:row] <= values[row]).all(axis=1).any()]
