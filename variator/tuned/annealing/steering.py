"""Holding a chain at its place on the front.

The front's slope says little where no chain has been, so the price of tardiness follows how late the chain really is.
"""

import math
from typing import NamedTuple

from variator.search.kernel import inner
from variator.tuned.annealing.slack import Prices

_MOST = 8.0  # the factor by which the price may change in one stretch


class Steering(NamedTuple):
    level: float = 0.0  # the tardiness to stay near
    band: float = 1.0  # the distance from it at which the price changes at the full gain
    gain: float = 0.0  # on the price's logarithm, at each survey


@inner
def steered(steering: Steering, factor: float, tardiness: int) -> float:
    beyond = min(1.0, max(-1.0, (tardiness - steering.level) / steering.band))
    return min(_MOST, max(1 / _MOST, factor * math.exp(steering.gain * beyond)))


@inner
def scaled(prices: Prices, factor: float) -> Prices:
    cost, work, load, tardiness, excess, cap, moved, reordered = prices
    return Prices(cost, work, load, tardiness * factor, excess, cap, moved, reordered)
