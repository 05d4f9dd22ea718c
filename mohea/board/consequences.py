"""What follows from a change of a board's plan: who becomes late or on time, and the cost."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from fjsp.model.schedule import Schedule
from fjsp.timing.objectives import value_of
from fjsp.timing.padding import is_at_risk
from mohea.amounts import difference
from mohea.board.board import Board
from mohea.board.words import operation_name, rough_span, when

Tone: TypeAlias = Literal["bad", "doubtful", "good", "plain"]


class Consequence(NamedTuple):
    """One thing that follows from a change: a sentence, or a title with the orders or operations that it is about."""

    tone: Tone
    text: str
    items: Sequence[str] = ()


def listed(tone: Tone, title: str, items: Sequence[str]) -> Iterator[Consequence]:
    """A title with its items, if it has any."""
    if items:
        yield Consequence(tone, title, items)


class _Punctuality(NamedTuple):
    lateness: timedelta
    is_at_risk: bool


def consequences(before: Board, after: Board) -> list[Consequence]:
    """All that a planner should know of a change, the worst first."""
    if _is_same_plan(before, after):
        return []
    return [*effects(before.schedule, after.schedule), *_delayed_pins(before, after), *_undone_work(before, after)]


def _is_same_plan(before: Board, after: Board) -> bool:
    one = before.schedule
    other = after.schedule
    pairs = ((one.machine, other.machine), (one.start, other.start), (one.end, other.end), (one.crew, other.crew))
    return after.shop is before.shop and all(np.array_equal(*pair) for pair in pairs)


def effects(before: Schedule, after: Schedule) -> list[Consequence]:
    """How one plan differs from another in its orders' punctuality and in its cost. What is lost comes first."""
    on_orders = list(_effects_on_orders(before, after))
    if after.instance.orders.has_due and not on_orders:
        on_orders.append(Consequence("plain", "No order becomes late, later or at risk."))
    losses = [effect for effect in on_orders if effect.tone != "good"]
    gains = [effect for effect in on_orders if effect.tone == "good"]
    return [*losses, *_effect_on_cost(before, after), *gains]


def _effect_on_cost(before: Schedule, after: Schedule) -> Iterator[Consequence]:
    """The change in cost. With other orders, it would say nothing about the plan."""
    instance = after.instance
    if instance.has_costs and (instance.jobs, instance.cost_scale) == (
        before.instance.jobs,
        before.instance.cost_scale,
    ):
        rise = value_of(after, "cost") - value_of(before, "cost")
        words = f"It costs {difference(instance, 'cost', abs(rise))} {'more' if rise > 0 else 'less'}."
        yield Consequence("plain", words if rise else "The cost stays the same.")


def _effects_on_orders(before: Schedule, after: Schedule) -> Iterator[Consequence]:
    earlier = _punctuality(before)
    by_lateness = sorted(_punctuality(after).items(), key=lambda pair: pair[1].lateness, reverse=True)
    kinds: dict[tuple[Tone, str], list[str]] = {
        ("bad", "Becomes late"): [],
        ("bad", "Later still"): [],
        ("doubtful", "Now at risk"): [],
        ("good", "No longer late"): [],
        ("good", "Less late"): [],
        ("good", "No longer at risk"): [],
    }
    late, later, endangered, saved, less_late, secured = kinds.values()
    for name, now in by_lateness:
        was = earlier.get(name, _Punctuality(timedelta(), is_at_risk=False))
        if now.lateness > was.lateness:
            (later if was.lateness else late).append(f"{name} by {rough_span(now.lateness - was.lateness)}")
        elif now.lateness and now.lateness < was.lateness:
            less_late.append(f"{name} by {rough_span(was.lateness - now.lateness)}")
        elif was.lateness and not now.lateness:
            saved.append(name)
        elif now.is_at_risk != was.is_at_risk:
            (endangered if now.is_at_risk else secured).append(name)
    for (tone, title), names in kinds.items():
        yield from listed(tone, title, names)


def _punctuality(schedule: Schedule) -> dict[str, _Punctuality]:
    """Each order's, by name and in real time, since two plans may have other orders and clocks."""
    instance = schedule.instance
    assert instance.dates
    tick = instance.dates.tick_seconds
    columns = zip(instance.jobs, schedule.tardiness.tolist(), is_at_risk(schedule).tolist(), strict=True)
    return {name: _Punctuality(timedelta(seconds=round(ticks * tick)), at_risk) for name, ticks, at_risk in columns}


def _delayed_pins(before: Board, after: Board) -> Iterator[Consequence]:
    """The pinned starts that could not be kept. One that was just moved is told of by its own sentence."""
    pinned = np.flatnonzero(before.progress.has_pinned_start).tolist()
    wished = {before.instance.operations[operation]: before.start_of(operation) for operation in pinned}
    delayed = [
        f"{operation_name(after, operation)} (now {when(after.start_of(operation))})"
        for operation in np.flatnonzero(after.progress.has_pinned_start).tolist()
        if after.start_of(operation) > after.dates.moment(after.progress.old_start[operation])
        if after.dates.moment(after.progress.old_start[operation]) == wished.get(after.instance.operations[operation])
    ]
    yield from listed("doubtful", "Pinned, but cannot keep its start", delayed)


def _undone_work(before: Board, after: Board) -> Iterator[Consequence]:
    """The work that was taken as done or running, and cannot have got so far."""
    if before.instance.operations != after.instance.operations:
        return
    undone = np.flatnonzero(after.progress.stage < before.progress.stage)
    names = [operation_name(after, one) for one in undone[np.argsort(before.schedule.start[undone])].tolist()]
    yield from listed("plain", "Not as far as was thought", names)
