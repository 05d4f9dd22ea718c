"""`mohea study`: run an experiment, and write its tables and figures."""

import sys
from itertools import islice
from pathlib import Path
from typing import Self

import click

from fjsp.bundled import CONFIGS
from fjsp.errors import InputError
from fjsp.version import __version__
from mohea.cli.exit_status import FAILED
from mohea.cli.terminal import say, show
from mohea.extras import require
from mohea.results.result import RESULT_FILE

_MOST_FAILURES_SHOWN = 10  # with their reasons; the rest are only counted
_LOG_LINES = 20  # of progress over a whole study, where there is no terminal for a bar
_ESTIMATE_SECONDS = 600  # the bar estimates the time left from the runs that ended this recently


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
    from mohea.study.runner import run_missing
    from mohea.study.store import RunStore

    if scheduler is not None and cores is not None:
        raise click.UsageError("--cores is for this machine; with --scheduler, the workers' threads decide")
    folder = out or Path("runs", config.stem)
    store = RunStore(folder / "runs")
    study = read_study(_config_file(config), store.old_instances(), say)
    if (folder / RESULT_FILE).exists():
        raise InputError("this folder holds a result of mohea solve, whose report a study would overwrite", folder)
    folder.mkdir(parents=True, exist_ok=True)

    try:
        with _StudyProgress() as progress:
            outcomes = run_missing(study, store, progress.update, say, scheduler=scheduler, cores=cores)
    except KeyboardInterrupt:
        say(f"Finished runs are kept in {folder}; the same command carries on from there.")
        raise
    if any(version != __version__ for version in outcomes.versions):
        say(f"Runs were made by mohea {', '.join(outcomes.versions)}; remove {folder / 'runs'} to repeat them.")

    say(f"Assessing {outcomes.count} runs")
    for chapter in write_outputs(study, outcomes, folder):
        first_summary = next(iter(chapter.summaries.values()))
        show(f"{chapter.title}: {first_summary.text()}\n")
    show(f"Report: {folder / 'report.html'}")

    if outcomes.failures:
        for (problem, contender, seed), reason in islice(outcomes.failures.items(), _MOST_FAILURES_SHOWN):
            say(f"{contender} failed on {problem} with seed {seed}: {reason}")
        say(f"{len(outcomes.failures)} of {len(study.tasks)} runs failed; the same command tries them again.")
        sys.exit(FAILED)


def _config_file(config: Path) -> Path:
    """The file that CONFIG names. A file of the user's comes before a bundled study of the same name."""
    if config.is_file():
        return config
    bundled = {path.stem: path for path in CONFIGS.glob("study-*.toml")}
    return bundled.get(str(config), config)


class _StudyProgress:
    """How many of a study's runs have ended: a bar on a terminal, and a line now and then in a log."""

    def __init__(self) -> None:
        from rich.console import Console
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn, TimeRemainingColumn

        console = Console(stderr=True)
        self._is_terminal = console.is_interactive
        self._bar = Progress(
            "Runs{task.description}",
            BarColumn(),
            MofNCompleteColumn(),
            TimeElapsedColumn(),
            "left:",
            TimeRemainingColumn(),
            console=console,
            transient=True,
            refresh_per_second=2,
            speed_estimate_period=_ESTIMATE_SECONDS,
        )
        self._task = self._bar.add_task("", total=None)
        self._logged_lines: set[int] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        if self._is_terminal:
            self._bar.stop()

    def update(self, ended: int, failed: int, total: int) -> None:
        """Show the latest counts of runs."""
        trouble = f", {failed} failed" if failed else ""
        if self._is_terminal:
            self._bar.update(self._task, description=trouble, completed=ended, total=total)
            self._bar.start()
            return
        line = _LOG_LINES * ended // total
        if line not in self._logged_lines:
            self._logged_lines.add(line)
            say(f"{ended} of {total} runs have ended{trouble}")
