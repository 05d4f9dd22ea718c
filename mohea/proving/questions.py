"""What is still unproved about a result, as questions for a solver, and what each answer adds."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from fjsp.results.proofs import AnyResult, joined
from fjsp.results.result import Point, RunResult


class Question(NamedTuple):
    """How small can the sum of some objectives be, with others held within limits?"""

    summed: tuple[str, ...]
    limits: tuple[tuple[str, int], ...]

    def best_known(self, result: RunResult) -> Point | None:
        at = result.objectives.index
        allowed = (plan for plan in result.front if all(plan.ticks[at(name)] <= most for name, most in self.limits))
        return min(allowed, key=self.value_of, default=None)

    def value_of(self, plan: Point) -> int:
        return sum(plan.ticks[plan.objectives.index(name)] for name in self.summed)

    def known_bound(self, result: RunResult) -> int:
        bounds, limits = dict(zip(result.objectives, result.bound_ticks, strict=True)), dict(self.limits)
        for curve in (curve for curve in result.curves if curve.capped in limits):
            bounds[curve.summed] = max(bounds[curve.summed], curve.at(limits[curve.capped]))
        return sum(bounds[name] for name in self.summed)

    def answered(self, result: AnyResult, bound: int) -> AnyResult:
        if not self.limits:
            pairs = zip(result.objectives, result.bound_ticks, strict=True)
            raised = tuple(max(known, bound) if name in self.summed else known for name, known in pairs)
            return joined(result, replace(result, bound_ticks=raised))
        if len(self.summed) == 1:
            return replace(result, curves=[result.curves[0].joined([(self.limits[0][1], bound)])])
        best = self.best_known(result)
        return replace(result, proved=result.proved | {best.ticks}) if best and self.value_of(best) == bound else result


def open_questions(result: RunResult) -> Iterator[Question]:
    """The best of each objective, and then the points, in an order that soon covers the whole front."""
    for name, best, bound in zip(result.objectives, result.best_ticks, result.bound_ticks, strict=True):
        if bound < best:
            yield Question((name,), ())
    spread = sorted(range(len(result.front)), key=lambda index: f"{index:032b}"[::-1])
    if len(result.objectives) == 2 and result.curves:
        # If nothing is cheaper up to just before the next point, that also leaves no room for a point between.
        curve = result.curves[0]
        limit, total = map(result.objectives.index, curve[:2])
        points = sorted((plan.ticks[limit], plan.ticks[total]) for plan in result.front)
        for index in (index for index in spread if index + 1 < len(points)):
            if curve.at(cap := points[index + 1][0] - 1) < points[index][1]:
                yield Question((curve.summed,), ((curve.capped, cap),))
    elif len(result.objectives) > 1:
        for ticks in (result.front[index].ticks for index in spread):
            if not result.is_optimal(ticks):
                yield Question(result.objectives, tuple(zip(result.objectives, ticks, strict=True)))
