"""`mohea study`: run an experiment, and write its tables and figures."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from fjsp.bundled import CONFIGS
from fjsp.errors import InputError
from fjsp.version import __version__
from mohea.cli.terminal import say, show
from mohea.extras import require

FAILURES_SHOWN = 10


@click.command("study")
@click.argument("config", type=click.Path(path_type=Path))
@click.option("--out", metavar="DIR", type=click.Path(file_okay=False, path_type=Path), help="[default: runs/CONFIG]")
@click.option("--scheduler", metavar="ADDRESS", help="Use this Dask scheduler, not a cluster on this machine.")
@click.option("--cores", metavar="N", type=click.IntRange(min=1), help="Use at most N cores of this machine.")
def command(config: Path, out: Path | None, scheduler: str | None, cores: int | None) -> None:
    """Run an experiment and report on it.

    CONFIG is a TOML file, or study-quick or study-paper. Runs that DIR already holds are not repeated.
    """
    require("study", "scipy", "distributed")
    from mohea.study.config import read_study
    from mohea.study.output import write_outputs
    from mohea.study.runner import complete
    from mohea.study.store import Store

    if scheduler is not None and cores is not None:
        raise click.UsageError("--cores is for this machine; with --scheduler, the workers' threads decide")
    bundled = {path.stem: path for path in CONFIGS.glob("study-*.toml")}
    folder = out or Path("runs", config.stem)
    store = Store(folder / "runs")
    study = read_study(config if config.is_file() else bundled.get(str(config), config), store.old_instances(), say)
    if (folder / "result.json").exists():
        raise InputError("this folder holds a result of mohea solve, whose report a study would overwrite", folder)
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with _progress() as watch:
            outcomes = complete(study, store, watch, say, scheduler=scheduler, cores=cores)
    except KeyboardInterrupt:
        say(f"Finished runs are kept in {folder}; the same command carries on from there.")
        raise
    if set(outcomes.versions) - {__version__}:
        say(f"Runs were made by mohea {', '.join(outcomes.versions)}; remove {folder / 'runs'} to repeat them.")
    say(f"Assessing {outcomes.count} runs")
    for chapter in write_outputs(study, outcomes, folder):
        show(f"{chapter.title}: {next(iter(chapter.summaries.values())).text()}\n")
    show(f"Report: {folder / 'report.html'}")
    for (problem, contender, seed), reason in list(outcomes.failures.items())[:FAILURES_SHOWN]:
        say(f"{contender} failed on {problem} with seed {seed}: {reason}")
    if outcomes.failures:
        say(f"{len(outcomes.failures)} of {len(study.tasks)} runs failed; the same command tries them again.")
        sys.exit(1)


@contextmanager
def _progress() -> Iterator[Callable[[int, int, int], None]]:
    """A bar on a terminal; in a log, a line for each twentieth of the runs."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn, TimeRemainingColumn

    console = Console(stderr=True)
    columns = (
        "Runs{task.description}",
        BarColumn(),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        "left:",
        TimeRemainingColumn(),
    )
    bar = Progress(*columns, console=console, transient=True, refresh_per_second=2, speed_estimate_period=600)
    line = bar.add_task("", total=None)
    logged: set[int] = set()

    def watch(ended: int, failed: int, total: int) -> None:
        trouble = f", {failed} failed" if failed else ""
        if console.is_interactive:
            bar.update(line, description=trouble, completed=ended, total=total)
            bar.start()
        elif (part := 20 * ended // total) not in logged:
            logged.add(part)
            say(f"{ended} of {total} runs have ended{trouble}")

    try:
        yield watch
    finally:
        if console.is_interactive:
            bar.stop()
