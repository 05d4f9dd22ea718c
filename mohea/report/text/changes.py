"""What a replan changes: against the old plan, and against carrying on with it."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fjsp.formats.grid.writing import Value
from fjsp.messages import listing
from fjsp.model.instance import Instance
from fjsp.model.objectives import value_of
from fjsp.model.orders import NEVER
from fjsp.model.progress import GONE, NEW
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.results.result import Point, RunResult
from fjsp.timing.timetable import right_shift_repair
from mohea.amounts import amount, difference, due_cell, moment_cell
from mohea.choosing.choice import LATE_ORDERS, PROMINENCE, preference
from mohea.report.text import wording

COLUMNS = ("Old plan", "Carrying on", "This plan")


class Moves(NamedTuple):
    """Operations of the old plan that have not started."""

    elsewhere: Integers
    retimed: Integers  # on the same machine
    waiting: int  # how many there are in all


class Changes:
    def __init__(self, instance: Instance) -> None:
        assert instance.progress
        self._instance, self._standing = instance, instance.progress
        self._was_planned = self._standing.old_machine != NEW
        done = np.where(self._was_planned, self._standing.old_end + instance.wait, -NEVER)
        self._old_completion = np.maximum.reduceat(done, instance.first_operation[:-1])
        self._old_lateness = np.maximum(self._old_completion - instance.orders.due, 0)

    @cached_property
    def onward(self) -> Schedule:
        return right_shift_repair(self._instance)

    def moves(self, schedule: Schedule) -> Moves:
        waiting = self._was_planned & ~self._standing.has_started
        retimed = waiting & ~schedule.has_moved & (schedule.start != self._standing.old_start)
        return Moves(np.flatnonzero(schedule.has_moved), np.flatnonzero(retimed), int(waiting.sum()))

    def turned(self, schedule: Schedule) -> dict[str, Integers]:
        """The orders whose fate has changed."""
        is_late, was_late, is_new = schedule.lateness > 0, self._old_lateness > 0, self._old_completion == -NEVER
        kinds = {
            "Now late": is_late & ~was_late & ~is_new,
            "New, and late": is_late & is_new,
            "Now on time": was_late & ~is_late,
        }
        return {kind: np.flatnonzero(jobs) for kind, jobs in kinds.items() if jobs.any()}

    def sentences(self, schedule: Schedule, most: int = 8) -> list[str]:
        instance, moves = self._instance, self.moves(schedule)
        lines = [
            f"{kind}: {listing((instance.jobs[job] for job in jobs), most)}."
            for kind, jobs in self.turned(schedule).items()
        ]
        if instance.orders.has_due and not lines:
            lines.append("No order became late or on time.")
        if len(moves.elsewhere) + len(moves.retimed):
            counts = f"{len(moves.elsewhere):,} on another machine and {len(moves.retimed):,} at another time"
            lines.append(f"Of the old plan's {wording.counted(moves.waiting, 'operation')} to come: {counts}.")
        else:
            lines.append("No operation moved.")
        return lines

    def figures(self, schedule: Schedule) -> list[list[str]]:
        """A row for each measure: its title, and then its value in each of COLUMNS."""
        instance, orders, plans = self._instance, self._instance.orders, (self.onward, schedule)
        old = {
            "tardiness": orders.has_due and (self._old_lateness * orders.weight).sum(),
            "cost": self._standing.old_cost,
            "makespan": self._old_completion.max(),
        }
        shown = [name for name, has in zip(old, (orders.has_due, instance.has_costs, True), strict=True) if has]
        rows = [
            [wording.title(instance, name), *(amount(instance, name, int(ticks)) for ticks in values)]
            for name in shown
            for values in [(old[name], *(value_of(plan, name) for plan in plans))]
        ]
        if orders.has_due:
            lateness = (self._old_lateness, *(plan.lateness for plan in plans))
            rows.insert(0, [LATE_ORDERS.capitalize(), *(f"{np.count_nonzero(each):,}" for each in lateness)])
        return [*rows, ["On another machine", "", *(f"{value_of(plan, 'moved'):,}" for plan in plans)]]

    def gain(self, result: RunResult) -> str:
        """The front always has a plan that is no worse than carrying on in any objective."""
        onward = {name: value_of(self.onward, name) for name in result.objectives}
        leading = next(name for name in PROMINENCE if name in onward)
        as_good = [
            index
            for index in preference(result, LATE_ORDERS)
            if all(ours <= theirs for ours, theirs in zip(result.front[index].ticks, onward.values(), strict=True))
        ]
        subject = "carrying on in the same order, only later"
        if not as_good:  # somebody has taken plans out of the file
            return ""
        index = min(as_good, key=lambda each: result.front[each].ticks[result.objectives.index(leading)])
        gains = list(self._gains(result.front[index], onward))
        if not gains:
            return f"Point {index + 1} matches {subject}; no plan beats that without giving something up."
        return f"Against {subject}, point {index + 1} {' and '.join(gains)}."

    def _gains(self, plan: Point, onward: dict[str, int]) -> Iterator[str]:
        for name, ticks in zip(plan.objectives, plan.ticks, strict=True):
            if ticks < onward[name]:
                yield wording.change(self._instance, name, ticks, onward[name])

    def order_table(self, schedule: Schedule) -> list[list[Value]]:
        instance = self._instance
        rows: list[list[Value]] = [
            [
                instance.jobs[job],
                kind,
                due_cell(instance, instance.orders.due[job]),
                "" if self._old_completion[job] == -NEVER else moment_cell(instance, self._old_completion[job]),
                moment_cell(instance, schedule.completion[job]),
                difference(instance, "makespan", schedule.lateness[job]) if schedule.lateness[job] else "",
            ]
            for kind, jobs in self.turned(schedule).items()
            for job in jobs
        ]
        return [["Order", "Change", "Due", "Was complete", "Now complete", "Late by"], *rows]

    def operation_table(self, schedule: Schedule) -> list[list[Value]]:
        """Those on another machine first, then the new ones, then those at another time; each by its start."""
        instance, progress, moves = self._instance, self._standing, self.moves(schedule)
        rows: list[list[Value]] = [["Order", "Step", "Was on", "Now on", "Was at", "Now at"]]
        for operations in (moves.elsewhere, np.flatnonzero(~self._was_planned), moves.retimed):
            for each in sorted(operations, key=schedule.start.__getitem__):
                old, is_new = progress.old_machine[each], not self._was_planned[each]
                was_on = "(new)" if is_new else "(gone)" if old == GONE else instance.machines[old]
                times = (
                    "" if is_new else moment_cell(instance, progress.old_start[each]),
                    moment_cell(instance, schedule.start[each]),
                )
                rows.append([*instance.operations[each], was_on, instance.machines[schedule.machine[each]], *times])
        return rows
