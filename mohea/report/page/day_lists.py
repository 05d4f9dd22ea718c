"""One day's lists as a page to print: the work of each machine and each resource, with changeovers and downtime."""

from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from functools import cache
from math import ceil
from pathlib import Path
from typing import NamedTuple

import numpy as np
from jinja2 import Environment, StrictUndefined, Template

from fjsp.model.calendar import Calendar
from fjsp.model.orders import NEVER
from fjsp.model.schedule import Schedule
from mohea.amounts import day_text, figure, short_day_text
from mohea.report.tables.agendas import Activity, AgendaItem, Agendas
from mohea.report.tables.cell_text import needs_seconds
from mohea.report.text.punctuality import due_text, order_statuses

_TEMPLATE = Path(__file__).parent / "assets" / "day-lists.html"


class _PrintedWork(NamedTuple):
    """What a list says of an operation."""

    order: str
    lot: str
    step: str
    remarks: list[str]  # under the step: that it runs already, and where or with whom it is done
    due: str
    status: str
    comes_from: str
    goes_to: str


class _PrintedLine(NamedTuple):
    """One line of a list. It has either `work`, or `words` about a changeover or downtime."""

    kind: str  # its CSS class
    start: str
    end: str
    words: str
    work: _PrintedWork | None


class _PrintedList(NamedTuple):
    """The list of one machine or resource."""

    name: str
    lines: list[_PrintedLine]
    next_up: str  # its first work after that day, if it has any


def day_lists_page(schedule: Schedule, day: date | None = None, *, sheet_each: bool = True) -> str:
    """A whole page with no script. It has a list for each machine and resource that has work or downtime on the day.

    The day is by default the first on which any work is left. A shop without dates gets all that is left.
    """
    instance = schedule.instance
    printer = _ListPrinter(schedule, day)
    lists = [printer.of_machine(machine) for machine in range(len(instance.machines))]
    if instance.resources:
        lists += map(printer.of_resource, range(len(instance.resources.names)))
    progress = instance.progress
    return _template().render(
        shop=instance,
        day=day_text(printer.day) if printer.day else "",
        as_of=printer.moment_text(progress.now) if progress else "",
        lists=[printed for printed in lists if printed.lines],
        idle=[printed.name for printed in lists if not printed.lines],
        sheet_each=sheet_each,
    )


@cache
def _template() -> Template:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    return environment.from_string(_TEMPLATE.read_text(encoding="utf-8"))


def _lot_text(quantity: str, product: str) -> str:
    if not quantity:
        return product
    return f"{quantity} \N{MULTIPLICATION SIGN} {product}" if product else f"Quantity {quantity}"


class _ListPrinter:
    """Puts the part of an agenda that falls on one day into words."""

    def __init__(self, schedule: Schedule, day: date | None) -> None:
        instance = schedule.instance
        self._schedule = schedule
        self._instance = instance
        self._agendas = Agendas(schedule)
        self._crews = schedule.crew_names()
        self._statuses = order_statuses(schedule)
        self._clock_format = "%H:%M:%S" if needs_seconds(schedule) else "%H:%M"
        self.day = None
        self._begin = self._agendas.now
        self._end = NEVER
        if instance.dates:
            self.day = day or instance.dates.moment(self._first_work()).date()
            midnight = datetime.combine(self.day, time())
            self._begin = max(self._begin, ceil(instance.dates.ticks(midnight)))
            self._end = ceil(instance.dates.ticks(midnight + timedelta(days=1)))

    def of_machine(self, machine: int) -> _PrintedList:
        def remarks(item: AgendaItem) -> list[str]:
            crew = self._crews[item.operation]
            return [f"With {', '.join(crew)}"] if crew else []

        agenda = self._agendas.of_machine(machine)
        return self._list(self._instance.machines[machine], self._instance.calendar_of(machine), agenda, remarks)

    def of_resource(self, resource: int) -> _PrintedList:
        resources = self._instance.resources
        assert resources
        name = resources.names[resource]

        def remarks(item: AgendaItem) -> list[str]:
            share = "Setup only, at" if item.activity is Activity.SETUP else "At"
            others = ", ".join(other for other in self._crews[item.operation] if other != name)
            place = f"{share} {self._agendas.machine_names([item.operation])}"
            return [f"{place}, with {others}" if others else place]

        return self._list(name, resources.calendars[resource], self._agendas.of_resource(resource), remarks)

    def moment_text(self, ticks: int) -> str:
        """A moment, with its day unless that is the list's."""
        if not self._instance.dates:
            return figure(self._instance, "makespan", ticks)
        moment = self._instance.dates.moment(ticks)
        clock = moment.strftime(self._clock_format)
        return clock if moment.date() == self.day else f"{short_day_text(moment)} {clock}"

    def _first_work(self) -> int:
        """The first moment from now on at which any work is done, or else now."""
        schedule = self._schedule
        now = self._agendas.now
        goes_on = schedule.next_open(np.maximum(schedule.start, now))[schedule.end > now]
        return int(goes_on.min()) if len(goes_on) else now

    def _list(
        self, name: str, calendar: Calendar, agenda: list[AgendaItem], remarks: Callable[[AgendaItem], list[str]]
    ) -> _PrintedList:
        is_open = calendar.next_open(self._begin) < self._end  # work that pauses for a whole day is not on its list
        todays = [
            item for item in agenda if self._falls_on_day(item) and (is_open or item.activity is Activity.DOWNTIME)
        ]
        lines = [
            _PrintedLine(
                kind=item.activity.name.lower(),
                start=self.moment_text(item.start),
                end=self.moment_text(item.end),
                words=item.words,
                work=self._work(item, remarks(item)) if item.is_work else None,
            )
            for item in todays
        ]
        later = next((item for item in agenda if item.is_work and item.start >= self._end), None)
        next_up = f"{self._instance.describe(later.operation)}, {self.moment_text(later.start)}" if later else ""
        return _PrintedList(name, lines, next_up)

    def _falls_on_day(self, item: AgendaItem) -> bool:
        """An item of no length counts where it starts, and work that should be over by now is still to be reported."""
        is_overdue = item.is_work and self._agendas.is_running(item.operation) and self._begin == self._agendas.now
        reaches_day = item.end > self._begin or item.start >= self._begin or is_overdue
        return reaches_day and max(item.start, self._begin) < self._end

    def _work(self, item: AgendaItem, remarks: list[str]) -> _PrintedWork:
        instance = self._instance
        orders = instance.orders
        operation = item.operation
        job = instance.operation_job[operation]
        _, label = instance.operations[operation]
        quantity = orders.quantities[job] if orders.quantities else ""
        product = orders.products[job] if orders.products else ""
        description = instance.descriptions[operation] if instance.descriptions else ""
        running = ["Already running"] if self._agendas.is_running(operation) else []
        return _PrintedWork(
            order=instance.jobs[job],
            lot=_lot_text(quantity, product),
            step=f"{label} · {description}" if description else label,
            remarks=[*running, *remarks],
            due=due_text(instance, job),
            status=self._statuses[job],
            comes_from=self._agendas.machine_names(instance.predecessors[operation]),
            goes_to=self._agendas.machine_names(instance.successors[operation]),
        )
