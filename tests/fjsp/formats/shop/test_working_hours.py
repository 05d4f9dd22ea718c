# ruff: noqa: E501
"""Working hours in each of their shapes. All shops here are invented, and start on a Monday at six."""

import pytest

from fjsp.errors import InputError
from fjsp.formats.shop.spans import without
from tests.fjsp.formats.shops import open_hours, warns

ROUTINGS = {"routings": "product,operation,machine,time (min) / Lid,1,Saw,10 / Lid,2,Mill,20"}
ON_CALENDAR = {"machines": "machine,calendar / Saw,Day / Mill,Day"}
TWO_DAYS = ["Mon 07:00-15:00", "Wed 07:00-15:00"]
WITH_LUNCH = ["Mon 07:00-12:00", "Mon 12:30-15:00"]

SHAPES = {
    "the whole plant": {"opening hours": "weekday,opens,closes / Monday,07:00,15:00 / Wednesday,07:00,15:00"},
    "the whole plant in shifts": {
        "Schichten": "Schicht;Tage;Beginn;Ende / Früh;Mo,Mi;07:00;11:00 / Spät;Mo,Mi;11:00;15:00"
    },
    "by machine": {
        "machine_availability": "machine_id,day_of_week,available_from,available_to / Saw,1,07:00,15:00 / Saw,3,07:00,15:00"
    },
    "a column for each day": ON_CALENDAR | {"Kalender": "Kalender;Mo;Di;Mi;Do;Fr;von;bis / Day;x;;x;;;07:00;15:00"},
    "the same in Spanish": {
        "maquinas": "maquina,horario / Saw,Day / Mill,Day",
        "horarios": "hora_inicio,hora_fin,horario,lunes,martes,miércoles,jueves / 07:00,15:00,Day,sí,no,sí,no",
    },
    "hours under each day": {"machines": "machine,Mon,Tue,Wed,Thu / Saw,07:00-15:00,off,7-15, / Mill,7-15,,,"},
    "on the machine": {"Maschinen": "Maschine;Schichtbeginn;Schichtende;Arbeitstage / Saw;07:00;15:00;Mo,Mi / Mill;;;"},
    "on the machine in Spanish": {
        "maquinas": "días_laborables;máquina;inicio_turno;fin_turno / lun,mié;Saw;07:00;15:00 / lun;Mill;07:00;15:00"
    },
    "on the machine in one cell": {"machines": "machine;days;hours / Saw;Mon,Wed;07:00-15:00 / Mill;Mon;07:00-15:00"},
    "as the machine's shift": {"machines": "machine;shift;days / Saw;07:00-15:00;Mon,Wed / Mill;07:00-15:00;Mon"},
    "a calendar that is called after other hours": {
        "machines": "machine,calendar,size / Saw,6-14,10-20 / Mill,6-14,5-10",
        "shifts": "calendar;days;from;to / 6-14;Mon,Wed;07:00;15:00",
    },
    "shifts that a machine lists": {
        "machines": "machine,shifts / Saw,Early|Late / Mill,Early",
        "shifts": "shift;days;from;to / Early;Mon,Wed;07:00;11:00 / Late;Mon,Wed;11:00;15:00",
    },
    "shifts that a table assigns": {
        "machines": "machine,hall / Saw,North / Mill,North",
        "machine_shifts": "machine,shift_id / Saw,Early / Saw,Late / Mill,Early",
        "shifts": "shift_id;days;from;to / Early;Mon,Wed;07:00;11:00 / Late;Mon,Wed;11:00;15:00",
    },
    "by date": {
        "Schichtplan": "Datum;Maschine;Schicht;von;bis / 2027-03-01;Saw;Tag;07:00;15:00 / 2027-03-03;Saw;Tag;07:00;15:00"
    },
    "by date for the plant": {
        "calendario": "día,inicio,fin / 2027-03-01,07:00,15:00 / 2027-03-02,, / 2027-03-03,07:00,15:00"
    },
    "by date with a mark": {
        "calendar": "date,is_working_day,start,end / 2027-03-01,1,07:00,15:00 / 2027-03-02,0,07:00,15:00 / 2027-03-03,1,07:00,15:00"
    },
    "by moments": {
        "shifts": "resource,shift_start,shift_end / Saw,2027-03-01 07:00,2027-03-01 15:00 / Saw,2027-03-03 07:00,2027-03-03 15:00"
    },
    "less holidays and maintenance": {
        "shifts": "days,from,to / Mon-Thu,07:00,15:00",
        "festivos": "fecha,motivo / 2027-03-02,Fiesta local",
        "Wartungsplan": "Anlage;Datum;von;bis / Saw;2027-03-04;05:00;16:00",
    },
    "less maintenance that has a length": {
        "shifts": "days,from,to / Mon-Wed,07:00,15:00",
        "planned_maintenance": "asset,maintenance_start,duration_hours / Saw,2027-03-02 06:00,10",
    },
}


