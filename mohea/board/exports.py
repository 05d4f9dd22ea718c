"""Taking today's export as a board's shop. What was typed outlives it, until that is over or the export has it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

import numpy as np

from fjsp.errors import InputError
from fjsp.formats.schedules.matching import Names
from fjsp.model.instance import Instance
from fjsp.model.progress import Stage
from fjsp.model.scale import Number
from fjsp.model.specs import OrderSpec, ShopSpec
from fjsp.timing.insertion import with_jobs_fitted
from fjsp.timing.padding import is_at_risk
from mohea.board.board import Board, Outage
from mohea.board.consequences import Consequence, listed
from mohea.board.proposals import with_schedule
from mohea.board.rows import rows_of
from mohea.board.spec_dates import closure_for, counted_from, from_spec, order_in, outage_of
from mohea.board.tabled_shop import tabled
from mohea.board.timing import matched, with_plan
from mohea.board.words import outage_subject
from mohea.replanning.remarks import described

# Orders that are fitted in, times the shop's operations: a few seconds' work. Any more are left to the search.
_FITTING_EFFORT = 12_000


class TakenExport(NamedTuple):
    """A board with today's export, and how that differs from the shop that it had."""

    board: Board
    remarks: list[Consequence]


def with_export(board: Board, export: Instance) -> TakenExport:
    """The board with another shop. Its plan is carried on, with new orders fitted in."""
    if not export.start or not export.spec:
        raise InputError(f"{export.name} has no dates, so the plan in use cannot be carried on with it.")
    spec = counted_from(board.dates.start, export.spec)  # an export's own start may be later than now
    orders = _orders_that_outlive(board, export)
    outages = [outage for outage in board.typed_outages if _outlives(board, outage, spec)]
    _require_known(board, export, orders, outages)

    typed_orders = [order_in(order, board.shop.spec, spec) for order in orders]
    spec = replace(
        spec,
        orders=[*(spec.orders or map(OrderSpec, spec.routings)), *typed_orders] if orders else spec.orders,
        downtime=[*spec.downtime, *(closure_for(outage, spec) for outage in outages)],
    )
    shop = tabled(replace(export, name=board.shop.instance.name, spec=spec))
    names = tuple(order.name for order in orders)
    changed = replace(board, shop=shop, typed_orders=names, typed_outages=tuple(outages))
    changed = with_plan(changed, matched(shop.instance, rows_of(board.schedule, shop.instance), board.now), board.now)
    lists = {**_changes_to_orders(board, changed), **_fates_of_typed(board, changed)}
    changed = _with_new_orders_fitted(changed)
    remarks = [remark for title, names in lists.items() for remark in listed("plain", title, names)]
    return TakenExport(changed, [*remarks, *_possible_doubles(board, changed)])


