"""What a replan's plan changes on the floor, and what that buys against keeping the plan in use."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fjsp.model.schedule import Schedule
from fjsp.results.result import RunResult
from fjsp.timing.objectives import available, value_of
from fjsp.timing.padding import is_at_risk
from mohea.choosing.landmarks import opening_plan
from mohea.report.text.punctuality import order_names
from mohea.report.text.wording import change, counted

_KEEPING = "carrying on in the same order"
_ALWAYS_WEIGHED = (
    "tardiness",
    "padded-tardiness",
    "cost",
)  # where the shop has them, whatever the run's objectives


class _Effect(NamedTuple):
    """One way in which a plan differs from the plan in use."""

    is_gain: bool
    words: str  # they follow "it"


def advice(result: RunResult) -> str:
    """Whether the plan should stay or change, in a few words."""
    index = opening_plan(result)
    if index == result.keep_index:
        return "The plan stays: no change buys enough to be worth it."
    return f"A change is worth it: the recommended plan {disturbance(result.plans[index].schedule)}."


def disturbance(schedule: Schedule) -> str:
    """What a plan does to the old plan's machines and order. The words follow "it"."""
    moved = int(schedule.has_moved.sum())
    reordered = int(schedule.is_reordered.sum())
    if moved and reordered:
        return f"moves {counted(moved, 'operation')} to another machine and reorders {reordered:,}"
    if moved:
        return f"moves {counted(moved, 'operation')} to another machine"
    if reordered:
        return f"reorders {counted(reordered, 'operation')}, each on its old machine"
    return "keeps every machine and the order of work"


def verdict(result: RunResult, index: int) -> str:
    """A few sentences on one plan: what it changes, what that gains, and what it loses."""
    schedule = result.plans[index].schedule
    if index == result.keep_index:
        return _on_plan_in_use(schedule)

    effects = list(_effects(result, schedule))
    gains = [effect.words for effect in effects if effect.is_gain]
    losses = [effect.words for effect in effects if not effect.is_gain]
    sentences = [f"It {disturbance(schedule)}.", f"Against {_KEEPING}, it {_joined(gains) or 'gains nothing'}."]
    if losses:
        sentences.append(f"But it {_joined(losses)}.")
    return " ".join(sentences)


def _on_plan_in_use(schedule: Schedule) -> str:
    progress = schedule.instance.progress
    assert progress
    sentence = f"This is the plan in use, {_KEEPING}"
    if progress.is_new.any():
        sentence += ", with the new work fitted in"
    if schedule.has_moved.any() or schedule.is_reordered.any():
        return f"{sentence}. Where the shop or a pin leaves no choice, it {disturbance(schedule)}."
    return f"{sentence}."


def _effects(result: RunResult, schedule: Schedule) -> Iterator[_Effect]:
    """The orders first, and then each measure that differs."""
    instance = result.instance
    kept = result.plans[result.keep_index].schedule
    if instance.orders.has_due:
        yield from _effects_on_orders(schedule, kept)
    for objective in dict.fromkeys((*_ALWAYS_WEIGHED, *result.objectives)):
        if objective in available(instance) and objective != "moved":  # which `disturbance` tells
            ours = value_of(schedule, objective)
            theirs = value_of(kept, objective)
            if ours != theirs:
                yield _Effect(ours < theirs, change(instance, objective, ours, theirs))


def _effects_on_orders(schedule: Schedule, kept: Schedule) -> Iterator[_Effect]:
    instance = schedule.instance
    is_late = schedule.tardiness > 0
    would_be_late = kept.tardiness > 0
    saved = np.flatnonzero(would_be_late & ~is_late)
    if len(saved):
        yield _Effect(True, f"gets {order_names(instance, saved)} done on time")
    lost = np.flatnonzero(is_late & ~would_be_late)
    if len(lost):
        yield _Effect(False, f"makes {order_names(instance, lost)} late")

    # An order that goes from late to at risk, or back, has been named already.
    on_time_in_both = ~is_late & ~would_be_late
    at_risk = is_at_risk(schedule)
    would_be_at_risk = is_at_risk(kept)
    secured = np.flatnonzero(on_time_in_both & would_be_at_risk & ~at_risk)
    if len(secured):
        yield _Effect(True, f"ends the risk to {order_names(instance, secured)}")
    endangered = np.flatnonzero(on_time_in_both & at_risk & ~would_be_at_risk)
    if len(endangered):
        yield _Effect(False, f"puts {order_names(instance, endangered)} at risk")


def _joined(phrases: list[str]) -> str:
    if len(phrases) < 2:
        return "".join(phrases)
    return f"{', '.join(phrases[:-1])} and {phrases[-1]}"
