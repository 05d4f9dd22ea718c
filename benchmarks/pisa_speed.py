"""Each selector's time per generation beside ETH's original, and the time of the paper's full settings."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.page import Figures, table
from benchmarks.running import solve
from benchmarks.setup import Missing, Setup
from pisa_protocol.files import Exchange, State

SIZE, GENERATIONS = 200, 60
VARIANTS = (
    ("ibea", "IBEA, epsilon", 0),
    ("ibea", "IBEA, hypervolume", 1),
    ("nsga2", "NSGA-II", 0),
    ("spea2", "SPEA2", 0),
)


def milliseconds(command: list[str], indicator: int, near_front: bool) -> float:
    """The median time from handing over var to seeing state 2. The benchmark plays the variator."""
    rng, times = np.random.default_rng(1), []
    with tempfile.TemporaryDirectory() as folder:
        files = Exchange(f"{folder}/PISA_")
        files.path("cfg").write_text(f"alpha {SIZE}\nmu {SIZE}\nlambda {SIZE}\ndim 2\n")
        Path(folder, "param").write_text(f"seed 1\ntournament 2\nindicator {indicator}\nkappa 0.05\nrho 1.1\n")
        with subprocess.Popen([*command, "param", "PISA_", "0.01"], cwd=folder, stdout=subprocess.DEVNULL) as selector:
            for generation in range(GENERATIONS + 1):
                points = rng.random((SIZE, 2))
                if near_front:
                    points *= rng.uniform(1, 1.001, (SIZE, 1)) / np.linalg.norm(points, axis=1, keepdims=True)
                ids = range(generation * SIZE, (generation + 1) * SIZE)
                files.write_individuals("var" if generation else "ini", ids, points.tolist())
                files.clear("sel")
                files.clear("arc")
                time.sleep(rng.uniform(0, 0.01))  # at no particular point in the original's polling cycle
                began = time.perf_counter()
                files.write_state(State.OFFSPRING_READY if generation else State.INI_READY)
                while files.read_state() != State.PARENTS_READY:
                    if selector.poll() is not None:
                        raise SystemExit(f"{command[-1]} ended early")
                    time.sleep(0.0001)
                times.append(time.perf_counter() - began)
            files.write_state(State.VARIATOR_STOPPED)
    return 1000 * median(times[1:])


def selectors(setup: Setup) -> Figures:
    if setup.originals is None:
        raise Missing("it needs ETH's programs, in the folder that PISA_BIN names")
    rows = []
    for name, title, indicator in VARIANTS:
        for near_front in (False, True):
            ours = milliseconds([sys.executable, "-m", f"pisa_selectors.{name}"], indicator, near_front)
            theirs = milliseconds([str(setup.originals / name)], indicator, near_front)
            data = "near a front" if near_front else "uniform"
            rows.append([title, data, f"{ours:.1f}", f"{theirs:.1f}", f"{ours / theirs:.2f}"])
    yield "selectors", table(["selector", "data", "ours, ms", "ETH's, ms", "ratio"], rows)


def paper(setup: Setup) -> Figures:
    case = next((path for path in setup.cases() if path.stem == "kacem_15x10"), Path("mf05-standin"))
    runs = [solve(case, algorithm="paper", seed=seed) for seed in range(1, setup.seeds + 1)]
    seconds, evaluations = median(run.wall for run in runs), median(run.result.counts["evaluations"] for run in runs)
    figures = f"the whole command takes {seconds:.1f} s for {evaluations:,} evaluations (median of {len(runs)} seeds)"
    yield "paper", f"On {case.stem} {figures}.\nIts largest process holds {max(max(run.peaks) for run in runs):.0f} MB."
