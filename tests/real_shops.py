"""Small shops that use every feature of the model at once, and the model's rules worked out hour by hour."""

from datetime import datetime, timedelta
from fractions import Fraction
from functools import cache
from typing import NamedTuple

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

HOUR = 3600
FRIDAY = datetime(2027, 1, 8, 6)
FAMILIES = ("a", "b", "c")
MACHINE_GROUPS = {"M1": "pair", "M2": "pair", "M3": ""}
WEEKDAYS = (0, 1, 2, 3, 4)
SHIFTS = (
    ShiftSpec("day", WEEKDAYS, 7 * HOUR, 12 * HOUR),
    ShiftSpec("day", WEEKDAYS, 13 * HOUR, 16 * HOUR),
    ShiftSpec("night", (0, 2, 4, 6), 22 * HOUR, 6 * HOUR),
    ShiftSpec("week", WEEKDAYS, 6 * HOUR, 6 * HOUR),
)


class Dice:
    """Seeded draws of the parts of a shop."""

    def __init__(self, seed):
        self.rng = np.random.default_rng(seed)

    def number(self, low, high):
        return int(self.rng.integers(low, high + 1))

    def one_of(self, *choices):
        return choices[self.rng.integers(len(choices))]

    def some_of(self, names):
        return tuple(name for name in names if self.rng.random() < 0.4)

    def routing(self, most_steps, least_time):
        # Labels from 9 up, so that their order as texts is not their running order.
        labels = [str(9 + step) for step in range(self.number(1, most_steps))]
        return {label: self.operation(labels[:step], least_time) for step, label in enumerate(labels)}

    def operation(self, earlier_labels, least_time):
        unbroken = self.rng.random() < 0.2
        machines = self.some_of(MACHINE_GROUPS) or ("pair",)
        longest = 5 if unbroken else 11
        times = [self.one_of(least_time, 1, 2, 3, longest) for _ in machines]
        options = [
            OptionSpec(machine, time, cost=self.one_of(None, self.number(0, 30)))
            for machine, time in zip(machines, times, strict=True)
        ]
        family = self.one_of("", *FAMILIES)
        wait = self.one_of(0, 0, 3)
        after = self.one_of(None, None, self.some_of(earlier_labels))
        return OperationSpec(options, family=family, wait=wait, after=after, unbroken=unbroken)

    def order(self, name, earlier_names):
        release = self.one_of(None, self.number(-2, 9))
        due = self.number(-3, 80)
        weight = self.number(1, 3)
        after = self.some_of(earlier_names) if len(earlier_names) > 1 else ()
        return OrderSpec(name, release=release, due=due, weight=weight, after=after)

    def machine(self, name, group):
        rate = self.number(5, 9)
        calendar = self.one_of("", "day", "night", "week")
        return MachineSpec(name, group=group, rate=rate, calendar=calendar, family=self.one_of("", *FAMILIES))

    def changeovers(self):
        drawn = [
            (self.one_of("", "pair", "M1", "M3"), self.one_of("*", *FAMILIES), self.one_of("*", *FAMILIES))
            for _ in range(8)
        ]
        return [
            ChangeoverSpec(machine, before, after, self.one_of(0, 1, 2, 7), self.one_of(None, self.number(0, 9)))
            for machine, before, after in dict.fromkeys(drawn)
        ]

    def closure(self):
        machine = self.one_of("", "pair", "M3")
        begin = self.number(-2, 40)
        return ClosureSpec(machine, begin, begin + self.number(1, 30))


def random_spec(seed, jobs=4, steps=3, least_time=0):
    """The spec of a random shop, in hours from a Friday morning."""
    dice = Dice(seed)
    names = [f"J{job}" for job in range(dice.number(1, jobs))]
    return ShopSpec(
        routings={name: dice.routing(steps, least_time) for name in names},
        orders=[dice.order(name, names[:index]) for index, name in enumerate(names)],
        machines=[dice.machine(name, group) for name, group in MACHINE_GROUPS.items()],
        changeovers=dice.changeovers(),
        shifts=SHIFTS,
        downtime=[dice.closure() for _ in range(dice.number(0, 2))],
        start=FRIDAY,
        time_unit="h",
    )


def random_shop(seed, **sizes):
    return build_shop("random", random_spec(seed, **sizes))


class MachineState(NamedTuple):
    """Where a machine stands after its last operation."""

    free: int
    family: str
    instant_operation: tuple | None = None  # that operation, if its time was 0


