"""Shops with people and tools: mohea, an earliest-due-date dispatcher and, on the published cases, PyJobShop."""

import subprocess
import sys
from collections.abc import Mapping
from statistics import mean

import click

from benchmarks.page import Figures, table_of_records
from benchmarks.peers import WORKERS
from benchmarks.peers.dispatcher import earliest_due_date
from benchmarks.peers.pyjobshop_crews import improved_with_crews
from benchmarks.real_shops import time_factor, values_text
from benchmarks.running import solve
from benchmarks.scoring import gap_above
from benchmarks.setup import Setup, read_records
from fjsp.formats import read_instance
from fjsp.timing.checker import violations
from fjsp.timing.objectives import value_of

_PLANTS = ("plant-50-crew", "plant-200-crew")


def crews(setup: Setup) -> Figures:
    """Compare the methods on the synthetic plants, and with the best known makespans of each kind of published case."""
    solve(setup.reference("crews/make-or-buy"), maxgen=1)  # which compiles the kernels
    yield "crew-plants", table_of_records([_plant_row(name, setup) for name in _PLANTS])

    cases = read_records(setup.reference("crews/best_known.csv"))
    rows = []
    for kind in dict.fromkeys(case["kind"] for case in cases):
        gaps = [_gaps(case, setup) for case in cases if case["kind"] == kind]
        means = {f"{method}'s mean gap": f"{mean(one[method] for one in gaps):.2%}" for method in gaps[0]}
        rows.append({"kind": kind, "cases": str(len(gaps)), **means})
    yield "crew-cases", table_of_records(rows)


def _plant_row(name: str, setup: Setup) -> dict[str, str]:
    """The cheapest plan that has at most half the dispatcher's tardiness, beside the dispatcher's."""
    path = setup.reference(f"crews/{name}")
    shop = read_instance(path).instance
    seconds = setup.seconds * time_factor(len(shop.operations))
    dispatched = earliest_due_date(shop)
    front = solve(path, time_limit=seconds).result.front
    punctual = [point for point in front if 2 * point.ticks[0] <= value_of(dispatched, "tardiness")]
    return {
        "plant": name,
        "operations": f"{len(shop.operations):,}",
        "limit, s": f"{seconds:g}",
        "by due date": values_text(dispatched),
        "mohea's first point": values_text(front[0].schedule),
        "its cheapest with half the tardiness": values_text(punctual[-1].schedule) if punctual else "none",
    }


def _gaps(case: Mapping[str, str], setup: Setup) -> dict[str, float]:
    """How far above a published case's best known makespan each method ends, by the method's name."""
    folder = setup.scratch / case["case"]
    command = [sys.executable, setup.reference("tools/as_shop.py"), case["case"], folder, setup.reference("crews")]
    subprocess.run(list(map(str, command)), check=True, capture_output=True)

    result = solve(folder, time_limit=setup.seconds).result
    dispatched = earliest_due_date(result.instance)
    by_peer = [improved_with_crews(dispatched, setup.seconds, workers) or dispatched for workers in WORKERS]
    if any(map(violations, [dispatched, *by_peer])):
        raise SystemExit(f"a peer gave a broken schedule for {case['case']}")
    makespans = {
        "mohea": result.best_ticks[0],
        "PyJobShop": min(value_of(schedule, "makespan") for schedule in by_peer),
        "the dispatcher": value_of(dispatched, "makespan"),
    }
    click.echo(f"{case['case']}: {makespans}, best known {case['best']}", err=True)
    return {method: gap_above(int(case["best"]), makespan) for method, makespan in makespans.items()}
