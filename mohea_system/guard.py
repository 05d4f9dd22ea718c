"""A process that cleans up after its parent, even if that is killed.

Its stdin is a pipe from the parent. When the pipe closes, for whatever reason, it kills the process group that it
leads, and removes a folder. On Windows the system does the killing. Run as a script, it imports nothing of mohea.
"""

import os
import shutil
import signal
import sys
import time

_REMOVAL_ATTEMPTS = 100  # for the folder, since a dying process may yet write a file into it, or hold one open
_RETRY_SECONDS = 0.05  # between two of them


def command(folder: os.PathLike[str]) -> list[str]:
    """The command that starts a guard."""
    return [sys.executable, "-I", "-S", __file__, os.fspath(folder)]  # bare Python starts fastest


def _main(folder: str) -> None:
    """Wait for the parent to end, and then kill the group and remove the folder."""
    sys.stdin.buffer.read()
    if sys.platform != "win32":
        # A group's leader cannot leave it, so a child of ours does the work from outside.
        group = os.getpid()
        is_leader = os.fork() != 0
        if is_leader:
            os.wait()  # until it is killed with the rest
            return
        os.setsid()
        os.killpg(group, signal.SIGKILL)

    for _ in range(_REMOVAL_ATTEMPTS):
        shutil.rmtree(folder, ignore_errors=True)
        if not os.access(folder, os.F_OK):
            break
        time.sleep(_RETRY_SECONDS)


if __name__ == "__main__":
    _main(sys.argv[1])
