"""Everything that the page shows of a plan's schedule, as columns of whole numbers. For chart/plan-reader.js.

The page works out no times: it gets the Gantt chart's description, the critical path and the orders' lead times.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from fjsp.model.schedule import Schedule
from fjsp.results.result import RunResult
from fjsp.timing.critical_path import critical_operations
from fjsp.timing.lead_time import lead_times
from fjsp.timing.padding import is_at_risk, padded_completion
from fjsp.timing.resource_loads import resource_loads
from mohea.choosing.landmarks import landmarks
from mohea.report.charts.gantt import Bars, GanttChart, gantt_chart, job_lanes, squeezed_time
from mohea.report.page.packing import Packer
from mohea.report.page.scene import Scene
from mohea.report.tables.plan_tables import busy_percentages

_Columns: TypeAlias = dict[str, ArrayLike]
SCHEDULE_BYTES = 13_000_000  # a third more as text; with Plotly's 5 MB, the page stays under 25 MB


def packed_plans(result: RunResult, scene: Scene, opening_point: int) -> dict[str, Any]:
    """The columns of as many plans as there is room for, and those plans' indices.

    The named plans and the one that the page opens on are always among them. The rest are evenly spread.
    """
    packer = Packer()
    named = sorted({*landmarks(result), opening_point})
    for point in named:
        packer.add(plan_columns(result.plans[point].schedule, scene))

    count = len(result.plans)
    room = SCHEDULE_BYTES * len(named) // packer.size  # in plans, if the others are of the same size
    spread_count = count if count <= room else max(0, room - len(named))
    spread = np.linspace(0, count - 1, spread_count).round().astype(int).tolist()
    others = sorted(set(spread) - set(named))
    for point in others:
        packer.add(plan_columns(result.plans[point].schedule, scene))
    return {"points": [*named, *others], "columns": packer.finish()}


def plan_columns(schedule: Schedule, scene: Scene) -> _Columns:
    """One plan's columns. Those of a feature that the shop lacks are left out."""
    instance = schedule.instance
    chart = gantt_chart(schedule, scene.backdrop)
    is_critical = np.zeros(len(schedule.start), dtype=bool)
    is_critical[critical_operations(schedule, scene.backdrop.closed_time)] = True
    columns: _Columns = {
        "choice": schedule.option - instance.first_option[:-1],  # by operation: which of its own options it takes
        "isCritical": is_critical,  # by operation
        "completion": schedule.completion,  # by job
        "busyPercent": busy_percentages(schedule),  # by machine
        "machineLane": chart.lane,  # by operation
        "jobLane": job_lanes(schedule),  # by operation
        "squeezedEdges": squeezed_time(schedule, chart).ravel(),
        **_bar_columns("work", chart.work, schedule),
    }
    if scene.load_days:
        columns["busyByDay"] = scene.load_days.busy_time(schedule, chart).ravel()
    if instance.changeovers:
        columns |= _changeover_columns(schedule, chart)
    if instance.resources:
        columns |= _crew_columns(schedule)
    if instance.orders.has_due:
        columns |= _order_columns(schedule, chart)
    if instance.progress:
        columns["hasMoved"] = schedule.has_moved
    return columns


def _bar_columns(kind: str, bars: Bars, schedule: Schedule) -> _Columns:
    """How many bars each operation has, and then each bar's start and length, which packs smaller than its end."""
    return {
        f"{kind}BarCount": np.bincount(bars.operation, minlength=len(schedule.start)),
        f"{kind}BarStart": bars.start,
        f"{kind}BarLength": bars.end - bars.start,
    }


def _changeover_columns(schedule: Schedule, chart: GanttChart) -> _Columns:
    """The changeover before each operation, and its bars."""
    return {
        "familyBefore": schedule.family_before,
        "changeoverTime": schedule.changeover_time,
        "changeoverCost": schedule.changeover_cost,
        **_bar_columns("changeover", chart.changeovers, schedule),
    }


def _crew_columns(schedule: Schedule) -> _Columns:
    """Each operation's crew, place by place, with how long after its start each is held; and the resources' totals."""
    uses = schedule.uses
    place = (schedule.crew[uses.operation] == uses.resource[:, None]).argmax(axis=1)
    held_for = np.zeros_like(schedule.crew)
    held_for[uses.operation, place] = uses.end - uses.start
    loads = resource_loads(schedule)
    return {
        "crew": schedule.crew.ravel(),
        "heldFor": held_for.ravel(),
        "crewCost": schedule.crew_cost,
        "resourceLoad": loads.work,
        "resourceBusyPercent": loads.busy_percent,
        "resourceCost": loads.cost,
    }


def _order_columns(schedule: Schedule, chart: GanttChart) -> _Columns:
    """Each job's lateness, risk and lead time, how many hold-ups it has, and then those and the due marks."""
    times = lead_times(schedule, chart.backdrop.closed_time)
    return {
        "lateness": schedule.tardiness,
        "paddedDelay": padded_completion(schedule) - schedule.completion,  # which packs smaller than the moment
        "isAtRisk": is_at_risk(schedule),
        "ready": times.ready,
        "waitedFor": times.waited_for,
        "workTime": times.work,
        "closedTime": times.closed,
        "waitTime": times.waits,
        "holdUpCount": np.bincount(times.hold_ups.job, minlength=len(schedule.completion)),
        "holdUpMachine": times.hold_ups.machine,
        "holdUpCause": times.hold_ups.cause,
        "holdUpResource": times.hold_ups.resource,
        "holdUpTime": times.hold_ups.time,
        "dueMarkJob": chart.due_marks.job,
        "dueMarkMoment": chart.due_marks.moment,
        "dueMarkIsMissed": chart.due_marks.is_missed,
    }
