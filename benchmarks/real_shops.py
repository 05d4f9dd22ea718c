"""Shops with due dates, changeovers, shifts and assemblies: mohea, PyJobShop and an earliest-due-date dispatcher."""

import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from statistics import mean, median

import click
import numpy as np

from benchmarks.page import Figures, table_of_records
from benchmarks.peers import WORKERS
from benchmarks.peers.dispatcher import earliest_due_date
from benchmarks.peers.pyjobshop_model import improved
from benchmarks.running import Measured, solve
from benchmarks.scoring import gap_above, score, undominated
from benchmarks.setup import Setup, read_records
from fjsp.formats import read_instance
from fjsp.model.instance import Instance
from fjsp.model.schedule import Schedule
from fjsp.timing.checker import violations
from fjsp.timing.objectives import objectives_for, scale_of, value_of

MEDIUM = 300  # a plant of more operations gets more time
LARGE = 2000  # with more operations, PyJobShop's arc for each pair on a machine outgrows the memory
MEDIUM_TIME_FACTOR = 3  # a plant between those sizes gets so many times the usual seconds
LARGE_TIME_FACTOR = 6  # and one beyond them so many, with a single seed
PEER_EVERY = 8  # PyJobShop runs on one in so many of the public cases


def plants(setup: Setup) -> Figures:
    """Compare the three on whole plants, the smallest first."""
    shops = {path: read_instance(path).instance for path in setup.plants()}
    by_size = sorted(shops, key=lambda path: len(shops[path].operations))
    yield "plants", table_of_records([_plant_row(shops[path], path, setup) for path in by_size])


def public_cases(setup: Setup) -> Figures:
    """Compare the three with the best known values of published cases, for each kind of case."""
    cases = read_records(setup.reference("public/best_known.csv"))
    rows = []
    for kind in dict.fromkeys(case["kind"] for case in cases):
        of_kind = [case for case in cases if case["kind"] == kind]
        all_gaps = [_gaps(case, setup, with_peer=number % PEER_EVERY == 0) for number, case in enumerate(of_kind)]
        sample = [gaps for gaps in all_gaps if "peer" in gaps]
        ours = [gaps["mohea"] for gaps in all_gaps]
        row = {
            "kind": kind,
            "at the best known": f"{ours.count(0)}/{len(ours)}",
            "mohea's mean gap": f"{mean(ours):.2%}",
            "its worst": f"{max(ours):.1%}",
            "by due date": f"{mean(gaps['by hand'] for gaps in all_gaps):.1%}",
            "cases in the sample": len(sample),
            "mohea there": f"{mean(gaps['mohea'] for gaps in sample):.2%}",
            "PyJobShop there": f"{mean(gaps['peer'] for gaps in sample):.2%}",
        }
        rows.append(row)
    yield "public", table_of_records(rows)


def _plant_row(shop: Instance, path: Path, setup: Setup) -> dict[str, str]:
    size = len(shop.operations)
    seconds = setup.seconds * time_factor(size)
    seeds = setup.each_seed if size <= LARGE else [1]
    dispatched = earliest_due_date(shop)
    runs = [solve(path, time_limit=seconds, seed=seed) for seed in seeds]
    scores = _scores(runs, path / "front.txt")
    median_run = runs[int(np.argsort(scores)[len(runs) // 2])]

    peer_values = "not run"
    if size <= LARGE:
        first_objective = objectives_for(shop, None)[0]
        by_peer = _best_by_peer(dispatched, first_objective, seconds)
        peer_values = values_text(by_peer) if by_peer else "none in time"
    row = {
        "plant": path.name,
        "operations": f"{size:,}",
        "limit, s": f"{seconds:g}",
        "score (least)": f"{median(scores):.3f} ({min(scores):.3f})",
        "mohea's first point": values_text(median_run.result.front[0].schedule),
        "PyJobShop": peer_values,
        "by due date": values_text(dispatched),
        "whole command, s": f"{median_run.wall_seconds:.1f}",
        "MB": f"{sum(median_run.peak_megabytes):.0f}",
    }
    click.echo(list(row.values()), err=True)
    return row


def time_factor(operations: int) -> int:
    if operations <= MEDIUM:
        return 1
    if operations <= LARGE:
        return MEDIUM_TIME_FACTOR
    return LARGE_TIME_FACTOR


def _scores(runs: list[Measured], reference_file: Path) -> list[float]:
    """Each run's score against the front in a file, or against the best points of all runs if there is no file."""
    fronts = [np.array([point.values for point in run.result.front], float) for run in runs]
    reference = np.loadtxt(reference_file) if reference_file.is_file() else undominated(np.concatenate(fronts))
    return [score(front, reference) for front in fronts]


def _best_by_peer(start: Schedule, objective: str, seconds: float) -> Schedule | None:
    """The better of PyJobShop's schedules with each number of workers, or None if it found none in time."""
    attempts = [improved(start, objective, seconds, workers) for workers in WORKERS]
    found = [schedule for schedule in attempts if schedule]
    if any(violations(schedule) for schedule in [start, *found]):
        raise SystemExit(f"a peer gave a broken schedule for {start.instance.name}")
    return min(found, key=lambda schedule: value_of(schedule, objective), default=None)


def values_text(schedule: Schedule) -> str:
    shop = schedule.instance
    numbers = [scale_of(shop, name).number(value_of(schedule, name)) for name in objectives_for(shop, None)]
    return " / ".join(f"{number:,.0f}" for number in numbers)


def _gaps(case: Mapping[str, str], setup: Setup, with_peer: bool) -> dict[str, float]:
    """How far above a public case's best known value each method ends, by the method's name."""
    name = case["case"]
    folder = setup.scratch / name
    converter = setup.reference("tools/as_shop.py")
    subprocess.run([sys.executable, converter, name, folder], check=True, capture_output=True)

    result = solve(folder, time_limit=setup.seconds).result
    (objective,) = result.objectives
    dispatched = earliest_due_date(result.instance)
    values = {"mohea": result.best_ticks[0], "by hand": value_of(dispatched, objective)}
    if with_peer:
        by_peer = _best_by_peer(dispatched, objective, setup.seconds) or dispatched
        values["peer"] = value_of(by_peer, objective)
    click.echo(f"{name}: {values}, best known {case['best']}", err=True)
    return {method: gap_above(int(case["best"]), value) for method, value in values.items()}
