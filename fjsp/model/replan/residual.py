"""The residual instance of a replan: the shop with its started work cut out, and what that work leaves behind."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from fjsp.model.changeovers import NONE, Changeovers
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER, Orders
from fjsp.model.precedence import Arc
from fjsp.model.progress import Stage
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule


class ResidualInstance:
    """What a search can still decide in a shop. If the shop is not a replan's, that is all of it.

    The work that is cut out is called fixed here. Frozen and pinned work remains, so that other work can go before it,
    and is *anchored*: it has one option, and must start at its release. With `cuts_frozen`, frozen work is cut out too,
    which is simpler and leaves the gaps before it idle. Either way, jobs lose only their first operations.
    """

    def __init__(self, whole: Instance, *, cuts_frozen: bool = False) -> None:
        progress = whole.progress
        self.whole = whole
        self.now = progress.now if progress else 0
        self.is_fixed = np.zeros(len(whole.operations), bool)
        if progress:
            self.is_fixed = progress.stage >= (Stage.FROZEN if cuts_frozen else Stage.RUNNING)

        # The open operations and their options, by their numbers in the whole shop.
        self.operations = np.flatnonzero(~self.is_fixed)
        self.options = np.flatnonzero(~self.is_fixed[whole.option_operation])

        # A schedule of the whole shop in which only the fixed work is placed.
        machine = np.where(self.is_fixed, whole.first_machine, -1)
        start = progress.start if progress else np.zeros_like(machine)
        self.fixed = Schedule(whole, machine, start, whole.first_crew)

        self._fixed_until = np.where(self.is_fixed, self.fixed.end + whole.wait, -NEVER)
        self.completion = whole.latest_by_job(self._fixed_until)  # of each job's fixed work

    @cached_property
    def shop(self) -> Instance:
        """The open operations as a shop of their own, numbered afresh."""
        whole = self.whole
        if not whole.progress:
            return whole
        kept = self.operations
        jobs, first_operations = np.unique(whole.operation_job[kept], return_index=True)
        option_counts = np.diff(whole.first_option)[kept]
        return replace(
            whole,
            jobs=tuple(whole.jobs[job] for job in jobs),
            operations=tuple(whole.operations[operation] for operation in kept),
            first_operation=np.append(first_operations, len(kept)),
            first_option=np.append(0, np.cumsum(option_counts)),
            option_machine=whole.option_machine[self.options],
            option_time=whole.option_time[self.options],
            option_cost=whole.option_cost[self.options],
            orders=self._orders_of(jobs),
            wait=whole.wait[kept],
            unbroken=whole.unbroken[kept],
            job_arcs=None if whole.job_arcs is None else _arcs_among(kept, whole.job_arcs),
            changeovers=whole.changeovers and self._changeovers_after_fixed_work(whole.changeovers),
            resources=whole.resources and whole.resources.for_options(self.options),
            descriptions=_texts_of(kept, whole.descriptions),
            progress=None,
        )

    def _orders_of(self, jobs: Integers) -> Orders:
        orders = self.whole.orders
        # A job is due no sooner than its fixed work is done, so its tardiness here only adds to that in `spent`.
        due = np.maximum(orders.due, self.completion)
        return replace(
            orders,
            release=orders.release[jobs],
            due=due[jobs],
            weight=orders.weight[jobs],
            after=_arcs_among(jobs, orders.after),
            products=_texts_of(jobs, orders.products),
            quantities=_texts_of(jobs, orders.quantities),
        )

    def _changeovers_after_fixed_work(self, changeovers: Changeovers) -> Changeovers:
        """The changeovers, with each machine starting from the family of its last fixed operation."""
        family = np.where(self.last >= 0, changeovers.operation_family[self.last], changeovers.first_family)
        return replace(changeovers, operation_family=changeovers.operation_family[self.operations], first_family=family)

    @cached_property
    def release(self) -> Integers:
        """For each open operation, when its order's release, its fixed predecessors and the clock let it start."""
        whole = self.whole
        predecessor, successor = whole.arcs.T
        release = np.maximum(whole.orders.release[whole.operation_job], self.now)
        np.maximum.at(release, successor, self._fixed_until[predecessor])
        if whole.progress:
            release = np.where(whole.progress.is_anchored, np.maximum(release, whole.progress.start), release)
        return release[self.operations]

    @cached_property
    def anchors(self) -> Integers:
        """The anchored operations, by their numbers in `shop`."""
        progress = self.whole.progress
        if not progress:
            return np.zeros(0, np.int64)
        return np.flatnonzero(progress.is_anchored[self.operations])

    @cached_property
    def last(self) -> Integers:
        """Each machine's last fixed operation, or -1."""
        queue = self.fixed.queue
        last = np.full(len(self.whole.machines), -1)
        last[self.fixed.machine[queue]] = queue  # of several for one machine, the last is assigned last
        last[~self.whole.has_queue] = -1
        return last

    @cached_property
    def free(self) -> Integers:
        """When each machine's fixed work ends."""
        free = np.zeros(len(self.whole.machines), np.int64)
        np.maximum.at(free, self.fixed.machine[self.is_fixed], self.fixed.end[self.is_fixed])
        return np.where(self.whole.has_queue, free, 0)

    @cached_property
    def resource_free(self) -> Integers:
        """When fixed work lets go of each resource."""
        resources = self.whole.resources
        free = np.zeros(len(resources.names) if resources else 0, np.int64)
        if resources:
            np.maximum.at(free, self.fixed.uses.resource, self.fixed.uses.end)
        return free

    @cached_property
    def prepared(self) -> Integers:
        """The family to which each machine may have begun to change over before now, or NONE."""
        return np.where(self.free < self.now, self.whole.prepared_families, NONE)

    def by_machine(self, amounts: Integers) -> Integers:
        """Add up an amount per operation over each machine's fixed work."""
        return self.fixed.by_machine(np.where(self.is_fixed, amounts, 0))

    @property
    def spent(self) -> dict[str, int]:
        """What the fixed work adds to each objective that is a sum."""
        fixed = self.fixed
        return {
            "cost": int((fixed.cost + fixed.changeover_cost)[self.is_fixed].sum()),
            "work": int(fixed.time[self.is_fixed].sum()),
            "tardiness": self.whole.orders.weighted_tardiness(self.completion),
            "moved": int(fixed.has_moved[self.is_fixed].sum()),
        }

    def cut(self, option: Integers, start: Integers) -> tuple[Integers, Integers]:
        """The options and starts of a whole schedule, as a schedule of `shop`."""
        return np.searchsorted(self.options, option[self.operations]), start[self.operations]

    def joined(self, option: Integers, start: Integers) -> tuple[Integers, Integers]:
        """The options and starts of a schedule of `shop`, joined with the fixed work into a whole schedule."""
        whole_option = self.whole.first_option[:-1].copy()
        whole_option[self.operations] = self.options[option]
        whole_start = self.fixed.start.copy()
        whole_start[self.operations] = start
        return whole_option, whole_start


def _arcs_among(kept: Integers, arcs: Iterable[Arc]) -> tuple[Arc, ...]:
    """The arcs between kept nodes, with the nodes numbered afresh."""
    number_of = {node: number for number, node in enumerate(kept.tolist())}
    return tuple(
        (number_of[predecessor], number_of[successor])
        for predecessor, successor in arcs
        if predecessor in number_of and successor in number_of
    )


def _texts_of(kept: Integers, texts: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(texts[number] for number in kept) if texts else ()
