"""`make soak`: kill runs at random moments and resume them, then watch a long run for leaks."""

import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

import click
import psutil

from benchmarks.page import publish, table
from benchmarks.running import warm_up
from mohea.results.result import load

# Small, quick generations and constant checkpoints put many kills inside a handshake or a write.
SETTINGS = "population 20\noffspring 8\nwalk_steps 100\ncheckpoint_interval 0\n"
GENERATIONS = 150
SELECTORS = ("ibea", "nsga2", "spea2")


def _start(out: Path, generations: int, selector: str, settings: str = SETTINGS) -> subprocess.Popen[str]:
    config = out.with_suffix(".txt")
    config.write_text(f"{settings}maxgen {generations}\nselector {selector}\n")
    command = [sys.executable, "-m", "mohea", "solve", "workshop", f"--config={config}", f"--out={out}", "--resume"]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)


def _outcome(out: Path) -> object:
    result = load(out / "result.json")
    return [(plan.values, plan.machine, plan.start) for plan in result.front], result.counts["evaluations"]


def _named(solve: subprocess.Popen[str]) -> dict[str, psutil.Process]:
    processes = {}
    with suppress(psutil.Error):
        processes["mohea solve"] = psutil.Process(solve.pid)
        for child in processes["mohea solve"].children():
            line = " ".join(child.cmdline())
            processes |= {name: child for name in ("variator", "selector") if f"{name}_param" in line}
    return processes


def _attempt(out: Path, selector: str, delay: float | None, victim: str) -> bool:
    """Run until `delay` has passed and then kill the victim. Says whether the kill cut the run short."""
    solve, killed = _start(out, GENERATIONS, selector), False
    with suppress(subprocess.TimeoutExpired):
        solve.wait(delay)
    processes = _named(solve)
    if solve.poll() is None and victim in processes:
        with suppress(psutil.NoSuchProcess):
            processes[victim].kill()
            killed = True
    messages = solve.communicate()[1]
    if solve.returncode not in ((0, 1, -9) if killed else (0,)) or "Traceback" in messages:
        raise SystemExit(f"exit status {solve.returncode} with {victim} as the victim:\n{messages}")
    return bool(solve.returncode)


def kills(folder: Path, count: int) -> str:
    rng, victims = random.Random(1), Counter[str]()
    expected, lengths = {}, []
    for selector in SELECTORS:
        began = time.monotonic()
        _attempt(folder / selector, selector, None, "")
        lengths.append(time.monotonic() - began)
        expected[selector] = _outcome(folder / selector)
    runs = 0
    while victims.total() < count:
        runs += 1
        out, selector = folder / f"run{runs}", SELECTORS[runs % 3]
        while True:
            victim = rng.choice(["variator", "selector", "mohea solve"])
            delay = rng.uniform(0, 0.8 * min(lengths)) if victims.total() < count else None
            if not _attempt(out, selector, delay, victim):
                break
            victims[victim] += 1
        if _outcome(out) != expected[selector]:
            raise SystemExit(f"run {runs}, with {selector}, differs from the unbroken one")
        click.echo(f"{victims.total()} kills", err=True)
    spread = ", ".join(
        f"{number} of `{name}`" if " " in name else f"{number} of the {name}"
        for name, number in sorted(victims.items())
    )
    return (
        f"{count} kills with SIGKILL ({spread}) fell on {runs} runs. Every run ended with the unbroken run's schedules."
    )


def leaks(folder: Path, generations: int) -> str:
    solve = _start(folder / "long", generations, "ibea", SETTINGS.replace("interval 0", "interval 3"))
    samples: dict[str, list[tuple[float, int]]] = {}
    while solve.poll() is None:
        time.sleep(0.5)
        with suppress(psutil.Error):
            for name, process in _named(solve).items():
                samples.setdefault(name, []).append((process.memory_info().rss / 1e6, process.num_fds()))
    if solve.returncode:
        raise SystemExit(solve.communicate()[1])
    rows = []
    for name, series in sorted(samples.items()):
        marks = [series[int(share * len(series))] for share in (0.2, 0.5, 0.9)]
        rows.append([name, *(f"{megabytes:.0f} MB, {descriptors} files" for megabytes, descriptors in marks)])
    return table([f"over {generations:,} generations", "at 20%", "at 50%", "at 90%"], rows)


@click.command(help=__doc__)
@click.option("--kills", "count", default=200, show_default=True)
@click.option("--generations", default=20_000, show_default=True)
def main(count: int, generations: int) -> None:
    warm_up()
    with tempfile.TemporaryDirectory() as folder:
        publish("soak", f"{kills(Path(folder), count)}\n\n{leaks(Path(folder), generations)}", "reliability.md")


if __name__ == "__main__":
    main()
