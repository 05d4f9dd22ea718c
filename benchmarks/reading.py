"""CPU time to read synthetic instances of growing size: python benchmarks/reading.py [ROWS...]"""

import random
import sys
import time
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

from fjsp.formats import read_instance, write_instance
from fjsp.model.instance import Instance, build_instance

MACHINES = [f"Machine {number}" for number in range(1, 51)]
STEPS = 10
CASES = (("flexible", 4, 5_000, (".csv", ".fjs", ".xlsx")), ("rigid", 1, 100_000, (".csv", ".fjs")))


def shop(rows: int, options: int, prices: int) -> Instance:
    """More operations and more distinct prices both make a table slower to read."""
    rng = random.Random(1)

    def operation() -> dict[str, tuple[int, Decimal]]:
        able = rng.sample(MACHINES, options)
        return {machine: (rng.randint(1, 500), Decimal(rng.randint(1, prices)).scaleb(-2)) for machine in able}

    jobs = range(rows // options // STEPS)
    routings = {f"Part {job}": {str(step + 1): operation() for step in range(STEPS)} for job in jobs}
    return build_instance("shop", routings)


def seconds_to_read(path: Path) -> float:
    started = time.process_time()
    read_instance(path)
    return time.process_time() - started


def main() -> None:
    with TemporaryDirectory() as folder:
        for rows in map(int, sys.argv[1:] or ["10000", "100000"]):
            for kind, options, prices, suffixes in CASES:
                instance = shop(rows, options, prices)
                for suffix in suffixes:
                    write_instance(instance, path := Path(folder, "shop").with_suffix(suffix))
                    print(f"{rows:>9,} rows  {kind:<8} {suffix:<5} {seconds_to_read(path):6.2f} s", flush=True)


if __name__ == "__main__":
    main()
