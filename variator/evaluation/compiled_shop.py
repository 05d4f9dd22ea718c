"""Between a whole shop's solutions, which the archive holds, and those of its residual, on which the kernels work."""

import numpy as np

from fjsp.model.replan.residual import ResidualInstance
from variator.search.front import Solution
from variator.search.shop import Indices


def cut(residual: ResidualInstance, solution: Solution) -> Solution:
    option, start = residual.cut(solution.option.astype(np.int64), solution.start)
    return Solution(option.astype(np.uint32), start, solution.distance)


def joined(residual: ResidualInstance, solution: Solution) -> Solution:
    if not residual.whole.progress:
        return solution
    option, start = residual.joined(solution.option.astype(np.int64), solution.start)
    return Solution(option.astype(np.uint32), start, solution.distance)


def order_of(residual: ResidualInstance, solution: Solution) -> Indices:
    """A residual's operations in an order that respects its jobs and its queues."""
    shop = residual.shop
    takes_time = shop.option_time[solution.option] > 0
    order = np.lexsort((shop.name_rank, shop.depth, takes_time, solution.start))
    return order.astype(np.uint32)
