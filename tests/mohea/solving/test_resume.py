"""Resuming a run, and starting one from given plans."""

import shutil
import sys
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

import mohea
from fjsp.formats.grid.writing import write_csv
from fjsp.model.schedule import Row
from mohea.results.result import load
from mohea.solving.recorded import as_once_spelled
from tests.mohea.runs import QUICK, essence, quick_config, scripted
from tests.support import ROOT, wait_for

FORMAT_1 = ROOT / "tests/fixtures/format1"


@pytest.fixture
def run(tmp_path):
    return shutil.copytree(FORMAT_1, tmp_path / "run")


@pytest.mark.parametrize(
    ("algorithm", "selector"), [("tuned", "ibea"), ("tuned", "nsga2"), ("paper", "spea2"), ("mpica", None)]
)
def test_ten_and_ten_generations_are_twenty(tmp_path, algorithm, selector):
    settings = {"population": 24} if algorithm == "mpica" else QUICK
    options = {"algorithm": algorithm, "selector": selector, "seed": 4, "settings": settings}
    mohea.solve("workshop", generations=10, out=tmp_path, **options)
    resumed = mohea.solve("workshop", generations=20, out=tmp_path, resume=True)
    assert essence(resumed) == essence(mohea.solve("workshop", generations=20, **options))


def wait_for_growth(file, size, process):
    """Wait until a file is larger than some size, or the process that writes it has ended."""
    wait_for(lambda: process.poll() is not None or (file.exists() and file.stat().st_size > size))


@pytest.mark.windows
def test_repeated_kills_lead_to_the_unbroken_result(bench):
    config = quick_config(bench.folder, checkpoint_interval=0)
    checkpoint = bench.folder / "run/checkpoint.npz"
    command = ["solve", "workshop", "--out", "run", "--config", config, "--generations", 60, "--resume"]
    for size in (1, 40_000, 80_000):
        solve = bench.launch([sys.executable, "-m", "mohea", *command])
        wait_for_growth(checkpoint, size, solve)
        solve.kill()
        solve.wait()
    resumed = mohea.solve("workshop", out=bench.folder / "run", resume=True)
    assert essence(resumed) == essence(mohea.solve("workshop", generations=60, config=config))


def test_an_external_selector_restarts_from_the_saved_population_and_must_be_named(tmp_path, capsys):
    options = {"out": tmp_path, "settings": QUICK}
    mohea.solve("mf01", generations=3, selector=scripted("keep few"), **options)
    with pytest.raises(mohea.InputError, match="name it with --selector"):
        mohea.solve("mf01", generations=6, resume=True, **options)
    result = mohea.solve("mf01", generations=6, resume=True, selector=scripted("keep few"), **options)
    assert result.counts["generations"] == 6
    assert "restarts from the saved population" in capsys.readouterr().err


def test_a_run_of_format_1_opens_whole_and_goes_on(run):
    stored = load(run / "result.json")
    assert stored.front[0].values == (5, 96)
    assert stored.front[-1].values == (22, 35)
    assert stored.seed == 7
    assert essence(mohea.solve("mf01", out=run, resume=True)) == essence(stored)
    extended = mohea.solve("mf01", out=run, resume=True, generations=12)
    assert [entry["generation"] for entry in extended.history] == list(range(13))


def test_the_shop_of_a_result_of_format_1_never_stands_in_for_one_with_more_features():
    mf01 = mohea.read("mf01")
    with_waits = replace(mf01, wait=mf01.wait + 1)
    assert as_once_spelled(mf01, FORMAT_1 / "result.json") is not mf01
    assert as_once_spelled(with_waits, FORMAT_1 / "result.json") is with_waits


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: b"hello",
        lambda data: data[: len(data) // 2],
        lambda data: data[:900] + bytes([data[900] ^ 1]) + data[901:],
    ],
)
def test_a_damaged_checkpoint_is_refused_and_nothing_is_deleted(run, damage):
    (run / "checkpoint.npz").write_bytes(damage((run / "checkpoint.npz").read_bytes()))
    before = {path: path.read_bytes() for path in run.iterdir()}
    with pytest.raises(mohea.InputError, match=r"checkpoint\.npz: the checkpoint is damaged"):
        mohea.solve("mf01", out=run, resume=True)
    assert {path: path.read_bytes() for path in before} == before


def test_a_changed_instance_or_seed_is_refused(run):
    mf01 = mohea.read("mf01")
    with pytest.raises(mohea.InputError, match="belongs to another instance"):
        mohea.solve(replace(mf01, option_cost=mf01.option_cost + 1), out=run, resume=True)
    with pytest.raises(mohea.InputError, match="was run with seed 7, not 8"):
        mohea.solve(mf01, out=run, resume=True, seed=8)


@pytest.mark.parametrize("algorithm", ["tuned", "paper-moea"])
def test_a_front_started_from_a_result_covers_it_even_with_a_small_archive(algorithm):
    settings = QUICK | {"archive_size": 3}
    result = mohea.solve(
        "mf01", algorithm=algorithm, start_from=FORMAT_1 / "result.json", generations=2, settings=settings
    )
    found = np.array([plan.ticks for plan in result.front])
    assert all((found <= plan.ticks).all(axis=1).any() for plan in load(FORMAT_1 / "result.json").front)


def test_starting_from_a_planners_table_spreads_and_a_broken_table_is_refused(tmp_path):
    plan = load(FORMAT_1 / "result.json").pick(deadline=9)
    half = Decimal("0.5")
    rows = [row._replace(start=row.start + half, end=row.end + half) for row in plan.rows()]
    write_csv(tmp_path / "plan.csv", [Row._fields, *rows])
    result = mohea.solve("mf01", start_from=tmp_path / "plan.csv", generations=0)
    assert result.pick(deadline=9).values[1] <= plan.values[1]
    assert len(result.front) > 3
    write_csv(tmp_path / "plan.csv", [Row._fields, *rows[1:]])
    with pytest.raises(mohea.InputError, match=r"plan\.csv: cannot start from this"):
        mohea.solve("mf01", start_from=tmp_path / "plan.csv")
