"""Small shops that use every part of the model at once, and the model's rules worked out minute by minute."""

from datetime import datetime, timedelta
from fractions import Fraction
from functools import cache

import numpy as np

from fjsp.model.build.builder import build_shop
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

FRIDAY = datetime(2027, 1, 8, 6)
FAMILIES = ("a", "b", "c")
SHIFTS = (
    ShiftSpec("day", (0, 1, 2, 3, 4), 7 * 3600, 12 * 3600),
    ShiftSpec("day", (0, 1, 2, 3, 4), 13 * 3600, 16 * 3600),
    ShiftSpec("night", (0, 2, 4, 6), 22 * 3600, 6 * 3600),
    ShiftSpec("week", (0, 1, 2, 3, 4), 6 * 3600, 6 * 3600),
)


def random_records(seed, jobs=4, steps=3, least_time=0):
    """In hours, from a Friday morning."""
    rng = np.random.default_rng(seed)

    def number(low, high):
        return int(rng.integers(low, high + 1))

    def one_of(*choices):
        return choices[rng.integers(len(choices))]

    def some(names):
        return tuple(name for name in names if rng.random() < 0.4)

    def step(earlier):
        unbroken = rng.random() < 0.2
        able = some(["M1", "M2", "M3"]) or ("pair",)
        times = [one_of(least_time, 1, 2, 3, 5 if unbroken else 11) for _ in able]
        options = [
            OptionSpec(name, time, cost=one_of(None, number(0, 30))) for name, time in zip(able, times, strict=True)
        ]
        return OperationSpec(
            options, one_of("", *FAMILIES), one_of(0, 0, 3), one_of(None, None, some(earlier)), unbroken
        )

    names = [f"J{job}" for job in range(number(1, jobs))]
    routings = {
        name: {str(9 + at): step([str(9 + each) for each in range(at)]) for at in range(number(1, steps))}
        for name in names
    }
    orders = [
        OrderSpec(
            name,
            "",
            1,
            one_of(None, number(-2, 9)),
            number(-3, 80),
            number(1, 3),
            some(names[:index]) if index > 1 else (),
        )
        for index, name in enumerate(names)
    ]
    machines = [
        MachineSpec(name, group, number(5, 9), one_of("", "day", "night", "week"), one_of("", *FAMILIES))
        for name, group in (("M1", "pair"), ("M2", "pair"), ("M3", ""))
    ]
    pairs = {(one_of("", "pair", "M1", "M3"), one_of("*", *FAMILIES), one_of("*", *FAMILIES)): 0 for _ in range(8)}
    changeovers = [ChangeoverSpec(*pair, one_of(0, 1, 2, 7), one_of(None, number(0, 9))) for pair in pairs]
    downtime = [
        ClosureSpec(one_of("", "pair", "M3"), begin := number(-2, 40), begin + number(1, 30))
        for _ in range(number(0, 2))
    ]
    parts = {"orders": orders, "machines": machines, "changeovers": changeovers, "shifts": SHIFTS, "downtime": downtime}
    return ShopSpec(routings=routings, start=FRIDAY, time_unit="h", **parts)


def random_shop(seed, **sizes):
    return build_shop("random", random_records(seed, **sizes))


class Naive:
    """It reads only the records, and counts hour by hour."""

    def __init__(self, records):
        self.records = records
        self.machines = {machine.name: machine for machine in records.machines}
        self.orders = {order.name: order for order in records.orders}
        self.steps = {(job, label): step for job, route in records.routings.items() for label, step in route.items()}
        self.is_open = cache(self._is_open)

    def _is_open(self, name, hour):
        machine, now = self.machines[name], self.records.start + timedelta(hours=hour)
        if any(
            each.machine in ("", name, machine.group) and each.begin <= hour < each.end
            for each in self.records.downtime
        ):
            return False
        for shift in (each for each in self.records.shifts if each.calendar == machine.calendar):
            for back in (0, 1):
                seconds = (now.hour + 24 * back) * 3600
                end = shift.end + 86_400 * (shift.end <= shift.begin)
                if (now.weekday() - back) % 7 in shift.days and shift.begin <= seconds < end:
                    return True
        return not machine.calendar

    def finish(self, machine, moment, time):
        while time:
            time -= self.is_open(machine, moment)
            moment += 1
        return moment

    def leaders(self, job, label):
        labels, after = list(self.records.routings[job]), self.steps[job, label].after
        own = [(job, each) for each in (labels[: labels.index(label)][-1:] if after is None else after)]
        return own or [key for key in self.steps if key[0] in self.orders[job].after]

    def option(self, key, machine):
        (option,) = (
            each for each in self.steps[key].options if each.machine in (machine, self.machines[machine].group)
        )
        return option.time, self.machines[machine].rate * option.time if option.cost is None else option.cost

    def family(self, key):
        return self.steps[key].family or key[0]

    def changeover(self, name, before, after):
        machine, rules = self.machines[name], {rule[:3]: rule for rule in self.records.changeovers}
        for scope in (name, machine.group, "") if before else ():
            for pair in [(before, after), (before, "*"), ("*", after), ("*", "*")][: 1 if before == after else 4]:
                if rule := rules.get((scope, *pair)):
                    return rule.time, machine.rate * rule.time if rule.cost is None else rule.cost
        return 0, 0

    def schedule(self, placements):
        """The starts and the values of (operation, machine) pairs, each as early as it can in that order."""
        start, done, cost, load = {}, {}, 0, dict.fromkeys(self.machines, 0)
        last = {name: (0, machine.family, None) for name, machine in self.machines.items()}
        for key, machine in placements:
            (free, family, instant), (time, price), step = last[machine], self.option(key, machine), self.steps[key]
            changing, charge = self.changeover(machine, family, self.family(key))
            ready = [self.orders[key[0]].release or 0, *(done[each] for each in self.leaders(*key))]
            moment = max(self.finish(machine, free, changing), *ready)
            if instant and not time and moment == free and key < instant:
                moment += 1  # operations of time 0 at one moment count as in the order of their names
            while not all(
                self.is_open(machine, moment + hour) for hour in range(time if step.unbroken else min(time, 1))
            ):
                moment += 1
            start[key], end = moment, self.finish(machine, moment, time)
            done[key], last[machine] = end + step.wait, (end, self.family(key), None if time else key)
            cost, load[machine] = cost + price + charge, load[machine] + time
        complete = {job: max(end for key, end in done.items() if key[0] == job) for job in self.orders}
        tardiness = sum(order.weight * max(0, complete[job] - order.due) for job, order in self.orders.items())
        return start, (max(done.values()), Fraction(cost), sum(load.values()), max(load.values()), tardiness, 0)

    def every_schedule(self, placed=()):
        ready = [
            key
            for key in self.steps
            if key not in dict(placed) and all(each in dict(placed) for each in self.leaders(*key))
        ]
        if not ready:
            yield self.schedule(placed)
        for key in ready:
            for name, machine in self.machines.items():
                if any(option.machine in (name, machine.group) for option in self.steps[key].options):
                    yield from self.every_schedule((*placed, (key, name)))
