import openpyxl
import pytest

from fjsp.formats import read_instance
from tests.fjsp.formats.shops import SAW, START, dues, saw_with_dues, warns


@pytest.mark.parametrize("due", ["15.01.", "5.1.", "15. 01.", "Fr 15.01.", "15.01. 14:00", "15."])
def test_a_date_with_no_year_is_refused(refusal, due):
    assert f'line 3: the date "{due}" has no year' in refusal(saw_with_dues("15.01.2027", due), start=START)


def test_a_date_with_no_year_is_no_time_either(refusal):
    assert "is not a number" in refusal("job,operation,machine,time\nA,1,M1,15.01.\n")


@pytest.mark.parametrize(
    ("numbers", "doubt"),
    [
        (["15.01", "3.02"], "no year"),
        ([270115, 270203], "nothing between"),
        ([15012027, 3022027], "nothing between"),
        ([46402], "lost their format"),
    ],
)
def test_numbers_that_look_like_dates(read, numbers, doubt):
    assert warns(read(saw_with_dues(*numbers), start=START), doubt, "read as times since the start")


def test_ordinary_numbers_are_in_no_doubt(read):
    assert read(saw_with_dues(480, 15.5, 120000), start=START).warnings == ()


@pytest.mark.parametrize(
    ("number", "code"), [(20270115, "0000-00-00"), (20270115, "0.00"), (15012027, r"00\.00\.0000")]
)
def test_a_number_that_is_shown_as_a_date(saved, number, code):
    path = saved(saw_with_dues(number))
    book = openpyxl.load_workbook(path)
    book["orders"]["C2"].number_format = code
    book.save(path)
    assert dues(read_instance(path, start=START)) == ["2027-01-16 00:00"]


@pytest.mark.parametrize("spelling", ["27/01/{}", "27-01-{}", "27.1.{}", "27-Jan-{}", "Fri 27/01/{}"])
def test_the_year_comes_first_where_only_that_fits_the_start(read, spelling):
    reading = read(saw_with_dues(spelling.format(15), spelling.format(20)), start=START)
    assert dues(reading) == ["2027-01-16 00:00", "2027-01-21 00:00"]
    assert warns(reading, spelling.format(15), "year first")


def test_the_start_may_have_its_year_first_too(read):
    assert dues(read(saw_with_dues("27/01/15 12:00"), start="27/01/04 06:00")) == ["2027-01-15 12:00"]


def test_a_shop_with_the_year_first_is_read_the_same_again(read):
    first = read(saw_with_dues("27/01/15"), start=START)
    assert dues(read_instance(first.path, **first.instance.origin.options)) == dues(first)


def test_short_years_near_the_start_come_last(read):
    reading = read(saw_with_dues("15/01/27", "27/06/27", "20/12/26"), start=START)
    assert dues(reading) == ["2027-01-16 00:00", "2027-06-28 00:00", "2026-12-21 00:00"]
    assert reading.warnings == ()


@pytest.mark.parametrize(
    ("cells", "options"),
    [(["27/01/15"], {"date_order": "day-first"}), (["27/02/26"], {}), (["27/01/15", "14/01/27"], {})],
)
def test_a_short_year_far_before_the_start_is_quoted(read, cells, options):
    assert warns(read(saw_with_dues(*cells), start=START, **options), cells[0], "but may mean 2027")


def test_days_in_two_languages_are_quoted(read):
    sheets = {
        "routings": SAW,
        "machines": [["machine", "calendar"], ["Saw", "day"]],
        "shifts": [["calendar", "days", "from", "to"], ["day", "Ma-Do", "06:00", "14:00"]],
    }
    assert warns(read(sheets, start=START), "sheet shifts, line 2", '"Ma-Do"', "Mon-Thu")
