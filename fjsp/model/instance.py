"""A flexible job shop."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, replace
from datetime import datetime
from functools import cached_property
from itertools import pairwise, product
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fjsp import markup
from fjsp.errors import InputError
from fjsp.model.calendar import Calendar
from fjsp.model.changeovers import NONE, Changeovers
from fjsp.model.dates import Dates, iso
from fjsp.model.orders import NEVER, Orders
from fjsp.model.precedence import depths
from fjsp.model.progress import WorkProgress
from fjsp.model.scale import MAX_TICKS, Integers, Number, Scale
from fjsp.model.specs import ShopSpec

# {job: {operation: {machine: (time, cost)}}}, with each job's operations in running order.
Routings: TypeAlias = Mapping[str, Mapping[str, Mapping[str, tuple[Number, Number]]]]
_ALWAYS_OPEN = Calendar()


class Origin(NamedTuple):
    """Where an instance was read, and with what options."""

    path: Path
    options: Mapping[str, Any]
    starts_now: bool  # it has dates, and nothing gave it a start


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Jobs, their operations in running order, and each operation's options: a machine with a time and a cost.

    `name`, `jobs`, `machines` and `operations` are public. The arrays are internal: operations are numbered job by
    job, options operation by operation, and times and costs are in ticks. The parts from `orders` on are optional,
    and hold neutral values in a shop that lacks them.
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
    wait: Integers  # after each operation
    unbroken: NDArray[np.bool_]
    job_arcs: tuple[tuple[int, int], ...] | None = None  # (before, after) within jobs; None if each is a chain
    changeovers: Changeovers | None = None
    calendars: tuple[Calendar, ...] = ()  # by machine; none if all are always open
    start: datetime | None = None
    objectives: tuple[str, ...] = ()  # its own default
    progress: WorkProgress | None = None  # in a replan

    descriptions: tuple[str, ...] = ()  # by operation, if the table has any
    spec: ShopSpec | None = None  # what it was built from
    origin: Origin | None = None

    def __repr__(self) -> str:
        return f"<Instance {self.name}: {self._sizes()}>"

    def _sizes(self) -> str:
        return f"{len(self.jobs)} jobs, {len(self.machines)} machines, {len(self.operations)} operations"

    def _repr_html_(self) -> str:
        parts = ["due dates"] * self.orders.has_due + self.constraints
        units = (("time", self.time_scale.unit), ("cost", self.cost_scale.unit))[: 1 + self.has_costs]
        headings = ["job", "operation", "machine", *(f"{name} ({unit})" if unit else name for name, unit in units)]
        rows = [
            (
                *self.operations[operation],
                self.machines[machine],
                self.time_scale.text(time),
                self.cost_scale.text(cost),
            )
            for operation, machine, time, cost in zip(
                self.option_operation[:20], self.option_machine, self.option_time, self.option_cost, strict=False
            )
        ]
        summary = markup.paragraph(self._sizes() + f"; with {', '.join(parts)}" * bool(parts), self.name)
        return summary + markup.table(headings, [row[: len(headings)] for row in rows], len(self.option_time))

    @cached_property
    def operation_job(self) -> Integers:
        return np.repeat(np.arange(len(self.jobs)), np.diff(self.first_operation))

    @cached_property
    def option_operation(self) -> Integers:
        return np.repeat(np.arange(len(self.operations)), np.diff(self.first_option))

    @cached_property
    def _sorted_options(self) -> tuple[Integers, Integers]:
        keys = self.option_operation * len(self.machines) + self.option_machine
        order = np.argsort(keys)
        return keys[order], order

    def options_on(self, machine: Integers) -> Integers:
        """Each operation's option on the given machine, or -1 where it cannot run there."""
        keys, options = self._sorted_options
        wanted = np.arange(len(self.operations)) * len(self.machines) + machine
        found = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        known = (keys[found] == wanted) & (machine >= 0) & (machine < len(self.machines))
        return np.where(known, options[found], -1)

    def describe(self, operation: int) -> str:
        job, label = self.operations[operation]
        return f"operation {label} of {job}"

    @cached_property
    def dates(self) -> Dates | None:
        return Dates(self.start, self.time_scale) if self.start else None

    def moment_text(self, ticks: int) -> str:
        return iso(self.dates.moment(ticks)) if self.dates else self.time_scale.text(ticks)

    @property
    def tardiness_scale(self) -> Scale:
        return replace(self.time_scale, decimals=self.time_scale.decimals + self.orders.weight_decimals)

    def calendar_of(self, machine: int) -> Calendar:
        return self.calendars[machine] if self.calendars else _ALWAYS_OPEN

    @cached_property
    def distinct_calendars(self) -> tuple[list[Calendar], Integers]:
        """Each calendar once, and each machine's number among them."""
        each = list(map(self.calendar_of, range(len(self.machines))))
        numbers = {calendar: number for number, calendar in enumerate(dict.fromkeys(each))}
        return list(numbers), np.array([numbers[calendar] for calendar in each])

    @cached_property
    def name_rank(self) -> Integers:
        """Each operation's place if they are sorted by job and label. Without changeovers, their own order serves."""
        numbers = range(len(self.operations))
        return np.argsort(sorted(numbers, key=self.operations.__getitem__) if self.changeovers else numbers)

    @cached_property
    def _own_arcs(self) -> Integers:
        if self.job_arcs is not None:
            return np.array(self.job_arcs, dtype=np.int64).reshape(-1, 2)
        before = np.flatnonzero(self.operation_job[:-1] == self.operation_job[1:])
        return np.column_stack((before, before + 1))

    @cached_property
    def first_of(self) -> list[list[int]]:
        """For each job, the operations that follow none of its own."""
        return self._by_job(np.setdiff1d(np.arange(len(self.operations)), self._own_arcs[:, 1]))

    @cached_property
    def last_of(self) -> list[list[int]]:
        return self._by_job(np.setdiff1d(np.arange(len(self.operations)), self._own_arcs[:, 0]))

    def _by_job(self, operations: Integers) -> list[list[int]]:
        edges, listed = np.searchsorted(operations, self.first_operation).tolist(), operations.tolist()
        return [listed[first:last] for first, last in pairwise(edges)]

    @cached_property
    def arcs(self) -> Integers:
        """A row (before, after) for every precedence, those between orders included."""
        between = [
            pair for one, other in self.orders.after for pair in product(self.last_of[one], self.first_of[other])
        ]
        return np.concatenate((self._own_arcs, np.array(between, dtype=np.int64).reshape(-1, 2)))

    @cached_property
    def depth(self) -> Integers:
        """For each operation, the most precedences on a path to it."""
        return depths(len(self.operations), self.arcs.tolist())

    @property
    def has_open_work(self) -> bool:
        return not (self.progress and self.progress.is_fixed.all())

    @cached_property
    def prepared_families(self) -> Integers:
        """In a replan, the family to which each machine may have begun to change over already."""
        families = np.full(len(self.machines), NONE)
        if self.progress and self.changeovers:
            next_up = self.progress.is_prepared_for & (self.progress.old_machine >= 0)
            families[self.progress.old_machine[next_up]] = self.changeovers.operation_family[next_up]
        return families

    @cached_property
    def constraints(self) -> list[str]:
        """By name, what this shop has beyond the paper's that decides whether a schedule is valid."""
        has = {
            "releases": self.orders.release.any(),
            "forks or assemblies": self.job_arcs is not None or self.orders.after,
            "waits": self.wait.any(),
            "changeovers": self.changeovers,
            "shifts or downtime": self.calendars,
            "work under way": self.progress,
        }
        return [name for name, present in has.items() if present]

    @cached_property
    def parts(self) -> dict[str, Any]:
        """The optional parts that it has, as plain data in ticks."""
        orders, changes = self.orders, self.changeovers
        parts = {
            "release": orders.release.any() and orders.release.tolist(),
            "due": orders.has_due and [due if due < NEVER else None for due in orders.due.tolist()],
            "weight": orders.has_due and orders.weight.tolist(),
            "weight_decimals": orders.has_due and orders.weight_decimals,
            "order_arcs": orders.after,
            "wait": self.wait.any() and self.wait.tolist(),
            "unbroken": np.flatnonzero(self.unbroken).tolist(),
            "calendars": self.calendars and list(map(astuple, self.distinct_calendars[0])),
            "machine_calendar": self.calendars and self.distinct_calendars[1].tolist(),
            "changeovers": changes and changes.as_data(),
            "standing": self.progress and self.progress.as_data(),
        }
        return {key: part for key, part in parts.items() if part} | (
            {} if self.job_arcs is None else {"arcs": self.job_arcs}
        )

    @cached_property
    def fingerprint(self) -> str:
        """Equal for two instances exactly when a search cannot tell them apart and their names agree."""
        names = json.dumps([self.machines, self.operations, self.time_scale.decimals, self.cost_scale.decimals])
        digest = hashlib.sha256(names.encode())
        for array in (self.first_option, self.option_machine, self.option_time, self.option_cost):
            digest.update(array.astype("<i8").tobytes())
        digest.update(json.dumps(self.parts).encode() if self.parts else b"")
        return digest.hexdigest()


