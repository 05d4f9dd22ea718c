"""`make soak`: kill runs at random moments and resume them, then watch a long run for leaks."""

import random
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import click
import psutil

from benchmarks.page import publish, table
from benchmarks.running import resident_megabytes, warm_up
from mohea.results.result import load

# Small, quick generations and constant checkpoints put many kills inside a handshake or a write.
SETTINGS = "population 20\noffspring 8\nwalk_steps 100\n"
GENERATIONS = 150  # of a run that is killed and resumed
SELECTORS = ("ibea", "nsga2", "spea2")
LATEST_KILL = 0.8  # a kill comes within this share of the shortest unbroken run's time

LONG_RUN_CHECKPOINT_SECONDS = 3
SAMPLE_SECONDS = 0.5  # between two looks at the long run's processes
REPORTED_SHARES = (0.2, 0.5, 0.9)  # the table shows the samples at these shares of the long run

COMMAND = "mohea solve"
# Each of a run's processes, with the words that the report has for it.
PROCESS_TITLES = {"variator": "the variator", "selector": "the selector", COMMAND: f"`{COMMAND}`"}


class Kill(NamedTuple):
    """Which of a run's processes to kill, and when."""

    victim: str
    delay: float  # in seconds from the start


def kills(folder: Path, count: int) -> str:
    """Kill and resume runs until so many kills have cut one short. Each must end as an unbroken run does."""
    expected = {}
    unbroken_seconds = []
    for selector in SELECTORS:
        began = time.monotonic()
        _is_cut_short(folder / selector, selector, kill=None)
        unbroken_seconds.append(time.monotonic() - began)
        expected[selector] = _outcome(folder / selector)
    longest_delay = LATEST_KILL * min(unbroken_seconds)

    rng = random.Random(1)
    victims: Counter[str] = Counter()
    runs = 0
    while victims.total() < count:
        runs += 1
        out = folder / f"run{runs}"
        selector = SELECTORS[runs % len(SELECTORS)]
        while victims.total() < count:
            kill = Kill(rng.choice(list(PROCESS_TITLES)), rng.uniform(0, longest_delay))
            if not _is_cut_short(out, selector, kill):
                break
            victims[kill.victim] += 1
        else:  # that was the last kill, so let the run finish
            _is_cut_short(out, selector, kill=None)
        if _outcome(out) != expected[selector]:
            raise SystemExit(f"run {runs}, with {selector}, differs from the unbroken one")
        click.echo(f"{victims.total()} kills", err=True)

    spread = ", ".join(f"{number} of {PROCESS_TITLES[name]}" for name, number in sorted(victims.items()))
    return (
        f"{count} kills with SIGKILL ({spread}) fell on {runs} runs. Every run ended with the unbroken run's schedules."
    )


def leaks(folder: Path, generations: int) -> str:
    """A table of each process's memory and open files in the course of one long run."""
    solve = _start(folder / "long", generations, "ibea", LONG_RUN_CHECKPOINT_SECONDS)
    samples: dict[str, list[str]] = {}
    while solve.poll() is None:
        time.sleep(SAMPLE_SECONDS)
        with suppress(psutil.Error):
            for name, process in _processes_of(solve).items():
                sample = f"{resident_megabytes(process):.0f} MB, {process.num_fds()} files"
                samples.setdefault(name, []).append(sample)
    if solve.returncode:
        _, messages = solve.communicate()
        raise SystemExit(messages)

    rows = []
    for name, series in sorted(samples.items()):
        rows.append([name, *(series[int(share * len(series))] for share in REPORTED_SHARES)])
    return table([f"over {generations:,} generations", *(f"at {share:.0%}" for share in REPORTED_SHARES)], rows)


def _start(out: Path, generations: int, selector: str, checkpoint_seconds: int) -> subprocess.Popen[str]:
    """Start a run in a folder, or resume the one that is there."""
    config = out.with_suffix(".txt")
    config.write_text(
        f"{SETTINGS}checkpoint_interval {checkpoint_seconds}\nmaxgen {generations}\nselector {selector}\n"
    )
    command = [sys.executable, "-m", "mohea", "solve", "workshop", f"--config={config}", f"--out={out}", "--resume"]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)


def _is_cut_short(out: Path, selector: str, kill: Kill | None) -> bool:
    """Start or resume a run, and do the kill unless the run ends first. False means that the run finished."""
    solve = _start(out, GENERATIONS, selector, checkpoint_seconds=0)
    was_killed = kill is not None and _carry_out(kill, solve)
    _, messages = solve.communicate()
    allowed_statuses = (0, 1, -signal.SIGKILL) if was_killed else (0,)
    if solve.returncode not in allowed_statuses or "Traceback" in messages:
        victim = kill.victim if kill else "nobody"
        raise SystemExit(f"exit status {solve.returncode} with {victim} as the victim:\n{messages}")
    return solve.returncode != 0


def _carry_out(kill: Kill, solve: subprocess.Popen[str]) -> bool:
    """Wait for a kill's moment, and do it. False means that the victim was not running then."""
    with suppress(subprocess.TimeoutExpired):
        solve.wait(kill.delay)
    victim = _processes_of(solve).get(kill.victim)
    if victim is None or solve.poll() is not None:
        return False
    try:
        victim.kill()
    except psutil.NoSuchProcess:
        return False
    return True


def _processes_of(solve: subprocess.Popen[str]) -> dict[str, psutil.Process]:
    """Those of a run's processes that are alive, by name. A child is known by the parameter file that it was given."""
    processes = {}
    with suppress(psutil.Error):
        processes[COMMAND] = psutil.Process(solve.pid)
        for child in processes[COMMAND].children():
            command_line = " ".join(child.cmdline())
            for role in ("variator", "selector"):
                if f"{role}_param" in command_line:
                    processes[role] = child
    return processes


def _outcome(out: Path) -> object:
    """All of a finished run that must not depend on kills."""
    result = load(out / "result.json")
    schedules = [(point.values, point.machine, point.start) for point in result.front]
    return schedules, result.counts["evaluations"]


@click.command(help=__doc__)
@click.option("--kills", "count", default=200, show_default=True)
@click.option("--generations", default=20_000, show_default=True)
def main(count: int, generations: int) -> None:
    warm_up()
    with tempfile.TemporaryDirectory() as folder:
        on_kills = kills(Path(folder), count)
        on_leaks = leaks(Path(folder), generations)
    publish("soak", f"{on_kills}\n\n{on_leaks}", "reliability.md")


if __name__ == "__main__":
    main()
