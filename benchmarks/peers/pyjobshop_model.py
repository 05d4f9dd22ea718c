"""PyJobShop on CP-SAT, for a real shop's first objective, from a starting solution.

Its setups run on the clock and it has no first changeover, so its model is a little looser than the shop. Its machines
and their order are therefore timed again by the shop's own rules.
"""

from itertools import pairwise, permutations
from typing import Any

import numpy as np
from pyjobshop import Model, ScheduledTask, Solution
from pyjobshop.solvers.ortools.CPModel import CPModel

from fjsp.errors import InputError
from fjsp.model import features
from fjsp.model.calendar import Calendar
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.schedule import Schedule
from fjsp.timing.timetable import retimed

SUPPORT = features.Support(
    "the PyJobShop model",
    {
        *features.PLAIN_SHOP,
        features.RELEASES,
        features.FORKS,
        features.ORDER_PRECEDENCES,
        features.WAITS,
        features.CHANGEOVERS,
        features.CALENDARS,
    },
)

_OBJECTIVE_WEIGHTS = {"makespan": "weight_makespan", "tardiness": "weight_total_tardiness"}  # PyJobShop's keywords
_HORIZON_FACTOR = 1.25  # a schedule may be so many times as long as the starting solution


def improved(start: Schedule, objective: str, seconds: float, workers: int) -> Schedule | None:
    """PyJobShop's best schedule, or None if it found none in time. Building the model is not counted in `seconds`."""
    instance = start.instance
    SUPPORT.require(instance)
    if objective not in _OBJECTIVE_WEIGHTS:
        raise InputError(f"{SUPPORT.subject} cannot take {objective} as an objective")

    model = _model(instance, horizon=int(_HORIZON_FACTOR * start.completion.max()))
    model.set_objective(**{_OBJECTIVE_WEIGHTS[objective]: 1})
    data = model.data()
    solver = CPModel(data)
    solver.variables.warmstart(Solution(data, _scheduled_tasks(start)))
    _hint_queues(solver, start)

    tasks = solver.solve(time_limit=seconds, num_workers=workers).best.tasks
    if not tasks:
        return None
    machines = np.array([task.resources[0] for task in tasks])
    starts = [task.start for task in tasks]
    ends = [task.end for task in tasks]
    return retimed(instance, machines, np.lexsort((ends, starts)))


def _scheduled_tasks(schedule: Schedule) -> list[ScheduledTask]:
    """A schedule in PyJobShop's terms, where an option is a mode."""
    closed_time = schedule.end - schedule.start - schedule.time
    return [
        ScheduledTask(
            mode=int(schedule.option[operation]),
            resources=[int(schedule.machine[operation])],
            start=int(schedule.start[operation]),
            end=int(schedule.end[operation]),
            breaks=int(closed_time[operation]),
        )
        for operation in range(len(schedule.instance.operations))
    ]


def _hint_queues(solver: CPModel, start: Schedule) -> None:
    """Mend the hints of each machine's order.

    PyJobShop 0.0.9 hints an arc to every later operation of a machine, not just the next, which CP-SAT rejects.
    """
    hint = solver.model.proto.solution_hint
    place_in_hint = {variable: place for place, variable in enumerate(hint.vars)}
    by_start = np.lexsort((start.end, start.start))
    for machine, sequence in solver.variables.sequence_vars.items():
        if not sequence.is_active:
            continue
        queue = by_start[start.machine[by_start] == machine].tolist()
        neighbours = set(pairwise([sequence.DUMMY, *queue, sequence.DUMMY]))
        for (before, after), arc in sequence.arcs.items():
            if before != after:
                hint.values[place_in_hint[arc.index]] = int((before, after) in neighbours)


def _model(instance: Instance, horizon: int) -> Model:
    """The shop in PyJobShop's terms, with no objective yet. Its machines, jobs, tasks and modes keep our numbers."""
    model = Model()
    machines = [
        model.add_machine(breaks=_closed_spans(instance.calendar_of(machine), horizon))
        for machine in range(len(instance.machines))
    ]
    jobs = [_add_job(model, instance, job, horizon) for job in range(len(instance.jobs))]
    tasks = []
    for operation, job in enumerate(instance.operation_job):
        may_pause = bool(instance.calendars) and not instance.unbroken[operation]
        tasks.append(model.add_task(jobs[job], latest_end=horizon, allow_breaks=may_pause))
    for option, time in enumerate(instance.option_time.tolist()):
        model.add_mode(tasks[instance.option_operation[option]], machines[instance.option_machine[option]], time)
    for predecessor, successor in instance.arcs.tolist():
        model.add_end_before_start(tasks[predecessor], tasks[successor], int(instance.wait[predecessor]))
    _add_changeovers(model, instance, machines, tasks)
    return model


def _closed_spans(calendar: Calendar, horizon: int) -> list[tuple[int, int]]:
    spans = []
    closed_from = 0
    for opens, closes in calendar.stretches(0, horizon):
        spans.append((closed_from, opens))
        closed_from = closes
    spans.append((closed_from, horizon))
    return [(begin, end) for begin, end in spans if begin < end]


def _add_job(model: Model, instance: Instance, job: int, horizon: int) -> Any:
    orders = instance.orders
    due = int(orders.due[job])
    weight = int(orders.weight[job]) if due < NEVER else 0
    # A job is complete only after its last wait, so its work is due that much sooner.
    work_due = due - int(instance.wait[instance.last_operations_of[job]].max())
    return model.add_job(weight, int(orders.release[job]), due_date=max(0, min(horizon, work_due)))


def _add_changeovers(model: Model, instance: Instance, machines: list[Any], tasks: list[Any]) -> None:
    changeovers = instance.changeovers
    if not changeovers:
        return
    family = changeovers.operation_family.tolist()
    for machine, resource in enumerate(machines):
        operations = instance.option_operation[instance.option_machine == machine].tolist()
        for before, after in permutations(operations, 2):
            time, _ = changeovers.between(machine, family[before], family[after])
            if time:
                model.add_setup_time(resource, tasks[before], tasks[after], time)
