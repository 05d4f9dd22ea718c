"""Orders that are typed in: a rush order, or a quote that is accepted. Each is a row of the shop's orders."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import count

from fjsp.errors import InputError
from fjsp.formats.schedules.matching import Names
from fjsp.messages import quoted as in_quotes
from fjsp.model.scale import Number
from fjsp.results.result import point_of
from fjsp.timing.padding import padded_completion
from mohea.amounts import amount
from mohea.board.board import Board
from mohea.board.consequences import Consequence, listed
from mohea.board.proposals import with_schedule
from mohea.board.rows import rows_of
from mohea.board.spec_dates import in_spec
from mohea.board.timing import with_rows
from mohea.board.words import rough_span, when
from mohea.quoting.promises import Promise
from mohea.quoting.quotes import Quote, quoted
from mohea.report.text.punctuality import if_work_overruns


def free_name(board: Board, stem: str) -> str:
    """The first of "Rush 1", "Rush 2" and so on that is no order's name."""
    taken = Names(board.instance.jobs)
    return next(name for name in (f"{stem} {number}" for number in count(1)) if taken.find(name) is None)


def highest_weight(board: Board) -> Number:
    return max((order.weight for order in board.shop.spec.orders), default=1)


def quote_for(board: Board, name: str, product: str, quantity: str) -> Quote:
    if not name:
        raise InputError("The order needs a name or a number.")
    plan = point_of(board.schedule, ("makespan",))
    shop = replace(board.shop.instance, allowance=board.instance.allowance)
    return quoted(shop, plan, board.now, product, quantity, name=name)


def promise_consequences(promise: Promise) -> list[Consequence]:
    """When a promise's order is complete, who pays for that, and what it costs."""
    instance = promise.fitted.instance
    dates = instance.dates
    assert dates
    planned = when(dates.moment(promise.fitted.completion[-1]))
    padded = when(dates.moment(padded_completion(promise.fitted)[-1]))
    found = [Consequence("plain", f"Complete {planned}, or {padded} {if_work_overruns(instance)}.")]
    late = []
    later = []
    for order, due, before, after in promise.delays:
        assert isinstance(before, datetime)
        assert isinstance(after, datetime)
        if isinstance(due, datetime) and before <= due:
            late.append(f"{order} by {rough_span(after - due)}")
        else:
            later.append(f"{order} by {rough_span(after - before)}")
    found += [*listed("bad", "Becomes late", late), *listed("bad", "Ends later", later)]
    found += listed("doubtful", "Now at risk", promise.at_risk)
    if instance.has_costs and promise.cost > 0:
        found.append(
            Consequence("plain", f"It costs {amount(instance, 'cost', instance.cost_scale.ticks(promise.cost))}.")
        )
    return found


def with_order(board: Board, promise: Promise, due: date, weight: Number) -> Board:
    """The board with a promise's order, which is due at the end of a day, and with the plan that makes room for it."""
    spec = promise.shop.spec
    assert spec
    if due < board.now.date():
        raise InputError("That due date has passed.")
    name = str(promise.order["order"])
    end_of_day = in_spec(datetime.combine(due + timedelta(days=1), time()), spec)
    orders = [order._replace(due=end_of_day, weight=weight) if order.name == name else order for order in spec.orders]
    shop = board.shop.changed_to(replace(spec, orders=orders))
    if name not in shop.instance.jobs:  # such as Total, in the last row
        raise InputError(f"A table would not keep an order named {in_quotes(name)}. Give it another name.")
    changed = replace(board, shop=shop, typed_orders=(*board.typed_orders, name))
    return with_schedule(changed, promise.plan.schedule)


def without_order(board: Board, name: str) -> Board:
    """The board without a typed order, and without any work that was done on it."""
    if name not in board.typed_orders:
        raise InputError(f"{in_quotes(name)} was not typed here. An export's order goes with the next export.")
    spec = board.shop.spec
    shop = board.shop.changed_to(replace(spec, orders=[order for order in spec.orders if order.name != name]))
    typed = tuple(order for order in board.typed_orders if order != name)
    return with_rows(replace(board, shop=shop, typed_orders=typed), rows_of(board.schedule, shop.instance))
