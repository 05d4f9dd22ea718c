"""Exact decimals, held as whole numbers of ticks."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Number: TypeAlias = int | Decimal
Integers: TypeAlias = NDArray[np.int64]
Booleans: TypeAlias = NDArray[np.bool_]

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
        """The coarsest scale on which all the numbers are whole ticks."""
        return cls(max(map(decimals_of, set(numbers)), default=0), unit)

    @property
    def ticks_per_unit(self) -> int:
        return int(10**self.decimals)

    def ticks(self, number: Number) -> int:
        """The ticks in a number that has no more decimals than this scale."""
        return int(number * self.ticks_per_unit)

    def number(self, ticks: int) -> Number:
        """So many ticks in units: an int if that is whole, and otherwise a Decimal."""
        units, leftover = divmod(int(ticks), self.ticks_per_unit)
        if not leftover:
            return units
        return Decimal(int(ticks)).scaleb(-self.decimals).normalize()

    def text(self, ticks: int) -> str:
        """So many ticks in units, written out with no exponent."""
        number = self.number(ticks)
        return str(number) if isinstance(number, int) else f"{number:f}"

    def plain(self, ticks: Integers) -> list[float]:
        """Ticks as numbers for JSON: ints, or floats that print as the exact decimal."""
        if not self.decimals:
            return ticks.tolist()
        return (ticks / self.ticks_per_unit).tolist()
