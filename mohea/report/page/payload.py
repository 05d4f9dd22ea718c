"""The data that the page's scripts read. data.js is the other end."""

import re
from collections.abc import Iterable
from datetime import datetime
from typing import Any

import numpy as np

from fjsp.formats.columns.lists import as_list
from fjsp.formats.grid.writing import csv_text
from fjsp.model.dates import UNIT_SECONDS
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.progress import NEW, WorkProgress
from fjsp.model.resources import crew_of
from fjsp.results.result import RunResult
from fjsp.timing.closed_time import ClosedTime
from fjsp.timing.objectives import TARDINESS_OBJECTIVES, scale_of
from fjsp.timing.waiting import Cause
from mohea.amounts import is_clocked
from mohea.choosing.landmarks import landmarks, opening_plan
from mohea.choosing.limits import preference
from mohea.choosing.trade_off import useful
from mohea.choosing.values import LATE_ORDERS, bound_of, hopeless_orders, late_counts, ticks_of
from mohea.left_out import claim_limit, optimal
from mohea.report.charts.gantt import Backdrop
from mohea.report.page.packing import packed
from mohea.report.page.plan_columns import packed_plans
from mohea.report.palette import BAR_STYLES, tags
from mohea.report.tables.plan_tables import pin_cell
from mohea.report.text.changes import ReplanChanges
from mohea.report.text.comparisons import comparisons
from mohea.report.text.crews import scarcity
from mohea.report.text.guarantees import guarantee
from mohea.report.text.wording import title

_SPACE_BEFORE_UNIT = re.compile(r"(?<=\d) ")
_EPOCH = datetime(1970, 1, 1)  # from which a browser counts
_MOST_CHANGED_ORDERS = 30  # a replan's sentences name this many, and count the rest


