"""Making an instance of the paper's kind from its routings. build/ adds a real shop's features to one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.model.orders import Orders
from fjsp.model.scale import MAX_TICKS, Integers, Number, Scale


class Option(NamedTuple):
    """One way to do an operation."""

    machine: str
    time: Number
    cost: Number


# An operation's options: {machine: (time, cost)}, or a list if a machine may have several.
Options: TypeAlias = Mapping[str, tuple[Number, Number]] | Sequence[Option]
# {job: {operation: options}}, with each job's operations in running order.
Routings: TypeAlias = Mapping[str, Mapping[str, Options]]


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
    """Make an instance with no optional feature but costs.

    `machines` fixes the order of machines and may name unused ones; others follow as they are met. `decimals` are the
    fewest that times and that costs get.
    """
    _require_work(routings)
    options_by_operation = [options for operations in routings.values() for options in operations.values()]
    all_options = [option for options in options_by_operation for option in _listed(options)]
    option_machines = [machine for machine, _, _ in all_options]
    machine_number = {machine: number for number, machine in enumerate(dict.fromkeys([*machines, *option_machines]))}
    first_option = np.cumsum([0, *map(len, options_by_operation)])

    times = [time for _, time, _ in all_options]
    costs = [cost for _, _, cost in all_options]
    time_decimals, cost_decimals = decimals
    time_scale, option_time = _in_ticks(times, first_option, "time", Scale(time_decimals, time_unit))
    cost_scale, option_cost = _in_ticks(costs, first_option, "cost", Scale(cost_decimals, cost_unit))

    return Instance(
        name=name,
        jobs=tuple(routings),
        machines=tuple(machine_number),
        operations=tuple((job, label) for job, operations in routings.items() for label in operations),
        first_operation=np.cumsum([0, *map(len, routings.values())]),
        first_option=first_option,
        option_machine=np.array([machine_number[machine] for machine in option_machines], dtype=np.int64),
        option_time=option_time,
        option_cost=option_cost,
        time_scale=time_scale,
        cost_scale=cost_scale,
        has_costs=has_costs,
        orders=Orders.none_for(len(routings)),
        wait=np.zeros(len(options_by_operation), np.int64),
        unbroken=np.zeros(len(options_by_operation), bool),
    )


def _listed(options: Options) -> Iterable[tuple[str, Number, Number]]:
    if isinstance(options, Mapping):
        return ((machine, time, cost) for machine, (time, cost) in options.items())
    return options


def _require_work(routings: Routings) -> None:
    """Refuse a shop, a job or an operation that is empty."""
    if not routings:
        raise InputError("there are no jobs")
    for job, operations in routings.items():
        if not operations:
            raise InputError(f"job {job} has no operations")
        for label, options in operations.items():
            if not options:
                raise InputError(f"operation {label} of {job} has no machine")


def _in_ticks(amounts: Sequence[Number], first_option: Integers, what: str, coarsest: Scale) -> tuple[Scale, Integers]:
    """The coarsest scale that holds the options' times or costs exactly, and those amounts in its ticks."""
    distinct = set(amounts)
    if min(distinct) < 0:
        raise InputError(f"a {what} is negative")
    scale = replace(coarsest, decimals=max(coarsest.decimals, Scale.fitting(distinct).decimals))

    # Capped, so that an absurd amount fits the array and is refused below.
    ticks_of = {amount: min(scale.ticks(amount), MAX_TICKS) for amount in distinct}
    ticks = np.array([ticks_of[amount] for amount in amounts], dtype=np.int64)
    largest_total = sum(np.maximum.reduceat(ticks, first_option[:-1]).tolist())
    if scale.ticks_per_unit > MAX_TICKS or largest_total >= MAX_TICKS:
        raise InputError(
            f"the total {what} could need more than 15 digits ({scale.decimals} of them decimals); "
            f"round the {what}s or use a larger unit"
        )
    return scale, ticks
