"""The instance as kernels see it."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fjsp.model.instance import Instance
from fjsp.model.objectives import OBJECTIVES
from fjsp.model.scale import Integers

# Unsigned, so that numba adds no test for a negative index. Never subtract one of these from another.
Indices: TypeAlias = NDArray[np.uint32]
Reals: TypeAlias = NDArray[np.float64]

# The search always carries every objective, in the table's order, and holds those it was not asked for at 0.
Values: TypeAlias = tuple[int, ...]
WIDTH = len(OBJECTIVES)
MAKESPAN, COST, TOTAL_WORKLOAD, MAX_WORKLOAD, TARDINESS, MOVED = range(WIDTH)
BEYOND_PLAIN = (0,) * (WIDTH - TARDINESS)  # the objectives that a plain shop lacks


class Shop(NamedTuple):
    operations: int  # also the number of "nobody", who stands before a job's first operation and after its last
    jobs: int
    machines: int
    first_operation: Indices  # by job
    job: Indices  # by operation, as are the next three
    job_before: Indices
    job_after: Indices
    first_option: Indices
    machine: Indices  # by option, as are the next two
    time: Integers
    cost: Integers
    wanted: Integers  # by objective: 1 or 0


def shop_of(instance: Instance, objectives: Sequence[str]) -> Shop:
    nobody = len(instance.operations)
    before, after = np.arange(nobody) - 1, np.arange(nobody) + 1
    before[instance.first_operation[:-1]] = nobody
    after[instance.first_operation[1:] - 1] = nobody
    return Shop(
        operations=nobody,
        jobs=len(instance.jobs),
        machines=len(instance.machines),
        first_operation=instance.first_operation.astype(np.uint32),
        job=instance.operation_job.astype(np.uint32),
        job_before=before.astype(np.uint32),
        job_after=after.astype(np.uint32),
        first_option=instance.first_option.astype(np.uint32),
        machine=instance.option_machine.astype(np.uint32),
        time=instance.option_time,
        cost=instance.option_cost,
        wanted=np.array([name in objectives for name in OBJECTIVES], dtype=np.int64),
    )
