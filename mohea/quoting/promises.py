"""A date that can be promised for a new order, with the plan that keeps it and what that does to the other orders."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import cached_property
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.scale import Number
from fjsp.model.schedule import Schedule
from fjsp.model.specs import OrderSpec
from fjsp.results.result import point_of
from fjsp.timing.checker import violations
from fjsp.timing.insertion import harmless_limits
from fjsp.timing.objectives import objectives_for
from fjsp.timing.padding import is_at_risk
from mohea.quoting.new_order import with_order
from mohea.results.plan import Plan
from mohea.typed_values import moment_of


class Delay(NamedTuple):
    """Another order that a promise makes late or later. Moments are dates and times, or numbers in the shop's unit."""

    order: str
    due: datetime | Number | None
    before: datetime | Number  # when it is complete in the plan in use
    after: datetime | Number


class Promise:
    """When a new order can be complete. `completion`, `due`, `cost`, `delays`, `at_risk`, `order`, `shop` and `plan`
    are public.
    """

    def __init__(self, shop: Instance, order: OrderSpec, carried_on: Schedule, fitted: Schedule) -> None:
        """Both schedules have the order as their last job: behind all other work, and fitted in."""
        broken = violations(fitted)
        if broken:
            raise AssertionError(f"the plan for a quote fails its check: {broken[0].message}")
        self._shop = shop
        self._order = order
        self.carried_on = carried_on
        self.fitted = fitted

    def __repr__(self) -> str:
        return f"<Promise: {self._order.name} by {self.due}, {len(self.delays)} other orders late or later>"

    @property
    def completion(self) -> datetime | Number:
        """When the order is complete, waits included."""
        return self._moment(self.fitted.completion[-1])

    @property
    def due(self) -> date | Number:
        """The due date that can be given: the day of its completion, or that moment in a shop without dates."""
        completion = self.completion
        return (completion - timedelta.resolution).date() if isinstance(completion, datetime) else completion

    @property
    def cost(self) -> Number:
        """By how much the plan's cost rises, changeovers included."""
        instance = self.fitted.instance
        is_other = instance.operation_job < len(instance.jobs) - 1
        before = Schedule(
            instance, np.where(is_other, self.carried_on.machine, -1), self.carried_on.start, self.carried_on.given_crew
        )
        return instance.cost_scale.number(_cost_of(self.fitted) - _cost_of(before))

    @cached_property
    def delayed_jobs(self) -> list[int]:
        """The other jobs that become late or later, the worst hit first."""
        beyond_limit = (self.fitted.completion - harmless_limits(self.carried_on))[:-1]
        return [job for job in np.argsort(-beyond_limit, kind="stable").tolist() if beyond_limit[job] > 0]

    @property
    def delays(self) -> list[Delay]:
        """Who pays: the other orders that become late or later, the worst hit first."""
        instance = self.fitted.instance
        due = instance.orders.due
        return [
            Delay(
                order=instance.jobs[job],
                due=self._moment(due[job]) if due[job] < NEVER else None,
                before=self._moment(self.carried_on.completion[job]),
                after=self._moment(self.fitted.completion[job]),
            )
            for job in self.delayed_jobs
        ]

    @property
    def at_risk(self) -> list[str]:
        """The other orders that stay on time, but that overruns would now make late."""
        instance = self.fitted.instance
        if not instance.orders.has_due:
            return []
        return [instance.jobs[job] for job in np.flatnonzero(is_at_risk(self.fitted) & ~is_at_risk(self.carried_on))]

    @property
    def order(self) -> dict[str, Any]:
        """The row that accepting adds to the table of orders."""
        order = self._order
        row = {"order": order.name, "product": order.product, "quantity": order.quantity, "due": self.due}
        return row | {role: name for role, name in (("routing", order.routing), ("family", order.family)) if name}

    @cached_property
    def shop(self) -> Instance:
        """The shop with that row."""
        return with_order(self._shop, self._order._replace(due=moment_of(self._shop, self._due_moment, "due")))

    @cached_property
    def plan(self) -> Plan:
        """The checked plan that keeps the promise. Accepting puts it in use."""
        fitted = self.fitted
        instance = fitted.instance
        due = instance.orders.due.copy()
        due[-1] = fitted.completion[-1]
        if instance.dates and isinstance(self._due_moment, datetime):
            due[-1] = ceil(instance.dates.ticks(self._due_moment))
        promised = replace(instance, orders=replace(instance.orders, due=due))
        point = point_of(replace(fitted, instance=promised), objectives_for(promised, None))
        return Plan(point.schedule, point.objectives, point.ticks)

    @property
    def _due_moment(self) -> datetime | Number:
        due = self.due
        return datetime.combine(due + timedelta(days=1), time()) if isinstance(due, date) else due

    def _moment(self, ticks: int) -> datetime | Number:
        instance = self.fitted.instance
        return instance.dates.moment(ticks) if instance.dates else instance.time_scale.number(ticks)


def _cost_of(schedule: Schedule) -> int:
    return int((schedule.cost + schedule.changeover_cost)[schedule.is_placed].sum())
