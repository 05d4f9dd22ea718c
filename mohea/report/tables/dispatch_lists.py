"""Each machine's and each resource's agenda as the lines of a sheet, as the shop floor reads it."""

from collections.abc import Callable, Iterator
from datetime import date
from itertools import count
from typing import NamedTuple, TypeAlias

from fjsp.formats.columns.lists import as_list
from fjsp.formats.grid.writing import Value
from fjsp.model.schedule import Schedule
from mohea.amounts import amount, day_text, moment_cell
from mohea.report.tables.agendas import Activity, AgendaItem, Agendas
from mohea.report.text.punctuality import LATE, due_text
from mohea.report.text.wording import heading

# The places of two columns among a list's headings.
START_COLUMN = 1
END_COLUMN = 2
DUE_HEADING = "Order due"
LATE_MARK = LATE.upper()


class DayLine(NamedTuple):
    """The line that heads a day's work."""

    day: date


class RemarkLine(NamedTuple):
    """A line about the operation that follows it, such as its changeover, or about downtime."""

    text: str
    is_downtime: bool = False


OperationLine: TypeAlias = list[Value]
ListLine: TypeAlias = DayLine | RemarkLine | OperationLine


class DispatchLists:
    """The dispatch lists of one schedule. All machines' have the same headings, and so have all resources'."""

    def __init__(self, schedule: Schedule) -> None:
        self._schedule = schedule
        self._instance = schedule.instance
        self._agendas = Agendas(schedule)
        self._crews = schedule.crew_names()
        self._is_late = schedule.tardiness > 0

    @property
    def headings(self) -> list[str]:
        crew = ["Crew"] if self._instance.resources else []
        return [*self._first_headings, *crew, "Comes from", "Goes to", "Actual start", "Actual end"]

    @property
    def resource_headings(self) -> list[str]:
        return [*self._first_headings, "Machine", "For", "With"]

    @property
    def _first_headings(self) -> list[str]:
        unit = "" if self._instance.dates else self._instance.time_scale.unit
        return ["No.", heading("Start", unit), heading("End", unit), "Job", *self._details(0)]

    def lines(self, machine: int) -> Iterator[ListLine]:
        """One machine's list."""
        return self._lines(self._agendas.of_machine(machine), self._machine_cells)

    def resource_lines(self, resource: int) -> Iterator[ListLine]:
        """The list of one person or tool."""
        return self._lines(self._agendas.of_resource(resource), lambda item: self._resource_cells(item, resource))

    def _lines(self, agenda: list[AgendaItem], last_cells: Callable[[AgendaItem], OperationLine]) -> Iterator[ListLine]:
        """In a shop with dates, each day gets a line of its own. What began before a replan stands under its day."""
        dates = self._instance.dates
        numbers = count(1)
        day = None
        for item in agenda:
            if dates and day != (its_day := dates.moment(max(item.start, self._agendas.now)).date()):
                day = its_day
                yield DayLine(day)
            if not item.is_work:
                yield RemarkLine(f"{item.words}, {self._period_text(item, day)}", item.activity is Activity.DOWNTIME)
                continue
            if self._agendas.is_running(item.operation):
                yield RemarkLine("Already running:")
            yield [*self._first_cells(next(numbers), item), *last_cells(item)]

    def _first_cells(self, number: int, item: AgendaItem) -> OperationLine:
        instance = self._instance
        job, _ = instance.operations[item.operation]
        moments = (moment_cell(instance, item.start), moment_cell(instance, item.end))
        return [number, *moments, job, *self._details(item.operation).values()]

    def _machine_cells(self, item: AgendaItem) -> OperationLine:
        instance = self._instance
        crew = [as_list(self._crews[item.operation])] if instance.resources else []
        comes_from = self._agendas.machine_names(instance.predecessors[item.operation])
        goes_to = self._agendas.machine_names(instance.successors[item.operation])
        return [*crew, comes_from, goes_to, "", ""]  # the actual start and end are for the shop floor to fill in

    def _resource_cells(self, item: AgendaItem, resource: int) -> OperationLine:
        resources = self._instance.resources
        assert resources
        others = [name for name in self._crews[item.operation] if name != resources.names[resource]]
        share = "the setup" if item.activity is Activity.SETUP else "all of it"
        return [self._agendas.machine_names([item.operation]), share, ", ".join(others)]

    def _details(self, operation: int) -> dict[str, Value]:
        """The cells that say what an operation is, by heading. Which there are depends on the shop."""
        instance = self._instance
        orders = instance.orders
        job = instance.operation_job[operation]
        _, label = instance.operations[operation]
        details: dict[str, Value] = {}
        if orders.has_due:
            due = due_text(instance, job)
            details[DUE_HEADING] = f"{due} {LATE_MARK}" if self._is_late[job] else due
        if orders.products:
            details["Product"] = orders.products[job]
        if orders.quantities:
            details["Qty"] = orders.quantities[job]
        details["Operation"] = label
        if instance.descriptions:
            details["Description"] = instance.descriptions[operation]
        return details

    def _period_text(self, item: AgendaItem, day: date | None) -> str:
        """From when to when. The day that heads the line is not named again."""
        instance = self._instance
        if not instance.dates:
            return f"{instance.time_scale.text(item.start)} to {amount(instance, 'makespan', item.end)}"
        moments = map(instance.dates.moment, (item.start, item.end))
        return " to ".join(f"{at:%H:%M}" if at.date() == day else f"{day_text(at)} {at:%H:%M}" for at in moments)
