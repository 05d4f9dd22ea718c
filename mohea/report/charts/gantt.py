"""The one description of a Gantt chart: its rows, bars, closed time, changeovers and marks.

The SVG or PNG figure, the Plotly figure and the report page all draw this, and work out no times of their own.
Every moment is in ticks.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fjsp.model.instance import Instance
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.closed_time import ClosedTime
from fjsp.timing.crew_time import CrewTime
from mohea.report.charts.off_hours import off_hours, without_work


@dataclass(frozen=True)
class RowSpans:
    """Spans of time, each on one row of a chart."""

    row: Integers
    start: Integers
    end: Integers


@dataclass(frozen=True)
class Bars(RowSpans):
    """Spans that belong to operations, sorted by operation and then by time."""

    operation: Integers

    def longest(self, operation: int) -> int:
        """The index of an operation's longest bar, which carries its label."""
        first, end = np.searchsorted(self.operation, [operation, operation + 1])
        return int(first + np.argmax(self.end[first:end] - self.start[first:end]))


@dataclass(frozen=True)
class DueMarks:
    """The due dates that fall within a chart. One that is already past at time 0 is marked there."""

    job: Integers
    moment: Integers
    is_missed: NDArray[np.bool_]


class Backdrop:
    """What the charts of all of a shop's plans share, up to a horizon: the rows, their closed time, and now."""

    def __init__(self, instance: Instance, horizon: int) -> None:
        self._instance = instance
        self.rows = instance.machines
        self.closed_time = ClosedTime.of_machines(instance, horizon)
        self.absences = ClosedTime(instance.resources.calendars, horizon) if instance.resources else None  # by resource
        self.now = instance.progress.now if instance.progress else None  # the moment of a replan

    @property
    def closed(self) -> RowSpans:
        """The closed time of every row."""
        by_row = [self.closed_time.by_calendar[calendar] for calendar in self.closed_time.machine_calendar]
        row = np.repeat(np.arange(len(by_row)), [len(spans) for spans in by_row])
        start, end = np.concatenate(by_row).T
        return RowSpans(row, start, end)

    @cached_property
    def off_hours(self) -> Integers:
        """A row (start, end) for each span in which the whole shop is closed."""
        return off_hours(self._instance, self.closed_time.horizon)

    def cut_at_pauses(self, whole: Bars) -> Bars:
        """A bar for each part of some bars between their pauses."""
        pieces = self.closed_time.split(whole.row, whole.start, whole.end)
        return Bars(whole.row[pieces.span], pieces.start, pieces.end, whole.operation[pieces.span])


@dataclass(frozen=True)
class GanttChart:
    """One plan's chart, with a row for each machine."""

    backdrop: Backdrop
    end: int  # the right edge, which is the makespan
    operations: Bars  # one for each operation, from its start to its end
    work: Bars  # the same, cut at their pauses
    changeovers: Bars  # those that take time, cut at their pauses; each belongs to the operation that follows it
    due_marks: DueMarks
    lane: Integers  # by operation: where it lies within its row. Only a supplier's row has more than lane 0

    def bands(self, bars: Bars, height: float) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The middle and the height of each of some bars, where rows are one apart and share `height` among lanes."""
        lane_count = np.ones(len(self.backdrop.rows), np.int64)
        np.maximum.at(lane_count, self.operations.row, self.lane + 1)
        heights = height / lane_count[bars.row]
        return bars.row - height / 2 + (self.lane[bars.operation] + 0.5) * heights, heights


def gantt_chart(schedule: Schedule, backdrop: Backdrop | None = None) -> GanttChart:
    """Describe a plan's chart. Several plans may share a backdrop whose horizon is the latest of their ends."""
    end = int(schedule.completion.max())
    backdrop = backdrop or Backdrop(schedule.instance, end)
    every_operation = np.arange(len(schedule.start))
    operations = Bars(row=schedule.machine, start=schedule.start, end=schedule.end, operation=every_operation)
    work = _work_with_crews(schedule, backdrop) if schedule.instance.resources else backdrop.cut_at_pauses(operations)
    return GanttChart(
        backdrop=backdrop,
        end=end,
        operations=operations,
        work=work if backdrop.now is None else _paused_from(backdrop.now, schedule, work),
        changeovers=backdrop.cut_at_pauses(_whole_changeovers(schedule)),
        due_marks=_due_marks(schedule, end),
        lane=lanes(operations, may_overlap=~schedule.instance.has_queue[schedule.machine]),
    )


