"""Shops too large to enumerate, against optima that CP-SAT proves from the naive rules."""

from itertools import accumulate, permutations

import pytest
from ortools.sat.python import cp_model

from fjsp.model.build.builder import build_shop
from fjsp.results.result import problems
from tests.real_shops import Naive, random_spec
from tests.variator.tuned.tabu.test_search import searched


class NaiveModel:
    """The naive rules as a CP-SAT model. Calendars are tables with an entry for every hour up to a horizon."""

    def __init__(self, naive, horizon):
        self.naive = naive
        self.horizon = horizon
        self.model = cp_model.CpModel()
        self.start = {}  # by operation
        self.done = {}  # by operation: its end plus its wait
        self.chosen = {}  # by operation and machine
        self.open_start = {}  # by operation and machine, in the machine's open time
        for key in naive.steps:
            self._add_operation(key)
        for key in naive.steps:
            for predecessor in naive.predecessors(*key):
                self.model.add(self.start[key] >= self.done[predecessor])
        for machine in naive.machines:
            self._add_queue(machine)

    def optimum(self, objective):
        self.model.minimize(self._tardiness() if objective == "tardiness" else self._makespan())
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        assert solver.solve(self.model) == cp_model.OPTIMAL
        return round(solver.objective_value)

    def _add_operation(self, key):
        job, _ = key
        step = self.naive.steps[key]
        release = max(0, self.naive.orders[job].release or 0)
        start = self.model.new_int_var(release, self.horizon, "")
        end = self.model.new_int_var(release, self.horizon, "")
        hours = range(self.horizon + 1)
        choices = []
        for name, machine in self.naive.machines.items():
            if any(option.machine in (name, machine.group) for option in step.options):
                chosen = self.model.new_bool_var("")
                ends = [self._end_from(key, name, hour) for hour in hours]
                self.model.add(end == self._looked_up(start, ends)).only_enforce_if(chosen)
                worked = [0, *accumulate(int(self.naive.is_open(name, hour)) for hour in range(self.horizon))]
                self.open_start[key, name] = self._looked_up(start, worked)
                self.chosen[key, name] = chosen
                choices.append(chosen)
        self.model.add_exactly_one(choices)
        self.start[key] = start
        self.done[key] = end + step.wait

    def _end_from(self, key, machine, hour):
        """When an operation ends that starts at this hour, or beyond the horizon if it cannot start then."""
        time, _ = self.naive.option(key, machine)
        end = self.naive.finish(machine, hour, time)
        pauses = end != hour + time
        if not self.naive.is_open(machine, hour) or (pauses and self.naive.steps[key].unbroken):
            return self.horizon + 1
        return end

    def _add_queue(self, machine):
        """A circuit through the machine's operations and node 0, which stands for its beginning and its end."""
        keys = [key for key in self.naive.steps if (key, machine) in self.chosen]
        is_unused = self.model.new_bool_var("")
        arcs = [(0, 0, is_unused)]
        for number, key in enumerate(keys, 1):
            arcs.append((number, number, ~self.chosen[key, machine]))
            self.model.add_implication(self.chosen[key, machine], ~is_unused)
        for (first, before), (second, after) in permutations(enumerate([None, *keys]), 2):
            follows = self.model.new_bool_var("")
            arcs.append((first, second, follows))
            if after:
                ready = self._ready_for(after, before, machine)
                self.model.add(self.open_start[after, machine] >= ready).only_enforce_if(follows)
        self.model.add_circuit(arcs)

    def _ready_for(self, after, before, machine):
        """The open time at which a machine has done one operation, or None, and has changed over for another."""
        free = 0
        family = self.naive.machines[machine].family
        if before:
            time, _ = self.naive.option(before, machine)
            free = self.open_start[before, machine] + time
            family = self.naive.family(before)
        changeover_time, _ = self.naive.changeover(machine, family, self.naive.family(after))
        return free + changeover_time

    def _makespan(self):
        makespan = self.model.new_int_var(0, 2 * self.horizon, "")
        for done in self.done.values():
            self.model.add(makespan >= done)
        return makespan

    def _tardiness(self):
        orders = self.naive.orders
        lateness = {job: self.model.new_int_var(0, 2 * self.horizon, "") for job in orders}
        for (job, _), done in self.done.items():
            self.model.add(lateness[job] >= done - orders[job].due)
        return sum(lateness[job] * order.weight for job, order in orders.items())

    def _looked_up(self, index, table):
        entry = self.model.new_int_var(0, max(table), "")
        self.model.add_element(index, table, entry)
        return entry


def shop_of_eight_to_ten_operations(seed):
    specs = (random_spec(100 * seed + attempt, jobs=5, least_time=1) for attempt in range(100))
    return next(spec for spec in specs if 8 <= sum(map(len, spec.routings.values())) <= 10)


@pytest.mark.parametrize("seed", range(8))
def test_the_search_reaches_the_proved_optimum(seed):
    objective = "tardiness" if seed % 2 else "makespan"
    spec = shop_of_eight_to_ten_operations(seed)
    result = searched(build_shop("shop", spec), (objective,), 12)
    assert problems(result) == []
    best = result.front[0]
    horizon = int(best.schedule.completion.max()) + 48
    assert best.values == (NaiveModel(Naive(spec), horizon).optimum(objective),)