def build_instance(
    name: str,
    routings: Routings,
    *,
    machines: Sequence[str] = (),
    has_costs: bool = True,
    time_unit: str = "",
    cost_unit: str = "",
    decimals: tuple[int, int] = (0, 0),
) -> Instance:
    """Make an instance with no optional part. Its times and its costs get at least so many `decimals`.

    `machines` fixes the order of machines and may name unused ones; others follow as met.
    """
    _require_work(routings)
    choices = [options for steps in routings.values() for options in steps.values()]
    used = [machine for options in choices for machine in options]
    machine_index = {machine: index for index, machine in enumerate(dict.fromkeys([*machines, *used]))}
    first_option = np.cumsum([0, *map(len, choices)])
    times, costs = zip(*(pair for options in choices for pair in options.values()), strict=True)
    time_scale, option_time = _in_ticks(times, first_option, "time", Scale(decimals[0], time_unit))
    cost_scale, option_cost = _in_ticks(costs, first_option, "cost", Scale(decimals[1], cost_unit))
    return Instance(
        name=name,
        jobs=tuple(routings),
        machines=tuple(machine_index),
        operations=tuple((job, label) for job, steps in routings.items() for label in steps),
        first_operation=np.cumsum([0, *map(len, routings.values())]),
        first_option=first_option,
        option_machine=np.array([machine_index[machine] for machine in used], dtype=np.int64),
        option_time=option_time,
        option_cost=option_cost,
        time_scale=time_scale,
        cost_scale=cost_scale,
        has_costs=has_costs,
        orders=Orders.none_for(len(routings)),
        wait=np.zeros(len(choices), np.int64),
        unbroken=np.zeros(len(choices), bool),
    )


def _require_work(routings: Routings) -> None:
    if not routings:
        raise InputError("there are no jobs")
    for job, steps in routings.items():
        if not steps:
            raise InputError(f"job {job} has no operations")
        for label, options in steps.items():
            if not options:
                raise InputError(f"operation {label} of {job} has no machine")


def _in_ticks(numbers: Sequence[Number], first_option: Integers, what: str, least: Scale) -> tuple[Scale, Integers]:
    distinct = set(numbers)
    if min(distinct) < 0:
        raise InputError(f"a {what} is negative")
    scale = replace(least, decimals=max(least.decimals, Scale.fitting(distinct).decimals))
    ticks_of = {number: min(scale.ticks(number), MAX_TICKS) for number in distinct}
    ticks = np.array([ticks_of[number] for number in numbers], dtype=np.int64)
    if scale.ticks_per_unit > MAX_TICKS or sum(np.maximum.reduceat(ticks, first_option[:-1]).tolist()) >= MAX_TICKS:
        raise InputError(
            f"the total {what} could need more than 15 digits ({scale.decimals} of them decimals); "
            f"round the {what}s or use a larger unit"
        )
    return scale, ticks
