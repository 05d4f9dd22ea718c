# ruff: noqa: E501
"""Tables are known by what they hold, and a fact belongs to its key. All shops here are invented."""

import pytest

from fjsp.errors import InputError
from tests.fjsp.formats.shops import changeover, open_hours, steps, warns

ROUTINGS = "product,operation,machine,time (min) / Lid,1,Saw,10 / Lid,2,Mill,20 / Box,1,Mill,30"
TWO_JOBS = {"A": "Saw 1 10 | Saw 2 12 > Mill 20", "B": "Mill 30"}

SAME_SHOP = {
    "steps and their machines": {
        "tasks": "id,job,position,text / 7,A,2,Mill it / 5,A,1,Cut / 9,B,1,Mill it",
        "op_machines": "task_id,workstation,minutes / 5,Saw 1,10 / 5,Saw 2,12 / 7,Mill,20 / 9,Mill,30",
    },
    "the same by job and step": {
        "Arbeitsgänge": "Auftrag;AG-Nr;Text / A;10;Sägen / A;20;Fräsen / B;10;Fräsen",
        "Maschinenzuordnung": "Maschine;Dauer (min);Auftrag;AG-Nr / Saw 1;10;A;10 / Saw 2;12;A;10 / Mill;20;A;20 / Mill;30;B;10",
    },
    "the same in Spanish": {
        "operaciones": "id_operacion,pedido,secuencia / A-x,A,1 / A-y,A,2 / B-x,B,1",
        "operaciones_maquinas": "id_operacion,id_maquina,tiempo_min / A-x,Saw 1,10 / A-x,Saw 2,12 / A-y,Mill,20 / B-x,Mill,30",
        "pedidos": "pedido,cliente / A,Ruiz / B,Gil",
    },
    "the same on sheets with no names": {
        "Sheet1": "machine,op_ref,minutes / Saw 1,a1,10 / Saw 2,a1,12 / Mill,a2,20 / Mill,b1,30",
        "Sheet2": "op_id,job_id,seq / a1,A,1 / a2,A,2 / b1,B,1",
    },
    "alternatives beside the usual machine": {
        "operations": "job,op,machine,minutes / A,1,Saw 1,10 / A,2,Mill,20 / B,1,Mill,30",
        "alternate_machines": "job,op,machine,minutes / A,1,Saw 2,12",
    },
    "routings by order, which name the product too": {
        "production_orders": "order_no,item,qty / A,Lid,2 / B,Lid,3",
        "order_operations": "order_no,item,op_no,machine,min per piece / A,Lid,1,Saw 1,5 / A,Lid,1,Saw 2,6 / A,Lid,2,Mill,10 / B,Lid,1,Mill,10",
    },
    "the quantity on the steps": {
        "Aufträge": "Auftragsnummer;Kunde / A;Kern / B;Roth",
        "Vorgänge": "Auftragsnummer;Vorgang;Arbeitsplatz;Sollmenge;Stueckzeit_min / A;10;Saw 1;2;5 / A;10;Saw 2;2;6 / A;20;Mill;2;10 / B;10;Mill;3;10",
    },
    "routings through the products": {
        "orders": "order,sku,quantity / A,Lid,2 / B,Box,3",
        "products": "sku,routing_id,price / Lid,R-1,4 / Box,R-2,5",
        "routing_steps": "routing_id,step,machine,seconds_per_carton / R-1,1,Saw 1,300 / R-1,1,Saw 2,360 / R-1,2,Mill,600 / R-2,1,Mill,600",
    },
    "work centres and their machines": {
        "operations": "job,op,work_center_id,minutes / A,1,Cutting,6 / A,2,Milling,20 / B,1,Milling,30",
        "machines": "machine_id,work_center_id,oee / Saw 1,Cutting,0.6 / Saw 2,Cutting,0.5 / Mill,Milling,1",
        "work_centers": "work_center_id,hall / Cutting,North / Milling,South",
    },
    "steps that are called after the machines' process": {
        "steps": "job,operation,minutes / A,Cutting,6 / A,Milling,20 / B,Milling,30",
        "equipment": "equipment,does,efficiency / Saw 1,Cutting,60% / Saw 2,Cutting,50% / Mill,Milling,100%",
    },
    "orders and their lines": {
        "orders": "order_id,due_date / S1,2027-03-02",
        "jobs": "job_id,order_id,product,pieces / A,S1,Lid,2 / B,S1,Box,3",
        "routings": "product,op,machine,min per piece / Lid,1,Saw 1,5 / Lid,1,Saw 2,6 / Lid,2,Mill,10 / Box,1,Mill,10",
    },
}


@pytest.mark.parametrize("tables", SAME_SHOP.values(), ids=SAME_SHOP)
def test_one_shop_in_many_shapes(export, tables):
    reading = export(tables)
    assert steps(reading) == TWO_JOBS
    assert reading.instance.left_out == ()


def test_a_due_date_comes_from_the_head_of_an_order(export):
    assert export(SAME_SHOP["orders and their lines"]).instance.orders.due.tolist() == [42 * 60] * 2


