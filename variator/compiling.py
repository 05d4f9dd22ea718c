"""Compiling a search's kernels before it begins, side by side.

numba compiles one function at a time in a process. So several processes go down the same list, the largest kernel
first, and each takes those that no other has claimed. They meet only in the cache. Whatever is missed here is compiled
when it is first called. `python -m variator.compiling KIND...` is one such process.
"""

import gc
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from subprocess import DEVNULL, Popen
from threading import Event, Thread
from typing import TYPE_CHECKING

from numba.core import event

from mohea_system.locks import claim, release
from variator.run.observer import Observer
from variator.search.kernel_cache import is_cached, note_path
from variator.search.kernel_inputs import callees_of
from variator.shop_kinds import ShopKind

if TYPE_CHECKING:
    from variator.rehearsal import KernelCall

_MOST_HELPERS = 2  # more would gain nothing, since the largest kernel takes as long as all the others
_PATIENCE_SECONDS = 240.0  # for a kernel that another process has claimed, which may have been suspended
_REPORT_SECONDS = 0.25  # between two reports of progress
_SHARE_OF_CALLEES = 0.5  # of a kernel's time; the rest is LLVM's, which says nothing until it is done
_HIGHEST_ESTIMATE = 0.95


def compile_ahead(kind: ShopKind, cores: int, observer: Observer) -> None:
    """Have all kernels for a kind of shop in the cache. Once they are, this costs one look at a file."""
    if _is_ready(kind):
        return
    calls = _calls_for(kind, observer.say)
    missing = [call for call in calls if not is_cached(*call)]
    if missing:
        helpers = min(cores - 1, len(missing) - 1, _MOST_HELPERS)
        with _helped_by(helpers, kind), _reporting(missing[0], observer):
            _share_out(missing)
    _mark_ready(kind)


def _is_ready(kind: ShopKind) -> bool:
    """Whether there is nothing to do ahead. That is so too without a cache, through which nothing could be shared."""
    mark = note_path(f"{kind}.ready")
    return mark is None or mark.exists()


def _mark_ready(kind: ShopKind) -> None:
    mark = note_path(f"{kind}.ready")
    if mark:
        with suppress(OSError):
            mark.touch()


def _calls_for(kind: ShopKind, say: Callable[[str], None]) -> list["KernelCall"]:
    """The compilations that a kind of shop needs, the largest first."""
    from variator.rehearsal import rehearse  # only a first run pays for this import

    calls: list[KernelCall] = []
    with suppress(Exception):  # a rehearsal that fails must not stop the run
        rehearse(kind, calls.append, say)
    return sorted(dict.fromkeys(calls), key=_size_of, reverse=True)


def _size_of(call: "KernelCall") -> int:
    return len(callees_of(call.kernel.py_func))


def _share_out(calls: Sequence["KernelCall"]) -> None:
    """Compile each kernel that no other process is at, and then wait for the rest."""
    claimed_by_others = [call for call in calls if not _compile_if_free(call, patience=0)]
    for call in claimed_by_others:
        _compile_if_free(call, _PATIENCE_SECONDS)


def _compile_if_free(call: "KernelCall", patience: float) -> bool:
    """Get a kernel into the cache. False means that another process is still at it."""
    lock_path = note_path(f"{call.kernel.__module__}.{call.kernel.__name__}.lock")
    try:
        lock = claim(lock_path, patience) if lock_path else None
    except OSError:  # the cache has been deleted, or its disk is full
        return False
    if lock is None:
        return False
    gc.disable()  # numba makes millions of objects, and walking them again and again takes a tenth of its time
    try:
        if not is_cached(*call):
            call.kernel.compile(call.types)
    finally:
        gc.enable()
        release(lock)
    return True


@contextmanager
def _helped_by(count: int, kind: ShopKind) -> Iterator[None]:
    """Let so many other processes compile as well."""
    helpers = []
    try:
        with suppress(OSError):
            for _ in range(count):
                command = [sys.executable, "-m", "variator.compiling", kind]
                helpers.append(Popen(command, stdin=DEVNULL, stdout=DEVNULL, stderr=DEVNULL))
        yield
    finally:
        for helper in helpers:
            helper.kill()
            helper.wait()


@contextmanager
def _reporting(largest: "KernelCall", observer: Observer) -> Iterator[None]:
    """Keep telling how far the largest kernel is, since that is what the user waits for."""
    estimate = _CompileEstimate(_size_of(largest))
    is_over = Event()

    def report() -> None:
        while not is_over.wait(_REPORT_SECONDS):
            observer.compiling(estimate.share_done())

    observer.compiling()
    reporter = Thread(target=report, daemon=True)
    reporter.start()
    try:
        with event.install_listener("numba:compile", estimate):
            yield
    finally:
        is_over.set()
        reporter.join()


class _CompileEstimate(event.Listener):
    """The share of a kernel that is compiled, from the pace at which numba has got through its callees."""

    def __init__(self, callees: int) -> None:
        self._callees = callees
        self._callees_done = 0
        self._began = time.monotonic()
        self._share_a_second = 0.0
        self._share = 0.0

    def on_start(self, _event: event.Event) -> None:
        """Nothing is learnt from a beginning."""

    def on_end(self, _event: event.Event) -> None:
        self._callees_done += 1
        if self._callees_done <= self._callees:
            seconds = max(time.monotonic() - self._began, _REPORT_SECONDS)
            self._share_a_second = _SHARE_OF_CALLEES * self._callees_done / self._callees / seconds

    def share_done(self) -> float:
        """It never falls. It stays 0 while this process only waits for another."""
        at_this_pace = self._share_a_second * (time.monotonic() - self._began)
        self._share = min(max(self._share, at_this_pace), _HIGHEST_ESTIMATE)
        return self._share


def _main(names: Sequence[str]) -> None:
    kinds = [kind for kind in map(ShopKind, names) if not _is_ready(kind)]
    calls = [call for kind in kinds for call in _calls_for(kind, say=print)]
    _share_out(list(dict.fromkeys(calls)))
    for kind in kinds:
        _mark_ready(kind)


if __name__ == "__main__":
    _main(sys.argv[1:])
