"""Time per step and memory on synthetic shops of 500 to 5,000 operations."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.page import Figures, table_of_records
from benchmarks.running import solve
from benchmarks.setup import Setup
from fjsp.formats import write_instance
from fjsp.generate.plain_shop import generate
from fjsp.model.instance import Instance

STEPS = 20  # of each job
MACHINES = 50
THREADS = 2
STOPWATCH_FACTOR = 3607  # stopwatch times are so many times as long
STOPWATCH_JITTER = 60  # and then longer by a random amount below this


class ScalingCase(NamedTuple):
    """The size of one shop, and the time that it gets."""

    jobs: int
    seconds: int
    has_stopwatch_times: bool = False  # long, uneven times with no common divisor


CASES = (
    ScalingCase(jobs=25, seconds=10),
    ScalingCase(jobs=25, seconds=10, has_stopwatch_times=True),
    ScalingCase(jobs=50, seconds=10),
    ScalingCase(jobs=125, seconds=10),
    ScalingCase(jobs=250, seconds=30),
)


def large_shops(setup: Setup) -> Figures:
    """Solve each shop once."""
    yield "scaling", table_of_records([_row(case, setup.scratch / "shop.csv") for case in CASES])


def _shop(case: ScalingCase) -> Instance:
    instance = generate("shop", [STEPS] * case.jobs, MACHINES, seed=1, options=4, max_time=100)
    if not case.has_stopwatch_times:
        return instance
    jitter = np.random.default_rng(1).integers(STOPWATCH_JITTER, size=len(instance.option_time))
    return replace(instance, option_time=instance.option_time * STOPWATCH_FACTOR + jitter)


def _row(case: ScalingCase, path: Path) -> dict[str, object]:
    instance = _shop(case)
    write_instance(instance, path)
    run = solve(path, time_limit=case.seconds, threads=THREADS)
    result = run.result

    size = f"{len(instance.operations):,}"
    if case.has_stopwatch_times:
        size += ", times in seconds"
    thread_seconds = THREADS * result.counts["search_seconds"]
    points = np.array([point.ticks for point in result.front])
    gaps_between_points = np.abs(np.diff(points, axis=0)) / np.ptp(points, axis=0)
    return {
        "operations": size,
        "seconds (limit)": f"{run.wall_seconds:.1f} ({case.seconds})",
        "µs a step": f"{1e6 * thread_seconds / result.counts['evaluations']:.1f}",
        "MB, all processes": f"{sum(run.peak_megabytes):.0f}",
        "points": len(points),
        "widest gap": f"{gaps_between_points.max():.0%}",
        "makespan above its bound": f"{result.best_ticks[0] / result.bound_ticks[0] - 1:.1%}",
    }
