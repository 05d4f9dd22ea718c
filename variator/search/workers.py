"""Running kernels on several threads, and calling them off."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

import numpy as np

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


class Halted(Exception):
    """The generation was cut short. Nothing of it is kept, so that a run is always a whole number of generations."""


class Workers:
    """Kernels release the GIL, so plain threads run them in parallel while this one stays free to take signals."""

    def __init__(self, threads: int, must_halt: Callable[[], bool] = lambda: False) -> None:
        self.halt = np.zeros(1, np.int64)  # a long kernel returns as soon as it sees this set
        self._must_halt = must_halt
        self._pool = ThreadPoolExecutor(threads)

    def map(self, work: Callable[[Task], Outcome], tasks: Iterable[Task]) -> list[Outcome]:
        """Outcomes in the order of the tasks. Give each task its own generator, or threads would change the result."""
        futures = [self._pool.submit(work, task) for task in tasks]
        while wait(futures, timeout=0.05).not_done:
            if self._must_halt():
                self.halt[0] = 1
                self._pool.shutdown(cancel_futures=True)
                raise Halted
        return [future.result() for future in futures]

    def close(self) -> None:
        self._pool.shutdown()
