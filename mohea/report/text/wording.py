"""A front in plain words, the same on the page, in the workbook and in the terminal."""

from math import floor, log10
from typing import NamedTuple

import numpy as np

from fjsp.messages import listing
from fjsp.model.dates import UNIT_SECONDS
from fjsp.model.instance import Instance
from fjsp.model.schedule import Schedule
from fjsp.results.result import Point, RunResult
from fjsp.timing.objectives import OBJECTIVE_TABLE, value_of
from mohea.amounts import amount, difference
from mohea.choosing.landmarks import landmarks
from mohea.choosing.limits import preference
from mohea.choosing.trade_off import best_at, knee, useful
from mohea.choosing.values import LATE_ORDERS, PROMINENCE, late_counts
from mohea.report.text.short_names import distinct

# What follows "stopped", for each reason that a result may give.
STOPPED = {
    "time-limit": "at the time limit",
    "generations": "at the generation limit",
    "evaluations": "at the evaluation limit",
    "settled": "once nothing had improved for long",
    "optimal": "as no schedule can be better",
    "interrupted": "early: interrupted",
    "stopped": "early: on request",
    "failed": "early: a process failed",
}
_LONGEST_ORDER_NAME = 60  # characters, in a sentence
_MOST_LATE_ORDERS = 3  # a sentence names this many, and counts the rest
_NO_PERCENTAGE = ("tardiness", "moved")  # these are often near 0, where a relative change says nothing


def title(instance: Instance, objective: str) -> str:
    """What an objective is called in this shop."""
    if objective == "tardiness" and np.ptp(instance.orders.weight):
        return "Weighted tardiness"
    if objective == "makespan" and instance.dates:
        return "Finish"
    return OBJECTIVE_TABLE[objective].title


def heading(title: str, unit: str) -> str:
    """A title with its unit in brackets, if it has one."""
    return f"{title} ({unit})" if unit else title


def counted(count: int, noun: str) -> str:
    """A count with its noun, such as "1 plan" or "1,200 plans"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def percent(share: float) -> str:
    """A share in percent. It has a decimal below 10%, and wherever it would be rounded up to 100%."""
    if 0 < share < 0.001:
        return "under 0.1%"
    if 0 < share < 0.0995 or 0.995 <= share < 1:
        return f"{share:.1%}"
    return f"{share:,.0%}"


def plan_title(result: RunResult, index: int) -> str:
    """A plan's place on the front, with its names if it has any: "Point 2 of 5 (balanced)"."""
    if result.is_given:
        return "From a schedule table"
    place = f"Point {index + 1} of {len(result.plans)}"
    names = landmarks(result).get(index) if len(result.plans) > 1 else None
    return f"{place} ({', '.join(names)})" if names else place


def objective_ticks(plan: Point) -> dict[str, int]:
    """A plan's ticks by the name of their objective."""
    return dict(zip(plan.objectives, plan.ticks, strict=True))


def plan_values(plan: Point) -> dict[str, int]:
    """What a plan scores, in ticks: its objectives, and in any case its makespan and its cost, if it has one."""
    always = ("makespan", "cost") if plan.schedule.instance.has_costs else ("makespan",)
    return {name: value_of(plan.schedule, name) for name in (*plan.objectives, *always)}


def plan_summary(plan: Point) -> str:
    """A plan's values in one line: "makespan 40 h, cost 1,200 €"."""
    instance = plan.schedule.instance
    parts = []
    for objective, ticks in plan_values(plan).items():
        name = title(instance, objective).lower() if instance.dates else objective
        parts.append(f"{name} {amount(instance, objective, ticks)}")
    return ", ".join(parts)


def late_orders(schedule: Schedule) -> str:
    """A sentence on a plan's late orders, the latest first. It is empty for a shop without due dates."""
    instance = schedule.instance
    lateness = schedule.tardiness
    late_count = int(np.count_nonzero(lateness))
    if not late_count:
        return "No order is late." if instance.orders.has_due else ""
    late_jobs = np.argsort(-lateness, kind="stable")[:late_count].tolist()
    names = distinct(instance.jobs, _LONGEST_ORDER_NAME)
    delays = (f"{names[job]} by {difference(instance, 'makespan', lateness[job])}" for job in late_jobs)
    verb = "is" if late_count == 1 else "are"
    return f"{counted(late_count, 'order')} of {len(lateness):,} {verb} late: {listing(delays, _MOST_LATE_ORDERS)}."


