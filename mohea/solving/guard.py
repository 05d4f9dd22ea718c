"""A process that cleans up after `mohea solve`, even after SIGKILL.

It leads the process group that the pair joins, and its stdin is a pipe from `mohea solve`. When the pipe closes, for
whatever reason, it kills the group and removes the exchange folder. Run as a script, it imports nothing of mohea.
"""

import os
import shutil
import signal
import sys
import time


def main(folder: str) -> None:
    sys.stdin.buffer.read()
    group = os.getpid()
    if os.fork():
        os.wait()  # killed with the rest
        return
    os.setsid()  # step outside the group, to outlive it
    os.killpg(group, signal.SIGKILL)
    for _ in range(20):  # a dying process may yet write a file
        shutil.rmtree(folder, ignore_errors=True)
        if not os.access(folder, os.F_OK):
            break
        time.sleep(0.05)


if __name__ == "__main__":
    main(sys.argv[1])
