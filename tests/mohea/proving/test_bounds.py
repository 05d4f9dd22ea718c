"""A bound above a true point is the worst fault that a bound can have, so these tests compare with every schedule."""

import json
import subprocess
import sys
import time
from dataclasses import replace
from fractions import Fraction
from itertools import count

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mohea
from fjsp.bounds.curve import BoundCurve
from fjsp.bounds.ideal import lower_bounds
from fjsp.bounds.relaxation import RELAXATION, Relaxation
from fjsp.errors import InputError
from fjsp.model import features
from fjsp.model.build.builder import build_shop
from fjsp.results.proofs import relaxation_for, undominated, with_curves
from fjsp.results.result import point_of, problems, result_of_point
from fjsp.timing.objectives import OBJECTIVES, scale_of
from fjsp.timing.timetable import Timetable
from mohea.proving.model import PROVER, ShopModel
from mohea.proving.objectives import OBJECTIVE_EXPRESSIONS
from mohea.proving.prover import Prover
from mohea.replanning.preparing import prepared
from tests.exhaustive import exact_front
from tests.real_shops import Naive, random_spec
from tests.signalling import INTERRUPTIBLE, press_ctrl_c
from tests.support import instances, run_mohea

MAKESPAN_AND_COST = ("makespan", "cost")


def poor_result(shop, objectives):
    """A result with one plan, which puts every operation on its first machine."""
    timetable = Timetable(shop)
    for operation in sorted(timetable.ready, key=lambda operation: shop.depth[operation]):
        timetable.place(operation, int(shop.first_option[operation]))
    return result_of_point(point_of(timetable.schedule(), objectives))


def relaxed(shop, objectives):
    return with_curves(poor_result(shop, objectives), relaxation_for(shop, objectives))


def proved(result):
    prover = Prover(result)
    prover.run(time.monotonic() + 600, lambda _: None)
    assert problems(prover.result) == []
    return prover.result


def dominates(one, other):
    return np.less_equal(one, other).all() and tuple(one) != tuple(other)


def assert_claims_hold(result, true_points):
    assert true_points
    for point in true_points:
        assert np.less_equal(result.bound_ticks, point).all()
        values = dict(zip(result.objectives, point, strict=True))
        for curve in result.curves:
            assert curve.at(values[curve.capped]) <= values[curve.summed]
    for claimed in result.front:
        if result.is_optimal(claimed.ticks):
            assert not any(dominates(point, claimed.ticks) for point in true_points)


def small_real_shop(seed, least_time=0):
    """A random shop of three to five steps, and its spec."""
    for attempt in count():
        spec = random_spec(1000 * seed + attempt, jobs=3, steps=2, least_time=least_time)
        step_count = sum(len(routing) for routing in spec.routings.values())
        if 3 <= step_count <= 5:
            return build_shop("shop", spec), spec


def every_point(shop, spec, objectives):
    """The objectives of every schedule, in ticks."""

    def in_ticks(values, name):
        return int(Fraction(values[OBJECTIVES.index(name)]) * scale_of(shop, name).ticks_per_unit)

    all_values = {values for _, values in Naive(spec).every_schedule()}
    return {tuple(in_ticks(values, name) for name in objectives) for values in all_values}


def every_completion(shop, placed=()):
    """Every schedule that places more operations after these pairs of an operation and its option."""
    timetable = Timetable(shop)
    for operation, option in placed:
        timetable.place(operation, option)
    unplaced = timetable.ready.keys() - dict(placed).keys()
    if not unplaced:
        yield timetable.schedule()
    blocked = {successor for predecessor, successor in shop.arcs.tolist() if predecessor in unplaced}
    for operation in unplaced - blocked:
        for option in range(shop.first_option[operation], shop.first_option[operation + 1]):
            yield from every_completion(shop, [*placed, (operation, option)])


def two_machines_on_days():
    builder = mohea.ShopBuilder(time_unit="h", start="2027-01-04 00:00")
    builder.add_shift("days", "daily", "00:00", "08:00")
    builder.add_machine("Cheap", calendar="days", rate=1)
    builder.add_machine("Dear", calendar="days", rate=5)
    for job in range(6):
        for machine in ("Cheap", "Dear"):
            builder.add_operation(f"J{job}", 1, machine, 4)
    return builder.build()


def invent_a_feature(monkeypatch):
    """Let every shop have a feature that nothing knows."""
    invented = features.Feature("overtime", is_in=lambda shop: True, fields=())
    monkeypatch.setattr(features, "FEATURES", (*features.FEATURES, invented))


@settings(max_examples=150)
@given(instances(jobs=3, operations=2, machines=3), st.sampled_from([1, 7, 10**12]))
def test_the_curve_of_a_plain_shop_lies_under_its_exact_front(shop, factor):
    shop = replace(shop, option_time=shop.option_time * factor, option_cost=shop.option_cost * factor)
    front = exact_front(shop, MAKESPAN_AND_COST)
    least_cost_by = dict(front)
    relaxation = relaxation_for(shop, MAKESPAN_AND_COST)
    result = with_curves(poor_result(shop, MAKESPAN_AND_COST), relaxation)

    assert_claims_hold(result, front)
    _, last_bound = result.curves[0].steps[-1]
    assert last_bound == min(least_cost_by.values())
    bounds = dict(relaxation.bounds(least_cost_by))
    for makespan, cost in front:
        assert bounds[makespan] <= cost


@pytest.mark.parametrize("seed", range(120))
def test_the_curve_of_a_real_shop_lies_under_every_schedule(seed):
    shop, spec = small_real_shop(seed)
    objectives = ("makespan", "total-workload") if seed % 4 == 0 else MAKESPAN_AND_COST
    assert_claims_hold(relaxed(shop, objectives), every_point(shop, spec, objectives))


