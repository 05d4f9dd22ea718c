"""From a machine for each operation and an order, to the times. It knows every part of the model."""

import numpy as np

from fjsp.model.orders import NEVER
from fjsp.model.scale import Integers
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.solution_state import SolutionState
from variator.evaluation.timing import write_values
from variator.search.kernel import kernel, signed
from variator.search.shop import Indices
from variator.tuned.annealing.chain import Chain, begin, record


@kernel
def decode(plant: ProblemArrays, board: SolutionState, wished: Indices, waiting_for: Integers, chain: Chain) -> None:
    """An operation that is wished before one that it must follow comes right after the last of those.

    `waiting_for` counts each operation's predecessors, and is used up.
    """
    placed = 0
    for operation in wished:
        board.marked[operation] = 1  # its turn has come
        board.carried[0], ready = operation, signed(waiting_for[operation] == 0)
        while ready:
            ready -= 1
            node, chain.order[placed] = board.nodes[board.carried[ready]], board.carried[ready]
            placed += 1
            for index in range(np.int64(node.more_followers) - 1, np.int64(node.more_end)):
                follower = node.follower if index < node.more_followers else plant.others[index]
                if follower < plant.operations:
                    waiting_for[follower] -= 1
                    if waiting_for[follower] == 0 and board.marked[follower]:
                        board.carried[ready] = follower
                        ready += 1
    begin(plant, board, chain, NEVER)
    record(plant, board, chain)
    write_values(plant, board, chain.values)
