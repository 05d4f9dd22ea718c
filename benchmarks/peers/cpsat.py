"""CP-SAT on a sweep of makespan caps (the epsilon-constraint method), with hints and machine-load constraints."""

import time
from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from fjsp.model.features import PLAIN_SHOP, Support
from fjsp.model.instance import Instance
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule

SUPPORT = Support("the CP-SAT sweep", PLAIN_SHOP)

CAPS = 8  # the first sweep has so many caps, and each later cap gets one part in so many of the whole time
FASTEST_END_SHARE = 0.25  # of the whole time, for the least makespan
CHEAPEST_END_SHARE = 0.05  # of the whole time, for the least makespan at the least weight
SHORTEST_SOLVE_SECONDS = 0.01


class SweepPoint(NamedTuple):
    """A schedule's two objectives. The weight is its cost, or its workload in a shop with no costs."""

    makespan: int
    weight: int


class Sweep:
    """One run. It finds both ends, then the least weight under caps between them, and then fills the widest gaps."""

    def __init__(self, instance: Instance, weight: Integers, seconds: float, workers: int) -> None:
        SUPPORT.require(instance)
        self.instance = instance
        self.weight = weight  # by option
        self.seconds = seconds
        self.workers = workers
        self.deadline = time.monotonic() + seconds
        self.found: dict[SweepPoint, Schedule] = {}
        self.tried_caps: set[int] = set()

    def run(self) -> list[Schedule]:
        """The schedules of the front that is found in the time."""
        self._add_greedy_schedule(self.weight)
        self._add_greedy_schedule(self.instance.option_time)
        self._shorten_fastest_end()
        self._shorten_cheapest_end()
        self._sweep_between_the_ends()
        self._fill_widest_gaps()
        return [self.found[point] for point in self._front()]

    @property
    def _seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def _front(self) -> list[SweepPoint]:
        """The non-dominated points so far, from the fastest to the cheapest."""
        front: list[SweepPoint] = []
        for point in sorted(self.found):
            if not front or point.weight < front[-1].weight:
                front.append(point)
        return front

    def _add_greedy_schedule(self, amount: Integers) -> None:
        """Give each operation its option with the least of an amount, and let the jobs take their steps in turn."""
        instance = self.instance
        options = np.lexsort((amount, instance.option_operation))[instance.first_option[:-1]]
        step_in_job = np.arange(len(options)) - instance.first_operation[instance.operation_job]
        self._keep(options, step_in_job)

    def _shorten_fastest_end(self) -> None:
        fastest = self._front()[0]
        model = _HintedModel(self.found[fastest], self.weight, horizon=fastest.makespan)
        model.cp.minimize(model.makespan)
        self._solve(model, FASTEST_END_SHARE * self.seconds)

    def _shorten_cheapest_end(self) -> None:
        cheapest = self._front()[-1]
        model = _HintedModel(self.found[cheapest], self.weight, horizon=cheapest.makespan)
        model.cp.add(model.total_weight <= cheapest.weight)
        model.cp.minimize(model.makespan)
        self._solve(model, CHEAPEST_END_SHARE * self.seconds)

    def _sweep_between_the_ends(self) -> None:
        """Share the time that is left among caps in geometric steps."""
        front = self._front()
        steps = np.geomspace(max(front[0].makespan, 1), max(front[-1].makespan, 1), CAPS + 1)
        caps = np.unique(steps[:-1].round()).astype(int).tolist()
        for done, cap in enumerate(caps):
            self._least_weight_within(cap, self._seconds_left / (len(caps) - done))

    def _fill_widest_gaps(self) -> None:
        """Spend any time that is left on a cap just before the later of two neighbours, the farthest apart first."""
        while self._seconds_left > 0:
            area_by_cap = {
                later.makespan - 1: (later.makespan - earlier.makespan) * (earlier.weight - later.weight)
                for earlier, later in pairwise(self._front())
            }
            untried = [(area, cap) for cap, area in area_by_cap.items() if cap not in self.tried_caps]
            if not untried:
                return
            _, cap = max(untried)
            self._least_weight_within(cap, self.seconds / CAPS)

    def _least_weight_within(self, cap: int, seconds: float) -> None:
        self.tried_caps.add(cap)
        front = self._front()
        within = [point for point in front if point.makespan <= cap]
        start = within[-1] if within else front[0]
        model = _HintedModel(self.found[start], self.weight, horizon=max(cap, start.makespan))
        model.cp.minimize(model.total_weight)
        self._solve(model, seconds)

    def _solve(self, model: "_HintedModel", seconds: float) -> None:
        """Keep every solution that the solver meets, as each may be a new point of the front."""

        def keep(solution: Integers) -> None:
            options = np.flatnonzero(solution[[literal.index for literal in model.is_chosen]])
            starts = solution[[start.index for start in model.starts]]
            # Ordering by the middle puts an operation of no time before another that starts with it.
            doubled_middles = 2 * starts + self.instance.option_time[options]
            self._keep(options, doubled_middles)

        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = max(SHORTEST_SOLVE_SECONDS, min(seconds, self._seconds_left))
        solver.parameters.num_workers = self.workers
        solver.parameters.random_seed = 1
        solver.solve(model.cp, _EachSolution(keep))

    def _keep(self, options: Integers, sort_key: Integers) -> None:
        """Note the schedule in which each operation starts as early as the order of a key allows."""
        instance = self.instance
        machines = instance.option_machine[options]
        times = instance.option_time[options]
        starts = np.zeros(len(options), np.int64)
        job_free = [0] * len(instance.jobs)
        machine_free = [0] * len(instance.machines)
        for operation in sort_key.argsort(kind="stable").tolist():
            job = instance.operation_job[operation]
            machine = machines[operation]
            starts[operation] = max(job_free[job], machine_free[machine])
            end = starts[operation] + times[operation]
            job_free[job] = end
            machine_free[machine] = end
        point = SweepPoint(makespan=int(max(job_free)), weight=int(self.weight[options].sum()))
        self.found[point] = Schedule(instance, machines, starts)