def test_the_curve_counts_closed_time_and_raises_the_makespan_bound():
    shop = two_machines_on_days()
    result = relaxed(shop, MAKESPAN_AND_COST)
    makespan_bound, _ = result.bound_ticks
    assert makespan_bound == 28
    assert lower_bounds(shop)["makespan"] < makespan_bound
    assert [shop.cost_scale.number(result.curves[0].at(hour)) for hour in (28, 32, 48, 56)] == [72, 56, 56, 24]


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=1), st.integers(0, 9), st.integers(-1, 12))
def test_a_curve_says_just_what_its_claims_do(claims, least, limit):
    bounds_that_apply = [bound for most, bound in claims if most >= limit]
    assert BoundCurve.of("a", "b", claims, least).at(limit) == max([least, *bounds_that_apply])


def test_the_relaxation_proves_nothing_of_a_shop_with_an_unknown_feature(monkeypatch):
    shop = two_machines_on_days()
    invent_a_feature(monkeypatch)
    relaxation = Relaxation(shop, shop.option_cost, least_makespan=12)
    assert [feature.name for feature in RELAXATION.unsupported(shop)] == ["overtime"]
    assert relaxation.least_makespan == 12
    assert list(relaxation.bounds([12, 28, 56])) == [(12, 0), (28, 0), (56, 0)]


def test_the_prover_refuses_an_unknown_feature_by_name(monkeypatch):
    result = poor_result(two_machines_on_days(), MAKESPAN_AND_COST)
    assert PROVER.covers(result.instance)
    invent_a_feature(monkeypatch)
    with pytest.raises(InputError, match="the prover cannot take overtime"):
        Prover(result)
    with pytest.raises(InputError, match="the prover cannot take overtime"):
        ShopModel(result.instance, MAKESPAN_AND_COST, until=100)


def test_the_prover_refuses_an_unknown_objective_by_name(monkeypatch):
    result = poor_result(two_machines_on_days(), MAKESPAN_AND_COST)
    monkeypatch.delitem(OBJECTIVE_EXPRESSIONS, "cost")
    with pytest.raises(InputError, match="the prover cannot take cost as an objective"):
        Prover(result)


@settings(max_examples=25)
@given(instances(jobs=3, operations=2, machines=3), st.permutations(OBJECTIVES[:4]), st.integers(1, 3))
def test_proving_a_plain_shop_from_one_poor_plan_ends_on_its_exact_front(shop, shuffled_objectives, size):
    objectives = tuple(shuffled_objectives[:size])
    front = exact_front(shop, objectives)
    result = proved(poor_result(shop, objectives))

    assert_claims_hold(result, front)
    assert all(result.is_optimal(point.ticks) for point in result.front)
    if size == 2 and result.curves:
        assert [list(point.ticks) for point in result.front] == front


@pytest.mark.parametrize("seed", range(60))
def test_proving_a_real_shop_claims_nothing_false_and_finds_the_best_time(seed):
    shop, spec = small_real_shop(seed, least_time=seed % 2)
    objectives = ("makespan" if seed % 4 < 2 else "tardiness", "cost")
    true_points = every_point(shop, spec, objectives)
    result = proved(poor_result(shop, objectives))

    assert_claims_hold(result, true_points)
    best_time, _ = result.best_ticks
    true_best_time, _ = min(true_points)
    assert best_time == true_best_time


@pytest.mark.parametrize("seed", range(30))
def test_bounds_hold_in_a_replan(seed):
    shop, _ = small_real_shop(seed)
    objectives = ("tardiness", "cost", "moved") if seed % 2 else MAKESPAN_AND_COST
    old_plan = poor_result(shop, ("makespan",)).front[0]
    now = int(old_plan.schedule.start.min()) + 1
    freeze = seed % 3
    replanned = prepared(shop, old_plan, now, freeze).instance

    front = undominated([point_of(schedule, objectives) for schedule in every_completion(replanned)])
    assert_claims_hold(proved(poor_result(replanned, objectives)), [point.ticks for point in front])


def test_the_commands_prove_keep_and_tell(tmp_path):
    def stored():
        return json.loads((tmp_path / "result.json").read_text())

    mohea.solve("mf01", generations=0, settings={"population": 2}, out=tmp_path)
    _, least_cost = stored()["bound_curve"][-1]
    assert least_cost == 35
    assert "dearer than any plan that ends by then" in run_mohea("pick", tmp_path, "--deadline", 15).stdout

    proof = run_mohea("prove", tmp_path)
    assert proof.returncode == 0
    assert "Every point is proved optimal" in proof.stdout

    mohea.solve("mf01", generations=1, out=tmp_path, resume=True)
    assert [point["optimal"] for point in stored()["front"]] == [True] * 15
    picked = run_mohea("pick", tmp_path, "--budget", 95).stdout
    assert "Proved optimal" in picked
    assert "no plan within this budget ends by 5" in picked


@pytest.mark.windows
def test_an_interrupted_proof_keeps_its_result_whole(tmp_path):
    before = mohea.solve("workshop", generations=0, objectives="makespan,cost,max-workload", out=tmp_path)
    script = "import mohea.cli.prove as p; p._NEWS_SECONDS = 0; p.command()"
    command = [sys.executable, "-c", script, tmp_path, "--time-limit", "600"]
    prove = subprocess.Popen(command, stderr=subprocess.PIPE, **INTERRUPTIBLE)
    prove.stderr.readline()
    press_ctrl_c(prove)

    assert prove.wait(120) == 130
    _, errors = prove.communicate()
    assert b"Traceback" not in errors
    assert np.less_equal(mohea.load(tmp_path).best_ticks, before.best_ticks).all()
