"""Between a whole shop's solutions, which the archive holds, and those of its remainder, on which the kernels work."""

import numpy as np

from fjsp.model.replan.residual import Remainder
from variator.search.front import Solution
from variator.search.shop import Indices


def cut(remainder: Remainder, solution: Solution) -> Solution:
    option, start = remainder.cut(solution.option.astype(np.int64), solution.start)
    return Solution(option.astype(np.uint32), start, solution.distance)


def joined(remainder: Remainder, solution: Solution) -> Solution:
    if not remainder.whole.standing:
        return solution
    option, start = remainder.joined(solution.option.astype(np.int64), solution.start)
    return Solution(option.astype(np.uint32), start, solution.distance)


def order_of(remainder: Remainder, solution: Solution) -> Indices:
    """A remainder's operations in an order that respects its jobs and its queues."""
    shop = remainder.shop
    takes_time = shop.option_time[solution.option] > 0
    order = np.lexsort((shop.name_rank, shop.depth, takes_time, solution.start))
    return order.astype(np.uint32)
