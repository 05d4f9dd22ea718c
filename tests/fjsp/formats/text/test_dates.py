from datetime import datetime

import pytest

from fjsp.formats.text.dates import DAY_FIRST, MONTH_FIRST, date_readings, in_date_order, time_of_day
from fjsp.formats.text.unreadable import UnreadableError


@pytest.mark.parametrize(
    "text",
    [
        "2027-01-31 14:30",
        "2027-01-31T14:30:00",
        "31.01.2027 14:30",
        "1/31/2027 2:30 pm",
        "31 Jan 2027 2:30 PM",
        "Sunday, January 31st, 2027 at 14h30",
        "31-janv.-27 14:30",
        "2027年1月31日 14:30",
        "31 januari 2027 14:30",
        "202701311430",
        "20270131T143000",
        "20270131 14:30",
    ],
)
def test_dates_as_people_save_them(text):
    assert {moment.at for moment in date_readings(text).values()} == {datetime(2027, 1, 31, 14, 30)}


@pytest.mark.parametrize(
    "text", ["12", "1.5", "1,234.5", "1.234.567", "12:30:15", "2 h", "24:00.0", "31.01", "1.250,-"]
)
def test_what_is_no_date(text):
    assert date_readings(text) == {}


@pytest.mark.parametrize(
    ("text", "minutes"),
    [("6:30", 390), ("0630", 390), ("6,5", 390), ("12 am", 0), ("16:59:59", 1020), ("24:00", 1440)],
)
def test_times_of_day(text, minutes):
    assert time_of_day(text) == minutes * 60


def test_a_date_with_two_readings_needs_an_order():
    readings = date_readings("02/03/2027")
    assert in_date_order(readings, DAY_FIRST).at == datetime(2027, 3, 2)
    assert in_date_order(readings, MONTH_FIRST).at == datetime(2027, 2, 3)
    with pytest.raises(UnreadableError, match="could be 2 March or 3 February"):
        in_date_order(readings, None)


def test_a_date_may_contradict_the_order():
    with pytest.raises(UnreadableError, match="is day-first, but --date-order says month-first"):
        in_date_order(date_readings("13/1/2027"), MONTH_FIRST)
