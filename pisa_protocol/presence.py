"""Locks that show who is alive. The system frees a lock when its holders die, however they die."""

import os
import time
from pathlib import Path

NEEDS_POSIX = "needs Linux or macOS; on Windows, install mohea inside WSL (wsl --install) and run it there"
try:
    import fcntl
except ImportError:
    HAS_LOCKS = False
else:
    HAS_LOCKS = True


def claim(path: Path, patience: float = 1.0) -> int | None:
    """Lock a file until the returned descriptor is closed. None means that another process holds it."""
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    deadline = time.monotonic() + patience  # the holder may be dying, or only looking
    while not _lock(descriptor, fcntl.LOCK_EX):
        if time.monotonic() > deadline:
            os.close(descriptor)
            return None
        time.sleep(0.02)
    return descriptor


def is_claimed(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return not _lock(file.fileno(), fcntl.LOCK_SH)
    except OSError:
        return False


def _lock(descriptor: int, mode: int) -> bool:
    try:
        fcntl.flock(descriptor, mode | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    except OSError:
        pass  # a file system without locks must not stop the run
    return True
