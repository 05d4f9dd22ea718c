"""What a plan gains and gives up against another of its result."""

from collections.abc import Iterable
from math import floor, log10
from typing import NamedTuple

from fjsp.model.dates import UNIT_SECONDS
from fjsp.model.instance import Instance
from fjsp.results.result import Point, RunResult
from fjsp.timing.objectives import OBJECTIVE_TABLE, leading_tardiness
from mohea.choosing.landmarks import opening_plan
from mohea.choosing.trade_off import best_at, knee
from mohea.choosing.values import PROMINENCE
from mohea.report.text.verdict import verdict
from mohea.report.text.wording import change, objective_ticks


class _ReferencePlan(NamedTuple):
    """A plan that others are compared with."""

    point: int  # its index among the result's plans
    name: str


def comparisons(result: RunResult, indices: Iterable[int]) -> list[str]:
    """For some plans, what each gains and gives up. In a replan, that is against the plan in use.

    Otherwise it is against the cheapest plan, which itself is compared with the fastest. Other objectives stand in for
    makespan and cost where the result lacks them.
    """
    if result.instance.progress and not result.is_given:
        return [verdict(result, index) for index in indices]
    if len(result.front) == 1:
        return ["" for _ in indices]
    objectives = [name for name in PROMINENCE if name in result.objectives]
    references = _reference_plans(result, objectives)
    sentences = []
    for index in indices:
        reference = next(reference for reference in references if reference.point != index)
        trade = _trade(result.instance, objectives, result.plans[index], result.plans[reference.point])
        sentences.append(f"Against {reference.name}, it {trade}.")
    return sentences


def comparison(result: RunResult, index: int) -> str:
    """The same for one plan."""
    return comparisons(result, [index])[0]


def _reference_plans(result: RunResult, objectives: list[str]) -> list[_ReferencePlan]:
    """The plans to compare with, in order of preference. Each plan takes the first that is not itself."""
    best = [_ReferencePlan(best_at(result, name), _best_plan_name(name)) for name in objectives]
    if not leading_tardiness(objectives):
        return [best[1], *best]
    # The cheapest plan may be weeks late, so the most punctual one and the one that `pick` takes come before it.
    most_punctual, *others = best
    if result.instance.allowance:
        return [most_punctual, _ReferencePlan(opening_plan(result), "the recommended plan"), *others]
    return [most_punctual, _ReferencePlan(knee(result), "the balanced plan"), *others]


def _best_plan_name(objective: str) -> str:
    return "the plan of least work" if objective == "total-workload" else f"the {OBJECTIVE_TABLE[objective].best} plan"


def _trade(instance: Instance, objectives: list[str], plan: Point, reference: Point) -> str:
    """A plan's first gain and first loss against another. Two plans of a front always differ by one of each."""
    ours = objective_ticks(plan)
    theirs = objective_ticks(reference)
    gain = next(name for name in objectives if ours[name] < theirs[name])
    loss = next(name for name in objectives if ours[name] > theirs[name])
    words = " and ".join(change(instance, name, ours[name], theirs[name]) for name in (gain, loss))
    if gain == "makespan" and loss == "cost":
        price = _price_of_time(instance, saved=theirs[gain] - ours[gain], spent=ours[loss] - theirs[loss])
        words += f": {price}"
    return words


def _price_of_time(instance: Instance, saved: int, spent: int) -> str:
    if instance.dates:
        unit = "hour"
        ticks_per_unit = float(UNIT_SECONDS["h"] / instance.dates.tick_seconds)
    else:
        unit = instance.time_scale.unit or "unit of time"
        ticks_per_unit = instance.time_scale.ticks_per_unit
    money = instance.cost_scale
    rate = (spent / money.ticks_per_unit) / (saved / ticks_per_unit)
    decimals = max(2, 1 - floor(log10(rate)))  # two significant digits, however small the price
    price = f"{rate:,.{decimals}f} {money.unit}".rstrip()
    return f"{price} per {unit} saved"
