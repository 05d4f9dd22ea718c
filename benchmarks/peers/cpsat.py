"""CP-SAT on a sweep of makespan caps, with hints and machine-load constraints."""

import time
from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from fjsp.model.instance import Instance
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule

CAPS = 8


class Sweep:
    """First both ends, then the least cost under caps between them, then under caps in the widest gaps that remain."""

    def __init__(self, instance: Instance, weight: Integers, seconds: float, workers: int) -> None:
        self.instance, self.weight, self.seconds, self.workers = instance, weight, seconds, workers
        self.deadline = time.monotonic() + seconds
        self.found: dict[tuple[int, int], Schedule] = {}

    def run(self) -> list[Schedule]:
        instance, first = self.instance, self.instance.first_option[:-1]
        step_in_job = np.arange(len(first)) - instance.first_operation[instance.operation_job]
        for amount in (self.weight, instance.option_time):
            self._keep(np.lexsort((amount, instance.option_operation))[first], step_in_job)
        self._solve(0.25 * self.seconds)
        self._solve(0.05 * self.seconds, cheapest_only=True)
        front = self._front()
        caps = np.unique(np.geomspace(max(front[0][0], 1), max(front[-1][0], 1), CAPS + 1)[:-1].round()).astype(int)
        for index, cap in enumerate(caps.tolist()):
            self._solve((self.deadline - time.monotonic()) / (len(caps) - index), cap)
        tried = set(caps.tolist())
        while time.monotonic() < self.deadline:
            gaps = [
                ((b[0] - a[0]) * (a[1] - b[1]), b[0] - 1) for a, b in pairwise(self._front()) if b[0] - 1 not in tried
            ]
            if not gaps:
                break
            tried.add(cap := max(gaps)[1])
            self._solve(self.seconds / CAPS, cap)
        return [self.found[point] for point in self._front()]

    def _front(self) -> list[tuple[int, int]]:
        front: list[tuple[int, int]] = []
        for point in sorted(self.found):
            if not front or point[1] < front[-1][1]:
                front.append(point)
        return front

    def _keep(self, option: Integers, rank: Integers) -> None:
        """Note a solution with every operation moved as early as its order allows."""
        instance = self.instance
        machine, length = instance.option_machine[option], instance.option_time[option]
        start = np.zeros(len(option), np.int64)
        job_free, machine_free = [0] * len(instance.jobs), [0] * len(instance.machines)
        for operation in rank.argsort(kind="stable").tolist():
            job = instance.operation_job[operation]
            start[operation] = max(job_free[job], machine_free[machine[operation]])
            job_free[job] = machine_free[machine[operation]] = start[operation] + length[operation]
        self.found[int(max(job_free)), int(self.weight[option].sum())] = Schedule(instance, machine, start)

    def _solve(self, seconds: float, cap: int | None = None, cheapest_only: bool = False) -> None:
        front = self._front()
        within = [point for point in front if cap is not None and point[0] <= cap]
        point = front[-1] if cheapest_only else (within or front[:1])[-1]
        model, starts, uses, makespan = _model(self.instance, max(cap or 0, point[0]), self.found[point])
        weight = cp_model.LinearExpr.weighted_sum(uses, self.weight.tolist())
        if cheapest_only:
            model.add(weight <= point[1])
        model.minimize(makespan if cap is None else weight)

        def keep(solution: Integers) -> None:
            option = np.flatnonzero(solution[[use.index for use in uses]])
            self._keep(option, 2 * solution[[start.index for start in starts]] + self.instance.option_time[option])

        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = max(0.01, min(seconds, self.deadline - time.monotonic()))
        solver.parameters.num_workers, solver.parameters.random_seed = self.workers, 1
        solver.solve(model, _EachSolution(keep))


class _EachSolution(cp_model.CpSolverSolutionCallback):  # type: ignore[misc, unused-ignore]
    def __init__(self, keep: Callable[[Integers], None]) -> None:
        super().__init__()
        self.keep = keep

    def on_solution_callback(self) -> None:
        self.keep(np.array(list(self.response_proto.solution)))


def _model(instance: Instance, horizon: int, hint: Schedule) -> tuple[Any, list[Any], list[Any], Any]:
    model = cp_model.CpModel()

    def variable(low: int, high: int, value: int) -> Any:
        made = model.new_int_var(int(low), int(high), "")
        model.add_hint(made, int(value))
        return made

    makespan = variable(0, horizon, hint.end.max())
    starts, uses = [], []
    intervals, loads = defaultdict(list), defaultdict(list)
    job_end: dict[int, Any] = {}
    for operation, (first, last) in enumerate(pairwise(instance.first_option.tolist())):
        times = instance.option_time[first:last].tolist()
        start, end = variable(0, horizon, hint.start[operation]), variable(0, horizon, hint.end[operation])
        length = variable(min(times), max(times), hint.time[operation])
        model.new_interval_var(start, length, end, "")
        choices = [variable(0, 1, option == hint.option[operation]) for option in range(first, last)]
        model.add_exactly_one(choices)
        model.add(length == cp_model.LinearExpr.weighted_sum(choices, times))
        for use, machine, duration in zip(choices, instance.option_machine[first:last].tolist(), times, strict=True):
            intervals[machine].append(model.new_optional_fixed_size_interval_var(start, duration, use, ""))
            loads[machine].append(duration * use)
        job = int(instance.operation_job[operation])
        model.add(start >= job_end.get(job, 0))
        job_end[job] = end
        starts.append(start)
        uses += choices
    for end in job_end.values():
        model.add(makespan >= end)
    for machine in intervals:
        model.add_no_overlap(intervals[machine])
        model.add(sum(loads[machine]) <= makespan)
    return model, starts, uses, makespan
