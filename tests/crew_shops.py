"""The random shops of real_shops.py with people, tools and a supplier, and their rules worked out hour by hour."""

from dataclasses import replace
from fractions import Fraction
from itertools import count, permutations
from typing import NamedTuple

import numpy as np

from fjsp.errors import InputError
from fjsp.model.build.builder import build_shop
from fjsp.model.schedule import Schedule
from fjsp.model.specs import ANY_COUNT, ClosureSpec, MachineSpec, OptionSpec, ResourceSpec
from tests.real_shops import Dice, MachineState, Naive, random_spec

# Each name that a need may give, with the resources that answer to it.
MEMBERS = {
    "Ann": ["Ann"],
    "Hand": ["Hand 1", "Hand 2"],
    "Jig": ["Jig"],
    "weld": ["Ann", "Hand 1", "Hand 2"],
    "set": ["Ann", "Bob"],
}
_HOURS_SEARCHED = 24 * 21  # what cannot start within so many hours never can


def random_crew_spec(seed, **sizes):
    """The spec of a random shop in which every operation can be done."""
    for attempt in count():
        spec = _with_crews(random_spec(seed, **sizes), Dice([seed, attempt]))
        try:
            build_shop("trial", spec)
        except InputError:
            continue
        return spec
    raise AssertionError


def _with_crews(spec, dice):
    def needing(option):
        needs = dice.one_of((), ("weld",), ("weld",), ("Hand",), ("Ann",), ("weld", "Jig"), ("weld", "weld"))
        setup_needs = dice.one_of((), (), ("set",), ("weld",))
        setup = min(option.time, dice.one_of(0, 1, 2))
        return option._replace(time=option.time - setup, setup=setup, needs=needs, setup_needs=setup_needs)

    def with_needs(step):
        rows = [needing(option) for option in step.options]
        if dice.rng.random() < 0.3:  # a second row for one machine
            rows.append(needing(OptionSpec(rows[0].machine, dice.number(1, 4))))
        if dice.rng.random() < 0.3:
            rows.append(OptionSpec("Out", dice.number(1, 9), cost=dice.number(10, 50)))
        distinct = {(row.machine, row.needs, row.setup_needs): row for row in rows}
        return step._replace(options=list(distinct.values()))

    def resource(name, *groups, copies=1):
        calendar = dice.one_of("", "", "day", "week", "night")
        return ResourceSpec(name, groups, copies, calendar, rate=dice.one_of(None, 3, 4))

    begin = dice.number(0, 20)
    return replace(
        spec,
        routings={
            job: {label: with_needs(step) for label, step in steps.items()} for job, steps in spec.routings.items()
        },
        machines=[*spec.machines, MachineSpec("Out", rate=0, calendar=dice.one_of("", "day"), copies=ANY_COUNT)],
        resources=[
            resource("Ann", "weld", "set"),
            resource("Bob", "set"),
            resource("Hand", "weld", copies=2),
            resource("Jig"),
        ],
        downtime=[*spec.downtime, ClosureSpec(dice.one_of("Ann", "Hand 2", "weld"), begin, begin + dice.number(1, 9))],
    )


class Placement(NamedTuple):
    key: tuple
    machine: str
    crew: tuple


