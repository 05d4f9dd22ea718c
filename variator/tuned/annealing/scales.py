"""The typical sizes in a shop. Weights and temperatures are multiples of these, so that no unit matters."""

from typing import NamedTuple

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from variator.evaluation.compiled_shop import CompiledShop
from variator.search.shop import COST

_CHANGEOVER_SHARE = 0.25  # of the median changeover's cost, that a move typically saves


class ShopScales(NamedTuple):
    """A shop's typical sizes, in ticks. None but the last is 0."""

    time: float  # of an operation
    saving: float  # what a move saves: in cost if that is an objective, or else in machine time
    weight: float  # of an order that has a due date
    changeover: float  # the median cost of those that cost something, if cost is an objective


def typical_time(instance: Instance) -> float:
    return float(max(1, instance.option_time.mean()))


def scales_of(shop: CompiledShop) -> ShopScales:
    orders = shop.instance.orders
    weights = orders.weight[orders.due < NEVER]
    changeover = _typical_changeover(shop)
    saving = _gap_between_options(shop) + _CHANGEOVER_SHARE * changeover
    return ShopScales(
        time=typical_time(shop.instance),
        saving=saving or 1.0,
        weight=float(max(1, weights.mean())) if len(weights) else 1.0,
        changeover=changeover,
    )


def _gap_between_options(shop: CompiledShop) -> float:
    """The mean gap between an operation's dearest and cheapest option."""
    instance = shop.instance
    amounts = instance.option_cost if shop.problem.wanted[COST] else instance.option_time
    first = instance.first_option[:-1]
    return float((np.maximum.reduceat(amounts, first) - np.minimum.reduceat(amounts, first)).mean())


def _typical_changeover(shop: CompiledShop) -> float:
    costs = shop.problem.changeovers.cost
    if not (shop.problem.wanted[COST] and costs.any()):
        return 0.0
    return float(np.median(costs[costs > 0]))
