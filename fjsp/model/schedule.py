"""A schedule: a machine and a start for every operation, and all that follows from them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fjsp.model.calendar import Calendar
from fjsp.model.changeovers import NONE
from fjsp.model.instance import Instance
from fjsp.model.scale import Booleans, Integers, Number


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
    """A schedule's arrays, by operation and in ticks. It need not be valid; timing/checker.py says whether it is.

    An operation is *placed* if its machine can do it. What is derived here means something only for placed ones.
    """

    instance: Instance
    machine: Integers
    start: Integers

    # Operations and jobs

    @cached_property
    def option(self) -> Integers:
        """Each operation's option, or -1 if it is not placed."""
        return self.instance.options_on(self.machine)

    @property
    def is_placed(self) -> Booleans:
        return self.option >= 0

    @property
    def time(self) -> Integers:
        """Each operation's processing time, without pauses."""
        return self.instance.option_time[self.option]

    @property
    def cost(self) -> Integers:
        """Each operation's own cost, without its changeover."""
        return self.instance.option_cost[self.option]

    @cached_property
    def end(self) -> Integers:
        """When each operation ends. Work that has started ends when it did or is expected to, whatever its time."""
        by_calendar = self.finish(self.start, self.time)
        progress = self.instance.progress
        if not progress:
            return by_calendar
        return np.where(progress.has_started, progress.end, by_calendar)

    @cached_property
    def completion(self) -> Integers:
        """When each job is complete, waits included."""
        return self.instance.latest_by_job(self.end + self.instance.wait)

    @property
    def tardiness(self) -> Integers:
        """How long after its due date each job is complete, or 0 if it is on time."""
        return self.instance.orders.tardiness(self.completion)

    @property
    def has_moved(self) -> Booleans:
        """Whether a replan's old plan had each operation on another machine."""
        progress = self.instance.progress
        if not progress:
            return np.zeros(len(self.machine), bool)
        return (self.machine != progress.old_machine) & ~progress.is_new

    @property
    def is_reordered(self) -> Booleans:
        """Whether each operation now follows another one, among those of a replan that wait on their old machines."""
        progress = self.instance.progress
        is_reordered = np.zeros(len(self.machine), bool)
        if not progress:
            return is_reordered
        stays = (self.machine == progress.old_machine) & ~progress.has_started
        new_queue = self.queue[stays[self.queue]]
        old_keys = (self.instance.name_rank, progress.old_end, progress.old_start, self.machine)
        old_queue = new_queue[np.lexsort([key[new_queue] for key in old_keys])]
        is_reordered[stays] = (self._previous_in(new_queue) != self._previous_in(old_queue))[stays]
        return is_reordered

    # The machines' sequences

    @cached_property
    def queue(self) -> Integers:
        """The placed operations, machine by machine in running order. Names settle ties among those of time 0."""
        keys: list[Integers | Booleans] = [self.machine]
        if self.instance.progress:
            keys.append(~self.instance.progress.has_started)
        keys += [self.start, self.end, self.instance.name_rank]
        placed = np.flatnonzero(self.is_placed)
        return placed[np.lexsort([key[placed] for key in reversed(keys)])]

    @cached_property
    def previous(self) -> Integers:
        """Each operation's machine predecessor, or -1 for a machine's first."""
        return self._previous_in(self.queue)

    def _previous_in(self, queue: Integers) -> Integers:
        earlier = queue[:-1]
        later = queue[1:]
        previous = np.full(len(self.start), -1)
        previous[later] = np.where(self.machine[earlier] == self.machine[later], earlier, -1)
        return previous

    def by_machine(self, amounts: Integers) -> Integers:
        """Add up an amount per operation, such as `time` or `cost`, for each machine."""
        totals = np.zeros(len(self.instance.machines), dtype=np.int64)
        np.add.at(totals, self.machine, amounts)
        return totals

    # Changeovers

    @cached_property
    def family_before(self) -> Integers:
        """The family that each operation's machine is set up for, until the operation's changeover."""
        changeovers = self.instance.changeovers
        first_family = np.full(len(self.start), NONE)
        if not changeovers:
            return first_family
        first_family[self.queue] = changeovers.first_family[self.machine[self.queue]]
        return np.where(self.previous >= 0, changeovers.operation_family[self.previous], first_family)

    @cached_property
    def _changeover_times_and_costs(self) -> tuple[Integers, Integers]:
        changeovers = self.instance.changeovers
        if not changeovers:
            return np.zeros_like(self.start), np.zeros_like(self.start)
        any_machine = np.maximum(self.machine, 0)  # an unplaced one has no family before it, so gets no changeover
        return changeovers.each_between(any_machine, self.family_before, changeovers.operation_family)

    @property
    def changeover_time(self) -> Integers:
        """The time of the changeover before each operation."""
        times, _ = self._changeover_times_and_costs
        return times

    @property
    def changeover_cost(self) -> Integers:
        """The cost of the changeover before each operation."""
        _, costs = self._changeover_times_and_costs
        return costs

    @property
    def changeover_from(self) -> Integers:
        """When each operation's changeover may begin."""
        instance = self.instance
        machine_free = np.where(self.previous >= 0, self.end[self.previous], 0)
        if not (instance.progress and instance.changeovers):
            return machine_free
        may_begin = instance.changeover_may_begin(self.machine, instance.changeovers.operation_family, machine_free)
        return np.where(instance.progress.has_started, machine_free, may_begin)

    @property
    def changeover_span(self) -> tuple[Integers, Integers]:
        """When each changeover begins and ends, if it is done as soon as it may be."""
        may_begin = self.changeover_from
        return self.next_open(may_begin), self.finish(may_begin, self.changeover_time)

    # The calendar of each operation's machine. These take and give arrays by operation.

    def finish(self, moment: Integers, time: Integers) -> Integers:
        """When so much work ends that begins at a moment, or as soon after it as the machine opens."""
        if not self.instance.calendars:
            return moment + time
        return self._by_calendar(Calendar.finish, moment, time)

    def next_open(self, moment: Integers) -> Integers:
        """The moment itself if the machine is open then, and otherwise its next opening."""
        return self._by_calendar(Calendar.next_open, moment)

    def worked(self, moment: Integers) -> Integers:
        """The machine's open time up to a moment."""
        return self._by_calendar(Calendar.worked, moment)

    def resumes(self, open_time: Integers) -> Integers:
        """The open moment at which so much of the machine's open time has passed."""
        return self._by_calendar(Calendar.resumes, open_time)

    def _by_calendar(self, method: Callable[..., Integers], *arguments: Integers) -> Integers:
        """Call a method of `Calendar` once for each distinct calendar, with its operations' arguments."""
        results = np.zeros_like(self.start)
        for calendar, operations in self._operations_by_calendar:
            results[operations] = method(calendar, *(argument[operations] for argument in arguments))
        return results

    @cached_property
    def _operations_by_calendar(self) -> list[tuple[Calendar, Integers]]:
        distinct = self.instance.distinct_calendars
        placed = np.flatnonzero(self.is_placed)
        numbers = distinct.number_of_machine[self.machine[placed]]
        return [(distinct.calendars[number], placed[numbers == number]) for number in np.unique(numbers).tolist()]

    def rows(self) -> list[Row]:
        """The schedule table, in exact numbers of the shop's units."""
        instance = self.instance
        as_time = instance.time_scale.number
        as_money = instance.cost_scale.number
        columns = (self.machine.tolist(), self.start.tolist(), self.end.tolist(), self.cost.tolist())
        return [
            Row(job, label, instance.machines[machine], as_time(start), as_time(end), as_money(cost))
            for (job, label), machine, start, end, cost in zip(instance.operations, *columns, strict=True)
        ]
