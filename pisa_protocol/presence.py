"""Locks that show who is alive. The system frees a lock when its holders die, however they die."""

import os
import time
from pathlib import Path

try:
    import fcntl
except ImportError:
    HAS_LOCKS = False
else:
    HAS_LOCKS = True

NEEDS_POSIX = "needs Linux or macOS; on Windows, install mohea inside WSL (wsl --install) and run it there"
_RETRY_SECONDS = 0.02  # between two tries at a lock that is held


def claim(path: Path, patience: float = 1.0) -> int | None:
    """Lock a file until the returned descriptor is closed. None means that another process holds it.

    The holder may be dying, or only looking, so this keeps trying for `patience` seconds.
    """
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    deadline = time.monotonic() + patience
    while not _try_lock(descriptor, fcntl.LOCK_EX):
        if time.monotonic() > deadline:
            os.close(descriptor)
            return None
        time.sleep(_RETRY_SECONDS)
    return descriptor


def is_claimed(path: Path) -> bool:
    """Whether a living process has claimed a file."""
    try:
        with path.open("rb") as file:
            return not _try_lock(file.fileno(), fcntl.LOCK_SH)
    except OSError:
        return False


def _try_lock(descriptor: int, mode: int) -> bool:
    """Take a lock without waiting. False means that another process is in the way."""
    try:
        fcntl.flock(descriptor, mode | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    except OSError:
        pass  # a file system without locks must not stop the run
    return True
