"""Child processes, none of which outlives us."""

import signal
import sys

if sys.platform == "win32":
    from mohea_system.windows_group import WindowsGroup as ProcessGroup
else:
    from mohea_system.posix_group import PosixGroup as ProcessGroup

__all__ = ["ProcessGroup", "ending_of"]

_FIRST_CRASH_STATUS = 0xC0000000  # on Windows, where a crash has a code that can be looked up


def ending_of(status: int) -> str:
    """How a process that left too soon has ended, as the rest of a sentence about it."""
    if status < 0:
        return f"was killed by signal {-status} ({signal.strsignal(-status)})"
    if status >= _FIRST_CRASH_STATUS:
        return f"crashed with code 0x{status:X}"
    return f"exited early with status {status}"
