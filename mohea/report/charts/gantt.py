"""The one description of a Gantt chart: its rows, bars, closed time, changeovers and marks.

The SVG or PNG figure, the Plotly figure and the report page all draw this, and work out no times of their own.
Every moment is in ticks.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fjsp.model.calendar import Calendar
from fjsp.model.instance import Instance
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule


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
        calendars, machine_calendar = instance.distinct_calendars
        self.rows = instance.machines
        self.row_calendar = machine_calendar
        self.closed_by_calendar = [_closed_spans(calendar, horizon) for calendar in calendars]
        self.now = instance.progress.now if instance.progress else None  # the moment of a replan

        # The calendars are laid end to end on one axis, so that one search finds the pauses on every row.
        self._horizon = horizon
        calendar_offset = np.arange(len(calendars)) * (horizon + 1)
        self._row_offset = calendar_offset[machine_calendar]
        shifted = [spans + offset for spans, offset in zip(self.closed_by_calendar, calendar_offset, strict=True)]
        self._closings, self._openings = np.concatenate(shifted).T.copy()

    @property
    def closed(self) -> RowSpans:
        """The closed time of every row."""
        by_row = [self.closed_by_calendar[calendar] for calendar in self.row_calendar]
        row = np.repeat(np.arange(len(by_row)), [len(spans) for spans in by_row])
        start, end = np.concatenate(by_row).T
        return RowSpans(row, start, end)

    def cut_at_pauses(self, whole: Bars) -> Bars:
        """Split each bar at the closed spans that lie wholly within it.

        Its own start and end stay, since work may be reported to have started or ended in closed time.
        """
        offset = self._row_offset[whole.row]
        first_pause = np.searchsorted(self._closings, offset + whole.start, "right")
        after_last_pause = np.searchsorted(self._openings, offset + np.minimum(whole.end, self._horizon), "left")
        piece_count = np.maximum(after_last_pause - first_pause, 0) + 1

        source = np.repeat(np.arange(len(piece_count)), piece_count)  # the whole bar that each piece is part of
        first_piece = np.cumsum(piece_count) - piece_count
        place = np.arange(len(source)) - first_piece[source]  # of each piece within its whole bar
        resuming = np.flatnonzero(place > 0)
        pause = first_pause[source[resuming]] + place[resuming] - 1
        pause_offset = offset[source[resuming]]

        start = whole.start[source]
        end = whole.end[source]
        end[resuming - 1] = self._closings[pause] - pause_offset
        start[resuming] = self._openings[pause] - pause_offset
        return Bars(row=whole.row[source], start=start, end=end, operation=whole.operation[source])


@dataclass(frozen=True)
class GanttChart:
    """One plan's chart, with a row for each machine."""

    backdrop: Backdrop
    end: int  # the right edge, which is the makespan
    operations: Bars  # one for each operation, from its start to its end
    work: Bars  # the same, cut at their pauses
    changeovers: Bars  # those that take time, cut at their pauses; each belongs to the operation that follows it
    due_marks: DueMarks


def gantt_chart(schedule: Schedule, backdrop: Backdrop | None = None) -> GanttChart:
    """Describe a plan's chart. Several plans may share a backdrop whose horizon is the latest of their ends."""
    end = int(schedule.completion.max())
    backdrop = backdrop or Backdrop(schedule.instance, end)
    every_operation = np.arange(len(schedule.start))
    operations = Bars(row=schedule.machine, start=schedule.start, end=schedule.end, operation=every_operation)
    return GanttChart(
        backdrop=backdrop,
        end=end,
        operations=operations,
        work=backdrop.cut_at_pauses(operations),
        changeovers=backdrop.cut_at_pauses(_whole_changeovers(schedule)),
        due_marks=_due_marks(schedule, end),
    )


def _closed_spans(calendar: Calendar, horizon: int) -> Integers:
    """A row (start, end) for each span in which a calendar is closed, up to a horizon."""
    open_edges = [edge for stretch in calendar.stretches(0, horizon) for edge in stretch]
    spans = np.array([0, *open_edges, horizon], dtype=np.int64).reshape(-1, 2)
    start, end = spans.T
    return spans[start < end]


def _whole_changeovers(schedule: Schedule) -> Bars:
    operations = np.flatnonzero(schedule.changeover_time)
    if not len(operations):
        return Bars(row=operations, start=operations, end=operations, operation=operations)
    start, end = schedule.changeover_span
    return Bars(row=schedule.machine[operations], start=start[operations], end=end[operations], operation=operations)


def _due_marks(schedule: Schedule, end: int) -> DueMarks:
    due = schedule.instance.orders.due
    jobs = np.flatnonzero(due <= end)
    return DueMarks(job=jobs, moment=np.maximum(due[jobs], 0), is_missed=schedule.lateness[jobs] > 0)
