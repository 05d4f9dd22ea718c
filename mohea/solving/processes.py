"""Child processes in a private folder, none of which outlives us."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from selectors import EVENT_READ, DefaultSelector
from typing import IO, Self

_TAIL_BYTES = 2000  # of a child's latest output are kept for a message
_TAIL_LINES = 12  # of those are shown at most
_MOST_LOG_BYTES = 10 * 2**20  # in a log file, since a selector that spins can print without end
_READ_BYTES = 2**16  # from a pipe at a time
_FOLDER_VARIABLES = ("NUMBA_CACHE_DIR", "TMPDIR", "HOME")  # of the environment; each may hold a relative path


class ChildProcess:
    """A running program and the end of its output, for the message if it fails."""

    def __init__(self, title: str, process: subprocess.Popen[bytes], log: Path | None = None) -> None:
        self.title = title  # as a message calls it, such as "the selector"
        self.process = process
        self._log = log
        self._logged_bytes = 0
        self._tail = b""

    @property
    def has_ended(self) -> bool:
        return self.process.poll() is not None

    def record(self, output: bytes) -> None:
        """Keep a piece of the program's output, and add it to its log if it has one."""
        self._tail = (self._tail + output)[-_TAIL_BYTES:]
        if self._log and self._logged_bytes < _MOST_LOG_BYTES:
            with suppress(OSError), self._log.open("ab") as log:
                self._logged_bytes += log.write(output)

    def how_it_ended(self) -> str:
        """The rest of a sentence that begins with the program's title."""
        status = self.process.poll()
        if status is None:
            return "stopped the run early"
        if status >= 0:
            return f"exited early with status {status}"
        return f"was killed by signal {-status} ({signal.strsignal(-status)})"

    def last_output(self) -> str:
        """The last lines that the program printed, to append to a message. Empty if it printed nothing."""
        lines = self._tail.decode(errors="replace").strip().splitlines()
        if not lines:
            return ""
        indented = "".join(f"\n  {line}" for line in lines[-_TAIL_LINES:])
        return f"\nThe end of {self.title}'s output:{indented}"


class Workspace:
    """A temporary folder and the processes that run in it. Leaving the context kills them and removes the folder."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="mohea-run-")).absolute()
        self._pipes = DefaultSelector()
        guard_script = Path(__file__).with_name("guard.py")
        command = [sys.executable, "-I", "-S", str(guard_script), str(self.folder)]  # bare Python starts fastest
        # In a group of their own, children miss the terminal's Ctrl-C, and we stop them in good order.
        self._guard = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, process_group=0)
        self._processes = [self._guard]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.kill_all()
        self._pipes.close()
        for process in self._processes:
            for pipe in (process.stdin, process.stdout, process.stderr):
                if pipe:
                    pipe.close()
        shutil.rmtree(self.folder, ignore_errors=True)

    def start(
        self,
        title: str,
        command: Sequence[str],
        *,
        on_stdout: Callable[[bytes], None] | None = None,
        lock: int | None = None,
        log: Path | None = None,
    ) -> ChildProcess:
        """Start a program, which inherits the file descriptor `lock`.

        Its output is kept for messages and written to `log`. With `on_stdout`, its stdout goes there instead.
        """
        process = subprocess.Popen(
            command,
            cwd=self.folder,
            env=_environment(),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            process_group=self._guard.pid,
            pass_fds=() if lock is None else (lock,),
        )
        self._processes.append(process)
        child = ChildProcess(title, process, log)
        self._listen_to(process.stdout, on_stdout or child.record)
        self._listen_to(process.stderr, child.record)
        return child

    def listen(self, seconds: float) -> None:
        """Pass on what the children have written, waiting at most this long for it."""
        for pipe, _ in self._pipes.select(seconds):
            output = os.read(pipe.fd, _READ_BYTES)
            if output:
                on_output = pipe.data
                on_output(output)
            else:  # the child has closed its end
                self._pipes.unregister(pipe.fd)

    def kill_all(self) -> None:
        """Kill the children and all that they have started, and wait for them."""
        if self._guard.returncode is None:  # until it is reaped, no other group can have its number
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._guard.pid, signal.SIGKILL)
        for process in self._processes:
            process.kill()  # in case it has left the group
            process.wait()

    def _listen_to(self, pipe: IO[bytes] | None, on_output: Callable[[bytes], None]) -> None:
        assert pipe is not None
        self._pipes.register(pipe, EVENT_READ, data=on_output)


def _environment() -> dict[str, str]:
    """Our environment for a child. It works in another folder, so relative paths are made absolute."""
    environment = dict(os.environ)
    environment.setdefault("OPENBLAS_NUM_THREADS", "1")  # there is no matrix algebra, and its threads slow start-up
    if environment.get("PYTHONPATH"):
        entries = environment["PYTHONPATH"].split(os.pathsep)
        environment["PYTHONPATH"] = os.pathsep.join(str(Path(entry).absolute()) for entry in entries)
    for name in _FOLDER_VARIABLES:
        if environment.get(name):
            environment[name] = str(Path(environment[name]).absolute())
    return environment
