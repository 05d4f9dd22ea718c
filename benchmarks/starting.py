"""How long the first run takes, which compiles the kernels that its shop needs."""

import os
from unittest.mock import patch

from benchmarks.page import Figures, table
from benchmarks.running import solve
from benchmarks.setup import Setup

SHOPS = {"a plain shop": "workshop", "one with every part": "factory"}


def first_runs(setup: Setup) -> Figures:
    """Solve each shop twice, starting with an empty cache of kernels."""
    rows = []
    for title, shop in SHOPS.items():
        with patch.dict(os.environ, NUMBA_CACHE_DIR=str(setup.scratch / f"kernels-{shop}")):
            first = solve(shop, maxgen=1)
            later = solve(shop, maxgen=1)
        rows.append([title, f"{first.wall_seconds:.1f}", f"{later.wall_seconds:.1f}"])
    yield "start", table(["one generation of", "first run, s", "later runs, s"], rows)
