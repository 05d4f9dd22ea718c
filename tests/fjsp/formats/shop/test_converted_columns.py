"""Speeds, efficiencies, days, counts, statuses and priorities. All shops here are invented."""

import pytest

from fjsp.errors import InputError
from fjsp.formats.questions import QuestionError
from tests.fjsp.formats.shops import changeover, minutes, steps, warns

ROUTINGS = "product,operation,machine,time (min) / Lid,1,Saw,60"


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("units_per_hour", "1200"),
        ("Stück/h", "1200"),
        ("Leistung (Stk/Std)", "1200"),
        ("Flaschen pro Minute", "20"),
        ("piezas_por_hora", "1200"),
        ("cajas_hora", "1200"),
        ("rate (pcs/h)", "1200"),
        ("run_rate_per_hr", "1200"),
        ("throughput_uph", "1200"),
        ("speed", "20/min"),
    ],
)
def test_a_speed_is_no_time(export, heading, cell):
    tables = {
        "routings": f"product,operation,line,{heading} / Lid,1,Filler,{cell}",
        "orders": "order,sku,qty / A,Lid,600",
    }
    assert steps(export(tables)) == {"A": "Filler 30"}


def test_a_speed_adds_to_the_setup_and_only_the_sum_is_rounded(export):
    tables = {
        "routings": "product,op,machine,setup (h),pcs/h / Lid,1,M,0.5,7",
        "orders": "order,product,qty / A,Lid,7000",
    }
    assert steps(export(tables)) == {"A": "M 60030"}


def test_a_speed_may_stand_on_the_machine(export):
    tables = {
        "orders": "order,line_type,cases / A,Can,600",
        "lines": "line,line_type,cases_per_hour / L1,Can,1200 / L2,Can,600",
    }
    assert steps(export(tables)) == {"A": "L1 30 | L2 60"}


@pytest.mark.parametrize(
    ("heading", "cell", "message"),
    [("pcs/h", "0", "the speed is 0"), ("pcs/h", "-", "the speed is missing"), ("hourly rate", "60", "no time column")],
)
def test_what_is_no_speed_is_refused(export, heading, cell, message):
    routings = f"product,op,machine,{heading} / Lid,1,M,5 / Lid,2,M,{cell}"
    with pytest.raises(InputError, match=message):
        export({"routings": routings, "orders": "order,product,qty / A,Lid,7"})


def test_speeds_need_a_quantity(export):
    with pytest.raises(InputError, match="no quantity column"):
        export({"routings": "product,op,machine,pcs/h / Lid,1,M,5"})


@pytest.mark.parametrize(
    "heading", ["qty_crates", "Bestellmenge (Kisten)", "cantidad_cajas", "order_qty_kg", "planned quantity pcs"]
)
def test_a_quantity_under_another_heading(export, heading):
    orders = f"order,product,scrap_qty,{heading} / A,Lid,1,30"
    assert steps(export({"routings": "product,op,machine,min per piece / Lid,1,M,2", "orders": orders})) == {
        "A": "M 60"
    }


def test_a_piece_keeps_its_fraction_of_a_second(export):
    tables = {
        "routings": "product,op,machine,s per piece / Lid,1,M,0.004",
        "orders": "order,product,qty / A,Lid,1800000",
    }
    assert steps(export(tables)) == {"A": "M 120"}


def test_a_third_of_a_minute_a_piece_gives_a_round_time(read):
    shop = read("job,op,machine,time per piece,qty\nA,1,M,0.333333333333333,300000\n").instance
    assert shop.option_time.tolist() == [100000]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("efficiency", "80"),
        ("Leistungsgrad in %", "80"),
        ("eficiencia_pct", "80%"),
        ("speed_factor", "0.8"),
        ("OEE", "0.8"),
    ],
)
def test_an_efficiency_divides_the_time(export, heading, cell):
    assert steps(export({"routings": ROUTINGS, "machines": f"machine,{heading} / Saw,{cell}"})) == {"Lid": "Saw 75"}


def test_factors_among_percentages_are_refused(export):
    with pytest.raises(InputError, match=r"line 3.*a factor among percentages"):
        export({"routings": ROUTINGS, "machines": "machine,efficiency / Saw,80 / Mill,0.9"})


@pytest.mark.parametrize("heading", ["due_days", "Termin (Tage)", "plazo_dias", "due in days", "days_until_due"])
def test_a_due_time_may_be_in_days(export, heading):
    shop = export({"routings": ROUTINGS, "orders": f"order,product,{heading} / A,Lid,2"}).instance
    assert minutes(shop, shop.orders.due[0]) == 2880


def test_days_among_minutes_pass_on_the_clock(export):
    reading = export({"routings": "job,op,machine,minutes,wait / A,1,M,30,2 days / A,2,M,1 day,15 min / A,3,M,5,"})
    assert steps(reading) == {"A": "M 30 > M 1440 > M 5"}
    assert reading.instance.wait.tolist() == [2880, 15, 0]


def test_a_day_of_work_has_no_known_length_beside_shifts(export):
    tables = {
        "routings": "job,op,machine,minutes / A,1,M,30 / A,2,M,30 / A,3,M,1 day",
        "shifts": "days,from,to / Mon,07:00,15:00",
    }
    with pytest.raises(InputError, match=r"line 4.*is in d"):
        export(tables)


