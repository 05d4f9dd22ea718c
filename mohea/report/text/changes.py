"""A replan's plans against the old plan as it was made, and against carrying on with it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fjsp.formats.grid.writing import Value
from fjsp.messages import listing
from fjsp.model.orders import NEVER
from fjsp.model.progress import GONE, NEW
from fjsp.model.scale import Booleans, Integers
from fjsp.model.schedule import Schedule
from fjsp.results.result import RunResult
from fjsp.timing.objectives import value_of
from fjsp.timing.padding import is_at_risk
from mohea.amounts import amount, difference, due_cell, moment_cell
from mohea.choosing.values import LATE_ORDERS, ORDERS_AT_RISK
from mohea.report.text import wording

COMPARED_PLANS = ("Old plan", "Carrying on", "This plan")
_NOT_PLANNED = -NEVER  # in place of an old completion: the old plan lacked the order


class _Shifts(NamedTuple):
    """What became of the old plan's operations that have not started."""

    reassigned: Integers  # those on another machine
    reordered: Integers  # those on the same machine, behind another operation than before
    retimed: Integers  # the others that start at another time
    unstarted_count: int


class ReplanChanges:
    """Compares the plans of a replanned shop with its old plan, in sentences and in tables."""

    def __init__(self, result: RunResult) -> None:
        instance = result.instance
        assert instance.progress
        self._instance = instance
        self._progress = instance.progress
        self._kept = result.plans[result.keep_index].schedule
        self._was_planned = self._progress.old_machine != NEW
        old_done = np.where(self._was_planned, self._progress.old_end + instance.wait, _NOT_PLANNED)
        self._old_completion = np.maximum.reduceat(old_done, instance.first_operation[:-1])
        self._old_lateness = np.maximum(self._old_completion - instance.orders.due, 0)

    def _shifts(self, schedule: Schedule) -> _Shifts:
        is_unstarted = self._was_planned & ~self._progress.has_started
        has_moved = schedule.has_moved
        is_reordered = schedule.is_reordered
        is_retimed = is_unstarted & ~has_moved & ~is_reordered & (schedule.start != self._progress.old_start)
        return _Shifts(
            reassigned=np.flatnonzero(has_moved),
            reordered=np.flatnonzero(is_reordered),
            retimed=np.flatnonzero(is_retimed),
            unstarted_count=int(is_unstarted.sum()),
        )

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
        if len(shifts.reassigned) or len(shifts.reordered) or len(shifts.retimed):
            unstarted = wording.counted(shifts.unstarted_count, "operation")
            counts = (
                f"{len(shifts.reassigned):,} on another machine, {len(shifts.reordered):,} reordered "
                f"and {len(shifts.retimed):,} only at another time"
            )
            lines.append(f"Of the old plan's {unstarted} to come: {counts}.")
        else:
            lines.append("No operation moved.")
        return lines

    def figures(self, schedule: Schedule) -> list[list[str]]:
        """A row for each measure: its title, and then its value in each of COMPARED_PLANS."""
        instance = self._instance
        rows = []
        if instance.orders.has_due:
            old_late = f"{np.count_nonzero(self._old_lateness):,}"
            rows.append([LATE_ORDERS.capitalize(), old_late, *self._counts(lambda plan: plan.tardiness, schedule)])
            rows.append([ORDERS_AT_RISK.capitalize(), "", *self._counts(is_at_risk, schedule)])
            old_tardiness = int((self._old_lateness * instance.orders.weight).sum())
            rows.append(self._objective_row("tardiness", old_tardiness, schedule))
        if instance.allowance:
            rows.append(self._objective_row("padded-tardiness", None, schedule))
        if instance.has_costs:
            rows.append(self._objective_row("cost", self._progress.old_cost, schedule))
        rows.append(self._objective_row("makespan", int(self._old_completion.max()), schedule))
        rows.append(["On another machine", "", *self._counts(lambda plan: plan.has_moved, schedule)])
        rows.append(["Reordered", "", *self._counts(lambda plan: plan.is_reordered, schedule)])
        return rows

    def _counts(self, marks: Callable[[Schedule], Integers | Booleans], schedule: Schedule) -> list[str]:
        """How many orders or operations are marked, in the plan in use and in another."""
        return [f"{np.count_nonzero(marks(plan)):,}" for plan in (self._kept, schedule)]

    def _objective_row(self, objective: str, old_ticks: int | None, schedule: Schedule) -> list[str]:
        instance = self._instance
        old_cell = "" if old_ticks is None else amount(instance, objective, int(old_ticks))
        cells = [amount(instance, objective, value_of(plan, objective)) for plan in (self._kept, schedule)]
        return [wording.title(instance, objective), old_cell, *cells]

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
        """The operations that change, the most disturbing kind first, and each kind by start."""
        shifts = self._shifts(schedule)
        kinds = {
            "machine": shifts.reassigned,
            "new": np.flatnonzero(~self._was_planned),
            "reordered": shifts.reordered,
            "time": shifts.retimed,
        }
        rows: list[list[Value]] = [["Order", "Step", "Was on", "Now on", "Was at", "Now at", "Change"]]
        for kind, operations in kinds.items():
            by_start = sorted(operations, key=lambda operation: schedule.start[operation])
            rows += [[*self._operation_row(schedule, operation), kind] for operation in by_start]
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
