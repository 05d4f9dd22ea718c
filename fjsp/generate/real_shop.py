"""Seeded, synthetic shops with the parts that the paper's lacks. Times are in minutes.

A seed must always give the same shop, so the order of the random draws must not change.
"""

from collections.abc import Collection
from dataclasses import replace
from datetime import datetime
from itertools import permutations

import numpy as np

from fjsp.generate.crews import with_people, with_supplier
from fjsp.model.build.builder import build_shop
from fjsp.model.instance import Instance
from fjsp.model.specs import (
    ChangeoverSpec,
    ClosureSpec,
    MachineSpec,
    OperationSpec,
    OptionSpec,
    OrderSpec,
    ShiftSpec,
    ShopSpec,
)

PARTS = ("orders", "changeovers", "shifts", "assemblies")  # what "all" means
CREW_PARTS = ("people", "supplier")

_HOUR = 60
_DAY = 24 * _HOUR
_START = datetime(2027, 1, 4, 6)  # a Monday

_SETUP = 10  # every operation takes this long, on top of its time for each piece
_QUANTITIES = (5, 10, 20, 30)  # an order has one of these
_BASE_RATE = 20  # a machine costs this much an hour, and more by the next constant
_RATE_PER_PLAIN_RATE = 10  # for each unit of cost that the machine charges for a unit of time in the plain shop

_FAMILIES = ("steel", "stainless", "aluminium", "brass", "cast iron")
_CHANGEOVER_STEP = 5  # a changeover takes a multiple of this
_CHANGEOVER_STEPS = (3, 13)  # and so many such steps, the upper number excluded

_WEEKDAYS = (0, 1, 2, 3, 4)
_SHIFTS = (
    ShiftSpec("one shift", _WEEKDAYS, begin=7 * 3600, end=15 * 3600),
    ShiftSpec("two shifts", _WEEKDAYS, begin=6 * 3600, end=22 * 3600),
    ShiftSpec("three shifts", _WEEKDAYS, begin=6 * 3600, end=6 * 3600),
)
_WAIT = 4 * _HOUR  # after an operation that has one
_WAIT_CHANCE = 0.1
_LONGEST_UNBROKEN = 4 * _HOUR  # only an operation that is so short on every machine may be unbroken
_UNBROKEN_CHANCE = 0.1
_MACHINES_PER_REPAIR = 3  # one machine in so many is closed for a repair
_REPAIR = 6 * _HOUR  # the length of a repair
_REPAIR_HOURS = 100  # a repair begins in one of the first so many hours

_ORDERS_PER_ASSEMBLY = 5  # one order in so many waits for the two before it
_FORK_CHANCE = 0.2  # that a job of three or more operations begins on two branches

_LATE_RELEASE_CHANCE = 0.2  # that an order gets a release day drawn for it
_RELEASE_DAYS = 3  # that day is one of the first so many
_TIME_PER_WORK = 1.2  # a due date allows so much time for each minute of work
_TIME_PER_WORK_IN_SHIFTS = 2.5  # the same in a shop whose machines close
_WEIGHTS = (1, 1, 2, 4)  # an order has one of these


def with_parts(plain: Instance, parts: Collection[str], seed: int) -> Instance:
    """A plain shop as a factory that has some of `PARTS` and `CREW_PARTS`. Its times become minutes a piece."""
    rng = np.random.default_rng([seed, 1])  # another stream than the plain shop's
    orders = [OrderSpec(job, quantity=int(rng.choice(_QUANTITIES))) for job in plain.jobs]
    spec = ShopSpec(routings=_routings(plain), orders=orders, machines=_machines(plain), start=_START, time_unit="min")
    if "changeovers" in parts:
        spec = _with_changeovers(spec, rng)
    if "shifts" in parts:
        spec = _with_waits_and_unbroken_operations(spec, rng)
        spec = _with_shifts_and_repairs(spec, rng)
    if "assemblies" in parts:
        spec = _with_assemblies(spec)
        spec = _with_forks(spec, rng)
    if "orders" in parts:
        spec = _with_dates(spec, rng)
    if "people" in parts:
        spec = with_people(spec, seed)
    if "supplier" in parts:
        spec = with_supplier(spec, seed)
    return build_shop(plain.name, spec)


def _machines(plain: Instance) -> list[MachineSpec]:
    """Each machine with a rate that rises with its costs in the plain shop."""
    costs = np.bincount(plain.option_machine, plain.option_cost, len(plain.machines))
    times = np.bincount(plain.option_machine, plain.option_time, len(plain.machines))
    return [
        MachineSpec(name, rate=int(_BASE_RATE + _RATE_PER_PLAIN_RATE * cost / max(1, time)))
        for name, cost, time in zip(plain.machines, costs, times, strict=True)
    ]


