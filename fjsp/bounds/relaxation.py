"""What any plan that ends by a deadline must cost, if only totals count: each machine's load and each job's length.

That is a linear program. The solver only suggests a price for each total's time. Any prices give a true bound, and it
is worked out from them in whole numbers, so no rounding in the solver can make it too high.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp.bounds.ideal import earliest_times, least_tails
from fjsp.model.calendar import FOREVER
from fjsp.model.instance import Instance
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.scale import Integers

_PRECISION = 2**60  # prices are whole numbers of this part of a tick
_DEADLINES, _RAISES = 40, 8
_EFFORT = 250_000_000  # simplex steps times options, which keeps the largest shops quick
_OVERRUN = 1e5  # the program may overrun a total, at this many times the usual price of time


class _Prices(NamedTuple):
    deadline: int
    totals: Integers  # those that have a price
    whole: NDArray[np.object_]
    expense: int  # of the cheapest options at these prices
    expense_by_deadline: int  # of the cheapest that can end by `deadline`


class Relaxation:
    def __init__(self, instance: Instance, weight: Integers, least_makespan: int) -> None:
        self._instance, self._weight, self._first = instance, weight, instance.first_option[:-1]
        self.least_makespan = least_makespan
        self._least, self._most = (int(each.reduceat(weight, self._first).sum()) for each in (np.minimum, np.maximum))
        self._step = max(1, int(np.gcd.reduce(weight)))
        self._lay_out_totals()
        self._prices: list[_Prices] = []
        self.deadlines = [least_makespan]
        if self._most > self._least:
            with suppress(ImportError):  # some releases of HiGHS cannot be loaded beside OR-Tools' own
                self._find_prices()

    def bounds(self, deadlines: Iterable[int]) -> Iterator[tuple[int, int]]:
        """For each deadline, the least total weight."""
        deadlines = list(deadlines)
        if not self._prices:
            yield from ((deadline, self._least) for deadline in deadlines)
            return
        rates = np.zeros((len(self._prices), len(self._head)))
        for row, each in zip(rates, self._prices, strict=True):
            row[each.totals] = each.whole.astype(float) / _PRECISION
        solved = np.array([each.deadline for each in self._prices], float)
        always = np.array([each.expense for each in self._prices], float)
        in_time = np.array([each.expense_by_deadline for each in self._prices], float)
        for deadline, room in zip(deadlines, self._room(np.array(deadlines)), strict=True):
            estimates = np.where(deadline <= solved, in_time, always) / _PRECISION - rates @ room
            prices = self._prices[estimates.argmax()]
            expense = prices.expense_by_deadline if deadline <= prices.deadline else prices.expense
            exact = expense - sum(prices.whole * room[prices.totals].astype(object))
            yield deadline, max(self._least, -(-exact // (_PRECISION * self._step)) * self._step)

    def _lay_out_totals(self) -> None:
        """A total for each machine, and one for the longest chain of each job. Fixed work is in neither."""
        instance, residual = self._instance, ResidualInstance(self._instance)
        head, tail, operation = earliest_times(instance)[0], least_tails(instance), instance.option_operation
        machine, time = instance.option_machine, instance.option_time
        calendars, number = instance.distinct_calendars
        self._soonest = tail[operation]  # by option: when the plan could end with it
        for index, calendar in enumerate(calendars):
            its = number[machine] == index
            self._soonest[its] += calendar.finish(head[operation[its]], time[its])
        self._soonest[residual.is_fixed[operation]] = 0
        options = residual.options
        idle = np.full((2, len(instance.machines)), FOREVER // 4)
        for least, each in zip(idle, (head, tail), strict=True):
            np.minimum.at(least, machine[options], each[operation[options]])
        chains = list(self._chains(residual, head, tail))
        chain_of = np.full(len(head), -1)
        for index, chain in enumerate(chains):
            chain_of[chain] = len(instance.machines) + index
        chained = options[chain_of[operation[options]] >= 0]
        self._total = np.concatenate((machine[options], chain_of[operation[chained]]))
        self._option = np.concatenate((options, chained))
        self._head = np.array([*idle[0], *(head[chain[0]] for chain in chains)])
        self._tail = np.array([*idle[1], *(instance.wait[chain[:-1]].sum() + tail[chain[-1]] for chain in chains)])

    def _chains(self, residual: ResidualInstance, head: Integers, tail: Integers) -> Iterator[list[int]]:
        instance = self._instance
        length, job = np.minimum.reduceat(instance.option_time, self._first) + tail, instance.operation_job
        arcs = instance.arcs[job[instance.arcs[:, 0]] == job[instance.arcs[:, 1]]]
        follower = dict(arcs[np.argsort(length[arcs[:, 1]], kind="stable")].tolist())
        kept = residual.operations
        by_promise = kept[np.lexsort((length[kept], (head + length)[kept]))]  # of each job, the last one counts
        for first in dict(zip(job[by_promise].tolist(), by_promise.tolist(), strict=True)).values():
            chain = [first]
            while chain[-1] in follower:
                chain.append(follower[chain[-1]])
            yield chain

    def _room(self, deadlines: Integers) -> Integers:
        """[deadline, total]: the time that there is for it."""
        until = deadlines[:, None] - self._tail
        room = until - self._head
        for machine, calendar in enumerate(self._instance.calendars):
            room[:, machine] = calendar.worked(until[:, machine]) - calendar.worked(self._head[machine])
        return np.maximum(room, 0)

    def _find_prices(self) -> None:
        """From the deadline that the cheapest options meet down to the earliest, each solve starting from the last."""
        instance, self._steps_left = self._instance, _EFFORT // len(self._weight)
        cheapest = np.lexsort((instance.option_time, self._weight, instance.option_operation))[self._first]
        needed = np.bincount(self._total, instance.option_time[self._option] * np.isin(self._option, cheapest))
        loose = max(self.least_makespan, int(self._soonest[cheapest].max()), 1)
        while (self._room(np.array([loose]))[0, : len(needed)] < needed).any():
            loose += max(1, loose // 8)
        solver, shares = self._program(), np.linspace(1, 0, _DEADLINES) ** 2
        self.deadlines = list(
            dict.fromkeys((self.least_makespan + (loose - self.least_makespan) * shares).astype(int).tolist())
        )
        for deadline in self.deadlines:
            self._solve(solver, deadline)
        for _ in range(_RAISES):
            later = range(self.least_makespan, loose)
            if not (passed := bisect_left(later, True, key=lambda each: next(self.bounds([each]))[1] <= self._most)):
                break
            self.least_makespan += passed  # sooner than that would cost more than any plan can
            self._solve(solver, self.least_makespan)

    def _program(self) -> Any:
        instance, count, totals = self._instance, len(self._weight), len(self._head)
        self._per_weight, self._per_time = float(np.ptp(self._weight)), max(1.0, float(instance.option_time.mean()))
        solver, nothing = import_module("highspy").Highs(), np.zeros(0, np.int32)
        for name, value in {"output_flag": False, "threads": 1, "presolve": "off", "solver": "simplex"}.items():
            solver.setOptionValue(name, value)
        costs = np.append(self._weight / self._per_weight, np.full(totals, _OVERRUN))
        solver.addCols(
            count + totals, costs, np.zeros(len(costs)), np.full(len(costs), np.inf), 0, nothing, nothing, nothing
        )
        row, column = np.append(self._total, np.arange(totals)), np.append(self._option, count + np.arange(totals))
        entry, order = np.append(instance.option_time[self._option] / self._per_time, -np.ones(totals)), row.argsort()
        free, ones = np.full(totals, np.inf), np.ones(len(self._first))
        solver.addRows(
            totals, -free, free, len(row), np.searchsorted(row[order], range(totals)), column[order], entry[order]
        )
        solver.addRows(len(ones), ones, ones, count, self._first, np.arange(count), np.ones(count))
        return solver

    def _solve(self, solver: Any, deadline: int) -> None:
        if self._steps_left <= 0:
            return
        count, totals = len(self._weight), len(self._head)
        is_in_time, room = self._soonest <= deadline, self._room(np.array([deadline]))[0]
        solver.changeColsBounds(count, np.arange(count), np.zeros(count), is_in_time.astype(float))
        solver.changeRowsBounds(totals, np.arange(totals), np.full(totals, -np.inf), room / self._per_time)
        solver.setOptionValue("simplex_iteration_limit", self._steps_left)
        solver.run()
        self._steps_left -= solver.getInfo().simplex_iteration_count
        rates = -np.array(solver.getSolution().row_dual[:totals]) * self._per_weight / self._per_time
        if len(rates) == totals and np.isfinite(rates).all():
            self._prices.append(self._priced(rates.clip(0), deadline, is_in_time))

    def _priced(self, rates: NDArray[np.float64], deadline: int, is_in_time: NDArray[np.bool_]) -> _Prices:
        whole = np.array([int(rate * _PRECISION) for rate in rates.tolist()], object)
        expense, priced = self._weight.astype(object) * _PRECISION, rates[self._total] > 0
        option = self._option[priced]
        np.add.at(expense, option, whole[self._total[priced]] * self._instance.option_time[option].astype(object))
        least, least_in_time = (
            sum(np.minimum.reduceat(each, self._first))
            for each in (expense, np.where(is_in_time, expense, expense.max()))
        )
        return _Prices(deadline, np.flatnonzero(rates), whole[rates > 0], least, least_in_time)
