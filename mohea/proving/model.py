"""A shop as a CP-SAT model.

Where it is not exact it allows more than the shop does, and never less, so its bounds are the shop's. A solution only
suggests machines and an order: the plan is timed by the shop's own rules, and checked.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice, permutations
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python.cp_model import CpModel, LinearExpr

from fjsp.errors import InputError
from fjsp.model.calendar import Calendar
from fjsp.model.changeovers import Changeovers
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.progress import NEW
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.checker import violations
from fjsp.timing.timetable import retimed

_MOST_STRETCHES = 120  # of a calendar; from there on, its machines are taken to be always open
_MOST_PAIRS = 20_000  # of operations on one machine, over all machines; beyond that, changeovers are left out


class _Clock(NamedTuple):
    """A calendar's stretches: the open time before each and after it, and the closed time before it."""

    before: list[int]
    after: list[int]
    closed: list[int]

    @classmethod
    def of(cls, calendar: Calendar, until: int, horizon: int) -> "_Clock":
        stretches = list(islice(calendar.stretches(0, until), _MOST_STRETCHES))
        opens, closes = np.array(
            [(0, 0), *stretches, (stretches[-1][1] if len(stretches) == _MOST_STRETCHES else until, horizon)]
        ).T
        if len(opens) > 2 and closes[-2] == opens[-1]:
            opens, closes = opens[:-1], np.delete(closes, -2)
        after = np.cumsum(closes - opens)
        return cls((after - closes + opens).tolist(), after.tolist(), (closes - after).tolist())

    def worked(self, moment: int) -> int:
        return max(min(after, moment - closed) for after, closed in zip(self.after, self.closed, strict=True))


