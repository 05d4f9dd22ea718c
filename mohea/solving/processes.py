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

_TAIL_BYTES = 2000
_TAIL_LINES = 12
_FOLDER_VARIABLES = ("NUMBA_CACHE_DIR", "TMPDIR", "HOME")  # the children work in another folder
_LOG_BYTES = 10 << 20  # a selector that spins can print without end


class Child:
    def __init__(self, title: str, process: subprocess.Popen[bytes], log: Path | None = None) -> None:
        self.title, self.process, self._log = title, process, log
        self._tail, self._logged = b"", 0

    @property
    def has_ended(self) -> bool:
        return self.process.poll() is not None

    def hear(self, output: bytes) -> None:
        self._tail = (self._tail + output)[-_TAIL_BYTES:]
        if self._log and self._logged < _LOG_BYTES:
            with suppress(OSError), self._log.open("ab") as log:
                self._logged += log.write(output)

    def how_it_ended(self) -> str:
        status = self.process.poll()
        if status is None:
            return "stopped the run early"
        if status >= 0:
            return f"exited early with status {status}"
        return f"was killed by signal {-status} ({signal.strsignal(-status)})"

    def last_words(self) -> str:
        lines = self._tail.decode(errors="replace").strip().splitlines()[-_TAIL_LINES:]
        return f"\nThe end of {self.title}'s output:" + "".join(f"\n  {line}" for line in lines) if lines else ""


class Workspace:
    """A temporary folder and the processes that run in it."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="mohea-run-")).absolute()
        self._pipes = DefaultSelector()
        guard = [sys.executable, "-I", "-S", str(Path(__file__).with_name("guard.py")), str(self.folder)]
        # In a group of their own, children miss the terminal's Ctrl-C, and we stop them in good order.
        self._guard = subprocess.Popen(guard, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, process_group=0)
        self._processes = [self._guard]

    def start(
        self,
        title: str,
        command: Sequence[str],
        *,
        hear: Callable[[bytes], None] | None = None,
        lock: int | None = None,
        log: Path | None = None,
    ) -> Child:
        """Start a program. Its output is kept for messages and in `log`, but with `hear` its stdout goes there."""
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
        child = Child(title, process, log)
        self._listen_to(process.stdout, hear or child.hear)
        self._listen_to(process.stderr, child.hear)
        return child

    def listen(self, seconds: float) -> None:
        """Pass on what the children have written, waiting at most this long for it."""
        for key, _ in self._pipes.select(seconds):
            if output := os.read(key.fd, 1 << 16):
                key.data(output)
            else:
                self._pipes.unregister(key.fd)

    def kill_all(self) -> None:
        if self._guard.returncode is None:  # until it is reaped, no other group can have its number
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._guard.pid, signal.SIGKILL)
        for process in self._processes:
            process.kill()  # in case it has left the group
            process.wait()

    def _listen_to(self, pipe: IO[bytes] | None, hear: Callable[[bytes], None]) -> None:
        assert pipe is not None
        self._pipes.register(pipe, EVENT_READ, hear)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.kill_all()
        self._pipes.close()
        for process in self._processes:
            for pipe in filter(None, (process.stdin, process.stdout, process.stderr)):
                pipe.close()
        shutil.rmtree(self.folder, ignore_errors=True)


def _environment() -> dict[str, str]:
    environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
    if search := environment.get("PYTHONPATH"):
        environment["PYTHONPATH"] = os.pathsep.join(str(Path(entry).absolute()) for entry in search.split(os.pathsep))
    for name in _FOLDER_VARIABLES:
        if folder := environment.get(name):
            environment[name] = str(Path(folder).absolute())
    return environment
