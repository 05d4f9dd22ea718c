"""A group of child processes on Linux and macOS: a process group, which a guard leads."""

import os
import signal
import sys
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path
from selectors import EVENT_READ, DefaultSelector
from subprocess import DEVNULL, PIPE, Popen
from typing import Any

from mohea_system import guard

assert sys.platform != "win32"

_READ_BYTES = 2**16  # from a pipe at a time


class PosixGroup:
    """Children that miss the terminal's Ctrl-C. If we die, they are killed and their folder is removed."""

    def __init__(self, folder: Path) -> None:
        self._guard = Popen(guard.command(folder), stdin=PIPE, stdout=DEVNULL, process_group=0)

    def start(self, command: Sequence[str], lock: int | None, **options: Any) -> Popen[bytes]:
        """Start a program with `Popen`'s options. It shares the `lock`, which so lasts until it is dead too."""
        return Popen(command, process_group=self._guard.pid, pass_fds=() if lock is None else (lock,), **options)

    def read(self, pipes: Collection[int], seconds: float) -> dict[int, bytes]:
        """What each pipe holds, waiting at most this long for any. One that the child has closed gives no bytes."""
        with DefaultSelector() as selector:
            for pipe in pipes:
                selector.register(pipe, EVENT_READ)
            return {ready.fd: os.read(ready.fd, _READ_BYTES) for ready, _ in selector.select(seconds)}

    def kill(self) -> None:
        """Kill the children, and all that they have started."""
        if self._guard.returncode is None:  # until it is reaped, no other group can have its number
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._guard.pid, signal.SIGKILL)
        self._guard.wait()

    def close(self) -> None:
        """Let go of the guard, after `kill`."""
        assert self._guard.stdin
        self._guard.stdin.close()
