"""Every semi-active schedule of a tiny plain shop, enumerated the slow and obvious way."""

from typing import NamedTuple

import moocore
import numpy as np

from fjsp.timing.objectives import OBJECTIVES


class PartialSchedule(NamedTuple):
    """All that the operations placed so far mean for the rest. Equal ones need to be extended only once."""

    next_operation: tuple[int, ...]  # by job
    job_ready: tuple[int, ...]
    machine_free: tuple[int, ...]
    machine_load: tuple[int, ...]
    cost: int


def all_values(instance):
    """A row for every schedule, with its value of each of `OBJECTIVES`."""
    empty = PartialSchedule(
        next_operation=tuple(instance.first_operation[:-1].tolist()),
        job_ready=(0,) * len(instance.jobs),
        machine_free=(0,) * len(instance.machines),
        machine_load=(0,) * len(instance.machines),
        cost=0,
    )
    schedules = {empty}
    for _ in instance.operations:
        schedules = {longer for schedule in schedules for longer in _extensions(instance, schedule)}
    return np.array([_values(schedule) for schedule in schedules])


def exact_front(instance, objectives):
    """The non-dominated points, sorted."""
    columns = [OBJECTIVES.index(name) for name in objectives]
    points = np.unique(all_values(instance)[:, columns], axis=0)
    if len(objectives) == 1:
        return points[:1].tolist()
    return points[moocore.is_nondominated(points)].tolist()


def _values(schedule):
    values = {
        "makespan": max(schedule.machine_free),
        "cost": schedule.cost,
        "total-workload": sum(schedule.machine_load),
        "max-workload": max(schedule.machine_load),
    }
    return [values.get(name, 0) for name in OBJECTIVES]  # the others are 0 in a plain shop


def _extensions(instance, schedule):
    """The schedule with one more operation, for each job's next operation and each of its options."""
    for job, operation in enumerate(schedule.next_operation):
        if operation == instance.first_operation[job + 1]:
            continue
        for option in range(instance.first_option[operation], instance.first_option[operation + 1]):
            machine = int(instance.option_machine[option])
            time = int(instance.option_time[option])
            end = max(schedule.job_ready[job], schedule.machine_free[machine]) + time
            yield PartialSchedule(
                next_operation=_with(schedule.next_operation, job, operation + 1),
                job_ready=_with(schedule.job_ready, job, end),
                machine_free=_with(schedule.machine_free, machine, end),
                machine_load=_with(schedule.machine_load, machine, schedule.machine_load[machine] + time),
                cost=schedule.cost + int(instance.option_cost[option]),
            )


def _with(items, index, value):
    return (*items[:index], value, *items[index + 1 :])
