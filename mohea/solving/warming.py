"""Compiling the search's kernels in the background, before anybody has asked for a run."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from threading import Event, Thread

from mohea.solving.processes import Workspace
from mohea_system.cores import usable_cores
from variator.shop_kinds import ShopKind

_MOST_PROCESSES = 2  # which leaves a larger computer's other cores to its user
_POLL_SECONDS = 0.2


@contextmanager
def warming_up(must_yield: Callable[[], bool]) -> Iterator[None]:
    """Fill the cache for every kind of shop, but never while `must_yield` says that a search needs the cores."""
    is_over = Event()

    def warm_up() -> None:
        with suppress(OSError):  # each run then compiles for itself
            while not is_over.is_set():
                if must_yield():
                    is_over.wait(_POLL_SECONDS)
                elif _compile_until(lambda: is_over.is_set() or must_yield()):
                    return

    thread = Thread(target=warm_up, daemon=True)
    thread.start()
    try:
        yield
    finally:
        is_over.set()
        thread.join()


def _compile_until(must_stop: Callable[[], bool]) -> bool:
    """Whether the compilers came to their end. If they are stopped, each loses only the kernel that it was at."""
    command = [sys.executable, "-m", "variator.compiling", *ShopKind]
    with Workspace() as workspace:
        compilers = [workspace.start("the compiler", command) for _ in range(min(usable_cores(), _MOST_PROCESSES))]
        while not all(compiler.has_ended for compiler in compilers):
            if must_stop():
                return False
            workspace.listen(_POLL_SECONDS)
    return True
