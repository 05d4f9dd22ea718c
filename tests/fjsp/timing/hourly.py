"""Random valid schedules of real shops, with their times counted hour by hour from the shop's spec alone."""

import numpy as np

from fjsp.model.build.builder import build_shop
from fjsp.model.schedule import Schedule
from tests.real_shops import Naive, random_spec


class HourlySchedule:
    """Its dicts are by (job, label). `schedule` is the same plan as the product holds it."""

    def __init__(self, seed):
        spec = random_spec(seed, jobs=6, steps=4, least_time=seed % 2)
        self.naive = Naive(spec)
        self.instance = build_shop("random", spec)
        self.machine = self._random_placements(np.random.default_rng(seed))
        self.start, _ = self.naive.schedule(list(self.machine.items()))
        self.time = {key: self.naive.option(key, machine)[0] for key, machine in self.machine.items()}
        self.end = {key: self.naive.finish(self.machine[key], self.start[key], self.time[key]) for key in self.machine}
        self.done = {key: end + self.naive.steps[key].wait for key, end in self.end.items()}

        machines = [self.instance.machines.index(self.machine[key]) for key in self.instance.operations]
        starts = [self.start[key] for key in self.instance.operations]
        self.schedule = Schedule(self.instance, np.array(machines), np.array(starts))

    def _random_placements(self, rng):
        """A machine for each operation, in an order that respects the precedences."""
        instance = self.instance
        placed = {}
        while len(placed) < len(instance.operations):
            unplaced = [key for key in instance.operations if key not in placed]
            ready = [key for key in unplaced if set(self.predecessors(key)) <= set(placed)]
            key = ready[rng.integers(len(ready))]
            able = instance.option_machine[instance.option_operation == instance.operations.index(key)]
            placed[key] = instance.machines[rng.choice(able)]
        return placed

    def predecessors(self, key):
        keys = self.instance.operations
        return [keys[before] for before, after in self.instance.arcs.tolist() if keys[after] == key]

    def open_hours(self, key, begin, end):
        """How long an operation's machine is open between two moments."""
        return sum(self.naive.is_open(self.machine[key], hour) for hour in range(begin, end))
