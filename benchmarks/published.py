"""mohea against published results: best known makespans, and Kacem's exact fronts of three objectives."""

import csv
from pathlib import Path
from statistics import mean, median

import click

from benchmarks.page import SHARED, publish, table
from benchmarks.running import solve, warm_up

FAMILIES = {"brandimarte": "Brandimarte", "dauzere": "Dauzère-Pérès and Paulli"}


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def _median_makespan(path: Path, seeds: int) -> float:
    found: list[int] = []
    for seed in range(1, seeds + 1):
        found += solve(path, objectives="makespan", time_limit=10, seed=seed).result.best_ticks
        if 2 * found.count(found[-1]) > seeds:  # a majority: no further run could move the median
            return found[-1]
    return median(found)


def makespans(folder: Path, seeds: int) -> str:
    lines = []
    for family, title in FAMILIES.items():
        gaps, misses = [], []
        for row in (row for row in _rows(folder / "instances/best_known.csv") if row["family"] == family):
            path, best = folder / f"instances/{family}/{row['instance']}.fjs", int(row["upper"])
            found = _median_makespan(path, seeds)
            click.echo(f"{row['instance']}: {found}, best known {best}", err=True)
            gaps.append(found / best - 1)
            misses += [f"{row['instance']} {found:g} ({best})"] * (found != best)
        lines.append([title, f"{mean(gaps):.2%}", f"{sum(gap <= 0 for gap in gaps)}/{len(gaps)}", ", ".join(misses)])
    headings = ["family", "mean gap", "at the best known", "the others (best known)"]
    return f"{table(headings, lines)}\n\n10 s a run, median of {seeds}."


def kacem(folder: Path) -> str:
    exact: dict[str, set[tuple[int, ...]]] = {}
    for row in _rows(folder / "fronts/kacem_three_objectives.csv"):
        exact.setdefault(row.pop("instance"), set()).add(tuple(map(int, row.values())))
    lines = []
    for name, points in exact.items():
        run = solve(folder / f"instances/kacem/{name}.fjs", objectives="makespan,total-workload,max-workload")
        found = {plan.ticks for plan in run.result.front}
        lines.append([name, f"{len(found & points)}/{len(points)}", len(found - points), f"{run.wall:.1f}"])
    return table(["instance", "exact points found", "other points", "seconds, with no limit given"], lines)


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path), default=SHARED)
@click.option("--seeds", default=3, show_default=True)
def main(folder: Path, seeds: int) -> None:
    warm_up()
    publish("kacem", kacem(folder))
    publish("makespan", makespans(folder, seeds))


if __name__ == "__main__":
    main()
