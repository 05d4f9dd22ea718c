"""A plan's tables, each a row of headings and then its rows: the front, the schedule, the machines and the orders."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from fjsp.formats.columns.lists import as_list
from fjsp.formats.grid.writing import Value
from fjsp.formats.schedules.statuses import PIN_WORDS
from fjsp.model.dates import UNIT_SECONDS
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.progress import Pin
from fjsp.model.resources import NOBODY
from fjsp.model.schedule import Schedule
from fjsp.results.result import RunResult
from fjsp.timing.padding import is_at_risk, padded_completion
from fjsp.timing.resource_loads import resource_loads
from mohea.amounts import difference, due_cell, moment_cell
from mohea.choosing.values import LATE_ORDERS, ORDERS_AT_RISK, at_risk_count, front_ticks, late_counts
from mohea.report.text.crews import waits_for_resources
from mohea.report.text.punctuality import order_statuses, padded_title
from mohea.report.text.wording import heading

_Columns: TypeAlias = dict[str, Sequence[Value]]  # by heading
_HOUR_DECIMALS = 2  # a length of time in hours is rounded to this many


def schedule_table(schedule: Schedule, *, to_fill_in: bool = False) -> list[list[Value]]:
    """The schedule table. A replan's has each operation's progress, and one `to_fill_in` has room for actual times."""
    instance = schedule.instance
    starts = [moment_cell(instance, ticks) for ticks in schedule.start.tolist()]
    ends = [moment_cell(instance, ticks) for ticks in schedule.end.tolist()]
    columns: _Columns = {
        "job": [job for job, _ in instance.operations],
        "operation": [label for _, label in instance.operations],
        "machine": [instance.machines[machine] for machine in schedule.machine.tolist()],
        "start": starts,
        "end": ends,
        "cost": [instance.cost_scale.number(ticks) for ticks in schedule.cost.tolist()],
    }
    if instance.resources:
        columns["resources"] = list(map(as_list, schedule.crew_names()))
    progress = instance.progress
    if progress:
        columns["actual start"] = _only_reported(starts, progress.start_is_reported)
        columns["actual end"] = _only_reported(ends, progress.end_is_reported)
        columns["status"] = [progress.status(operation) for operation in range(len(starts))]
    elif to_fill_in:
        columns["actual start"] = [""] * len(starts)
        columns["actual end"] = [""] * len(ends)
    if progress and (to_fill_in or progress.pin.any()):
        columns["pin"] = [pin_cell(instance, operation) for operation in range(len(starts))]
    elif to_fill_in:
        columns["pin"] = [""] * len(starts)
    return _as_rows(columns)


def pin_cell(instance: Instance, operation: int) -> str:
    """An operation's pin in a replan, as it is typed."""
    progress = instance.progress
    assert progress
    resource = progress.pinned_resource_of(operation)
    if instance.resources and resource != NOBODY and progress.pin[operation] == Pin.MACHINE:
        return instance.resources.names[resource]
    return PIN_WORDS[Pin(progress.pin[operation])]


def _only_reported(cells: Sequence[Value], is_reported: NDArray[np.bool_]) -> list[Value]:
    return [cell if reported else "" for cell, reported in zip(cells, is_reported, strict=True)]


def front_table(result: RunResult) -> list[list[Value]]:
    """A row for each plan of the front: its objectives as plain numbers, and then what a planner reads more easily."""
    instance = result.instance
    values = [plan.values for plan in result.front]
    columns: _Columns = {"point": range(1, len(result.front) + 1)}
    for place, objective in enumerate(result.objectives):
        columns[objective] = [point[place] for point in values]
    if instance.orders.has_due:
        columns[LATE_ORDERS] = late_counts(result)[: len(result.front)]
    if instance.allowance:
        columns[ORDERS_AT_RISK] = [at_risk_count(plan) for plan in result.front]
    if instance.dates:
        columns["finish"] = [instance.dates.moment(ticks) for ticks in front_ticks(result, "makespan")]
    return _as_rows(columns)


def machine_table(schedule: Schedule) -> list[list[Value]]:
    """A row for each machine: its operations, its load, its changeovers, how busy it is and what it costs."""
    instance = schedule.instance
    unit = "h" if instance.dates else instance.time_scale.unit
    columns: _Columns = {
        "Machine": instance.machines,
        "Operations": np.bincount(schedule.machine, minlength=len(instance.machines)).tolist(),
        heading("Load", unit): [_length_cell(instance, load) for load in schedule.by_machine(schedule.time)],
    }
    if instance.changeovers:
        changeover_times = schedule.by_machine(schedule.changeover_time)
        columns[heading("Changeovers", unit)] = [_length_cell(instance, time) for time in changeover_times]
    shares = zip(busy_percentages(schedule), instance.has_queue, strict=True)
    columns["Busy (%)"] = [share if has_queue else "" for share, has_queue in shares]  # a supplier is never full
    if instance.has_costs:
        costs = schedule.by_machine(schedule.cost + schedule.changeover_cost)
        columns[heading("Cost", instance.cost_scale.unit)] = [instance.cost_scale.number(cost) for cost in costs]
    return _as_rows(columns)


