"""What one chain works on for a whole cooling, and how a checkpoint stores that."""

from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from variator.search.shop import Reals

LEAST_RATE = 1e-3  # steering lowers a rate no further
HIGHEST_RATE = 30  # and neither steering nor the front's slope raises it further

_STORED_PUSH = -1.0  # a stored row has this for its place if the chain pushes the end


class ChainRole(Enum):
    """What a chain does for the front."""

    PUSH_END = auto()  # seek less lateness than any point has yet
    HOLD_PLACE = auto()  # stay at a place on the front, and save there


@dataclass(frozen=True)
class ChainTarget:
    """One scalarisation of the objectives. Rates are multiples of the shop's usual rate."""

    role: ChainRole
    place: float  # from 0 at the front's least lateness to 1 at the end of its useful part; 0 when pushing the end
    rate: float  # on the leading time objective
    work_rate: float  # on total workload, where cost is wanted too
    other_rate: float  # on any further time objective
    cap: float = 0  # on the makespan, in ticks, where tardiness leads
    warmth: float = 1  # the share of the whole cooling that the chain goes through, counted from its cold end
    moved_rate: float = 1  # on moved operations, as a multiple of the least price of a change

    def steered(self, factor: float) -> "ChainTarget":
        """This target with the factor that steering has left on its rate."""
        return replace(self, rate=float(np.clip(self.rate * factor, LEAST_RATE, HIGHEST_RATE)))

    def as_row(self) -> list[float]:
        """The numbers that a checkpoint stores."""
        place = _STORED_PUSH if self.role is ChainRole.PUSH_END else self.place
        return [place, self.rate, self.work_rate, self.other_rate, self.cap, self.warmth, self.moved_rate]

    @classmethod
    def from_row(cls, row: Reals) -> "ChainTarget":
        place, *other_fields = row
        if place == _STORED_PUSH:
            return cls(ChainRole.PUSH_END, 0.0, *other_fields)
        return cls(ChainRole.HOLD_PLACE, place, *other_fields)
