"""What a replan changes: against the old plan, and against carrying on with it, which is its right-shift repair."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from fjsp.formats.grid.writing import Value
from fjsp.messages import listing
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.progress import GONE, NEW
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.results.result import RunResult
from fjsp.timing.objectives import value_of
from fjsp.timing.repair import right_shift_repair
from mohea.amounts import amount, difference, due_cell, moment_cell
from mohea.choosing.limits import preference
from mohea.choosing.values import LATE_ORDERS, PROMINENCE
from mohea.report.text import wording

COMPARED_PLANS = ("Old plan", "Carrying on", "This plan")
_NOT_PLANNED = -NEVER  # in place of an old completion: the old plan lacked the order


class _Shifts(NamedTuple):
    """What became of the old plan's operations that have not started."""

    reassigned: Integers  # those on another machine
    retimed: Integers  # those on the same machine at another time
    unstarted_count: int


class ReplanChanges:
    """Compares the plans of a replanned shop with its old plan, in sentences and in tables."""

    def __init__(self, instance: Instance) -> None:
        assert instance.progress
        self._instance = instance
        self._progress = instance.progress
        self._was_planned = self._progress.old_machine != NEW
        old_done = np.where(self._was_planned, self._progress.old_end + instance.wait, _NOT_PLANNED)
        self._old_completion = np.maximum.reduceat(old_done, instance.first_operation[:-1])
        self._old_lateness = np.maximum(self._old_completion - instance.orders.due, 0)

    @cached_property
    def _repaired(self) -> Schedule:
        return right_shift_repair(self._instance)

    def _shifts(self, schedule: Schedule) -> _Shifts:
        is_unstarted = self._was_planned & ~self._progress.has_started
        is_retimed = is_unstarted & ~schedule.has_moved & (schedule.start != self._progress.old_start)
        return _Shifts(np.flatnonzero(schedule.has_moved), np.flatnonzero(is_retimed), int(is_unstarted.sum()))

    def _changed_orders(self, schedule: Schedule) -> dict[str, Integers]:
        """The orders that became late or on time, under the words for each kind of change that occurs."""
        is_late = schedule.tardiness > 0
        was_late = self._old_lateness > 0
        is_new = self._old_completion == _NOT_PLANNED
        kinds = {
            "Now late": is_late & ~was_late & ~is_new,
            "New, and late": is_late & is_new,
            "Now on time": was_late & ~is_late,
        }
        return {kind: np.flatnonzero(is_of_kind) for kind, is_of_kind in kinds.items() if is_of_kind.any()}

    def sentences(self, schedule: Schedule, most: int = 8) -> list[str]:
        """The orders that became late or on time, `most` of each by name, and how many operations moved."""
        instance = self._instance
        lines = []
        for kind, jobs in self._changed_orders(schedule).items():
            names = listing((instance.jobs[job] for job in jobs), most)
            lines.append(f"{kind}: {names}.")
        if instance.orders.has_due and not lines:
            lines.append("No order became late or on time.")

        shifts = self._shifts(schedule)
        if len(shifts.reassigned) or len(shifts.retimed):
            unstarted = wording.counted(shifts.unstarted_count, "operation")
            counts = f"{len(shifts.reassigned):,} on another machine and {len(shifts.retimed):,} at another time"
            lines.append(f"Of the old plan's {unstarted} to come: {counts}.")
        else:
            lines.append("No operation moved.")
        return lines

    def figures(self, schedule: Schedule) -> list[list[str]]:
        """A row for each measure: its title, and then its value in each of COLUMNS."""
        instance = self._instance
        rows = []
        if instance.orders.has_due:
            latenesses = (self._old_lateness, self._repaired.tardiness, schedule.tardiness)
            rows.append([LATE_ORDERS.capitalize(), *(f"{np.count_nonzero(lateness):,}" for lateness in latenesses)])
            old_tardiness = int((self._old_lateness * instance.orders.weight).sum())
            rows.append(self._objective_row("tardiness", old_tardiness, schedule))
        if instance.has_costs:
            rows.append(self._objective_row("cost", self._progress.old_cost, schedule))
        rows.append(self._objective_row("makespan", int(self._old_completion.max()), schedule))
        moved = [f"{value_of(plan, 'moved'):,}" for plan in (self._repaired, schedule)]
        rows.append(["On another machine", "", *moved])
        return rows

    def _objective_row(self, objective: str, old_ticks: int, schedule: Schedule) -> list[str]:
        values = (int(old_ticks), value_of(self._repaired, objective), value_of(schedule, objective))
        cells = [amount(self._instance, objective, ticks) for ticks in values]
        return [wording.title(self._instance, objective), *cells]

    def gain(self, result: RunResult) -> str:
        """A sentence on what the best plan that is nowhere worse than carrying on gains over that."""
        repaired = {name: value_of(self._repaired, name) for name in result.objectives}
        points = [wording.objective_ticks(plan) for plan in result.plans]
        no_worse = [
            index
            for index in preference(result, LATE_ORDERS)
            if all(points[index][name] <= ticks for name, ticks in repaired.items())
        ]
        if not no_worse:  # a search always keeps such a plan, so somebody has taken plans out of the file
            return ""

        leading = next(name for name in PROMINENCE if name in repaired)
        best = min(no_worse, key=lambda index: points[index][leading])
        gains = [
            wording.change(self._instance, name, ticks, repaired[name])
            for name, ticks in points[best].items()
            if ticks < repaired[name]
        ]
        carrying_on = "carrying on in the same order, only later"
        if not gains:
            return f"Point {best + 1} matches {carrying_on}; no plan beats that without giving something up."
        return f"Against {carrying_on}, point {best + 1} {' and '.join(gains)}."

    def order_table(self, schedule: Schedule) -> list[list[Value]]:
        """The orders that became late or on time, under a row of headings."""
        rows: list[list[Value]] = [["Order", "Change", "Due", "Was complete", "Now complete", "Late by"]]
        for kind, jobs in self._changed_orders(schedule).items():
            rows += [self._order_row(schedule, job, kind) for job in jobs]
        return rows

    def _order_row(self, schedule: Schedule, job: int, kind: str) -> list[Value]:
        instance = self._instance
        old_completion = self._old_completion[job]
        lateness = schedule.tardiness[job]
        return [
            instance.jobs[job],
            kind,
            due_cell(instance, instance.orders.due[job]),
            "" if old_completion == _NOT_PLANNED else moment_cell(instance, old_completion),
            moment_cell(instance, schedule.completion[job]),
            difference(instance, "makespan", lateness) if lateness else "",
        ]

    def operation_table(self, schedule: Schedule) -> list[list[Value]]:
        """The operations on another machine, then the new ones, then those at another time; each kind by start."""
        shifts = self._shifts(schedule)
        new = np.flatnonzero(~self._was_planned)
        rows: list[list[Value]] = [["Order", "Step", "Was on", "Now on", "Was at", "Now at"]]
        for operations in (shifts.reassigned, new, shifts.retimed):
            by_start = sorted(operations, key=lambda operation: schedule.start[operation])
            rows += [self._operation_row(schedule, operation) for operation in by_start]
        return rows

    def _operation_row(self, schedule: Schedule, operation: int) -> list[Value]:
        instance = self._instance
        job, label = instance.operations[operation]
        return [
            job,
            label,
            self._old_machine_name(operation),
            instance.machines[schedule.machine[operation]],
            moment_cell(instance, self._progress.old_start[operation]) if self._was_planned[operation] else "",
            moment_cell(instance, schedule.start[operation]),
        ]

    def _old_machine_name(self, operation: int) -> str:
        machine = self._progress.old_machine[operation]
        if machine == NEW:
            return "(new)"
        if machine == GONE:
            return "(gone)"
        return self._instance.machines[machine]
