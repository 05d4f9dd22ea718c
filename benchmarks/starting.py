"""How long the first run takes, which compiles the kernels that its shop needs."""

import os
from unittest.mock import patch

from benchmarks.page import Figures, table
from benchmarks.running import solve
from benchmarks.setup import Setup

SHOPS = {"a plain shop": "workshop", "one with every part": "factory"}


def first_runs(setup: Setup) -> Figures:
    rows = []
    for title, shop in SHOPS.items():
        with patch.dict(os.environ, NUMBA_CACHE_DIR=str(setup.scratch / f"kernels-{shop}")):
            rows.append([title, *(f"{solve(shop, maxgen=1).wall:.1f}" for _ in range(2))])
    yield "start", table(["one generation of", "first run, s", "later runs, s"], rows)
