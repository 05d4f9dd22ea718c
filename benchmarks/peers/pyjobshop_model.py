"""PyJobShop on CP-SAT, for a real shop's first objective, from a starting solution.

Its setups run on the clock and it has no first changeover, so its model is a little looser than the shop. Its machines
and their order are therefore timed again by the shop's own rules.
"""

from itertools import pairwise, permutations

import numpy as np
from pyjobshop import Model, ScheduledTask, Solution
from pyjobshop.solvers.ortools.CPModel import CPModel

from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.schedule import Schedule
from fjsp.timing.timetable import retimed


def improved(start: Schedule, objective: str, seconds: float, workers: int) -> Schedule | None:
    """None if it found no schedule in the time, which does not include building the model."""
    instance = start.instance
    model = _model(instance, objective, horizon=int(1.25 * start.completion.max()))
    spans = zip(
        start.option.tolist(),
        start.machine.tolist(),
        start.start.tolist(),
        start.end.tolist(),
        start.time.tolist(),
        strict=True,
    )
    tasks = [
        ScheduledTask(option, [machine], begin, end, breaks=end - begin - time)
        for option, machine, begin, end, time in spans
    ]
    data = model.data()
    solver = CPModel(data)
    solver.variables.warmstart(Solution(data, tasks))
    _hint_queues(solver, start)
    result = solver.solve(time_limit=seconds, num_workers=workers)
    if not result.best.tasks:
        return None
    machine, begin, end = np.array([(task.resources[0], task.start, task.end) for task in result.best.tasks]).T
    return retimed(instance, machine, np.lexsort((end, begin)))


def _hint_queues(solver: CPModel, start: Schedule) -> None:
    """PyJobShop 0.0.9 hints an arc to every later operation of a machine, not just the next, which CP-SAT rejects."""
    hint = solver.model.proto.solution_hint
    place = {variable: index for index, variable in enumerate(hint.vars)}
    order = np.lexsort((start.end, start.start))
    for machine, sequence in solver.variables.sequence_vars.items():
        if sequence.is_active:
            links = set(pairwise([sequence.DUMMY, *order[start.machine[order] == machine].tolist(), sequence.DUMMY]))
            for (one, other), arc in sequence.arcs.items():
                if one != other:
                    hint.values[place[arc.index]] = int((one, other) in links)


def _model(instance: Instance, objective: str, horizon: int) -> Model:
    model, orders = Model(), instance.orders
    machines = []
    for machine in range(len(instance.machines)):
        edges = [0, *np.ravel(list(instance.calendar_of(machine).stretches(0, horizon))).tolist(), horizon]
        machines.append(
            model.add_machine(breaks=[(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b])
        )
    jobs = [
        # A job is complete only after its last wait.
        model.add_job(
            int(weight) * (due < NEVER),
            int(release),
            due_date=max(0, min(horizon, int(due - instance.wait[last].max()))),
        )
        for weight, release, due, last in zip(
            orders.weight, orders.release, orders.due.tolist(), instance.last_of, strict=True
        )
    ]
    may_pause = ~instance.unbroken & bool(instance.calendars)
    tasks = [
        model.add_task(jobs[job], latest_end=horizon, allow_breaks=bool(pauses))
        for job, pauses in zip(instance.operation_job, may_pause, strict=True)
    ]
    for operation, machine, time in zip(
        instance.option_operation, instance.option_machine, instance.option_time.tolist(), strict=True
    ):
        model.add_mode(tasks[operation], machines[machine], time)
    for before, after in instance.arcs.tolist():
        model.add_end_before_start(tasks[before], tasks[after], int(instance.wait[before]))
    if changes := instance.changeovers:
        family = changes.operation_family.tolist()
        for machine, resource in enumerate(machines):
            for one, other in permutations(instance.option_operation[instance.option_machine == machine].tolist(), 2):
                if time := changes.between(machine, family[one], family[other])[0]:
                    model.add_setup_time(resource, tasks[one], tasks[other], time)
    model.set_objective(weight_makespan=objective == "makespan", weight_total_tardiness=objective == "tardiness")
    return model
