"""`mohea prove`"""

import signal
import sys
import time
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

import click

from fjsp.results.proofs import PROVING
from fjsp.results.result_file import write_result
from mohea.cli.summary import show_points
from mohea.cli.terminal import say, show
from mohea.extras import require
from mohea.report.text.wording import counted
from mohea.results.result import RESULT_FILE, Result, load, result_file
from mohea.solving.folder import locked

_NEWS_SECONDS = 10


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

    path, began, status = result_file(source), time.monotonic(), 0
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with locked(path.parent) if path.name == RESULT_FILE and path.is_file() else nullcontext():
        before, told_at = load(path), began

        def tell(result: Result) -> None:
            nonlocal told_at
            if time.monotonic() - told_at >= _NEWS_SECONDS:
                told_at, proved = time.monotonic(), sum(result.is_optimal(plan.ticks) for plan in result.front)
                say(f"{told_at - began:.0f} s: {proved:,} of {counted(len(result.front), 'point')} proved optimal")

        prover = Prover(before)
        if prover.model and prover.model.leaves_out_changeovers:
            say("This shop is too large to model its changeovers, so the bounds count none.")
        try:
            prover.run(began + time_limit, tell)
        except KeyboardInterrupt:
            status = 130
        seconds = time.monotonic() - began
        result = replace(
            prover.result, counts={**before.counts, PROVING: round(before.counts.get(PROVING, 0) + seconds, 3)}
        )
        if path.name == RESULT_FILE:
            result.save(path.parent, force=True)
        else:
            write_result(result, path)
    show_points(result)
    new = len({plan.ticks for plan in result.front} - {plan.ticks for plan in before.front})
    found = f"Found {counted(new, 'better plan')}, so the points are numbered anew" if new else "Found no better plan"
    show(f"{found}. {'Interrupted' if status else 'Stopped'} after {seconds:.1f} s.")
    say(f"Updated {path}")
    sys.exit(status)
