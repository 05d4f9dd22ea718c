"""What a user's own algorithm sees. `mohea` exports these two classes, for annotations."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True, eq=False)
class Candidate:
    """A schedule that `Problem.evaluate` has made. Its arrays cannot be changed; copy them."""

    machines: NDArray[np.int64]  # by operation
    order: NDArray[np.int64]  # the operations as they were placed
    starts: NDArray[np.float64]  # by operation
    values: tuple[float, ...]  # in the order of the objectives
    genes: NDArray[Any]  # as given


@dataclass(frozen=True, eq=False)
class Problem:
    """The operations to schedule, numbered job by job from 0. Times and costs are in the shop's units."""

    objectives: tuple[str, ...]
    jobs: Sequence[int]  # by operation, as are the next four
    predecessors: Sequence[Sequence[int]]
    machines: Sequence[Sequence[int]]  # those that can do it
    times: Sequence[Sequence[float]]  # on each of those
    costs: Sequence[Sequence[float]]
    _evaluate: Callable[[ArrayLike, ArrayLike, ArrayLike], Candidate]

    def evaluate(self, machines: ArrayLike, order: ArrayLike, genes: ArrayLike = ()) -> Candidate:
        """Place the operations in `order`, each on its machine and as early as all of the shop's rules allow.

        One that comes before an operation that it must follow is held back until that is placed. Every call counts
        as an evaluation, and its schedule is offered to the front. `genes` are any numbers to keep with the
        candidate; all that the algorithm returns must have equally many.
        """
        return self._evaluate(machines, order, genes)
