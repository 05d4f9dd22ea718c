"""Locks that show who is alive. The system frees a lock when its holders die, however they die."""

import os
import sys
import time
from contextlib import suppress
from pathlib import Path

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl

_RETRY_SECONDS = 0.02  # between two tries at a lock that is held


def claim(path: Path, patience: float = 1.0) -> int | None:
    """Lock a file until the returned descriptor is given to `release`. None means that another process holds it.

    The holder may be dying, or only looking, so this keeps trying for `patience` seconds.
    """
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    deadline = time.monotonic() + patience
    while not _try_lock(descriptor, may_share=False):
        if time.monotonic() > deadline:
            os.close(descriptor)
            return None
        time.sleep(_RETRY_SECONDS)
    return descriptor


def release(descriptor: int) -> None:
    """Close a descriptor, and give up any lock that it holds."""
    if sys.platform == "win32":  # which may take its time over a lock that is only closed
        with suppress(OSError):
            msvcrt.locking(descriptor, msvcrt.LK_UNLCK, 1)
    os.close(descriptor)


def is_claimed(path: Path) -> bool:
    """Whether a living process has claimed a file."""
    try:
        descriptor = os.open(path, os.O_RDONLY)
    except OSError:
        return False
    try:
        return not _try_lock(descriptor, may_share=True)
    finally:
        release(descriptor)


def _try_lock(descriptor: int, *, may_share: bool) -> bool:
    """Take a lock without waiting. False means that another process is in the way."""
    try:
        if sys.platform == "win32":
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)  # never shared, but nobody looks for long
        else:
            fcntl.flock(descriptor, (fcntl.LOCK_SH if may_share else fcntl.LOCK_EX) | fcntl.LOCK_NB)
    except OSError as error:
        refusal = PermissionError if sys.platform == "win32" else BlockingIOError
        return not isinstance(error, refusal)  # a file system without locks must not stop the run
    return True
