"""A plain shop as kernels see it, and the layout of a schedule's objective values."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fjsp.model.instance import Instance
from fjsp.model.scale import Integers
from fjsp.timing.objectives import OBJECTIVES

# Unsigned, so that numba adds no test for a negative index. Never subtract one of these from another.
Indices: TypeAlias = NDArray[np.uint32]
Reals: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]

# The search always carries every objective, in the table's order, and holds those it was not asked for at 0.
Values: TypeAlias = tuple[int, ...]
WIDTH = len(OBJECTIVES)  # of a row of values

# Each objective's column in a row of values.
MAKESPAN = OBJECTIVES.index("makespan")
COST = OBJECTIVES.index("cost")
TOTAL_WORKLOAD = OBJECTIVES.index("total-workload")
MAX_WORKLOAD = OBJECTIVES.index("max-workload")
TARDINESS = OBJECTIVES.index("tardiness")
MOVED = OBJECTIVES.index("moved")
PADDED_TARDINESS = OBJECTIVES.index("padded-tardiness")

# The end of a row of values, for the engines that know only the first four objectives.
ZEROS_BEYOND_PLAIN = (0,) * (WIDTH - TARDINESS)


class Shop(NamedTuple):
    """Jobs that are chains of operations, on machines that are always ready."""

    operations: int  # how many; also the number of the dummy operation, which stands for "none"
    jobs: int  # how many
    machines: int  # how many
    first_operation: Indices  # by job, and then the number of operations
    job: Indices  # by operation
    job_predecessor: Indices  # by operation; the dummy for a job's first
    job_successor: Indices  # by operation; the dummy for a job's last
    first_option: Indices  # by operation, and then the number of options
    machine: Indices  # by option
    time: Integers  # by option, in ticks
    cost: Integers  # by option, in ticks
    wanted: Flags  # by objective: whether the run was asked for it


def wanted_flags(objectives: Sequence[str]) -> Flags:
    """For each column of a row of values, whether it is one of these objectives."""
    return np.array([name in objectives for name in OBJECTIVES])


def shop_of(instance: Instance, objectives: Sequence[str]) -> Shop:
    count = len(instance.operations)
    predecessor = np.arange(count) - 1
    predecessor[instance.first_operation[:-1]] = count
    successor = np.arange(count) + 1
    successor[instance.first_operation[1:] - 1] = count
    return Shop(
        operations=count,
        jobs=len(instance.jobs),
        machines=len(instance.machines),
        first_operation=instance.first_operation.astype(np.uint32),
        job=instance.operation_job.astype(np.uint32),
        job_predecessor=predecessor.astype(np.uint32),
        job_successor=successor.astype(np.uint32),
        first_option=instance.first_option.astype(np.uint32),
        machine=instance.option_machine.astype(np.uint32),
        time=instance.option_time,
        cost=instance.option_cost,
        wanted=wanted_flags(objectives),
    )


def random_options(shop: Shop, count: int, rng: np.random.Generator) -> Indices:
    """So many rows, each with a random option for every operation."""
    return rng.integers(shop.first_option[:-1], shop.first_option[1:], (count, shop.operations), np.uint32)
