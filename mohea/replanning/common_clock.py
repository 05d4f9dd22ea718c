"""A clock on which a shop's own times and all moments of its plan in use are whole ticks."""

from collections.abc import Collection
from dataclasses import replace
from decimal import Decimal

from fjsp.model.dates import UNIT_SECONDS
from fjsp.model.instance import Instance
from fjsp.model.reclocking import reaching_back, reclocked
from fjsp.model.scale import Number, Scale

_ROUND_DECIMALS = 2  # an hour with more, such as 14:37, is better counted in minutes
_READER_ROUNDING = Decimal("0.0001")  # how far the reader may have left a whole minute off, in hours or days


class CommonClock:
    """A shop on a clock that is fine enough, and starts early enough, to hold some moments."""

    def __init__(self, shop: Instance, moments: Collection[Number]) -> None:
        shop, self._delay = reaching_back(shop, min(moments))
        own_scale = shop.time_scale
        needed_decimals = max(own_scale.decimals, Scale.fitting(moments).decimals)
        round_decimals = max(own_scale.decimals, _ROUND_DECIMALS)

        if shop.start and own_scale.unit in ("d", "h") and needed_decimals > round_decimals:
            unit = "min"
            self._factor = UNIT_SECONDS[own_scale.unit] // UNIT_SECONDS[unit]
            self._most_decimals = round_decimals
        else:
            unit = own_scale.unit
            self._factor = 1
            self._most_decimals = needed_decimals

        decimals = max(own_scale.decimals, Scale.fitting(map(self._in_new_unit, moments)).decimals)
        self.instance = reclocked(shop, replace(own_scale, unit=unit, decimals=decimals))

    def ticks(self, moment: Number) -> int:
        """The ticks of a moment that is given as the shop was read: in its unit, and since its start."""
        return self.instance.time_scale.ticks(self._in_new_unit(moment))

    def _in_new_unit(self, moment: Number) -> Decimal:
        exact = Decimal(moment + self._delay) * self._factor
        whole = Decimal(round(exact))
        if self._factor > 1 and abs(exact - whole) <= _READER_ROUNDING * self._factor:
            return whole
        return round(exact, self._most_decimals)
