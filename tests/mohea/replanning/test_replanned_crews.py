"""Replanning with people and tools: illness, running and frozen work, and pins."""

from dataclasses import replace

import numpy as np
import pytest

import mohea
from fjsp.model.allowance import Allowance
from fjsp.model.build.builder import build_shop
from fjsp.model.specs import ClosureSpec
from fjsp.results.result import point_of, problems
from fjsp.timing.checker import violations
from fjsp.timing.repair import right_shift_repair
from mohea.replanning.preparing import prepared
from mohea.report.tables.frames import records_of
from mohea.report.tables.plan_tables import schedule_table
from tests.crew_shops import random_crew_spec
from tests.mohea.replanning.test_properties import (
    PUNCTUAL_AND_CHEAP,
    assert_its_files_pass_the_check,
    assert_reports_are_kept,
    assert_the_past_is_as_planned,
    disturbed,
    is_matched,
    reported,
)
from tests.variator.tuned.tabu.test_search import searched


def welders(ill_until=None):
    """Three jobs of four hours on machines of their own, each of which needs Ann or Bob."""
    builder = mohea.ShopBuilder(time_unit="h")
    for job in "ABC":
        builder.add_operation(job, 1, f"Bench {job}", 4, needs="Welding")
    for name in ("Ann", "Bob"):
        builder.add_resource(name, group="Welding")
    if ill_until:
        builder.add_downtime(2, ill_until, machine="Ann")
    return builder.build()


def plan(**last_row):
    rows = [("A", 0, "Ann"), ("B", 0, "Bob"), ("C", 4, "Ann")]
    table = [
        {"job": job, "operation": 1, "machine": f"Bench {job}", "start": start, "end": start + 4, "resources": crew}
        for job, start, crew in rows
    ]
    table[-1] |= last_row
    return [{"pin": "", **row} for row in table]


def best(instance):
    return searched(instance, ("makespan",), 2).front[0]


def test_running_work_waits_for_its_ill_welder_and_open_work_gets_another():
    found = best(prepared(welders(ill_until=20), plan(), 2).instance)
    assert found.resources == [["Ann"], ["Bob"], ["Bob"]]
    assert found.schedule.end.tolist() == [22, 4, 8]


def test_frozen_work_keeps_its_crew():
    instance = prepared(welders(), plan(resources="Bob"), 2, freeze=3).instance
    assert best(instance).resources[2] == ["Bob"]


def test_frozen_work_whose_welder_is_ill_is_released_and_named():
    instance = prepared(welders(ill_until=20), plan(), 2, freeze=3).instance
    assert "Not frozen, since a machine is down or a resource is away: operation 1 of C." in instance.progress.remarks


def test_a_pin_may_name_a_resource_and_passes_into_the_new_plan():
    found = best(prepared(welders(ill_until=20), plan(resources="Bob", pin="ann"), 2).instance)
    assert found.resources[2] == ["Ann"]
    assert records_of(schedule_table(found.schedule))[2]["pin"] == "Ann"


def test_a_plan_that_names_nobody_gets_crews():
    rows = [{key: cell for key, cell in row.items() if key != "resources"} for row in plan()]
    repaired = right_shift_repair(prepared(welders(), rows, 2).instance)
    assert repaired.crew_names()[:2] == [["Ann"], ["Bob"]]
    assert violations(repaired) == []


def with_crews_and_pins(rows, schedule, rng):
    """The rows with their resources. Some are pinned, to a machine, to a later start or to one of their crew."""
    for row, crew in zip(rows, schedule.crew_names(), strict=True):
        row["resources"] = ";".join(crew)
        row["pin"] = str(rng.choice(["", "", "", "", "machine", "yes", *crew[:1], "Ann" if crew else ""]))
        if row["pin"] == "yes" and "actual start" not in row:
            row["start"] += int(rng.integers(3))
            row["end"] = None
    return rows


@pytest.mark.parametrize("seed", range(40))
def test_three_replans_in_a_row_keep_the_facts_and_pass_the_check(seed, tmp_path):
    rng = np.random.default_rng(seed)
    spec = random_crew_spec(seed, jobs=6, steps=4)
    objectives = (*PUNCTUAL_AND_CHEAP, "moved") if seed % 3 else ("makespan", "max-workload")
    chosen = searched(build_shop("shop", spec), PUNCTUAL_AND_CHEAP, 1).front[0]
    now = 0
    for _ in range(3):
        old = chosen.schedule
        now += int(rng.integers(0, 30))
        spec = disturbed(spec, now, rng)
        spec = replace(spec, downtime=[*spec.downtime, ClosureSpec(str(rng.choice(["Ann", "Hand 1"])), now, now + 9)])
        shop = build_shop("shop", spec)
        rows = with_crews_and_pins(reported(old, now, rng), old, rng) if seed % 2 else []
        instance = prepared(shop, rows or chosen, now, int(rng.choice([0, 4, 20]))).instance
        if seed % 5 == 0:
            instance = replace(instance, allowance=Allowance(200))
            objectives = ("padded-tardiness", "cost")

        result = searched(instance, objectives, 2)
        repaired = right_shift_repair(instance)
        assert violations(repaired) == []
        assert problems(result) == []
        assert all(np.array(result.bound_ticks) <= result.best_ticks)
        assert is_matched(point_of(repaired, objectives), result)

        chosen = result.plans[rng.integers(len(result.plans))]
        assert_reports_are_kept(rows, chosen.schedule, now)
        if not rows:
            assert_the_past_is_as_planned(old, chosen.schedule, now)
        assert_its_files_pass_the_check(result, chosen, shop, tmp_path)
