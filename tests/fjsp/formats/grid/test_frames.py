from datetime import date, datetime

import numpy as np
import pandas as pd
import polars as pl
import pytest

from fjsp.errors import InputError
from fjsp.formats.reading import read_frames
from tests.fjsp.formats.shops import SAW, START, dues, options, times

ROUTINGS = pd.DataFrame(SAW[1:], columns=SAW[0])
LONG = pd.DataFrame(
    [["A", 1, "M1", 3, 10], ["A", 1, "M2", 4, 20], ["A", 2, "M2", 5, 30]],
    columns=["job", "operation", "machine", "time", "cost"],
)
OPTIONS = ["A|1|M1|3|10", "A|1|M2|4|20", "A|2|M2|5|30"]
KEYS = ["job", "operation"]


def shop(routings=ROUTINGS, **tables):
    return read_frames("shop", {"routings": routings, **tables}, start=START if tables else None)


def orders(due):
    return {"order": ["A", "B"][: len(due)], "product": ["P"] * len(due), "due": due}


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame(orders(pd.to_datetime(["2027-01-05"]))),
        pd.DataFrame(orders(pd.to_datetime(["2027-01-05"]))).set_index("due"),
        pd.DataFrame(orders(pd.to_datetime(["2027-01-05"]))).to_dict("records"),
        pl.DataFrame(orders([datetime(2027, 1, 5)])),
        orders([np.datetime64("2027-01-05")]),
        orders([np.datetime64("2027-01-05", "ns")]),
        orders([date(2027, 1, 5)]),
    ],
)
def test_a_column_of_midnights_holds_dates(table):
    assert dues(shop(orders=table)) == ["2027-01-06 00:00"]


def test_an_empty_cell_does_not_make_midnights_exact():
    table = pd.DataFrame(orders(pd.to_datetime(["2027-01-05", None])))
    assert shop(orders=table).instance.orders.due[0] == 2520


@pytest.mark.parametrize(
    "table",
    [pd.DataFrame(orders(pd.to_datetime(["2027-01-05 00:00", "2027-01-05 14:00"]))), orders([datetime(2027, 1, 5)])],
)
def test_a_midnight_that_is_meant_stays_exact(table):
    assert dues(shop(orders=table))[0] == "2027-01-05 00:00"


@pytest.mark.parametrize(("begin", "closed"), [("2027-01-05", (1080, 3960)), ("2027-01-05 18:00", (2160, 2520))])
def test_a_closure_keeps_its_last_day_unless_it_has_times_of_day(begin, closed):
    downtime = pd.DataFrame({"machine": ["Saw"], "from": pd.to_datetime([begin]), "to": pd.to_datetime(["2027-01-06"])})
    assert list(shop(downtime=downtime).instance.calendars[0].closures) == [closed]


def test_a_midnight_with_a_time_zone_is_refused():
    with pytest.raises(InputError, match="time zone"):
        shop(orders=pd.DataFrame(orders(pd.to_datetime(["2027-01-05"], utc=True))))


@pytest.mark.parametrize(
    "pivot",
    [
        LONG.pivot(index=KEYS, columns="machine"),
        LONG.pivot(index=KEYS, columns="machine").reset_index(),
        LONG.pivot(index=KEYS, columns="machine").swaplevel(axis=1).sort_index(axis=1),
        LONG.pivot_table(index=KEYS, columns="machine", aggfunc=["sum"]),
        LONG.pivot_table(index=KEYS, columns="machine", margins=True),
        LONG.groupby([*KEYS, "machine"]).agg(["sum"]),
    ],
)
def test_columns_of_several_levels(pivot):
    assert options(shop(pivot)) == OPTIONS


def test_a_pivot_keeps_its_unit_and_its_numbered_machines():
    long = LONG.rename(columns={"time": "time (min)"}).assign(machine=[1, 2, 2])
    instance = shop(long.pivot(index=KEYS, columns="machine")).instance
    assert instance.machines == ("1", "2")
    assert instance.time_scale.unit == "min"


def test_a_pivot_of_anything_else_is_refused():
    with pytest.raises(InputError, match='"setup, M1" is neither'):
        shop(LONG.assign(setup=1).pivot(index=KEYS, columns="machine"))


@pytest.mark.parametrize(
    "frame",
    [LONG.set_index("job", drop=False), LONG.set_index(KEYS, drop=False), LONG.set_index(KEYS).assign(job="A")],
)
def test_an_index_that_is_also_a_column(frame):
    assert options(shop(frame)) == OPTIONS


@pytest.mark.parametrize(
    "frame",
    [
        ROUTINGS.assign(**{"time (min)": 40.1}).astype({"time (min)": "float32"}),
        ROUTINGS.assign(**{"time (min)": 40.1}).astype({"time (min)": "Float32"}),
        pl.DataFrame({"job": ["A"], "operation": [1], "machine": ["M"], "time": pl.Series([40.1], dtype=pl.Float32)}),
    ],
)
def test_floats_of_32_bits_are_what_they_print_as(frame):
    assert times(shop(frame)) == ["40.1"]


@pytest.mark.parametrize("gap", [pd.NA, pd.NaT, np.nan, None, np.datetime64("NaT", "D")])
def test_every_missing_value_is_an_empty_cell(gap):
    assert options(shop([{"job": "A", "operation": 1, "M1": 3, "M2": gap}])) == ["A|1|M1|3"]
