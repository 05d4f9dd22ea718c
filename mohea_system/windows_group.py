"""A group of child processes on Windows: a job object, which the system ends when its last handle closes."""

import msvcrt
import os
import subprocess
import sys
import time
from collections.abc import Collection, Sequence
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen
from typing import Any

import psutil
import pywintypes
import win32api
import win32con
import win32job
import win32pipe

from mohea_system import guard

assert sys.platform == "win32"

_OWN_CONSOLE = subprocess.CREATE_NO_WINDOW  # an unseen one, which no key of the user's reaches
_POLL_SECONDS = 0.005  # between two looks at the pipes or at the dying, since neither can be waited for
_DYING_SECONDS = 5.0  # at most, for killed processes to let go of their files
_KILLED_STATUS = 1


class WindowsGroup:
    """Children that miss the console's Ctrl-C. If we die, they are killed and their folder is removed."""

    def __init__(self, folder: Path) -> None:
        self._job = win32job.CreateJobObject(None, "")
        limits = win32job.QueryInformationJobObject(self._job, win32job.JobObjectExtendedLimitInformation)
        limits["BasicLimitInformation"]["LimitFlags"] = win32job.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
        win32job.SetInformationJobObject(self._job, win32job.JobObjectExtendedLimitInformation, limits)
        self._guard = Popen(
            guard.command(folder), stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, creationflags=_OWN_CONSOLE
        )

    def start(self, command: Sequence[str], lock: int | None, **options: Any) -> Popen[bytes]:
        """Start a program with `Popen`'s options. It cannot share the `lock`, but it dies as soon as we do."""
        # It sleeps until it is in the job, or what it starts first would escape: a venv's python.exe only launches.
        process = Popen(command, creationflags=_OWN_CONSOLE | win32con.CREATE_SUSPENDED, **options)
        try:
            rights = win32con.PROCESS_SET_QUOTA | win32con.PROCESS_TERMINATE
            win32job.AssignProcessToJobObject(self._job, win32api.OpenProcess(rights, False, process.pid))
            psutil.Process(process.pid).resume()
        except BaseException:
            process.kill()
            raise
        return process

    def read(self, pipes: Collection[int], seconds: float) -> dict[int, bytes]:
        """What each pipe holds, waiting at most this long for any. One that the child has closed gives no bytes."""
        deadline = time.perf_counter() + seconds
        while True:
            contents = {pipe: _content_of(pipe) for pipe in pipes}
            ready = {pipe: content for pipe, content in contents.items() if content is not None}
            if ready or time.perf_counter() >= deadline:
                return ready
            time.sleep(min(seconds, _POLL_SECONDS))

    def kill(self) -> None:
        """Kill the children, and all that they have started."""
        win32job.TerminateJobObject(self._job, _KILLED_STATUS)
        deadline = time.monotonic() + _DYING_SECONDS
        while self._living() and time.monotonic() < deadline:
            time.sleep(_POLL_SECONDS)

    def close(self) -> None:
        """Let go of the job and the guard, after `kill`. The guard then removes the folder."""
        self._job.Close()
        self._guard.communicate()

    def _living(self) -> int:
        accounts = win32job.QueryInformationJobObject(self._job, win32job.JobObjectBasicAccountingInformation)
        return accounts["ActiveProcesses"]


def _content_of(pipe: int) -> bytes | None:
    """What a pipe holds now, no bytes if it is closed, and None if there may be more to come."""
    try:
        _, size, _ = win32pipe.PeekNamedPipe(msvcrt.get_osfhandle(pipe), 0)
    except pywintypes.error:
        return b""
    return os.read(pipe, size) if size else None
