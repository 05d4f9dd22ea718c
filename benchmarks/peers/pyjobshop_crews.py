"""PyJobShop on CP-SAT, for the makespan of a shop in which each option needs one worker, from a starting solution.

Each skill is a renewable resource, so no two skills may share a member. The members are given out afterwards.
"""

import numpy as np
from pyjobshop import Model, ScheduledTask, Solution

from fjsp.errors import InputError
from fjsp.model import features
from fjsp.model.resources import Demand, Resources
from fjsp.model.schedule import Schedule

SUPPORT = features.Support("the PyJobShop model with workers", {*features.PLAIN_SHOP, features.RESOURCES})


def improved_with_crews(start: Schedule, seconds: float, workers: int) -> Schedule | None:
    """PyJobShop's best schedule, or None if it found none in time."""
    instance = start.instance
    resources = _simple_resources(start)
    model = Model()
    machines = [model.add_machine() for _ in instance.machines]
    skills = [model.add_renewable(len(skill.members)) for skill in resources.skills]
    tasks = [model.add_task() for _ in instance.operations]
    option_skill = resources.option_skills[:, 0]
    for option, time in enumerate(instance.option_time.tolist()):
        held = [machines[instance.option_machine[option]], skills[option_skill[option]]]
        model.add_mode(tasks[instance.option_operation[option]], held, time, demands=[0, 1])
    for predecessor, successor in instance.arcs.tolist():
        model.add_end_before_start(tasks[predecessor], tasks[successor])

    columns = (start.option, start.machine, len(machines) + option_skill[start.option], start.start, start.end)
    hinted = [
        ScheduledTask(option, [machine, skill], begin, end)
        for option, machine, skill, begin, end in np.column_stack(columns).tolist()
    ]
    hint = Solution(model.data(), hinted)
    found = model.solve(time_limit=seconds, num_workers=workers, display=False, initial_solution=hint).best.tasks
    if not found:
        return None

    free = [0] * len(resources.names)
    crew = np.zeros((len(found), 1), np.int64)
    for operation, task in sorted(enumerate(found), key=lambda pair: pair[1].start):
        member = min(resources.skills[option_skill[task.mode]].members, key=free.__getitem__)
        crew[operation] = member
        free[member] = task.end
    machine = instance.option_machine[[task.mode for task in found]]
    return Schedule(instance, machine, np.array([task.start for task in found]), crew)


def _simple_resources(start: Schedule) -> Resources:
    """A shop's resources, if they are of the one kind that this model knows."""
    SUPPORT.require(start.instance)
    resources = start.instance.resources
    if not resources or any(demand != Demand(demand.skills[:1]) or not demand.needs for demand in resources.demands):
        raise InputError(f"{SUPPORT.subject} takes just one need for each option")
    has_hours = not all(calendar.is_always_open for calendar in resources.calendars)
    if has_hours or resources.serves.sum(axis=0).max() > 1:
        raise InputError(f"{SUPPORT.subject} takes no resource that has a calendar or two skills")
    return resources
