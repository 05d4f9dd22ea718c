"""Putting off Ctrl-C, so that a run can stop its processes in good order and save its front."""

import signal
import threading
from types import FrameType
from typing import Self

from mohea_system.signals import HANG_UP_SIGNALS, STOP_SIGNALS


class DeferredInterrupts:
    """A context in which a signal that would raise KeyboardInterrupt only sets `was_interrupted`.

    A signal that the caller handles or ignores is left alone. So are all of them outside the main thread, where Python
    allows no handlers.
    """

    def __init__(self) -> None:
        self.was_interrupted = False
        self._deferred: list[int] = []

    def __enter__(self) -> Self:
        if threading.current_thread() is threading.main_thread():
            for number in (*STOP_SIGNALS, *HANG_UP_SIGNALS):
                if signal.getsignal(number) is signal.default_int_handler:
                    signal.signal(number, self._note)
                    self._deferred.append(number)
        return self

    def __exit__(self, *_error: object) -> None:
        for number in self._deferred:
            signal.signal(number, signal.default_int_handler)

    def _note(self, _number: int, _frame: FrameType | None) -> None:
        self.was_interrupted = True
