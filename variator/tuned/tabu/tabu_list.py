"""What a walk may not undo yet."""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.kernel import below, inner, signed
from variator.search.shop import Shop
from variator.tuned.tabu.graph import Graph

_PAIR_KEYS = 4096  # the size of the hash table of pairs; a power of two
_PAIR_MULTIPLIER = 1531  # a prime that spreads pairs over that table
_LEAST_TENURE = 2  # steps for which an option that was left is banned
_LEAST_TENURE_RANGE = 2  # the tenure is drawn from at least so many values
_STAYING_SHARE = 0.3  # of the tenure, for which an operation that moved along its machine stays put


class Move(NamedTuple):
    """An operation takes an option, just ahead of whoever has a slot now."""

    score: float  # the lower the better
    operation: int
    option: int
    slot: int  # NO_SLOT if there is no move


class TabuList(NamedTuple):
    """The step at which each ban ends."""

    option: Integers  # by option: on taking it or, for the operation that has it, on moving along its machine
    pair: Integers  # by `pair_key`: on putting one operation ahead of another


class Tenure(NamedTuple):
    """How long bans last."""

    option_share: float  # an option left is banned for a few steps, plus up to this share of the critical operations
    pair: int  # an order reversed stays so for one to two times this many steps


def new_tabu_list(shop: Shop) -> TabuList:
    return TabuList(option=np.zeros(len(shop.time), np.int64), pair=np.zeros(_PAIR_KEYS, np.int64))


@inner
def pair_key(ahead: int, behind: int) -> int:
    """A hash of two operations in this order. A collision only makes a needless ban, which does no harm."""
    return (signed(ahead) * _PAIR_MULTIPLIER + signed(behind)) & (_PAIR_KEYS - 1)


@inner
def ban_return(
    graph: Graph, tabu: TabuList, tenure: Tenure, move: Move, step: int, path_length: int, rng: np.random.Generator
) -> None:
    """Forbid undoing a move. Call this before making it. `path_length` counts the operations of a critical path."""
    operation = move.operation
    steps = _LEAST_TENURE + below(rng, int(tenure.option_share * path_length) + _LEAST_TENURE_RANGE)
    if move.option != graph.option[operation]:
        tabu.option[graph.option[operation]] = step + steps
        return
    tabu.option[move.option] = step + int(_STAYING_SHARE * steps)
    slot = graph.slot[operation]
    until = step + tenure.pair + below(rng, tenure.pair)
    for passed in graph.sequence[slot + 1 : move.slot]:  # if it goes later
        tabu.pair[pair_key(operation, passed)] = until
    for passed in graph.sequence[move.slot : slot]:  # if it goes earlier
        tabu.pair[pair_key(passed, operation)] = until
