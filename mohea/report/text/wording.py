"""Objectives, values and plans in plain words, the same on the page, in the workbook and in the terminal."""

import numpy as np

from fjsp.model.instance import Instance
from fjsp.results.result import Point, RunResult
from fjsp.timing.objectives import OBJECTIVE_TABLE, TARDINESS_OBJECTIVES, value_of
from mohea.amounts import amount, difference
from mohea.choosing.landmarks import landmarks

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
_NO_PERCENTAGE = (*TARDINESS_OBJECTIVES, "moved")  # these are often near 0, where a relative change says nothing


def title(instance: Instance, objective: str) -> str:
    """What an objective is called in this shop."""
    if objective in TARDINESS_OBJECTIVES and np.ptp(instance.orders.weight):
        return f"Weighted {OBJECTIVE_TABLE[objective].title.lower()}"
    if objective == "makespan" and instance.dates:
        return "Finish"
    return OBJECTIVE_TABLE[objective].title


def name_in_text(instance: Instance, objective: str) -> str:
    """An objective within a sentence: in a planner's words for a shop with dates, and otherwise as it is typed."""
    return title(instance, objective).lower() if instance.dates else objective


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
    """A plan's number, with its names if it has any: "Point 2 of 5 (balanced)"."""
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
        parts.append(f"{name_in_text(instance, objective)} {amount(instance, objective, ticks)}")
    return ", ".join(parts)


def change(instance: Instance, objective: str, ours: int, theirs: int) -> str:
    """How one value of an objective differs from another: "finishes 40 h (80%) sooner"."""
    gap = abs(ours - theirs)
    gap_text = difference(instance, objective, gap)
    if theirs and objective not in _NO_PERCENTAGE:
        gap_text += f" ({percent(gap / theirs)})"
    phrases = OBJECTIVE_TABLE[objective]
    phrase = phrases.worse if ours > theirs else phrases.better
    return phrase.format(gap_text)
