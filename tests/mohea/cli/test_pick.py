"""`mohea pick`."""

import csv
import json

import pytest

from fjsp.formats import read_schedule, write_instance
from tests.mohea.report.shops import awkward_shop, mohea, one_operation, random_shop, solved


@pytest.fixture
def run(tmp_path):
    one_operation([(10, 100), (12, 50), (15, 20), (30, 15), (60, 10)], time_unit="min").save(tmp_path / "run")
    return tmp_path / "run"


@pytest.mark.parametrize(
    ("wish", "first_line"),
    [
        ([], "Point 3 of 5 (balanced): makespan 15 min, cost 20"),
        (["--deadline", "14.5"], "Point 2 of 5: makespan 12 min, cost 50"),
        (["--budget", "15"], "Point 4 of 5: makespan 30 min, cost 15"),
        (["--point", "5"], "Point 5 of 5 (cheapest): makespan 60 min, cost 10"),
    ],
)
def test_each_way_to_choose(run, wish, first_line):
    picked = mohea("pick", run, *wish)
    assert picked.exit_code == 0
    assert picked.stdout.splitlines()[0] == first_line


def test_the_schedule_is_printed_unless_it_goes_to_a_file(run, tmp_path):
    assert mohea("pick", run / "result.json").stdout.splitlines()[-1].split() == ["J1", "1", "M3", "0", "15", "20"]
    assert "J1" not in mohea("pick", run, "--out", tmp_path / "new" / "plan.CSV").stdout
    assert (tmp_path / "new" / "plan.CSV").read_text() == "job,operation,machine,start,end,cost\nJ1,1,M3,0,15,20\n"


def test_an_impossible_deadline_shows_the_nearest_plan_and_writes_nothing(run, tmp_path):
    picked = mohea("pick", run, "--deadline", "9", "--out", tmp_path / "plan.csv")
    assert picked.exit_code == 1
    assert "the lower bound proves that no schedule has a makespan below 10 min" in picked.stderr
    assert picked.stdout.startswith("Point 1 of 5 (fastest)")
    assert not (tmp_path / "plan.csv").exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--deadline", "soon"], "expected a number"),
        (["--budget", "nan"], "expected a number"),
        (["--point", "6"], "no point 6"),
        (["--point", "1", "--budget", "50"], "only one"),
        (["--out", "plan.pdf"], ".csv, .xlsx, .svg, .png"),
    ],
)
def test_bad_usage(run, arguments, cause):
    picked = mohea("pick", run, *arguments)
    assert picked.exit_code == 2
    assert cause in picked.stderr


@pytest.mark.parametrize("command", ["pick", "report"])
def test_a_missing_or_tampered_result_is_refused(run, tmp_path, command):
    saved = json.loads((run / "result.json").read_text())
    saved["front"][0]["start"] = [-1]
    (run / "result.json").write_text(json.dumps(saved))
    for source, cause in [(tmp_path, "result.json: cannot be read"), (run, "result.json: fails its check: point 1")]:
        refused = mohea(command, source)
        assert refused.exit_code == 2
        assert cause in refused.stderr


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_awkward_names_and_decimals_read_back_unchanged(tmp_path, name):
    result = solved(awkward_shop())
    result.save(tmp_path)
    assert mohea("pick", tmp_path, "--out", tmp_path / name).exit_code == 0
    table = read_schedule(tmp_path / name, result.instance)
    assert table.problems == ()
    assert table.warnings == ()
    assert table.schedule.rows() == result.pick().rows()


def test_names_steer_neither_the_terminal_nor_a_spreadsheet(tmp_path):
    solved(awkward_shop()).save(tmp_path)
    assert "[bold]\\x1b[31mred" in mohea("pick", tmp_path).stdout
    mohea("pick", tmp_path, "--out", tmp_path / "plan.csv")
    with (tmp_path / "plan.csv").open(encoding="utf-8-sig") as file:
        cells = {cell for row in csv.reader(file) for cell in row}
    assert "'=1+1" in cells
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


def test_a_shop_without_costs_shows_none_and_its_files_pass_check(tmp_path):
    result = solved(random_shop(has_costs=False), ("max-workload", "total-workload"))
    result.save(tmp_path)
    write_instance(result.instance, tmp_path / "shop.csv")
    assert "cost" not in mohea("pick", tmp_path).stdout.lower()
    for name in ("plan.csv", "plan.xlsx"):
        mohea("pick", tmp_path, "--out", tmp_path / name)
        assert mohea("check", tmp_path / "shop.csv", tmp_path / name).stdout.endswith("\nvalid\n")


@pytest.mark.parametrize(("option", "typed"), [("--budget", "12.500"), ("--deadline", "1.440")])
def test_a_missed_limit_that_looks_like_thousands_gets_a_hint(tmp_path, option, typed):
    one_operation([(1000, 12400), (2000, 9000)]).save(tmp_path)
    assert f"for thousands, type {typed.replace('.', '')}." in mohea("pick", tmp_path, option, typed).stderr
