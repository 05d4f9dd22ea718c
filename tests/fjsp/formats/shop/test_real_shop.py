import csv
from datetime import date, datetime, time

import pytest

from fjsp.errors import InputError
from fjsp.formats import read_instance, write_instance
from fjsp.generate.plain_shop import generate
from fjsp.generate.real_shop import PARTS, with_parts
from fjsp.model.features import constraint_names
from fjsp.model.orders import NEVER
from fjsp.results.stored_shop import fingerprint_of
from tests.fjsp.formats.shops import options, warns
from tests.full_shop import differing_fields
from tests.real_shops import random_shop
from tests.support import SHARED, needs_shared

TABLES = {
    "routings": "product,operation,machine,setup (min),time per piece (min),family,wait (h),after,unbroken\n"
    "Lid,10,Mill,10,2,steel,1.5,,\nLid,20,Oven,60,,,,,yes\nBox,10,Mill 2,5,1,brass,,,\n",
    "orders": "order,product,quantity,release,due,weight,after\nA,Lid,10,2027-01-05,2027-01-05,2,\nB,Box,5,,,,A\n",
    "machines": "machine,group,rate (EUR/h),calendar,family\n"
    "Mill 1,Mill,61,day,steel\nMill 2,Mill,90,day,\nOven,,30,,\n",
    "changeovers": "machine,from,to,time (min)\nMill,*,brass,20\n",
    "shifts": "calendar,days,from,to\nday,Mon-Fri,07:00,15:00\n",
    "downtime": "machine,from,to\nOven,2027-01-06,2027-01-06\n",
    "settings": "setting,value\nstart,2027-01-04 06:00\n",
}


@pytest.fixture
def folder(tmp_path):
    """The shop as a folder, with (old, new) changes to some tables."""

    def read(options=(), **changes):
        (tmp_path / "shop").mkdir(exist_ok=True)
        for name, text in TABLES.items():
            old, new = changes.get(name, ("", ""))
            assert old in text
            (tmp_path / "shop" / f"{name}.csv").write_text(text.replace(old, new) if old else text + new)
        return read_instance(tmp_path / "shop", **dict(options))

    return read


def test_every_table_is_applied(folder):
    reading = folder()
    shop = reading.instance
    assert reading.warnings == ()
    assert shop.objectives == ("tardiness", "cost")
    assert shop.start == datetime(2027, 1, 4, 6)
    assert shop.option_time.tolist() == [30, 30, 60, 10]
    assert shop.option_cost.tolist() == [3050, 4500, 3000, 1500]
    assert shop.orders.release.tolist() == [18 * 60, 0]
    assert shop.orders.due.tolist() == [42 * 60, NEVER]
    assert shop.wait.tolist() == [90, 0, 0]
    assert shop.unbroken.tolist() == [False, True, False]
    assert shop.arcs.tolist() == [[0, 1], [1, 2]]
    assert shop.calendars[0].shifts[0] == (60, 540)
    assert shop.calendars[2].closures == ((42 * 60, 66 * 60),)
    steel, brass = map(shop.changeovers.families.index, ("steel", "brass"))
    assert [shop.changeovers.between(0, *pair) for pair in ((steel, brass), (brass, brass))] == [(20, 2033), (0, 0)]


