"""A front in plain words, the same on the page, in the workbook and in the terminal."""

from math import floor, log10

import numpy as np

from fjsp.messages import listing
from fjsp.model.instance import Instance
from fjsp.model.objectives import OBJECTIVE_TABLE, value_of
from fjsp.model.schedule import Schedule
from fjsp.results.result import Point, RunResult
from mohea.amounts import amount, difference
from mohea.choosing.choice import LATE_ORDERS, PROMINENCE, best_at, knee, landmarks, late_counts, preference, useful
from mohea.report.text.short_names import distinct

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


def title(instance: Instance, objective: str) -> str:
    if objective == "tardiness" and np.ptp(instance.orders.weight):
        return "Weighted tardiness"
    return "Finish" if objective == "makespan" and instance.dates else OBJECTIVE_TABLE[objective].title


def heading(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def percent(share: float) -> str:
    if 0 < share < 0.001:
        return "under 0.1%"
    return f"{share:.1%}" if 0 < share < 0.0995 or 0.995 <= share < 1 else f"{share:,.0%}"


def plan_title(result: RunResult, index: int) -> str:
    if result.is_given:
        return "From a schedule table"
    names = landmarks(result).get(index) if len(result.front) > 1 else None
    return f"Point {index + 1} of {len(result.front)}" + (f" ({', '.join(names)})" if names else "")


def plan_values(plan: Point) -> dict[str, int]:
    """What a plan scores, in ticks: its objectives, and in any case its makespan and its cost, if it has one."""
    always = ("makespan", "cost") if plan.schedule.instance.has_costs else ("makespan",)
    return {name: value_of(plan.schedule, name) for name in (*plan.objectives, *always)}


def plan_summary(plan: Point) -> str:
    instance = plan.schedule.instance
    spoken = {name: title(instance, name).lower() if instance.dates else name for name in OBJECTIVE_TABLE}
    return ", ".join(f"{spoken[name]} {amount(instance, name, ticks)}" for name, ticks in plan_values(plan).items())


def late_orders(schedule: Schedule) -> str:
    """Empty for a shop without due dates."""
    instance, late = schedule.instance, schedule.lateness
    if not late.any():
        return "No order is late." if instance.orders.has_due else ""
    jobs = np.argsort(-late, kind="stable")[: np.count_nonzero(late)].tolist()
    names = distinct(instance.jobs, 60)
    each = (f"{names[job]} by {difference(instance, 'makespan', late[job])}" for job in jobs)
    return (
        f"{counted(len(jobs), 'order')} of {len(late):,} {'is' if len(jobs) == 1 else 'are'} late: {listing(each, 3)}."
    )


def price_of_punctuality(result: RunResult) -> str:
    """3 orders late for 31,200; none for 32,400: the cheapest plan with at most so many, for a few numbers."""
    counts, worthwhile, steps = late_counts(result), set(useful(result)), list[int]()
    for index in preference(result, LATE_ORDERS):
        if index in worthwhile and (not steps or counts[index] < counts[steps[-1]]):
            steps.append(index)
    shown = [steps[place] for place in sorted({0, len(steps) // 2, len(steps) - 1})]
    numbers = [str(counts[index] or "none") for index in shown]
    numbers[0] = f"{counted(counts[shown[0]], 'order')} late" if counts[shown[0]] else "No order late"
    costs = (amount(result.instance, "cost", value_of(result.front[index].schedule, "cost")) for index in shown)
    return "; ".join(f"{number} for {cost}" for number, cost in zip(numbers, costs, strict=True)) + "."


def headline(result: RunResult) -> str:
    """The one thing to know about a front."""
    if result.is_given:
        return late_orders(result.front[0].schedule) or "This plan comes from a schedule table, and is valid."
    if {"tardiness", "cost"} <= set(result.objectives):
        return price_of_punctuality(result)
    if len(result.front) == 1:
        if result.best_ticks == result.bound_ticks:
            return "This plan is optimal: it meets the lower bound."
        if len(result.objectives) == 1:
            return f"This is the plan with the least {OBJECTIVE_TABLE[result.objectives[0]].title.lower()} that the search found."
        return "There is no trade-off to make: of all the plans found, one is best in every objective."
    if len(result.front) > 2 and set(result.objectives) == {"makespan", "cost"}:
        ends = (best_at(result, "makespan"), knee(result), best_at(result, "cost"))
        fastest, balanced, cheapest = (_scores(result.front[index]) for index in ends)
        saved, spent = (
            percent((balanced[name] - cheapest[name]) / (fastest[name] - cheapest[name]))
            for name in ("makespan", "cost")
        )
        return f"The balanced plan gets {saved} of the fastest plan's time saving for {spent} of its extra cost."
    return f"{len(result.front):,} plans to choose from: each gains in one objective what it gives up in another."


def comparisons(result: RunResult) -> list[str]:
    """What each plan gains and gives up against the cheapest, and the cheapest against the fastest.

    Other objectives stand in for makespan and cost where the result lacks them.
    """
    if len(result.front) == 1:
        return [""]
    instance, aims = result.instance, [name for name in PROMINENCE if name in result.objectives]
    # The cheapest plan is no yardstick where it is weeks late.
    yardsticks = [(best_at(result, name), _best_plan(name)) for name in (*aims[1 : 2 - ("tardiness" in aims)], *aims)]
    if "tardiness" in aims:
        yardsticks.insert(1, (knee(result), "the balanced plan"))
    sentences = []
    for index, plan in enumerate(result.front):
        other, called = next(yardstick for yardstick in yardsticks if yardstick[0] != index)
        ours, theirs = _scores(plan), _scores(result.front[other])
        # Two plans of a front always differ by a gain and a loss. A sentence has room for the first of each.
        gain = next(name for name in aims if ours[name] < theirs[name])
        loss = next(name for name in aims if ours[name] > theirs[name])
        changes = " and ".join(change(instance, name, ours[name], theirs[name]) for name in (gain, loss))
        if (gain, loss) == ("makespan", "cost"):
            changes += f": {_price_of_time(instance, theirs[gain] - ours[gain], ours[loss] - theirs[loss])}"
        sentences.append(f"Against {called}, it {changes}.")
    return sentences


def _scores(plan: Point) -> dict[str, int]:
    return dict(zip(plan.objectives, plan.ticks, strict=True))


def _best_plan(objective: str) -> str:
    return "the plan of least work" if objective == "total-workload" else f"the {OBJECTIVE_TABLE[objective].best} plan"


def change(instance: Instance, objective: str, ours: int, theirs: int) -> str:
    gap, row = abs(ours - theirs), OBJECTIVE_TABLE[objective]
    share = f" ({percent(gap / theirs)})" if theirs and objective not in ("tardiness", "moved") else ""
    return (row.worse if ours > theirs else row.better).format(difference(instance, objective, gap) + share)


def _price_of_time(instance: Instance, saved: int, spent: int) -> str:
    clock, money = instance.time_scale, instance.cost_scale
    unit, length = (
        ("hour", float(3600 / instance.dates.tick_seconds)) if instance.dates else (clock.unit, clock.ticks_per_unit)
    )
    rate = (spent / money.ticks_per_unit) / (saved / length)
    decimals = max(2, 1 - floor(log10(rate)))  # two telling digits, however small the price
    price = f"{rate:,.{decimals}f} {money.unit}"
    return f"{price.rstrip()} per {unit or 'unit of time'} saved"
