import re
from datetime import date, datetime
from html import unescape

import openpyxl
import pytest

from fjsp.results.result import point_of, result_of_point
from fjsp.timing.repair import right_shift_repair
from mohea import ShopBuilder
from mohea.replanning.preparing import prepared
from mohea.report.page.day_lists import day_lists_page
from mohea.report.tables.workbook import write_workbook
from tests.mohea.report.shops import AWKWARD_NAMES, awkward_shop, greedy

REASON = AWKWARD_NAMES[0]


def at(day, hour):
    return datetime(2027, 1, day, hour)


def saw_shop():
    """Open from 8 to 16 on weekdays, from Thursday the 7th. Ann sets the saw up, which is down on Friday morning."""
    builder = ShopBuilder("Saws", time_unit="min", start=at(7, 8))
    builder.add_shift("Days", "Mon-Fri", "08:00", "16:00")
    builder.add_machine("Saw", calendar="Days")
    builder.add_machine("Spare", calendar="Days")
    builder.add_downtime(at(8, 8), at(8, 10), machine="Saw", reason=REASON)
    builder.add_operation("Beam", 10, "Saw", 0, setup=30.5, time_per_piece=60, setup_needs="Ann")
    for order, quantity, due in (("A", 2, 7), ("B", 7, 7), ("C", 8, 20), ("D", 5, 20), ("E", 1, 20)):
        builder.add_order(order, "Beam", quantity=quantity, due=date(2027, 1, due))
    return builder.build()


@pytest.fixture(scope="module")
def friday():
    """On Friday at 7, A is done and B is under way."""
    starts = {"A": at(7, 8), "B": at(7, 11), "C": at(8, 13), "D": at(11, 14), "E": at(12, 12)}
    rows = [{"job": job, "operation": 10, "machine": "Saw", "start": starts[job], "resources": "Ann"} for job in starts]
    return right_shift_repair(prepared(saw_shop(), rows, at(8, 7)).instance)


def lists_in(page):
    """The text of each row, by the name of its list."""

    def text(markup):
        return unescape(" ".join(re.sub(r"<[^>]*>", " ", markup).split()))

    sections = re.findall(r"<h1>(.*?)</h1>.*?<tbody>(.*?)</tbody>", page, re.DOTALL)
    return {text(name): [text(row) for row in re.findall(r"<tr.*?</tr>", body, re.DOTALL)] for name, body in sections}


def test_a_day_has_its_work_with_due_dates_late_marks_and_the_reason_for_a_breakdown(friday):
    page = day_lists_page(friday)
    assert lists_in(page) == {
        "Saw": [
            "Thu 7 Jan 11:00 to 12:30 B 7 \N{MULTIPLICATION SIGN} Beam 10 Already running With Ann Thu 7 Jan LATE",
            f"08:00 Down: {REASON}, until 10:00",
            "13:00 to Mon 11 Jan 13:30 C 8 \N{MULTIPLICATION SIGN} Beam 10 With Ann Wed 20 Jan",
        ],
        "Ann": ["13:00 to 13:30 C 8 \N{MULTIPLICATION SIGN} Beam 10 Setup only, at Saw Wed 20 Jan"],
    }
    assert "Next: operation 10 of D, Mon 11 Jan 14:00" in page
    assert "No list on this day for: Spare" in page
    assert "<img" not in page


def test_work_that_pauses_is_on_the_list_of_each_day_on_which_it_goes_on(friday):
    assert lists_in(day_lists_page(friday, date(2027, 1, 9))) == {}
    monday = lists_in(day_lists_page(friday, date(2027, 1, 11)))["Saw"]
    assert [row.partition(" \N{MULTIPLICATION SIGN}")[0] for row in monday] == [
        "Fri 8 Jan 13:00 to 13:30 C 8",
        "14:00 to Tue 12 Jan 11:30 D 5",
    ]
    assert lists_in(day_lists_page(friday, date(2027, 1, 7))) == {}


def test_a_shop_without_dates_gets_all_its_work():
    schedule = greedy(awkward_shop(), price=0)
    page = day_lists_page(schedule)
    assert sum(map(len, lists_in(page).values())) == len(schedule.start)
    assert "<img" not in page


def test_the_workbook_prints_two_days_with_no_seconds_and_is_read_back_exactly(friday, tmp_path):
    write_workbook(result_of_point(point_of(friday, ("tardiness",))), 0, tmp_path / "plan.xlsx", is_served=True)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    saw = book["Saw"]
    printed = [[cell.value for cell in row] for row in saw[saw.print_area.partition("!")[2]]]
    assert [row[3:5] for row in printed[4:] if row[3]] == [
        ["B", "Thu 7 Jan LATE"],
        ["C", "Wed 20 Jan"],
        ["D", "Wed 20 Jan"],
    ]
    assert f"Down: {REASON}, 08:00 to 10:00" in [row[0] for row in printed]
    assert saw.cell(saw.max_row, 4).value == "E"

    cells = [cell for sheet in book for row in sheet for cell in row]
    assert not any("ss" in cell.number_format or "mohea replan" in str(cell.value) for cell in cells)
    again = prepared(saw_shop(), tmp_path / "plan.xlsx", at(8, 7))
    assert again.warnings == []
    assert again.instance.progress.old_end.tolist() == friday.end.tolist()
