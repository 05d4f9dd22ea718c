"""Child processes in a private folder, none of which outlives us."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Self

from mohea_system.processes import ProcessGroup, ending_of

_TAIL_BYTES = 2000  # of a child's latest output are kept for a message
_TAIL_LINES = 12  # of those are shown at most
_MOST_LOG_BYTES = 10 * 2**20  # in a log file, since a selector that spins can print without end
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
        return "stopped the run early" if status is None else ending_of(status)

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
        self._group = ProcessGroup(self.folder)  # its members miss the user's Ctrl-C, and we stop them in good order
        self._processes: list[subprocess.Popen[bytes]] = []
        self._receivers: dict[int, Callable[[bytes], None]] = {}  # by the descriptor of each open pipe

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.kill_all()
        self._group.close()
        for process in self._processes:
            for pipe in (process.stdout, process.stderr):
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
        """Start a program, which holds the `lock` with us where the system allows that.

        Its output is kept for messages and written to `log`. With `on_stdout`, its stdout goes there instead.
        """
        process = self._group.start(
            command,
            lock,
            cwd=self.folder,
            env=_environment(),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
        self._processes.append(process)
        child = ChildProcess(title, process, log)
        self._listen_to(process.stdout, on_stdout or child.record)
        self._listen_to(process.stderr, child.record)
        return child

    def listen(self, seconds: float) -> None:
        """Pass on what the children have written, waiting at most this long for it."""
        for pipe, output in self._group.read(self._receivers, seconds).items():
            if output:
                self._receivers[pipe](output)
            else:  # the child has closed its end
                del self._receivers[pipe]

    def kill_all(self) -> None:
        """Kill the children and all that they have started, and wait for them."""
        self._group.kill()
        for process in self._processes:
            process.kill()  # in case it has left the group
            process.wait()

    def _listen_to(self, pipe: IO[bytes] | None, on_output: Callable[[bytes], None]) -> None:
        assert pipe is not None
        self._receivers[pipe.fileno()] = on_output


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