@pytest.mark.parametrize(
    "machines",
    [
        "machine,count / Saw,2",
        "no_of_machines,work_centre / 2,Saw",
        "Arbeitsplatz;Anzahl Maschinen / Saw;2",
        "centro de trabajo,nº de máquinas / Saw,2",
        "machine_type,quantity / Saw,2",
        "name,machines / Saw,2",
        "resource,parallel_units / Saw,2",
    ],
)
def test_a_count_makes_numbered_machines(export, machines):
    assert steps(export({"routings": ROUTINGS, "machines": machines})) == {"Lid": "Saw 1 60 | Saw 2 60"}


@pytest.mark.parametrize("heading", ["axis count", "number of operators", "capacity"])
def test_a_count_of_something_else_makes_no_machines(export, heading):
    assert steps(export({"routings": ROUTINGS, "machines": f"machine,{heading} / Saw,2"})) == {"Lid": "Saw 60"}


def test_the_bare_name_and_the_group_stand_for_all_of_a_count(export):
    reading = export(
        {
            "routings": "product,op,machine,minutes / Lid,1,Cutting,5 / Box,1,Saw 2,5",
            "machines": "machine,group,count / Saw,Cutting,2 / Laser,Cutting,1",
            "changeovers": "machine,from,to,minutes / Saw,Lid,Box,9",
        }
    )
    assert steps(reading) == {"Lid": "Laser 5 | Saw 1 5 | Saw 2 5", "Box": "Saw 2 5"}
    assert changeover(reading, "Saw 2", "Lid", "Box") == 9


@pytest.mark.parametrize(
    ("heading", "up", "down"),
    [
        ("status", "idle", "out of service"),
        ("Zustand", "in Betrieb", "defekt"),
        ("estado", "operativa", "averiada"),
        ("is_active", "true", "false"),
        ("down", "no", "yes"),
    ],
)
def test_a_machine_that_is_down_gets_no_work(export, heading, up, down):
    reading = export({"routings": ROUTINGS, "machines": f"machine,group,{heading} / S1,Saw,{down} / S2,Saw,{up}"})
    assert reading.instance.machines == ("S2",)
    assert warns(reading, "no work: S1")


def test_work_that_only_a_machine_can_do_that_is_down_is_refused_unless_downtime_says_until_when(export):
    tables = {"routings": ROUTINGS, "machines": "machine,status / Saw,maintenance / Mill,running"}
    with pytest.raises(InputError, match="Lid needs Saw, which is out of service"):
        export(tables)
    assert steps(export(tables | {"downtime": "machine,from,to / Saw,2027-02-27,2027-03-02"})) == {"Lid": "Saw 60"}


def test_a_status_that_is_not_known_stays_in_sight(export):
    reading = export({"routings": ROUTINGS, "machines": "machine,status / Saw,amber / Mill,running"})
    assert reading.instance.left_out == ('the status "amber" of machines',)


def test_an_order_that_is_over_is_not_planned(export):
    orders = "order,product,status,after / A,Lid,cancelled, / B,Lid,released,A / C,Gone,Completed,"
    assert export({"routings": ROUTINGS, "orders": orders}).instance.jobs == ("B",)


def prioritised(*levels, heading="priority"):
    rows = " / ".join(f"O{number},Lid,100,{level}" for number, level in enumerate(levels))
    return {"routings": ROUTINGS, "orders": f"order,product,due,{heading} / {rows}"}


@pytest.mark.parametrize(
    ("levels", "weights"),
    [
        (("Normal", "Rush", "High"), [1, 3, 2]),
        (("eilig", "normal", ""), [3, 1, 1]),
        (("alta", "urgente", "media"), [2, 3, 1]),
        (("B", "A", "C"), [2, 3, 1]),
        (("P1", "P3", "P3"), [2, 1, 1]),
    ],
)
def test_priorities_become_weights_that_are_stated(export, levels, weights):
    reading = export(prioritised(*levels))
    assert reading.instance.orders.weight.tolist() == weights
    assert warns(reading, f'"{levels[0]}" counts {weights[0]}')


def test_priorities_in_numbers_may_count_either_way(export):
    tables = prioritised("1", "5", "9")
    with pytest.raises(QuestionError) as caught:
        export(tables)
    shops = [export(tables, columns=map(str, answer.overrides)).instance for answer in caught.value.answers]
    assert [shop.orders.weight.tolist() for shop in shops] == [[3, 2, 1], [1, 5, 9], [1, 1, 1]]


def test_a_unit_cost_may_have_its_currency_among_its_words(read):
    shop = read("job,op,machine,time per piece,qty,unit cost eur\nA,1,M,1,10,2\n").instance
    assert shop.option_cost.tolist() == [20]
    assert shop.cost_scale.unit == "€"


def test_a_run_of_version_0_2_keeps_its_reading(export):
    machines = "machine,group,status,efficiency / S1,Saw,down,50 / S2,Saw,idle,50"
    assert steps(export({"routings": ROUTINGS, "machines": machines}, as_0_2=True)) == {"Lid": "S1 60 | S2 60"}


def test_an_unknown_heading_over_times_beside_quantities_has_two_readings(export):
    with pytest.raises(QuestionError) as caught:
        export({"routings": "product,op,machine,Takt (s) / Lid,1,Saw,30", "orders": "order,product,qty / A,Lid,60"})
    roles = [override.role for answer in caught.value.answers for override in answer.overrides]
    assert roles == ["time per piece", "time per lot"]