class NaiveCrews(Naive):
    """The naive scheduler, for placements with a crew. Each resource takes its operations in their order."""

    def __init__(self, spec, not_before=()):
        super().__init__(spec, not_before)
        self.resources = {name: row for row in spec.resources for name in MEMBERS.get(row.name, [row.name])}

    def _is_open(self, name, hour):
        if name in self.machines:
            return super()._is_open(name, hour)
        row = self.resources[name]
        for closure in self.spec.downtime:
            if closure.machine in ("", name, row.name, *row.groups) and closure.begin <= hour < closure.end:
                return False
        return self.is_in_shift(row.calendar, hour)

    def row_for(self, key, machine, crew):
        """The first row for a machine that a crew can serve, or None."""
        for row in self.steps[key].options:
            needs = row.needs + row.setup_needs
            is_there = row.machine in (machine, self.machines[machine].group)
            if is_there and len(needs) == len(crew) and all(map(self._serves, crew, needs)):
                return row
        return None

    @staticmethod
    def _serves(resource, need):
        return resource in MEMBERS[need]

    def run(self, placement, start):
        """The hour until which each of the crew is held, and the end. None if it cannot start at this hour."""
        key, machine, crew = placement
        row = self.row_for(*placement)
        setup = row.setup if row.setup_needs else 0
        time = row.time + row.setup
        staying = crew[: len(row.needs)]
        if not all(self.is_open(name, start) for name in (machine, *(crew if setup or not time else staying))):
            return None
        hour = setup_end = start
        for worked in range(time):
            while not all(self.is_open(name, hour) for name in (machine, *(crew if worked < setup else staying))):
                hour += 1
            hour += 1
            if worked < setup:
                setup_end = hour
        if self.steps[key].unbroken and hour > start + time:
            return None
        return [hour] * len(row.needs) + [setup_end] * len(row.setup_needs), hour

    def placements_of(self, key):
        """Every machine and crew with which an operation can be done."""
        sizes = {len(row.needs + row.setup_needs) for row in self.steps[key].options}
        crews = [crew for size in sorted(sizes) for crew in permutations(self.resources, size)]
        ways = [Placement(key, machine, crew) for machine in self.machines_for(key) for crew in crews]
        served = [way for way in ways if self.row_for(*way)]
        return [way for way in served if any(self.run(way, hour) for hour in range(_HOURS_SEARCHED))]

    def schedule(self, placements):
        """The starts and the objectives of some placements, each as early as it can be in that order."""
        start = {}
        done = {}
        cost = work = 0
        load = dict.fromkeys(self.machines, 0)
        states = {name: MachineState(0, machine.family) for name, machine in self.machines.items()}
        free = dict.fromkeys(self.resources, 0)
        for placement in placements:
            key, machine, crew = placement
            row = self.row_for(*placement)
            time = row.time + row.setup
            held_times = [time] * len(row.needs) + [row.setup] * len(row.setup_needs)
            held = [name for name, held_time in zip(crew, held_times, strict=True) if held_time]
            state = states[machine]
            changeover_time, changeover_cost = self.changeover(machine, state.family, self.family(key))
            moment = max(
                self.finish(machine, state.free, changeover_time),
                self.orders[key[0]].release or 0,
                *(done[predecessor] for predecessor in self.predecessors(*key)),
                *(free[name] for name in held),
            )
            if state.instant_operation and not time and moment == state.free and key < state.instant_operation:
                moment += 1
            while not self.run(placement, moment):
                moment += 1
            held_until, end = self.run(placement, moment)
            start[key] = moment
            done[key] = end + self.steps[key].wait
            free |= {name: until for name, until in zip(crew, held_until, strict=True) if name in held}
            if self.machines[machine].copies != ANY_COUNT:
                states[machine] = MachineState(end, self.family(key), None if time else key)
                load[machine] += time
            work += time
            cost += changeover_cost + (self.machines[machine].rate * time if row.cost is None else row.cost)
            cost += sum((self.resources[name].rate or 0) * hours for name, hours in zip(crew, held_times, strict=True))
        return start, (max(done.values()), Fraction(cost), work, max(load.values()), self.tardiness(done), 0, 0)

    def every_schedule(self, placements=(), ways=None):
        ways = ways or {key: self.placements_of(key) for key in self.steps}
        placed = {placement.key for placement in placements}
        ready = [key for key in self.steps if key not in placed and placed.issuperset(self.predecessors(*key))]
        if not ready:
            yield self.schedule(placements)
        for key in ready:
            for way in ways[key]:
                yield from self.every_schedule((*placements, way), ways)

    def random_placements(self, rng):
        """A placement for each operation, in the order of the routings."""
        every_way = [self.placements_of(key) for key in self.steps]
        return [ways[rng.integers(len(ways))] for ways in every_way]


def schedule_of(shop, placements, starts):
    """The naive scheduler's placements and starts as a schedule."""
    by_key = {placement.key: placement for placement in placements}
    ordered = [by_key[key] for key in shop.operations]
    machine = np.array([shop.machines.index(placement.machine) for placement in ordered])
    crews = [[shop.resources.names.index(name) for name in placement.crew] for placement in ordered]
    crew = shop.resources.as_rows(crews) if shop.resources else None
    return Schedule(shop, machine, np.array([starts[key] for key in shop.operations]), crew)
