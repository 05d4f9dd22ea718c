import pytest

from fjsp.formats.text.calendar_words import weekday_lists


@pytest.mark.parametrize(
    "text",
    ["Mon-Fri", "Monday to Friday", "1-5", "Mo,Di,Mi,Do,Fr", "weekdays", "lun \u2013 ven", "Mon, Tue and Wed-Fri"],
)
def test_the_working_week_as_people_type_it(text):
    assert weekday_lists([text]) == {text: (0, 1, 2, 3, 4)}


def test_a_range_may_go_round_the_weekend_but_no_day_is_0():
    assert weekday_lists(["Fri-Mon", "0-4"]) == {"Fri-Mon": (0, 4, 5, 6), "0-4": None}


def test_the_language_decides_what_di_means():
    assert weekday_lists(["Mo,Di"]) == {"Mo,Di": (0, 1)}
    assert weekday_lists(["Ve,Di"]) == {"Ve,Di": (4, 6)}
