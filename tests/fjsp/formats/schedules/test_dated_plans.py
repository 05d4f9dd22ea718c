import openpyxl
import pytest

from fjsp.errors import InputError
from fjsp.formats import read_schedule
from fjsp.formats.schedules.opening import open_plan
from fjsp.formats.schedules.progress import read_progress
from tests.fjsp.formats.shops import SAW, START, warns

HEAD = ["job", "operation", "machine", "start"]
LIST_HEAD = ["job", "operation", "start", "actual start"]


@pytest.fixture
def shop(read):
    return read({"routings": SAW}, start=START).instance


@pytest.mark.parametrize(("start", "order"), [("04.01.2027 08:24", "day-first"), ("1/4/27 8:24", "month-first")])
def test_the_start_of_the_shop_settles_day_and_month(shop, saved, start, order):
    reading = read_schedule(saved({"Schedule": [HEAD, ["P", 1, "Saw", start]]}, "plan"), shop)
    assert reading.schedule.start.tolist() == [144]
    assert warns(reading, order, "2027-01-04 08:24")


def test_a_plan_far_from_the_start_stays_ambiguous(shop, saved):
    with pytest.raises(InputError, match="could be 2 March or 3 February"):
        read_schedule(saved({"Schedule": [HEAD, ["P", 1, "Saw", "02.03.2027 08:24"]]}, "plan"), shop)


def test_now_settles_day_and_month(shop, saved):
    plan = open_plan(saved({"Schedule": [HEAD, ["P", 1, "Saw", "02.03.2027 06:00"]]}, "plan"), shop)
    [report] = read_progress(plan, now=58 * 1440)
    assert report.entry.start == 57 * 1440


@pytest.mark.parametrize("hidden", [None, "Saw", "Schedule"])
def test_progress_on_the_sheet_of_a_machine(shop, saved, hidden):
    sheets = {
        "Schedule": [HEAD, ["P", 1, "Saw", "04.01.2027 06:00"]],
        "Saw": [LIST_HEAD, ["P", 1, "04.01.2027 06:00", "04.01.2027 06:10"]],
    }
    path = saved(sheets, "plan")
    if hidden:
        book = openpyxl.load_workbook(path)
        book[hidden].sheet_state = "hidden"
        book.save(path)
    [report] = read_progress(open_plan(path, shop), now=30)
    assert report.start == 10
