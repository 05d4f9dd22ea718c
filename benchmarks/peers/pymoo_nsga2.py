"""pymoo's NSGA-II on random keys, with a compiled decoder."""

from typing import Any

import numba
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.optimize import minimize
from pymoo.termination.max_time import TimeBasedTermination

from fjsp.model.features import PLAIN_SHOP, Support
from fjsp.model.instance import Instance
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule

SUPPORT = Support("pymoo's decoder", PLAIN_SHOP)
POPULATION = 100


def run(instance: Instance, weight: Integers, seconds: float, seed: int) -> list[Schedule]:
    """The last population's front of makespan and total `weight`, which has an amount for each option."""
    SUPPORT.require(instance)
    problem = _RandomKeyProblem(instance, weight)
    problem.decode(np.zeros((2, problem.n_var)))  # compile before the clock starts
    algorithm = NSGA2(pop_size=POPULATION, eliminate_duplicates=False)
    outcome = minimize(problem, algorithm, TimeBasedTermination(seconds), seed=seed)
    options, starts = problem.decode(np.atleast_2d(outcome.X))
    machines = instance.option_machine[options]
    return [Schedule(instance, machine, start) for machine, start in zip(machines, starts, strict=True)]


class _RandomKeyProblem(Problem):  # type: ignore[misc]
    """The shop as pymoo sees it. Of an operation's two keys, one picks its machine and one gives its job a turn."""

    def __init__(self, instance: Instance, weight: Integers) -> None:
        super().__init__(n_var=2 * len(instance.operations), n_obj=2, xl=0.0, xu=1.0)
        self.instance = instance
        self.weight = weight

    def decode(self, keys: Any) -> tuple[Integers, Integers]:
        """The options and the starts for a population's keys, both as arrays [individual, operation]."""
        instance = self.instance
        machine_keys, order_keys = np.hsplit(keys, 2)
        option_counts = np.diff(instance.first_option)
        choices = np.minimum((machine_keys * option_counts).astype(int), option_counts - 1)
        options = instance.first_option[:-1] + choices
        job_turns = instance.operation_job[order_keys.argsort(axis=1)]
        machines = instance.option_machine[options]
        times = instance.option_time[options]
        return options, _semi_active_starts(
            job_turns, machines, times, instance.first_operation, len(instance.machines)
        )

    def _evaluate(self, keys: Any, out: dict[str, Any], *_arguments: Any, **_options: Any) -> None:
        options, starts = self.decode(keys)
        makespans = (starts + self.instance.option_time[options]).max(axis=1)
        out["F"] = np.column_stack((makespans, self.weight[options].sum(axis=1)))


@numba.njit()
def _semi_active_starts(
    job_turns: Integers, machines: Integers, times: Integers, first_operation: Integers, machine_count: int
) -> Integers:
    """For each individual, place a job's next operation at each of its turns, as early as job and machine allow."""
    starts = np.empty_like(times)
    for individual in range(len(job_turns)):
        next_operation = first_operation.copy()
        job_free = np.zeros(len(first_operation), np.int64)
        machine_free = np.zeros(machine_count, np.int64)
        for job in job_turns[individual]:
            operation = next_operation[job]
            next_operation[job] += 1
            machine = machines[individual, operation]
            start = max(job_free[job], machine_free[machine])
            end = start + times[individual, operation]
            starts[individual, operation] = start
            job_free[job] = end
            machine_free[machine] = end
    return starts
