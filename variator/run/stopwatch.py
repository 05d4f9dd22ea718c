"""The times of a run: the seconds that a time limit counts, and its CPU time. They stand still while numba compiles."""

import time
from collections.abc import Callable
from typing import NamedTuple

from numba.core import event

_COMPILATION = "numba:compile"  # numba's name for the event


class _Times(NamedTuple):
    """A reading of both clocks."""

    seconds: float
    cpu_seconds: float


class Stopwatch(event.Listener):
    """Runs on from the given times. numba calls `on_start` and `on_end` around each function that it compiles."""

    def __init__(self, seconds: float, cpu_seconds: float, on_compile: Callable[[], None]) -> None:
        self._run_on_from(_Times(seconds, cpu_seconds))
        self._on_compile = on_compile
        self._nested_compilations = 0
        self._paused_at: _Times | None = None
        event.register(_COMPILATION, self)

    def seconds(self) -> float:
        return self._read().seconds

    def cpu_seconds(self) -> float:
        return self._read().cpu_seconds

    def on_start(self, _event: event.Event) -> None:
        self._on_compile()
        self._paused_at = self._read()
        self._nested_compilations += 1

    def on_end(self, _event: event.Event) -> None:
        self._nested_compilations -= 1
        if self._nested_compilations == 0 and self._paused_at:
            self._run_on_from(self._paused_at)
            self._paused_at = None

    def close(self) -> None:
        event.unregister(_COMPILATION, self)

    def _run_on_from(self, times: _Times) -> None:
        self._origin = _Times(time.monotonic() - times.seconds, time.process_time() - times.cpu_seconds)

    def _read(self) -> _Times:
        if self._paused_at:
            return self._paused_at
        return _Times(time.monotonic() - self._origin.seconds, time.process_time() - self._origin.cpu_seconds)
