"""What is asked of each job: its release, its due date and its weight."""

from dataclasses import dataclass, replace

import numpy as np

from fjsp.model.precedence import Arc
from fjsp.model.scale import Integers

NEVER = 2**60  # the due date of a job that has none


@dataclass(frozen=True, eq=False)
class Orders:
    """The orders' arrays, by job."""

    release: Integers
    due: Integers
    weight: Integers  # of the job's tardiness, in ticks of 10**-weight_decimals
    weight_decimals: int = 0
    after: tuple[Arc, ...] = ()  # (a job, one that waits until it is complete)
    products: tuple[str, ...] = ()  # only for showing
    quantities: tuple[str, ...] = ()  # only for showing, as the options' times and costs have them worked in

    @classmethod
    def none_for(cls, jobs: int) -> "Orders":
        """The orders of the paper's shop: all are released at time 0, and none is due."""
        return cls(release=np.zeros(jobs, np.int64), due=np.full(jobs, NEVER), weight=np.ones(jobs, np.int64))

    @property
    def has_due(self) -> bool:
        """Whether any job has a due date."""
        return bool((self.due < NEVER).any())

    def tardiness(self, completion: Integers) -> Integers:
        """How long after its due date each job is complete, or 0 if it is on time."""
        return np.maximum(completion - self.due, 0)

    def weighted_tardiness(self, completion: Integers) -> int:
        """The objective `tardiness`, given each job's completion."""
        return int((self.tardiness(completion) * self.weight).sum())

    def reclocked(self, factor: int, delay: int) -> "Orders":
        """The same orders on a clock on which moment t is `t * factor + delay`."""
        due = np.where(self.due < NEVER, self.due * factor + delay, NEVER)
        return replace(self, release=self.release * factor + delay, due=due)
