"""CPU time to read synthetic shops of 100,000 rows."""

import random
import time
from decimal import Decimal
from pathlib import Path

from benchmarks.page import Figures, table
from benchmarks.setup import Setup
from fjsp.formats import read_instance, write_instance
from fjsp.model.instance import Instance, build_instance

MACHINES = [f"Machine {number}" for number in range(1, 51)]
ROWS, STEPS = 100_000, 10
CASES = (("four machines for each operation", 4, 5_000), ("one machine each, and costs that seldom repeat", 1, 100_000))
SUFFIXES = (".csv", ".fjs", ".xlsx")


def shop(options: int, prices: int) -> Instance:
    """More operations and more distinct prices both make a table slower to read."""
    rng = random.Random(1)

    def operation() -> dict[str, tuple[int, Decimal]]:
        able = rng.sample(MACHINES, options)
        return {machine: (rng.randint(1, 500), Decimal(rng.randint(1, prices)).scaleb(-2)) for machine in able}

    jobs = range(ROWS // options // STEPS)
    routings = {f"Part {job}": {str(step + 1): operation() for step in range(STEPS)} for job in jobs}
    return build_instance("shop", routings)


def seconds_to_read(instance: Instance, path: Path) -> str:
    write_instance(instance, path)
    started = time.process_time()
    read_instance(path)
    return f"{time.process_time() - started:.1f}"


def large_files(setup: Setup) -> Figures:
    rows = []
    for title, options, prices in CASES:
        instance = shop(options, prices)
        rows.append([title, *(seconds_to_read(instance, setup.scratch / f"large{suffix}") for suffix in SUFFIXES)])
    yield "reading", table(["shop", *(f"{suffix}, s" for suffix in SUFFIXES)], rows)
