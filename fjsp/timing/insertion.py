"""Fitting a job into a plan, whose other work keeps its machines, its crews and its order, and may only go later.

The job's operations go in one by one, each where it ends first among the places that the other work has the slack for.
A few such partial plans are carried along, since the earliest end of one step may use up slack that the next needs.
That is a heuristic: a search that rearranges the other work may find a sooner end.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice, product
from typing import NamedTuple, TypeAlias

import numpy as np

from fjsp.model.crews import can_work, counted_option, possible_crews
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.running_order import Opening, RunningOrder
from fjsp.timing.slack import latest_starts
from fjsp.timing.timetable import Way

_MOST_PARTIAL_PLANS = 4
_OPERATIONS_CARRIED = 2_000  # in all partial plans together, so that a large shop carries only one
_MOST_CREWS = 16  # that are tried for one option

_Preference: TypeAlias = Callable[[Opening], tuple[int, ...]]  # the opening with the least is taken


class _Fit(NamedTuple):
    """A running order with the first operations of a job."""

    order: RunningOrder
    complete: int  # when those are, waits included
    harm: int  # the weighted time by which the other jobs pass their limits
    delay: int  # the time by which they end later than planned

    def rank(self) -> tuple[int, int, int]:
        return (self.complete, self.harm, self.delay)


def harmless_limits(schedule: Schedule) -> Integers:
    """When each job must be complete to be neither late nor later than it is. Without any due dates, none may slip."""
    orders = schedule.instance.orders
    return np.maximum(orders.due, schedule.completion) if orders.has_due else schedule.completion.copy()


def with_jobs_fitted(schedule: Schedule, jobs: Iterable[int]) -> Schedule:
    """A valid schedule in which each of some jobs in turn is as early as makes no other late or later.

    A job stays where it is if some of it is fixed, or if another waits for it.
    """
    instance = schedule.instance
    awaited = {job for job, _ in instance.orders.after}
    is_fixed = instance.progress.is_fixed if instance.progress else np.zeros(len(schedule.start), bool)
    settled = awaited.union(instance.operation_job[is_fixed].tolist())
    for job in sorted(set(jobs) - settled, key=lambda job: (instance.orders.due[job], job)):
        schedule = JobInsertion(schedule, job).harmless()
    return schedule


class JobInsertion:
    """The ways to fit in a job of a valid schedule anew. None of it may be fixed, and no other job may wait for it."""

    def __init__(self, schedule: Schedule, job: int) -> None:
        instance = schedule.instance
        self._given = schedule
        self._job = job
        own = range(instance.first_operation[job], instance.first_operation[job + 1])
        self._operations = sorted(own, key=instance.depth.__getitem__)
        self._others = RunningOrder(schedule, left_out=own)
        self._without_job = self._others.schedule()
        self._planned_starts = dict(enumerate(schedule.start.tolist()))
        self._limits = harmless_limits(schedule)
        self._limits[job] = NEVER
        self._harmless_starts = latest_starts(self._without_job, self._others.operations, self._limits)
        self._ways = {operation: list(_ways_of(self._without_job, operation)) for operation in own}
        self._last_operations = [
            (operation, int(self._limits[other] - instance.wait[operation]), max(int(instance.orders.weight[other]), 1))
            for other, operations in enumerate(instance.last_operations_of)
            for operation in operations
            if operation in self._others.slots
        ]
        anchored = np.flatnonzero(instance.progress.is_anchored).tolist() if instance.progress else []
        self._anchors = {operation: int(schedule.start[operation]) for operation in anchored}

    def harmless(self) -> Schedule:
        """The job as early as makes no other late or later."""
        return self._best(self._harmless_starts, may_harm=False)

    def soonest(self) -> Schedule:
        """The job ahead of all that is not fixed, but only where that gets it done sooner."""
        no_limits = np.full_like(self._limits, NEVER)
        return self._best(latest_starts(self._without_job, self._others.operations, no_limits), may_harm=True)

    def _best(self, latest: dict[int, int], *, may_harm: bool) -> Schedule:
        """Rush every operation, and then see whether the same completion can be had with less pushing."""
        rushed = self._fitted(latest, self._soonest_first, may_harm=may_harm)
        if not rushed or rushed.complete > self._given.completion[self._job]:
            return self._given
        end_by = self._ends_needed(rushed)

        def gentlest_first(opening: Opening) -> tuple[int, ...]:
            too_late_by = max(opening.slot.end - end_by[opening.slot.operation], 0)
            overshoots = (_overshoot(opening, starts) for starts in (self._harmless_starts, self._planned_starts))
            return (too_late_by, *overshoots, *self._soonest_first(opening))

        gentle = self._fitted(latest, gentlest_first, may_harm=may_harm) if rushed.delay else None
        return min(gentle or rushed, rushed, key=_Fit.rank).order.schedule()

    def _ends_needed(self, fit: _Fit) -> dict[int, int]:
        """How late each operation of the job could end for the same completion, with no other work in its way."""
        instance = self._given.instance
        whole = fit.order.schedule()
        alone = Schedule(
            instance, np.where(instance.operation_job == self._job, whole.machine, -1), whole.start, whole.given_crew
        )
        own_order = [operation for operation in fit.order.operations if operation in self._ways]
        latest = latest_starts(alone, own_order, np.full_like(self._limits, fit.complete))
        return {
            operation: min((latest[later] for later in instance.successors[operation]), default=fit.complete)
            - int(instance.wait[operation])
            for operation in own_order
        }

    def _fitted(self, latest: dict[int, int], preference: _Preference, *, may_harm: bool) -> _Fit | None:
        """The best plan with the whole job, in which no other work is directly pushed beyond its `latest` start."""
        width = min(max(_OPERATIONS_CARRIED // len(self._given.start), 1), _MOST_PARTIAL_PLANS)
        fits = [_Fit(self._others, complete=0, harm=0, delay=0)]
        for operation in self._operations:
            choices = [
                (preference(opening), number, opening)
                for number, fit in enumerate(fits)
                for way in self._ways[operation]
                for opening in _first_openings(fit.order, operation, way, latest)
            ]
            choices.sort(key=lambda choice: choice[:2])
            longer = (self._longer(fits[number], opening) for _, number, opening in choices)
            allowed = (fit for fit in longer if self._keeps_anchors(fit) and (may_harm or not fit.harm))
            fits = list(islice(allowed, width))
        return min(fits, key=_Fit.rank, default=None)

    def _longer(self, fit: _Fit, opening: Opening) -> _Fit:
        order = fit.order.with_operation(opening)
        wait = self._given.instance.wait
        complete = max(order.slots[one].end + int(wait[one]) for one in self._operations if one in order.slots)
        harm = sum(weight * max(order.slots[one].end - end_by, 0) for one, end_by, weight in self._last_operations)
        delay = sum(order.slots[one].end - self._others.slots[one].end for one, _, _ in self._last_operations)
        return _Fit(order, complete, harm, delay)

    def _keeps_anchors(self, fit: _Fit) -> bool:
        return all(fit.order.slots[operation].start == start for operation, start in self._anchors.items())

    def _soonest_first(self, opening: Opening) -> tuple[int, ...]:
        """By its end, then by how far it pushes others, and then by its cost."""
        pushed_by = _overshoot(opening, self._planned_starts)
        return (opening.slot.end, pushed_by, int(self._given.instance.option_cost[opening.way.option]))


def _first_openings(order: RunningOrder, operation: int, way: Way, latest: dict[int, int]) -> Iterator[Opening]:
    """The openings that there is slack for, up to the first that pushes nothing."""
    for opening in order.openings(operation, way):
        if not _overshoot(opening, latest):
            yield opening
            if not opening.pushes:
                return


def _overshoot(opening: Opening, latest: dict[int, int]) -> int:
    """By how much an opening pushes the work directly behind it beyond some latest starts."""
    return sum(max(until - latest.get(operation, NEVER), 0) for operation, until in opening.pushes)


def _ways_of(schedule: Schedule, operation: int) -> Iterator[Way]:
    """An operation's options, each with the crews that are worth trying: of each skill, those with the least work."""
    instance = schedule.instance
    resources = instance.resources
    if not resources:
        yield from map(Way, instance.options_of(operation))
        return
    work = np.bincount(schedule.uses.resource, schedule.uses.time, len(resources.names))
    for option in instance.options_of(operation):
        skills = resources.demand_of(option).skills
        most_of_a_skill = int(_MOST_CREWS ** (1 / max(len(skills), 1)))
        candidates = [sorted(resources.skills[skill].members, key=work.item)[:most_of_a_skill] for skill in skills]
        crews = [crew for crew in product(*candidates) if _is_possible(instance, option, crew)]
        yield from (Way(option, crew) for crew in crews or islice(possible_crews(instance, option, work.item), 1))


def _is_possible(instance: Instance, option: int, crew: tuple[int, ...]) -> bool:
    are_distinct = len(set(crew)) == len(crew)
    return are_distinct and counted_option(instance, option, crew) == option and can_work(instance, option, crew)
