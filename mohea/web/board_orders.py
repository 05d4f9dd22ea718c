"""The board's forms for a new order: a rush order, and "When could it ship?" with its acceptance."""

from datetime import date, datetime

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from fjsp.errors import InputError
from mohea.amounts import short_day_text
from mohea.board.board import Board
from mohea.board.consequences import Consequence
from mohea.board.orders import free_name, highest_weight, promise_consequences, quote_for, with_order, without_order
from mohea.board.words import when
from mohea.quoting.new_order import products_of
from mohea.quoting.promises import Promise
from mohea.quoting.quotes import Quote
from mohea.web.board_changes import Change, answer
from mohea.web.board_fields import day_field, text_field, weight_field
from mohea.web.board_views import board_at_present
from mohea.web.desk import version_of
from mohea.web.site import site

orders = Blueprint("orders", __name__, url_prefix="/board")


@orders.get("/order")
def form() -> ResponseReturnValue:
    board = board_at_present()
    is_rush = "rush" in request.args
    return render_template(
        "board/order.html",
        is_rush=is_rush,
        products=products_of(board.shop.instance),
        name=free_name(board, "Rush" if is_rush else "Quote"),
        weight=highest_weight(board),
        today=board.now.date(),
    )


@orders.get("/quote")
def quote() -> ResponseReturnValue:
    """The dates that could be promised, each with a button that accepts it. Nothing is changed."""
    version = version_of(site().desk.latest())
    try:
        found = _quote(board_at_present())
    except InputError as error:
        return render_template("board/quote.html", mistake=error)
    promises = {"harmless": found.harmless}
    if found.soonest is not found.harmless:
        promises["soonest"] = found.soonest
    return render_template(
        "board/quote.html",
        mistake=None,
        promises=promises,
        warnings=found.warnings,
        consequences_of=promise_consequences,
        day_text=short_day_text,
        version=version,
    )


@orders.post("/order")
def add() -> ResponseReturnValue:
    """A quote that is accepted, or a rush order with its own due date, which goes where it makes no other late."""

    def change(board: Board) -> Change:
        found = _quote(board)
        if "promise" in request.values:
            promise, due = _accepted(found)
        else:
            promise, due = found.harmless, day_field("due")
        changed = with_order(board, promise, due, weight_field())
        order = promise.order
        what = f"{order['quantity']} \N{MULTIPLICATION SIGN} {order['product']}"
        remarks = [Consequence("plain", f"It will be complete at {when(_completion(changed))}.")]
        remarks += [Consequence("doubtful", warning) for warning in found.warnings]
        return Change(changed, f"{order['order']} is a new order: {what}, due {short_day_text(due)}.", tuple(remarks))

    return answer(change)


def _completion(board: Board) -> datetime:
    """When the order that was added last is complete."""
    return board.dates.moment(board.schedule.completion[board.instance.jobs.index(board.typed_orders[-1])])


def _quote(board: Board) -> Quote:
    return quote_for(board, text_field("order"), request.values.get("product", ""), text_field("quantity"))


def _accepted(found: Quote) -> tuple[Promise, date]:
    """The promise that the planner saw. Its button has its kind, its date, and the version that it was made from."""
    kind, _, seen = request.values["promise"].partition(" ")
    promise = found.soonest if kind == "soonest" else found.harmless
    assert isinstance(promise.due, date)
    if seen != f"{promise.due} {version_of(site().desk.latest())}":
        raise InputError("The board has changed since that date was worked out. Ask again.")
    return promise, promise.due


@orders.post("/order/withdraw")
def withdraw() -> ResponseReturnValue:
    name = request.values.get("order", "")
    return answer(lambda board: Change(without_order(board, name), f"{name} is withdrawn."))
