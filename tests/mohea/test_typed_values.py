import pytest

import mohea
from mohea.typed_values import deadline_of, moment_of

SAW = [{"product": "P", "operation": 1, "machine": "Saw", "time (min)": 60}]


@pytest.fixture(scope="module")
def dated():
    return mohea.solve(mohea.from_tables(SAW, start="2027-01-04 06:00"), generations=0)


@pytest.mark.parametrize("typed", ["20270105", 20270105, "27/01/05", "5 Jan 27", "202701060000"])
def test_a_deadline_is_read_like_a_cell(dated, typed):
    assert deadline_of(dated, typed) == 2520


def test_now_may_be_a_date_in_digits(dated):
    assert moment_of(dated.instance, "20270105", "--now") == 1080


def test_without_dates_digits_are_a_number():
    assert moment_of(mohea.from_tables(SAW), "20270105", "--now") == 20270105


def test_a_deadline_with_no_year_is_refused(dated):
    with pytest.raises(mohea.InputError, match="has no year"):
        deadline_of(dated, "05.01.")
