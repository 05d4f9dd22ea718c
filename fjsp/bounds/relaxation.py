"""A lower bound on the cost, or the workload, of any plan that ends by a deadline.

The bound is a Lagrangian relaxation of the capacity rows: each machine's load and each job's length. A linear program
only suggests the multipliers, called prices here. Any prices give a true bound, and it is worked out from them in
whole numbers, so no rounding in the solver can make it too high.

Fisher (1981), "The Lagrangian relaxation method for solving integer programming problems", describes the method.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp.bounds.capacities import CapacityRows
from fjsp.bounds.linear_program import AssignmentProgram
from fjsp.model import features
from fjsp.model.instance import Instance
from fjsp.model.scale import Integers

_MODELLED = {
    features.COSTS,
    features.RELEASES,
    features.FORKS,
    features.ORDER_PRECEDENCES,
    features.WAITS,
    features.CALENDARS,
    features.WORK_UNDER_WAY,
}
# None of these can make a plan shorter or cheaper, so the bound stays true without them.
_SAFELY_IGNORED = {features.CHANGEOVERS, features.UNBROKEN, features.DUE_DATES, features.RESOURCES}
RELAXATION = features.Support("the bound curve", features.LABELS | _MODELLED | _SAFELY_IGNORED)

_PRICE_SCALE = 2**60  # an exact price is a whole number of parts of a tick, of which a tick has so many
_SOLVED_DEADLINES = 40  # the linear program is solved at up to so many deadlines
_MAKESPAN_ROUNDS = 8  # the most times that the makespan bound is raised and priced anew
_DEADLINE_GROWTH = 8  # the search for a loose deadline lengthens it by one part in so many at each step


class _Prices(NamedTuple):
    """The prices that were found at one deadline. All amounts are multiplied by `_PRICE_SCALE`.

    An option's charge is its weight, plus its time at the price of each row that it counts in.
    """

    deadline: int
    rows: Integers  # the capacity rows that have a price
    row_prices: NDArray[np.object_]  # Python integers, which cannot overflow
    least_charge: int  # the sum of each operation's least charge
    least_charge_in_time: int  # the same among the options that can end by `deadline`


class Relaxation:
    """Bounds on the total `weight` of a plan's options, for any deadline.

    `least_makespan` is the given bound on the makespan, raised where the prices prove more. `deadlines` are those at
    which prices were sought. Of a shop that `RELAXATION` does not cover, it proves nothing: every bound is 0.
    """

    def __init__(self, instance: Instance, weight: Integers, least_makespan: int) -> None:
        self.least_makespan = least_makespan
        self.deadlines = [least_makespan]
        self._instance = instance
        self._weight = weight
        self._prices: list[_Prices] = []
        self._least_weight = 0
        if not RELAXATION.covers(instance):
            return

        self._first_option = instance.first_option[:-1]
        self._least_weight = int(np.minimum.reduceat(weight, self._first_option).sum())
        self._most_weight = int(np.maximum.reduceat(weight, self._first_option).sum())
        self._weight_step = max(1, int(np.gcd.reduce(weight)))  # every total weight is a multiple of this
        if self._most_weight > self._least_weight:
            self._rows = CapacityRows(instance)
            with suppress(ImportError):  # some releases of HiGHS cannot be loaded beside OR-Tools' own
                self._find_prices()

    def bounds(self, deadlines: Iterable[int]) -> Iterator[tuple[int, int]]:
        """Each deadline, with the least total weight of a plan that ends by then."""
        deadlines = list(deadlines)
        if not self._prices:
            yield from ((deadline, self._least_weight) for deadline in deadlines)
            return

        # Floating point picks the most promising prices for each deadline. Only those are then applied exactly.
        price_matrix = np.zeros((len(self._prices), len(self._rows)))
        for number, prices in enumerate(self._prices):
            price_matrix[number, prices.rows] = prices.row_prices.astype(float) / _PRICE_SCALE
        priced_at = np.array([prices.deadline for prices in self._prices], float)
        least_charge = np.array([prices.least_charge for prices in self._prices], float)
        least_charge_in_time = np.array([prices.least_charge_in_time for prices in self._prices], float)

        for deadline, capacity in zip(deadlines, self._rows.capacities(np.array(deadlines)), strict=True):
            charges = np.where(deadline <= priced_at, least_charge_in_time, least_charge) / _PRICE_SCALE
            estimates = charges - price_matrix @ capacity
            yield deadline, self._exact_bound(self._prices[estimates.argmax()], deadline, capacity)

    def _exact_bound(self, prices: _Prices, deadline: int, capacity: Integers) -> int:
        """The least charge less what the capacity is worth, rounded up to a total that a plan can have."""
        charge = prices.least_charge_in_time if deadline <= prices.deadline else prices.least_charge
        capacity_worth = sum(prices.row_prices * capacity[prices.rows].astype(object))
        steps, remainder = divmod(charge - capacity_worth, _PRICE_SCALE * self._weight_step)
        if remainder:
            steps += 1
        return max(self._least_weight, steps * self._weight_step)

    def _find_prices(self) -> None:
        """Price the deadlines from the loosest down to the earliest, and then try to rule out the earliest ones."""
        loose = self._loose_deadline()
        program = AssignmentProgram(self._instance, self._weight, self._rows)

        shares = np.linspace(1, 0, _SOLVED_DEADLINES) ** 2  # densest at the early end, where the curve is steepest
        deadlines = self.least_makespan + (loose - self.least_makespan) * shares
        self.deadlines = list(dict.fromkeys(deadlines.astype(int).tolist()))
        for deadline in self.deadlines:
            self._price(program, deadline)

        for _ in range(_MAKESPAN_ROUNDS):
            impossible_count = bisect_left(range(self.least_makespan, loose), True, key=self._may_be_met)
            if not impossible_count:
                break
            self.least_makespan += impossible_count
            self._price(program, self.least_makespan)

    def _may_be_met(self, deadline: int) -> bool:
        """False if ending by a deadline would take more weight than any plan has."""
        _, bound = next(self.bounds([deadline]))
        return bound <= self._most_weight

    def _loose_deadline(self) -> int:
        """A deadline by which the options of least weight fit in every row, so that a later one has no lower bound."""
        instance = self._instance
        by_weight = np.lexsort((instance.option_time, self._weight, instance.option_operation))
        lightest = by_weight[self._first_option]
        loads = self._rows.loads(lightest)
        deadline = max(self.least_makespan, int(self._rows.least_makespan_with[lightest].max()), 1)
        while (self._rows.capacity(deadline) < loads).any():
            deadline += max(1, deadline // _DEADLINE_GROWTH)
        return deadline

    def _price(self, program: AssignmentProgram, deadline: int) -> None:
        """Ask the linear program for prices at a deadline, and keep them in whole numbers."""
        suggested = program.prices(deadline)
        if suggested is None:
            return
        row_prices = np.array([int(price * _PRICE_SCALE) for price in suggested.tolist()], object)
        has_price = suggested > 0

        is_priced_entry = has_price[self._rows.entry_row]
        rows = self._rows.entry_row[is_priced_entry]
        options = self._rows.entry_option[is_priced_entry]
        charge = self._weight.astype(object) * _PRICE_SCALE
        np.add.at(charge, options, row_prices[rows] * self._instance.option_time[options].astype(object))

        is_in_time = self._rows.least_makespan_with <= deadline
        charge_in_time = np.where(is_in_time, charge, charge.max())
        prices = _Prices(
            deadline=deadline,
            rows=np.flatnonzero(has_price),
            row_prices=row_prices[has_price],
            least_charge=sum(np.minimum.reduceat(charge, self._first_option)),
            least_charge_in_time=sum(np.minimum.reduceat(charge_in_time, self._first_option)),
        )
        self._prices.append(prices)
