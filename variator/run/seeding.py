"""Schedules to start from: an earlier result, a planner's table, or in a replan the old plan."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.model.schedule import Schedule
from fjsp.results.result_file import read_result
from fjsp.timing.checker import violations
from fjsp.timing.objectives import measure
from fjsp.timing.repair import right_shift_repair
from variator.search.front import Front, Solution
from variator.search.shop import WIDTH, wanted_flags
from variator.settings import Settings

# In a replan, of two schedules with equal values the one with the lower distance from the old plan stays.
_NEAREST = -1  # for the old plan after a right-shift repair, so that only a gain can take its place
_FARTHEST = 2**62  # for a given schedule, whose distance is not measured


def starting_front(instance: Instance, settings: Settings, say: Callable[[str], None]) -> Front:
    """The schedules that a run begins with, dominated or not. Most runs have none."""
    schedules = _given_schedules(instance, settings, say)
    searched = settings.searched(instance)
    if searched is not instance:
        schedules = [Schedule(searched, schedule.machine, schedule.start) for schedule in schedules]
    distances = [_FARTHEST if instance.progress else 0] * len(schedules)
    if instance.progress:
        schedules.append(right_shift_repair(instance))
        distances.append(_NEAREST)
    values = np.array([list(measure(schedule).values()) for schedule in schedules], np.int64).reshape(-1, WIDTH)
    solutions = [
        Solution(schedule.option.astype(np.uint32), schedule.start, distance, schedule.given_crew)
        for schedule, distance in zip(schedules, distances, strict=True)
    ]
    return Front(np.where(wanted_flags(settings.objective_names), values, 0), solutions)


def _given_schedules(instance: Instance, settings: Settings, say: Callable[[str], None]) -> list[Schedule]:
    """The schedules that `start_from` names. They must all be valid."""
    if settings.start_from is None:
        return []
    path = Path(settings.start_from)
    if path.is_dir():
        path /= "result.json"
    if path.suffix.lower() == ".json":
        schedules = [point.schedule for point in read_result(path, instance).front]
        problems = [violation.message for schedule in schedules for violation in violations(schedule)]
    else:
        from fjsp.formats import read_schedule  # slow to import, and seldom needed

        options = {name: value for name, value in settings.reading.items() if name not in ("format", "sheet")}
        table = read_schedule(path, instance, **options)
        for warning in table.warnings:
            say(f"warning: {warning}")
        schedules = [_on_clock_of(instance, table.schedule)] if table.schedule else []
        problems = list(table.problems)
    if problems:
        more = f" (and {len(problems) - 1} more; `mohea check` lists them)" if len(problems) > 1 else ""
        raise InputError(f"cannot start from this: {problems[0]}{more}", path)
    if not schedules:
        raise InputError("cannot start from this: it holds no schedule", path)
    return schedules


def _on_clock_of(instance: Instance, schedule: Schedule) -> Schedule:
    """Round every start down to the instance's ticks. All times are whole ticks, so nothing comes to overlap."""
    finer = schedule.instance.time_scale.ticks_per_unit // instance.time_scale.ticks_per_unit
    return Schedule(instance, schedule.machine, schedule.start // finer, schedule.given_crew)
