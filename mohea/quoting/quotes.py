"""Answering "when could it ship?" against the plan in use."""

from dataclasses import dataclass
from typing import Any

from fjsp import messages
from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.model.scale import Number
from fjsp.timing.insertion import JobInsertion
from fjsp.timing.repair import right_shift_repair
from mohea.quoting.new_order import free_name, order_for, quantity_warnings, with_order
from mohea.quoting.promises import Promise
from mohea.replanning.preparing import PlanSource, Replan, prepared
from mohea.typed_values import Limit


@dataclass(frozen=True)
class Quote:
    """The two dates that can be promised for an order."""

    harmless: Promise  # the earliest that makes no other order late or later
    soonest: Promise  # the earliest at all; it is the very same if making others late would gain no day
    warnings: list[str]


def quoted(
    shop: Instance,
    plan: PlanSource,
    now: Limit,
    product: str,
    quantity: Number | float | str = 1,
    *,
    name: str | None = None,
    freeze: Limit | None = None,
    **reading: Any,
) -> Quote:
    """Fit a new order into the plan in use, as it stands `now`. `reading` has the reader's options for a file."""
    given_name = (name or "").strip()
    taken = set(shop.jobs)
    while True:
        order = order_for(shop, product, quantity, given_name or free_name(taken))
        replan = prepared(with_order(shop, order), plan, now, freeze, **reading)
        if _lacks_last_job(replan):
            break
        if given_name:
            raise InputError(f"the plan has an order {messages.quoted(order.name)} already")
        taken.add(order.name)

    carried_on = right_shift_repair(replan.instance)
    insertion = JobInsertion(carried_on, job=len(shop.jobs))
    harmless = Promise(shop, order, carried_on, insertion.harmless())
    soonest = Promise(shop, order, carried_on, insertion.soonest())
    gains = soonest.due < harmless.due  # type: ignore[operator]  # both are dates, or both numbers
    if gains and not soonest.delayed_jobs:
        harmless = soonest
    return Quote(harmless, soonest if gains else harmless, [*replan.warnings, *quantity_warnings(shop, order)])


def _lacks_last_job(replan: Replan) -> bool:
    """Whether the plan has no row of the new order's name, as it would from an earlier quote that was accepted."""
    instance = replan.instance
    assert instance.progress
    return bool(instance.progress.is_new[instance.first_operation[-2] :].all())