def price_of_punctuality(result: RunResult) -> str:
    """The least cost for a few numbers of late orders: "3 orders late for 31,200; none for 32,400." """
    late = late_counts(result)
    worthwhile = set(useful(result))
    steps: list[int] = []  # from the cheapest plan on, each that has fewer late orders than all before it
    for index in preference(result, LATE_ORDERS):
        if index in worthwhile and (not steps or late[index] < late[steps[-1]]):
            steps.append(index)

    offers = []
    for place in sorted({0, len(steps) // 2, len(steps) - 1}):
        index = steps[place]
        if place == 0:
            number = f"{counted(late[index], 'order')} late" if late[index] else "No order late"
        else:
            number = str(late[index] or "none")
        cost = amount(result.instance, "cost", value_of(result.plans[index].schedule, "cost"))
        offers.append(f"{number} for {cost}")
    return "; ".join(offers) + "."


def headline(result: RunResult) -> str:
    """The one thing to know about a front."""
    objectives = set(result.objectives)
    if result.is_given:
        return late_orders(result.plans[0].schedule) or "This plan comes from a schedule table, and is valid."
    if {"tardiness", "cost"} <= objectives:
        return price_of_punctuality(result)
    if len(result.front) == 1:
        return _single_plan_headline(result)
    if len(result.front) > 2 and objectives == {"makespan", "cost"}:
        return _balanced_plan_headline(result)
    return f"{len(result.front):,} plans to choose from: each gains in one objective what it gives up in another."


def _single_plan_headline(result: RunResult) -> str:
    if result.best_ticks == result.bound_ticks:
        return "This plan is optimal: it meets the lower bound."
    if len(result.objectives) == 1:
        objective = OBJECTIVE_TABLE[result.objectives[0]]
        return f"This is the plan with the least {objective.title.lower()} that the search found."
    return "There is no trade-off to make: of all the plans found, one is best in every objective."


def _balanced_plan_headline(result: RunResult) -> str:
    fastest = objective_ticks(result.plans[best_at(result, "makespan")])
    balanced = objective_ticks(result.plans[knee(result)])
    cheapest = objective_ticks(result.plans[best_at(result, "cost")])
    saved = percent((cheapest["makespan"] - balanced["makespan"]) / (cheapest["makespan"] - fastest["makespan"]))
    spent = percent((balanced["cost"] - cheapest["cost"]) / (fastest["cost"] - cheapest["cost"]))
    return f"The balanced plan gets {saved} of the fastest plan's time saving for {spent} of its extra cost."


class _ReferencePlan(NamedTuple):
    """A plan that others are compared with."""

    point: int  # its index on the front
    name: str


def comparisons(result: RunResult) -> list[str]:
    """For each plan, what it gains and gives up against the cheapest. The cheapest is compared with the fastest.

    Other objectives stand in for makespan and cost where the result lacks them.
    """
    if len(result.front) == 1:
        return [""] * len(result.plans)
    objectives = [name for name in PROMINENCE if name in result.objectives]
    references = _reference_plans(result, objectives)
    sentences = []
    for index, plan in enumerate(result.front):
        reference = next(reference for reference in references if reference.point != index)
        trade = _trade(result.instance, objectives, plan, result.plans[reference.point])
        sentences.append(f"Against {reference.name}, it {trade}.")
    return sentences + [""] * (len(result.plans) - len(result.front))


def _reference_plans(result: RunResult, objectives: list[str]) -> list[_ReferencePlan]:
    """The plans to compare with, in order of preference. Each plan takes the first that is not itself."""
    best = [_ReferencePlan(best_at(result, name), _best_plan_name(name)) for name in objectives]
    if "tardiness" not in objectives:
        return [best[1], *best]
    # The cheapest plan may be weeks late, so the most punctual one and the balanced one come before it.
    most_punctual, *others = best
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


def change(instance: Instance, objective: str, ours: int, theirs: int) -> str:
    """How one value of an objective differs from another: "finishes 40 h (80%) sooner"."""
    gap = abs(ours - theirs)
    gap_text = difference(instance, objective, gap)
    if theirs and objective not in _NO_PERCENTAGE:
        gap_text += f" ({percent(gap / theirs)})"
    phrases = OBJECTIVE_TABLE[objective]
    phrase = phrases.worse if ours > theirs else phrases.better
    return phrase.format(gap_text)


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
