"""Saying what a column is, with --column, a config or a keyword."""

import json

import pytest

import mohea
from tests.support import run_mohea

CHOICE = "machine=Poste de charge"


@pytest.fixture
def shop(tmp_path):
    path = tmp_path / "shop.csv"
    path.write_text("job,op,Poste de charge,time,cost,description\nA,1,Saw,3,2,Cut\nA,1,Mill,2,5,Cut\nB,1,Saw,1,1,\n")
    return path


def test_a_result_records_the_choice_and_later_commands_follow_it(shop, tmp_path):
    out = tmp_path / "run"
    refused = run_mohea("solve", shop, "--out", out)
    assert refused.returncode == 2
    assert refused.stderr.splitlines()[-1] == 'Try: --column machine="Poste de charge"'
    assert run_mohea("solve", shop, "--out", out, "--generations", 1, "--column", CHOICE).returncode == 0
    assert run_mohea("solve", shop, "--out", out, "--generations", 2, "--resume").returncode == 0
    stored = json.loads((out / "result.json").read_text())
    assert stored["settings"]["column"] == [CHOICE]
    assert stored["instance"]["descriptions"] == ["Cut", ""]
    assert run_mohea("check", shop, out).returncode == 0
    assert '"Poste de charge": machine' in run_mohea("info", shop, "--column", CHOICE).stdout


def test_a_config_and_a_keyword_settle_roles_too(shop, tmp_path):
    config = tmp_path / "config"
    config.write_text(f"column {CHOICE}\ncolumn ignore=cost\nmaxgen 0\n")
    result = mohea.solve(shop, config=config, columns={"ignore": "description"})
    assert result.settings["column"] == [CHOICE, "ignore=cost", "ignore=description"]
    assert result.objectives == ("makespan", "total-workload")
    assert mohea.read(shop, columns={"machine": "Poste de charge"}).machines == ("Saw", "Mill")