@pytest.mark.parametrize(
    "tables",
    [
        {
            "jobs": "job_no,required_machine_type,run_minutes,due_date / A,Saw,10,2027-03-02 / B,Mill,30,2027-03-02",
            "machines": "id,type / Saw 1,Saw / Saw 2,Saw / Mill 1,Mill",
        },
        {
            "Maschinen": "Maschinentyp;Maschine / Saw;Saw 1 / Saw;Saw 2 / Mill;Mill 1",
            "Aufträge": "Auftrag;Maschinentyp;Bearbeitungszeit_min;Termin / A;Saw;10;2027-03-02 / B;Mill;30;2027-03-02",
        },
        {
            "pedidos": "id_pedido,tipo_maquina,minutos_proceso,fecha_entrega / A,Saw,10,2027-03-02 / B,Mill,30,2027-03-02",
            "maquinas": "id_maquina,tipo_maquina / Saw 1,Saw / Saw 2,Saw / Mill 1,Mill",
        },
    ],
)
def test_orders_of_one_step_need_no_routings(export, tables):
    reading = export(tables)
    assert steps(reading) == {"A": "Saw 1 10 | Saw 2 10", "B": "Mill 1 30"}
    assert reading.instance.objectives[0] == "tardiness"


def test_tables_with_no_names_are_known_by_their_columns(export):
    reading = export(
        {
            "T1": "order,product,due / A,Lid,2027-03-02 / B,Box,2027-03-03",
            "T2": "machine,rate,calendar / Saw,30,Day / Mill,60,Day",
            "T3": ROUTINGS,
            "T4": "calendar,days,from,to / Day,Mon-Tue,06:00,14:00",
            "T5": "from,to,minutes / Lid,Box,7",
            "T6": "machine,from,to,reason / Mill,2027-03-02,2027-03-02,Spindle",
        }
    )
    assert reading.instance.left_out == ()
    assert reading.instance.has_costs
    assert open_hours(reading, "Mill") == ["Mon 06:00-14:00"]
    assert changeover(reading, "Mill", "A", "B") == 7


@pytest.mark.parametrize(
    ("title", "text"),
    [
        ("inventory", "product,quantity / Lid,400 / Box,20"),
        ("orders old", "order,product,quantity / X,Lid,4"),
        ("Sheet3", "machine,from,to / Saw,2027-03-01 06:00,2027-03-01 14:00"),
        ("maintenance_log", "machine,from,to / Saw,2027-03-01 06:00,2027-03-01 14:00"),
        ("Sheet3", "from,to,minutes / Saw,Mill,5 / Mill,Saw,5"),
        ("operators", "name,days,from,to / Ann,Mon-Fri,06:00,14:00"),
    ],
)
def test_a_table_that_only_looks_like_one_of_the_shop_stays_in_sight(export, title, text):
    reading = export({"routings": ROUTINGS, title: text})
    assert steps(reading) == {"Lid": "Saw 10 > Mill 20", "Box": "Mill 30"}
    assert not reading.instance.calendars
    [left_out] = reading.instance.left_out
    assert title in left_out


def test_the_user_may_say_what_a_table_is(export):
    tables = {"routings": ROUTINGS, "Sheet3": "machine,from,to / Saw,2027-03-01 06:00,2027-03-01 14:00"}
    assert export(tables, columns="Sheet3:table=downtime").instance.calendars[0].closures == ((0, 480),)
    assert export(tables, columns="Sheet3:table=ignore").instance.left_out == ()


def test_a_mistake_in_one_of_several_tables_of_a_kind_names_that_table(export):
    tables = {"routings": ROUTINGS, "holidays": "date / 2027-03-02", "maintenance": "machine,date / Sow,2027-03-03"}
    with pytest.raises(InputError, match=r'maintenance(.csv)?, line 2: unknown machine "Sow"'):
        export(tables)


def test_two_unrelated_tables_of_orders_are_refused(export):
    with pytest.raises(InputError, match="could hold the orders"):
        export({"routings": ROUTINGS, "orders": "order,product / A,Lid", "jobs": "order,product / B,Box"})


ORDERS = "order,product / A,Lid / B,Box"
CHANGEOVERS = "from,to,minutes / Red,Blue,15 / Blue,Red,40"
PAINTED = "product,operation,machine,time (min),Farbton / Lid,1,Mill,10,Red / Box,1,Mill,30,Blue"