def payload(result: RunResult, first: int | None = None) -> dict[str, Any]:
    """The data of a page that opens on the plan `first`, or on the recommended one.

    Times and costs are in ticks, which a browser's numbers hold exactly, except in `history`.
    """
    instance = result.instance
    opening_point = opening_plan(result) if first is None else first
    indices = range(len(result.plans))
    limited = ("makespan", "cost") if instance.has_costs else ("makespan",)  # by a deadline and by a budget
    backdrop = Backdrop(instance, horizon=max(ticks_of(result, "makespan")))
    return {
        "shop": _shop(instance),
        "backdrop": _backdrop(backdrop),
        "plans": packed_plans(result, backdrop, opening_point),
        "crews": _crews(result, backdrop.absences) if backdrop.absences else None,
        "replan": _replan(result, instance.progress) if instance.progress else None,
        "objectives": result.objectives,
        "measures": {name: _measure(result, name) for name in dict.fromkeys((*result.objectives, *limited))},
        "preference": {name: preference(result, name) for name in (*limited, LATE_ORDERS)},
        "lateCounts": late_counts(result),
        "frontCount": len(result.front),  # the plans after these are only on offer
        "useful": useful(result),
        "openingPoint": opening_point,
        "isGiven": result.is_given,
        "landmarks": list(landmarks(result).items()) if len(result.plans) > 1 else [],
        "comparisons": [_SPACE_BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", words) for words in comparisons(result, indices)],
        "guarantees": [guarantee(result, index) for index in indices],
        "optimal": [index for index, plan in enumerate(result.plans) if result.is_optimal(plan.ticks)],
        "curves": [{"capped": curve.capped, "summed": curve.summed, "steps": curve.steps} for curve in result.curves],
        "history": {key: [entry.get(key) for entry in result.history] for key in ("seconds", "best", "hypervolume")},
        "holdUpCauses": [cause.name for cause in Cause],
        "barStyles": [style._asdict() for style in BAR_STYLES],
    }


def _shop(instance: Instance) -> dict[str, Any]:
    orders = instance.orders
    labels = [label for _, label in instance.operations]
    columns = {
        "job": instance.operation_job,
        "wait": instance.wait,
        "firstOption": instance.first_option,
        "optionMachine": instance.option_machine,
        "optionTime": instance.option_time,
        "optionCost": instance.option_cost,
    }
    if instance.changeovers:
        columns["family"] = instance.changeovers.operation_family
    return {
        "name": instance.name,
        "jobs": instance.jobs,
        "machines": instance.machines,
        "suppliers": instance.suppliers,
        "labels": labels,
        "optimalWords": optimal(instance),
        "claimLimit": claim_limit(instance),
        "descriptions": instance.descriptions,
        "jobTags": tags(instance.jobs),
        "machineTags": tags(instance.machines),
        "csvCells": _csv_cells(
            {*instance.jobs, *instance.machines, *labels, *(instance.resources.names if instance.resources else ())}
        ),
        "start": (instance.start - _EPOCH).total_seconds() if instance.start else None,
        "hasDue": orders.has_due,
        "due": [due if due < NEVER else None for due in orders.due.tolist()],
        "hopeless": hopeless_orders(instance) if orders.has_due else [],
        "products": orders.products,
        "quantities": orders.quantities,
        "families": instance.changeovers.families if instance.changeovers else None,
        "columns": packed(columns),
    }


def _backdrop(backdrop: Backdrop) -> dict[str, Any]:
    return {
        "rows": backdrop.rows,
        "rowCalendar": backdrop.closed_time.machine_calendar.tolist(),
        "closedByCalendar": [spans.tolist() for spans in backdrop.closed_time.by_calendar],
        "now": backdrop.now,
    }


def _crews(result: RunResult, absences: ClosedTime) -> dict[str, Any]:
    """The resources with their closed time, each crew as the download spells it, and each plan's scarcest skill."""
    resources = result.instance.resources
    assert resources
    crews = {crew_of(row) for plan in result.plans for row in np.unique(plan.schedule.crew, axis=0)}
    cells = {",".join(map(str, crew)): as_list(resources.names_of(crew)) for crew in sorted(crews)}
    spelled = dict(_csv_cells(filter(None, cells.values())))
    return {
        "names": resources.names,
        "width": resources.width,
        "rowCalendar": absences.machine_calendar.tolist(),
        "closedByCalendar": [spans.tolist() for spans in absences.by_calendar],
        "csvCells": [(key, spelled.get(cell, cell)) for key, cell in cells.items()],
        "scarcity": [scarcity(plan.schedule) for plan in result.plans],
    }


def _replan(result: RunResult, progress: WorkProgress) -> dict[str, Any]:
    """Each operation's progress and old place, and each plan's changes."""
    changes = ReplanChanges(result)
    pins = [pin_cell(result.instance, operation) for operation in range(len(progress.stage))]
    return {
        "status": [progress.status(operation) for operation in range(len(progress.stage))],
        "pins": pins if progress.pin.any() else None,
        "columns": packed(
            {
                "hasStarted": progress.has_started,
                "startIsReported": progress.start_is_reported,
                "endIsReported": progress.end_is_reported,
                "wasPlanned": progress.old_machine != NEW,
                "oldMachine": progress.old_machine,
                "oldStart": progress.old_start,
            }
        ),
        "figures": [changes.figures(plan.schedule) for plan in result.plans],
        "sentences": [changes.sentences(plan.schedule, _MOST_CHANGED_ORDERS) for plan in result.plans],
    }


def _csv_cells(names: Iterable[str]) -> list[tuple[str, str]]:
    """The names that CSV quotes or guards, with their spelling, so that the page's download is the one of `pick`."""
    cells = []
    for name in sorted(names):
        cell = csv_text([[name]]).removeprefix("\N{BYTE ORDER MARK}").removesuffix("\n")
        if cell != name:
            cells.append((name, cell))
    return cells


def _measure(result: RunResult, objective: str) -> dict[str, Any]:
    """An objective's scale, its lower bound and its value in each plan."""
    scale = scale_of(result.instance, objective)
    return {
        "title": title(result.instance, objective),
        "name": objective,
        "unit": scale.unit,
        "unitSeconds": UNIT_SECONDS[scale.unit] if is_clocked(result.instance, objective) else None,
        "isLateness": objective in TARDINESS_OBJECTIVES,
        "decimals": scale.decimals,
        "bound": bound_of(result, objective),
        "ticks": ticks_of(result, objective),
    }
