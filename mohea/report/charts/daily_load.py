"""How busy each machine and each resource is, day by day. The rows are the machines, and then the resources."""

from datetime import datetime, time, timedelta
from math import ceil

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from mohea.report.charts.gantt import GanttChart, RowSpans

MOST_DAYS = 42


class LoadDays:
    """The days from a moment up to a horizon, in a shop with dates. Of the first day, only the rest counts."""

    def __init__(self, instance: Instance, now: int, horizon: int) -> None:
        dates = instance.dates
        assert dates
        today = dates.moment(now).date()
        last_day = dates.moment(max(now, horizon - 1)).date()
        self.days = [today + timedelta(days=ahead) for ahead in range(min((last_day - today).days + 1, MOST_DAYS))]
        day_ends = [datetime.combine(day, time()) + timedelta(days=1) for day in self.days]
        self._edges = np.array([now, *(ceil(dates.ticks(end)) for end in day_ends)])

        calendars = [instance.calendar_of(machine) for machine in range(len(instance.machines))]
        calendars += instance.resources.calendars if instance.resources else ()
        self.open_time = np.diff([calendar.worked(self._edges) for calendar in calendars])  # [row, day]

    def busy_time(self, schedule: Schedule, chart: GanttChart) -> Integers:
        """[row, day]: a machine's work and changeovers, and the time for which a resource works."""
        busy_until = np.zeros((len(self.open_time), len(self._edges)), np.int64)
        for spans in (chart.work, chart.changeovers, _work_of_resources(schedule, chart)):
            lengths = spans.end - spans.start
            np.add.at(busy_until, spans.row, np.clip(self._edges - spans.start[:, None], 0, lengths[:, None]))
        return np.diff(busy_until)


def _work_of_resources(schedule: Schedule, chart: GanttChart) -> RowSpans:
    """The bars of each use's operation, as far as the use lasts."""
    uses = schedule.uses
    work = chart.work
    first_bar = np.searchsorted(work.operation, uses.operation)
    bar_count = np.searchsorted(work.operation, uses.operation, "right") - first_bar
    use = np.repeat(np.arange(len(bar_count)), bar_count)
    place_in_use = np.arange(len(use)) - (np.cumsum(bar_count) - bar_count)[use]
    bar = first_bar[use] + place_in_use
    row = len(schedule.instance.machines) + uses.resource[use]
    return RowSpans(row, np.minimum(work.start[bar], uses.end[use]), np.minimum(work.end[bar], uses.end[use]))
