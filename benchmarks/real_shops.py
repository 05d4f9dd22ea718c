"""Shops with due dates, changeovers, shifts and assemblies: mohea, PyJobShop and an earliest-due-date dispatcher."""

import csv
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import mean, median
from tempfile import TemporaryDirectory

import click
import moocore
import numpy as np

from benchmarks.page import SHARED, publish, table
from benchmarks.peers.dispatcher import earliest_due_date
from benchmarks.peers.pyjobshop_model import improved
from benchmarks.running import Measured, solve
from fjsp.checker import violations
from fjsp.formats import read_instance
from fjsp.model.objectives import objectives_for, scale_of, value_of
from fjsp.model.schedule import Schedule

SECONDS = {300: 10, 2000: 30, sys.maxsize: 60}  # by the most operations
LARGEST_FOR_PEER = (
    2000  # operations; beyond this its model, with an arc for each pair on a machine, outgrows the memory
)
WORKERS = 2


def _values(schedule: Schedule | None, objectives: tuple[str, ...]) -> str:
    if schedule is None:
        return "none in time"
    if violations(schedule):
        raise SystemExit(f"a peer gave a broken schedule for {schedule.instance.name}")
    return " / ".join(
        f"{scale_of(schedule.instance, name).number(value_of(schedule, name)):,.0f}" for name in objectives
    )


def _score(run: Measured, reference: np.ndarray) -> float:
    low, span = reference.min(axis=0), np.ptp(reference, axis=0)
    front = np.array([plan.values for plan in run.result.front], float)
    ours, theirs = (moocore.hypervolume((points - low) / span, ref=[1.1, 1.1]) for points in (front, reference))
    return float(ours / theirs)


def plants(folder: Path, seeds: int, with_peer: bool) -> Iterator[list[object]]:
    for shop, path in sorted(
        ((read_instance(path).instance, path) for path in folder.iterdir()), key=lambda each: len(each[0].operations)
    ):
        count, objectives, reference = len(shop.operations), objectives_for(shop, None), np.loadtxt(path / "front.txt")
        seconds = next(seconds for most, seconds in SECONDS.items() if count <= most)
        runs = [solve(path, time_limit=seconds, seed=seed) for seed in range(1, 1 + (seeds if seconds < 60 else 1))]
        scores, by_hand = [_score(run, reference) for run in runs], earliest_due_date(shop)
        middle = runs[int(np.argsort(scores)[len(runs) // 2])]
        is_peer_run = with_peer and count <= LARGEST_FOR_PEER
        peer = _values(improved(by_hand, objectives[0], seconds, WORKERS), objectives) if is_peer_run else "not run"
        ours = [f"{median(scores):.3f} ({min(scores):.3f})", _values(middle.result.front[0].schedule, objectives)]
        row = [
            path.name,
            f"{count:,}",
            seconds,
            *ours,
            peer,
            _values(by_hand, objectives),
            f"{middle.wall:.1f}",
            f"{sum(middle.peaks):.0f}",
        ]
        click.echo(row, err=True)
        yield row


def public_cases(folder: Path, every: int, peer_every: int) -> Iterator[list[object]]:
    with (folder / "public/best_known.csv").open(newline="") as file:
        cases = list(csv.DictReader(file))
    for kind in dict.fromkeys(case["kind"] for case in cases):
        gaps: dict[str, list[float]] = {"mohea": [], "mohea beside the peer": [], "peer": [], "by hand": []}
        for number, case in enumerate([case for case in cases if case["kind"] == kind][::every]):
            with TemporaryDirectory() as shop:
                subprocess.run(
                    [sys.executable, folder / "tools/as_shop.py", case["case"], shop], check=True, capture_output=True
                )
                result = solve(shop, time_limit=10).result
            by_hand, (objective,) = earliest_due_date(result.instance), result.objectives
            found = {"mohea": result.best_ticks[0], "by hand": value_of(by_hand, objective)}
            if peer_every and number % peer_every == 0:
                found["peer"] = value_of(improved(by_hand, objective, 10, WORKERS) or by_hand, objective)
                found["mohea beside the peer"] = found["mohea"]
            click.echo(f"{case['case']}: {found}, best known {case['best']}", err=True)
            for name, value in found.items():
                gaps[name].append(max(0, value / int(case["best"]) - 1))
        ours, beside, peer, hand = (f"{mean(each):.2%}" if each else "not run" for each in gaps.values())
        reached = f"{gaps['mohea'].count(0)}/{len(gaps['mohea'])}"
        yield [kind, reached, ours, f"{max(gaps['mohea']):.1%}", hand, len(gaps["peer"]), beside, peer]


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path), default=SHARED)
@click.option("--only", type=click.Choice(["plants", "public"]))
@click.option("--seeds", default=3, show_default=True, help="For each plant.")
@click.option("--every", default=1, show_default=True, help="Take every Nth public case.")
@click.option("--peer-every", default=8, show_default=True, help="Run PyJobShop on every Nth of those; 0 for never.")
def main(folder: Path, only: str | None, seeds: int, every: int, peer_every: int) -> None:
    solve("factory", maxgen=1, archive_size=2)  # compiles
    if only != "public":
        headings = [
            "plant",
            "operations",
            "limit, s",
            "score (least)",
            "mohea's first point",
            "PyJobShop",
            "by due date",
            "whole command, s",
            "MB",
        ]
        publish("plants", table(headings, plants(folder / "shops", seeds, peer_every > 0)))
    if only != "plants":
        headings = [
            "kind",
            "at the best known",
            "mohea's mean gap",
            "its worst",
            "by due date",
            "cases in the sample",
            "mohea there",
            "PyJobShop there",
        ]
        publish("public", table(headings, public_cases(folder, every, peer_every)))


if __name__ == "__main__":
    main()
