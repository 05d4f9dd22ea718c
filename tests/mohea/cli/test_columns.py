"""Saying what a column is, with --column, a config or a keyword."""

import json

import pytest
from click.testing import CliRunner

import mohea
from mohea.cli import main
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


def test_a_run_records_how_its_file_is_written(tmp_path):
    path = tmp_path / "shop.csv"
    path.write_bytes("job;op;machine;time\nA;1;Pił;1,250\n".encode("cp1250"))
    out = tmp_path / "run"
    options = ("--decimal", "comma", "--encoding", "cp1250", "--format", "csv")
    assert run_mohea("solve", path, "--out", out, "--generations", 0, *options).returncode == 0
    assert run_mohea("solve", path, "--out", out, "--generations", 1, "--resume").returncode == 0
    assert run_mohea("check", path, out).returncode == 0


def info(*arguments, typed=None):
    return CliRunner().invoke(main, ["info", *map(str, arguments)], input=typed)


@pytest.fixture
def ranked(tmp_path):
    """A folder whose priorities may count up or down."""
    folder = tmp_path / "ranked"
    folder.mkdir()
    (folder / "routings.csv").write_text("product,op,machine,time\nLid,1,Saw,3\n")
    (folder / "orders.csv").write_text("order,product,due,priority\nA,Lid,5,1\nB,Lid,5,4\n")
    return folder


def test_with_no_terminal_both_readings_are_shown_with_their_options(ranked):
    refused = info(ranked)
    assert refused.exit_code == 2
    assert "--column orders:priority=priority" in refused.stderr
    assert "--column orders:weight=priority" in refused.stderr


def test_an_answer_at_the_terminal_is_kept_for_the_next_export(ranked, tmp_path, monkeypatch):
    memory = tmp_path / "memory.json"
    with monkeypatch.context() as patch:
        patch.setattr("mohea.cli.reading._is_terminal", lambda: True)
        assert info(ranked, typed="0\n").exit_code == 2
        asked = info(ranked, "--memory", memory, typed="2\n")
    assert "2  the highest number is the most urgent" in asked.stderr
    assert '"priority": weight' in asked.stdout
    assert '"priority": weight' in info(ranked.rename(tmp_path / "tomorrow"), "--memory", memory).stdout


def test_a_choice_replaces_the_remembered_one(ranked, tmp_path):
    memory = ("--memory", tmp_path / "memory.json")
    info(ranked, *memory, "--column", "weight=priority")
    assert '"priority": ignored' in info(ranked, *memory, "--column", "ignore=priority").stdout
    assert '"priority": ignored' in info(ranked, *memory).stdout


def test_the_memory_keeps_what_a_table_is(ranked, tmp_path):
    memory = ("--memory", tmp_path / "memory.json")
    (ranked / "stops.csv").write_text("machine,from,to\nSaw,1,2\n")
    info(ranked, *memory, "--column", "ignore=priority", "--column", "stops:table=downtime")
    assert "downtime table" in info(ranked, *memory).stdout


@pytest.mark.parametrize("content", ["job,op", '{"format": 1, "roles": {"orders": []}}'])
def test_a_file_that_is_no_memory_is_refused_and_kept(shop, tmp_path, content):
    memory = tmp_path / "memory.json"
    memory.write_text(content)
    assert "is damaged" in info(shop, "--column", CHOICE, "--memory", memory).stderr
    assert memory.read_text() == content
