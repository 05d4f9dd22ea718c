"""Deciding which operations are done and which are running, and when they ran. docs/replanning.md has the rules."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from fjsp.formats.schedules.matching import Matcher
from fjsp.model.crews import CrewCalendars, crew_calendars
from fjsp.model.instance import Instance
from fjsp.model.progress import Stage, WorkProgress
from fjsp.model.replan.amending import with_progress
from fjsp.model.resources import Crew, crew_of
from fjsp.model.scale import Booleans, Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.timetable import needed_by
from mohea.replanning.old_plan import OldPlan


def with_started_work(old: OldPlan, now: int) -> Instance:
    """Today's shop, with the work that has started by now fixed where and when it ran."""
    operations = range(len(old.instance.operations))
    start_is_reported = np.array([old.actual_start(operation) is not None for operation in operations])
    end_is_reported = np.array([old.actual_end(operation) is not None for operation in operations])
    stage = _stages(old, now, start_is_reported)
    old = old.with_machines_of(np.flatnonzero(stage != Stage.OPEN).tolist())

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
        old_crew=old.crews.to_keep if old.crews else (),
    )
    # A new operation has no machine in the plan, yet it is taken as done if it precedes work that has started.
    machine = np.where(old.is_new, old.instance.first_machine, old.machine)
    instance = with_progress(old.instance, progress, machine, old.crews.of_started_work if old.crews else None)

    start, end = _times_of_started_work(old, instance, progress)
    progress = replace(progress, start=start, end=end)
    is_prepared_for = _prepared_for(old, replace(instance, progress=progress))
    return replace(instance, progress=replace(progress, is_prepared_for=is_prepared_for))


def started_work_of(instance: Instance) -> Schedule:
    """A schedule of a replan's shop in which only the work that has started is placed."""
    progress = instance.progress
    assert progress
    machine = np.where(progress.has_started, instance.first_machine, -1)
    return Schedule(instance, machine, progress.start, instance.first_crew)


def _stages(old: OldPlan, now: int, start_is_reported: Booleans) -> Integers:
    """How far each operation has got: as reported, as planned if nothing is reported, and as its successors imply."""
    stage = np.full(len(old.start), Stage.OPEN, np.int64)
    for operation, report in old.reports.items():
        stage[operation] = report.status.stage

    if old.is_taken_as_followed:
        was_to_start = (old.start < now) & ~old.is_new
        planned_stage = np.where(old.end <= now, Stage.DONE, Stage.RUNNING)
        stage[was_to_start] = np.maximum(stage, planned_stage)[was_to_start]

    must_be_done = precedes(old.instance, stage != Stage.OPEN) & ~start_is_reported
    stage[must_be_done] = Stage.DONE
    return stage


def precedes(instance: Instance, is_marked: Booleans) -> Booleans:
    """Whether each operation is a direct or indirect predecessor of a marked one."""
    is_or_precedes_marked = needed_by(instance, np.where(is_marked, 0, 1)) == 0
    predecessor, successor = instance.arcs.T
    is_predecessor = np.zeros(len(is_marked), bool)
    is_predecessor[predecessor[is_or_precedes_marked[successor]]] = True
    return is_predecessor


def _times_of_started_work(old: OldPlan, instance: Instance, progress: WorkProgress) -> tuple[Integers, Integers]:
    """The starts and ends. One that nobody reported is the planned one, unless that is too late for what is known."""
    start = old.start.copy()
    end = old.end.copy()
    latest_end = np.full(len(start), progress.now)
    crews = Schedule(instance, instance.first_machine, start, instance.first_crew).crew
    started = np.flatnonzero(progress.has_started)
    successors_first = started[np.argsort(-instance.depth[started], kind="stable")]
    for operation in successors_first.tolist():
        work = _StartedOperation(old, instance, operation, crew_of(crews[operation]))
        if progress.stage[operation] == Stage.RUNNING:
            start[operation], end[operation] = work.times_if_running(progress.now)
        else:
            start[operation], end[operation] = work.times_if_done(int(latest_end[operation]))
        for predecessor in instance.predecessors[operation]:
            latest_end[predecessor] = min(latest_end[predecessor], start[operation] - instance.wait[predecessor])
    return start, end


class _StartedOperation:
    """What is planned and what is reported of one operation that has started."""

    def __init__(self, old: OldPlan, instance: Instance, operation: int, crew: Crew) -> None:
        (option,) = instance.options_of(operation)
        self._time = int(instance.option_time[option])
        self._setup = int(instance.resources.option_setup[option]) if instance.resources else 0
        machine_calendar = instance.calendar_of(instance.option_machine[option])
        self._calendars = crew_calendars(instance, option, crew) or CrewCalendars(machine_calendar, machine_calendar)
        self._is_in_plan = operation in old.reports
        self._planned_start = int(old.start[operation])
        self._planned_end = int(old.end[operation])
        self._actual_start = old.actual_start(operation)
        self._actual_end = old.actual_end(operation)

    def times_if_running(self, now: int) -> tuple[int, int]:
        """The start and the expected end, which is not before now."""
        start = self._actual_start
        if start is None:
            start = min(self._planned_start, now)
        return start, max(now, self._calendars.finish(start, self._setup, self._time))

    def times_if_done(self, latest_end: int) -> tuple[int, int]:
        """The start and the end. An end that nobody reported is no later than `latest_end`, if the start allows."""
        end = self._actual_end
        if end is None:
            end = max(self._actual_start or 0, self._expected_end(latest_end))
        if self._actual_start is not None:
            return self._actual_start, end
        if self._is_in_plan and end == self._planned_end:
            return self._planned_start, end
        return self._calendars.running.latest_start(end, self._time), end

    def _expected_end(self, latest_end: int) -> int:
        if not self._is_in_plan:
            return latest_end
        if self._actual_start is None:
            return min(latest_end, self._planned_end)
        return min(latest_end, self._calendars.finish(self._actual_start, self._setup, self._time))


def _prepared_for(old: OldPlan, instance: Instance) -> Booleans:
    """Mark each machine's next operation in the old plan, if its changeover is still the one that the plan had."""
    progress = instance.progress
    assert progress
    is_prepared_for = np.zeros(len(old.start), bool)
    if not instance.changeovers:
        return is_prepared_for

    started = started_work_of(instance)
    family_now = instance.changeovers.first_family.copy()
    family_now[started.machine[started.queue]] = instance.changeovers.operation_family[started.queue]

    planned = old.schedule
    waiting = planned.queue[~progress.has_started[planned.queue]]
    _, first_on_machine = np.unique(old.machine[waiting], return_index=True)
    dropped_starts = _starts_of_dropped_rows(old)
    for operation in waiting[first_on_machine].tolist():
        machine = old.machine[operation]
        previous = planned.previous[operation]
        previous_start = old.start[previous] if previous >= 0 else 0
        # The plan changed over from that row's family, which is no longer known.
        follows_dropped_row = any(previous_start <= start < old.start[operation] for start in dropped_starts[machine])
        is_prepared_for[operation] = planned.family_before[operation] == family_now[machine] and not follows_dropped_row
    return is_prepared_for


def _starts_of_dropped_rows(old: OldPlan) -> defaultdict[int | None, list[int]]:
    """By machine, the planned starts of the rows that match no operation any more."""
    machines = Matcher(old.instance).machines
    starts = defaultdict(list)
    for report in old.unmatched:
        starts[machines.find(report.entry.machine)].append(old.clock.ticks(report.entry.start))
    return starts
