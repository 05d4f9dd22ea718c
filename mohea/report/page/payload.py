"""The data that the page's scripts read. data.js is the other end."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from fjsp.formats.columns.lists import as_list
from fjsp.formats.grid.writing import csv_text
from fjsp.model.resources import crew_of
from fjsp.results.result import RunResult
from mohea.choosing.landmarks import landmarks, opening_plan
from mohea.choosing.limits import preference
from mohea.choosing.trade_off import useful
from mohea.choosing.values import LATE_ORDERS, bound_of, hopeless_orders, late_counts, ticks_of
from mohea.left_out import claim_limit, optimal
from mohea.report.page.plan_columns import packed_plans
from mohea.report.page.scene import Scene, measure, scene_data
from mohea.report.text.changes import ReplanChanges
from mohea.report.text.comparisons import comparisons
from mohea.report.text.crews import scarcity
from mohea.report.text.guarantees import guarantee

_SPACE_BEFORE_UNIT = re.compile(r"(?<=\d) ")
_MOST_CHANGED_ORDERS = 30  # a replan's sentences name this many, and count the rest


def payload(result: RunResult, first: int | None = None) -> dict[str, Any]:
    """The data of a page that opens on the plan `first`, or on the recommended one.

    Times and costs are in ticks, which a browser's numbers hold exactly, except in `history`.
    """
    instance = result.instance
    opening_point = opening_plan(result) if first is None else first
    indices = range(len(result.plans))
    limited = ("makespan", "cost") if instance.has_costs else ("makespan",)  # by a deadline and by a budget
    scene = Scene(instance, end=max(ticks_of(result, "makespan")))
    return {
        **scene_data(scene),
        "plans": packed_plans(result, scene, opening_point),
        "download": _download(result),
        "changes": _changes(result) if instance.progress else None,
        "scarcity": [scarcity(plan.schedule) for plan in result.plans] if instance.resources else None,
        "hopeless": hopeless_orders(instance) if instance.orders.has_due else [],
        "optimalWords": optimal(instance),
        "claimLimit": claim_limit(instance),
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
    }


def _download(result: RunResult) -> dict[str, Any]:
    """How the download spells the names that CSV must quote, and each crew."""
    instance = result.instance
    resources = instance.resources
    names = {*instance.jobs, *instance.machines, *(label for _, label in instance.operations)}
    if not resources:
        return {"nameCells": _csv_cells(names), "crewCells": []}
    crews = {crew_of(row) for plan in result.plans for row in np.unique(plan.schedule.crew, axis=0)}
    cells = {",".join(map(str, crew)): as_list(resources.names_of(crew)) for crew in sorted(crews)}
    spelled = dict(_csv_cells(filter(None, cells.values())))
    return {
        "nameCells": _csv_cells({*names, *resources.names}),
        "crewCells": [(key, spelled.get(cell, cell)) for key, cell in cells.items()],
    }


def _changes(result: RunResult) -> dict[str, Any]:
    """Each plan of a replan against the old one."""
    changes = ReplanChanges(result)
    return {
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
    shown = measure(result.instance, objective)
    return {**shown, "bound": bound_of(result, objective), "ticks": ticks_of(result, objective)}
