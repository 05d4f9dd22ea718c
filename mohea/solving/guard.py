"""A process that cleans up after `mohea solve`, even after SIGKILL.

It leads the process group that the pair joins, and its stdin is a pipe from `mohea solve`. When the pipe closes, for
whatever reason, it kills the group and removes the exchange folder. Run as a script, it imports nothing of mohea.
"""

import os
import shutil
import signal
import sys
import time

_REMOVAL_ATTEMPTS = 20  # for the folder, since a dying process may yet write a file into it
_RETRY_SECONDS = 0.05  # between two of them


def main(folder: str) -> None:
    """Wait for `mohea solve` to end, and then kill the group and remove the folder."""
    sys.stdin.buffer.read()
    group = os.getpid()

    # A group's leader cannot leave it, so a child of ours does the work from outside.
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
    main(sys.argv[1])