def resource_table(schedule: Schedule) -> list[list[Value]]:
    """A row for each person or tool: its operations, its load, how busy it is and what it costs."""
    instance = schedule.instance
    assert instance.resources
    loads = resource_loads(schedule)
    unit = "h" if instance.dates else instance.time_scale.unit
    columns: _Columns = {
        "Resource": instance.resources.names,
        "Operations": loads.operations.tolist(),
        heading("Load", unit): [_length_cell(instance, load) for load in loads.work],
        "Busy (%)": loads.busy_percent.tolist(),
    }
    if any(instance.resources.rates):
        title = heading("Share of the cost", instance.cost_scale.unit)
        columns[title] = [instance.cost_scale.number(cost) for cost in loads.cost]
    return _as_rows(columns)


def busy_percentages(schedule: Schedule) -> list[int]:
    """Each machine's work and changeovers, as a share of its open time until the plan's end."""
    makespan = int(schedule.completion.max())
    distinct = schedule.instance.distinct_calendars
    open_times = [max(1, int(calendar.worked(makespan))) for calendar in distinct.calendars]
    busy_times = schedule.by_machine(schedule.time + schedule.changeover_time).tolist()
    return [
        int(100 * busy_time / open_times[calendar] + 0.5)
        for busy_time, calendar in zip(busy_times, distinct.number_of_machine.tolist(), strict=True)
    ]


def order_table(schedule: Schedule, *, only_troubled: bool = False) -> list[list[Value]]:
    """A row for each order, or for the late ones and those at risk. These come first, and the latest before all."""
    instance = schedule.instance
    orders = instance.orders
    lateness = schedule.tardiness
    at_risk = is_at_risk(schedule)
    jobs = np.lexsort((schedule.completion, orders.due, ~at_risk, -lateness)).tolist()
    if only_troubled:
        jobs = [job for job in jobs if lateness[job] or at_risk[job]]

    columns: _Columns = {"Order": [instance.jobs[job] for job in jobs]}
    if orders.products:
        columns["Product"] = [orders.products[job] for job in jobs]
    if orders.quantities:
        columns["Quantity"] = [Decimal(orders.quantities[job]) for job in jobs]
    if np.ptp(orders.weight):
        columns["Weight"] = [Decimal(int(orders.weight[job])).scaleb(-orders.weight_decimals) for job in jobs]

    unit = "" if instance.dates else instance.time_scale.unit
    columns[heading("Due", unit)] = [due_cell(instance, due) if due < NEVER else "" for due in orders.due[jobs]]
    columns[heading("Completion", unit)] = [moment_cell(instance, ticks) for ticks in schedule.completion[jobs]]
    lateness_cells = [_length_cell(instance, ticks) for ticks in lateness[jobs]]
    if instance.dates:
        columns["Late by"] = [difference(instance, "makespan", ticks) if ticks else "" for ticks in lateness[jobs]]
        if not only_troubled:
            columns[heading("Lateness", "h")] = lateness_cells
    else:
        columns[heading("Lateness", unit)] = lateness_cells
    padded = padded_completion(schedule)[jobs]
    columns[heading(padded_title(instance), unit)] = [moment_cell(instance, ticks) for ticks in padded]
    statuses = order_statuses(schedule)
    columns["Status"] = [statuses[job] for job in jobs]
    if instance.resources:
        waits = waits_for_resources(schedule)
        columns["Waited for"] = [waits[job] for job in jobs]
    return _as_rows(columns)


def _length_cell(instance: Instance, ticks: int) -> Value:
    """A length of time as a table's cell: in hours where the shop has dates, and otherwise in its own unit."""
    if not instance.dates:
        return instance.time_scale.number(ticks)
    hours = int(ticks) * instance.dates.tick_seconds / UNIT_SECONDS["h"]
    return Decimal(round(hours * 10**_HOUR_DECIMALS)).scaleb(-_HOUR_DECIMALS)


def _as_rows(columns: Mapping[str, Sequence[Value]]) -> list[list[Value]]:
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    return [list(columns), *rows]