def _with_new_orders_fitted(board: Board) -> Board:
    """The board with those new orders brought forward that would be late or at risk behind all other work.

    They make no other order late, but use up its slack, so the rest stay where they are.
    """
    instance = board.instance
    is_new = np.logical_and.reduceat(board.progress.is_new, instance.first_operation[:-1])
    is_urgent = (board.schedule.tardiness > 0) | is_at_risk(board.schedule)
    by_due_date = sorted(np.flatnonzero(is_new & is_urgent).tolist(), key=instance.orders.due.__getitem__)
    jobs = by_due_date[: _FITTING_EFFORT // len(instance.operations)]
    return with_schedule(board, with_jobs_fitted(board.schedule, jobs)) if jobs else board


def _orders_that_outlive(board: Board, export: Instance) -> list[OrderSpec]:
    exported = Names(export.jobs)
    complete = {name for name, is_complete in zip(board.instance.jobs, board.is_complete, strict=True) if is_complete}
    typed = (order for order in board.shop.spec.orders if order.name in board.typed_orders)
    return [order for order in typed if order.name not in complete and exported.find(order.name) is None]


def _outlives(board: Board, outage: Outage, export: ShopSpec) -> bool:
    """Whether an outage is still needed. One that is over still counts in the end of work that it has paused."""
    running = np.flatnonzero(board.progress.stage == Stage.RUNNING).tolist()
    matters_from = min([board.now, *map(board.start_of, running)])
    if outage.end <= matters_from:
        return False
    exported = (outage_of(closure, export) for closure in export.downtime)
    return not any(_stands_for(one, outage) for one in exported)


def _stands_for(exported: Outage, typed: Outage) -> bool:
    """Whether an export's closure is the typed one, perhaps with another end, or covers it."""
    covers = exported.begin <= typed.begin and exported.end >= typed.end
    return exported.who == typed.who and (covers or exported.begin == typed.begin)


def _require_known(board: Board, export: Instance, orders: Sequence[OrderSpec], outages: Sequence[Outage]) -> None:
    """Refuse an export that lacks what something typed refers to, as that would otherwise be lost."""
    assert export.spec
    for order in orders:
        routing = order.routing or order.product or order.name
        if routing not in export.spec.routings:
            raise InputError(
                f"The export has no routing {routing}, which {order.name} needs. Withdraw that order first."
            )
    names = {"", *export.machines, *(export.resources.names if export.resources else ())}
    for outage in outages:
        if outage.who not in names:
            raise InputError(f"The export has no {outage.who}. First withdraw that {outage_subject(board, outage)}.")


def _changes_to_orders(before: Board, after: Board) -> dict[str, list[str]]:
    old_orders = _order_facts(before)
    new_orders = _order_facts(after)
    was_complete = dict(zip(before.instance.jobs, before.is_complete.tolist(), strict=True))
    gone = [name for name in old_orders if name not in new_orders]
    kept = [name for name in new_orders if name in old_orders]
    progress = after.progress
    is_in_old_order = np.isin(after.instance.jobs, kept)[after.instance.operation_job]
    return {
        "New orders": [name for name in new_orders if name not in old_orders],
        "Not complete, but no longer in the export": [name for name in gone if not was_complete[name]],
        "Complete, and no longer in the export": [name for name in gone if was_complete[name]],
        "Another due date": [name for name in kept if old_orders[name].due != new_orders[name].due],
        "Another quantity": [name for name in kept if old_orders[name].quantity != new_orders[name].quantity],
        "Added to a routing": described(after.instance, progress.is_new & is_in_old_order),
        "No longer possible on its machine": described(
            after.instance, after.schedule.has_moved & ~progress.has_started
        ),
    }


class _OrderFacts(NamedTuple):
    product: str
    quantity: Number
    due: datetime | None


def _order_facts(board: Board) -> dict[str, _OrderFacts]:
    spec = board.shop.spec
    return {
        order.name: _OrderFacts(
            order.product, order.quantity, None if order.due is None else from_spec(order.due, spec)
        )
        for order in spec.orders or map(OrderSpec, spec.routings)
    }


def _fates_of_typed(before: Board, after: Board) -> dict[str, list[str]]:
    jobs = Names(after.instance.jobs)
    outages = [outage for outage in before.typed_outages if outage.end > before.now]
    exported_orders = [name for name in before.typed_orders if name not in after.typed_orders]
    return {
        "Typed here, and kept": [
            *after.typed_orders,
            *(outage_subject(before, outage) for outage in outages if outage in after.typed_outages),
        ],
        "Typed here, and now in the export": [
            *(name for name in exported_orders if jobs.find(name) is not None),
            *(outage_subject(before, outage) for outage in outages if outage not in after.typed_outages),
        ],
    }


def _possible_doubles(before: Board, after: Board) -> Iterator[Consequence]:
    """Point out a typed order that the export may have under its proper number."""
    orders = _order_facts(after)
    old_names = set(before.instance.jobs)
    new_names = [name for name in orders if name not in old_names]
    for typed in after.typed_orders:
        for name in new_names:
            if (orders[name].product, orders[name].quantity) == (orders[typed].product, orders[typed].quantity):
                advice = f"If they are one order, withdraw {typed}."
                yield Consequence("doubtful", f"{name} has the product and quantity of {typed}. {advice}")
