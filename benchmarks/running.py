"""Running `mohea solve` as a user does, and measuring it from outside."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from mohea.results.result import Result, load

_SAMPLE_SECONDS = 0.25  # between two looks at the processes' memory


@dataclass(frozen=True)
class Measured:
    """One run of `mohea solve`, with what it took."""

    result: Result  # read back, with every schedule checked
    wall_seconds: float  # of the whole command
    peak_megabytes: list[float]  # the most resident memory of each of its processes

    @property
    def overhead_seconds(self) -> float:
        """The time that went into anything but the search."""
        return float(self.wall_seconds - self.result.counts["search_seconds"])


def solve(instance: Path | str, **settings: object) -> Measured:
    """Solve a file or a bundled shop in a process of its own. The settings are keys of pisa-fjsp's parameter file."""
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder, "config")
        config.write_text("".join(f"{key} {value}\n" for key, value in settings.items()))
        command = [sys.executable, "-m", "mohea", "solve", str(instance), "--config", str(config), "--out", folder]
        began = time.monotonic()
        process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        messages, peak_megabytes = _watch_until_it_ends(process)
        wall_seconds = time.monotonic() - began
        if process.returncode:
            raise SystemExit(messages)
        return Measured(load(Path(folder, "result.json")), wall_seconds, peak_megabytes)


def warm_up() -> None:
    """Compile every kernel, so that no measurement includes that."""
    solve("workshop", maxgen=1, archive_size=5)
    solve("factory", maxgen=1, archive_size=2)
    solve("mf01", maxgen=9, algorithm="paper")


def resident_megabytes(process: psutil.Process) -> float:
    return process.memory_info().rss / 1e6


def _watch_until_it_ends(process: psutil.Popen) -> tuple[str, list[float]]:
    """A command's messages, and the peak memory of it and of each of its children."""
    peak_by_pid: dict[int, float] = {}
    while True:
        with suppress(subprocess.TimeoutExpired):
            _, messages = process.communicate(timeout=_SAMPLE_SECONDS)
            return messages, list(peak_by_pid.values())
        with suppress(psutil.Error):
            for member in (process, *process.children()):
                peak_by_pid[member.pid] = max(peak_by_pid.get(member.pid, 0), resident_megabytes(member))
