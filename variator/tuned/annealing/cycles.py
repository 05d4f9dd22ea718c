"""Where a generation stands in the run's cycles of cooling and polishing.

It depends on the generation's number alone, never on a time limit, so that any run can be repeated and extended.
"""

from typing import NamedTuple

K = dict(first=3, growth=3.0, cool=0.75, longest=3e6)


class Phase(NamedTuple):
    cycle: int
    done: int  # generations of this cycle before this one
    cooling: int  # how many of its generations cool; the rest polish

    @property
    def is_cooling(self) -> bool:
        return self.done < self.cooling


def phase_of(generation: int, longest: int) -> Phase:
    """Each cycle is longer than all before it together, up to `longest`. The first generation is 1."""
    cycle, done, length = 0, generation - 1, K["first"]
    while done >= length and length < longest:
        cycle, done, length = cycle + 1, done - length, min(longest, round(K["growth"] * length))
    return Phase(cycle + done // length, done % length, round(K["cool"] * length))
