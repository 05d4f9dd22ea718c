"""Runs side by side: what each asks for the same punctuality, or for the same finish."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from fjsp.errors import InputError
from fjsp.model.objectives import OBJECTIVE_TABLE, available, scale_of
from fjsp.results.result import RunResult
from mohea import amounts
from mohea.choosing.choice import late_counts, ticks_of, useful
from mohea.report.charts.front_plot import MOST_FRONTS, Curve, axis_unit, front_figure, plotted
from mohea.report.text import wording

_MOST_STEPS = 8


class Comparison(NamedTuple):
    figure: dict[str, Any]
    rows: list[list[str]]  # a label, and a cell for each run


def compared(results: Mapping[str, RunResult]) -> Comparison:
    if not 2 <= len(results) <= MOST_FRONTS:
        raise InputError(f"Tick between 2 and {MOST_FRONTS} runs to compare.")
    first, *others = every = list(results.values())
    objectives = [name for name in first.objectives if all(_are_alike(first, other, name) for other in others)][:2]
    if not objectives:
        raise InputError("These runs cannot be compared: they measure other things, or in other units.")
    rows = [
        [f"Best {wording.title(first.instance, name).lower()}", *(_best(each, name) for each in every)]
        for name in objectives
    ]
    if all(each.instance.orders.has_due for each in every):
        rows.append(["Fewest late orders", *(str(min(late_counts(each))) for each in every)])
        rows += _prices_of_punctuality(every) if "cost" in objectives else []
    if set(objectives) == {"makespan", "cost"}:
        rows += _prices_of_speed(every)
    return Comparison(front_figure([Curve.of(name, each, objectives) for name, each in results.items()]), rows)


def _are_alike(one: RunResult, other: RunResult, objective: str) -> bool:
    def measure(result: RunResult) -> tuple[object, ...]:
        shop = result.instance
        return (
            objective in available(shop),
            axis_unit(shop, objective),
            OBJECTIVE_TABLE[objective].is_time and bool(shop.dates),
        )

    return measure(one) == measure(other)


def _best(result: RunResult, objective: str) -> str:
    return amounts.amount(result.instance, objective, min(ticks_of(result, objective)))


def _prices_of_punctuality(results: Sequence[RunResult]) -> list[list[str]]:
    counts = [np.array(late_counts(each)) for each in results]
    steps = {int(its[index]) for its, each in zip(counts, results, strict=True) for index in useful(each)}
    return [
        [
            f"Cost with at most {most} late" if most else "Cost with no order late",
            *_prices(results, [its <= most for its in counts]),
        ]
        for most in _spread(sorted(steps))
    ]


def _prices_of_speed(results: Sequence[RunResult]) -> list[list[str]]:
    ends = [plotted(each.instance, "makespan", ticks_of(each, "makespan")) for each in results]
    texts = {
        end: amounts.amount(each.instance, "makespan", ticks)
        for each, its in zip(results, ends, strict=True)
        for end, ticks in zip(its, ticks_of(each, "makespan"), strict=True)
    }
    return [
        [
            f"Cost to finish by {texts[deadline]}",
            *_prices(results, [np.array([end <= deadline for end in its]) for its in ends]),
        ]
        for deadline in _spread(sorted(texts))
    ]


def _spread(steps: Sequence[Any]) -> list[Any]:
    return [steps[place] for place in np.unique(np.linspace(0, len(steps) - 1, _MOST_STEPS).round().astype(int))]


def _prices(results: Sequence[RunResult], allowed: Sequence[np.ndarray]) -> list[str]:
    """Each run's least cost among its allowed plans, and how that differs from the first run's."""
    cells, base = [], None
    for place, (result, its) in enumerate(zip(results, allowed, strict=True)):
        if not its.any():
            cells.append("no plan found")
            continue
        least = int(np.array(ticks_of(result, "cost"))[its].min())
        cost = scale_of(result.instance, "cost").number(least)
        base = base if place else cost
        change = f" ({cost - base:+,.{2 * bool((cost - base) % 1)}f})" if place and base is not None else ""
        cells.append(amounts.amount(result.instance, "cost", least) + change)
    return cells