def test_a_workbook_in_other_words_with_real_dates_is_the_same_shop(folder, read):
    book = {name.upper(): list(csv.reader(text.splitlines())) for name, text in TABLES.items()}
    book["Aufträge"] = [
        ["Week 1"],
        [],
        ["Auftrag", "Artikel", "Menge", "Freigabe", "Liefertermin", "Gewicht", "Vorgänger"],
    ]
    book["Aufträge"] += [
        ["A", "LID", "10 Stk", date(2027, 1, 5), date(2027, 1, 5), 2],
        ["B", "box", 5, None, "-", None, "a"],
    ]
    book["SHIFTS"][1][1:] = ["Montag bis Freitag", time(7), "3 PM"]
    book["DOWNTIME"][1][1:] = [datetime(2027, 1, 6), datetime(2027, 1, 6, 23, 59, 59)]
    del book["ORDERS"]
    assert fingerprint_of(read(book).instance) == fingerprint_of(folder().instance)


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("orders", "A,Lid", "A,Lidd", 'orders.csv, line 2: unknown product "Lidd" (did you mean Lid?)'),
        ("orders", ",,A", ",,AA", 'orders.csv, line 3: after: unknown order "AA"'),
        ("orders", "2,\n", "2,B\n", 'form a cycle: "A" before "B" before "A"'),
        ("orders", "B,Box", "a,Box", 'line 3: the order "a" is also on line 2'),
        ("orders", "Lid,10", "Lid,0", "line 2: the quantity is 0"),
        ("orders", "10,2027-01-05", "10,2047-01-05", "line 2: the release is too late"),
        ("orders", "05,2,", "32,2,", 'line 2: the date "2027-01-32" is not on the calendar'),
        ("orders", "2027-01-05,2,", "24:00.0,2,", "has a time but no date"),
        ("orders", "2027-01-05,2,", "soon,2,", 'line 2: the due "soon" is not a'),
        ("orders", "2027-01-05,2,", "02/03/2027,2,", "could be 2 March or 3 February; give --date-order"),
        ("orders", "2027-01-05,2027-01-05", "13/1/2027,1/13/2027", 'is month-first, but "13/1/2027" is day-first'),
        (
            "routings",
            "10,Mill,",
            "10,Mil,",
            'routings.csv, line 2: unknown machine or group "Mil" (did you mean Mill?)',
        ),
        ("routings", "1.5,,", "1.5,20,", "line 2: the operations of Lid form a cycle"),
        ("routings", "1.5,,", "1.5,30,", 'line 2: after: Lid has an unknown operation "30"'),
        ("routings", "Oven,60", "Mill,600", "line 3: operation 20 of A is unbroken and takes 600 min on Mill 1"),
        ("routings", "yes", "maybe", "line 3: expected yes or no"),
        ("routings", "", "Lid,10,Oven,1,1,brass,,,\n", 'line 5: operation 10 of Lid has "brass" under "family"'),
        ("routings", "time per piece", "time", 'head it "time per piece", or "time per lot"'),
        (
            "routings",
            "Oven,60,,,,,yes",
            "Oven,60000000,,,,,",
            "line 3: operation 20 of A would take more than ten years",
        ),
        ("machines", "61,day", "61,dya", 'line 2: Mill 1 is never open: unknown calendar "dya" (did you mean day?)'),
        ("changeovers", "Mill,*", "Mills,*", "changeovers.csv, line 2: unknown machine or group"),
        ("changeovers", "", "Mill,*,brass,25\n", "line 3: the changeover from * to brass has another time"),
        ("shifts", "Mon-Fri", "Mon-Fry", "shifts.csv, line 2: expected days"),
        ("shifts", "07:00", "7.30", "is not a time of day"),
        ("downtime", "2027-01-06,2027-01-06", "2026-01-01,2099-12-31", "line 2: Oven would never be open"),
        ("downtime", "06,2027-01-06", "06,2027-01-04", "line 2: the closure does not end after it begins"),
        ("settings", "start", "strat", 'unknown setting "strat" (did you mean start?)'),
        ("settings", "", "objectives,tardyness\n", "line 3: unknown objective"),
    ],
    ids=lambda value: value[:20],
)
def test_each_mistake_has_its_table_line_and_cause(folder, table, old, new, message):
    with pytest.raises(InputError) as caught:
        folder(**{table: (old, new)})
    assert message in str(caught.value)


def test_the_order_of_day_and_month_comes_from_any_table_or_the_option(folder):
    dates = {"orders": ("2027-01-05,2027-01-05", "05.01.2027,05.01.2027")}
    assert fingerprint_of(folder({"date_order": "dmy"}, **dates).instance) == fingerprint_of(folder().instance)
    assert folder(downtime=("", "Oven,31.01.2027,\n"), **dates).instance.orders.due[0] == 42 * 60


def test_without_a_start_the_plan_starts_now(folder):
    before = datetime.now().replace(second=0, microsecond=0)
    reading = folder(
        settings=("start,2027-01-04 06:00\n", ""),
        downtime=("Oven,2027-01-06,2027-01-06\n", ""),
        orders=("2027-01-05", ""),
    )
    assert before <= reading.instance.start <= datetime.now()
    assert warns(reading, "starts now", "--start")
    assert folder({"start": "5 Jan 2027"}).instance.orders.due[0] == 24 * 60