class Naive:
    """A scheduler that reads only a shop's spec, and counts hour by hour. An operation's key is (job, label)."""

    def __init__(self, spec, not_before=()):
        self.spec = spec
        self.not_before = dict(not_before)  # by key
        self.machines = {machine.name: machine for machine in spec.machines}
        self.orders = {order.name: order for order in spec.orders}
        self.steps = {(job, label): step for job, routing in spec.routings.items() for label, step in routing.items()}
        self.is_open = cache(self._is_open)

    def _is_open(self, name, hour):
        machine = self.machines[name]
        for closure in self.spec.downtime:
            if closure.machine in ("", name, machine.group) and closure.begin <= hour < closure.end:
                return False
        return self.is_in_shift(machine.calendar, hour)

    def is_in_shift(self, calendar, hour):
        if not calendar:
            return True
        moment = self.spec.start + timedelta(hours=hour)
        return any(self._covers(shift, moment) for shift in self.spec.shifts if shift.calendar == calendar)

    @staticmethod
    def _covers(shift, moment):
        end = shift.end if shift.end > shift.begin else shift.end + 24 * HOUR
        for days_ago in (0, 1):
            since_midnight = (moment.hour + 24 * days_ago) * HOUR
            if (moment.weekday() - days_ago) % 7 in shift.days and shift.begin <= since_midnight < end:
                return True
        return False

    def finish(self, machine, moment, time):
        while time:
            if self.is_open(machine, moment):
                time -= 1
            moment += 1
        return moment

    def predecessors(self, job, label):
        labels = list(self.spec.routings[job])
        after = self.steps[job, label].after
        if after is None:
            after = labels[: labels.index(label)][-1:]
        if after:
            return [(job, earlier) for earlier in after]
        return [(other_job, other) for other_job, other in self.steps if other_job in self.orders[job].after]

    def machines_for(self, key):
        named = {option.machine for option in self.steps[key].options}
        return [name for name, machine in self.machines.items() if named & {name, machine.group}]

    def option(self, key, name):
        """An operation's time and cost on a machine."""
        machine = self.machines[name]
        (option,) = (option for option in self.steps[key].options if option.machine in (name, machine.group))
        return option.time, machine.rate * option.time if option.cost is None else option.cost

    def family(self, key):
        job, _ = key
        return self.steps[key].family or job

    def changeover(self, name, before, after):
        """The time and cost of changing a machine over."""
        if not before:
            return 0, 0
        machine = self.machines[name]
        rules = {(rule.machine, rule.before, rule.after): rule for rule in self.spec.changeovers}
        pairs = [(before, after)]
        if before != after:
            pairs += [(before, "*"), ("*", after), ("*", "*")]
        for scope in (name, machine.group, ""):
            for pair in pairs:
                rule = rules.get((scope, *pair))
                if rule:
                    return rule.time, machine.rate * rule.time if rule.cost is None else rule.cost
        return 0, 0

    def can_start(self, key, machine, moment, time):
        hours_needed_open = max(1, time) if self.steps[key].unbroken else 1
        return all(self.is_open(machine, moment + hour) for hour in range(hours_needed_open))

    def schedule(self, placements):
        """The starts and the objectives of (key, machine) pairs, each as early as it can be in that order."""
        start = {}
        done = {}
        cost = 0
        load = dict.fromkeys(self.machines, 0)
        states = {name: MachineState(0, machine.family) for name, machine in self.machines.items()}
        for key, machine in placements:
            job, _ = key
            state = states[machine]
            time, price = self.option(key, machine)
            changeover_time, changeover_cost = self.changeover(machine, state.family, self.family(key))
            moment = max(
                self.finish(machine, state.free, changeover_time),
                self.orders[job].release or 0,
                self.not_before.get(key, 0),
                *(done[predecessor] for predecessor in self.predecessors(*key)),
            )
            if state.instant_operation and not time and moment == state.free and key < state.instant_operation:
                moment += 1  # operations of time 0 at one moment count as in the order of their names
            while not self.can_start(key, machine, moment, time):
                moment += 1
            end = self.finish(machine, moment, time)
            start[key] = moment
            done[key] = end + self.steps[key].wait
            states[machine] = MachineState(end, self.family(key), None if time else key)
            cost += price + changeover_cost
            load[machine] += time
        moved = padded_tardiness = 0
        values = (
            max(done.values()),
            Fraction(cost),
            sum(load.values()),
            max(load.values()),
            self.tardiness(done),
            moved,
            padded_tardiness,
        )
        return start, values

    def tardiness(self, done):
        total = 0
        for name, order in self.orders.items():
            completion = max(moment for (job, _), moment in done.items() if job == name)
            total += order.weight * max(0, completion - order.due)
        return total

    def every_schedule(self, placements=()):
        placed = {key for key, _ in placements}
        ready = [key for key in self.steps if key not in placed and placed.issuperset(self.predecessors(*key))]
        if not ready:
            yield self.schedule(placements)
        for key in ready:
            for machine in self.machines_for(key):
                yield from self.every_schedule((*placements, (key, machine)))
