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


@dataclass(frozen=True)
class Measured:
    result: Result  # read back, with every schedule checked
    wall: float
    peaks: list[float]  # each process's resident megabytes

    @property
    def not_searching(self) -> float:
        return float(self.wall - self.result.counts["search_seconds"])


def solve(instance: object, **settings: object) -> Measured:
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder, "config")
        config.write_text("".join(f"{key} {value}\n" for key, value in settings.items()))
        command = [sys.executable, "-m", "mohea", "solve", str(instance), "--config", str(config), "--out", folder]
        began = time.monotonic()
        process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        peaks: dict[int, float] = {}
        while True:
            try:
                messages = process.communicate(timeout=0.25)[1]
                break
            except subprocess.TimeoutExpired:
                with suppress(psutil.Error):
                    for each in (process, *process.children()):
                        peaks[each.pid] = max(peaks.get(each.pid, 0), each.memory_info().rss / 1e6)
        wall = time.monotonic() - began
        if process.returncode:
            raise SystemExit(messages)
        return Measured(load(Path(folder, "result.json")), wall, list(peaks.values()))


def warm_up() -> None:
    """Compile every kernel, so that no measurement includes that."""
    solve("workshop", maxgen=1, archive_size=5)
    solve("factory", maxgen=1, archive_size=2)
    solve("mf01", maxgen=9, algorithm="paper")
