"""What is asked of each job."""

from dataclasses import dataclass, replace

import numpy as np

from fjsp.model.scale import Integers

NEVER = 2**60  # the due date of a job that has none


@dataclass(frozen=True, eq=False)
class Orders:
    """Arrays by job. `products` and `quantities` are only for showing: the times have them worked in."""

    release: Integers
    due: Integers
    weight: Integers  # in ticks of 10**-weight_decimals
    weight_decimals: int = 0
    after: tuple[tuple[int, int], ...] = ()  # (a job, one that waits for it)
    products: tuple[str, ...] = ()
    quantities: tuple[str, ...] = ()

    @classmethod
    def none_for(cls, jobs: int) -> "Orders":
        return cls(np.zeros(jobs, np.int64), np.full(jobs, NEVER), np.ones(jobs, np.int64))

    @property
    def has_due(self) -> bool:
        return bool((self.due < NEVER).any())

    def reclocked(self, factor: int, delay: int) -> "Orders":
        due = np.where(self.due < NEVER, self.due * factor + delay, NEVER)
        return replace(self, release=self.release * factor + delay, due=due)
