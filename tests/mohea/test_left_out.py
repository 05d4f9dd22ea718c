"""What the reader left out is named beside every form of a result."""

import openpyxl
import pytest

import mohea
from tests.support import run_mohea

NOTE = 'Not applied, so the floor may be unable to follow this plan: the column "<b>mould</b>".'


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    """The folder of a run, and what `solve` printed."""
    folder = tmp_path_factory.mktemp("left-out")
    (folder / "shop.csv").write_text("job,op,machine,time,cost,<b>mould</b>\nA,1,Saw,3,2,F1\nB,1,Mill,2,5,F1\n")
    return folder / "run", run_mohea("solve", folder / "shop.csv", "--out", folder / "run", "--generations", 1).stdout


def test_the_summary_names_it(solved):
    _, printed = solved
    assert NOTE in printed


def test_optimal_is_always_said_of_the_shop_as_read(solved):
    run, printed = solved
    text = (printed + run_mohea("pick", run).stdout).lower()
    assert text.count("optimal of the shop as read") == text.count("optimal") > 1


def test_the_report_names_it_as_text(solved):
    run, _ = solved
    page = (run / "report.html").read_text(encoding="utf-8")
    assert "the column &#34;&lt;b&gt;mould&lt;/b&gt;&#34;." in page
    assert "This plan is optimal of the shop as read" in page


def test_the_workbook_of_a_stored_result_names_it(solved, tmp_path):
    run, _ = solved
    assert NOTE in run_mohea("pick", run, "--out", tmp_path / "plan.xlsx").stdout
    summary = openpyxl.load_workbook(tmp_path / "plan.xlsx").worksheets[0]
    assert NOTE in [row[0] for row in summary.values]


def test_impossible_is_said_of_the_shop_as_read(solved):
    run, _ = solved
    with pytest.raises(mohea.NoPlan, match="true of the shop as read"):
        mohea.load(run).pick(deadline=1)
