"""`mohea info`."""

import json

from click.testing import CliRunner

from mohea.cli import main


def info(*arguments):
    return CliRunner().invoke(main, ["info", *map(str, arguments)])


def test_json_has_counts_and_bounds():
    facts = json.loads(info("mf01", "--json").stdout)
    assert facts["jobs"] == 3
    assert facts["machines"] == 4
    assert facts["operations"] == 8
    assert facts["flexibility"] == 4
    assert facts["format"] == "csv"
    assert facts["bounds"]["cost"] == 35


def test_what_was_understood_goes_to_stdout_and_warnings_to_stderr(tmp_path):
    path = tmp_path / "shop.csv"
    path.write_bytes("Order;Step;Resource;Duration (h);Priority\n[red]A\x1b[2J;1;Säge;1,5;9\n".encode("cp1252"))
    run = info(path)
    assert run.exit_code == 0
    for part in ("cp1252", "semicolon", "Säge", "[red]A\\x1b[2J", "1.5 h", "makespan 1.5", "ignored columns  Priority"):
        assert part in run.stdout
    assert "not applied" in run.stderr


def test_bad_input_exits_with_2_and_an_option_settles_it(tmp_path):
    path = tmp_path / "shop.csv"
    path.write_text("job;operation;machine;time\nA;1;M;1,250\n")
    run = info(path)
    assert run.exit_code == 2
    assert run.stdout == ""
    assert "shop.csv, line 2" in run.stderr
    assert json.loads(info(path, "--decimal", "comma", "--json").stdout)["bounds"]["makespan"] == 1.25
