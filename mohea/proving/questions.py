"""What is still unproved about a result, as questions for a solver, and what each answer adds to the result."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from fjsp.results.proofs import AnyResult, joined
from fjsp.results.result import Point, RunResult


class ObjectiveCap(NamedTuple):
    """The most that one objective may be."""

    objective: str
    most: int  # in ticks


class Question(NamedTuple):
    """How small can the sum of some objectives be, with some held under caps?

    There are three kinds. With no cap, it asks for an objective's best value. With one objective and a cap on another,
    it asks for a step of the bound curve. With every objective summed and capped, it asks if a point is dominated.
    """

    summed: tuple[str, ...]
    caps: tuple[ObjectiveCap, ...] = ()

    def best_known(self, result: RunResult) -> Point | None:
        """The point of the front that keeps to the caps and has the least sum."""
        allowed = [point for point in result.front if self._allows(point)]
        return min(allowed, key=self.value_of, default=None)

    def value_of(self, point: Point) -> int:
        """The sum that is asked about, for one point."""
        return sum(_ticks_of(point, name) for name in self.summed)

    def known_bound(self, result: RunResult) -> int:
        """The lower bound on the sum that the result has already."""
        bounds = dict(zip(result.objectives, result.bound_ticks, strict=True))
        caps = dict(self.caps)
        for curve in result.curves:
            if curve.capped in caps:
                bounds[curve.summed] = max(bounds[curve.summed], curve.at(caps[curve.capped]))
        return sum(bounds[name] for name in self.summed)

    def answered(self, result: AnyResult, bound: int) -> AnyResult:
        """The result with the knowledge that the sum is at least `bound`."""
        if not self.caps:
            (objective,) = self.summed
            bounds = dict(zip(result.objectives, result.bound_ticks, strict=True))
            bounds[objective] = max(bounds[objective], bound)
            return joined(result, replace(result, bound_ticks=tuple(bounds.values())))

        if len(self.summed) == 1:
            (cap,) = self.caps
            curve = result.curves[0].joined([(cap.most, bound)])
            return replace(result, curves=[curve])

        best = self.best_known(result)
        if best and self.value_of(best) == bound:
            return replace(result, proved=result.proved | {best.ticks})
        return result

    def _allows(self, point: Point) -> bool:
        return all(_ticks_of(point, cap.objective) <= cap.most for cap in self.caps)


def open_questions(result: RunResult) -> Iterator[Question]:
    """The questions about each objective's best value, and then those about the points of the front."""
    for name, best, bound in zip(result.objectives, result.best_ticks, result.bound_ticks, strict=True):
        if bound < best:
            yield Question(summed=(name,))
    if len(result.objectives) == 2 and result.curves:
        yield from _curve_questions(result)
    elif len(result.objectives) > 1:
        yield from _dominance_questions(result)


def _curve_questions(result: RunResult) -> Iterator[Question]:
    """For each point, whether any plan is cheaper up to just before the next point.

    If none is, the point is optimal, and there is also no room for another between the two.
    """
    curve = result.curves[0]
    points = sorted(result.front, key=lambda point: _ticks_of(point, curve.capped))
    for index in _spread_out(len(points) - 1):
        just_before_next = _ticks_of(points[index + 1], curve.capped) - 1
        if curve.at(just_before_next) < _ticks_of(points[index], curve.summed):
            yield Question(summed=(curve.summed,), caps=(ObjectiveCap(curve.capped, just_before_next),))


def _dominance_questions(result: RunResult) -> Iterator[Question]:
    """For each point that is not yet proved optimal, whether any plan dominates it."""
    for index in _spread_out(len(result.front)):
        ticks = result.front[index].ticks
        if not result.is_optimal(ticks):
            yield Question(summed=result.objectives, caps=tuple(map(ObjectiveCap, result.objectives, ticks)))


def _spread_out(count: int) -> list[int]:
    """The numbers below `count` in bit-reversed order, such as 0, 4, 2, 6, 1, 5, 3, 7, which soon covers a front."""
    return sorted(range(count), key=lambda index: f"{index:032b}"[::-1])


def _ticks_of(point: Point, objective: str) -> int:
    return point.ticks[point.objectives.index(objective)]