@pytest.mark.parametrize("tables", SHAPES.values(), ids=SHAPES)
def test_each_shape_gives_the_same_hours(export, tables):
    reading = export(ROUTINGS | tables)
    assert open_hours(reading, "Saw") == TWO_DAYS
    assert reading.instance.left_out == ()


@pytest.mark.parametrize(
    "tables",
    [
        ON_CALENDAR | {"shifts": "calendar,days,from,to,period / Day,Mon,07:00,15:00,work / Day,Mon,12:00,12:30,break"},
        ON_CALENDAR
        | {"shifts": "Kalender;Tage;von;bis;Art / Day;Mo;12:00;12:30;Mittagspause / Day;Mo;07:00;15:00;Arbeit"},
        ON_CALENDAR
        | {"shifts": "calendar,days,from,to,is_break / Day,Mon,07:00,15:00,false / Day,Mon,12:00,12:30,true"},
        {"turnos": "nombre,dias,desde,hasta,tipo / Mañana,lun,07:00,15:00,trabajo / Comida,lun,12:00,12:30,descanso"},
        {"shifts": "days,start,end,break_start,break_end / Mon,07:00,15:00,12:00,12:30"},
        {"shifts": "days,from,to / Mon,07:00,15:00", "breaks": "from,to / 12:00,12:30"},
        {"machines": "machine,days,hours,lunch / Saw,Mon,07:00-15:00,12:00-12:30 / Mill,,,"},
    ],
)
def test_a_break_inside_a_shift_is_closed_time(export, tables):
    assert open_hours(export(ROUTINGS | tables), "Saw") == WITH_LUNCH


def test_a_break_after_midnight_is_cut_from_the_night_shift(export):
    reading = export(ROUTINGS | {"shifts": "days,from,to,break start,break end / Mon,22:00,06:00,02:00,02:30"})
    assert open_hours(reading, "Saw") == ["Mon 22:00-02:00", "Tue 02:30-06:00"]


def test_after_the_last_date_the_listed_hours_recur_and_the_user_is_told(export):
    rows = (
        "machine,date,from,to / Saw,2027-03-01,07:00,15:00 / Saw,2027-03-08,07:00,09:00 / Mill,2027-03-09,22:00,06:00"
    )
    reading = export(ROUTINGS | {"shifts": rows})
    assert open_hours(reading, "Saw", days=15) == ["Mon 07:00-15:00", "Mon 07:00-09:00", "Mon 07:00-15:00"]
    assert open_hours(reading, "Mill", days=14) == ["Tue 22:00-06:00"]
    assert warns(reading, "up to 2027-03-09", "After that")


def test_a_machine_with_no_hours_is_named(export):
    assert warns(export(ROUTINGS | SHAPES["by machine"]), "no hours for Mill")


def test_calendars_that_overlap_are_not_guessed_to_be_the_plants(export):
    reading = export(ROUTINGS | {"shifts": "calendar,days,from,to / Short,Mon,07:00,12:00 / Long,Mon,07:00,19:00"})
    assert not reading.instance.calendars
    assert reading.instance.left_out == ('the table "shifts"',)


def test_a_machine_whose_break_is_its_whole_shift_is_refused(export):
    with pytest.raises(InputError, match="never open"):
        export(ROUTINGS | {"shifts": "days,from,to,period / Mon,07:00,08:00,work / Mon,06:00,09:00,break"})


def test_a_run_of_version_0_2_still_works_through_its_break(export):
    shifts = "calendar,days,from,to,period / Day,Mon,07:00,15:00,work / Day,Mon,12:00,12:30,break"
    assert open_hours(export(ROUTINGS | ON_CALENDAR | {"shifts": shifts}, as_0_2=True), "Saw") == ["Mon 07:00-15:00"]


def test_a_hole_may_span_several_stretches():
    assert without([(0, 4), (6, 10), (12, 14)], [(1, 2), (3, 7), (9, 20)]) == ((0, 1), (2, 3), (7, 9))


def test_hours_of_a_mistyped_machine_stay_in_sight(export):
    reading = export(ROUTINGS | {"shifts": "machine,days,from,to / Sow,Mon,07:00,15:00 / Mill,Mon,07:00,15:00"})
    assert reading.instance.left_out == ("the rows for Sow of shifts",)


def test_dates_that_have_lost_their_format_are_refused(export):
    with pytest.raises(InputError, match=r'line 2: expected a date .* found "46447"'):
        export(ROUTINGS | {"shifts": "machine,date,from,to / Saw,46447,07:00,15:00"})


def test_days_that_cannot_be_read_do_not_pass_for_all_seven(export):
    with pytest.raises(InputError, match="with Monday as 1"):
        export(ROUTINGS | {"shifts": "dayofweek,hour_from,hour_to / 0,8,12"})
