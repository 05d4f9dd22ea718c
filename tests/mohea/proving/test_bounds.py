"""A bound above a true point is the worst fault that a bound can have, so these compare with every schedule."""

import json
import signal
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
from fjsp.model.build.builder import build_shop
from fjsp.model.objectives import OBJECTIVES, scale_of
from fjsp.results.proofs import relaxation_for, undominated, with_curves
from fjsp.results.result import point_of, problems, result_of_point
from fjsp.timing.timetable import Timetable
from mohea.proving.prover import Prover
from mohea.replanning.preparing import prepared
from tests.exhaustive import exact_front
from tests.real_shops import Naive, random_records
from tests.support import instances, run_mohea


def poor_result(shop, objectives):
    timetable = Timetable(shop)
    for operation in sorted(timetable.ready, key=shop.depth.__getitem__):
        timetable.place(operation, int(shop.first_option[operation]))
    return result_of_point(point_of(timetable.schedule(), objectives))


def assert_true(result, points):
    assert points and all(np.less_equal(result.bound_ticks, point).all() for point in points)
    for curve in result.curves:
        limit, total = map(result.objectives.index, curve[:2])
        assert all(curve.at(point[limit]) <= point[total] for point in points)
    for plan in (plan for plan in result.front if result.is_optimal(plan.ticks)):
        assert not any(np.less_equal(point, plan.ticks).all() and tuple(point) != plan.ticks for point in points)


def proved(result):
    prover = Prover(result)
    prover.run(time.monotonic() + 600, lambda _: None)
    assert problems(prover.result) == []
    return prover.result


def small_real_shop(seed, least_time=0):
    drawn = (random_records(1000 * seed + more, jobs=3, steps=2, least_time=least_time) for more in count())
    records = next(each for each in drawn if 3 <= sum(map(len, each.routings.values())) <= 5)
    return build_shop("shop", records), records


def true_points(shop, records, objectives):
    every = {values for _, values in Naive(records).every_schedule()}
    scales = {OBJECTIVES.index(name): scale_of(shop, name).ticks_per_unit for name in objectives}
    return {tuple(int(Fraction(values[at]) * scale) for at, scale in scales.items()) for values in every}


@settings(max_examples=150)
@given(instances(jobs=3, operations=2, machines=3), st.sampled_from([1, 7, 10**12]))
def test_the_curve_of_a_plain_shop_lies_under_its_exact_front(shop, factor):
    shop = replace(shop, option_time=shop.option_time * factor, option_cost=shop.option_cost * factor)
    points, relaxation = exact_front(shop, ("makespan", "cost")), relaxation_for(shop, ("makespan", "cost"))
    result = with_curves(poor_result(shop, ("makespan", "cost")), relaxation)
    assert_true(result, points)
    assert result.curves[0].steps[-1][1] == points[-1][1]
    assert all(bound <= point[1] for point, (_, bound) in zip(points, relaxation.bounds(dict(points)), strict=True))


@pytest.mark.parametrize("seed", range(120))
def test_the_curve_of_a_real_shop_lies_under_every_schedule(seed):
    (shop, records), objectives = small_real_shop(seed), ("makespan", ("cost", "total-workload")[seed % 4 == 0])
    result = with_curves(poor_result(shop, objectives), relaxation_for(shop, objectives))
    assert_true(result, true_points(shop, records, objectives))


def test_the_curve_counts_closed_time_and_raises_the_makespan_bound():
    builder = mohea.ShopBuilder(time_unit="h", start="2027-01-04 00:00")
    builder.add_shift("days", "daily", "00:00", "08:00")
    builder.add_machine("Cheap", calendar="days", rate=1)
    builder.add_machine("Dear", calendar="days", rate=5)
    for job in range(6):
        for machine in ("Cheap", "Dear"):
            builder.add_operation(f"J{job}", 1, machine, 4)
    shop = builder.build()
    result = with_curves(poor_result(shop, ("makespan", "cost")), relaxation_for(shop, ("makespan", "cost")))
    assert lower_bounds(shop)["makespan"] < result.bound_ticks[0] == 28
    assert [shop.cost_scale.number(result.curves[0].at(hour)) for hour in (28, 32, 48, 56)] == [72, 56, 56, 24]


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=1), st.integers(0, 9), st.integers(-1, 12))
def test_a_curve_says_just_what_its_claims_do(claims, least, limit):
    assert BoundCurve.of("a", "b", claims, least).at(limit) == max(
        [least, *(bound for most, bound in claims if most >= limit)]
    )


