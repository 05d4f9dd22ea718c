"""mohea against published results: best known makespans, and Kacem's exact fronts of three objectives."""

import csv
from pathlib import Path
from statistics import mean, median

import click

from benchmarks.page import Figures, table
from benchmarks.running import solve
from benchmarks.setup import Setup

FAMILIES = {"brandimarte": "Brandimarte", "dauzere": "Dauzère-Pérès and Paulli"}


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def _median_makespan(path: Path, setup: Setup) -> float:
    found: list[int] = []
    for seed in range(1, setup.seeds + 1):
        found += solve(path, objectives="makespan", time_limit=setup.seconds, seed=seed).result.best_ticks
        if 2 * found.count(found[-1]) > setup.seeds:  # a majority: no further run could move the median
            return found[-1]
    return median(found)


def makespans(setup: Setup) -> Figures:
    folder, lines = setup.reference("instances"), []
    for family, title in FAMILIES.items():
        gaps, misses = [], []
        for row in (row for row in _rows(folder / "best_known.csv") if row["family"] == family):
            path, best = folder / f"{family}/{row['instance']}.fjs", int(row["upper"])
            found = _median_makespan(path, setup)
            click.echo(f"{row['instance']}: {found}, best known {best}", err=True)
            gaps.append(max(0, found / best - 1))
            misses += [f"{row['instance']} {found:g} ({best})"] * (found > best)
        lines.append([title, f"{mean(gaps):.2%}", f"{gaps.count(0)}/{len(gaps)}", ", ".join(misses)])
    headings = ["family", "mean gap", "at the best known", "the others (best known)"]
    yield "makespan", f"{table(headings, lines)}\n\n{setup.seconds:g} s a run, median of {setup.seeds} seeds."


def kacem(setup: Setup) -> Figures:
    exact: dict[str, set[tuple[int, ...]]] = {}
    for row in _rows(setup.reference("fronts/kacem_three_objectives.csv")):
        exact.setdefault(row.pop("instance"), set()).add(tuple(map(int, row.values())))
    lines = []
    for name, points in exact.items():
        run = solve(setup.reference(f"instances/kacem/{name}.fjs"), objectives="makespan,total-workload,max-workload")
        found = {plan.ticks for plan in run.result.front}
        lines.append([name, f"{len(found & points)}/{len(points)}", len(found - points), f"{run.wall:.1f}"])
    yield "kacem", table(["instance", "exact points found", "other points", "seconds, with no limit given"], lines)
