import pytest

from fjsp.formats.text.calendar_words import month_number, weekday_doubts, weekday_lists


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


@pytest.mark.parametrize("text", ["M-F", "L-V", "m - fri"])
def test_a_range_may_have_initials(text):
    assert weekday_lists([text]) == {text: (0, 1, 2, 3, 4)}


@pytest.mark.parametrize("text", ["S", "S-S", "M-S", "T-F", "Se-Qu"])
def test_what_two_days_of_one_language_begin_with_is_no_day(text):
    assert weekday_lists([text]) == {text: None}


def test_two_languages_that_differ_are_a_doubt():
    assert "read as Tue-Sun, but in another language it is Mon-Thu" in weekday_doubts(["Ma-Do"])["Ma-Do"]


@pytest.mark.parametrize("column", [["Ma-Do", "Vr"], ["Mo-Fr", "Sa"], ["Di-Do"], ["1-5"]])
def test_no_doubt_where_the_column_decides_or_the_languages_agree(column):
    assert weekday_doubts(column) == {}


@pytest.mark.parametrize(("word", "month"), [("mrt", 3), ("maart", 3), ("mei", 5), ("augustus", 8)])
def test_dutch_months(word, month):
    assert month_number(word) == month
