"""Dates in a shop's spec, which counts them from its start and in its unit."""

from dataclasses import replace
from datetime import datetime
from decimal import Decimal

from fjsp.model.dates import UNIT_SECONDS, moment_at, seconds_between
from fjsp.model.scale import Number
from fjsp.model.specs import ClosureSpec, OrderSpec, ShopSpec
from mohea.board.board import Outage


def in_spec(moment: datetime, spec: ShopSpec) -> Number:
    """A moment as a spec holds it. It is exact enough to be written as the same date and time."""
    assert spec.start
    seconds = seconds_between(spec.start, moment)
    return Decimal(seconds.numerator) / (seconds.denominator * UNIT_SECONDS[spec.time_unit])


def from_spec(moment: Number, spec: ShopSpec) -> datetime:
    """The date and time of a spec's moment."""
    assert spec.start
    return moment_at(spec.start, moment * UNIT_SECONDS[spec.time_unit])


def closure_for(outage: Outage, spec: ShopSpec) -> ClosureSpec:
    return ClosureSpec(outage.who, in_spec(outage.begin, spec), in_spec(outage.end, spec), reason=outage.reason)


def outage_of(closure: ClosureSpec, spec: ShopSpec) -> Outage:
    return Outage(closure.machine, from_spec(closure.begin, spec), from_spec(closure.end, spec), closure.reason)


def order_in(order: OrderSpec, source: ShopSpec, target: ShopSpec) -> OrderSpec:
    """One spec's order with its dates as another spec counts them."""

    def moment(since_start: Number | None) -> Number | None:
        return None if since_start is None else in_spec(from_spec(since_start, source), target)

    return order._replace(release=moment(order.release), due=moment(order.due))


def counted_from(start: datetime, spec: ShopSpec) -> ShopSpec:
    """A spec with the same dates and another start."""
    moved = replace(spec, start=start)
    closures = [closure_for(outage_of(closure, spec), moved) for closure in spec.downtime]
    return replace(moved, orders=[order_in(order, spec, moved) for order in spec.orders], downtime=closures)
