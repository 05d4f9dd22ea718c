"""Time per step and memory on synthetic shops of 500 to 5,000 operations."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.page import Figures, table
from benchmarks.running import solve
from benchmarks.setup import Setup
from fjsp.formats import write_instance
from fjsp.generate.plain_shop import generate

# Jobs of 20 operations, seconds, and a factor on all times.
SHOPS = ((25, 10, 1), (25, 10, 3607), (50, 10, 1), (125, 10, 1), (250, 30, 1))


def _row(jobs: int, seconds: int, factor: int, folder: Path) -> list[object]:
    instance = generate("shop", [20] * jobs, 50, seed=1, options=4, max_time=100)
    if factor > 1:  # long, uneven times with no common divisor, as from a stopwatch
        jitter = np.random.default_rng(1).integers(60, size=len(instance.option_time))
        instance = replace(instance, option_time=instance.option_time * factor + jitter)
    write_instance(instance, folder / "shop.csv")
    run = solve(folder / "shop.csv", time_limit=seconds, threads=2)
    result, operations = run.result, len(instance.operations)
    points = np.array([plan.ticks for plan in result.front])
    widest_gap = (np.abs(np.diff(points, axis=0)) / np.ptp(points, axis=0)).max()
    microseconds = 2e6 * result.counts["search_seconds"] / result.counts["evaluations"]
    return [
        f"{operations:,}{', times in seconds' if factor > 1 else ''}",
        f"{run.wall:.1f} ({seconds})",
        f"{microseconds:.1f}",
        f"{sum(run.peaks):.0f}",
        len(points),
        f"{widest_gap:.0%}",
        f"{result.best_ticks[0] / result.bound_ticks[0] - 1:.1%}",
    ]


def large_shops(setup: Setup) -> Figures:
    rows = [_row(*shop, setup.scratch) for shop in SHOPS]
    headings = ["operations", "seconds (limit)", "µs a step", "MB, all processes", "points", "widest gap"]
    yield "scaling", table([*headings, "makespan above its bound"], rows)