class ShopModel:
    """Calendars count up to `until`. Each machine's queue is in its own open time, where it never closes."""

    def __init__(self, instance: Instance, objectives: Sequence[str], until: int) -> None:
        self._whole, self._residual, self.model = instance, ResidualInstance(instance), CpModel()
        self._shop = shop = self._residual.shop
        rules = shop.changeovers.rules if shop.changeovers else ()
        changing = max((time for each in rules for time, _ in each.values()), default=0)
        longest = np.maximum.reduceat(shop.option_time, shop.first_option[:-1]) + shop.wait + changing
        until = max(until, int(self._residual.release.max()), int(self._residual.free.max()), self._residual.now)
        self._horizon = until + sum(longest.tolist())  # enough for any order, as nothing closes after `until`
        closing = {each for each in shop.calendars if not each.is_always_open}
        self._clocks = {calendar: _Clock.of(calendar, until, self._horizon) for calendar in closing}
        self._uses = [self.model.new_bool_var("") for _ in shop.option_time]
        self._begins: list[Any] = []  # by option, in its machine's open time
        self._starts, self._ends = zip(*map(self._add_operation, range(len(shop.operations))), strict=True)
        for before, after in shop.arcs.tolist():
            self.model.add(self._starts[after] >= self._ends[before] + int(shop.wait[before]))
        self._on_machines = [np.flatnonzero(shop.option_machine == each).tolist() for each in range(len(shop.machines))]
        self._has_changeovers = sum(len(options) ** 2 for options in self._on_machines) <= _MOST_PAIRS
        self._charges: list[Any] = []
        for machine, options in enumerate(self._on_machines):
            self._add_queue(machine, options)
        self.values = {name: getattr(self, "_" + name.replace("-", "_"))() for name in objectives}
        if fault := self.model.validate():
            raise InputError(f"the numbers of {instance.name} are too large for CP-SAT: {fault.splitlines()[0][:80]}")

    @property
    def leaves_out_changeovers(self) -> bool:
        return bool(self._shop.changeovers) and not self._has_changeovers

    def hint(self, model: CpModel, schedule: Schedule) -> None:
        options, starts = self._residual.cut(schedule.option, schedule.start)
        for use, is_used in zip(self._uses, np.isin(range(len(self._uses)), options).tolist(), strict=True):
            model.add_hint(use, is_used)
        ends = schedule.end[self._residual.operations]
        for variable, moment in zip((*self._starts, *self._ends), (*starts.tolist(), *ends.tolist()), strict=True):
            model.add_hint(variable, min(moment, self._horizon))

    def schedule_of(self, solution: Integers) -> Schedule | None:
        whole, shop = self._whole, self._shop
        options = np.flatnonzero(solution[[use.index for use in self._uses]])
        begins = solution[[self._begins[option].index for option in options]]
        starts = solution[[start.index for start in self._starts]]
        order = np.lexsort((shop.name_rank, shop.depth, starts, shop.option_time[options], begins))
        with suppress(InputError):
            machine = whole.option_machine[self._residual.joined(options, starts)[0]]
            fixed = np.flatnonzero(self._residual.is_fixed)
            if not violations(schedule := retimed(whole, machine, np.append(fixed, self._residual.operations[order]))):
                return schedule
        return None

    def _moment(self, earliest: int = 0) -> Any:
        return self.model.new_int_var(earliest, self._horizon, "")

    def _add_operation(self, operation: int) -> tuple[Any, Any]:
        shop, model, options = self._shop, self.model, slice(*self._shop.first_option[operation : operation + 2])
        uses, times = self._uses[options], shop.option_time[options].tolist()
        start, end = (self._moment(int(self._residual.release[operation])) for _ in range(2))
        clocks = [self._clocks.get(shop.calendar_of(machine)) for machine in shop.option_machine[options]]
        length = model.new_int_var(min(times), max(times), "")
        model.add_exactly_one(uses)
        model.add(length == LinearExpr.weighted_sum(uses, times))
        if any(clocks):
            model.add(end >= start + length)
        else:
            model.new_interval_var(start, length, end, "")
        for use, time, clock in zip(uses, times, clocks, strict=True):
            begin = self._moment() if any(clocks) else start
            self._begins.append(begin)
            if clock:
                first = self._stretch(clock)
                last = first if shop.unbroken[operation] and time else self._stretch(clock)
                model.add(begin >= first.before).only_enforce_if(use)
                model.add(begin + time <= last.after).only_enforce_if(use)
                model.add(start <= begin + first.closed).only_enforce_if(use)
                model.add(end >= begin + time + last.closed).only_enforce_if(use)
            elif any(clocks):
                model.add(start == begin).only_enforce_if(use)
        return start, end

    def _stretch(self, clock: _Clock) -> Any:
        """One of its stretches, for the solver to choose."""
        number, entries = self.model.new_int_var(0, len(clock.before) - 1, ""), [self._moment() for _ in clock]
        for entry, column in zip(entries, clock, strict=True):
            self.model.add_element(number, column, entry)
        return _Clock(*entries)

    def _worked(self, machine: int, moment: int) -> int:
        clock = self._clocks.get(self._shop.calendar_of(machine))
        return clock.worked(int(moment)) if clock else int(moment)

    def _add_queue(self, machine: int, options: list[int]) -> None:
        shop, model = self._shop, self.model
        free = self._worked(machine, self._residual.free[machine])
        for option in options if free else ():
            model.add(self._begins[option] >= free).only_enforce_if(self._uses[option])
        model.add_no_overlap(
            model.new_optional_fixed_size_interval_var(
                self._begins[each], int(shop.option_time[each]), self._uses[each], ""
            )
            for each in options
        )
        if shop.changeovers and self._has_changeovers and shop.changeovers.machine_rules[machine] and options:
            self._add_changeovers(machine, options, shop.changeovers)

    def _add_changeovers(self, machine: int, options: list[int], changes: Changeovers) -> None:
        """A round trip from the machine's first family through the operations that it takes."""
        shop, model, residual = self._shop, self.model, self._residual
        families = [
            int(changes.first_family[machine]),
            *changes.operation_family[shop.option_operation[options]].tolist(),
        ]
        is_idle = model.new_bool_var("")
        arcs: list[Any] = [
            (0, 0, is_idle),
            *((node, node, ~self._uses[option]) for node, option in enumerate(options, 1)),
        ]
        for option in options:
            model.add_implication(self._uses[option], ~is_idle)
        for before, after in permutations(range(len(families)), 2):
            arcs.append((before, after, follows := model.new_bool_var("")))
            if after:
                time, cost = changes.between(machine, families[before], families[after])
                if before:
                    free = self._begins[options[before - 1]] + int(shop.option_time[options[before - 1]])
                else:
                    now = residual.now * (residual.prepared[machine] != families[after])
                    free = self._worked(machine, max(residual.free[machine], now))
                model.add(self._begins[options[after - 1]] >= free + time).only_enforce_if(follows)
                self._charges += [cost * follows] * bool(cost)
        model.add_circuit(arcs)

    def _sum(self, amounts: Integers, options: Sequence[int]) -> Any:
        return LinearExpr.weighted_sum([self._uses[each] for each in options], amounts[list(options)].tolist())

    def _completions(self) -> dict[int, list[Any]]:
        wait, last_of = self._shop.wait.tolist(), enumerate(self._shop.last_of)
        return {job: [self._ends[each] + wait[each] for each in operations] for job, operations in last_of}

    # The objectives, each by its name.

    def _makespan(self) -> Any:
        least = max(0, int(self._residual.completion.max()))
        makespan = self.model.new_int_var(least, max(least, self._horizon), "")
        for done in self._completions().values():
            for moment in done:
                self.model.add(makespan >= moment)
        for options in self._on_machines:  # implied, but it gives the solver's linear program something to hold
            self.model.add(makespan >= self._sum(self._shop.option_time, options))
        return makespan

    def _cost(self) -> Any:
        operations = self._sum(self._shop.option_cost, range(len(self._uses)))
        return operations + LinearExpr.sum(self._charges) + self._residual.spent["cost"]

    def _total_workload(self) -> Any:
        return self._sum(self._shop.option_time, range(len(self._uses))) + self._residual.spent["work"]

    def _max_workload(self) -> Any:
        fixed = self._residual.by_machine(self._residual.fixed.time).tolist()
        busiest = self.model.new_int_var(0, self._horizon + max(fixed), "")
        for load, options in zip(fixed, self._on_machines, strict=True):
            self.model.add(busiest >= load + self._sum(self._shop.option_time, options))
        return busiest

    def _tardiness(self) -> Any:
        orders, terms = self._shop.orders, []
        for job, done in self._completions().items():
            if (due := int(orders.due[job])) < NEVER:
                terms.append(
                    int(orders.weight[job]) * (late := self.model.new_int_var(0, max(0, self._horizon - due), ""))
                )
                for moment in done:
                    self.model.add(late >= moment - due)
        return LinearExpr.sum(terms) + self._residual.spent["tardiness"]

    def _moved(self) -> Any:
        assert self._whole.progress
        old = self._whole.progress.old_machine[self._residual.operations][self._shop.option_operation]
        moves = (old != self._shop.option_machine) & (old != NEW)
        return self._sum(moves.astype(int), range(len(self._uses))) + self._residual.spent["moved"]
