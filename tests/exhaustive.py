"""Every semi-active schedule of a tiny shop, the slow and obvious way."""

import moocore
import numpy as np

from fjsp.model.objectives import OBJECTIVES


def all_values(instance):
    """The objective values of every schedule."""
    first, idle = instance.first_operation.tolist(), (0,) * len(instance.machines)
    states = {(tuple(first[:-1]), (0,) * len(instance.jobs), idle, idle, 0)}
    for _ in instance.operations:
        states = {after for state in states for after in _extensions(instance, first, *state)}
    return np.array([(max(free), cost, sum(load), max(load), 0, 0) for _, _, free, load, cost in states])


def exact_front(instance, objectives):
    values = np.unique(all_values(instance)[:, [OBJECTIVES.index(name) for name in objectives]], axis=0)
    return (values[moocore.is_nondominated(values)] if len(objectives) > 1 else values[:1]).tolist()


def _extensions(instance, first, due, ready, free, load, cost):
    for job, operation in enumerate(due):
        if operation < first[job + 1]:
            for option in range(*instance.first_option[operation : operation + 2]):
                machine, time = int(instance.option_machine[option]), int(instance.option_time[option])
                end = max(ready[job], free[machine]) + time
                yield (
                    _with(due, job, operation + 1),
                    _with(ready, job, end),
                    _with(free, machine, end),
                    _with(load, machine, load[machine] + time),
                    cost + int(instance.option_cost[option]),
                )


def _with(items, index, value):
    return (*items[:index], value, *items[index + 1 :])
