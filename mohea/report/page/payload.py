"""The data that the page's scripts read. web/plans.js is the other end."""

import re
from base64 import b64encode
from collections.abc import Iterable
from datetime import datetime
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fjsp.formats.grid.writing import csv_text
from fjsp.formats.text.units import SIGNS, TIME_UNITS
from fjsp.model.dates import UNIT_SECONDS
from fjsp.model.instance import Instance
from fjsp.model.objectives import scale_of
from fjsp.model.orders import NEVER
from fjsp.model.progress import WorkProgress
from fjsp.results.result import RunResult
from mohea.amounts import is_clocked
from mohea.choosing.choice import (
    LATE_ORDERS,
    bound_of,
    hopeless_orders,
    knee,
    landmarks,
    late_counts,
    preference,
    ticks_of,
    useful,
)
from mohea.report.palette import LOOKS, tags
from mohea.report.text.changes import Changes
from mohea.report.text.guarantees import guarantee
from mohea.report.text.wording import comparisons, title

SCHEDULE_BYTES = 13_000_000  # a third more as text; with Plotly's 5 MB, the page stays under 25 MB
_BEFORE_UNIT = re.compile(r"(?<=\d) ")


def payload(result: RunResult, first: int | None = None) -> dict[str, Any]:
    """Times and costs are in ticks, which a browser's numbers hold exactly, except in `history`."""
    instance = result.instance
    limits = ("makespan", "cost") if instance.has_costs else ("makespan",)
    return {
        "shop": _shop(instance) | _parts(instance, max(ticks_of(result, "makespan"))),
        "objectives": result.objectives,
        "measures": {name: _measure(result, name) for name in dict.fromkeys((*result.objectives, *limits))},
        "preference": {name: preference(result, name) for name in (*limits, LATE_ORDERS)},
        "late": late_counts(result),
        "useful": useful(result),
        "knee": knee(result) if first is None else first,
        "isGiven": result.is_given,
        "dateOrder": result.settings.get("date_order"),
        "units": {"time": TIME_UNITS, "money": SIGNS},
        "landmarks": list(landmarks(result).items()) if len(result.front) > 1 else [],
        "comparisons": [_BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", words) for words in comparisons(result)],
        "guarantees": [guarantee(result, index) for index in range(len(result.front))],
        "optimal": [index for index, plan in enumerate(result.front) if result.is_optimal(plan.ticks)],
        "curves": [curve._asdict() for curve in result.curves],
        "schedules": _schedules(result, first),
        "history": {key: [entry.get(key) for entry in result.history] for key in ("seconds", "best", "hypervolume")},
        "replan": instance.progress and _replan(result, instance.progress),
        "looks": [look._asdict() for look in LOOKS],
    }


def _shop(instance: Instance) -> dict[str, Any]:
    labels = [label for _, label in instance.operations]
    return {
        "name": instance.name,
        "jobs": instance.jobs,
        "machines": instance.machines,
        "labels": labels,
        "descriptions": instance.descriptions,
        "jobTags": tags(instance.jobs),
        "machineTags": tags(instance.machines),
        "csvCells": _csv_cells({*instance.jobs, *instance.machines, *labels}),
        "job": _packed(instance.operation_job),
        "firstOption": _packed(instance.first_option),
        "optionMachine": _packed(instance.option_machine),
        "optionTime": _packed(instance.option_time),
        "optionCost": _packed(instance.option_cost),
    }


def _parts(instance: Instance, horizon: int) -> dict[str, Any]:
    """What only some shops have. Each calendar is its open stretches, until some time after the last plan's end."""
    orders, changes, (calendars, numbers) = instance.orders, instance.changeovers, instance.distinct_calendars
    return {
        "start": instance.start and (instance.start - datetime(1970, 1, 1)).total_seconds(),
        "release": orders.release.tolist(),
        "due": orders.has_due and [due if due < NEVER else None for due in orders.due.tolist()],
        "hopeless": hopeless_orders(instance) if orders.has_due else [],
        "products": orders.products,
        "quantities": orders.quantities,
        "arcs": instance.arcs.tolist() if instance.job_arcs is not None or orders.after else None,
        "wait": _packed(instance.wait),
        "calendars": [list(calendar.stretches(0, 2 * horizon + 1)) for calendar in calendars],
        "machineCalendar": numbers.tolist(),
        "nameRank": _packed(instance.name_rank),
        "families": changes and [changes.families, changes.operation_family.tolist(), changes.first_family.tolist()],
    }


def _replan(result: RunResult, progress: WorkProgress) -> dict[str, Any]:
    changes, schedules = Changes(result.instance), [plan.schedule for plan in result.front]
    return progress.as_data() | {
        "status": list(map(progress.status, range(len(progress.stage)))),
        "prepared": result.instance.prepared_families.tolist(),
        "figures": [changes.figures(schedule) for schedule in schedules],
        "sentences": [changes.sentences(schedule, 30) for schedule in schedules],
    }


def _csv_cells(names: Iterable[str]) -> list[tuple[str, str]]:
    """The names that CSV quotes or guards, with their spelling, so that the page's download is the one of `pick`."""
    cells = ((name, csv_text([[name]]).removeprefix("\ufeff")[:-1]) for name in sorted(names))
    return [(name, cell) for name, cell in cells if cell != name]


def _measure(result: RunResult, objective: str) -> dict[str, Any]:
    scale = scale_of(result.instance, objective)
    return {
        "title": title(result.instance, objective),
        "name": objective,
        "unit": scale.unit,
        "seconds": UNIT_SECONDS[scale.unit] if is_clocked(result.instance, objective) else None,
        "decimals": scale.decimals,
        "bound": bound_of(result, objective),
        "ticks": ticks_of(result, objective),
    }


def _schedules(result: RunResult, first: int | None) -> dict[str, Any]:
    """For each plan that there is room for, each operation's start and which of its options it takes."""
    instance, count = result.instance, len(result.front)
    largest: tuple[int, ...] = (np.diff(instance.first_option).max(), max(ticks_of(result, "makespan")))
    largest += (2**16, 2**16) * bool(instance.changeovers)
    room = SCHEDULE_BYTES // (len(instance.operations) * sum(_type_for(value).itemsize for value in largest))
    named = {*landmarks(result), *([] if first is None else [first])}
    spread = np.linspace(0, count - 1, count if count <= room else max(0, room - len(named)))
    points = sorted({*named, *spread.round().astype(int).tolist()})
    schedules = [result.front[index].schedule for index in points]
    return {
        "points": points,
        "choice": _packed([schedule.option - instance.first_option[:-1] for schedule in schedules]),
        "start": _packed([schedule.start for schedule in schedules]),
        "changeover": instance.changeovers and _packed([schedule.changeover_time for schedule in schedules]),
        "changeoverCost": instance.changeovers and _packed([schedule.changeover_cost for schedule in schedules]),
    }


def _type_for(largest: int) -> np.dtype[Any]:
    return np.dtype(np.min_scalar_type(largest) if largest < 2**32 else np.float64).newbyteorder("<")


def _packed(whole_numbers: ArrayLike) -> dict[str, str]:
    numbers = np.asarray(whole_numbers)
    packed = numbers.astype(_type_for(numbers.max()))
    return {"type": packed.dtype.name, "base64": b64encode(packed.tobytes()).decode()}
