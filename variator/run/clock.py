"""The clock that a time limit runs on. It stands still while numba compiles."""

import time
from collections.abc import Callable

from numba.core import event


class Clock(event.Listener):
    def __init__(self, reading: float, on_compile: Callable[[], None]) -> None:
        self._origin = time.monotonic() - reading
        self._on_compile = on_compile
        self._depth = 0
        self._paused_at: float | None = None
        event.register("numba:compile", self)

    def seconds(self) -> float:
        return (self._paused_at or time.monotonic()) - self._origin

    def on_start(self, _event: event.Event) -> None:
        self._on_compile()
        self._paused_at = self._paused_at or time.monotonic()
        self._depth += 1

    def on_end(self, _event: event.Event) -> None:
        self._depth -= 1
        if self._depth == 0 and self._paused_at:
            self._origin += time.monotonic() - self._paused_at
            self._paused_at = None

    def close(self) -> None:
        event.unregister("numba:compile", self)
