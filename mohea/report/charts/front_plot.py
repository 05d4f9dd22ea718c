"""Fronts as a Plotly figure, in plain data: for `Result.plot`, and for the served page's live and compared fronts."""

from collections.abc import Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np

from fjsp.model.dates import UNIT_SECONDS, iso
from fjsp.model.instance import Instance
from fjsp.results.result import RunResult
from fjsp.timing.objectives import leading_tardiness, scale_of, useful_tardiness
from mohea import amounts
from mohea.choosing.values import front_ticks, late_counts
from mohea.report.palette import FAINT_INK, INK, RULE
from mohea.report.text import wording


class _Marker(NamedTuple):
    """How the points of one front look."""

    colour: str
    symbol: str


_MARKERS = (
    _Marker("#1f5fa8", "circle"),
    _Marker("#b4500a", "diamond"),
    _Marker("#117733", "square"),
    _Marker("#882255", "triangle-up"),
)
MOST_FRONTS = len(_MARKERS)  # in one figure

# What every Plotly figure's layout, and each of its axes, begins with.
LAYOUT = {
    "font": {"color": INK, "size": 12},
    "margin": {"l": 10, "r": 20, "t": 40, "b": 10},
    "plot_bgcolor": "white",
    "hovermode": "closest",
}
AXIS = {"automargin": True, "gridcolor": RULE, "zeroline": False, "color": FAINT_INK, "exponentformat": "none"}

_PANEL_GAP = 0.2  # the share of a panel's width that parts it from the one at its left
_RANGE_MARGIN = 0.06  # the share of an axis's range that is added at each end
_MANY_POINTS = 60  # a front with more has smaller markers


class FrontSeries(NamedTuple):
    """One front, as much of it as a figure needs."""

    name: str
    instance: Instance
    ticks: dict[str, Sequence[int]]  # by objective, and then by point
    late: Sequence[int] = ()  # each point's number of late orders, if that is known

    @classmethod
    def of(cls, name: str, result: RunResult, objectives: Sequence[str]) -> "FrontSeries":
        """A result's front in any objectives, whether or not its search aimed at them."""
        late = late_counts(result) if result.instance.orders.has_due else ()
        return cls(name, result.instance, {objective: front_ticks(result, objective) for objective in objectives}, late)


def as_text(text: str) -> str:
    """Escape a text for Plotly, which reads tags and entities in it, and formulas between dollar signs."""
    return escape(text, quote=False).replace("$", "&#36;")


def axis_unit(instance: Instance, objective: str) -> str:
    """The unit of an objective's `plotted` values."""
    if amounts.is_clocked(instance, objective):
        return "" if objective == "makespan" else "h"
    return scale_of(instance, objective).unit


def plotted_values(instance: Instance, objective: str, ticks: Sequence[int]) -> list[Any]:
    """An objective's values as an axis takes them. A shop with dates has its finish as a date, and times in hours."""
    dates = instance.dates
    ticks_per_unit = scale_of(instance, objective).ticks_per_unit
    if dates and objective == "makespan":
        return [iso(dates.moment(value)) for value in ticks]
    if dates and amounts.is_clocked(instance, objective):
        unit_seconds = UNIT_SECONDS[dates.scale.unit]
        return [value * unit_seconds / ticks_per_unit / UNIT_SECONDS["h"] for value in ticks]
    return [value / ticks_per_unit for value in ticks]


