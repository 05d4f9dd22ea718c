"""Schedules to start from: an earlier result, a planner's table, or in a replan the old plan."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.model.objectives import OBJECTIVES, measure
from fjsp.model.schedule import Schedule
from fjsp.results.result_file import read_result
from fjsp.timing.checker import violations
from fjsp.timing.timetable import right_shift_repair
from variator.search.front import Front, Solution
from variator.settings import Settings

_FAR = 2**62


def starting_front(instance: Instance, settings: Settings, say: Callable[[str], None]) -> Front:
    seeds = [(schedule, _FAR * bool(instance.progress)) for schedule in _given(instance, settings, say)]
    if instance.progress:
        seeds.append((right_shift_repair(instance), -1))  # so that only a gain can take its place
    wanted = [name in settings.objective_names for name in OBJECTIVES]
    values = np.array([list(measure(schedule).values()) for schedule, _ in seeds], np.int64).reshape(-1, len(wanted))
    solutions = [Solution(schedule.option.astype(np.uint32), schedule.start, distance) for schedule, distance in seeds]
    return Front(values * wanted, solutions)


def _given(instance: Instance, settings: Settings, say: Callable[[str], None]) -> list[Schedule]:
    if settings.start_from is None:
        return []
    path = Path(settings.start_from)
    path = path / "result.json" if path.is_dir() else path
    if path.suffix.lower() == ".json":
        schedules = [plan.schedule for plan in read_result(path, instance).front]
        problems = [violation.message for schedule in schedules for violation in violations(schedule)]
    else:
        from fjsp.formats import read_schedule

        table = read_schedule(path, instance, decimal=settings.decimal, encoding=settings.encoding, **settings.reading)
        for warning in table.warnings:
            say(f"warning: {warning}")
        schedules, problems = [_on_clock_of(instance, table.schedule)] if table.schedule else [], list(table.problems)
    if problems or not schedules:
        more = f" (and {len(problems) - 1} more; `mohea check` lists them)" if len(problems) > 1 else ""
        raise InputError(f"cannot start from this: {problems[0] if problems else 'it holds no schedule'}{more}", path)
    return schedules


def _on_clock_of(instance: Instance, schedule: Schedule) -> Schedule:
    """Round every start down to the instance's ticks. All times are whole ticks, so nothing comes to overlap."""
    finer = schedule.instance.time_scale.ticks_per_unit // instance.time_scale.ticks_per_unit
    return Schedule(instance, schedule.machine, schedule.start // finer)
