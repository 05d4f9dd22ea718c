"""The typical sizes in a shop. Weights and temperatures are multiples of these, so that no unit matters."""

from typing import NamedTuple

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from variator.evaluation.compiled_shop import CompiledShop
from variator.search.shop import COST

_CHANGEOVER_SHARE = 0.25  # of the median changeover's cost, that a move typically saves


class ShopScales(NamedTuple):
    """A shop's typical sizes, in ticks. None is 0."""

    time: float  # of an operation
    saving: float  # what a move saves: in cost if that is an objective, or else in machine time
    weight: float  # of an order that has a due date


def typical_time(instance: Instance) -> float:
    return float(max(1, instance.option_time.mean()))


def scales_of(shop: CompiledShop) -> ShopScales:
    orders = shop.instance.orders
    weights = orders.weight[orders.due < NEVER]
    return ShopScales(
        time=typical_time(shop.instance),
        saving=_typical_saving(shop),
        weight=float(max(1, weights.mean())) if len(weights) else 1.0,
    )


def _typical_saving(shop: CompiledShop) -> float:
    """The mean gap between an operation's dearest and cheapest option, plus a share of a changeover."""
    instance = shop.instance
    wants_cost = shop.problem.wanted[COST]
    amounts = instance.option_cost if wants_cost else instance.option_time
    first = instance.first_option[:-1]
    saving = (np.maximum.reduceat(amounts, first) - np.minimum.reduceat(amounts, first)).mean()
    changeover_costs = shop.problem.changeovers.cost
    if wants_cost and changeover_costs.any():
        saving += _CHANGEOVER_SHARE * np.median(changeover_costs[changeover_costs > 0])
    return float(saving) or 1.0
