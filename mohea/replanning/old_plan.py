"""The plan in use, matched to today's shop and put on its clock."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from fjsp.formats.schedules.matching import Matcher
from fjsp.formats.schedules.progress import Report
from fjsp.model.dates import UNIT_SECONDS
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.progress import GONE, NEW
from fjsp.model.replan.amending import reaching_back, reclocked, with_machines
from fjsp.model.scale import MAX_TICKS, Integers, Number, Scale
from fjsp.model.schedule import Schedule

_ROUND_DECIMALS = 2  # an hour with more, such as 14:37, is better counted in minutes


class Clock(NamedTuple):
    instance: Instance
    ticks: Callable[[Number], int]  # of a time since the start of the shop as it was read


@dataclass(frozen=True)
class OldPlan:
    instance: Instance
    reports: dict[int, Report]  # by operation
    unmatched: Sequence[Report]
    machine: Integers  # these three by operation
    start: Integers
    end: Integers
    ticks: Callable[[Number], int]

    @property
    def schedule(self) -> Schedule:
        return Schedule(self.instance, self.machine, self.start)

    @property
    def cost(self) -> int:
        """Each row at its own cost, or else at today's, and today's changeovers."""
        schedule, money = self.schedule, self.instance.cost_scale
        today = schedule.cost * (schedule.option >= 0)
        stated = ((operation, report.entry.cost) for operation, report in self.reports.items())
        own = sum(int(today[operation]) if cost is None else money.ticks(cost) for operation, cost in stated)
        return own + int(schedule.changeover_cost[schedule.queue].sum())


def old_plan(instance: Instance, reports: Sequence[Report], more_moments: Sequence[Number]) -> OldPlan:
    matcher = Matcher(instance)
    operations = [matcher.operation(report.entry.job, report.entry.label) for report in reports]
    matched = {
        operation: report for operation, report in zip(operations, reports, strict=True) if operation is not None
    }
    source = reports[0].entry.source
    if not matched:
        first = reports[0].entry
        lacked = matcher.lacked(first.job, first.label)
        raise source.error(f"no row matches an operation of {instance.name}: it has no {lacked}", first.line)
    times = (each for report in matched.values() for each in (report.entry.start, report.entry.end, *report[2:]))
    moments = {*more_moments, *(time for time in times if time is not None)}
    if min(moments) < 0 and not instance.start:
        raise source.error(f"has a time before 0: {min(moments)}")
    instance, ticks = _clock_for(instance, moments)
    if ticks(max(moments)) >= MAX_TICKS // 4:
        raise source.error(
            f"times up to {max(moments)} with {instance.time_scale.decimals} decimals have too many digits"
        )
    machine, start, end = np.array([[NEW], [0], [0]]).repeat(len(instance.operations), axis=1)
    for operation, (entry, *_) in matched.items():
        index = matcher.machines.find(entry.machine)
        machine[operation], start[operation] = GONE if index is None else index, ticks(entry.start)
        end[operation] = NEVER if entry.end is None else ticks(entry.end)
    usual = Schedule(instance, machine, start)
    by_rule = np.where(usual.option >= 0, usual.end, start + instance.option_time[instance.first_option[:-1]])
    end = np.maximum(start, np.where(end == NEVER, by_rule, end))
    unmatched = [report for operation, report in zip(operations, reports, strict=True) if operation is None]
    return OldPlan(instance, matched, unmatched, machine, start, end, ticks)


def with_its_machines(old: OldPlan, operations: Sequence[int]) -> OldPlan:
    """With the machines of some operations added to the shop, if it lacks them."""
    lacked = {each: old.reports[each].entry.machine for each in operations if old.machine[each] == GONE}
    instance, machine = with_machines(old.instance, list(lacked.values())), old.machine.copy()
    machine[list(lacked)] = list(map(instance.machines.index, lacked.values()))
    return replace(old, instance=instance, machine=machine)


def _clock_for(instance: Instance, moments: set[Number]) -> Clock:
    """One on which every moment is a whole number of ticks from the start."""
    instance, delay = reaching_back(instance, min(moments))
    own = scale = instance.time_scale
    factor, kept = 1, max(own.decimals, Scale.fitting(moments).decimals)
    if instance.start and own.unit in ("d", "h") and kept > max(own.decimals, _ROUND_DECIMALS):
        scale, factor, kept = replace(own, unit="min"), UNIT_SECONDS[own.unit] // 60, max(own.decimals, _ROUND_DECIMALS)

    def converted(moment: Number) -> Decimal:
        exact = Decimal(moment + delay) * factor
        is_whole_minute = factor > 1 and abs(exact - round(exact)) * 10**4 <= factor  # but for rounding in the reader
        return Decimal(round(exact)) if is_whole_minute else round(exact, kept)

    scale = replace(scale, decimals=max(own.decimals, Scale.fitting(map(converted, moments)).decimals))
    return Clock(reclocked(instance, scale), lambda moment: scale.ticks(converted(moment)))
