"""pymoo's NSGA-II on random keys, with a compiled decoder."""

from typing import Any

import numba
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.optimize import minimize
from pymoo.termination.max_time import TimeBasedTermination

from fjsp.model.instance import Instance
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule


class _Keys(Problem):  # type: ignore[misc]
    """For each operation, one key picks its machine and another places its job in the order."""

    def __init__(self, instance: Instance, weight: Integers) -> None:
        super().__init__(n_var=2 * len(instance.operations), n_obj=2, xl=0.0, xu=1.0)
        self.instance, self.weight = instance, weight

    def decode(self, keys: Any) -> tuple[Integers, Integers]:
        instance = self.instance
        choice, priority = np.hsplit(keys, 2)
        counts = np.diff(instance.first_option)
        option = instance.first_option[:-1] + np.minimum((choice * counts).astype(int), counts - 1)
        jobs = instance.operation_job[priority.argsort(axis=1)]
        machine, time = instance.option_machine[option], instance.option_time[option]
        return option, _starts(jobs, machine, time, instance.first_operation, len(instance.machines))

    def _evaluate(self, keys: Any, out: dict[str, Any], *_arguments: Any, **_options: Any) -> None:
        option, start = self.decode(keys)
        makespan = (start + self.instance.option_time[option]).max(axis=1)
        out["F"] = np.column_stack((makespan, self.weight[option].sum(axis=1)))


@numba.njit()
def _starts(jobs: Integers, machine: Integers, time: Integers, first_operation: Integers, machines: int) -> Integers:
    start = np.empty_like(time)
    for row in range(len(jobs)):
        due = first_operation.copy()
        job_free, machine_free = np.zeros(len(due), np.int64), np.zeros(machines, np.int64)
        for job in jobs[row]:
            operation = due[job]
            due[job] += 1
            start[row, operation] = max(job_free[job], machine_free[machine[row, operation]])
            job_free[job] = machine_free[machine[row, operation]] = start[row, operation] + time[row, operation]
    return start


def run(instance: Instance, weight: Integers, seconds: float, seed: int) -> list[Schedule]:
    problem = _Keys(instance, weight)
    problem.decode(np.zeros((2, problem.n_var)))  # compile before the clock starts
    algorithm = NSGA2(pop_size=100, eliminate_duplicates=False)
    option, start = problem.decode(
        np.atleast_2d(minimize(problem, algorithm, TimeBasedTermination(seconds), seed=seed).X)
    )
    return [
        Schedule(instance, machine, row) for machine, row in zip(instance.option_machine[option], start, strict=True)
    ]
