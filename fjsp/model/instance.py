"""A flexible job shop."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np

from fjsp.errors import InputError
from fjsp.model.scale import MAX_TICKS, Integers, Number, Scale, exact

# {job: {operation: {machine: (time, cost)}}}, with each job's operations in running order.
Routings: TypeAlias = Mapping[str, Mapping[str, Mapping[str, tuple[Number, Number]]]]


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Jobs, their operations in running order, and each operation's options: a machine with a time and a cost.

    `name`, `jobs`, `machines` and `operations` are public. The arrays are internal: operations are numbered job by
    job, options operation by operation, and times and costs are in ticks.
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
    descriptions: tuple[str, ...] = ()  # by operation, if the table has any
    columns: tuple[str, ...] = ()  # the roles that the user gave its table's columns, as ROLE=HEADING

    def __repr__(self) -> str:
        sizes = f"{len(self.jobs)} jobs, {len(self.machines)} machines, {len(self.operations)} operations"
        return f"<Instance {self.name}: {sizes}>"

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

    def with_time_decimals(self, decimals: int) -> "Instance":
        """The same shop on a clock at least this fine, for a schedule whose starts need one."""
        extra = decimals - self.time_scale.decimals
        if extra <= 0:
            return self
        if max(1, int(self.option_time.max())) * 10**extra >= MAX_TICKS:
            raise InputError(f"times with {decimals} decimals need more than 15 digits")
        scale = replace(self.time_scale, decimals=decimals)
        return replace(self, option_time=self.option_time * 10**extra, time_scale=scale)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for two instances exactly when a search cannot tell them apart and their names agree."""
        names = json.dumps([self.machines, self.operations, self.time_scale.decimals, self.cost_scale.decimals])
        digest = hashlib.sha256(names.encode())
        for array in (self.first_option, self.option_machine, self.option_time, self.option_cost):
            digest.update(array.astype("<i8").tobytes())
        return digest.hexdigest()


def build_instance(
    name: str,
    routings: Routings,
    *,
    machines: Sequence[str] = (),
    has_costs: bool = True,
    time_unit: str = "",
    cost_unit: str = "",
) -> Instance:
    """Make an instance. `machines` fixes the order of machines and may name unused ones; others follow as met."""
    _require_work(routings)
    choices = [options for steps in routings.values() for options in steps.values()]
    used = [machine for options in choices for machine in options]
    machine_index = {machine: index for index, machine in enumerate(dict.fromkeys([*machines, *used]))}
    first_option = np.cumsum([0, *map(len, choices)])
    times, costs = zip(*(pair for options in choices for pair in options.values()), strict=True)
    time_scale, option_time = _in_ticks(times, first_option, "time", time_unit)
    cost_scale, option_cost = _in_ticks(costs, first_option, "cost", cost_unit)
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


def _in_ticks(numbers: Sequence[Number], first_option: Integers, what: str, unit: str) -> tuple[Scale, Integers]:
    distinct = set(numbers)
    if min(distinct) < 0:
        raise InputError(f"a {what} is negative")
    scale = Scale.fitting(distinct, unit)
    ticks_of = {number: min(scale.ticks(number), MAX_TICKS) for number in distinct}
    ticks = np.array([ticks_of[number] for number in numbers], dtype=np.int64)
    if scale.ticks_per_unit > MAX_TICKS or sum(np.maximum.reduceat(ticks, first_option[:-1]).tolist()) >= MAX_TICKS:
        raise InputError(
            f"the total {what} could need more than 15 digits ({scale.decimals} of them decimals); "
            f"round the {what}s or use a larger unit"
        )
    return scale, ticks


def instance_to_json(instance: Instance) -> dict[str, Any]:
    """The instance as result.json holds it: each option is [machine number from 0, time, cost]."""
    times = instance.time_scale.plain(instance.option_time)
    costs = instance.cost_scale.plain(instance.option_cost)
    options = list(zip(instance.option_machine.tolist(), times, costs, strict=True))
    return {
        "name": instance.name,
        "machines": instance.machines,
        "has_costs": instance.has_costs,
        "time_unit": instance.time_scale.unit,
        "cost_unit": instance.cost_scale.unit,
        "operations": instance.operations,
        "options": [options[first:last] for first, last in pairwise(instance.first_option.tolist())],
        **({"descriptions": instance.descriptions} if instance.descriptions else {}),
    }


def instance_from_json(data: Mapping[str, Any]) -> Instance:
    machines = [str(machine) for machine in data["machines"]]
    routings: dict[str, dict[str, dict[str, tuple[Number, Number]]]] = {}
    for (job, label), options in zip(data["operations"], data["options"], strict=True):
        routings.setdefault(str(job), {})[str(label)] = {
            machines[machine]: (exact(time), exact(cost)) for machine, time, cost in options
        }
    instance = build_instance(
        str(data["name"]),
        routings,
        machines=machines,
        has_costs=bool(data["has_costs"]),
        time_unit=str(data["time_unit"]),
        cost_unit=str(data["cost_unit"]),
    )
    return replace(instance, descriptions=tuple(map(str, data.get("descriptions", ()))))
