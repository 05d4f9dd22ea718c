"""Seeded, synthetic shops with the parts that the paper's lacks."""

from collections.abc import Collection
from dataclasses import replace
from datetime import datetime

import numpy as np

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

PARTS = ("orders", "changeovers", "shifts", "assemblies")
_START = datetime(2027, 1, 4, 6)
_DAY, _SETUP = 1440, 10  # minutes
_FAMILIES = ("steel", "stainless", "aluminium", "brass", "cast iron")
_WEEKDAYS = (0, 1, 2, 3, 4)
_SHIFTS = (
    ShiftSpec("one shift", _WEEKDAYS, 7 * 3600, 15 * 3600),
    ShiftSpec("two shifts", _WEEKDAYS, 6 * 3600, 22 * 3600),
    ShiftSpec("three shifts", _WEEKDAYS, 6 * 3600, 6 * 3600),
)


def with_parts(plain: Instance, parts: Collection[str], seed: int) -> Instance:
    """A plain shop's times become minutes a piece, and each machine gets a rate that rises with its costs."""
    rng = np.random.default_rng([seed, 1])
    spent, worked = (
        np.bincount(plain.option_machine, each, len(plain.machines)) for each in (plain.option_cost, plain.option_time)
    )
    machines = [
        MachineSpec(name, rate=int(20 + 10 * cost / max(1, time)))
        for name, cost, time in zip(plain.machines, spent, worked, strict=True)
    ]
    routings: dict[str, dict[str, OperationSpec]] = {job: {} for job in plain.jobs}
    for operation, (job, label) in enumerate(plain.operations):
        options = range(*plain.first_option[operation : operation + 2])
        routings[job][label] = OperationSpec(
            [
                OptionSpec(
                    plain.machines[plain.option_machine[each]],
                    setup=_SETUP,
                    time_per_piece=int(plain.option_time[each]),
                )
                for each in options
            ]
        )
    orders = [OrderSpec(job, quantity=int(rng.choice([5, 10, 20, 30]))) for job in plain.jobs]
    shop = ShopSpec(routings=routings, orders=orders, machines=machines, start=_START, time_unit="min")
    for part, add in (
        ("changeovers", _changeovers),
        ("shifts", _shifts),
        ("assemblies", _assemblies),
        ("orders", _dates),
    ):
        shop = add(shop, rng) if part in parts else shop
    return build_shop(plain.name, shop)


def _changeovers(shop: ShopSpec, rng: np.random.Generator) -> ShopSpec:
    families = {job: str(rng.choice(_FAMILIES)) for job in shop.routings}
    used = sorted(set(families.values()))
    return replace(
        shop,
        routings={
            job: {label: step._replace(family=families[job]) for label, step in route.items()}
            for job, route in shop.routings.items()
        },
        machines=[machine._replace(family=str(rng.choice(used))) for machine in shop.machines],
        changeovers=[
            ChangeoverSpec("", one, other, 5 * int(rng.integers(3, 13)))
            for one in used
            for other in used
            if one != other
        ],
    )


def _shifts(shop: ShopSpec, rng: np.random.Generator) -> ShopSpec:
    """Also a repair for every third machine, a wait after a tenth of the operations, and some short unbroken ones."""

    def changed(step: OperationSpec, quantity: int) -> OperationSpec:
        is_short = all(_SETUP + quantity * option.time_per_piece <= 240 for option in step.options)
        return step._replace(wait=240 * (rng.random() < 0.1), unbroken=is_short and rng.random() < 0.1)

    routings = {
        each.name: {label: changed(step, int(each.quantity)) for label, step in shop.routings[each.name].items()}
        for each in shop.orders
    }
    repairs = [(machine.name, 60 * int(rng.integers(100))) for machine in shop.machines[::3]]
    return replace(
        shop,
        routings=routings,
        machines=[machine._replace(calendar=_SHIFTS[rng.integers(3)].calendar) for machine in shop.machines],
        shifts=_SHIFTS,
        downtime=[ClosureSpec(name, begin, begin + 360) for name, begin in repairs],
    )


def _assemblies(shop: ShopSpec, rng: np.random.Generator) -> ShopSpec:
    """Every fifth order waits for the two before it, and a fifth of the longer jobs begin on two branches."""
    orders, routings = list(shop.orders), dict(shop.routings)
    for index in range(2, len(orders), 5):
        orders[index] = orders[index]._replace(after=(orders[index - 2].name, orders[index - 1].name))
    for job, route in shop.routings.items():
        if len(route) > 2 and rng.random() < 0.2:
            first, second, third, *_ = route
            routings[job] = {
                **route,
                second: route[second]._replace(after=()),
                third: route[third]._replace(after=(first, second)),
            }
    return replace(shop, orders=orders, routings=routings)


def _dates(shop: ShopSpec, rng: np.random.Generator) -> ShopSpec:
    """Due at the end of a day, between an order's own length and the time that the whole shop needs."""
    work = [
        sum(
            min(_SETUP + int(each.quantity * option.time_per_piece) for option in step.options)
            for step in shop.routings[each.name].values()
        )
        for each in shop.orders
    ]
    slowness = 2.5 if shop.shifts else 1.2
    orders = []
    for order, own in zip(shop.orders, work, strict=True):
        release = _DAY * int(rng.integers(3)) * (rng.random() < 0.2)
        minutes = release + slowness * (own + rng.random() * sum(work) / len(shop.machines))
        due = (int(minutes) // _DAY + 1) * _DAY - 60 * _START.hour
        orders.append(order._replace(release=release or None, due=due, weight=int(rng.choice([1, 1, 2, 4]))))
    return replace(shop, orders=orders)
