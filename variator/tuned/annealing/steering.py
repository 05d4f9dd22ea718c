"""Holding a chain at its place on the front.

The front's slope says little where no chain has been, so the weight of tardiness follows how late the chain really is.
"""

import math
from typing import NamedTuple

from variator.search.kernel import inner

_LARGEST_FACTOR = 8.0  # by which the weight may rise or fall in one stretch


class Steering(NamedTuple):
    """An integral controller on the logarithm of the weight of tardiness. The default one does nothing."""

    level: float = 0.0  # the tardiness to stay near, in ticks
    band: float = 1.0  # the distance from it at which the weight changes at the full gain
    gain: float = 0.0  # the most that the logarithm changes at one update


@inner
def steered(steering: Steering, factor: float, tardiness: int) -> float:
    """The next factor on the weight of tardiness: higher if the chain is later than its level, and else lower."""
    error = min(1.0, max(-1.0, (tardiness - steering.level) / steering.band))
    factor *= math.exp(steering.gain * error)
    return min(_LARGEST_FACTOR, max(1 / _LARGEST_FACTOR, factor))
