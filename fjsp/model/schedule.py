"""A machine and a start time for every operation."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.scale import Integers, Number


class Row(NamedTuple):
    """One line of a schedule table."""

    job: str
    operation: str
    machine: str
    start: Number
    end: Number
    cost: Number


@dataclass(frozen=True, eq=False)
class Schedule:
    """Arrays by operation, in ticks. What is derived here means something only where `option` is not -1."""

    instance: Instance
    machine: Integers
    start: Integers

    @cached_property
    def option(self) -> Integers:
        return self.instance.options_on(self.machine)

    @property
    def time(self) -> Integers:
        return self.instance.option_time[self.option]

    @property
    def end(self) -> Integers:
        return self.start + self.time

    @property
    def cost(self) -> Integers:
        return self.instance.option_cost[self.option]

    def by_machine(self, amounts: Integers) -> Integers:
        """Add up an amount per operation, such as `time` or `cost`, for each machine."""
        totals = np.zeros(len(self.instance.machines), dtype=np.int64)
        np.add.at(totals, self.machine, amounts)
        return totals

    def rows(self) -> list[Row]:
        instance = self.instance
        clock, money = instance.time_scale.number, instance.cost_scale.number
        columns = (array.tolist() for array in (self.machine, self.start, self.end, self.cost))
        return [
            Row(job, label, instance.machines[machine], clock(start), clock(end), money(cost))
            for (job, label), machine, start, end, cost in zip(instance.operations, *columns, strict=True)
        ]
