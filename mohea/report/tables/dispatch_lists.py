"""Each machine's work in running order, as the shop floor reads it. What is done is left out."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

import numpy as np

from fjsp.formats.grid.writing import Value
from fjsp.model.progress import Stage
from fjsp.model.schedule import Schedule
from mohea.amounts import amount, day_text, difference, moment_cell
from mohea.report.text.wording import heading


class Day(NamedTuple):
    text: str


class Remark(NamedTuple):
    text: str


class DispatchLists:
    def __init__(self, schedule: Schedule) -> None:
        self._schedule, self._instance = schedule, schedule.instance
        self._changeover_start, self._changeover_end = schedule.changeover_span
        self._from: list[dict[str, None]] = [{} for _ in schedule.start]
        self._to: list[dict[str, None]] = [{} for _ in schedule.start]
        machines = [self._instance.machines[machine] for machine in schedule.machine.tolist()]
        for before, after in self._instance.arcs.tolist():
            self._from[after][machines[before]] = self._to[before][machines[after]] = None

    @property
    def headings(self) -> list[str]:
        instance = self._instance
        start, end = (heading(title, "" if instance.dates else instance.time_scale.unit) for title in ("Start", "End"))
        return ["No.", start, end, "Job", *self._details(0), "Comes from", "Goes to", "Actual start", "Actual end"]

    def lines(self, machine: int) -> Iterator[Day | Remark | list[Value]]:
        day = None
        for moment, line in self._timed_lines(machine):
            if isinstance(moment, datetime) and moment.date() != day:
                day = moment.date()
                yield Day(day_text(day))
            yield line

    def _timed_lines(self, machine: int) -> Iterator[tuple[Value, Remark | list[Value]]]:
        schedule, instance = self._schedule, self._instance
        stage = instance.progress.stage if instance.progress else np.zeros_like(schedule.start)
        to_do = schedule.queue[((schedule.machine == machine) & (stage != Stage.DONE))[schedule.queue]]
        for number, operation in enumerate(to_do.tolist(), start=1):
            if stage[operation] == Stage.RUNNING:
                yield moment_cell(instance, schedule.start[operation]), Remark("Already running:")
            elif schedule.changeover_time[operation]:
                yield moment_cell(instance, self._changeover_start[operation]), self._changeover(operation)
            start, end = (moment_cell(instance, each[operation]) for each in (schedule.start, schedule.end))
            neighbours = (", ".join(each[operation]) for each in (self._from, self._to))
            job = instance.operations[operation][0]
            yield start, [number, start, end, job, *self._details(operation).values(), *neighbours, "", ""]

    def _details(self, operation: int) -> dict[str, Value]:
        instance, orders = self._instance, self._instance.orders
        job = instance.operation_job[operation]
        details: dict[str, Value] = {}
        if orders.products:
            details["Product"] = orders.products[job]
        if orders.quantities:
            details["Qty"] = orders.quantities[job]
        details["Operation"] = instance.operations[operation][1]
        if instance.descriptions:
            details["Description"] = instance.descriptions[operation]
        return details

    def _changeover(self, operation: int) -> Remark:
        schedule, instance = self._schedule, self._instance
        changes, start, end = instance.changeovers, self._changeover_start[operation], self._changeover_end[operation]
        assert changes
        before, after = (
            changes.families[each[operation]] for each in (schedule.family_before, changes.operation_family)
        )
        if instance.dates:
            first, last = map(instance.dates.moment, (start, end))
            when = f"{first:%H:%M} to {'' if first.date() == last.date() else f'{day_text(last)} '}{last:%H:%M}"
        else:
            when = f"{instance.time_scale.text(start)} to {amount(instance, 'makespan', end)}"
        time = difference(instance, "total-workload", schedule.changeover_time[operation])
        return Remark(f"Changeover from {before} to {after}: {time}, {when}")
