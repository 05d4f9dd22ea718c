"""Where a generation stands in the run's cycles. Each is one long cooling, and then some short ones that polish.

It depends on the generation's number alone, never on a time limit, so that any run can be repeated and extended.
"""

from typing import NamedTuple

_FIRST, _GROWTH = 3, 3  # each cycle is twice as long as all before it together
_LONG_SHARE, _LONG_SHARE_TRADING = 0.75, 0.4  # a front has many points to polish
_POLISHES = 16  # in a cycle that has room for as many


class Phase(NamedTuple):
    cycle: int
    is_polish: bool
    done: int  # generations of this cooling before this one
    length: int  # of this cooling


def phase_of(generation: int, longest: int, is_trading: bool) -> Phase:
    """The first generation is 1. Cycles stop growing at `longest` generations."""
    cycle, done, length = 0, generation - 1, _FIRST
    while done >= length and length < longest:
        cycle, done, length = cycle + 1, done - length, min(longest, _GROWTH * length)
    cycle, done = cycle + done // length, done % length
    polishing = (1 - (_LONG_SHARE_TRADING if is_trading else _LONG_SHARE)) * length
    short = max(1, round(polishing / _POLISHES))
    long = length - int(polishing) // short * short
    return Phase(cycle, False, done, long) if done < long else Phase(cycle, True, (done - long) % short, short)