@pytest.mark.parametrize(
    "tables",
    [
        {"orders": "order,product,colour / A,Lid,Red / B,Box,Blue"},
        {"items": "item,weight,shade / Lid,2.5,Red / Box,4,Blue"},
        {"routings": PAINTED},
        {"routings": PAINTED, "changeovers": "Farbe vorher;Farbe nachher;Rüstzeit_min / Red;Blue;15 / Blue;Red;40"},
        {"routings": PAINTED, "changeovers": "color_destino,color_origen,minutos / Blue,Red,15 / Red,Blue,40"},
        {"routings": PAINTED, "changeovers": "de_color,a_color,tiempo_cambio_min / Red,Blue,15 / Blue,Red,40"},
        {"routings": PAINTED, "changeovers": "prev_grade,next_grade,cleaning_hours / Red,Blue,0.25 / Blue,Red,40 min"},
        {"routings": PAINTED, "changeovers": ",Red,Blue / Red,-,15 / Blue,40,-"},
        {"routings": PAINTED, "changeovers": "to \\ from (s),Blue,Red / Red,2400,0 / Blue,0,900"},
        {"routings": PAINTED, "changeovers": "Maschine;von/nach;Red;Blue / Mill;Red;0;15 / ;Blue;40;0"},
        {"routings": PAINTED, "changeovers": "Blue,from,Red,note / 15,Red,0,checked / 0,Blue,40,"},
        {"routings": PAINTED, "changeovers": "colour,setup_min / Red,40 / Blue,15"},
    ],
)
def test_the_family_is_whatever_the_changeovers_name(export, tables):
    reading = export({"routings": ROUTINGS, "orders": ORDERS, "changeovers": CHANGEOVERS} | tables)
    assert changeover(reading, "Mill", "A", "B") == 15
    assert changeover(reading, "Mill", "B", "A") == 40


def test_a_family_on_the_order_does_not_displace_the_products_that_the_changeovers_name(export):
    orders = "order,product,family / A,Lid,Tin / B,Box,Tin"
    reading = export({"routings": ROUTINGS, "orders": orders, "changeovers": "from,to,minutes / Lid,Box,7"})
    assert changeover(reading, "Mill", "A", "B") == 7


def test_a_square_that_is_called_after_a_machine_is_for_that_one(export):
    reading = export({"routings": ROUTINGS, "setup matrix Mill": "min,Lid,Box / Lid,0,7 / Box,9,0"})
    assert changeover(reading, "Mill", "Box", "Lid") == 9
    assert changeover(reading, "Saw", "Box", "Lid") == 0


@pytest.mark.parametrize(
    "text",
    [
        "part,machine,role,minutes / Cap,P1,preferred,4 / Cap,P2,backup,5 / Lid,P2,preferred,6",
        "Artikel;Maschine;Art;Dauer (min) / Cap;P1;Stammmaschine;4 / Cap;P2;Ausweichmaschine;5 / Lid;P2;Stammmaschine;6",
        "product,machine,preference,minutes / Cap,P1,1,4 / Cap,P2,2,5 / Lid,P2,1,6",
        "product,machine,is_primary,minutes / Cap,P2,no,5 / Cap,P1,yes,4 / Lid,P2,yes,6",
        "product,eligible_machine,minutes / Cap,P1,4 / Cap,P2,5 / Lid,P2,6",
    ],
)
def test_rows_that_are_called_alternatives_are_no_steps(export, text):
    assert steps(export({"data": text})) == {"Cap": "P1 4 | P2 5", "Lid": "P2 6"}


def test_a_preferred_machine_on_each_row_leaves_the_rows_steps(export):
    assert steps(export({"data": "job,preferred_machine,minutes / A,Saw,4 / A,Mill,5"})) == {"A": "Saw 4 > Mill 5"}


def test_a_step_that_comes_again_is_a_further_one(export):
    reading = export({"routings": "job,op,machine,minutes / A,Turn,L,4 / A,Heat,F,6 / A,Turn,L,4 / A,Turn,K,5"})
    assert steps(reading) == {"A": "L 4 > F 6 > K 5 | L 4"}
    assert warns(reading, '"Turn 2"')


def test_options_that_are_listed_apart_are_still_one_step(export):
    reading = export({"routings": "job,op,machine,minutes / A,Turn,L,4 / A,Heat,F,6 / A,Turn,K,5"})
    assert steps(reading) == {"A": "K 5 | L 4 > F 6"}


@pytest.mark.parametrize(
    "text",
    [
        "job,seq,op_id,machine,minutes,predecessors / A,1,x,M,1, / A,2,y,M,2, / A,3,z,M,3, / A,4,w,M,4,y|z",
        "job,seq,part_of,machine,minutes,depends_on_parts / A,1,Leg,M,1, / A,2,Leg,M,2, / A,2,Top,M,3, / A,3,All,M,4,Leg|Top",
        "Auftrag;Stufe;Baugruppe;Maschine;Dauer (min);Vorgängerbaugruppen / A;1;Fuß;M;1; / A;2;Fuß;M;2; / A;2;Platte;M;3; / A;3;Tisch;M;4;Fuß+Platte",
    ],
)
def test_predecessors_may_name_steps_by_another_column(export, text):
    shop = export({"routings": text}).instance
    assert shop.option_time.tolist() == [1, 2, 3, 4]
    assert sorted(shop.arcs.tolist()) == [[0, 1], [1, 3], [2, 3]]


def test_a_bill_of_materials_is_the_job_and_a_name_is_the_step(export):
    text = (
        "id,name,bom_id,workcenter_id,time_cycle (min) / s1,Cut,Stool,Saw,2 / s2,Oil,Stool,Booth,3 / s3,Cut,Tray,Saw,4"
    )
    assert export({"data": text}).instance.operations == (("Stool", "Cut"), ("Stool", "Oil"), ("Tray", "Cut"))
