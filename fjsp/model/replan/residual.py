"""A replanned shop with its fixed work cut out: what a search can still decide, and what that work leaves behind."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from fjsp.model.changeovers import NONE
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER, Orders
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule


class ResidualInstance:
    """Of a shop with no standing, all remains. Whatever follows an open operation is open, so jobs only lose heads."""

    def __init__(self, whole: Instance) -> None:
        self.whole, progress = whole, whole.progress
        self.is_fixed = progress.is_fixed if progress else np.zeros(len(whole.operations), bool)
        self.operations = np.flatnonzero(~self.is_fixed)
        self.options = np.flatnonzero(~self.is_fixed[whole.option_operation])
        self.now = progress.now if progress else 0
        machine = np.where(self.is_fixed, whole.option_machine[whole.first_option[:-1]], -1)
        self.fixed = Schedule(whole, machine, progress.start if progress else np.zeros_like(machine))
        self._done = np.where(self.is_fixed, self.fixed.end + whole.wait, -NEVER)
        self.completion = np.maximum.reduceat(self._done, whole.first_operation[:-1])  # of each job's fixed work

    @cached_property
    def shop(self) -> Instance:
        """A job is due no sooner than its fixed work is done, so its tardiness here only adds to `spent`'s."""
        whole, kept, orders = self.whole, self.operations, self.whole.orders
        if not whole.progress:
            return whole
        jobs, firsts = np.unique(whole.operation_job[kept], return_index=True)
        job_number = {job: number for number, job in enumerate(jobs.tolist())}
        number = {operation: place for place, operation in enumerate(kept.tolist())}
        if changes := whole.changeovers:
            family = np.where(self.last >= 0, changes.operation_family[self.last], changes.first_family)
            changes = replace(changes, operation_family=changes.operation_family[kept], first_family=family)
        return replace(
            whole,
            jobs=tuple(whole.jobs[job] for job in jobs),
            operations=tuple(whole.operations[operation] for operation in kept),
            first_operation=np.append(firsts, len(kept)),
            first_option=np.append(0, np.cumsum(np.diff(whole.first_option)[kept])),
            option_machine=whole.option_machine[self.options],
            option_time=whole.option_time[self.options],
            option_cost=whole.option_cost[self.options],
            orders=Orders(
                orders.release[jobs],
                np.maximum(orders.due, self.completion)[jobs],
                orders.weight[jobs],
                orders.weight_decimals,
                _among(orders.after, job_number),
            ),
            wait=whole.wait[kept],
            unbroken=whole.unbroken[kept],
            job_arcs=None if whole.job_arcs is None else _among(whole.job_arcs, number),
            changeovers=changes,
            descriptions=(),
            progress=None,
        )

    @cached_property
    def release(self) -> Integers:
        """For each open operation, when its order, the fixed work before it and the clock let it start."""
        whole, (before, after) = self.whole, self.whole.arcs.T
        release = np.maximum(whole.orders.release[whole.operation_job], self.now)
        np.maximum.at(release, after, self._done[before])
        return release[self.operations]

    @cached_property
    def last(self) -> Integers:
        """Each machine's last fixed operation, or -1."""
        last = np.full(len(self.whole.machines), -1)
        last[self.fixed.machine[self.fixed.queue]] = self.fixed.queue
        return last

    @cached_property
    def free(self) -> Integers:
        """When each machine's fixed work ends."""
        free = np.zeros(len(self.whole.machines), np.int64)
        np.maximum.at(free, self.fixed.machine[self.is_fixed], self.fixed.end[self.is_fixed])
        return free

    @cached_property
    def prepared(self) -> Integers:
        """The family for which each machine may have begun to change over before now."""
        return np.where(self.free < self.now, self.whole.prepared_families, NONE)

    def by_machine(self, amounts: Integers) -> Integers:
        return self.fixed.by_machine(amounts * self.is_fixed)

    @property
    def spent(self) -> dict[str, int]:
        """What the fixed work adds to each sum."""
        fixed, orders, progress = self.fixed, self.whole.orders, self.whole.progress
        return {
            "cost": int((fixed.cost + fixed.changeover_cost)[self.is_fixed].sum()),
            "work": int(fixed.time[self.is_fixed].sum()),
            "tardiness": int((np.maximum(self.completion - orders.due, 0) * orders.weight).sum()),
            "moved": int(fixed.has_moved[self.is_fixed].sum()) if progress else 0,
        }

    def cut(self, option: Integers, start: Integers) -> tuple[Integers, Integers]:
        """A whole schedule's options and starts, for `shop`."""
        return np.searchsorted(self.options, option[self.operations]), start[self.operations]

    def joined(self, option: Integers, start: Integers) -> tuple[Integers, Integers]:
        whole_option, whole_start = self.whole.first_option[:-1].copy(), self.fixed.start.copy()
        whole_option[self.operations], whole_start[self.operations] = self.options[option], start
        return whole_option, whole_start


def _among(arcs: tuple[tuple[int, int], ...], number: dict[int, int]) -> tuple[tuple[int, int], ...]:
    return tuple((number[before], number[after]) for before, after in arcs if before in number and after in number)
