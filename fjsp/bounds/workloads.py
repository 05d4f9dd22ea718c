"""Lower bounds on the load of the busiest machine, and so on the makespan."""

import numpy as np
from numpy.typing import NDArray

from fjsp.model.instance import Instance
from fjsp.model.scale import Integers

_MOST_ROUNDS = 200  # of the search for weights
_MOST_OPTIONS_SEEN = 3_000_000  # over all its rounds, which keeps the largest shops quick
_FIRST_STEP = 2  # how strongly the first round shifts weight to the busiest machines
_STEP_DECAY = 0.98  # each round's step, as a share of the one before
_WHOLE_WEIGHT = 4096  # a weight of 1 as a whole number; times 10**15 ticks, it still fits in 63 bits


def divide_up(total: int, parts: int) -> int:
    """The quotient, rounded up."""
    return -(-total // parts)


def forced_loads(instance: Instance) -> Integers:
    """Each machine's time in the operations that can run nowhere else."""
    forced = _forced_options(instance)
    loads = np.zeros(len(instance.machines), dtype=np.int64)
    np.add.at(loads, instance.option_machine[forced], instance.option_time[forced])
    return loads


def _forced_options(instance: Instance) -> Integers:
    has_one_option = np.diff(instance.first_option) == 1
    return instance.first_option[:-1][has_one_option]


def load_with_idle_ends(instance: Instance) -> int:
    """A bound on the makespan of a shop whose jobs are chains.

    A machine is idle for the head of its first operation, and for the tail of its last.
    """
    shortest_time = instance.least_by_operation(instance.option_time)
    time_before = np.concatenate(([0], np.cumsum(shortest_time)))  # summed over all jobs
    total_time = int(time_before[-1])
    head = time_before[:-1] - time_before[instance.first_operation[instance.operation_job]]
    tail = time_before[instance.first_operation[instance.operation_job + 1]] - time_before[1:]

    forced_spans = forced_loads(instance)
    forced_spans += _least_of_forced_work(instance, head, total_time)
    forced_spans += _least_of_forced_work(instance, tail, total_time)

    # However many machines share the work, each has a first and a last operation of its own.
    most_machines = min(len(np.unique(instance.option_machine)), len(shortest_time))
    idle_times = np.cumsum(np.sort(head)[:most_machines] + np.sort(tail)[:most_machines], dtype=object)
    shared_span = min(divide_up(total_time + idle, machines) for machines, idle in enumerate(idle_times, start=1))
    return max(int(forced_spans.max()), shared_span)


def _least_of_forced_work(instance: Instance, idle: Integers, total_time: int) -> Integers:
    """For each machine, the least head or tail among the operations that can run nowhere else; 0 if it has none."""
    forced = _forced_options(instance)
    least = np.full(len(instance.machines), total_time)
    np.minimum.at(least, instance.option_machine[forced], idle[instance.option_operation[forced]])
    return np.where(least < total_time, least, 0)


def weighted_load(instance: Instance) -> int:
    """A bound on the greatest load: the busiest machine carries at least any weighted mean of the loads.

    The weights are Lagrangian multipliers, and any give a true bound. They are sought in floating point, and the bound
    is then worked out from them in whole numbers.
    """
    even_weights = np.zeros(len(instance.machines))
    even_weights[instance.option_machine] = 1
    candidates = (even_weights, _telling_weights(instance, even_weights))
    return max(_exact_weighted_load(instance, weights) for weights in candidates)


def _telling_weights(instance: Instance, weights: NDArray[np.float64]) -> NDArray[np.float64]:
    """The best weights that multiplicative subgradient steps reach from the given ones."""
    machine = instance.option_machine
    time = instance.option_time
    first_option = instance.first_option[:-1]
    best_weights = weights
    best_bound = 0.0
    for round_number in range(min(_MOST_ROUNDS, _MOST_OPTIONS_SEEN // len(time) + 1)):
        weighted_time = weights[machine] * time
        least = np.minimum.reduceat(weighted_time, first_option)
        bound = least.sum() / weights.sum()
        if bound > best_bound:
            best_weights = weights
            best_bound = bound

        # Each operation is shared equally among its lightest options, and the resulting loads are the subgradient.
        is_lightest = weighted_time == least[instance.option_operation]
        share = is_lightest / np.add.reduceat(is_lightest, first_option, dtype=float)[instance.option_operation]
        loads = np.bincount(machine, share * time, len(weights))
        step = _FIRST_STEP * _STEP_DECAY**round_number
        weights = weights * np.exp(step * (loads / max(loads.max(), 1) - 1))
        weights /= weights.max()
    return best_weights


def _exact_weighted_load(instance: Instance, weights: NDArray[np.float64]) -> int:
    whole_weights = np.rint(weights * _WHOLE_WEIGHT).astype(np.int64)
    least = instance.least_by_operation(whole_weights[instance.option_machine] * instance.option_time)
    return divide_up(int(least.sum()), int(whole_weights.sum()))
