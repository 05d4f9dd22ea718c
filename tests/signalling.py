"""Doing to a process what a user or the system would, on Windows too."""

import signal
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest

IS_WINDOWS = sys.platform == "win32"
posix_only = pytest.mark.skipif(IS_WINDOWS, reason="Windows has no such thing")
windows_only = pytest.mark.skipif(not IS_WINDOWS, reason="only Windows does this; make test-windows runs it")

# Options of Popen for a process that may get a Ctrl-C. On Windows that goes to all who share a console.
INTERRUPTIBLE = {"creationflags": subprocess.CREATE_NO_WINDOW} if IS_WINDOWS else {}

_PRESS_CTRL_C = """
import sys, win32api, win32console
win32console.FreeConsole()
win32console.AttachConsole(int(sys.argv[1]))
win32api.SetConsoleCtrlHandler(None, True)
win32console.GenerateConsoleCtrlEvent(win32console.CTRL_C_EVENT, 0)
"""


def press_ctrl_c(process):
    if IS_WINDOWS:
        subprocess.run([sys.executable, "-c", _PRESS_CTRL_C, str(process.pid)], check=True, timeout=120)
    else:
        process.send_signal(signal.SIGINT)


def ask_to_end(process):
    """Send SIGTERM. Windows has nothing as gentle but Ctrl-C."""
    if IS_WINDOWS:
        press_ctrl_c(process)
    else:
        process.terminate()


def descendants(process):
    return psutil.Process(process.pid).children(recursive=True)


def running(word, processes):
    """Those processes that have a word in their command. On Windows a venv's Python is two of them."""
    found = []
    for process in processes:
        with suppress(psutil.Error, OSError):  # it has ended, or has hardly begun
            if word in process.cmdline():
                found.append(process)
    return found


def gone(processes):
    """Whether all these processes have ended."""
    return not any(map(_is_alive, processes))


def _is_alive(process):
    try:
        return process.is_running() and (IS_WINDOWS or process.status() != psutil.STATUS_ZOMBIE)
    except psutil.NoSuchProcess:
        return False
