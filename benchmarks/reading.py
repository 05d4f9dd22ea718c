"""CPU time to read synthetic shops of 100,000 rows."""

import random
import time
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from benchmarks.page import Figures, table
from benchmarks.setup import Setup
from fjsp.formats import read_instance, write_instance
from fjsp.model.instance import Instance
from fjsp.model.routings import build_instance

ROWS = 100_000  # of a shop's table, which has one for each option
STEPS = 10  # of each job
LONGEST_TIME = 500
MACHINES = [f"Machine {number}" for number in range(1, 51)]
SUFFIXES = (".csv", ".fjs", ".xlsx")


class TableShape(NamedTuple):
    """How the rows are made up. More operations and more distinct costs both make a table slower to read."""

    title: str
    options: int  # of each operation
    distinct_costs: int


SHAPES = (
    TableShape("four machines for each operation", options=4, distinct_costs=5_000),
    TableShape("one machine each, and costs that seldom repeat", options=1, distinct_costs=100_000),
)


def large_files(setup: Setup) -> Figures:
    """Write each shop in each format, and time the reading of it."""
    rows = []
    for shape in SHAPES:
        instance = _random_shop(shape)
        seconds = [_seconds_to_read(instance, setup.scratch / f"large{suffix}") for suffix in SUFFIXES]
        rows.append([shape.title, *(f"{value:.1f}" for value in seconds)])
    yield "reading", table(["shop", *(f"{suffix}, s" for suffix in SUFFIXES)], rows)


def _random_shop(shape: TableShape) -> Instance:
    rng = random.Random(1)

    def random_options() -> dict[str, tuple[int, Decimal]]:
        options = {}
        for machine in rng.sample(MACHINES, shape.options):
            duration = rng.randint(1, LONGEST_TIME)
            cents = rng.randint(1, shape.distinct_costs)
            options[machine] = (duration, Decimal(cents).scaleb(-2))
        return options

    jobs = range(ROWS // shape.options // STEPS)
    routings = {f"Part {job}": {str(step): random_options() for step in range(1, STEPS + 1)} for job in jobs}
    return build_instance("shop", routings)


def _seconds_to_read(instance: Instance, path: Path) -> float:
    write_instance(instance, path)
    started = time.process_time()
    read_instance(path)
    return time.process_time() - started
