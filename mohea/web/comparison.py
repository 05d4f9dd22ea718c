"""Runs side by side: what each costs for the same punctuality, or for the same finish."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from fjsp.errors import InputError
from fjsp.model.allowance import percent_text
from fjsp.model.instance import Instance
from fjsp.model.scale import Number
from fjsp.results.result import RunResult
from fjsp.timing.objectives import OBJECTIVE_TABLE, TARDINESS_OBJECTIVES, available, scale_of
from mohea import amounts
from mohea.choosing.trade_off import useful
from mohea.choosing.values import late_counts, ticks_of
from mohea.report.charts.front_plot import MOST_FRONTS, FrontSeries, axis_unit, front_figure, plotted_values
from mohea.report.text import wording

_MOST_OBJECTIVES = 2  # that are compared, since the chart has two axes
_MOST_LIMITS = 8  # deadlines, or numbers of late orders, at which the runs' costs are compared

_Limit = TypeVar("_Limit")


class ComparisonRow(NamedTuple):
    """One row of the table that compares runs."""

    label: str
    cells: list[str]  # one for each run


class RunComparison(NamedTuple):
    """The runs' fronts in one Plotly figure, and the table below it."""

    figure: dict[str, Any]
    rows: list[ComparisonRow]


def compare_runs(results_by_title: Mapping[str, RunResult]) -> RunComparison:
    """Compare runs in the objectives that they have in common. Differences in cost are from the first run."""
    if not 2 <= len(results_by_title) <= MOST_FRONTS:
        raise InputError(f"Tick between 2 and {MOST_FRONTS} runs to compare.")
    results = list(results_by_title.values())
    objectives = _common_objectives(results)
    if not objectives:
        raise InputError("These runs cannot be compared: they measure other things, or in other units.")

    rows = [_best_values(results, objective) for objective in objectives]
    if any(result.instance.allowance for result in results):
        rows.insert(0, ComparisonRow("Allowance", [_allowance_text(result.instance) for result in results]))
    if all(result.instance.orders.has_due for result in results):
        rows.append(ComparisonRow("Fewest late orders", [str(min(late_counts(result))) for result in results]))
        if "cost" in objectives:
            rows += _costs_by_late_orders(results)
    if set(objectives) == {"makespan", "cost"}:
        rows += _costs_by_deadline(results)

    curves = [FrontSeries.of(title, result, objectives) for title, result in results_by_title.items()]
    return RunComparison(front_figure(curves), rows)


def _common_objectives(results: Sequence[RunResult]) -> list[str]:
    """Those of the first run's objectives that every other run's shop measures in the same way."""
    first, *others = results
    common = []
    for objective in first.objectives:
        # Runs whose allowances differ can still be compared in their tardiness as planned.
        candidates = (objective, "tardiness") if objective in TARDINESS_OBJECTIVES else (objective,)
        for candidate in candidates:
            if all(_measure_alike(first.instance, other.instance, candidate) for other in others):
                common.append(candidate)
                break
    return list(dict.fromkeys(common))[:_MOST_OBJECTIVES]


def _measure_alike(one: Instance, other: Instance, objective: str) -> bool:
    """Whether two shops' values of an objective can share an axis."""
    if (objective in available(one)) != (objective in available(other)):
        return False
    if objective == "padded-tardiness" and _allowance_text(one) != _allowance_text(other):
        return False
    if OBJECTIVE_TABLE[objective].is_time and bool(one.dates) != bool(other.dates):
        return False
    return axis_unit(one, objective) == axis_unit(other, objective)


def _allowance_text(instance: Instance) -> str:
    """An allowance in short, such as "20%, 35% on Saw"."""
    allowance = instance.allowance
    if not allowance:
        return "none"
    by_machine = [f"{percent_text(per_mille)} on {name}" for name, per_mille in allowance.by_machine]
    return ", ".join([percent_text(allowance.usual), *by_machine])


def _best_values(results: Sequence[RunResult], objective: str) -> ComparisonRow:
    title = wording.title(results[0].instance, objective).lower()
    cells = [amounts.amount(result.instance, objective, min(ticks_of(result, objective))) for result in results]
    return ComparisonRow(f"Best {title}", cells)


def _costs_by_late_orders(results: Sequence[RunResult]) -> list[ComparisonRow]:
    """For some numbers of late orders, each run's least cost with no more than that many."""
    late_by_run = [late_counts(result) for result in results]
    limits: set[int] = set()
    for result, late in zip(results, late_by_run, strict=True):
        limits.update(late[index] for index in useful(result))

    rows = []
    for limit in _evenly_spread(sorted(limits)):
        label = f"Cost with at most {limit} late" if limit else "Cost with no order late"
        rows.append(ComparisonRow(label, _costs_within(results, late_by_run, limit)))
    return rows


def _costs_by_deadline(results: Sequence[RunResult]) -> list[ComparisonRow]:
    """For some deadlines, each run's least cost to finish by then."""
    finishes_by_run = []
    finish_texts = {}
    for result in results:
        makespans = ticks_of(result, "makespan")
        finishes = plotted_values(result.instance, "makespan", makespans)  # ticks count from each shop's own start
        finishes_by_run.append(finishes)
        for finish, makespan in zip(finishes, makespans, strict=True):
            finish_texts[finish] = amounts.amount(result.instance, "makespan", makespan)

    return [
        ComparisonRow(f"Cost to finish by {finish_texts[deadline]}", _costs_within(results, finishes_by_run, deadline))
        for deadline in _evenly_spread(sorted(finish_texts))
    ]


def _evenly_spread(limits: Sequence[_Limit]) -> list[_Limit]:
    """At most `_MOST_LIMITS` of some sorted limits, with the first and the last among them."""
    places = np.linspace(0, len(limits) - 1, _MOST_LIMITS).round().astype(int)
    return [limits[place] for place in np.unique(places)]


def _costs_within(results: Sequence[RunResult], values_by_run: Sequence[Sequence[Any]], limit: Any) -> list[str]:
    """Each run's least cost among its plans whose value is within a limit, and its difference from the first run's."""
    cells = []
    first_runs_cost = None
    for number, (result, values) in enumerate(zip(results, values_by_run, strict=True)):
        costs = [cost for cost, value in zip(ticks_of(result, "cost"), values, strict=True) if value <= limit]
        if not costs:
            cells.append("no plan found")
            continue
        least_ticks = int(min(costs))
        least_cost = scale_of(result.instance, "cost").number(least_ticks)
        cell = amounts.amount(result.instance, "cost", least_ticks)
        if number == 0:
            first_runs_cost = least_cost
        elif first_runs_cost is not None:
            cell += f" ({_signed(least_cost - first_runs_cost)})"
        cells.append(cell)
    return cells


def _signed(difference: Number) -> str:
    """A difference in money with its sign, and with cents unless it is whole."""
    decimals = 2 if difference % 1 else 0
    return f"{difference:+,.{decimals}f}"
