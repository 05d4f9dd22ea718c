"""What `mohea prove` adds to a run."""

import subprocess
import sys
from statistics import median

from benchmarks.page import Figures, table
from benchmarks.running import solve
from benchmarks.setup import Setup
from fjsp.results.proofs import PROVING
from mohea.results.result import Result, load


def _standing(result: Result) -> str:
    proved = sum(result.is_optimal(plan.ticks) for plan in result.front)
    gap = median(total / result.curves[0].at(limit) - 1 for limit, total in (plan.ticks for plan in result.front))
    return f"{proved}/{len(result.front)}, {gap:.2%}"


def proving(setup: Setup) -> Figures:
    rows, folder = [], setup.scratch / "proving"
    for name, shop in (*((path.stem, path) for path in setup.cases() if path.stem == "mk01"), ("factory", "factory")):
        before = solve(shop, time_limit=setup.seconds).result
        before.save(folder, force=True)
        subprocess.run([sys.executable, "-m", "mohea", "prove", folder], check=True, capture_output=True)
        after = load(folder)
        rows.append(
            [name, ", ".join(after.objectives), *map(_standing, (before, after)), f"{after.counts[PROVING]:.0f}"]
        )
    yield "proofs", table(["shop", "objectives", "points proved, and median gap", "after `prove`", "its seconds"], rows)
