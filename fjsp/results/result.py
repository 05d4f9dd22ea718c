"""What a run found: the front, and enough about the run for the result to serve alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from fjsp.bounds.curve import BoundCurve
from fjsp.bounds.ideal import lower_bounds
from fjsp.model.instance import Instance
from fjsp.model.scale import Number
from fjsp.model.schedule import Row, Schedule
from fjsp.timing.checker import violations
from fjsp.timing.objectives import scale_of, value_of
from fjsp.timing.repair import right_shift_repair
from fjsp.version import __version__

# The plans that a replan has on offer beside its front, even if points of the front dominate them.
KEEP = "keep"  # the plan in use, carried on, with new work fitted in
STEADY = "steady"  # the best that the search found when each change had its price
OFFERS = (KEEP, STEADY)


@dataclass(frozen=True, eq=False, repr=False)
class Point:
    """One point of a front: a schedule with its objective values. Users know it as a plan.

    `values`, `machine`, `start`, `resources` and `rows` are public, and their numbers are ints or Decimals.
    """

    schedule: Schedule
    objectives: tuple[str, ...]
    ticks: tuple[int, ...]  # the value of each objective

    @property
    def values(self) -> tuple[Number, ...]:
        """The value of each objective, in the shop's units."""
        instance = self.schedule.instance
        pairs = zip(self.objectives, self.ticks, strict=True)
        return tuple(scale_of(instance, objective).number(ticks) for objective, ticks in pairs)

    @property
    def machine(self) -> list[str]:
        """The name of each operation's machine."""
        names = self.schedule.instance.machines
        return [names[machine] for machine in self.schedule.machine.tolist()]

    @property
    def start(self) -> list[Number]:
        """Each operation's start, as a time since the shop's."""
        scale = self.schedule.instance.time_scale
        return [scale.number(start) for start in self.schedule.start.tolist()]

    @property
    def resources(self) -> list[list[str]]:
        """For each operation, a resource's name for each of its needs, and then for each of its setup needs."""
        return self.schedule.crew_names()

    def rows(self) -> list[Row]:
        """The schedule table: job, operation, machine, start, end and cost."""
        return self.schedule.rows()

    def has_schedule_of(self, other: "Point") -> bool:
        """Whether another point has the same machines, crews and starts."""
        ours = self.schedule
        theirs = other.schedule
        pairs = ((ours.start, theirs.start), (ours.machine, theirs.machine), (ours.crew, theirs.crew))
        return all(np.array_equal(*pair) for pair in pairs)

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
    is_given: bool = False  # its one point is somebody's table, and no search's
    curves: Sequence[BoundCurve] = ()
    proved: frozenset[tuple[int, ...]] = frozenset()  # the values that a solver has shown no schedule to dominate
    offers: Mapping[str, Point] = field(default_factory=dict)  # by name: KEEP and STEADY

    def __repr__(self) -> str:
        return f"<Result for {self.instance.name}: {len(self.front)} plans, {' and '.join(self.objectives)}>"

    @cached_property
    def plans(self) -> Sequence[Point]:
        """All plans that can be picked: the front, and then those on offer that are not on it."""
        plans = list(self.front)
        for offer in self._offers_with_keep.values():
            if not any(offer.has_schedule_of(plan) for plan in plans):
                plans.append(offer)
        return plans

    @cached_property
    def keep_index(self) -> int:
        """Where a replan's plan in use stands among `plans`."""
        keep = self._offers_with_keep[KEEP]
        return next(index for index, plan in enumerate(self.plans) if keep.has_schedule_of(plan))

    @cached_property
    def _offers_with_keep(self) -> Mapping[str, Point]:
        """The offers. If the run's algorithm fitted no new work into the plan in use, that work goes last."""
        if KEEP in self.offers or not self.instance.progress:
            return self.offers
        return {KEEP: point_of(right_shift_repair(self.instance), self.objectives), **self.offers}

    @property
    def best_ticks(self) -> tuple[int, ...]:
        """The least value of each objective on the front."""
        by_objective = zip(*(point.ticks for point in self.front), strict=True)
        return tuple(min(values) for values in by_objective)

    def is_optimal(self, ticks: tuple[int, ...]) -> bool:
        """Whether it is proved that no schedule dominates a point with these values."""
        if ticks in self.proved or ticks == self.bound_ticks:
            return True
        if len(self.objectives) != 2 or not self.curves:
            return False
        curve = self.curves[0]
        values = dict(zip(self.objectives, ticks, strict=True))
        limit = values[curve.capped]
        total = values[curve.summed]
        least_limit = self.bound_ticks[self.objectives.index(curve.capped)]
        none_is_cheaper = curve.at(limit) >= total
        any_sooner_is_dearer = limit == least_limit or curve.at(limit - 1) > total
        return none_is_cheaper and any_sooner_is_dearer


def point_of(schedule: Schedule, objectives: tuple[str, ...]) -> Point:
    """A valid schedule with its values."""
    return Point(schedule, objectives, tuple(value_of(schedule, name) for name in objectives))


def result_of_point(point: Point) -> RunResult:
    """A result whose one point is somebody's choice."""
    instance = point.schedule.instance
    offers = {KEEP: point} if instance.progress else {}
    bounds = ideal_point(instance, point.objectives)
    return RunResult(instance, point.objectives, [point], bounds, is_given=True, offers=offers)


def ideal_point(instance: Instance, objectives: Sequence[str]) -> tuple[int, ...]:
    """The lower bound of each of some objectives."""
    bounds = lower_bounds(instance)
    return tuple(bounds[name] for name in objectives)


def problems(result: RunResult) -> list[str]:
    """Everything that is wrong with a result: broken schedules, untrue values, and a front that is not one."""
    if not result.front:
        return ["the front is empty"]
    found = []
    for number, point in enumerate(result.front, start=1):
        found += [f"point {number}: {problem}" for problem in _problems_of_point(point)]
    for name, point in result.offers.items():
        found += [f"the plan {name}: {problem}" for problem in _problems_of_point(point)]

    ticks = [point.ticks for point in result.front]
    if ticks != sorted(ticks):
        found.append("the front is not sorted by values")
    values = np.array(ticks)
    for row in range(1, len(values)):
        as_good = np.flatnonzero((values[:row] <= values[row]).all(axis=1))
        if len(as_good):
            found.append(f"point {row + 1} is no better than point {as_good[0] + 1} in any objective")
    return found


def _problems_of_point(point: Point) -> list[str]:
    broken = violations(point.schedule)
    if broken:
        return [violation.message for violation in broken]
    untrue = []
    for objective, claimed in zip(point.objectives, point.ticks, strict=True):
        actual = value_of(point.schedule, objective)
        if actual != claimed:
            scale = scale_of(point.schedule.instance, objective)
            untrue.append(f"its {objective} is {scale.text(actual)}, not {scale.text(claimed)}")
    return untrue