@settings(max_examples=25)
@given(instances(jobs=3, operations=2, machines=3), st.permutations(OBJECTIVES[:4]), st.integers(1, 3))
def test_proving_a_plain_shop_from_one_poor_plan_ends_on_its_exact_front(shop, objectives, size):
    result, points = proved(poor_result(shop, objectives := tuple(objectives[:size]))), exact_front(shop, objectives)
    assert_true(result, points)
    assert all(result.is_optimal(plan.ticks) for plan in result.front)
    assert not (size == 2 and result.curves) or [list(plan.ticks) for plan in result.front] == points


@pytest.mark.parametrize("seed", range(60))
def test_proving_a_real_shop_claims_nothing_false(seed):
    """With operations of time 0 the model is looser than the shop, and may leave something open."""
    (shop, records), objectives = small_real_shop(seed, seed % 2), (("makespan", "tardiness")[seed % 4 // 2], "cost")
    result, points = proved(poor_result(shop, objectives)), true_points(shop, records, objectives)
    assert_true(result, points)
    assert not seed % 2 or result.best_ticks[0] == min(points)[0]


@pytest.mark.parametrize("seed", range(30))
def test_bounds_hold_in_a_replan(seed):
    def every_schedule(placed):
        timetable = Timetable(replanned)
        for pair in placed:
            timetable.place(*pair)
        left = timetable.ready.keys() - dict(placed).keys()
        if not left:
            yield point_of(timetable.schedule(), objectives)
        for operation in left - {after for before, after in replanned.arcs.tolist() if before in left}:
            for option in range(*replanned.first_option[operation : operation + 2]):
                yield from every_schedule([*placed, (operation, option)])

    shop, objectives = small_real_shop(seed)[0], [("makespan", "cost"), ("tardiness", "cost", "moved")][seed % 2]
    old = poor_result(shop, ("makespan",)).front[0]
    replanned = prepared(shop, old, int(old.schedule.start.min()) + 1, seed % 3).instance
    points = [plan.ticks for plan in undominated(list(every_schedule([])))]
    assert_true(proved(poor_result(replanned, objectives)), points)


def test_the_commands_prove_keep_and_tell(tmp_path):
    mohea.solve("mf01", generations=0, settings={"population": 2}, out=tmp_path)
    assert json.loads((tmp_path / "result.json").read_text())["bound_curve"][-1][1] == 35
    assert "dearer than any plan that ends by then" in run_mohea("pick", tmp_path, "--deadline", 15).stdout
    done = run_mohea("prove", tmp_path)
    assert (done.returncode, "Every point is proved optimal" in done.stdout) == (0, True)
    mohea.solve("mf01", generations=1, out=tmp_path, resume=True)
    assert [point["optimal"] for point in json.loads((tmp_path / "result.json").read_text())["front"]] == [True] * 15
    told = run_mohea("pick", tmp_path, "--budget", 95).stdout
    assert "Proved optimal" in told and "no plan within this budget ends by 5" in told


def test_an_interrupted_proof_keeps_its_result_whole(tmp_path):
    before = mohea.solve("workshop", generations=0, objectives="makespan,cost,max-workload", out=tmp_path)
    script = "import mohea.cli.prove as p; p._NEWS_SECONDS = 0; p.command()"
    prove = subprocess.Popen([sys.executable, "-c", script, tmp_path, "--time-limit", "600"], stderr=subprocess.PIPE)
    prove.stderr.readline()
    prove.send_signal(signal.SIGINT)
    assert (prove.wait(120), b"Traceback" in prove.communicate()[1]) == (130, False)
    assert np.less_equal(mohea.load(tmp_path).best_ticks, before.best_ticks).all()
