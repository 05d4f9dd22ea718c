"""A flexible job shop, held in arrays of whole ticks."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from itertools import pairwise, product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fjsp.model.allowance import Allowance
from fjsp.model.calendar import ALWAYS_OPEN, Calendar, ClosureReason
from fjsp.model.changeovers import NONE, Changeovers
from fjsp.model.dates import Dates, iso
from fjsp.model.orders import Orders
from fjsp.model.precedence import Arc, depths
from fjsp.model.progress import Pin, Stage, WorkProgress
from fjsp.model.resources import NOBODY, Resources
from fjsp.model.scale import Booleans, Integers, Scale
from fjsp.model.specs import ShopSpec


class Origin(NamedTuple):
    """Where an instance was read, and with what options."""

    path: Path
    options: Mapping[str, Any]
    starts_now: bool  # the shop has dates, and nothing gave it a start


class DistinctCalendars(NamedTuple):
    """A shop's calendars without repeats. Many machines share one, and can be timed together."""

    calendars: list[Calendar]
    number_of_machine: Integers  # each machine's index in `calendars`


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Jobs, their operations in running order, and each operation's options: a machine with a time and a cost.

    `name`, `jobs`, `machines` and `operations` are public. The arrays are internal: operations are numbered job by
    job, options operation by operation, and times and costs are in ticks. The fields from `orders` to `reasons`
    hold the optional features of features.py, and have neutral values in a shop that lacks them.
    """

    name: str
    jobs: tuple[str, ...]
    machines: tuple[str, ...]
    operations: tuple[tuple[str, str], ...]  # (job, label)
    first_operation: Integers  # of each job, then the number of operations
    first_option: Integers  # of each operation, then the number of options
    option_machine: Integers
    option_time: Integers
    option_cost: Integers
    time_scale: Scale
    cost_scale: Scale
    has_costs: bool

    orders: Orders
    wait: Integers  # the time lag after each operation
    unbroken: Booleans  # by operation: it may not pause while its machine is closed
    job_arcs: tuple[Arc, ...] | None = None  # the precedences within jobs; None if each job is a chain
    changeovers: Changeovers | None = None
    calendars: tuple[Calendar, ...] = ()  # by machine; empty if all are always open
    resources: Resources | None = None  # with these, an operation may have several options on one machine
    suppliers: tuple[int, ...] = ()  # the machines that have no queue
    start: datetime | None = None  # the date and time of tick 0
    objectives: tuple[str, ...] = ()  # the shop's own default
    progress: WorkProgress | None = None  # only in a replan
    allowance: Allowance | None = None  # how much longer operations may take than listed
    allows_closed_instants: bool = False  # as in version 0.2, an operation of time 0 needs no open machine
    descriptions: tuple[str, ...] = ()  # by operation, if the table has any
    reasons: tuple[ClosureReason, ...] = ()  # for the downtime that has any

    left_out: tuple[str, ...] = ()  # the tables and columns of its files that may constrain it, and were not applied
    spec: ShopSpec | None = None  # what the instance was built from
    origin: Origin | None = None

    def __repr__(self) -> str:
        return f"<Instance {self.name}: {self.size_text()}>"

    def size_text(self) -> str:
        return f"{len(self.jobs)} jobs, {len(self.machines)} machines, {len(self.operations)} operations"

    # Jobs, operations and options

    @cached_property
    def operation_job(self) -> Integers:
        """The job of each operation."""
        return np.repeat(np.arange(len(self.jobs)), np.diff(self.first_operation))

    @cached_property
    def option_operation(self) -> Integers:
        """The operation of each option."""
        return np.repeat(np.arange(len(self.operations)), np.diff(self.first_option))

    def options_of(self, operation: int) -> range:
        """The numbers of one operation's options."""
        return range(self.first_option[operation], self.first_option[operation + 1])

    @property
    def first_machine(self) -> Integers:
        """The machine of each operation's first option. For fixed work, that is its only one."""
        return self.option_machine[self.first_option[:-1]]

    def least_by_operation(self, by_option: Integers) -> Integers:
        """Each operation's least amount among its options, such as its shortest time."""
        return np.minimum.reduceat(by_option, self.first_option[:-1])

    def latest_by_job(self, by_operation: Integers) -> Integers:
        """Each job's latest moment among its operations."""
        return np.maximum.reduceat(by_operation, self.first_operation[:-1])

    def options_on(self, machine: Integers) -> Integers:
        """Each operation's first option on the given machine, or -1 where it cannot run there."""
        sorted_keys, sorted_options = self._options_by_key
        wanted_keys = np.arange(len(self.operations)) * len(self.machines) + machine
        place = np.minimum(np.searchsorted(sorted_keys, wanted_keys), len(sorted_keys) - 1)
        is_machine = (machine >= 0) & (machine < len(self.machines))
        is_found = is_machine & (sorted_keys[place] == wanted_keys)
        return np.where(is_found, sorted_options[place], -1)

    @cached_property
    def _options_by_key(self) -> tuple[Integers, Integers]:
        """A sorted key for each pair of operation and machine, and the option that each key stands for."""
        keys = self.option_operation * len(self.machines) + self.option_machine
        order = np.argsort(keys, kind="stable")
        return keys[order], order

    def options_served(self, machine: Integers, crew: Integers) -> Integers:
        """Each operation's first option on the given machine whose needs its row of `crew` meets, or else -1."""
        resources = self.resources
        if not resources:
            return self.options_on(machine)
        operation = self.option_operation
        is_served = resources.serves[resources.option_skills, crew[operation]].all(axis=1)
        is_served &= self.option_machine == machine[operation]
        option_count = len(operation)
        first = self.least_by_operation(np.where(is_served, np.arange(option_count), option_count))
        return np.where(first < option_count, first, -1)

    @property
    def first_crew(self) -> Integers | None:
        """The first resource of each need of each operation's first option. For fixed work, that is its only crew."""
        resources = self.resources
        if not resources:
            return None
        first_members = [skill.members[0] if skill.members else NOBODY for skill in resources.skills]
        return np.array([*first_members, NOBODY])[resources.option_skills[self.first_option[:-1]]]

    @cached_property
    def has_queue(self) -> Booleans:
        """Whether each machine does one operation at a time, as all but suppliers do."""
        return ~np.isin(np.arange(len(self.machines)), self.suppliers)

    def describe(self, operation: int) -> str:
        """An operation as messages call it."""
        job, label = self.operations[operation]
        return f"operation {label} of {job}"

    @cached_property
    def name_rank(self) -> Integers:
        """Each operation's place among all, sorted by job and label.

        This orders operations of time 0 that start together. Without changeovers their order has no effect, so their
        own numbers serve.
        """
        numbers = range(len(self.operations))
        if not self.changeovers:
            return np.array(numbers)
        return np.argsort(sorted(numbers, key=self.operations.__getitem__))

    # Precedences

    @cached_property
    def arcs(self) -> Integers:
        """A row (predecessor, successor) for every precedence, those between orders included."""
        between_orders = [
            arc
            for earlier_job, later_job in self.orders.after
            for arc in product(self.last_operations_of[earlier_job], self.first_operations_of[later_job])
        ]
        return np.concatenate((self._arcs_within_jobs, np.array(between_orders, dtype=np.int64).reshape(-1, 2)))

    @cached_property
    def _arcs_within_jobs(self) -> Integers:
        if self.job_arcs is not None:
            return np.array(self.job_arcs, dtype=np.int64).reshape(-1, 2)
        has_successor = np.flatnonzero(self.operation_job[:-1] == self.operation_job[1:])
        return np.column_stack((has_successor, has_successor + 1))

    @cached_property
    def predecessors(self) -> list[list[int]]:
        """For each operation, those that it directly follows."""
        return self._grouped(self.arcs[:, ::-1])

    @cached_property
    def successors(self) -> list[list[int]]:
        """For each operation, those that directly follow it."""
        return self._grouped(self.arcs)

    def _grouped(self, pairs: Integers) -> list[list[int]]:
        neighbours: list[list[int]] = [[] for _ in self.operations]
        for operation, neighbour in pairs.tolist():
            neighbours[operation].append(neighbour)
        return neighbours

    @cached_property
    def first_operations_of(self) -> list[list[int]]:
        """For each job, the operations that have no predecessor in it."""
        return self._by_job_without(self._arcs_within_jobs[:, 1])

    @cached_property
    def last_operations_of(self) -> list[list[int]]:
        """For each job, the operations that have no successor in it."""
        return self._by_job_without(self._arcs_within_jobs[:, 0])

    def _by_job_without(self, excluded: Integers) -> list[list[int]]:
        operations = np.setdiff1d(np.arange(len(self.operations)), excluded)
        job_edges = np.searchsorted(operations, self.first_operation).tolist()
        listed = operations.tolist()
        return [listed[first:last] for first, last in pairwise(job_edges)]

    @cached_property
    def depth(self) -> Integers:
        """For each operation, the most precedences on a path to it. Sorting by depth gives a topological order."""
        return depths(len(self.operations), self.arcs.tolist())

    # Time

    @cached_property
    def dates(self) -> Dates | None:
        """The conversion between ticks and dates, if the shop has a start."""
        return Dates(self.start, self.time_scale) if self.start else None

    def moment_text(self, ticks: int) -> str:
        """A moment as messages show it: a date and time, or a number in a shop without dates."""
        return iso(self.dates.moment(ticks)) if self.dates else self.time_scale.text(ticks)

    @property
    def tardiness_scale(self) -> Scale:
        """The scale of a time multiplied by a weight."""
        return replace(self.time_scale, decimals=self.time_scale.decimals + self.orders.weight_decimals)

    def calendar_of(self, machine: int) -> Calendar:
        return self.calendars[machine] if self.calendars else ALWAYS_OPEN

    @cached_property
    def distinct_calendars(self) -> DistinctCalendars:
        by_machine = [self.calendar_of(machine) for machine in range(len(self.machines))]
        number_of = {calendar: number for number, calendar in enumerate(dict.fromkeys(by_machine))}
        return DistinctCalendars(list(number_of), np.array([number_of[calendar] for calendar in by_machine]))

    # A replan

    @property
    def has_open_work(self) -> bool:
        """Whether anything is left to decide. In a replan, all work may be fixed."""
        return not (self.progress and self.progress.is_fixed.all())

    def with_unfixed_starts(self) -> "Instance":
        """The same replan, in which frozen and pinned work keeps only its machine."""
        assert self.progress
        stage = np.where(self.progress.has_started, self.progress.stage, Stage.OPEN)
        pin = np.minimum(self.progress.pin, Pin.MACHINE)
        return replace(self, progress=replace(self.progress, stage=stage, pin=pin))

    @cached_property
    def prepared_families(self) -> Integers:
        """For each machine, the family to which it may have begun to change over before a replan, or NONE."""
        families = np.full(len(self.machines), NONE)
        if self.progress and self.changeovers:
            is_next = self.progress.is_prepared_for & (self.progress.old_machine >= 0)
            families[self.progress.old_machine[is_next]] = self.changeovers.operation_family[is_next]
        return families

    def changeover_may_begin(self, machine: ArrayLike, family: ArrayLike, machine_free: ArrayLike) -> Integers:
        """When a changeover to a family may begin on a machine that is free from a moment.

        In a replan, one that the old plan did not have next begins no sooner than now.
        """
        now = self.progress.now if self.progress else 0
        was_planned = self.prepared_families[np.asarray(machine)] == family
        return np.where(was_planned, machine_free, np.maximum(machine_free, now))
