"""mohea against published results: best known makespans, and Kacem's exact fronts of three objectives."""

from pathlib import Path
from statistics import mean, median

import click

from benchmarks.page import Figures, table
from benchmarks.running import solve
from benchmarks.scoring import gap_above
from benchmarks.setup import Setup, read_records

FAMILIES = {"brandimarte": "Brandimarte", "dauzere": "Dauzère-Pérès and Paulli"}  # each folder, with its title


def makespans(setup: Setup) -> Figures:
    """Compare mohea's makespan with the best known, for each family of instances."""
    folder = setup.reference("instances")
    best_known = read_records(folder / "best_known.csv")
    rows = []
    for family, title in FAMILIES.items():
        best_of = {record["instance"]: int(record["upper"]) for record in best_known if record["family"] == family}
        gaps = []
        misses = []
        for name, best in best_of.items():
            found = _median_makespan(folder / family / f"{name}.fjs", setup)
            click.echo(f"{name}: {found}, best known {best}", err=True)
            gaps.append(gap_above(best, found))
            if found > best:
                misses.append(f"{name} {found:g} ({best})")
        rows.append([title, f"{mean(gaps):.2%}", f"{gaps.count(0)}/{len(gaps)}", ", ".join(misses)])
    headings = ["family", "mean gap", "at the best known", "the others (best known)"]
    yield "makespan", f"{table(headings, rows)}\n\n{setup.seconds:g} s a run, median of {setup.seeds} seeds."


def kacem(setup: Setup) -> Figures:
    """Count the points of each exact front that mohea finds with its default budget."""
    exact_fronts: dict[str, set[tuple[int, ...]]] = {}
    for record in read_records(setup.reference("fronts/kacem_three_objectives.csv")):
        name = record.pop("instance")
        point = tuple(int(value) for value in record.values())
        exact_fronts.setdefault(name, set()).add(point)
    rows = []
    for name, exact in exact_fronts.items():
        run = solve(setup.reference(f"instances/kacem/{name}.fjs"), objectives="makespan,total-workload,max-workload")
        found = {point.ticks for point in run.result.front}
        rows.append([name, f"{len(found & exact)}/{len(exact)}", len(found - exact), f"{run.wall_seconds:.1f}"])
    yield "kacem", table(["instance", "exact points found", "other points", "seconds, with no limit given"], rows)


def _median_makespan(path: Path, setup: Setup) -> float:
    """The median over the seeds. It stops early once most seeds agree, as no further run could then move it."""
    found = []
    for seed in setup.each_seed:
        (makespan,) = solve(path, objectives="makespan", time_limit=setup.seconds, seed=seed).result.best_ticks
        found.append(makespan)
        if found.count(makespan) > setup.seeds / 2:
            return makespan
    return median(found)
