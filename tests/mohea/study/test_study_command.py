"""The store and the outputs, from runs stored in format 1. test_cluster.py does real runs."""

import json
import shutil
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from mohea.cli import main
from mohea.study import cluster, output
from mohea.study.fronts import read_fronts
from mohea.study.runs import FailedRun, StudyRun

FORMAT_1 = Path(__file__).with_name("format_1")
CONFIG = (FORMAT_1 / "study.toml").read_text()
RECORDS = [json.loads(path.read_text()) for path in sorted((FORMAT_1 / "stored").iterdir())]


@pytest.fixture
def out(tmp_path):
    shutil.copytree(FORMAT_1 / "stored", tmp_path / "out" / "runs")
    return tmp_path / "out"


@pytest.fixture
def study(tmp_path, out):
    def study(config=CONFIG):
        (tmp_path / "study.toml").write_text(config)
        return CliRunner().invoke(
            main, ["study", str(tmp_path / "study.toml"), "--out", str(out)], catch_exceptions=False
        )

    return study


@pytest.fixture(autouse=True)
def asked(monkeypatch):
    """The (algorithm, seed) of each task sent out. Seed 3 fails, and Ctrl-C comes during seed 6."""
    asked = []

    def carry_out(_client, tasks):
        for task in tasks:
            asked.append((task.recipe.algorithm, task.seed))
            if task.seed == 6:
                raise KeyboardInterrupt
            if task.seed == 3:
                yield task, FailedRun("out of <memory>")
            else:
                yield task, StudyRun.from_json(RECORDS[0])

    monkeypatch.setattr(cluster, "connect", lambda *_: nullcontext(SimpleNamespace(nthreads=dict)))
    monkeypatch.setattr(cluster, "carry_out", carry_out)
    return asked


@pytest.fixture
def no_figures(monkeypatch):
    monkeypatch.setattr(output, "render", lambda *_: {"svg": b"<svg/>"})


def test_runs_stored_in_format_1_give_every_output_without_running_again(study, out, asked):
    outcome = study()
    assert outcome.exit_code == 0
    assert asked == []
    front = [[12, 90], [13, 82], [14, 74], [15, 65], [16, 51], [42, 49]]
    assert read_fronts(out / "fronts" / "mf01" / "paper.txt")[0].tolist() == front
    kinds = ("distance", "effort", "fisher-mf01", "indicators", "times")
    tables = {f"{kind}.{suffix}" for kind in kinds for suffix in ("csv", "tex")}
    assert {path.name for path in (out / "tables" / "all").iterdir()} == {*tables, "values.csv"}
    assert "mf01,paper,2,5.0,1.3727," in (out / "tables" / "all" / "indicators.csv").read_text()
    assert (out / "figures" / "all" / "mf01.pdf").read_bytes().startswith(b"%PDF")
    assert (out / "report.html").read_text().count('src="data:image/svg+xml') == 1


def test_assess_reads_a_studys_fronts_to_the_same_tables(study, out, no_figures):
    study()
    fronts = [str(out / "fronts" / "mf01" / f"{name}.txt") for name in ("paper", "habc")]
    CliRunner().invoke(main, ["assess", *fronts, "--out", str(out / "again")])
    from_assess = (out / "again" / "fisher.csv").read_text()
    from_study = (out / "tables" / "all" / "fisher-mf01.csv").read_text()
    assert from_assess.replace(".txt", "") == from_study


def test_a_changed_config_repeats_only_what_changed_and_clears_only_its_own_old_files(study, out, asked, no_figures):
    study()
    (out / "tables" / "all" / "mine.txt").touch()
    study(CONFIG.replace("generations = 3", "generations = 4") + '[comparisons.New]\nof = ["habc"]\n')
    assert asked == [("paper", 1), ("paper", 2)]
    assert [path.name for path in (out / "tables" / "all").iterdir()] == ["mine.txt"]
    assert [path.name for path in (out / "figures").iterdir()] == ["new"]


def test_an_interrupted_study_carries_on(study, asked, no_figures):
    later = CONFIG.replace("runs = 2", "runs = 2\nfirst_seed = 5")
    assert study(later).exit_code == 130
    assert asked == [("paper", 5), ("habc", 5), ("paper", 6)]
    study(later)
    assert asked[3:] == [("paper", 6)]


def test_a_failed_run_is_reported_left_out_and_tried_again(study, out, asked, no_figures):
    for attempt in (1, 2):
        outcome = study(CONFIG.replace("runs = 2", "runs = 4"))
        assert outcome.exit_code == 1
        assert "habc failed on mf01 with seed 3: out of <memory>" in outcome.stderr
        assert asked.count(("habc", 3)) == attempt
        assert asked.count(("habc", 4)) == 1
    assert "seed 3: out of &lt;memory&gt;" in (out / "report.html").read_text()
    assert len(read_fronts(out / "fronts" / "mf01" / "habc.txt")) == 3


def test_a_study_in_which_every_run_fails_still_says_why(study, out):
    assert study(CONFIG.replace("runs = 2", "runs = 1\nfirst_seed = 3")).exit_code == 1
    assert "These runs failed" in (out / "report.html").read_text()


@pytest.mark.parametrize(
    "text", ["", '{"format": 1', "[]", json.dumps(RECORDS[0] | {"steps": []}), json.dumps(RECORDS[1])]
)
def test_a_damaged_or_misplaced_run_is_done_again(study, out, asked, no_figures, text):
    min((out / "runs").iterdir()).write_text(text)
    assert study().exit_code == 0
    assert asked == [("paper", 1)]


def test_a_run_in_a_later_format_is_refused_and_kept(study, out):
    path = min((out / "runs").iterdir())
    path.write_text('{"format": 2}')
    outcome = study()
    assert outcome.exit_code == 2
    assert path.read_text() == '{"format": 2}'
    assert "needs a newer mohea" in outcome.stderr


def test_runs_of_another_version_are_pointed_out(study, out, no_figures):
    min((out / "runs").iterdir()).write_text(json.dumps(RECORDS[0] | {"version": "0.0.1"}))
    assert "Runs were made by mohea 0.0.1" in study().stderr


def test_the_report_of_a_solve_is_not_overwritten(study, out):
    (out / "result.json").touch()
    assert study().exit_code == 2
    assert not (out / "report.html").exists()


def test_names_stay_text(study, out):
    name = r"=../<b>$\x$ 机"
    config = CONFIG.replace("[algorithms.habc]", f"[algorithms.'{name}']\nalgorithm = 'habc'")
    assert study(f"{config}[comparisons.'{name}']\nof = ['paper', '{name}']\n").exit_code == 0
    assert "<b>" not in (out / "report.html").read_text()
    assert name in list(ElementTree.parse(out / "figures" / "b-x-机" / "mf01.svg").getroot().itertext())
    assert f"'{name}" in (out / "tables" / "b-x-机" / "times.csv").read_text()
