"""The plan in use, matched to today's shop and put on its clock."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fjsp.formats.schedules.matching import Matcher
from fjsp.formats.schedules.progress import Report
from fjsp.model.instance import Instance
from fjsp.model.progress import GONE, NEW
from fjsp.model.replan.amending import with_machines
from fjsp.model.scale import MAX_TICKS, Booleans, Integers, Number
from fjsp.model.schedule import Schedule
from mohea.replanning.common_clock import CommonClock
from mohea.replanning.old_crews import OldCrews, old_crews

_LATEST_TICKS = MAX_TICKS // 4  # leaves room for the work that is planned after the old plan's latest moment


@dataclass(frozen=True)
class OldPlan:
    """The rows of the plan in use, as arrays by operation of today's shop."""

    instance: Instance  # today's shop, on `clock`
    clock: CommonClock
    reports: dict[int, Report]  # the rows that match an operation, by its number
    unmatched: Sequence[Report]
    machine: Integers  # or NEW or GONE
    start: Integers
    end: Integers
    pin: Integers
    crews: OldCrews | None  # in a shop with resources
    is_taken_as_followed: bool  # it reports nothing new, so all is taken to have gone as planned

    @property
    def schedule(self) -> Schedule:
        return Schedule(self.instance, self.machine, self.start, self.crews.able if self.crews else None)

    @property
    def is_new(self) -> Booleans:
        """Whether the plan lacks each operation."""
        return self.machine == NEW

    @property
    def cost(self) -> int:
        """The cost of the plan: each row at its own cost or else at today's, and today's changeovers."""
        schedule = self.schedule
        cost = np.where(schedule.is_placed, schedule.cost, 0).tolist()
        for operation, report in self.reports.items():
            if report.entry.cost is not None:
                cost[operation] = self.instance.cost_scale.ticks(report.entry.cost)
        return sum(cost) + int(schedule.changeover_cost[schedule.is_placed].sum())

    def actual_start(self, operation: int) -> int | None:
        """An operation's reported start, in ticks."""
        report = self.reports.get(operation)
        return None if report is None or report.start is None else self.clock.ticks(report.start)

    def actual_end(self, operation: int) -> int | None:
        """An operation's reported end, in ticks."""
        report = self.reports.get(operation)
        return None if report is None or report.end is None else self.clock.ticks(report.end)

    def with_machines_of(self, operations: Iterable[int]) -> "OldPlan":
        """The same plan, with the machines of some operations added to the shop if it no longer has them."""
        gone = [operation for operation in operations if self.machine[operation] == GONE]
        names = [self.reports[operation].entry.machine for operation in gone]
        instance = with_machines(self.instance, names)
        machine = self.machine.copy()
        machine[gone] = [instance.machines.index(name) for name in names]
        return replace(self, instance=instance, machine=machine)


def old_plan(shop: Instance, reports: Sequence[Report], now: Number, *, is_taken_as_followed: bool) -> OldPlan:
    """Match the rows of a plan to a shop by name."""
    matcher = Matcher(shop)
    matched = {}
    unmatched = []
    for report in reports:
        operation = matcher.operation(report.entry.job, report.entry.label)
        if operation is None:
            unmatched.append(report)
        else:
            matched[operation] = report
    if not matched:
        first = reports[0].entry
        lacked = matcher.lacked(first.job, first.label)
        raise first.source.error(f"no row matches an operation of {shop.name}: it has no {lacked}", first.line)

    clock = _clock_for(shop, list(matched.values()), now)
    instance = clock.instance
    machine = np.full(len(instance.operations), NEW)
    start = np.zeros(len(instance.operations), np.int64)
    pin = np.zeros(len(instance.operations), np.int64)
    for operation, report in matched.items():
        pin[operation] = report.pin
        number = matcher.machines.find(report.entry.machine)
        machine[operation] = GONE if number is None else number
        start[operation] = clock.ticks(report.entry.start)
    crews = old_crews(instance, matched, machine, start)
    end = _planned_ends(Schedule(instance, machine, start, crews.able if crews else None), matched, clock)
    return OldPlan(instance, clock, matched, unmatched, machine, start, end, pin, crews, is_taken_as_followed)


def _clock_for(shop: Instance, reports: Sequence[Report], now: Number) -> CommonClock:
    """A clock that holds every planned and reported moment. Moments that no clock can hold are refused."""
    moments = {now}
    for report in reports:
        stated = (report.entry.start, report.entry.end, report.start, report.end)
        moments.update(moment for moment in stated if moment is not None)
    source = reports[0].entry.source
    if min(moments) < 0 and not shop.start:
        raise source.error(f"has a time before 0: {min(moments)}")
    clock = CommonClock(shop, moments)
    if clock.ticks(max(moments)) >= _LATEST_TICKS:
        decimals = clock.instance.time_scale.decimals
        raise source.error(f"times up to {max(moments)} with {decimals} decimals have too many digits")
    return clock


def _planned_ends(schedule: Schedule, reports: dict[int, Report], clock: CommonClock) -> Integers:
    """Each operation's end as its row states it, or else as its time and calendar give it."""
    instance = schedule.instance
    first_option_time = instance.option_time[instance.first_option[:-1]]
    end = np.where(schedule.is_placed, schedule.end, schedule.start + first_option_time)
    for operation, report in reports.items():
        if report.entry.end is not None:
            end[operation] = clock.ticks(report.entry.end)
    return np.maximum(schedule.start, end)
