"""Fronts as a Plotly figure, in plain data: for `Result.plot`, and for the served page's live and compared fronts."""

from collections.abc import Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np

from fjsp.model.dates import iso
from fjsp.model.instance import Instance
from fjsp.model.objectives import scale_of, useful_tardiness
from fjsp.results.result import RunResult
from mohea import amounts
from mohea.choosing.choice import late_counts, ticks_of
from mohea.report.palette import FAINT_INK, INK, RULE
from mohea.report.text import wording

_LOOKS = (("#1f5fa8", "circle"), ("#b4500a", "diamond"), ("#117733", "square"), ("#882255", "triangle-up"))
MOST_FRONTS = len(_LOOKS)
LAYOUT = {
    "font": {"color": INK, "size": 12},
    "margin": {"l": 10, "r": 20, "t": 40, "b": 10},
    "plot_bgcolor": "white",
    "hovermode": "closest",
}
AXIS = {"automargin": True, "gridcolor": RULE, "zeroline": False, "color": FAINT_INK, "exponentformat": "none"}


class Curve(NamedTuple):
    name: str
    instance: Instance
    ticks: dict[str, Sequence[int]]  # by objective
    late: Sequence[int] = ()

    @classmethod
    def of(cls, name: str, result: RunResult, objectives: Sequence[str]) -> "Curve":
        late = late_counts(result) if result.instance.orders.has_due else ()
        return cls(name, result.instance, {each: ticks_of(result, each) for each in objectives}, late)


def as_text(text: str) -> str:
    """Plotly reads tags and entities in any text, and formulas between dollar signs."""
    return escape(text, quote=False).replace("$", "&#36;")


def axis_unit(instance: Instance, objective: str) -> str:
    if amounts.is_clocked(instance, objective):
        return "" if objective == "makespan" else "h"
    return scale_of(instance, objective).unit


def front_figure(curves: Sequence[Curve], title: str = "") -> dict[str, Any]:
    """The first objective along the bottom, and a chart for each of the others. One alone is drawn against names."""
    along, *upright = curves[0].ticks
    layout: dict[str, Any] = {**LAYOUT, "title": {"text": as_text(title), "x": 0, "xref": "paper"}}
    layout |= {"showlegend": len(curves) > 1, "legend": {"orientation": "h", "y": 1, "yanchor": "bottom"}}
    traces, count = [], max(1, len(upright))
    for number, name in enumerate(upright or [""]):
        suffix = str(number + 1) * bool(number)
        domain = [(number + 0.2 * bool(number)) / count, (number + 1) / count]
        layout[f"xaxis{suffix}"] = _axis(curves, along) | {"domain": domain, "anchor": f"y{suffix}"}
        layout[f"yaxis{suffix}"] = (_axis(curves, name) if name else {**AXIS, "type": "category"}) | {
            "anchor": f"x{suffix}"
        }
        for curve, (colour, symbol) in zip(curves, _LOOKS, strict=False):
            x = plotted(curve.instance, along, curve.ticks[along])
            y = plotted(curve.instance, name, curve.ticks[name]) if name else [as_text(curve.name)] * len(x)
            traces.append(
                {"type": "scatter", "x": x, "y": y, "xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
                | {"name": as_text(curve.name), "legendgroup": colour, "showlegend": not number}
                | {"mode": "lines+markers" if _is_staircase(curve) else "markers"}
                | {"line": {"shape": "hv", "width": 1, "color": colour}}
                | {"marker": {"color": colour, "symbol": symbol, "size": 5 if len(x) > 60 else 8}}
                | {"hoverinfo": "text", "hovertext": [_hover(curve, point) for point in range(len(x))]}
            )
    return {"data": traces, "layout": layout}


def _is_staircase(curve: Curve) -> bool:
    first, *others = curve.ticks.values()
    return len(others) == 1 and bool((np.diff(first) > 0).all() and (np.diff(others[0]) < 0).all())


def plotted(instance: Instance, objective: str, ticks: Sequence[int]) -> list[Any]:
    dates, per_unit = instance.dates, scale_of(instance, objective).ticks_per_unit
    if dates and objective == "makespan":
        return [iso(dates.moment(each)) for each in ticks]
    if dates and amounts.is_clocked(instance, objective):
        return [float(each * dates.tick_seconds) * dates.scale.ticks_per_unit / per_unit / 3600 for each in ticks]
    return [each / per_unit for each in ticks]


def _axis(curves: Sequence[Curve], objective: str) -> dict[str, Any]:
    instance = curves[0].instance
    title = wording.heading(wording.title(instance, objective), axis_unit(instance, objective))
    axis = {**AXIS, "title": {"text": as_text(title), "standoff": 12}, "separatethousands": True}
    useful = [value for curve in curves for value in plotted(curve.instance, objective, _useful(curve, objective))]
    if len(useful) == sum(len(curve.ticks[objective]) for curve in curves) or isinstance(useful[0], str):
        return axis
    margin = 0.06 * (max(useful) - min(useful)) or 1
    return axis | {"range": [min(useful) - margin, max(useful) + margin]}


def _useful(curve: Curve, objective: str) -> Sequence[int]:
    """The first view leaves out plans that are absurdly late."""
    if "tardiness" not in curve.ticks:
        return curve.ticks[objective]
    most = min(curve.ticks["tardiness"]) + useful_tardiness(curve.instance)
    return [each for each, late in zip(curve.ticks[objective], curve.ticks["tardiness"], strict=True) if late <= most]


def _hover(curve: Curve, point: int) -> str:
    shop = curve.instance
    lines = [
        f"{wording.title(shop, name)} {amounts.amount(shop, name, its[point])}" for name, its in curve.ticks.items()
    ]
    lines += [f"Late orders {curve.late[point]}"] if curve.late else []
    return "<br>".join([f"<b>Point {point + 1}</b>", *map(as_text, lines)])
