"""What a run found: the front, and enough about the run for the result to serve alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fjsp.bounds.curve import BoundCurve
from fjsp.bounds.ideal import lower_bounds
from fjsp.model.instance import Instance
from fjsp.model.objectives import scale_of, value_of
from fjsp.model.scale import Number
from fjsp.model.schedule import Row, Schedule
from fjsp.timing.checker import violations
from fjsp.version import __version__


@dataclass(frozen=True, eq=False, repr=False)
class Point:
    """One point of a front. `values`, `machine`, `start` and `rows` are public; numbers are ints or Decimals."""

    schedule: Schedule
    objectives: tuple[str, ...]
    ticks: tuple[int, ...]

    @property
    def values(self) -> tuple[Number, ...]:
        scales = (scale_of(self.schedule.instance, name) for name in self.objectives)
        return tuple(scale.number(ticks) for scale, ticks in zip(scales, self.ticks, strict=True))

    @property
    def machine(self) -> list[str]:
        names = self.schedule.instance.machines
        return [names[machine] for machine in self.schedule.machine.tolist()]

    @property
    def start(self) -> list[Number]:
        return list(map(self.schedule.instance.time_scale.number, self.schedule.start.tolist()))

    def rows(self) -> list[Row]:
        """The schedule table: job, operation, machine, start, end and cost."""
        return self.schedule.rows()

    def __repr__(self) -> str:
        pairs = (f"{name} {value}" for name, value in zip(self.objectives, self.values, strict=True))
        return f"<Plan: {', '.join(pairs)}>"


@dataclass(frozen=True, eq=False, repr=False)
class RunResult:
    """A front, sorted by values, with the run's record. docs/results.md describes each field."""

    instance: Instance
    objectives: tuple[str, ...]
    front: Sequence[Point]
    bound_ticks: tuple[int, ...]  # a lower bound for each objective
    seed: int = 0
    settings: Mapping[str, Any] = field(default_factory=dict)
    counts: Mapping[str, Any] = field(default_factory=dict)  # generations, evaluations, seconds, search_seconds
    # Each entry has generation, evaluations, seconds, points, best (a value per objective) and hypervolume.
    history: Sequence[Mapping[str, Any]] = ()
    stopped: str = ""  # generations, time-limit, evaluations, settled, optimal, interrupted, stopped or failed
    version: str = __version__
    is_given: bool = False  # its one plan is somebody's table, and no search's
    curves: Sequence[BoundCurve] = ()
    proved: frozenset[tuple[int, ...]] = frozenset()  # points that a solver has shown no plan to dominate

    def __repr__(self) -> str:
        return f"<Result for {self.instance.name}: {len(self.front)} plans, {' and '.join(self.objectives)}>"

    @property
    def best_ticks(self) -> tuple[int, ...]:
        return tuple(map(min, zip(*(plan.ticks for plan in self.front), strict=True)))

    def is_optimal(self, ticks: tuple[int, ...]) -> bool:
        """Whether it is proved that no plan dominates a point."""
        if ticks in self.proved or ticks == self.bound_ticks:
            return True
        if len(ticks) != 2 or not self.curves:
            return False
        curve = self.curves[0]
        limit, total, least = ticks[at := self.objectives.index(curve.capped)], ticks[1 - at], self.bound_ticks[at]
        return curve.at(limit) >= total and (limit == least or curve.at(limit - 1) > total)


def result_of_point(plan: Point) -> RunResult:
    """A result whose one plan is somebody's choice."""
    bounds = lower_bounds(plan.schedule.instance)
    return RunResult(
        plan.schedule.instance, plan.objectives, [plan], tuple(map(bounds.__getitem__, plan.objectives)), is_given=True
    )


def point_of(schedule: Schedule, objectives: tuple[str, ...]) -> Point:
    return Point(schedule, objectives, tuple(value_of(schedule, name) for name in objectives))


def problems(result: RunResult) -> list[str]:
    """Everything wrong with a result: broken schedules, untrue values, and a front that is not one."""
    found = [] if result.front else ["the front is empty"]
    for number, plan in enumerate(result.front, start=1):
        found += [f"point {number}: {problem}" for problem in _plan_problems(plan)]
    ticks = [plan.ticks for plan in result.front]
    if ticks != sorted(ticks):
        found.append("the front is not sorted by values")
    points = np.array(ticks)
    for later in range(1, len(points)):
        if len(covering := np.flatnonzero((points[:later] <= points[later]).all(axis=1))):
            found.append(f"point {later + 1} is no better than point {covering[0] + 1} in any objective")
    return found


def _plan_problems(plan: Point) -> list[str]:
    if broken := violations(plan.schedule):
        return [violation.message for violation in broken]
    true = {name: value_of(plan.schedule, name) for name in plan.objectives}
    return [
        f"its {name} is {scale.text(true[name])}, not {scale.text(claimed)}"
        for name, claimed in zip(plan.objectives, plan.ticks, strict=True)
        if true[name] != claimed
        for scale in [scale_of(plan.schedule.instance, name)]
    ]
