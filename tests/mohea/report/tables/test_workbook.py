import openpyxl
import pytest

from fjsp.formats import write_instance
from fjsp.model.routings import build_instance
from mohea.report.tables.workbook import write_workbook
from tests.mohea.report.shops import awkward_shop, mohea, random_shop, solved


@pytest.fixture
def workbook_of(tmp_path):
    def written(result):
        write_workbook(result, 0, tmp_path / "plan.xlsx")
        return openpyxl.load_workbook(tmp_path / "plan.xlsx")

    return written


def test_each_machine_has_its_work_in_running_order(workbook_of):
    routings = {
        "Shaft": {"Cut": {"Saw": (2, 1)}, "Turn": {"Lathe": (3, 4)}},
        "Hub": {"Turn": {"Lathe": (1, 2)}, "Cut": {"Saw": (4, 1)}},
    }
    book = workbook_of(solved(build_instance("shop", routings, machines=["Saw", "Lathe", "Spare"], time_unit="h")))
    assert book.sheetnames == ["Summary", "Schedule", "Saw", "Lathe", "Spare"]
    assert list(book["Lathe"].values)[3:] == [
        ("No.", "Start (h)", "End (h)", "Job", "Operation", "Comes from", "Goes to", "Actual start", "Actual end"),
        (1, 0, 1, "Hub", "Turn", None, "Saw", None, None),
        (2, 2, 5, "Shaft", "Turn", "Saw", None, None, None),
    ]
    assert "no work" in book["Spare"]["A5"].value
    summary = {row[0]: row[1:] for row in book["Summary"].values}
    assert summary["Makespan (h)"][0] == 6
    assert summary["Lathe"] == (2, 4, 67, 6)
    assert any("edit the sheet Schedule" in str(line) for line in summary)


def test_check_judges_an_edit_to_the_schedule_sheet(workbook_of, tmp_path):
    result = solved(random_shop())
    write_instance(result.instance, tmp_path / "shop.csv")
    book = workbook_of(result)
    start = book["Schedule"]["D3"]
    end = book["Schedule"]["E3"]
    end.value -= start.value
    start.value = 0
    book.save(tmp_path / "edited.xlsx")
    checked = mohea("check", tmp_path / "shop.csv", tmp_path / "edited.xlsx")
    assert checked.exit_code == 1
    assert "starts before operation 1 of J1" in checked.stdout


def test_no_name_becomes_a_formula(workbook_of):
    cells = [cell for sheet in workbook_of(solved(awkward_shop())) for row in sheet for cell in row]
    assert "=1+1" in {cell.value for cell in cells}
    assert "f" not in {cell.data_type for cell in cells}


def test_any_machine_gets_a_title_that_excel_accepts(workbook_of):
    long = "Horizontal machining centre in hall B"
    machines = ["schedule", "History", "A/B", "A:B", "''", f"{long} 1", f"{long} 2", "🔧" * 20]
    book = workbook_of(solved(build_instance("shop", {"J": {"1": dict.fromkeys(machines, (1, 1))}})))
    assert book.sheetnames[2:] == [
        *("schedule (2)", "History (2)", "A-B", "A-B (2)", "Machine"),
        *("Horizontal mach…re in hall B 1", "Horizontal mach…re in hall B 2", "🔧" * 15),
    ]
    assert [sheet["A1"].value for sheet in book.worksheets[2:]] == machines
