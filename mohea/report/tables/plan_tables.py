"""A plan's tables, each a row of headings and then its rows: the front, the schedule, the machines and the orders."""

from decimal import Decimal

import numpy as np

from fjsp.formats.grid.writing import Value
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.schedule import Row, Schedule
from fjsp.results.result import RunResult
from mohea.amounts import difference, due_cell, moment_cell
from mohea.choosing.choice import LATE_ORDERS, late_counts, ticks_of
from mohea.report.text.wording import heading


def schedule_table(schedule: Schedule, *, to_fill_in: bool = False) -> list[list[Value]]:
    """A replan's has what is known of each operation's progress, and one `to_fill_in` has room for that."""
    instance, progress = schedule.instance, schedule.instance.progress
    columns: dict[str, list[Value]] = dict(zip(Row._fields, map(list, zip(*schedule.rows(), strict=True)), strict=True))
    for side, moments in (("start", schedule.start), ("end", schedule.end)):
        columns[side] = [moment_cell(instance, ticks) for ticks in moments.tolist()]
    for side in ("start", "end") if progress or to_fill_in else ():
        reported = getattr(progress, f"{side}_is_reported") if progress else np.zeros(len(schedule.start), bool)
        columns[f"actual {side}"] = [
            cell if is_known else "" for cell, is_known in zip(columns[side], reported, strict=True)
        ]
    if progress:
        columns["status"] = list(map(progress.status, range(len(schedule.start))))
    return _as_rows(columns)


def front_table(result: RunResult) -> list[list[Value]]:
    """The objectives as plain numbers, and then what a planner reads more easily."""
    instance, plans = result.instance, result.front
    columns: dict[str, list[Value]] = {"point": list(range(1, len(plans) + 1))}
    columns |= zip(result.objectives, map(list, zip(*(plan.values for plan in plans), strict=True)), strict=True)
    if instance.orders.has_due:
        columns[LATE_ORDERS] = list(late_counts(result))
    if instance.dates:
        columns["finish"] = list(map(instance.dates.moment, ticks_of(result, "makespan")))
    return _as_rows(columns)


def machine_table(schedule: Schedule) -> list[list[Value]]:
    """Busy is a machine's work and changeovers, as a share of its open time until the plan's end."""
    instance, makespan = schedule.instance, int(schedule.completion.max())
    loads, changing = (schedule.by_machine(each).tolist() for each in (schedule.time, schedule.changeover_time))
    opened = [max(1, int(instance.calendar_of(machine).worked(makespan))) for machine in range(len(loads))]
    unit = "h" if instance.dates else instance.time_scale.unit
    columns: dict[str, list[Value]] = {
        "Machine": list(instance.machines),
        "Operations": np.bincount(schedule.machine, minlength=len(instance.machines)).tolist(),
        heading("Load", unit): [hours(instance, load) for load in loads],
    }
    if instance.changeovers:
        columns[heading("Changeovers", unit)] = [hours(instance, time) for time in changing]
    columns["Busy (%)"] = [
        int(100 * (load + time) / span + 0.5) for load, time, span in zip(loads, changing, opened, strict=True)
    ]
    if instance.has_costs:
        costs = schedule.by_machine(schedule.cost + schedule.changeover_cost)
        columns[heading("Cost", instance.cost_scale.unit)] = list(map(instance.cost_scale.number, costs))
    return _as_rows(columns)


def order_table(schedule: Schedule, *, only_late: bool = False) -> list[list[Value]]:
    """The latest first, and then by due date."""
    instance, orders, late = schedule.instance, schedule.instance.orders, schedule.lateness
    jobs = [job for job in np.lexsort((schedule.completion, orders.due, -late)).tolist() if late[job] or not only_late]
    columns: dict[str, list[Value]] = {"Order": [instance.jobs[job] for job in jobs]}
    if orders.products:
        columns["Product"] = [orders.products[job] for job in jobs]
    if orders.quantities:
        columns["Quantity"] = [Decimal(orders.quantities[job]) for job in jobs]
    if np.ptp(orders.weight):
        columns["Weight"] = [Decimal(int(orders.weight[job])).scaleb(-orders.weight_decimals) for job in jobs]
    unit = "" if instance.dates else instance.time_scale.unit
    columns[heading("Due", unit)] = [
        due_cell(instance, orders.due[job]) if orders.due[job] < NEVER else "" for job in jobs
    ]
    columns[heading("Completion", unit)] = [moment_cell(instance, schedule.completion[job]) for job in jobs]
    if instance.dates:
        columns["Late by"] = [difference(instance, "makespan", late[job]) if late[job] else "" for job in jobs]
    if not (instance.dates and only_late):
        columns[heading("Lateness", "h" if instance.dates else unit)] = [hours(instance, late[job]) for job in jobs]
    return _as_rows(columns)


def hours(instance: Instance, ticks: int) -> Value:
    """A length of time for a table: in hours where the shop has dates, and otherwise in its own unit."""
    if not instance.dates:
        return instance.time_scale.number(ticks)
    return Decimal(round(int(ticks) * instance.dates.tick_seconds / 36)).scaleb(-2)


def _as_rows(columns: dict[str, list[Value]]) -> list[list[Value]]:
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]
