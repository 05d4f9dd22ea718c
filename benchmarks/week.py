"""A working week of daily replans in a seeded simulation, against carrying on and a due-date dispatcher."""

import zlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import click
import numpy as np

import mohea
from benchmarks.page import Figures, table
from benchmarks.peers.dispatcher import earliest_due_date
from benchmarks.setup import Setup
from fjsp.model.build.builder import build_shop
from fjsp.model.instance import Instance
from fjsp.model.schedule import Schedule
from fjsp.model.specs import ClosureSpec, OrderSpec
from fjsp.timing.checker import violations
from fjsp.timing.objectives import value_of
from fjsp.timing.repair import right_shift_repair
from mohea.replanning.preparing import prepared

HOUR, DAY = 60, 1440  # the shop must count in whole minutes
WEEKS, LARGEST = 2, 2000  # the largest plant of up to so many operations is taken
MORNINGS = [day * DAY for day in (1, 2, 3, 4, 7)]
BUFFER = 2 * DAY


def _with_buffer(shop: Instance) -> Schedule:
    due = shop.orders.reclocked(1, -BUFFER).due
    plan = mohea.solve(replace(shop, orders=replace(shop.orders, due=due))).front[0].schedule
    return Schedule(shop, plan.machine, plan.start)


POLICIES: dict[str, Callable[[Instance], Schedule]] = {
    "mohea, balanced": lambda shop: mohea.solve(shop).pick().schedule,
    "mohea, most punctual": lambda shop: mohea.solve(shop).front[0].schedule,
    "mohea, most punctual, due 2 days earlier": _with_buffer,
    "mohea with `moved`, balanced": lambda shop: mohea.solve(shop, objectives="tardiness,cost,moved").pick().schedule,
    "carrying on": right_shift_repair,
    "by due date": earliest_due_date,
}


class Week:
    """All policies meet the same events, and none knows of one before it happens."""

    def __init__(self, monday: Schedule, seed: int) -> None:
        assert monday.instance.spec
        self._records, self._seed, rng = monday.instance.spec, seed, np.random.default_rng(seed)
        busiest = np.argsort(-monday.by_machine(monday.time))[:5]
        down = DAY + int(rng.integers(2, 8)) * HOUR
        self._breakdown = ClosureSpec(monday.instance.machines[rng.choice(busiest)], down, down + 2 * DAY)
        orders = [order for order in self._records.orders if not order.after]
        self._rush = [
            OrderSpec(f"Rush {now // DAY}.{number}", like.product, like.quantity, now, now + 3 * DAY, 3)
            for now in MORNINGS
            for number, like in enumerate(map(orders.__getitem__, rng.integers(len(orders), size=3)))
        ]

    def as_known(self, now: int) -> Instance:
        return self._shop(now, self._breakdown.begin <= now)

    def as_it_goes(self, now: int) -> Instance:
        """One operation in four overruns, by 10 to 60%, and the others take 90 to 105% of their time."""
        shop = self._shop(now, True)
        rngs = (np.random.default_rng([self._seed, zlib.crc32(repr(key).encode())]) for key in shop.operations)
        factor = np.array([rng.uniform(*((1.1, 1.6) if rng.random() < 0.25 else (0.9, 1.05))) for rng in rngs])
        factor[shop.unbroken] = 1
        return replace(shop, option_time=np.rint(shop.option_time * factor[shop.option_operation]).astype(np.int64))

    def _shop(self, now: int, has_breakdown: bool) -> Instance:
        orders = [*self._records.orders, *(order for order in self._rush if (order.release or 0) <= now)]
        downtime = [*self._records.downtime, *[self._breakdown] * has_breakdown]
        return build_shop("week", replace(self._records, orders=orders, downtime=downtime))


def _rows(plan: Schedule, actual: Schedule, now: int) -> Iterator[dict[str, Any]]:
    """The plan as the shop floor hands it back."""
    for row, happened in zip(plan.rows(), actual.rows(), strict=True):
        has_started = happened.start < now
        ended = happened.end if has_started and happened.end <= now else None
        yield row._asdict() | {"actual start": happened.start if has_started else None, "actual end": ended}


def lived(week: Week, plan: Schedule, policy: Callable[[Instance], Schedule]) -> list[float]:
    """The shop floor keeps each plan's machines and order, and starts nothing before its planned time."""
    moved, actual = 0, right_shift_repair(prepared(week.as_it_goes(0), list(_rows(plan, plan, 0)), 0).instance)
    for now in MORNINGS:
        shop = prepared(week.as_known(now), list(_rows(plan, actual, now)), now, 2 * HOUR).instance
        if violations(plan := policy(shop)):
            raise SystemExit("a policy gave a broken schedule")
        moved += value_of(plan, "moved")
        actual = right_shift_repair(prepared(week.as_it_goes(now), list(_rows(plan, plan, now)), now).instance)
    cost = value_of(actual, "cost") / actual.instance.cost_scale.ticks_per_unit
    promised, tardiness = (value_of(each, "tardiness") / HOUR for each in (plan, actual))
    return [promised, tardiness, int(np.count_nonzero(actual.tardiness)), cost, moved]


def weeks(setup: Setup) -> Figures:
    shops = [shop for shop in map(mohea.read, setup.plants()) if len(shop.operations) <= LARGEST]
    monday = mohea.solve(max(shops, key=lambda shop: len(shop.operations))).front[0].schedule
    weeks, rows = [Week(monday, seed) for seed in range(1, WEEKS + 1)], []
    for name, policy in POLICIES.items():
        means = np.mean([lived(week, monday, policy) for week in weeks], axis=0)
        rows.append([name, *(f"{mean:,.0f}" for mean in means)])
        click.echo(rows[-1], err=True)
    headings = [
        "each morning",
        "last plan's tardiness, h",
        "final tardiness, h",
        "late orders",
        "cost",
        "operations moved",
    ]
    yield "week", f"{table(headings, rows)}\n\nOn {monday.instance.name}, the mean of {WEEKS} weeks."
