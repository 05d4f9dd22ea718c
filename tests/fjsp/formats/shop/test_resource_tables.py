"""People, tools and suppliers as tables have them."""

import pytest

from fjsp.errors import InputError
from fjsp.formats import read_instance, write_instance
from fjsp.results.stored_shop import fingerprint_of
from tests.support import SHARED, needs_shared

ROUTINGS = "product,operation,machine,setup (min),time per piece (min),{} / A,10,Saw,5,20,{}"
SHIFTS = "calendar,days,from,to / early,Mon-Fri,06:00,14:00"


def needs_of(shop, option=0):
    """The members of each of an option's needs, and then of each of its setup needs."""
    resources = shop.resources
    demand = resources.demand_of(option)
    return [[resources.names_of(resources.skills[skill].members) for skill in part] for part in demand]


@pytest.mark.parametrize("heading", ["needs", "Operator", "skill", "Tool ID", "mould", "Werkzeug-Nr"])
def test_each_spelling_of_needs_is_applied(export, heading):
    assert needs_of(export({"routings": ROUTINGS.format(heading, "X1")}).instance) == [[["X1"]], []]


def test_several_columns_add_up_and_a_setter_is_only_for_the_setup(export):
    shop = export({"routings": ROUTINGS.format("operator,mould,setter", "Ann,F7,Bob")}).instance
    assert needs_of(shop) == [[["Ann"], ["F7"]], [["Bob"]]]
    assert shop.resources.option_setup.tolist() == [5]


def test_a_number_under_operators_is_a_head_count_and_stays_left_out(export):
    shop = export({"routings": ROUTINGS.format("operators", "2")}).instance
    assert shop.resources is None
    assert "operators" in shop.left_out[0]


def test_a_name_with_a_comma_is_one_person_and_a_placeholder_is_nobody(export):
    shop = export({"routings": ROUTINGS.format("operator", '"Lee, Ann" / A,20,Saw,5,20,n/a')}).instance
    assert shop.resources.names == ("Lee, Ann",)


def test_a_number_is_a_name_if_a_table_lists_it(export):
    shop = export({"routings": ROUTINGS.format("operator", "2"), "operators": "operator,count / 2,1"}).instance
    assert needs_of(shop) == [[["2"]], []]


@pytest.mark.parametrize(
    ("title", "table"),
    [
        ("resources", "resource,group / Ann,Sawing / Bob,Sawing;Welding / Cy,Welding"),
        ("people", "id,name,skills / Ann,Ann Lee,sawing / Bob,Bob Ray,sawing / Cy,Cy Fox,"),
        ("operators", "operator,skill / Ann,Sawing / Bob,Welding / Bob,Sawing"),
        ("skill matrix", "worker,Sawing,Welding / Ann,x, / Bob,yes,x / Cy,,x"),
    ],
)
def test_a_skill_names_its_members_in_any_layout(export, title, table):
    assert needs_of(export({"routings": ROUTINGS.format("needs", "Sawing"), title: table}).instance)[0] == [
        ["Ann", "Bob"]
    ]


def test_people_and_tools_may_have_a_table_each(export):
    tables = {"workers": "name,count,calendar / Hand,2,early", "tools": "tool / Jig", "shifts": SHIFTS}
    shop = export({"routings": ROUTINGS.format("needs", "Hand;Jig"), **tables}).instance
    assert needs_of(shop)[0] == [["Hand 1", "Hand 2"], ["Jig"]]
    assert not shop.resources.calendars[shop.resources.names.index("Hand 1")].is_always_open
    assert shop.calendars == ()


def test_a_table_called_resources_still_lists_the_machines_that_the_routings_use(export):
    shop = export(
        {"routings": ROUTINGS.format("needs", "Ann"), "resources": "resource,rate / Saw,60 / Ann,30"}
    ).instance
    assert shop.machines == ("Saw",)
    assert shop.resources.rates == (30,)


