"""The linear program whose dual values suggest a price for the time of each capacity row."""

from importlib import import_module

import numpy as np
from numpy.typing import NDArray

from fjsp.bounds.capacities import CapacityRows
from fjsp.model.instance import Instance
from fjsp.model.scale import Integers

_EFFORT = 250_000_000  # simplex iterations times options over all solves, which keeps the largest shops quick
_OVERRUN_PRICE = 1e5  # a row may be overrun at this many times the usual price of time, so every deadline has duals
_HIGHS_OPTIONS = {"output_flag": False, "threads": 1, "presolve": "off", "solver": "simplex"}


class AssignmentProgram:
    """Shares each operation among its options so that the capacity rows hold, at the least total weight.

    The columns are each option's share, and then each capacity row's overrun. The rows are the capacity rows, and then
    one for each operation, whose shares add up to 1. Each solve starts from the basis of the one before.
    """

    def __init__(self, instance: Instance, weight: Integers, rows: CapacityRows) -> None:
        self._instance = instance
        self._rows = rows
        self._option_count = len(weight)
        self._iterations_left = _EFFORT // self._option_count
        # The solver sees weights and times in these units, which brings both near 1.
        self._weight_unit = float(np.ptp(weight))
        self._time_unit = max(1.0, float(instance.option_time.mean()))

        self._highs = import_module("highspy").Highs()
        for name, value in _HIGHS_OPTIONS.items():
            self._highs.setOptionValue(name, value)
        self._add_columns(weight)
        self._add_capacity_rows()
        self._add_operation_rows()

    def prices(self, deadline: int) -> NDArray[np.float64] | None:
        """Each capacity row's price, as weight for a tick of time. None if the effort is spent or the solver fails."""
        if self._iterations_left <= 0:
            return None
        self._set_deadline(deadline)
        self._highs.setOptionValue("simplex_iteration_limit", self._iterations_left)
        self._highs.run()
        self._iterations_left -= self._highs.getInfo().simplex_iteration_count

        duals = np.array(self._highs.getSolution().row_dual[: len(self._rows)])
        prices = -duals * self._weight_unit / self._time_unit
        if len(prices) != len(self._rows) or not np.isfinite(prices).all():
            return None
        return prices.clip(0)

    def _add_columns(self, weight: Integers) -> None:
        costs = np.append(weight / self._weight_unit, np.full(len(self._rows), _OVERRUN_PRICE))
        lower = np.zeros(len(costs))
        upper = np.full(len(costs), np.inf)
        no_entries = np.zeros(0, np.int32)
        self._highs.addCols(len(costs), costs, lower, upper, 0, no_entries, no_entries, no_entries)

    def _add_capacity_rows(self) -> None:
        """Add each row as its load less its overrun. `_set_deadline` gives it an upper bound."""
        rows = self._rows
        row_numbers = np.arange(len(rows))
        times = self._instance.option_time[rows.entry_option] / self._time_unit
        entry_row = np.append(rows.entry_row, row_numbers)
        entry_column = np.append(rows.entry_option, self._option_count + row_numbers)
        entry_value = np.append(times, -np.ones(len(rows)))

        by_row = entry_row.argsort()
        row_starts = np.searchsorted(entry_row[by_row], row_numbers)
        unbounded = np.full(len(rows), np.inf)
        self._highs.addRows(
            len(rows), -unbounded, unbounded, len(entry_row), row_starts, entry_column[by_row], entry_value[by_row]
        )

    def _add_operation_rows(self) -> None:
        row_starts = self._instance.first_option[:-1]
        total_share = np.ones(len(row_starts))
        options = np.arange(self._option_count)
        self._highs.addRows(
            len(row_starts), total_share, total_share, len(options), row_starts, options, np.ones(len(options))
        )

    def _set_deadline(self, deadline: int) -> None:
        """Rule out the options that cannot end in time, and give each row the capacity that the deadline leaves."""
        options = np.arange(self._option_count)
        is_in_time = self._rows.least_makespan_with <= deadline
        self._highs.changeColsBounds(len(options), options, np.zeros(len(options)), is_in_time.astype(float))

        rows = np.arange(len(self._rows))
        capacity = self._rows.capacity(deadline) / self._time_unit
        self._highs.changeRowsBounds(len(rows), rows, np.full(len(rows), -np.inf), capacity)