def _routings(plain: Instance) -> dict[str, dict[str, OperationSpec]]:
    routings: dict[str, dict[str, OperationSpec]] = {job: {} for job in plain.jobs}
    for operation, (job, label) in enumerate(plain.operations):
        options = []
        for option in range(plain.first_option[operation], plain.first_option[operation + 1]):
            machine = plain.machines[plain.option_machine[option]]
            options.append(OptionSpec(machine, setup=_SETUP, time_per_piece=int(plain.option_time[option])))
        routings[job][label] = OperationSpec(options)
    return routings


def _times(step: OperationSpec, order: OrderSpec) -> list[int]:
    """How long a step of an order takes on each of its machines."""
    return [_SETUP + int(order.quantity * option.time_per_piece) for option in step.options]


def _with_changeovers(spec: ShopSpec, rng: np.random.Generator) -> ShopSpec:
    """Give each job and each machine a family, and every pair of families a changeover on all machines."""
    job_family = {job: str(rng.choice(_FAMILIES)) for job in spec.routings}
    families = sorted(set(job_family.values()))
    routings = {
        job: {label: step._replace(family=job_family[job]) for label, step in routing.items()}
        for job, routing in spec.routings.items()
    }
    machines = [machine._replace(family=str(rng.choice(families))) for machine in spec.machines]
    changeovers = [
        ChangeoverSpec("", before, after, time=_CHANGEOVER_STEP * int(rng.integers(*_CHANGEOVER_STEPS)))
        for before, after in permutations(families, 2)
    ]
    return replace(spec, routings=routings, machines=machines, changeovers=changeovers)


def _with_waits_and_unbroken_operations(spec: ShopSpec, rng: np.random.Generator) -> ShopSpec:
    routings: dict[str, dict[str, OperationSpec]] = {}
    for order in spec.orders:
        routings[order.name] = {}
        for label, step in spec.routings[order.name].items():
            wait = _WAIT if rng.random() < _WAIT_CHANCE else 0
            is_short = max(_times(step, order)) <= _LONGEST_UNBROKEN
            unbroken = is_short and rng.random() < _UNBROKEN_CHANCE
            routings[order.name][label] = step._replace(wait=wait, unbroken=unbroken)
    return replace(spec, routings=routings)


def _with_shifts_and_repairs(spec: ShopSpec, rng: np.random.Generator) -> ShopSpec:
    repairs = []
    for machine in spec.machines[::_MACHINES_PER_REPAIR]:
        begin = _HOUR * int(rng.integers(_REPAIR_HOURS))
        repairs.append(ClosureSpec(machine.name, begin, begin + _REPAIR))
    machines = [machine._replace(calendar=_SHIFTS[rng.integers(len(_SHIFTS))].calendar) for machine in spec.machines]
    return replace(spec, machines=machines, shifts=_SHIFTS, downtime=repairs)


def _with_assemblies(spec: ShopSpec) -> ShopSpec:
    orders = list(spec.orders)
    for index in range(2, len(orders), _ORDERS_PER_ASSEMBLY):
        components = (orders[index - 2].name, orders[index - 1].name)
        orders[index] = orders[index]._replace(after=components)
    return replace(spec, orders=orders)


def _with_forks(spec: ShopSpec, rng: np.random.Generator) -> ShopSpec:
    """Let the first two operations of some jobs run side by side, both before the third."""
    routings = {job: dict(routing) for job, routing in spec.routings.items()}
    for routing in routings.values():
        if len(routing) > 2 and rng.random() < _FORK_CHANCE:
            first, second, third, *_ = routing
            routing[second] = routing[second]._replace(after=())
            routing[third] = routing[third]._replace(after=(first, second))
    return replace(spec, routings=routings)


def _with_dates(spec: ShopSpec, rng: np.random.Generator) -> ShopSpec:
    """Give each order a weight and a due date, and some a release.

    An order is due at the end of a day. It is allowed its own work, and a random share of a machine's mean load.
    """
    work = [sum(min(_times(step, order)) for step in spec.routings[order.name].values()) for order in spec.orders]
    total_work = sum(work)
    time_per_work = _TIME_PER_WORK_IN_SHIFTS if spec.shifts else _TIME_PER_WORK
    orders = []
    for order, own_work in zip(spec.orders, work, strict=True):
        release_day = int(rng.integers(_RELEASE_DAYS))
        release = _DAY * release_day if rng.random() < _LATE_RELEASE_CHANCE else 0
        queueing = rng.random() * total_work / len(spec.machines)
        expected_end = release + time_per_work * (own_work + queueing)
        due_day = int(expected_end) // _DAY + 1
        due = due_day * _DAY - _START.hour * _HOUR
        orders.append(order._replace(release=release or None, due=due, weight=int(rng.choice(_WEIGHTS))))
    return replace(spec, orders=orders)
