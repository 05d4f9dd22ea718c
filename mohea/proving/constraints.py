"""The variables and constraints of the CP-SAT model: which option each operation takes, and when it runs."""

from collections.abc import Sequence
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from fjsp.model.changeovers import Changeovers
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.scale import Integers
from mohea.proving.open_time import OpenStretches

_MOST_PAIRS = 20_000  # with more pairs of operations that share a machine, changeovers are left out
_DEPOT = 0  # the node of a machine's circuit that stands for its state before its first open operation


class _ChosenStretch(NamedTuple):
    """The entries of `OpenStretches` for a stretch that the solver chooses."""

    open_before: IntVar
    open_after: IntVar
    closed_before: IntVar


class ScheduleVariables:
    """A schedule of a shop's open work, as variables of `model` that are held to the shop's rules.

    Precedences are stated on the shop's clock. Each machine's queue is stated in that machine's own open time, in
    which it never closes. Calendars count up to `until`, and machines are taken to be always open after that.
    """

    def __init__(self, residual: ResidualInstance, until: int) -> None:
        self.model = CpModel()
        self.residual = residual
        self.shop = shop = residual.shop

        until = max(until, int(residual.release.max()), int(residual.free.max()), residual.now)
        # Enough for any order, as nothing closes after `until`. The last tick is for an operation of time 0.
        self.horizon = until + self._longest_serial_time() + 1
        self._stretches = {
            calendar: OpenStretches.of(calendar, until, self.horizon)
            for calendar in set(shop.calendars)
            if not calendar.is_always_open
        }
        machines = range(len(shop.machines))
        is_queued = shop.has_queue[shop.option_machine]  # a supplier's options are in no machine's list
        self.machine_options = [np.flatnonzero(is_queued & (shop.option_machine == one)).tolist() for one in machines]
        pair_count = sum(len(options) ** 2 for options in self.machine_options)
        self.leaves_out_changeovers = bool(shop.changeovers) and pair_count > _MOST_PAIRS

        self.is_chosen = [self.model.new_bool_var("") for _ in shop.option_time]  # by option
        self.open_start: list[IntVar] = []  # by option, in its machine's open time
        self.start: list[IntVar] = []  # by operation, on the shop's clock
        self.end: list[IntVar] = []
        self.further_costs: list[Any] = []  # a term for each changeover that could cost money, and one for the crews

        for operation in range(len(shop.operations)):
            self._add_operation(operation)
        for operation in residual.anchors.tolist():
            self._add_anchor(operation)
        for predecessor, successor in shop.arcs.tolist():
            self.model.add(self.start[successor] >= self.end[predecessor] + int(shop.wait[predecessor]))
        for machine in np.flatnonzero(shop.has_queue).tolist():
            self._add_queue(machine)
            if shop.changeovers and not self.leaves_out_changeovers:
                self._add_changeovers(machine, shop.changeovers)

    def total(self, amounts: Integers, options: Sequence[int] | None = None) -> LinearExpr:
        """The sum of an amount over the chosen options, among all or among those given."""
        if options is None:
            options = range(len(self.is_chosen))
        literals = [self.is_chosen[option] for option in options]
        return LinearExpr.weighted_sum(literals, amounts[list(options)].tolist())

    def _longest_serial_time(self) -> int:
        """The most that the operations can take one after another, each with its wait and a changeover."""
        shop = self.shop
        rule_sets = shop.changeovers.rules if shop.changeovers else ()
        longest_changeover = max((time for rules in rule_sets for time, _ in rules.values()), default=0)
        longest_times = np.maximum.reduceat(shop.option_time, shop.first_option[:-1])
        return sum((longest_times + shop.wait + longest_changeover).tolist())

    def _new_moment(self, earliest: int = 0) -> IntVar:
        return self.model.new_int_var(earliest, self.horizon, "")

    def _stretches_of(self, machine: int) -> OpenStretches | None:
        """A machine's open stretches, or None if it never closes."""
        return self._stretches.get(self.shop.calendar_of(machine))

    def _open_time(self, machine: int, moment: int) -> int:
        """A moment of the shop's clock, in a machine's open time."""
        stretches = self._stretches_of(machine)
        return stretches.worked(int(moment)) if stretches else int(moment)

    def _add_operation(self, operation: int) -> None:
        """Give an operation a start, an end and exactly one option."""
        shop = self.shop
        model = self.model
        options = range(shop.first_option[operation], shop.first_option[operation + 1])
        literals = [self.is_chosen[option] for option in options]
        times = shop.option_time[options].tolist()
        release = int(self.residual.release[operation])
        start = self._new_moment(release)
        end = self._new_moment(release)
        self.start.append(start)
        self.end.append(end)

        time = model.new_int_var(min(times), max(times), "")
        model.add_exactly_one(literals)
        model.add(time == LinearExpr.weighted_sum(literals, times))

        may_be_interrupted = any(self._stretches_of(machine) for machine in shop.option_machine[options])
        if may_be_interrupted:
            model.add(end >= start + time)
            for option in options:
                self._add_open_start(operation, option)
        else:
            model.new_interval_var(start, time, end, "")
            self.open_start.extend(start for _ in options)

    def _add_anchor(self, operation: int) -> None:
        """Hold frozen or pinned work to its start, which is its release."""
        (option,) = self.shop.options_of(operation)
        open_release = self._open_time(self.shop.option_machine[option], self.residual.release[operation])
        self.model.add(self.open_start[option] <= open_release)

    def _add_open_start(self, operation: int, option: int) -> None:
        """Give an option a start in its machine's open time, and tie it to the operation's times if it is chosen."""
        model = self.model
        is_chosen = self.is_chosen[option]
        open_start = self._new_moment()
        self.open_start.append(open_start)
        stretches = self._stretches_of(self.shop.option_machine[option])
        if stretches is None:
            model.add(self.start[operation] == open_start).only_enforce_if(is_chosen)
            return

        time = int(self.shop.option_time[option])
        needs_one_stretch = self.shop.unbroken[operation] or time == 0
        first = self._choose_stretch(stretches)
        last = first if needs_one_stretch else self._choose_stretch(stretches)
        model.add(open_start >= first.open_before).only_enforce_if(is_chosen)
        # Even an operation of time 0 starts before its machine closes.
        model.add(open_start + max(time, 1) <= last.open_after).only_enforce_if(is_chosen)
        model.add(self.start[operation] <= open_start + first.closed_before).only_enforce_if(is_chosen)
        model.add(self.end[operation] >= open_start + time + last.closed_before).only_enforce_if(is_chosen)

    def _choose_stretch(self, stretches: OpenStretches) -> _ChosenStretch:
        number = self.model.new_int_var(0, len(stretches) - 1, "")
        chosen = _ChosenStretch(self._new_moment(), self._new_moment(), self._new_moment())
        self.model.add_element(number, stretches.open_before, chosen.open_before)
        self.model.add_element(number, stretches.open_after, chosen.open_after)
        self.model.add_element(number, stretches.closed_before, chosen.closed_before)
        return chosen

    def _add_queue(self, machine: int) -> None:
        """Let a machine run one operation at a time, and only after its fixed work."""
        model = self.model
        options = self.machine_options[machine]
        free_from = self._open_time(machine, self.residual.free[machine])
        if free_from > 0:
            for option in options:
                model.add(self.open_start[option] >= free_from).only_enforce_if(self.is_chosen[option])
        intervals = [
            model.new_optional_fixed_size_interval_var(
                self.open_start[option], int(self.shop.option_time[option]), self.is_chosen[option], ""
            )
            for option in options
        ]
        model.add_no_overlap(intervals)

    def _add_changeovers(self, machine: int, changeovers: Changeovers) -> None:
        """Order a machine's chosen options as a circuit from the depot, with a changeover on each arc."""
        model = self.model
        options = self.machine_options[machine]
        if not options or not changeovers.machine_rules[machine]:
            return
        option_at = dict(enumerate(options, start=_DEPOT + 1))
        family_at = {_DEPOT: int(changeovers.first_family[machine])}
        for node, option in option_at.items():
            family_at[node] = int(changeovers.operation_family[self.shop.option_operation[option]])

        # A node with an arc to itself is left out of the circuit.
        is_idle = model.new_bool_var("")
        arcs: list[Any] = [(_DEPOT, _DEPOT, is_idle)]
        for node, option in option_at.items():
            arcs.append((node, node, ~self.is_chosen[option]))
            model.add_implication(self.is_chosen[option], ~is_idle)

        for before, after in permutations(family_at, 2):
            is_next = model.new_bool_var("")
            arcs.append((before, after, is_next))
            if after == _DEPOT:
                continue
            free_from: Any
            if before == _DEPOT:
                free_from = self._first_changeover_from(machine, family_at[after])
            else:
                free_from = self.open_start[option_at[before]] + int(self.shop.option_time[option_at[before]])
            time, cost = changeovers.between(machine, family_at[before], family_at[after])
            model.add(self.open_start[option_at[after]] >= free_from + time).only_enforce_if(is_next)
            if cost:
                self.further_costs.append(cost * is_next)
        model.add_circuit(arcs)

    def _first_changeover_from(self, machine: int, family: int) -> int:
        """When a machine may begin to change over for its first open operation, in its open time.

        A new changeover begins after now. Only the one that the old plan had next may have begun already.
        """
        residual = self.residual
        free_from = residual.free[machine]
        if residual.prepared[machine] != family:
            free_from = max(free_from, residual.now)
        return self._open_time(machine, free_from)
