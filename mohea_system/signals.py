"""The signals with which a user or the system asks a program to end."""

import signal
import sys
from collections.abc import Iterable

if sys.platform == "win32":
    STOP_SIGNALS = (signal.SIGINT, signal.SIGBREAK)  # Ctrl-C and Ctrl-Break; to terminate a process is to kill it
    HANG_UP_SIGNALS = ()  # closing a console kills its processes
else:
    STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
    HANG_UP_SIGNALS = (signal.SIGHUP,)  # the terminal has closed

WAKE_SECONDS = 0.1  # the main thread should wait no longer at a time, since on Windows Ctrl-C does not end a wait


def treat_as_ctrl_c(signals: Iterable[int]) -> None:
    """Make these signals raise KeyboardInterrupt, even in a background job."""
    for number in signals:
        signal.signal(number, signal.default_int_handler)
