"""Deciding what is done, running and frozen. docs/replanning.md has the rules."""

from dataclasses import replace

import numpy as np

from fjsp.formats.schedules.matching import Matcher
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.progress import NEW, Stage, WorkProgress
from fjsp.model.replan.amending import with_progress
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.timetable import needed_by, right_shift_repair
from mohea.replanning.old_plan import OldPlan, with_its_machines


def is_followed(old: OldPlan) -> bool:
    return not any(report.is_news for report in (*old.reports.values(), *old.unmatched))


def with_started_work(old: OldPlan, now: int) -> Instance:
    stage = _stages(old, now)
    old = with_its_machines(old, np.flatnonzero(stage).tolist())
    instance, machine = old.instance, old.machine.copy()
    machine[machine == NEW] = instance.option_machine[instance.first_option[:-1]][machine == NEW]
    start_is_reported, end_is_reported = (
        np.isin(range(len(stage)), [each for each, report in old.reports.items() if getattr(report, side) is not None])
        for side in ("start", "end")
    )
    progress = WorkProgress(
        now=now,
        stage=stage,
        start=old.start,
        end=old.end,
        start_is_reported=start_is_reported,
        end_is_reported=end_is_reported,
        is_prepared_for=np.zeros(len(stage), bool),
        old_machine=old.machine,
        old_start=old.start,
        old_end=old.end,
        old_cost=old.cost,
    )
    instance = with_progress(instance, progress, machine)
    start, end = _times(old, instance, stage, now)
    instance = replace(instance, progress=(progress := replace(progress, start=start, end=end)))
    return replace(instance, progress=replace(progress, is_prepared_for=_prepared_for(old, instance)))


def with_frozen_work(instance: Instance, until: int) -> Instance:
    """What was planned to start by then, and all that it must now follow, stays where carrying on puts it."""
    progress = instance.progress
    assert progress
    planned = needed_by(instance, np.where(progress.old_machine == NEW, NEVER, progress.old_start))
    stage = np.where(~progress.has_started & (planned <= until), Stage.FROZEN, progress.stage)
    onward = right_shift_repair(instance)
    return with_progress(instance, replace(progress, stage=stage, start=onward.start, end=onward.end), onward.machine)


def _stages(old: OldPlan, now: int) -> Integers:
    instance, stage = old.instance, np.zeros(len(old.start), np.int64)
    for operation, report in old.reports.items():
        stage[operation] = report.status.stage
    if is_followed(old):
        by_plan = np.where(old.end <= now, Stage.DONE, Stage.RUNNING) * (old.start < now) * (old.machine != NEW)
        stage = np.maximum(stage, by_plan)
    precedes_started = np.zeros(len(stage), bool)
    before, after = instance.arcs.T
    precedes_started[before[needed_by(instance, -stage)[after] < 0]] = True
    is_said = np.isin(range(len(stage)), [each for each, report in old.reports.items() if report.start is not None])
    return np.where(precedes_started & ~is_said, Stage.DONE, stage)


def _times(old: OldPlan, instance: Instance, stage: Integers, now: int) -> tuple[Integers, Integers]:
    """A time that nobody reported is the planned one, unless that is too late for what is known."""
    start, end, arcs = old.start.copy(), old.end.copy(), instance.arcs
    option = instance.first_option[:-1]
    ends_by = np.full(len(stage), now)
    leaders: list[list[int]] = [[] for _ in stage]
    for before, after in arcs.tolist():
        leaders[after].append(before)
    started = np.flatnonzero(stage)
    for operation in started[np.argsort(-instance.depth[started], kind="stable")].tolist():
        report, time = old.reports.get(operation), int(instance.option_time[option[operation]])
        calendar = instance.calendar_of(instance.option_machine[option[operation]])
        began, ended = (None if each is None else old.ticks(each) for each in (report[2:] if report else (None, None)))
        if stage[operation] == Stage.RUNNING:
            start[operation] = min(start[operation], now) if began is None else began
            end[operation] = max(now, int(calendar.finish(start[operation], time)))
        else:
            if ended is None:
                expected = NEVER if not report else end[operation] if began is None else calendar.finish(began, time)
                ended = max(began or 0, min(int(expected), int(ends_by[operation])))
            if began is None and (not report or ended != end[operation]):
                began = min(ended, int(calendar.resumes(max(0, int(calendar.worked(ended)) - time))))
            start[operation], end[operation] = start[operation] if began is None else began, ended
        for leader in leaders[operation]:
            ends_by[leader] = min(ends_by[leader], start[operation] - instance.wait[leader])
    return start, end


def _prepared_for(old: OldPlan, instance: Instance) -> np.ndarray:
    """Each machine's next operation in the old plan, if the machine comes to it from the family that the plan had."""
    progress, changes, is_prepared_for = instance.progress, instance.changeovers, np.zeros(len(old.start), bool)
    assert progress
    if not changes:
        return is_prepared_for
    facts = Schedule(
        instance,
        np.where(progress.has_started, instance.option_machine[instance.first_option[:-1]], -1),
        progress.start,
    )
    family = changes.first_family.copy()
    family[facts.machine[facts.queue]] = changes.operation_family[facts.queue]
    planned, machines = old.schedule, Matcher(instance).machines
    waiting = planned.queue[~progress.has_started[planned.queue]]
    dropped = [(machines.find(each.entry.machine), old.ticks(each.entry.start)) for each in old.unmatched]
    for operation in waiting[np.unique(old.machine[waiting], return_index=True)[1]].tolist():
        machine, previous = old.machine[operation], planned.previous[operation]
        since = old.start[previous] if previous >= 0 else 0
        follows_dropped = any(its == machine and since <= start < old.start[operation] for its, start in dropped)
        is_prepared_for[operation] = planned.family_before[operation] == family[machine] and not follows_dropped
    return is_prepared_for
