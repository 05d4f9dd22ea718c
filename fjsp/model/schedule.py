"""A schedule: a machine, a start and perhaps a crew for every operation, and all that follows from them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fjsp.model.calendar import Calendar
from fjsp.model.changeovers import NONE
from fjsp.model.crews import CrewCalendars, crew_calendars
from fjsp.model.instance import Instance
from fjsp.model.resources import NOBODY, crew_of
from fjsp.model.scale import Booleans, Integers, Number


class Row(NamedTuple):
    """One line of a schedule table."""

    job: str
    operation: str
    machine: str
    start: Number
    end: Number
    cost: Number


class Uses(NamedTuple):
    """The times for which operations hold resources, resource by resource in running order. None is empty."""

    resource: Integers
    operation: Integers
    start: Integers
    end: Integers  # pauses included
    time: Integers  # for which the resource works
    is_setup: Booleans  # it is held only for the setup

    @property
    def previous(self) -> Integers:
        """The index of the same resource's use before each, or -1."""
        follows_another = np.diff(self.resource, prepend=NOBODY) == 0
        return np.where(follows_another, np.arange(len(self.resource)) - 1, -1)


@dataclass(frozen=True, eq=False)
class Schedule:
    """A schedule's arrays, by operation and in ticks. It need not be valid; timing/checker.py says whether it is.

    An operation is *placed* if its machine and its crew can do it. What is derived here means something only for
    placed ones.
    """

    instance: Instance
    machine: Integers
    start: Integers
    given_crew: Integers | None = None  # see `crew`; None is nobody at all

    # Operations and jobs

    @cached_property
    def option(self) -> Integers:
        """Each operation's option, or -1 if it is not placed."""
        return self.instance.options_served(self.machine, self.crew)

    @property
    def is_placed(self) -> Booleans:
        return self.option >= 0

    @property
    def time(self) -> Integers:
        """Each operation's processing time, without pauses."""
        return self.instance.option_time[self.option]

    @property
    def cost(self) -> Integers:
        """Each operation's own cost and its crew's, without its changeover."""
        return self.instance.option_cost[self.option] + self.crew_cost

    @cached_property
    def end(self) -> Integers:
        """When each operation ends. Work that has started ends when it did or is expected to, whatever its time."""
        by_calendar = self.expected_end
        progress = self.instance.progress
        if not progress:
            return by_calendar
        return np.where(progress.has_started, progress.end, by_calendar)

    @cached_property
    def expected_end(self) -> Integers:
        """When each operation ends by its time and its calendars."""
        if not self.instance.resources:
            return self.finish(self.start, self.time)
        end = self.start + self.time
        for calendars, operations in self.operations_by_crew_calendars:
            time_left = self.time[operations] - self.setup_time[operations]
            end[operations] = calendars.running.finish(self._expected_setup_end[operations], time_left)
        return end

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

    # Crews

    @cached_property
    def crew(self) -> Integers:
        """[operation, place]: a resource for each of its needs, then for each of its setup's, and then NOBODY."""
        if self.given_crew is not None:
            return self.given_crew
        resources = self.instance.resources
        return np.full((len(self.start), resources.width if resources else 0), NOBODY)

    def crew_names(self) -> list[list[str]]:
        """The names in each operation's crew."""
        resources = self.instance.resources
        return [resources.names_of(crew) if resources else [] for crew in self.crew.tolist()]

    @cached_property
    def setup_time(self) -> Integers:
        """The first part of each operation's time, for which it holds the resources of its setup needs."""
        resources = self.instance.resources
        return resources.option_setup[self.option] if resources else np.zeros_like(self.start)

    @property
    def setup_end(self) -> Integers:
        """When each operation lets go of the resources of its setup needs."""
        return np.minimum(self._expected_setup_end, self.end)

    @cached_property
    def _expected_setup_end(self) -> Integers:
        setup_end = self.start + self.setup_time
        for calendars, operations in self.operations_by_crew_calendars:
            setup_end[operations] = calendars.opening.finish(self.start[operations], self.setup_time[operations])
        return setup_end

    @cached_property
    def operations_by_crew_calendars(self) -> list[tuple[CrewCalendars, Integers]]:
        """The placed operations, by the calendars of their machine and crew together, if those are ever all open."""
        instance = self.instance
        resources = instance.resources
        placed = np.flatnonzero(self.is_placed)
        if not resources:
            return [(CrewCalendars(calendar, calendar), some) for calendar, some in self._operations_by_calendar]
        # Operations that agree in all of these have the same calendars.
        traits = (
            instance.distinct_calendars.number_of_machine[self.machine[placed]],
            resources.option_need_count[self.option[placed]],
            self.setup_time[placed] > 0,
            self.time[placed] > 0,
            resources.calendar_numbers[self.crew[placed]],
        )
        _, examples, kind = np.unique(np.column_stack(traits), axis=0, return_index=True, return_inverse=True)
        groups = []
        for number, example in enumerate(placed[examples].tolist()):
            calendars = crew_calendars(instance, self.option[example], crew_of(self.crew[example]))
            if calendars:
                groups.append((calendars, placed[kind.ravel() == number]))
        return groups

    def open_with_crew(self, begin: Integers, end: Integers) -> Integers:
        """How long each operation's machine is open between two moments, with all of its crew who stay to the end."""
        open_time = np.zeros_like(self.start)
        for calendars, operations in self.operations_by_crew_calendars:
            open_time[operations] = calendars.running.worked(end[operations]) - calendars.running.worked(
                begin[operations]
            )
        return open_time

    @cached_property
    def uses(self) -> Uses:
        """When the placed operations hold each resource."""
        resources = self.instance.resources
        operation, place = np.nonzero((self.crew != NOBODY) & self.is_placed[:, None])
        is_setup = place >= (resources.option_need_count[self.option[operation]] if resources else 0)
        uses = Uses(
            resource=self.crew[operation, place],
            operation=operation,
            start=self.start[operation],
            end=np.where(is_setup, self.setup_end[operation], self.end[operation]),
            time=np.where(is_setup, self.setup_time[operation], self.time[operation]),
            is_setup=is_setup,
        )
        order = np.lexsort((uses.end, uses.start, uses.resource))
        order = order[uses.time[order] > 0]
        return Uses._make(column[order] for column in uses)

    @cached_property
    def crew_cost(self) -> Integers:
        """What each operation's crew costs."""
        instance = self.instance
        costs = np.zeros_like(self.start)
        if instance.resources:
            uses = self.uses
            prices = instance.resources.prices(uses.resource, uses.time, instance.time_scale, instance.cost_scale)
            np.add.at(costs, uses.operation, prices)
        return costs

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
        """Each operation's machine predecessor, or -1 for a machine's first and at a supplier."""
        return self._previous_in(self.queue)

    def _previous_in(self, queue: Integers) -> Integers:
        earlier = queue[:-1]
        later = queue[1:]
        previous = np.full(len(self.start), -1)
        is_queued = (self.machine[earlier] == self.machine[later]) & self.instance.has_queue[self.machine[later]]
        previous[later] = np.where(is_queued, earlier, -1)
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
