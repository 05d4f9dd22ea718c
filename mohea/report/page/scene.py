"""What the page's charts of all of a shop's plans share, and that as data. chart/plan-reader.js is the other end."""

from datetime import datetime
from math import ceil
from typing import Any

from fjsp.model.dates import UNIT_SECONDS, WEEK
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.progress import NEW, Stage, WorkProgress
from fjsp.timing.closed_time import ClosedTime
from fjsp.timing.objectives import TARDINESS_OBJECTIVES, scale_of
from fjsp.timing.waiting import Cause
from mohea.amounts import is_clocked
from mohea.report.charts.daily_load import LoadDays
from mohea.report.charts.gantt import Backdrop
from mohea.report.page.packing import packed
from mohea.report.palette import BAR_STYLES
from mohea.report.tables.plan_tables import pin_cell
from mohea.report.text.downtime import Downtime, machine_downtime, resource_downtime
from mohea.report.text.wording import title

_EPOCH = datetime(1970, 1, 1)  # from which a browser counts
_ROOM_IN_PLANS = 0.25  # without dates, the chart goes on for this share of the plan's length; with them, for a week


class Scene:
    """A shop up to the end of its latest plan, and some way beyond, so that work can be dragged there."""

    def __init__(self, instance: Instance, end: int, now: int | None = None) -> None:
        self.instance = instance
        self.now = instance.progress.now if now is None and instance.progress else now
        today = max(self.now or 0, 0)
        room = WEEK / instance.dates.tick_seconds if instance.dates else end * _ROOM_IN_PLANS
        self.room = max(ceil(room), 1)
        self.backdrop = Backdrop(instance, horizon=max(end, today) + self.room)
        self.load_days = LoadDays(instance, today, end) if instance.dates else None


def scene_data(scene: Scene) -> dict[str, Any]:
    """Times and costs are in ticks, which a browser's numbers hold exactly."""
    instance = scene.instance
    backdrop = scene.backdrop
    resources = None
    if instance.resources and backdrop.absences:
        resources = _rows(instance.resources.names, backdrop.absences, resource_downtime(instance))
        resources["crewWidth"] = instance.resources.width
    return {
        "shop": _shop(instance),
        "clock": measure(instance, "makespan"),
        "money": measure(instance, "cost") if instance.has_costs else None,
        "now": scene.now,
        "room": scene.room,
        "machines": _rows(backdrop.rows, backdrop.closed_time, machine_downtime(instance)),
        "resources": resources,
        "progress": _progress(instance, instance.progress) if instance.progress else None,
        "loadDays": _load_days(scene.load_days) if scene.load_days else None,
        "holdUpCauses": [cause.name for cause in Cause],
        "barStyles": [style._asdict() for style in BAR_STYLES],
    }


def measure(instance: Instance, objective: str) -> dict[str, Any]:
    """How an objective's ticks are shown. One that has a `start`, in seconds since 1970, is shown as a date."""
    scale = scale_of(instance, objective)
    start = instance.start if objective == "makespan" else None
    return {
        "title": title(instance, objective),
        "name": objective,
        "unit": scale.unit,
        "unitSeconds": UNIT_SECONDS[scale.unit] if is_clocked(instance, objective) else None,
        "start": (start - _EPOCH).total_seconds() if start else None,
        "isLateness": objective in TARDINESS_OBJECTIVES,
        "decimals": scale.decimals,
    }


def _shop(instance: Instance) -> dict[str, Any]:
    orders = instance.orders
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
        "labels": [label for _, label in instance.operations],
        "descriptions": instance.descriptions,
        "hasDue": orders.has_due,
        "due": [due if due < NEVER else None for due in orders.due.tolist()],
        "products": orders.products,
        "quantities": orders.quantities,
        "families": instance.changeovers.families if instance.changeovers else None,
        "columns": packed(columns),
    }


def _rows(names: tuple[str, ...], closed_time: ClosedTime, downtime: list[list[Downtime]]) -> dict[str, Any]:
    """The machines or the resources, with their closed time."""
    return {
        "names": names,
        "rowCalendar": closed_time.machine_calendar.tolist(),
        "closedByCalendar": [spans.tolist() for spans in closed_time.by_calendar],
        "downtime": [[span._asdict() for span in spans if span.start < closed_time.horizon] for spans in downtime],
    }


def _progress(instance: Instance, progress: WorkProgress) -> dict[str, Any]:
    """Each operation's progress and old place."""
    operations = range(len(progress.stage))
    return {
        "status": [progress.status(operation) for operation in operations],
        "pins": [pin_cell(instance, operation) for operation in operations] if progress.pin.any() else None,
        "columns": packed(
            {
                "hasStarted": progress.has_started,
                "isDone": progress.stage == Stage.DONE,
                "startIsReported": progress.start_is_reported,
                "endIsReported": progress.end_is_reported,
                "wasPlanned": progress.old_machine != NEW,
                "oldMachine": progress.old_machine,
                "oldStart": progress.old_start,
            }
        ),
    }


def _load_days(load_days: LoadDays) -> dict[str, Any]:
    return {"days": [day.isoformat() for day in load_days.days], "openTime": load_days.open_time.tolist()}
