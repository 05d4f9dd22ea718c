"""A simulated shop floor: what really happens to a plan, and what the planner knows of it each morning."""

import zlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import timedelta
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from fjsp.model.build.builder import build_shop
from fjsp.model.instance import Instance
from fjsp.model.schedule import Schedule
from fjsp.model.specs import ClosureSpec, OrderSpec
from fjsp.timing.checker import violations
from fjsp.timing.timetable import retimed
from mohea.replanning.preparing import prepared

HOUR = 60  # the shop must count in whole minutes
DAY = 24 * HOUR
_WORKING_DAYS = 5  # in a week, from Monday
_FREEZE = 2 * HOUR

# An operation's true time over its listed one is log-normal.
_MEDIAN_FACTOR = 1.05
_LOG_SPREAD = 0.2

_BUSIEST = 5  # the machine that breaks down is one of so many
_BREAKDOWN_HOURS = (2, 8)  # after the second morning; the upper number is excluded
_REPAIR = 2 * DAY
_RUSH_MORNINGS = 5
_ORDERS_PER_RUSH_ORDER = 60  # on each such morning
_RUSH_LEAD_TIME = 3 * DAY
_RUSH_WEIGHT = 3

Planner = Callable[[Instance], Schedule]  # gives the plan to use, for a shop or for a replan of it


class Outcome(NamedTuple):
    """A week that has been lived through."""

    actual: Schedule  # all work, with its true times
    moved: int  # changes of machine, over all replans


class Floor:
    """One seeded week of overruns, a breakdown and rush orders. Every planner meets the same events."""

    def __init__(self, shop: Instance, seed: int) -> None:
        assert shop.spec
        assert shop.start
        self._spec = shop.spec
        self._start = shop.start
        self._seed = seed
        rng = np.random.default_rng(seed)
        self._breakdown = _random_breakdown(shop, rng)
        self._rush_orders = self._random_rush_orders(rng)

    def lived_by(self, planner: Planner) -> Outcome:
        """Plan, and replan each working morning and when the machine breaks, until all work has started."""
        plan = planner(self._as_known(0))
        actual = self._followed(plan, plan, 0)
        moved = 0
        last_event = max(int(order.release or 0) for order in self._rush_orders)
        for now in self._moments_to_replan():
            if now > last_event and actual.start.max() < now:
                break
            replan = prepared(self._as_known(now), _reported(plan, actual, now), now, _FREEZE).instance
            plan = planner(replan)
            if violations(plan):
                raise SystemExit("a planner gave a broken schedule")
            moved += int(np.count_nonzero(plan.has_moved))
            actual = self._followed(plan, actual, now)
        return Outcome(actual, moved)

    def with_hindsight(self) -> Instance:
        """The shop with all its events and its true times."""
        return self._with_true_times(self._shop(self._rush_orders, [self._breakdown]))

    def _as_known(self, now: int) -> Instance:
        has_broken_down = self._breakdown.begin <= now
        return self._shop(self._orders_known(now), [self._breakdown] if has_broken_down else [])

    def _followed(self, plan: Schedule, so_far: Schedule, now: int) -> Schedule:
        """What will happen if the floor keeps a plan's machines and order from now on, and starts work when it can."""
        true_shop = self._with_true_times(self._shop(self._orders_known(now), [self._breakdown]))
        under_way = prepared(true_shop, _reported(plan, so_far, now), now).instance
        return retimed(under_way, plan.machine, plan.queue)

    def _orders_known(self, now: int) -> list[OrderSpec]:
        return [order for order in self._rush_orders if (order.release or 0) <= now]

    def _shop(self, rush_orders: list[OrderSpec], closures: list[ClosureSpec]) -> Instance:
        spec = self._spec
        return build_shop(
            "week", replace(spec, orders=[*spec.orders, *rush_orders], downtime=[*spec.downtime, *closures])
        )

    def _with_true_times(self, shop: Instance) -> Instance:
        factor = np.array([self._true_factor(operation) for operation in shop.operations])
        factor[shop.unbroken] = 1  # a longer one might fit into no shift
        true_time = np.rint(shop.option_time * factor[shop.option_operation]).astype(np.int64)
        return replace(shop, option_time=true_time, spec=None)

    def _true_factor(self, operation: tuple[str, str]) -> float:
        """An operation's true time over its listed one. It follows from its names, so replans agree on it."""
        rng = np.random.default_rng([self._seed, zlib.crc32(repr(operation).encode())])
        return _MEDIAN_FACTOR * rng.lognormal(0, _LOG_SPREAD)

    def _mornings(self) -> Iterator[int]:
        """The shop's starting time of day, on each later working day."""
        for day in count(1):
            if (self._start + timedelta(days=day)).weekday() < _WORKING_DAYS:
                yield day * DAY

    def _moments_to_replan(self) -> Iterator[int]:
        mornings = self._mornings()
        yield from sorted([next(mornings), int(self._breakdown.begin)])
        yield from mornings

    def _random_rush_orders(self, rng: np.random.Generator) -> list[OrderSpec]:
        """Repeats of the shop's own orders, at short notice."""
        models = [order for order in self._spec.orders if not order.after]
        each_morning = max(1, len(self._spec.orders) // _ORDERS_PER_RUSH_ORDER)
        mornings = self._mornings()
        rush_orders: list[OrderSpec] = []
        for _ in range(_RUSH_MORNINGS):
            morning = next(mornings)
            for _ in range(each_morning):
                model = models[int(rng.integers(len(models)))]
                rush_order = model._replace(
                    name=f"Rush {len(rush_orders) + 1}",
                    product=model.product or model.name,
                    release=morning,
                    due=morning + _RUSH_LEAD_TIME,
                    weight=_RUSH_WEIGHT,
                )
                rush_orders.append(rush_order)
        return rush_orders


def _random_breakdown(shop: Instance, rng: np.random.Generator) -> ClosureSpec:
    """A closure of one of the machines that have most work, if each operation is shared among its machines."""
    option_count = np.diff(shop.first_option)[shop.option_operation]
    load = np.bincount(shop.option_machine, shop.option_time / option_count)
    machine = rng.choice(np.argsort(-load)[:_BUSIEST])
    begin = DAY + int(rng.integers(*_BREAKDOWN_HOURS)) * HOUR
    return ClosureSpec(shop.machines[machine], begin, begin + _REPAIR)


def _reported(plan: Schedule, actual: Schedule, now: int) -> list[dict[str, Any]]:
    """A plan's table as the floor hands it back, with the actual starts and ends so far."""
    happened = {(row.job, row.operation): row for row in actual.rows()}
    table = []
    for row in plan.rows():
        fact = happened.get((row.job, row.operation))
        cells = row._asdict() | {"actual start": None, "actual end": None}
        if fact and fact.start < now:
            cells["actual start"] = fact.start
            if fact.end <= now:
                cells["actual end"] = fact.end
        table.append(cells)
    return table
