"""Each machine's and each resource's work in running order, as the shop floor reads it. What is done is left out."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import NamedTuple, TypeAlias

import numpy as np

from fjsp.formats.columns.lists import as_list
from fjsp.formats.grid.writing import Value
from fjsp.model.progress import Stage
from fjsp.model.schedule import Schedule
from mohea.amounts import amount, day_text, difference, moment_cell
from mohea.report.text.wording import heading

# The places of two columns among a list's headings.
START_COLUMN = 1
END_COLUMN = 2


class DayLine(NamedTuple):
    """The line that heads a day's work."""

    text: str


class RemarkLine(NamedTuple):
    """A line about the operation that follows it, such as its changeover."""

    text: str


OperationLine: TypeAlias = list[Value]


class DispatchLists:
    """The dispatch lists of one schedule. All machines' have the same headings, and so have all resources'."""

    def __init__(self, schedule: Schedule) -> None:
        self._schedule = schedule
        self._instance = schedule.instance
        self._crews = schedule.crew_names()
        self._changeover_start, self._changeover_end = schedule.changeover_span
        self._predecessors: list[list[int]] = [[] for _ in self._instance.operations]
        self._successors: list[list[int]] = [[] for _ in self._instance.operations]
        for predecessor, successor in self._instance.arcs.tolist():
            self._predecessors[successor].append(predecessor)
            self._successors[predecessor].append(successor)

    @property
    def headings(self) -> list[str]:
        crew = ["Crew"] if self._instance.resources else []
        return [*self._first_headings, *crew, "Comes from", "Goes to", "Actual start", "Actual end"]

    @property
    def resource_headings(self) -> list[str]:
        return [*self._first_headings, "Machine", "For", "With"]

    @property
    def _first_headings(self) -> list[str]:
        unit = "" if self._instance.dates else self._instance.time_scale.unit
        return ["No.", heading("Start", unit), heading("End", unit), "Job", *self._details(0)]

    def lines(self, machine: int) -> Iterator[DayLine | RemarkLine | OperationLine]:
        """One machine's list."""
        return self._by_day(self._timed_lines(machine))

    def resource_lines(self, resource: int) -> Iterator[DayLine | RemarkLine | OperationLine]:
        """The list of one person or tool, with the times for which it is held."""
        uses = self._schedule.uses
        own = np.flatnonzero(uses.resource == resource).tolist()
        to_do = [use for use in own if not self._is_over(use)]
        return self._by_day((uses.start[use], self._use_line(number, use)) for number, use in enumerate(to_do, start=1))

    def _is_over(self, use: int) -> bool:
        """Whether a use lies behind a replan: its operation is done, or is running and has had its setup."""
        uses = self._schedule.uses
        progress = self._instance.progress
        stage = self._stage(uses.operation[use])
        if progress and stage == Stage.RUNNING:
            return bool(uses.is_setup[use] and uses.end[use] <= progress.now)
        return stage == Stage.DONE

    def _use_line(self, number: int, use: int) -> OperationLine:
        instance = self._instance
        assert instance.resources
        uses = self._schedule.uses
        operation = uses.operation[use]
        others = [name for name in self._crews[operation] if name != instance.resources.names[uses.resource[use]]]
        return [
            *self._first_cells(number, operation, uses.end[use]),
            instance.machines[self._schedule.machine[operation]],
            "the setup" if uses.is_setup[use] else "all of it",
            ", ".join(others),
        ]

    def _by_day(
        self, timed_lines: Iterable[tuple[int, RemarkLine | OperationLine]]
    ) -> Iterator[DayLine | RemarkLine | OperationLine]:
        """Some lines, each given with its moment. In a shop with dates, each day gets a line of its own."""
        day = None
        for ticks, line in timed_lines:
            moment = moment_cell(self._instance, ticks)
            if isinstance(moment, datetime) and moment.date() != day:
                day = moment.date()
                yield DayLine(day_text(day))
            yield line

    def _timed_lines(self, machine: int) -> Iterator[tuple[int, RemarkLine | OperationLine]]:
        """A machine's remarks and operations, each with the moment at which it begins."""
        schedule = self._schedule
        sequence = schedule.queue[schedule.machine[schedule.queue] == machine].tolist()
        to_do = [operation for operation in sequence if self._stage(operation) != Stage.DONE]
        for number, operation in enumerate(to_do, start=1):
            if self._stage(operation) == Stage.RUNNING:
                yield schedule.start[operation], RemarkLine("Already running:")
            elif schedule.changeover_time[operation]:
                yield self._changeover_start[operation], self._changeover_line(operation)
            yield schedule.start[operation], self._operation_line(number, operation)

    def _stage(self, operation: int) -> Stage:
        progress = self._instance.progress
        return Stage(progress.stage[operation]) if progress else Stage.OPEN

    def _first_cells(self, number: int, operation: int, end: int) -> OperationLine:
        instance = self._instance
        return [
            number,
            moment_cell(instance, self._schedule.start[operation]),
            moment_cell(instance, end),
            instance.jobs[instance.operation_job[operation]],
            *self._details(operation).values(),
        ]

    def _operation_line(self, number: int, operation: int) -> OperationLine:
        crew = [as_list(self._crews[operation])] if self._instance.resources else []
        return [
            *self._first_cells(number, operation, self._schedule.end[operation]),
            *crew,
            self._machine_names(self._predecessors[operation]),
            self._machine_names(self._successors[operation]),
            "",  # the actual start and end are for the shop floor to fill in
            "",
        ]

    def _machine_names(self, operations: list[int]) -> str:
        """The machines of some operations, each named once."""
        names = (self._instance.machines[self._schedule.machine[operation]] for operation in operations)
        return ", ".join(dict.fromkeys(names))

    def _details(self, operation: int) -> dict[str, Value]:
        """The cells that say what an operation is, by heading. Which there are depends on the shop."""
        instance = self._instance
        orders = instance.orders
        job = instance.operation_job[operation]
        _, label = instance.operations[operation]
        details: dict[str, Value] = {}
        if orders.products:
            details["Product"] = orders.products[job]
        if orders.quantities:
            details["Qty"] = orders.quantities[job]
        details["Operation"] = label
        if instance.descriptions:
            details["Description"] = instance.descriptions[operation]
        return details

    def _changeover_line(self, operation: int) -> RemarkLine:
        changeovers = self._instance.changeovers
        assert changeovers
        before = changeovers.families[self._schedule.family_before[operation]]
        after = changeovers.families[changeovers.operation_family[operation]]
        length = difference(self._instance, "total-workload", self._schedule.changeover_time[operation])
        period = self._period_text(self._changeover_start[operation], self._changeover_end[operation])
        return RemarkLine(f"Changeover from {before} to {after}: {length}, {period}")

    def _period_text(self, start: int, end: int) -> str:
        """From when to when. The day of the start is left out, as the list has a line for it."""
        instance = self._instance
        if not instance.dates:
            return f"{instance.time_scale.text(start)} to {amount(instance, 'makespan', end)}"
        first = instance.dates.moment(start)
        last = instance.dates.moment(end)
        if first.date() == last.date():
            return f"{first:%H:%M} to {last:%H:%M}"
        return f"{first:%H:%M} to {day_text(last)} {last:%H:%M}"
