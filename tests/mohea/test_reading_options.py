"""The table of the reader's options, and the Python functions that take them."""

from inspect import signature

import pytest

import mohea
from mohea.reading_options import READER_OPTIONS, layered

NAMES = [option.name for option in READER_OPTIONS]
PLAN = "job;operation;machine;start\nA;1;Saw;1,250\n"


@pytest.fixture
def shop():
    return mohea.from_tables([{"job": "A", "operation": 1, "machine": "Saw", "time": 2}])


def test_read_takes_exactly_the_options_of_the_table():
    assert set(signature(mohea.read).parameters) == {"path", *NAMES}


def test_solve_takes_every_option_of_the_table():
    assert set(NAMES) <= set(signature(mohea.solve).parameters)


@pytest.mark.parametrize("name", NAMES)
def test_solve_refuses_an_option_for_a_shop_that_has_been_read(shop, name):
    with pytest.raises(mohea.InputError, match=f"has been read already; give {name} to mohea.read"):
        mohea.solve(shop, **{name: "anything"})


def test_the_decimal_mark_still_serves_a_table_to_start_from(shop, tmp_path):
    (tmp_path / "plan.csv").write_text(PLAN)
    result = mohea.solve(shop, start_from=tmp_path / "plan.csv", decimal="comma", generations=0)
    assert result.front[0].start == [0]


def test_a_decimal_mark_for_plans_in_memory_is_said_to_be_idle(shop):
    earlier = mohea.solve(shop, generations=0)
    with pytest.warns(UserWarning, match="decimal has no effect"):
        mohea.solve(shop, start_from=earlier, decimal="comma", generations=0)


def test_a_replan_refuses_only_the_options_that_cannot_be_for_its_plan(shop, tmp_path):
    (tmp_path / "plan.csv").write_text(PLAN)
    with pytest.raises(mohea.InputError, match=r"give format, start to mohea\.read"):
        mohea.replan(shop, tmp_path / "plan.csv", now=0, format="csv", start="2027-01-04", decimal="comma")


def test_a_later_layer_wins_unless_it_is_empty_and_columns_add_up():
    recorded = {"decimal": "comma", "date_order": "day-first", "columns": ["machine=Poste"]}
    given = {"decimal": "point", "date_order": None, "columns": ["ignore=Due"]}
    assert layered(recorded, given) == {
        "decimal": "point",
        "date_order": "day-first",
        "columns": ("machine=Poste", "ignore=Due"),
    }
