"""People, tools and suppliers in the checker, the timetable, the padded form and the bounds."""

import json
from datetime import datetime
from decimal import Decimal

import numpy as np
import pytest

from fjsp.bounds.ideal import lower_bounds
from fjsp.model.build.builder import build_shop
from fjsp.model.reclocking import with_time_decimals
from fjsp.model.schedule import Schedule
from fjsp.model.specs import ANY_COUNT, MachineSpec, OperationSpec, OptionSpec, ResourceSpec, ShiftSpec, ShopSpec
from fjsp.results.result import point_of, result_of_point
from fjsp.results.result_file import read_result, write_result
from fjsp.results.stored_shop import format_for, instance_from_json, instance_to_json
from fjsp.timing.checker import violations
from fjsp.timing.objectives import OBJECTIVES, measure, scale_of
from fjsp.timing.padding import padded_form
from fjsp.timing.timetable import retimed
from tests.crew_shops import NaiveCrews, Placement, random_crew_spec, schedule_of
from tests.full_shop import differing_fields
from tests.real_shops import HOUR, WEEKDAYS

MONDAY = 68  # 07:00, in hours from the start


def shop_of(*rows, unbroken=False):
    """A job of one operation for each row. From Friday 11:00, Ann works to 12:00 and from 13:00 to 16:00."""
    spec = ShopSpec(
        routings={f"J{number}": {"1": OperationSpec([row], unbroken=unbroken)} for number, row in enumerate(rows)},
        machines=[MachineSpec("Mill"), MachineSpec("Saw"), MachineSpec("Out", copies=ANY_COUNT)],
        resources=[
            ResourceSpec("Ann", ("weld",), calendar="day", rate=Decimal("0.125")),
            ResourceSpec("Bob", ("weld",)),
            ResourceSpec("Jig"),
        ],
        shifts=[ShiftSpec("day", WEEKDAYS, 7 * HOUR, 12 * HOUR), ShiftSpec("day", WEEKDAYS, 13 * HOUR, 16 * HOUR)],
        start=datetime(2027, 1, 8, 11),
        time_unit="h",
    )
    return build_shop("shop", spec)


def plan(shop, *rows):
    """A schedule from a row (machine, start, *crew) for each job."""
    placements = [Placement(key, machine, crew) for key, (machine, _, *crew) in zip(shop.operations, rows, strict=True)]
    return schedule_of(shop, placements, {key: row[1] for key, row in zip(shop.operations, rows, strict=True)})


def kinds(schedule):
    return [violation.kind for violation in violations(schedule)]


def test_a_setup_pauses_for_the_setters_break_and_the_machine_then_runs_alone():
    schedule = plan(shop_of(OptionSpec("Mill", 5, setup=2, setup_needs=("Ann",))), ("Mill", 0, "Ann"))
    assert (schedule.setup_end[0], schedule.end[0]) == (3, 8)


def test_work_stops_when_its_person_leaves_before_the_machine_closes():
    assert plan(shop_of(OptionSpec("Mill", 5, needs=("Ann",))), ("Mill", 0, "Ann")).end[0] == MONDAY + 1


@pytest.mark.parametrize(("start", "found"), [(30, ["busy"]), (MONDAY + 1, [])])
def test_a_tool_is_held_over_the_weekend(start, found):
    shop = shop_of(OptionSpec("Mill", 5, needs=("Ann", "Jig")), OptionSpec("Saw", 1, needs=("Jig",)))
    assert kinds(plan(shop, ("Mill", 0, "Ann", "Jig"), ("Saw", start, "Jig"))) == found


@pytest.mark.parametrize(("crew", "found"), [(("Ann", "Bob"), []), (("Bob", "Bob"), ["crew"]), (("Bob",), ["crew"])])
def test_two_needs_that_one_group_could_serve_take_two_of_it(crew, found):
    assert kinds(plan(shop_of(OptionSpec("Mill", 1, needs=("weld", "weld"))), ("Mill", 0, *crew))) == found


