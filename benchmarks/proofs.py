"""What `mohea prove` adds to a run."""

import subprocess
import sys
from pathlib import Path
from statistics import median

from benchmarks.page import Figures, table
from benchmarks.running import solve
from benchmarks.scoring import bound_gaps, proved_count
from benchmarks.setup import Setup
from fjsp.results.proofs import PROVING
from mohea.results.result import Result, load


def proving(setup: Setup) -> Figures:
    """Solve a plain shop and a real one, and prove each result."""
    shops: dict[str, Path | str] = {path.stem: path for path in setup.cases() if path.stem == "mk01"}
    shops["factory"] = "factory"
    folder = setup.scratch / "proving"
    rows = []
    for name, shop in shops.items():
        before = solve(shop, time_limit=setup.seconds).result
        before.save(folder, force=True)
        subprocess.run([sys.executable, "-m", "mohea", "prove", folder], check=True, capture_output=True)
        after = load(folder)
        objectives = ", ".join(after.objectives)
        rows.append([name, objectives, _proved_and_gap(before), _proved_and_gap(after), f"{after.counts[PROVING]:.0f}"])
    yield "proofs", table(["shop", "objectives", "points proved, and median gap", "after `prove`", "its seconds"], rows)


def _proved_and_gap(result: Result) -> str:
    gap = median(bound_gaps(result, result.curves[0]))
    return f"{proved_count(result)}/{len(result.front)}, {gap:.2%}"
