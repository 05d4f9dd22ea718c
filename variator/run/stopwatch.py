"""The clocks of a run: the one that a time limit runs on, and its CPU time. They stand still while numba compiles."""

import time
from collections.abc import Callable

from numba.core import event


class Clock(event.Listener):
    def __init__(self, seconds: float, cpu_seconds: float, on_compile: Callable[[], None]) -> None:
        self._set(seconds, cpu_seconds)
        self._on_compile = on_compile
        self._depth = 0
        self._paused_at: tuple[float, float] | None = None
        event.register("numba:compile", self)

    def seconds(self) -> float:
        return self._readings()[0]

    def cpu_seconds(self) -> float:
        return self._readings()[1]

    def on_start(self, _event: event.Event) -> None:
        self._on_compile()
        self._paused_at = self._readings()
        self._depth += 1

    def on_end(self, _event: event.Event) -> None:
        self._depth -= 1
        if self._depth == 0 and self._paused_at:
            self._set(*self._paused_at)
            self._paused_at = None

    def close(self) -> None:
        event.unregister("numba:compile", self)

    def _set(self, seconds: float, cpu_seconds: float) -> None:
        self._origins = time.monotonic() - seconds, time.process_time() - cpu_seconds

    def _readings(self) -> tuple[float, float]:
        return self._paused_at or (time.monotonic() - self._origins[0], time.process_time() - self._origins[1])