def test_a_setup_of_time_0_neither_holds_its_setter_nor_waits_for_her():
    shop = shop_of(OptionSpec("Mill", 2, setup_needs=("Ann",)), OptionSpec("Saw", 3, needs=("Ann",)))
    assert kinds(plan(shop, ("Mill", 1, "Ann"), ("Saw", 0, "Ann"))) == []


def test_a_start_while_a_person_is_away_names_her():
    (violation,) = violations(plan(shop_of(OptionSpec("Mill", 1, needs=("weld",))), ("Mill", 1, "Ann")))
    assert violation.message.endswith("starts while Ann is away")


def test_an_unbroken_operation_may_not_pause_for_its_crew():
    assert kinds(plan(shop_of(OptionSpec("Mill", 2, needs=("weld",)), unbroken=True), ("Mill", 0, "Ann"))) == ["broken"]


def test_a_wrong_crew_is_told_what_is_needed():
    (violation,) = violations(plan(shop_of(OptionSpec("Mill", 1, needs=("weld",))), ("Mill", 0, "Jig")))
    assert violation.message == "operation 1 of J0 has Jig, but on Mill it needs weld"


def test_each_use_is_rounded_half_up_to_a_cent():
    shop = shop_of(OptionSpec("Mill", 1, needs=("Ann",)), OptionSpec("Saw", 1, needs=("Ann",)))
    assert measure(plan(shop, ("Mill", 0, "Ann"), ("Saw", 2, "Ann")))["cost"] == 26


def test_a_supplier_has_no_queue_and_no_workload():
    shop = shop_of(OptionSpec("Out", 5), OptionSpec("Out", 5), OptionSpec("Saw", 1, needs=("Bob",)))
    schedule = plan(shop, ("Out", 0), ("Out", 0), ("Saw", 0, "Bob"))
    assert kinds(schedule) == []
    assert measure(schedule)["max-workload"] == 1
    assert lower_bounds(shop)["makespan"] == 5


def test_a_scarce_person_raises_the_bound():
    shop = shop_of(OptionSpec("Mill", 3, needs=("Ann",)), OptionSpec("Saw", 3, needs=("Ann",)))
    assert lower_bounds(shop)["makespan"] == MONDAY + 2


@pytest.mark.parametrize("seed", range(60))
def test_the_checker_and_the_timetable_agree_with_a_naive_scheduler(seed):
    least_time = seed % 2
    spec = random_crew_spec(seed, least_time=least_time)
    naive = NaiveCrews(spec)
    placements = naive.random_placements(np.random.default_rng(seed))
    starts, values = naive.schedule(placements)
    built = build_shop("shop", spec)
    shop = instance_from_json(json.loads(json.dumps(instance_to_json(built))))
    schedule = schedule_of(shop, placements, starts)
    assert differing_fields(shop, built) == set()
    assert violations(schedule) == []
    assert tuple(scale_of(shop, name).number(ticks) for name, ticks in measure(schedule).items()) == values
    assert all(lower_bounds(shop)[name] <= measure(schedule)[name] for name in OBJECTIVES)
    timed = retimed(shop, schedule.machine, np.arange(len(placements)), schedule.given_crew)
    assert timed.start.tolist() == schedule.start.tolist()
    assert violations(padded_form(schedule)) == []
    finer = Schedule(with_time_decimals(shop, 1), schedule.machine, schedule.start * 10, schedule.given_crew)
    assert finer.end.tolist() == (10 * schedule.end).tolist()
    assert measure(finer)["cost"] == measure(schedule)["cost"]


def test_a_result_keeps_its_crews_in_format_3(tmp_path):
    shop = shop_of(OptionSpec("Mill", 1, setup=1, needs=("Jig",), setup_needs=("weld",)), OptionSpec("Saw", 1))
    point = point_of(plan(shop, ("Mill", 0, "Jig", "Bob"), ("Saw", 0)), ("makespan",))
    write_result(result_of_point(point), tmp_path / "result.json")
    assert format_for(shop) == 3
    assert read_result(tmp_path / "result.json").front[0].resources == [["Jig", "Bob"], []]
