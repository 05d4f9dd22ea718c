"""`mohea prove`: tighten the bounds of a result with CP-SAT, and mark its optimal points."""

import sys
import time
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

import click

from fjsp.results.proofs import PROVING
from fjsp.results.result_file import write_result
from mohea.cli.exit_status import INTERRUPTED
from mohea.cli.summary import show_points
from mohea.cli.terminal import say, show
from mohea.extras import require
from mohea.left_out import optimal
from mohea.report.text.wording import counted
from mohea.results.result import RESULT_FILE, Result, load, result_file
from mohea.solving.folder import locked
from mohea_system.signals import STOP_SIGNALS, treat_as_ctrl_c

_NEWS_SECONDS = 10  # the least time between two lines of progress


@click.command("prove")
@click.argument("source", metavar="RESULT", type=click.Path(path_type=Path))
@click.option(
    "--time-limit", type=click.FloatRange(0, min_open=True), default=60, metavar="SECONDS", help="Default: 60."
)
def command(source: Path, time_limit: float) -> None:
    """Tighten the bounds of RESULT with CP-SAT, mark the points that are optimal, and add any better plan.

    RESULT, a result.json or its run's folder, is updated in place, also after Ctrl-C. Running it again goes on from
    there.
    """
    require("prove", "ortools")
    from mohea.proving.prover import Prover

    path = result_file(source)
    began = time.monotonic()
    treat_as_ctrl_c(STOP_SIGNALS)
    is_in_run_folder = path.name == RESULT_FILE and path.is_file()
    with locked(path.parent) if is_in_run_folder else nullcontext():
        before = load(path)
        prover = Prover(before)
        if prover.model and prover.model.leaves_out_changeovers:
            say("This shop is too large to model its changeovers, so the bounds count none.")
        if prover.model and prover.model.leaves_out_hours:
            say("The model takes people and tools to be there whenever a machine is open, so few points may be proved.")
        was_interrupted = False
        try:
            prover.run(began + time_limit, _ProofNews(began).tell)
        except KeyboardInterrupt:
            was_interrupted = True
        seconds = time.monotonic() - began
        total_seconds = round(before.counts.get(PROVING, 0) + seconds, 3)
        result = replace(prover.result, counts={**before.counts, PROVING: total_seconds})
        _save(result, path)

    show_points(result)
    ending = "Interrupted" if was_interrupted else "Stopped"
    show(f"{_improvement(before, result)}. {ending} after {seconds:.1f} s.")
    say(f"Updated {path}")
    if was_interrupted:
        sys.exit(INTERRUPTED)


class _ProofNews:
    """A line, now and then, on how many points are proved."""

    def __init__(self, began: float) -> None:
        self._began = began
        self._last_told = began

    def tell(self, result: Result) -> None:
        """Print the line, unless the last one is recent."""
        now = time.monotonic()
        if now - self._last_told < _NEWS_SECONDS:
            return
        self._last_told = now
        proved = sum(result.is_optimal(plan.ticks) for plan in result.front)
        points = counted(len(result.front), "point")
        say(f"{now - self._began:.0f} s: {proved:,} of {points} proved {optimal(result.instance)}")


def _save(result: Result, path: Path) -> None:
    """Write a result back. A run's own result.json gets its front.csv and its report anew as well."""
    if path.name == RESULT_FILE:
        result.save(path.parent, force=True)
    else:
        write_result(result, path)


def _improvement(before: Result, after: Result) -> str:
    """The sentence on the better plans that the solver has found."""
    new_points = {plan.ticks for plan in after.front} - {plan.ticks for plan in before.front}
    if not new_points:
        return "Found no better plan"
    return f"Found {counted(len(new_points), 'better plan')}, so the points are numbered anew"