def test_a_shop_in_hours_goes_to_minutes_only_if_its_shifts_need_it(folder):
    hours = {"routings": ("(min)", "(h)"), "changeovers": ("(min)", "(h)")}
    assert folder(shifts=("07:00", "07:15"), **hours).instance.time_scale.unit == "h"
    reading = folder(shifts=("07:00", "07:20"), **hours)
    assert reading.instance.time_scale.unit == "min"
    assert reading.instance.option_time[0] == 1800
    assert warns(reading, "counted in min")


def test_an_unbroken_operation_avoids_a_machine_that_it_never_fits(folder):
    reading = folder(routings=("Lid,20,Oven,60,,,,,yes", "Lid,20,Oven,600,,,,,yes\nLid,20,Mill 1,600,,,,,"))
    assert reading.instance.option_machine.tolist() == [0, 1, 2, 1]
    assert warns(reading, "will run elsewhere")


def test_a_shift_under_a_mistyped_calendar_is_named_but_a_spare_calendar_is_not(folder):
    assert warns(folder(shifts=("", "days,Sat,07:00,12:00\n")), "line 3", "did you mean day?", "not applied")
    assert folder(shifts=("", "nights,Sat,07:00,12:00\n")).warnings == ()


def test_one_flat_export(read, refusal):
    flat = "order,part,op,machine,setup,min per piece,qty,due,weight\n"
    flat += "A,P,1,M,5,2,10,90,2\nA,P,2,M,7,1,10,90,\nB,P,1,M,5,2,1,,\n"
    reading = read(flat)
    assert options(reading) == ["A|1|M|25|90|2", "A|2|M|17|90|2", "B|1|M|7||1"]
    assert warns(reading, '"qty" as the quantity', '"due" as the due', "ignore=HEADING")
    assert not reading.instance.objectives
    assert not read(flat, columns="ignore=due").instance.orders.has_due
    assert 'line 3: A has "91" under "due", but "90" on line 2' in refusal(flat.replace("90,\n", "91,\n"))


def test_a_flat_export_keeps_its_old_reading_where_the_new_one_would_be_a_guess(read):
    reading = read("job,op,machine,time,qty,due\nA,1,M,5,10,2027-01-31\n")
    assert options(reading) == ["A|1|M|5"]
    assert warns(reading, '"time per piece"', "read as the whole lot")
    assert warns(reading, '"due" were not applied', '"time (min)"')


@pytest.mark.parametrize("target", ["copy", "copy.xlsx"])
def test_a_real_shop_survives_conversion(tmp_path, target):
    generated = with_parts(generate("shop", [4] * 25, 5, 1, options=3), PARTS, 1)
    assert len(constraint_names(generated)) == 5
    for number, shop in enumerate([generated, read_instance("factory").instance, *map(random_shop, range(6))]):
        path = tmp_path / f"{number}{target}"
        assert write_instance(shop, path) == []
        back = read_instance(path).instance
        assert fingerprint_of(back) == fingerprint_of(shop)
        assert back.start == shop.start
        assert back.objectives == shop.objectives


def test_one_table_keeps_what_it_can_and_names_the_rest(tmp_path):
    shop = read_instance("factory").instance
    (lost,) = write_instance(shop, tmp_path / "flat.csv")
    assert all(part in lost for part in ("changeovers", "shifts", "wait for others", "start"))
    back = read_instance(tmp_path / "flat.csv", start="2027-01-04 06:00").instance
    kept = {"orders.release", "orders.due", "orders.weight", "wait", "job_arcs", "unbroken"}
    assert differing_fields(back, shop).isdisjoint(kept)


def test_published_setups_and_arcs(read):
    shop = read("2 1\n1 1 1 5\n2 1 1 3 1 1 4\n\n0 7\n2 0\n", "shop.fjs").instance
    assert [shop.changeovers.between(0, *pair)[0] for pair in ((0, 1), (1, 0), (1, 1))] == [7, 2, 0]
    shop = read("4 2 1\n0 3\n2 3\n1 0 5\n1 0 6\n1 0 7\n1 0 8\n", "shop.txt").instance
    assert shop.operations == (("J1", "1"), ("J1", "3"), ("J1", "4"), ("J2", "2"))
    assert shop.arcs.tolist() == [[0, 2], [1, 2]]


@needs_shared
def test_every_public_case_and_plant_is_read():
    paths = [*(SHARED / "public").glob("*/*"), *(SHARED / "shops").iterdir()]
    assert len(paths) > 30
    for path in paths:
        reading = read_instance(path)
        assert constraint_names(reading.instance), path
        assert reading.warnings == (), path