class _EachSolution(cp_model.CpSolverSolutionCallback):  # type: ignore[misc, unused-ignore]
    """Passes the values of all variables to a function, for each solution."""

    def __init__(self, keep: Callable[[Integers], None]) -> None:
        super().__init__()
        self.keep = keep

    def on_solution_callback(self) -> None:
        self.keep(np.array(list(self.response_proto.solution)))


class _HintedModel:
    """The usual model of a plain shop, with no objective yet. Every variable has its value in a schedule as a hint."""

    def __init__(self, hint: Schedule, weight: Integers, horizon: int) -> None:
        self.cp = cp_model.CpModel()
        self._hint = hint
        self._horizon = horizon
        self.makespan = self._variable(0, horizon, hint.end.max())
        self.starts: list[Any] = []  # by operation
        self.is_chosen: list[Any] = []  # by option
        self._machine_intervals: dict[int, list[Any]] = defaultdict(list)
        self._machine_loads: dict[int, list[Any]] = defaultdict(list)

        job_end: dict[int, Any] = {}
        for operation, job in enumerate(hint.instance.operation_job.tolist()):
            start, end = self._add_operation(operation)
            self.cp.add(start >= job_end.get(job, 0))
            job_end[job] = end
        for end in job_end.values():
            self.cp.add(self.makespan >= end)
        for machine, intervals in self._machine_intervals.items():
            self.cp.add_no_overlap(intervals)
            self.cp.add(sum(self._machine_loads[machine]) <= self.makespan)
        self.total_weight = cp_model.LinearExpr.weighted_sum(self.is_chosen, weight.tolist())

    def _variable(self, least: int, most: int, hinted: int) -> Any:
        variable = self.cp.new_int_var(int(least), int(most), "")
        self.cp.add_hint(variable, int(hinted))
        return variable

    def _add_operation(self, operation: int) -> tuple[Any, Any]:
        """Add an operation with its options, and return its start and end."""
        hint = self._hint
        instance = hint.instance
        options = range(instance.first_option[operation], instance.first_option[operation + 1])
        times = instance.option_time[options].tolist()
        start = self._variable(0, self._horizon, hint.start[operation])
        end = self._variable(0, self._horizon, hint.end[operation])
        length = self._variable(min(times), max(times), hint.time[operation])
        self.cp.new_interval_var(start, length, end, "")

        literals = [self._variable(0, 1, option == hint.option[operation]) for option in options]
        self.cp.add_exactly_one(literals)
        self.cp.add(length == cp_model.LinearExpr.weighted_sum(literals, times))
        for literal, machine, duration in zip(literals, instance.option_machine[options].tolist(), times, strict=True):
            interval = self.cp.new_optional_fixed_size_interval_var(start, duration, literal, "")
            self._machine_intervals[machine].append(interval)
            self._machine_loads[machine].append(duration * literal)
        self.starts.append(start)
        self.is_chosen.extend(literals)
        return start, end
