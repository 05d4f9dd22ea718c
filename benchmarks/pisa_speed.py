"""Each selector's time per generation beside ETH's original, and the time of the paper's full settings."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from benchmarks.page import Figures, table
from benchmarks.running import solve
from benchmarks.setup import Missing, Setup
from pisa_protocol.files import Exchange, State

SIZE = 200  # of the population, the parents and the offspring
GENERATIONS = 60  # that are timed, after the first population
POLL_SECONDS = 0.01  # the selectors' POLL
LOOK_SECONDS = 0.0001  # between this benchmark's own looks at the state


class SelectorVariant(NamedTuple):
    """A selector with one choice of its parameters."""

    program: str
    title: str
    indicator: int = 0


VARIANTS = (
    SelectorVariant("ibea", "IBEA, epsilon"),
    SelectorVariant("ibea", "IBEA, hypervolume", indicator=1),
    SelectorVariant("nsga2", "NSGA-II"),
    SelectorVariant("spea2", "SPEA2"),
)


def selectors(setup: Setup) -> Figures:
    """Time our selectors and ETH's on the same points."""
    if setup.originals is None:
        raise Missing("it needs ETH's programs, in the folder that PISA_BIN names")
    rows = []
    for variant in VARIANTS:
        our_command = [sys.executable, "-m", f"pisa_selectors.{variant.program}"]
        their_command = [str(setup.originals / variant.program)]
        for near_front in (False, True):
            ours = median_milliseconds(our_command, variant.indicator, near_front)
            theirs = median_milliseconds(their_command, variant.indicator, near_front)
            data = "near a front" if near_front else "uniform"
            rows.append([variant.title, data, f"{ours:.1f}", f"{theirs:.1f}", f"{ours / theirs:.2f}"])
    yield "selectors", table(["selector", "data", "ours, ms", "ETH's, ms", "ratio"], rows)


def paper(setup: Setup) -> Figures:
    """Time the paper's algorithm with its full settings."""
    case = next((path for path in setup.cases() if path.stem == "kacem_15x10"), Path("mf05-standin"))
    runs = [solve(case, algorithm="paper", seed=seed) for seed in setup.each_seed]
    seconds = median(run.wall_seconds for run in runs)
    evaluations = median(run.result.counts["evaluations"] for run in runs)
    megabytes = max(max(run.peak_megabytes) for run in runs)
    text = (
        f"On {case.stem} the whole command takes {seconds:.1f} s for {evaluations:,} evaluations "
        f"(median of {len(runs)} seeds).\nIts largest process holds {megabytes:.0f} MB."
    )
    yield "paper", text


def median_milliseconds(command: list[str], indicator: int, near_front: bool) -> float:
    """A selector's median time from getting offspring to answering with parents. The benchmark plays the variator."""
    rng = np.random.default_rng(1)
    seconds = []
    with tempfile.TemporaryDirectory() as folder:
        files = Exchange(f"{folder}/PISA_")
        files.path("cfg").write_text(f"alpha {SIZE}\nmu {SIZE}\nlambda {SIZE}\ndim 2\n")
        Path(folder, "param").write_text(f"seed 1\ntournament 2\nindicator {indicator}\nkappa 0.05\nrho 1.1\n")
        command_line = [*command, "param", "PISA_", str(POLL_SECONDS)]
        with subprocess.Popen(command_line, cwd=folder, stdout=subprocess.DEVNULL) as selector:
            for generation in range(GENERATIONS + 1):
                is_first = generation == 0
                ids = range(generation * SIZE, (generation + 1) * SIZE)
                files.write_individuals("ini" if is_first else "var", ids, _random_points(rng, near_front).tolist())
                files.clear("sel")
                files.clear("arc")
                time.sleep(rng.uniform(0, POLL_SECONDS))  # to start at no particular point in a polling cycle

                began = time.perf_counter()
                files.write_state(State.INI_READY if is_first else State.OFFSPRING_READY)
                while files.read_state() != State.PARENTS_READY:
                    if selector.poll() is not None:
                        raise SystemExit(f"{command[-1]} ended early")
                    time.sleep(LOOK_SECONDS)
                if not is_first:
                    seconds.append(time.perf_counter() - began)
            files.write_state(State.VARIATOR_STOPPED)
    return 1000 * median(seconds)


def _random_points(rng: np.random.Generator, near_front: bool) -> NDArray[np.float64]:
    """Points in the unit square, or else within a thousandth of the unit circle, where few dominate others."""
    points = rng.random((SIZE, 2))
    if near_front:
        radius = rng.uniform(1, 1.001, (SIZE, 1))
        points *= radius / np.linalg.norm(points, axis=1, keepdims=True)
    return points
