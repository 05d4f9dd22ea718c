"""Shops with due dates, changeovers, shifts and assemblies: mohea, PyJobShop and an earliest-due-date dispatcher."""

import csv
import subprocess
import sys
from pathlib import Path
from statistics import mean, median

import click
import numpy as np

from benchmarks.page import Figures, table
from benchmarks.peers import WORKERS
from benchmarks.peers.dispatcher import earliest_due_date
from benchmarks.peers.pyjobshop_model import improved
from benchmarks.running import solve
from benchmarks.scoring import score, undominated
from benchmarks.setup import Setup
from fjsp.formats import read_instance
from fjsp.model.instance import Instance
from fjsp.model.objectives import objectives_for, scale_of, value_of
from fjsp.model.schedule import Schedule
from fjsp.timing.checker import violations

# Beyond LARGE operations the peer's model, with an arc for each pair on a machine, outgrows the memory.
MEDIUM, LARGE = 300, 2000
PEER_EVERY = 8  # of the public cases


def _by_peer(start: Schedule, objective: str, seconds: float) -> Schedule | None:
    found = [each for workers in WORKERS if (each := improved(start, objective, seconds, workers))]
    if any(map(violations, [start, *found])):
        raise SystemExit(f"a peer gave a broken schedule for {start.instance.name}")
    return min(found, key=lambda each: value_of(each, objective), default=None)


def _values(schedule: Schedule | None) -> str:
    if schedule is None:
        return "none in time"
    shop = schedule.instance
    numbers = (scale_of(shop, name).number(value_of(schedule, name)) for name in objectives_for(shop, None))
    return " / ".join(f"{number:,.0f}" for number in numbers)


def _plant(shop: Instance, path: Path, setup: Setup) -> dict[str, str]:
    count, objective, by_hand = len(shop.operations), objectives_for(shop, None)[0], earliest_due_date(shop)
    seconds = setup.seconds * (1 if count <= MEDIUM else 3 if count <= LARGE else 6)
    runs = [solve(path, time_limit=seconds, seed=seed) for seed in range(1, 1 + (setup.seeds if count <= LARGE else 1))]
    fronts, known = [np.array([plan.values for plan in run.result.front], float) for run in runs], path / "front.txt"
    reference = np.loadtxt(known) if known.is_file() else undominated(np.concatenate(fronts))
    scores = [score(front, reference) for front in fronts]
    middle = runs[int(np.argsort(scores)[len(runs) // 2])]
    row = {
        "plant": path.name,
        "operations": f"{count:,}",
        "limit, s": f"{seconds:g}",
        "score (least)": f"{median(scores):.3f} ({min(scores):.3f})",
        "mohea's first point": _values(middle.result.front[0].schedule),
        "PyJobShop": _values(_by_peer(by_hand, objective, seconds)) if count <= LARGE else "not run",
        "by due date": _values(by_hand),
        "whole command, s": f"{middle.wall:.1f}",
        "MB": f"{sum(middle.peaks):.0f}",
    }
    click.echo(list(row.values()), err=True)
    return row


def plants(setup: Setup) -> Figures:
    shops = sorted(
        ((read_instance(path).instance, path) for path in setup.plants()), key=lambda each: len(each[0].operations)
    )
    rows = [_plant(shop, path, setup) for shop, path in shops]
    yield "plants", table(list(rows[0]), [list(row.values()) for row in rows])


def _gaps(case: dict[str, str], with_peer: bool, setup: Setup) -> dict[str, float]:
    folder = setup.scratch / case["case"]
    subprocess.run(
        [sys.executable, setup.reference("tools/as_shop.py"), case["case"], folder], check=True, capture_output=True
    )
    result = solve(folder, time_limit=setup.seconds).result
    by_hand, (objective,) = earliest_due_date(result.instance), result.objectives
    found = {"mohea": result.best_ticks[0], "by hand": value_of(by_hand, objective)}
    if with_peer:
        found["peer"] = value_of(_by_peer(by_hand, objective, setup.seconds) or by_hand, objective)
    click.echo(f"{case['case']}: {found}, best known {case['best']}", err=True)
    return {name: max(0, value / int(case["best"]) - 1) for name, value in found.items()}


def public_cases(setup: Setup) -> Figures:
    with setup.reference("public/best_known.csv").open(newline="") as file:
        cases = list(csv.DictReader(file))
    rows = []
    for kind in dict.fromkeys(case["kind"] for case in cases):
        of_kind = enumerate(case for case in cases if case["kind"] == kind)
        gaps = [_gaps(case, number % PEER_EVERY == 0, setup) for number, case in of_kind]
        ours, sample = [each["mohea"] for each in gaps], gaps[::PEER_EVERY]
        row = {
            "kind": kind,
            "at the best known": f"{ours.count(0)}/{len(ours)}",
            "mohea's mean gap": f"{mean(ours):.2%}",
            "its worst": f"{max(ours):.1%}",
            "by due date": f"{mean(each['by hand'] for each in gaps):.1%}",
            "cases in the sample": len(sample),
            "mohea there": f"{mean(each['mohea'] for each in sample):.2%}",
            "PyJobShop there": f"{mean(each['peer'] for each in sample):.2%}",
        }
        rows.append(list(row.values()))
    yield "public", table(list(row), rows)
