"""A machine and a start time for every operation."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp.model.calendar import Calendar
from fjsp.model.changeovers import NONE
from fjsp.model.instance import Instance
from fjsp.model.progress import NEW
from fjsp.model.scale import Integers, Number


class Row(NamedTuple):
    """One line of a schedule table."""

    job: str
    operation: str
    machine: str
    start: Number
    end: Number
    cost: Number


@dataclass(frozen=True, eq=False)
class Schedule:
    """Arrays by operation, in ticks. What is derived here means something only where `option` is not -1."""

    instance: Instance
    machine: Integers
    start: Integers

    @cached_property
    def option(self) -> Integers:
        return self.instance.options_on(self.machine)

    @property
    def time(self) -> Integers:
        return self.instance.option_time[self.option]

    @cached_property
    def end(self) -> Integers:
        """Work that has started ends when it did, or is expected to, whatever its time says."""
        end, progress = self.finish(self.start, self.time), self.instance.progress
        return np.where(progress.has_started, progress.end, end) if progress else end

    @property
    def has_moved(self) -> NDArray[np.bool_]:
        """In a replan, whether the old plan had it on another machine."""
        old = self.instance.progress.old_machine if self.instance.progress else NEW
        return (self.machine != old) & (old != NEW)

    @cached_property
    def completion(self) -> Integers:
        """By job, waits included."""
        return np.maximum.reduceat(self.end + self.instance.wait, self.instance.first_operation[:-1])

    @property
    def lateness(self) -> Integers:
        return np.maximum(self.completion - self.instance.orders.due, 0)

    @property
    def cost(self) -> Integers:
        return self.instance.option_cost[self.option]

    @cached_property
    def queue(self) -> Integers:
        """The placed operations, machine by machine in running order. Names settle ties among those of time 0."""
        placed = np.flatnonzero(self.option >= 0)
        progress = self.instance.progress
        to_come = [~progress.has_started] if progress else []
        keys = (self.instance.name_rank, self.end, self.start, *to_come, self.machine)
        return placed[np.lexsort([key[placed] for key in keys])]

    @cached_property
    def previous(self) -> Integers:
        """The operation before each on its machine, or -1."""
        previous, earlier, later = np.full(len(self.start), -1), self.queue[:-1], self.queue[1:]
        previous[later] = np.where(self.machine[earlier] == self.machine[later], earlier, -1)
        return previous

    @cached_property
    def family_before(self) -> Integers:
        """What each operation's machine is set up for until its changeover."""
        changes, family = self.instance.changeovers, np.full(len(self.start), NONE)
        if changes:
            family[self.queue] = changes.first_family[self.machine[self.queue]]
            family = np.where(self.previous >= 0, changes.operation_family[self.previous], family)
        return family

    @cached_property
    def _changeovers(self) -> Sequence[Integers]:
        if changes := self.instance.changeovers:
            return changes.each_between(np.maximum(self.machine, 0), self.family_before, changes.operation_family)
        return [np.zeros_like(self.start)] * 2

    @property
    def changeover_time(self) -> Integers:
        """Of the changeover that comes before each operation."""
        return self._changeovers[0]

    @property
    def changeover_cost(self) -> Integers:
        return self._changeovers[1]

    @property
    def changeover_from(self) -> Integers:
        """When each changeover may begin: once its machine is free and, unless the old plan had it, not before now."""
        instance, free = self.instance, np.where(self.previous >= 0, self.end[self.previous], 0)
        if not (instance.progress and instance.changeovers):
            return free
        was_planned = instance.prepared_families[self.machine] == instance.changeovers.operation_family
        return np.where(instance.progress.has_started | was_planned, free, np.maximum(free, instance.progress.now))

    @property
    def changeover_span(self) -> tuple[Integers, Integers]:
        """When each changeover begins and ends, if it is done as soon as it may be."""
        free = self.changeover_from
        return self.resumes(self.worked(free)), self.finish(free, self.changeover_time)

    def finish(self, moment: Integers, time: Integers) -> Integers:
        """By operation: when so much work ends on its machine, begun at a moment or as soon after as it opens."""
        return moment + time if not self.instance.calendars else self._by_calendar(Calendar.finish, moment, time)

    def worked(self, moment: Integers) -> Integers:
        """By operation: its machine's open time up to a moment."""
        return self._by_calendar(Calendar.worked, moment)

    def resumes(self, worked: Integers) -> Integers:
        return self._by_calendar(Calendar.resumes, worked)

    def _by_calendar(self, convert: Callable[..., Integers], *arrays: Integers) -> Integers:
        converted = np.zeros_like(self.start)
        for calendar, operations in self._on_calendars:
            converted[operations] = convert(calendar, *(array[operations] for array in arrays))
        return converted

    @cached_property
    def _on_calendars(self) -> list[tuple[Calendar, Integers]]:
        calendars, numbers = self.instance.distinct_calendars
        number = np.where(self.option >= 0, numbers[self.machine], -1)
        return [(calendars[each], np.flatnonzero(number == each)) for each in np.unique(number[number >= 0]).tolist()]

    def by_machine(self, amounts: Integers) -> Integers:
        """Add up an amount per operation, such as `time` or `cost`, for each machine."""
        totals = np.zeros(len(self.instance.machines), dtype=np.int64)
        np.add.at(totals, self.machine, amounts)
        return totals

    def rows(self) -> list[Row]:
        instance = self.instance
        clock, money = instance.time_scale.number, instance.cost_scale.number
        columns = (array.tolist() for array in (self.machine, self.start, self.end, self.cost))
        return [
            Row(job, label, instance.machines[machine], clock(start), clock(end), money(cost))
            for (job, label), machine, start, end, cost in zip(instance.operations, *columns, strict=True)
        ]
