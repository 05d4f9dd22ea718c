"""The morning's loop: print, fill in, replan."""

import shutil
from datetime import datetime, timedelta

import openpyxl
import pytest

import mohea
from tests.mohea.runs import essence
from tests.support import ROOT, run_mohea

NOW = datetime(2027, 1, 5, 6)
QUICK = {"generations": 3, "settings": {"walk_steps": 2000}}


@pytest.fixture(scope="module")
def monday(tmp_path_factory):
    folder = tmp_path_factory.mktemp("monday")
    mohea.solve("factory", out=folder, **QUICK)
    assert run_mohea("pick", folder, "--point", 1, "--out", folder / "plan.xlsx").returncode == 0
    return folder / "plan.xlsx"


def edited(source, target, sheet, row, cells):
    book = openpyxl.load_workbook(source)
    for column, value in cells.items():
        book[sheet].cell(row, column).value = value
    book.save(target)
    return target


def first_on_a_list(path):
    """The sheet, row and width of the work that ends first."""
    machine_sheets = openpyxl.load_workbook(path).worksheets[3:]
    first_rows = [(sheet, row) for sheet in machine_sheets for row in sheet if row[0].value == 1]
    _, title, number, width = min((row[2].value, sheet.title, row[0].row, len(row)) for sheet, row in first_rows)
    return title, number, width


def schedule_rows(path):
    headings, *rows = openpyxl.load_workbook(path)["Schedule"].values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def report_progress(plan, now):
    """Fill in the sheet Schedule as if all had started on time and ended seven minutes late."""
    book = openpyxl.load_workbook(plan)
    headings = [cell.value for cell in book["Schedule"][1]]
    for row in book["Schedule"].iter_rows(min_row=2):
        cells = dict(zip(headings, row, strict=True))
        end = cells["end"].value + timedelta(minutes=7)
        if not cells["actual start"].value and cells["start"].value < now:
            cells["actual start"].value = cells["start"].value
        if not cells["actual end"].value and end <= now:
            cells["actual end"].value = end
    book.save(plan)


def test_a_filled_in_workbook_is_replanned_twice_and_every_output_passes_the_check(monday, tmp_path):
    shop = shutil.copytree(ROOT / "instances/factory", tmp_path / "shop")
    plan = shutil.copy(monday, tmp_path)
    with (shop / "downtime.csv").open("a") as file:
        file.write("Paint booth,2027-01-05 06:00,2027-01-06 12:00\n")
    for day in range(2):
        now = NOW + timedelta(day)
        out = tmp_path / f"day{day}"
        report_progress(plan, now)
        ran = run_mohea("replan", shop, plan, "--now", now, "--freeze", "2h", "--generations", 2, "--out", out)
        assert ran.returncode == 0
        assert "The plan reports progress" in ran.stderr
        assert "carrying on in the same order" in ran.stdout
        assert "Old plan" in ran.stdout
        picked = run_mohea("pick", out, "--out", plan, "--out", out / "plan.csv", "--out", out / "plan.svg")
        assert picked.returncode == 0
        assert "On another machine" in picked.stdout
        for file in (plan, out / "plan.csv", out):
            checked = run_mohea("check", shop, file)
            assert checked.returncode == 0
            assert checked.stderr == ""
            assert "Taken as facts" in checked.stdout
    assert "Changes against the old plan" in str(openpyxl.load_workbook(plan)["Changes"]["A1"].value)

    assert run_mohea("export", shop, plan, "--retime", "--out", tmp_path / "again.xlsx").returncode == 0
    before = schedule_rows(plan)
    after = schedule_rows(tmp_path / "again.xlsx")
    assert [row for row in after if row["actual start"]] == [row for row in before if row["actual start"]]
    assert all(row["start"] >= now for row in after if not row["status"])

    open_line = next(line for line, row in enumerate(before, start=2) if not row["status"])
    checked = run_mohea("check", shop, edited(plan, tmp_path / "early.xlsx", "Schedule", open_line, {4: NOW}))
    assert checked.returncode == 1
    assert "starts before the replan" in checked.stdout


@pytest.mark.parametrize(("mark", "status"), [("x", "taken as done"), ("23:59", "done"), (NOW, "done")])
def test_progress_on_a_machines_sheet_is_used(monday, tmp_path, mark, status):
    sheet, row, width = first_on_a_list(monday)
    result = mohea.replan(
        "factory", edited(monday, tmp_path / "plan.xlsx", sheet, row, {width: mark}), now=NOW, **QUICK
    )
    progress = result.instance.progress
    assert [progress.status(operation) for operation in progress.stage.nonzero()[0]] == [status]


def test_progress_that_cannot_be_used_is_never_passed_over(monday, tmp_path):
    sheet, row, width = first_on_a_list(monday)
    plan = tmp_path / "plan.xlsx"
    with pytest.raises(mohea.InputError, match=f"sheet {sheet}, line {row}: .*nearly"):
        mohea.replan("factory", edited(monday, plan, sheet, row, {width: "nearly"}), now=NOW)
    with pytest.warns(UserWarning, match=f'sheet {sheet}, line {row}: "done" was not read'):
        mohea.replan("factory", edited(monday, plan, sheet, row, {width + 1: "done"}), now=NOW, **QUICK)
    edited(monday, plan, sheet, row, {width: "x"})
    assert "not carried over" in run_mohea("export", "factory", plan, "--out", tmp_path / "plan.csv").stderr


def test_a_plain_shop_is_replanned_from_a_plan_made_by_hand(tmp_path):
    (tmp_path / "shop.csv").write_text("job,operation,machine,time\nA,1,M1,3\nA,1,M2,3\nB,1,M1,2\nB,1,M2,2\nC,1,M2,1\n")
    (tmp_path / "plan.csv").write_text("Job;Step;Machine;Start\nA;1;M1;0\nB;1;M1;3,5\n")
    result = mohea.replan(tmp_path / "shop.csv", tmp_path / "plan.csv", now=0.5, objectives="makespan,moved", **QUICK)
    assert [tuple(map(float, plan.values)) for plan in result.front] == [(3.5, 1), (5, 0)]


def test_a_replan_resumes_exactly_and_one_with_nothing_left_ends_at_once(monday, tmp_path):
    options = {"now": NOW, "settings": QUICK["settings"]}
    mohea.replan("factory", monday, generations=2, out=tmp_path, **options)
    resumed = mohea.replan("factory", monday, generations=6, out=tmp_path, resume=True, **options)
    assert essence(resumed) == essence(mohea.replan("factory", monday, generations=6, **options))
    over = mohea.replan("factory", resumed.front[0], now="2027-06-01")
    assert over.stopped == "optimal"
    assert [plan.rows() for plan in over.front] == [resumed.front[0].rows()]


def test_moved_is_only_for_a_replan_and_a_replan_only_for_the_tuned_search(monday):
    with pytest.raises(mohea.InputError, match="no earlier plan"):
        mohea.solve("factory", objectives="cost,moved")
    with pytest.raises(mohea.InputError, match="work under way"):
        mohea.replan("factory", monday, now=NOW, algorithm="paper")
