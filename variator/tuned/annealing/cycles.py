"""Where a generation stands in the run's cycles of cooling and polishing.

It depends on the generation's number alone, never on a time limit, so that any run can be repeated and extended.
"""

from typing import NamedTuple

_FIRST, _GROWTH = 3, 3  # each cycle is twice as long as all before it together
_COOLING_SHARE = 0.75


class Phase(NamedTuple):
    cycle: int
    done: int  # generations of this cycle before this one
    cooling: int  # how many of its generations cool; the rest polish

    @property
    def is_cooling(self) -> bool:
        return self.done < self.cooling


def phase_of(generation: int, longest: int) -> Phase:
    """The first generation is 1. Cycles stop growing at `longest` generations."""
    cycle, done, length = 0, generation - 1, _FIRST
    while done >= length and length < longest:
        cycle, done, length = cycle + 1, done - length, min(longest, _GROWTH * length)
    return Phase(cycle + done // length, done % length, round(_COOLING_SHARE * length))
