"""Where a generation stands in the run's cycles. Each has a chase, one long cooling, and some short ones that polish.

It depends on the generation's number alone, never on a time limit, so that any run can be repeated and extended.
"""

from enum import Enum, auto
from typing import NamedTuple

from variator.tuned.annealing.regimes import Regime


class CyclePart(Enum):
    """What the chains do in a generation."""

    CHASE = auto()  # seek less lateness, whatever it costs
    LONG_COOLING = auto()
    POLISH = auto()


class Phase(NamedTuple):
    """A generation's place in its cooling. A chase counts as coolings of one generation."""

    cycle: int  # counted from 0
    part: CyclePart
    done: int  # generations of this cooling before this one
    length: int  # of this cooling, in generations


def phase_of(generation: int, longest_cycle: int, regime: Regime) -> Phase:
    """The phase of a generation, of which the first is 1. Cycles stop growing at `longest_cycle` generations."""
    cycle = 0
    done = generation - 1
    cycle_length = regime.first_cycle
    while done >= cycle_length and cycle_length < longest_cycle:
        cycle += 1
        done -= cycle_length
        cycle_length = min(longest_cycle, regime.growth * cycle_length)
    full_cycles, done = divmod(done, cycle_length)
    cycle += full_cycles

    chase_length = round(regime.chase_share * cycle_length)
    if done < chase_length:
        return Phase(cycle, CyclePart.CHASE, done=0, length=1)
    done -= chase_length

    polishing = (1 - regime.chase_share - regime.long_share) * cycle_length
    polish_length = max(1, round(polishing / regime.polishes))
    polishes = int(polishing) // polish_length
    long_length = cycle_length - chase_length - polishes * polish_length
    if done < long_length:
        return Phase(cycle, CyclePart.LONG_COOLING, done=done, length=long_length)
    return Phase(cycle, CyclePart.POLISH, done=(done - long_length) % polish_length, length=polish_length)