def lanes(spans: RowSpans, may_overlap: NDArray[np.bool_]) -> Integers:
    """For each span, the first lane of its row that is free at its start. Those that cannot overlap get lane 0."""
    lane = np.zeros_like(spans.row)
    free_from: dict[int, list[int]] = {}  # by row and lane
    chosen = np.flatnonzero(may_overlap)
    chosen = chosen[np.argsort(spans.start[chosen], kind="stable")]
    columns = (chosen, spans.row[chosen], spans.start[chosen], spans.end[chosen])
    for span, row, start, end in zip(*(column.tolist() for column in columns), strict=True):
        ends = free_from.setdefault(row, [])
        first_free = next((number for number, free in enumerate(ends) if free <= start), len(ends))
        ends[first_free : first_free + 1] = [end]
        lane[span] = first_free
    return lane


def job_lanes(schedule: Schedule) -> Integers:
    """Each operation's lane in a chart with a row for each job. Only the branches of a fork can overlap."""
    instance = schedule.instance
    has_branches = np.zeros(len(instance.jobs), bool)
    if instance.job_arcs is not None:
        job = instance.operation_job
        overlaps_next = (job[1:] == job[:-1]) & (schedule.start[1:] < schedule.end[:-1])
        has_branches[job[1:][overlaps_next]] = True
    spans = RowSpans(instance.operation_job, schedule.start, schedule.end)
    return lanes(spans, may_overlap=has_branches[instance.operation_job])


def squeezed_time(schedule: Schedule, chart: GanttChart) -> Integers:
    """A row (start, end) for each span that a chart may squeeze: the shop is closed, and none of its machines works."""
    work = chart.work
    is_own = schedule.instance.has_queue[work.row]
    return without_work(chart.backdrop.off_hours, work.start[is_own], work.end[is_own])


def _work_with_crews(schedule: Schedule, backdrop: Backdrop) -> Bars:
    """The operations, cut wherever their machines are closed or their crews are away."""
    pieces = CrewTime(schedule, backdrop.closed_time.horizon).pieces()
    return Bars(schedule.machine[pieces.span], pieces.start, pieces.end, pieces.span)


def _paused_from(now: int, schedule: Schedule, work: Bars) -> Bars:
    """The same bars, but work that is said to have started in closed time pauses from now until it can go on."""
    goes_on = np.full_like(schedule.start, now)
    for calendars, operations in schedule.operations_by_crew_calendars:
        goes_on[operations] = calendars.running.next_open(now)
    resumes = goes_on[work.operation]
    cut = np.flatnonzero((work.start < now) & (now < resumes) & (resumes < work.end))
    return Bars(
        row=np.insert(work.row, cut, work.row[cut]),
        start=np.insert(work.start, cut + 1, resumes[cut]),
        end=np.insert(work.end, cut, now),
        operation=np.insert(work.operation, cut, work.operation[cut]),
    )


def _whole_changeovers(schedule: Schedule) -> Bars:
    operations = np.flatnonzero(schedule.changeover_time)
    if not len(operations):
        return Bars(row=operations, start=operations, end=operations, operation=operations)
    start, end = schedule.changeover_span
    return Bars(row=schedule.machine[operations], start=start[operations], end=end[operations], operation=operations)


def _due_marks(schedule: Schedule, end: int) -> DueMarks:
    due = schedule.instance.orders.due
    jobs = np.flatnonzero(due <= end)
    return DueMarks(job=jobs, moment=np.maximum(due[jobs], 0), is_missed=schedule.tardiness[jobs] > 0)
