"""Where a generation stands in the run's cycles. Each is one long cooling, and then some short ones that polish.

It depends on the generation's number alone, never on a time limit, so that any run can be repeated and extended.
"""

from typing import NamedTuple

_FIRST_LENGTH = 3  # of the first cycle, in generations
_GROWTH = 3  # from one cycle's length to the next, so that each is twice as long as all before it together
_LONG_SHARE = 0.75  # of a cycle, for its long cooling
_LONG_SHARE_TRADING = 0.4  # the same where there is a front, which has many points to polish
_POLISHES = 16  # in a cycle that has room for as many


class Phase(NamedTuple):
    """A generation's place in its cooling."""

    cycle: int  # counted from 0
    is_polish: bool  # whether the cooling is a short one
    done: int  # generations of this cooling before this one
    length: int  # of this cooling, in generations


def phase_of(generation: int, longest_cycle: int, is_trading: bool) -> Phase:
    """The phase of a generation, of which the first is 1. Cycles stop growing at `longest_cycle` generations."""
    cycle = 0
    done = generation - 1
    cycle_length = _FIRST_LENGTH
    while done >= cycle_length and cycle_length < longest_cycle:
        cycle += 1
        done -= cycle_length
        cycle_length = min(longest_cycle, _GROWTH * cycle_length)
    full_cycles, done = divmod(done, cycle_length)
    cycle += full_cycles

    long_share = _LONG_SHARE_TRADING if is_trading else _LONG_SHARE
    polishing = (1 - long_share) * cycle_length
    polish_length = max(1, round(polishing / _POLISHES))
    polishes = int(polishing) // polish_length
    long_length = cycle_length - polishes * polish_length
    if done < long_length:
        return Phase(cycle, is_polish=False, done=done, length=long_length)
    return Phase(cycle, is_polish=True, done=(done - long_length) % polish_length, length=polish_length)
