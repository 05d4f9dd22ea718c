import openpyxl
import pytest

from fjsp.formats import read_instance
from tests.fjsp.formats.shops import SAW, START, saw_with_dues, times, warns

DOWNTIME = [["machine", "from", "to"], ["Saw", "2027-01-04 06:00", "2027-01-04 12:00"]]


@pytest.fixture
def read_hiding(saved):
    def read(sheets, hidden, state="hidden"):
        path = saved(sheets)
        book = openpyxl.load_workbook(path)
        book[hidden].sheet_state = state
        book.save(path)
        return read_instance(path, start=START)

    return read


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_side_table_is_read(read_hiding, state):
    reading = read_hiding({"routings": SAW, "downtime": DOWNTIME}, "downtime", state)
    assert list(reading.instance.calendars[0].closures) == [(0, 360)]
    assert warns(reading, '"downtime" is hidden')


@pytest.mark.parametrize("hidden", ["routings", "orders"])
def test_hidden_routings_or_orders_are_read(read_hiding, hidden):
    assert read_hiding(saw_with_dues(100, 200), hidden).instance.jobs == ("A0", "A1")


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("routings", [SAW[0], ["P", 1, "Saw", 5]]),
        ("orders (old)", [["order", "product"], ["Z", "P"]]),
        ("machines", [["Saw"], ["Mill"]]),
        ("Stops", DOWNTIME),
    ],
)
def test_any_other_hidden_sheet_is_named(read_hiding, name, rows):
    reading = read_hiding({"Sheet1": SAW, "orders": saw_with_dues(100)["orders"], name: rows}, name)
    assert times(reading) == ["60"]
    assert warns(reading, "did not read what is hidden", name)
