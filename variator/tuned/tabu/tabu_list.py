"""What a walk may not undo yet."""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.search.kernel import below, inner, signed
from variator.search.shop import Shop
from variator.tuned.tabu.graph import Graph

_PAIRS = 4096
_STAYING_SHARE = 0.3  # of the tenure, for which an operation that moved along its machine stays put


class Tabu(NamedTuple):
    """The step at which each ban ends."""

    option: Integers  # on taking this option, or on moving along its machine
    pair: Integers  # on putting one operation ahead of another; hashed, as a rare needless ban does no harm


class Tenure(NamedTuple):
    option_share: float  # an option left is banned for a few steps, plus up to this share of the critical path's length
    pair: int  # an order reversed stays so for one to two times this many steps


def new_tabu(shop: Shop) -> Tabu:
    return Tabu(np.zeros(len(shop.time), np.int64), np.zeros(_PAIRS, np.int64))


@inner
def pair_key(ahead: int, behind: int) -> int:
    return (signed(ahead) * 1531 + signed(behind)) & (_PAIRS - 1)


@inner
def ban_return(
    graph: Graph, tabu: Tabu, tenure: Tenure, move: tuple[int, int, int], step: int, path: int, rng: np.random.Generator
) -> None:
    """Forbid undoing the move of an operation to an option and a slot. Call this before making it."""
    operation, option, target = move
    steps = 2 + below(rng, int(tenure.option_share * path) + 2)
    if option != graph.option[operation]:
        tabu.option[graph.option[operation]] = step + steps
        return
    tabu.option[option] = step + int(_STAYING_SHARE * steps)
    slot, until = graph.slot[operation], step + tenure.pair + below(rng, tenure.pair)
    for passed in graph.sequence[slot + 1 : target]:
        tabu.pair[pair_key(operation, passed)] = until
    for passed in graph.sequence[target:slot]:
        tabu.pair[pair_key(passed, operation)] = until