def test_moulds_that_no_table_lists_are_always_there_and_are_named(export):
    reading = export({"routings": ROUTINGS.format("operator,mould", "Ann,F7"), "operators": "name,count / Ann,1"})
    assert reading.instance.resources.names == ("Ann", "F7")
    assert any("no table lists F7" in warning for warning in reading.warnings)


@pytest.mark.parametrize("table", ["machine,from / ann,2027-03-02", "employee,from / Ann,2027-03-02"])
def test_downtime_may_name_a_person_and_then_closes_no_machine(export, table):
    shop = export({"routings": ROUTINGS.format("needs", "Ann"), "downtime": table}).instance
    assert len(shop.resources.calendars[0].closures) == 1
    assert shop.calendars == ()


def test_one_machine_may_have_a_row_for_each_hand(export):
    shop = export({"routings": ROUTINGS.format("operator", "Ann / A,10,Saw,5,30,Bob")}).instance
    assert shop.option_time.tolist() == [25, 35]


def test_a_count_of_any_makes_a_supplier(export):
    machines = "machine,count / Saw,any"
    assert export({"routings": ROUTINGS.format("wait", "0"), "machines": machines}).instance.suppliers == (0,)


@pytest.mark.parametrize(
    ("need", "tables", "words"),
    [
        ("Weldng", {"resources": "resource,group / Ann,Welding"}, "did you mean Welding?"),
        ("Ann|Bob", {}, "looks like a choice"),
        ("Ann", {"resources": "resource,rate / Ann,30 / Ann,40"}, "is also on line 2"),
        ("Ann", {"resources": "resource,calendar / Ann,erly", "shifts": SHIFTS}, "did you mean early?"),
        ("Ann", {"resources": "resource / Ann", "changeovers": "machine,from,to,time / Ann,*,*,5"}, "needs none"),
    ],
)
def test_a_mistake_is_named(export, need, tables, words):
    with pytest.raises(InputError) as refusal:
        export({"routings": ROUTINGS.format("needs", need), **tables})
    assert words in str(refusal.value)
    assert refusal.value.line


def test_a_run_of_version_0_2_goes_on_without_its_operator_column(export):
    assert export({"routings": ROUTINGS.format("operator", "Ann")}, as_0_2=True).instance.resources is None


WORKERS = "2 2 3\n1 2 1 2 1 5 3 6 2 1 2 4\n2 1 2 1 3 7 1 1 1 1 2\n"


@pytest.mark.parametrize("name", ["shop.fjsw", "shop.fjs", "shop.txt"])
def test_a_file_with_workers_is_told_by_its_content(read, name):
    reading = read(WORKERS, name)
    assert reading.format == "fjsw"
    assert reading.instance.option_time.tolist() == [5, 6, 4, 7, 2]
    assert needs_of(reading.instance, option=1) == [[["W3"]], []]


def test_a_file_with_workers_names_a_worker_that_it_lacks(refusal):
    assert "expected a worker, a whole number from 1 to 3" in refusal(WORKERS.replace("3 7", "4 7"), "shop.fjsw")


@pytest.mark.parametrize("target", ["copy", "copy.xlsx"])
def test_a_file_with_workers_converts_to_tables(read, tmp_path, target):
    shop = read(WORKERS, "shop.fjsw").instance
    assert write_instance(shop, tmp_path / target) == []
    assert fingerprint_of(read_instance(tmp_path / target).instance) == fingerprint_of(shop)


@pytest.mark.parametrize("target", ["copy.csv", "copy.fjs"])
def test_a_format_without_resources_says_so_and_stays_readable(read, tmp_path, target):
    assert "people or tools" in write_instance(read(WORKERS, "shop.fjsw").instance, tmp_path / target)[0]
    assert read_instance(tmp_path / target).instance.option_time.tolist() == [5, 4, 7, 2]


@needs_shared
@pytest.mark.parametrize("name", ["make-or-buy", "plant-12-crew", "workers/Fattahi20.fjsw"])
def test_a_reference_shop_reads_with_nothing_left_out(name):
    reading = read_instance(SHARED / "crews" / name)
    assert list(reading.warnings) == []
