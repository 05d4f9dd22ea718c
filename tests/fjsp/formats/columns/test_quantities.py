import pytest

from tests.fjsp.formats.shops import times, warns


def table(*cells, heading="time"):
    return f"job;operation;machine;{heading}\n" + "".join(f"A;{row};M;{cell}\n" for row, cell in enumerate(cells))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,234.5", "1.234,5", "1 234,5", "1'234.5"], ["1234.5"] * 4),
        (["1.234.567", "12,34,567"], ["1234567"] * 2),
        (["1,250", "2,5"], ["1.25", "2.5"]),
        (["1,250", "2.5"], ["1250", "2.5"]),
        (["0,125", "1234,567", ",5", "+3", "4.", "1,5E+02"], ["0.125", "1234.567", "0.5", "3", "4", "150"]),
        (["0.1234567", "0"], ["0.1234567", "0"]),
    ],
)
def test_numbers_as_people_type_them(read, cells, expected):
    reading = read(table(*cells))
    assert times(reading) == expected
    assert not reading.warnings


@pytest.mark.parametrize(("cell", "point", "comma"), [("1,250", "1250", "1.25"), ("1.250", "1.25", "1250")])
def test_a_number_with_two_readings_needs_the_option(read, refusal, cell, point, comma):
    assert f'line 3: the time "{cell}" could be 1250 or 1.25' in refusal(table(7, cell))
    assert "--decimal" in refusal(table(cell, "1.5", "1,5"))
    assert times(read(table(cell), decimal="point")) == [point]
    assert times(read(table(cell), decimal=",")) == [comma]


def test_between_commas_a_point_is_decimal_but_a_comma_is_in_doubt(read, refusal):
    assert times(read(table("1.250").replace(";", ","))) == ["1.25"]
    assert "--decimal" in refusal(table('"1,250"').replace(";", ","))


@pytest.mark.parametrize(
    ("heading", "cells", "expected", "unit"),
    [
        ("time", ["1:30", "0:05", "26:00:00", "0"], ["90", "5", "1560", "0"], "min"),
        ("time", ["1:30", "0:00:20"], ["5400", "20"], "s"),
        ("time (h)", ["1:20", "1.5"], ["80", "90"], "min"),
        ("time (mm:ss)", ["1:30", "2:00"], ["90", "120"], "s"),
        ("time", ["1 h", "20 min", "1h30"], ["60", "20", "90"], "min"),
    ],
)
def test_durations_go_to_the_finest_unit(read, heading, cells, expected, unit):
    reading = read(table(*cells, heading=heading))
    assert times(reading) == expected
    assert reading.instance.time_scale.unit == unit
    assert warns(reading, f"counted in {unit}")


def test_one_time_in_another_unit_is_named_and_changes_the_unit_only_if_it_must(read):
    reading = read(table(2, "1,5", "45 min", 3, heading="time (h)"))
    assert times(reading) == ["2", "1.5", "0.75", "3"]
    assert reading.instance.time_scale.unit == "h"
    assert warns(reading, "line 4", '"45 min" is 0.75 h')
    reading = read(table(2, "45 min", "20 min", 3, 4, heading="time (h)"))
    assert times(reading) == ["120", "45", "20", "180", "240"]
    assert reading.instance.time_scale.unit == "min"
    assert warns(reading, "line 4", '"20 min" is no exact number')


def test_the_odd_one_among_units_is_blamed_wherever_it_stands(refusal):
    assert 'line 2: the time "45 min"' in refusal(table("45 min", 2, 3))


def test_a_spreadsheets_fractions_are_rounded_aloud(read):
    reading = read(table(0.1 + 0.2, 1 / 3, 5))
    assert times(reading) == ["0.3", "0.333333", "5"]
    assert warns(reading, "line 2", "0.30000000000000004 to 0.3", "1 more")


def test_nine_decimals_give_way_when_totals_would_not_fit(read):
    assert times(read(table("0.333333333", 2_000_000))) == ["0.333333", "2000000"]


@pytest.mark.parametrize(
    ("cell", "fault"),
    [
        ("-1", "is negative"),
        ("\u22121", "is negative"),
        ("", "is missing"),
        ("nan", "is not a number"),
        ("inf", "is not a number"),
        ("1e999", "is too large"),
        ("9" * 5000, "is too large"),
        ("1e-12", "is too small"),
        ("5k", "is not a number"),
        ("3-4", "is not a number"),
        ("1 2", "is not a number"),
        ("1.2.2024", "is not a number"),
        ("1:75", "is not a number"),
        ("24:00.0", "is not a number"),
        ("1:30", "is in min, but another has no unit"),
    ],
)
def test_a_bad_time(refusal, cell, fault):
    message = refusal(table(7, cell))
    assert "shop.csv, line 3: the time" in message
    assert fault in message


def test_a_column_of_units(read):
    content = table("1;min", "2;Minutes", heading="time;Unit")
    assert read(content).instance.time_scale.unit == "min"
    assert read(content.replace("Minutes", "h")).instance.option_time.tolist() == [1, 120]


def test_an_accountants_zero(read):
    assert read("job,op,machine,time,cost\nA,1,M,1, $-   \n").instance.option_cost.tolist() == [0]


def test_other_doubts_are_refused(refusal):
    assert "h:mm or m:ss" in refusal(table("1:30", heading="time (min)"))
    assert "not a number with a decimal point" in refusal(table("1,5"), decimal="point")
    assert "is in $, but another is in €" in refusal("job;op;machine;time;cost\nA;1;M;1;5 €\nA;2;M;1;$5\n")
    assert "15 digits" in refusal(table("999999999999", "0.0001"))
