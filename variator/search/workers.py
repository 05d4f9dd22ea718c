"""Running kernels on several threads, and calling them off."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

import numpy as np

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

_POLL_SECONDS = 0.05  # between two looks at whether to halt


class Halted(Exception):
    """The generation was cut short. Nothing of it is kept, so that a run is always a whole number of generations."""


class Workers:
    """Kernels release the GIL, so plain threads run them in parallel while this one stays free to take signals."""

    def __init__(self, threads: int, must_halt: Callable[[], bool] = lambda: False) -> None:
        self.halt = np.zeros(1, np.int64)  # a long kernel returns as soon as it sees this set
        self._must_halt = must_halt
        self._pool = ThreadPoolExecutor(threads)

    def map(self, work: Callable[[Task], Outcome], tasks: Iterable[Task]) -> list[Outcome]:
        """Do the work on each task, and give the outcomes in the order of the tasks."""
        futures = [self._pool.submit(work, task) for task in tasks]
        while wait(futures, timeout=_POLL_SECONDS).not_done:
            if self._must_halt():
                self.halt[0] = 1
                self._pool.shutdown(cancel_futures=True)
                raise Halted
        return [future.result() for future in futures]

    def map_seeded(
        self,
        work: Callable[[Task, np.random.Generator], Outcome],
        tasks: Iterable[Task],
        rngs: Iterable[np.random.Generator],
    ) -> list[Outcome]:
        """Like `map`, for random work. Each task has its own generator, so that threads cannot change the result."""
        return self.map(lambda pair: work(*pair), zip(tasks, rngs, strict=True))

    def call(self, work: Callable[[], Outcome]) -> Outcome:
        """Do one piece of work on a worker, where it can be called off."""
        (outcome,) = self.map(lambda _: work(), [None])
        return outcome

    def close(self) -> None:
        self._pool.shutdown()
