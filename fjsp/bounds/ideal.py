"""Lower bounds: no schedule does better, so a value that meets its bound is optimal."""

import numpy as np

from fjsp.model.calendar import FOREVER
from fjsp.model.instance import Instance
from fjsp.model.progress import NEW
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.scale import Integers

_WEIGHT_ROUNDS = 200
_WEIGHT_EFFORT = 3_000_000  # options looked at over all rounds, which keeps the largest shops quick


def lower_bounds(instance: Instance) -> dict[str, int]:
    """A bound for each objective, in ticks."""
    shortest = _least(instance, instance.option_time)
    max_workload = max(int(shortest.max()), _weighted_load(instance), int(_forced_loads(instance).max()))
    step = max(1, int(np.gcd.reduce(instance.option_time)))  # every sum of times is a multiple of this
    completion, orders = earliest_completions(instance), instance.orders
    residual = ResidualInstance(instance)  # work that has started may have taken less than its time
    busy_until = _busy_until(residual, 0 if instance.progress else max_workload) if len(residual.operations) else 0
    makespan = max(int(completion.max()), busy_until)
    return {
        "makespan": makespan if instance.constraints else _divide_up(makespan, step) * step,
        "cost": int(_least(instance, instance.option_cost).sum()),
        "total-workload": int(shortest.sum()),
        "max-workload": _divide_up(max_workload, step) * step,
        "tardiness": int((np.maximum(completion - orders.due, 0) * orders.weight).sum()),
        "moved": _must_move(instance),
    }


def _busy_until(residual: ResidualInstance, max_workload: int) -> int:
    shop, now = residual.shop, residual.now
    span = max_workload or _weighted_load(shop)
    if shop.job_arcs is None:
        span = max(span, _load_with_idle_ends(shop, _least(shop, shop.option_time)))
    loads = enumerate(_forced_loads(shop).tolist())
    return max(now + span, *(int(shop.calendar_of(machine).finish(now, load)) for machine, load in loads))


def _must_move(instance: Instance) -> int:
    if not instance.progress:
        return 0
    old = instance.progress.old_machine
    return int(((old != NEW) & (instance.options_on(old) < 0)).sum())


def earliest_completions(instance: Instance) -> Integers:
    """When each job could be complete if it had the shop to itself, and no changeovers."""
    if not instance.constraints:
        return np.add.reduceat(_least(instance, instance.option_time), instance.first_operation[:-1])
    return np.maximum.reduceat(earliest_times(instance)[1], instance.first_operation[:-1])


def earliest_times(instance: Instance) -> tuple[Integers, Integers]:
    """In that way, when each operation could be ready to start, and when done with its wait."""
    ready = instance.orders.release[instance.operation_job]
    done, progress = np.zeros_like(ready), instance.progress
    ready = np.maximum(ready, progress.now) if progress else ready
    before, after = instance.arcs.T
    depth = instance.depth
    calendars, numbers = instance.distinct_calendars
    for options, arcs in zip(
        _by_level(depth[instance.option_operation]), _by_level(depth[before], depth.max()), strict=True
    ):
        operation = instance.option_operation[options]
        begin, time, number = ready[operation], instance.option_time[options], numbers[instance.option_machine[options]]
        end = begin + time
        for each in np.unique(number).tolist() if instance.calendars else ():
            end[number == each] = calendars[each].finish(begin[number == each], time[number == each])
        end = np.where(progress.stage[operation] > 0, progress.end[operation], end) if progress else end
        done[operation] = FOREVER
        np.minimum.at(done, operation, end + instance.wait[operation])
        np.maximum.at(ready, after[arcs], done[before[arcs]])
    return ready, done


def least_tails(instance: Instance) -> Integers:
    """For each operation, the least time from its end to that of the plan."""
    shortest, tail, (before, after) = _least(instance, instance.option_time), instance.wait.copy(), instance.arcs.T
    for arcs in reversed(_by_level(instance.depth[before])):
        np.maximum.at(tail, before[arcs], instance.wait[before[arcs]] + (shortest + tail)[after[arcs]])
    return tail


def _by_level(level: Integers, deepest: int = 0) -> list[Integers]:
    return np.split(np.argsort(level, kind="stable"), np.cumsum(np.bincount(level, minlength=deepest + 1))[:-1])


def _least(instance: Instance, by_option: Integers) -> Integers:
    return np.minimum.reduceat(by_option, instance.first_option[:-1])


def _divide_up(total: int, parts: int) -> int:
    return -(-total // parts)


def _forced_options(instance: Instance) -> Integers:
    return instance.first_option[:-1][np.diff(instance.first_option) == 1]


def _forced_loads(instance: Instance) -> Integers:
    forced = _forced_options(instance)
    loads = np.zeros(len(instance.machines), dtype=np.int64)
    np.add.at(loads, instance.option_machine[forced], instance.option_time[forced])
    return loads


def _load_with_idle_ends(instance: Instance, shortest: Integers) -> int:
    """A machine waits for its first operation to arrive, and its last one's job still has to finish."""
    done = np.concatenate(([0], np.cumsum(shortest)))
    head = done[:-1] - done[instance.first_operation[instance.operation_job]]
    tail = done[instance.first_operation[instance.operation_job + 1]] - done[1:]
    forced = _forced_options(instance)
    spans = _forced_loads(instance)
    for idle in (head, tail):
        least = np.full(len(spans), done[-1])
        np.minimum.at(least, instance.option_machine[forced], idle[instance.option_operation[forced]])
        spans += np.where(least < done[-1], least, 0)
    # However many machines work, each has a first and a last operation of its own.
    working = min(len(set(instance.option_machine.tolist())), len(shortest))
    idle_ends = np.cumsum(np.sort(head)[:working] + np.sort(tail)[:working], dtype=object)
    shared = min(_divide_up(int(done[-1]) + idle, count) for count, idle in enumerate(idle_ends, start=1))
    return max(int(spans.max()), shared)


def _weighted_load(instance: Instance) -> int:
    """The busiest machine carries at least any weighted mean of the loads.

    Subgradient steps look for telling weights; the bound is then worked out from them in whole numbers.
    """
    machine, time, first = instance.option_machine, instance.option_time, instance.first_option[:-1]
    weights = np.zeros(len(instance.machines))
    weights[machine] = 1
    even, best_weights, best = weights.copy(), weights, 0.0
    for round_number in range(min(_WEIGHT_ROUNDS, _WEIGHT_EFFORT // len(time) + 1)):
        weighted = weights[machine] * time
        least = np.minimum.reduceat(weighted, first)
        if (bound := least.sum() / weights.sum()) > best:
            best_weights, best = weights, bound
        chosen = weighted == least[instance.option_operation]
        share = chosen / np.add.reduceat(chosen, first, dtype=float)[instance.option_operation]
        loads = np.bincount(machine, share * time, len(weights))
        weights = weights * np.exp(2 * 0.98**round_number * (loads / max(loads.max(), 1) - 1))
        weights /= weights.max()
    return max(_exact_weighted_load(instance, candidate) for candidate in (even, best_weights))


def _exact_weighted_load(instance: Instance, weights: np.ndarray) -> int:
    whole = np.rint(weights * 4096).astype(np.int64)  # 4096 times 10**15 ticks still fits in 63 bits
    total = _least(instance, whole[instance.option_machine] * instance.option_time).sum()
    return _divide_up(int(total), int(whole.sum()))
