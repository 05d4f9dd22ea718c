"""The order that a quote is for, and the shop with that order in it."""

from collections.abc import Collection
from dataclasses import replace
from decimal import Decimal
from itertools import count

from fjsp.errors import InputError
from fjsp.formats import limits
from fjsp.formats.text.amounts import as_number
from fjsp.formats.text.numerals import parse_numeral
from fjsp.messages import quoted, unknown
from fjsp.model.build.builder import build_shop
from fjsp.model.build.reporter import MOST_OFFERED
from fjsp.model.instance import Instance
from fjsp.model.scale import Number
from fjsp.model.specs import OrderSpec, ShopSpec


def products_of(shop: Instance) -> list[str]:
    """The products that a shop can be asked for."""
    return list(_models(shop.spec)) if shop.spec else []


def order_for(shop: Instance, product: str, quantity: Number | float | str, name: str) -> OrderSpec:
    """An order with no due date. The product may be typed in any case, if no other differs from it only so."""
    models = _models(_spec_of(shop))
    typed = str(product).strip()
    alike = [typed] if typed in models else [known for known in models if known.casefold() == typed.casefold()]
    if len(alike) != 1:
        raise InputError(unknown("product", typed, models, MOST_OFFERED))
    if name.casefold() in map(str.casefold, shop.jobs):
        raise InputError(f"{shop.name} has an order {quoted(name)} already")
    if len(name) > limits.NAME_LENGTH:
        raise InputError(f"the order's name is over {limits.NAME_LENGTH:,} characters")
    model = models[alike[0]]
    return OrderSpec(name, alike[0], _quantity_of(quantity), family=model.family, routing=model.routing)


def free_name(taken: Collection[str]) -> str:
    """The first of Quote 1, Quote 2 and so on that is not taken."""
    folded = {name.casefold() for name in taken}
    return next(name for number in count(1) if (name := f"Quote {number}").casefold() not in folded)


def with_order(shop: Instance, order: OrderSpec) -> Instance:
    """The shop with one more order, which is its last job."""
    spec = _spec_of(shop)
    longer = build_shop(shop.name, replace(spec, orders=[*_orders_of(spec), order]))
    return replace(longer, allowance=shop.allowance, left_out=shop.left_out, origin=shop.origin)


def quantity_warnings(shop: Instance, order: OrderSpec) -> list[str]:
    """A warning if an order's quantity bears on none of its times, as in a table that gives each lot's whole time."""
    spec = _spec_of(shop)
    machine_speeds = any(machine.speed for machine in spec.machines)
    routing = spec.routings[order.routing or order.product]
    options = [option for operation in routing.values() for option in operation.options]
    if any(option.time_per_piece or option.speed or (machine_speeds and not option.time) for option in options):
        return []
    listed = _models(spec)[order.product].quantity
    if order.quantity == listed:
        return []
    return [f"{order.product} has no time per piece, so {order.quantity} are taken to need as long as {listed}"]


def _spec_of(shop: Instance) -> ShopSpec:
    if not shop.spec:
        raise InputError(f"{shop.name} has no products to quote; give the shop's own tables")
    return shop.spec


def _orders_of(spec: ShopSpec) -> list[OrderSpec]:
    return list(spec.orders or map(OrderSpec, spec.routings))


def _models(spec: ShopSpec) -> dict[str, OrderSpec]:
    """For each product, an order that tells how it is made: its last one, if it has any."""
    ordered = {order.product or order.name: order for order in _orders_of(spec)}
    used = {order.routing or order.product or order.name for order in _orders_of(spec)}
    unordered = {routing: OrderSpec(routing) for routing in spec.routings if routing not in used}
    return dict(sorted({**unordered, **ordered}.items()))


def _quantity_of(typed: Number | float | str) -> Number:
    text = str(typed).strip()
    numeral = parse_numeral(text)
    if isinstance(typed, str) and numeral and numeral.is_ambiguous:
        raise InputError(f"the quantity {text} could be read in two ways; write it with no mark between thousands")
    try:
        quantity = Decimal(text.replace(",", "."))
    except ArithmeticError:
        quantity = Decimal(0)
    if not (quantity.is_finite() and 0 < quantity < limits.NUMBER and round(quantity, limits.ROUNDED_DECIMALS)):
        raise InputError(f"expected a quantity above 0, such as 40, found {quoted(text)}")
    return as_number(round(quantity, limits.ROUNDED_DECIMALS))