def front_figure(curves: Sequence[FrontSeries], title: str = "") -> dict[str, Any]:
    """A figure with the first objective along the bottom, and a panel for each of the others.

    A single objective is drawn against the names of the fronts.
    """
    x_objective, *others = curves[0].ticks
    y_objectives: Sequence[str | None] = others or [None]
    layout: dict[str, Any] = {
        **LAYOUT,
        "title": {"text": as_text(title), "x": 0, "xref": "paper"},
        "showlegend": len(curves) > 1,
        "legend": {"orientation": "h", "y": 1, "yanchor": "bottom"},
    }
    traces = []
    for panel, y_objective in enumerate(y_objectives):
        is_first = panel == 0
        suffix = "" if is_first else str(panel + 1)  # Plotly calls its axes x, x2, x3 and so on
        left_edge = 0 if is_first else panel + _PANEL_GAP
        domain = [left_edge / len(y_objectives), (panel + 1) / len(y_objectives)]
        y_axis = _axis(curves, y_objective) if y_objective else {**AXIS, "type": "category"}
        layout[f"xaxis{suffix}"] = {**_axis(curves, x_objective), "domain": domain, "anchor": f"y{suffix}"}
        layout[f"yaxis{suffix}"] = {**y_axis, "anchor": f"x{suffix}"}
        for curve, marker in zip(curves, _MARKERS, strict=False):
            trace = _trace(curve, marker, x_objective, y_objective)
            traces.append({**trace, "xaxis": f"x{suffix}", "yaxis": f"y{suffix}", "showlegend": is_first})
    return {"data": traces, "layout": layout}


def _trace(curve: FrontSeries, marker: _Marker, x_objective: str, y_objective: str | None) -> dict[str, Any]:
    x = plotted_values(curve.instance, x_objective, curve.ticks[x_objective])
    y = (
        plotted_values(curve.instance, y_objective, curve.ticks[y_objective])
        if y_objective
        else [as_text(curve.name)] * len(x)
    )
    return {
        "type": "scatter",
        "x": x,
        "y": y,
        "name": as_text(curve.name),
        "legendgroup": marker.colour,
        "mode": "lines+markers" if _is_staircase(curve) else "markers",
        "line": {"shape": "hv", "width": 1, "color": marker.colour},
        "marker": {"color": marker.colour, "symbol": marker.symbol, "size": 5 if len(x) > _MANY_POINTS else 8},
        "hoverinfo": "text",
        "hovertext": [_hover_text(curve, point) for point in range(len(x))],
    }


def _is_staircase(curve: FrontSeries) -> bool:
    """Whether a front has two objectives, of which the first rises from point to point and the second falls."""
    if len(curve.ticks) != 2:
        return False
    first, second = curve.ticks.values()
    return bool((np.diff(first) > 0).all() and (np.diff(second) < 0).all())


def _axis(curves: Sequence[FrontSeries], objective: str) -> dict[str, Any]:
    """An objective's axis. Its first view leaves out the plans that are absurdly late."""
    instance = curves[0].instance
    title = wording.heading(wording.title(instance, objective), axis_unit(instance, objective))
    axis = {**AXIS, "title": {"text": as_text(title), "standoff": 12}, "separatethousands": True}

    useful = []
    for curve in curves:
        useful += plotted_values(curve.instance, objective, _useful_ticks(curve, objective))
    point_count = sum(len(curve.ticks[objective]) for curve in curves)
    if len(useful) == point_count or isinstance(useful[0], str):  # Plotly chooses the range of dates
        return axis
    margin = _RANGE_MARGIN * (max(useful) - min(useful)) or 1
    return {**axis, "range": [min(useful) - margin, max(useful) + margin]}


def _useful_ticks(curve: FrontSeries, objective: str) -> Sequence[int]:
    """An objective's values at the points whose tardiness anyone would accept."""
    lateness = leading_tardiness(list(curve.ticks))
    if not lateness:
        return curve.ticks[objective]
    acceptable = min(curve.ticks[lateness]) + useful_tardiness(curve.instance, lateness)
    points = zip(curve.ticks[objective], curve.ticks[lateness], strict=True)
    return [ticks for ticks, tardiness in points if tardiness <= acceptable]


def _hover_text(curve: FrontSeries, point: int) -> str:
    instance = curve.instance
    lines = [f"<b>Point {point + 1}</b>"]
    for objective, ticks in curve.ticks.items():
        value = amounts.amount(instance, objective, ticks[point])
        lines.append(as_text(f"{wording.title(instance, objective)} {value}"))
    if curve.late:
        lines.append(f"Late orders {curve.late[point]}")
    return "<br>".join(lines)
