"""How long the first run takes, which compiles the kernels that its shop needs."""

import os
from pathlib import Path
from unittest.mock import patch

from benchmarks.page import Figures, table
from benchmarks.running import solve
from benchmarks.setup import Setup
from fjsp.formats import write_instance
from fjsp.generate.real_shop import PARTS, with_parts
from mohea import read


def first_runs(setup: Setup) -> Figures:
    """Solve each shop twice, starting with an empty cache of kernels."""
    with_people = setup.scratch / "with-people"
    write_instance(with_parts(read("workshop"), (*PARTS, "people"), seed=1), with_people)
    shops: dict[str, str | Path] = {
        "a plain shop": "workshop",
        "one with every part": "factory",
        "one with people too": with_people,
    }
    rows = []
    for title, shop in shops.items():
        with patch.dict(os.environ, NUMBA_CACHE_DIR=str(setup.scratch / f"kernels of {title}")):
            first = solve(shop, maxgen=1)
            later = solve(shop, maxgen=1)
        rows.append([title, f"{first.wall_seconds:.1f}", f"{later.wall_seconds:.1f}"])
    yield "start", table(["one generation of", "first run, s", "later runs, s"], rows)
