"""Exact decimals, held as whole numbers of ticks."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Number: TypeAlias = int | Decimal
Integers: TypeAlias = NDArray[np.int64]

# A double holds any decimal of 15 digits, so below this JSON, PISA's files and a browser all see exact values.
MAX_TICKS = 10**15


def exact(number: Number | float) -> Number:
    """The number as it was written: the float 0.1 is the decimal 0.1."""
    return Decimal(str(number)) if isinstance(number, float) else number


def decimals_of(number: Number) -> int:
    """How many decimal places a finite number needs."""
    if isinstance(number, int):
        return 0
    return max(0, -int(number.normalize().as_tuple().exponent))


@dataclass(frozen=True)
class Scale:
    """A quantity counted in ticks of 10**-decimals units. The unit is a label such as "min", or empty."""

    decimals: int = 0
    unit: str = ""

    @classmethod
    def fitting(cls, numbers: Iterable[Number], unit: str = "") -> "Scale":
        return cls(max(map(decimals_of, set(numbers)), default=0), unit)

    @property
    def ticks_per_unit(self) -> int:
        return int(10**self.decimals)

    def ticks(self, number: Number) -> int:
        """The ticks in a number that has no more decimals than this scale."""
        return int(number * self.ticks_per_unit)

    def number(self, ticks: int) -> Number:
        whole, rest = divmod(int(ticks), self.ticks_per_unit)
        return Decimal(int(ticks)).scaleb(-self.decimals).normalize() if rest else whole

    def text(self, ticks: int) -> str:
        number = self.number(ticks)
        return str(number) if isinstance(number, int) else f"{number:f}"

    def plain(self, ticks: Integers) -> list[float]:
        """Numbers for JSON: ints, or floats that print as the exact decimal."""
        values: list[float] = (ticks / self.ticks_per_unit if self.decimals else ticks).tolist()
        return values
