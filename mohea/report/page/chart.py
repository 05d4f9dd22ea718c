"""The chart as a component that any page can mount: its script, its styles, and its data for one plan.

assets/chart/mount.js says how to mount it. The report holds the same component, and the data of many plans.
"""

from datetime import datetime
from functools import cache
from math import floor
from pathlib import Path
from typing import Any

from fjsp.model.instance import Instance
from fjsp.model.schedule import Schedule
from mohea.report.page.bundle import bundle
from mohea.report.page.packing import packed
from mohea.report.page.plan_columns import plan_columns
from mohea.report.page.scene import Scene, scene_data

_FOLDER = Path(__file__).parent / "assets" / "chart"


@cache
def chart_script() -> str:
    """One JavaScript module, which exports `mountChart` and `mountLoad`."""
    return bundle(_FOLDER / "mount.js")


@cache
def chart_styles() -> str:
    """The styles of the chart and of the table of loads."""
    return "\n".join((_FOLDER / name).read_text(encoding="utf-8") for name in ("gantt.css", "load.css"))


def chart_payload(schedule: Schedule, *, shop: Instance | None = None, now: datetime | None = None) -> dict[str, Any]:
    """The data of one plan, for JSON.

    A replan leaves pinned and frozen work only its own machine, so `shop`, as it was read, tells which others could do
    it. `now` is by default the moment of the replan.
    """
    instance = schedule.instance
    now_in_ticks = floor(instance.dates.ticks(now)) if now and instance.dates else None
    scene = Scene(instance, int(schedule.completion.max()), now_in_ticks)
    return {
        **scene_data(scene),
        "ableMachines": _able_machines(instance, shop or instance),
        "plans": {"points": [0], "columns": packed(plan_columns(schedule, scene))},
    }


def _able_machines(instance: Instance, shop: Instance) -> list[list[int]]:
    """For each of an instance's operations, those of its machines that can do it in a shop."""
    number_of = {name: number for number, name in enumerate(instance.machines)}
    option_machines = [number_of.get(shop.machines[machine]) for machine in shop.option_machine.tolist()]
    options_of = {names: shop.options_of(operation) for operation, names in enumerate(shop.operations)}
    able = ({option_machines[option] for option in options_of.get(names, ())} for names in instance.operations)
    return [sorted(machine for machine in machines if machine is not None) for machines in able]
