"""Frozen and pinned work holds its own time and no more, and the plan in use is always on offer."""

from dataclasses import replace

import moocore
import numpy as np
import pytest

from fjsp.model.build.builder import build_shop
from fjsp.model.progress import Stage
from fjsp.model.routings import build_instance
from fjsp.model.specs import ClosureSpec
from fjsp.results.proofs import with_curves
from fjsp.results.result import problems
from fjsp.timing.checker import violations
from fjsp.timing.overruns import with_allowance
from fjsp.timing.repair import right_shift_repair
from mohea.choosing.choice import choose
from mohea.replanning.preparing import prepared
from tests.mohea.proving.test_bounds import proved
from tests.mohea.replanning.test_properties import PUNCTUAL_AND_CHEAP, disturbed, queue_of, rows_by_key
from tests.mohea.replanning.test_rules import outcome, replanned
from tests.real_shops import Naive, random_spec
from tests.variator.tuned.tabu.test_search import searched


def remark(replan, title):
    return "".join(remark for remark in replan.instance.progress.remarks if remark.startswith(title))


def test_other_work_uses_the_gap_before_frozen_work():
    shop = build_instance("shop", {"A": {"1": {"M1": (5, 1)}, "2": {"M2": (5, 1)}}, "B": {"1": {"M2": (4, 1)}}})
    plan = [
        {"job": "A", "operation": "1", "machine": "M1", "start": 0},
        {"job": "A", "operation": "2", "machine": "M2", "start": 5},
    ]
    result = searched(prepared(shop, plan, 0, 6).instance, ("makespan", "cost"), 2)
    assert [point.start for point in result.front] == [[0, 5, 0]]


def test_frozen_work_that_a_breakdown_holds_up_is_released_and_named():
    replan = replanned(0, freeze=7, downtime=[ClosureSpec("Mill", 1, 30)])
    assert [status for status, *_ in outcome(replan)] == ["frozen", "", "frozen", ""]
    assert remark(replan, "Not frozen").endswith("a machine is down: operation 20 of A, operation 20 of B.")


def test_a_pinned_start_goes_before_other_work():
    replan = replanned(0, {2: {"start": 0, "end": 1, "pin": "yes"}, 0: {"start": 0}})
    assert outcome(replan)[:3] == [("", "Saw", 1, 3), ("", "Mill", 3, 6), ("", "Saw", 0, 1)]
    assert remark(replan, "Pinned") == ""


@pytest.mark.parametrize(
    ("now", "notes", "changes", "words"),
    [
        (0, {1: {"start": 1}}, {}, "08:00, since it must follow operation 10 of A"),
        (0, {1: {"start": 2}}, {"downtime": [ClosureSpec("Mill", 1, 4)]}, "10:00, since Mill is down then"),
        (4, {0: {"actual start": 0, "actual end": 2}, 1: {}}, {}, "10:00, since that time has passed"),
    ],
)
def test_a_pinned_start_that_cannot_be_kept_is_as_soon_as_it_can_be_and_named(now, notes, changes, words):
    replan = replanned(now, notes | {1: notes[1] | {"pin": "yes"}}, **changes)
    assert remark(replan, "Pinned, but").endswith(f"operation 20 of A (now Mon 4 Jan 2027 {words}).")


def test_work_that_is_pinned_to_a_later_day_holds_up_only_its_own_order():
    replan = replanned(0, {0: {"start": 50, "end": 52, "pin": "yes"}})
    assert outcome(replan) == [("", "Saw", 50, 52), ("", "Mill", 52, 55), *outcome(replanned(0))[2:]]


def test_a_pin_on_a_machine_that_cannot_do_the_work_is_named():
    replan = replanned(0, {1: {"machine": "Saw", "pin": "machine"}})
    assert remark(replan, "Pinned to a machine").endswith("so left open: operation 20 of A (Saw).")
    assert not replan.instance.progress.pin.any()


def with_random_pins(plan, rng):
    """A plan's rows, some of them pinned, and some of those to another start."""
    rows = []
    for planned in plan.rows():
        row = {"job": planned.job, "operation": planned.operation, "machine": planned.machine, "start": planned.start}
        row["pin"] = rng.choice(["", "", "machine", "yes"])
        if row["pin"] == "yes" and rng.random() < 0.5:
            row["start"] = max(0, planned.start + int(rng.integers(-20, 20)))
        rows.append(row)
    return rows


@pytest.mark.parametrize("seed", range(60))
def test_a_pin_holds_or_is_named_in_every_plan(seed):
    rng = np.random.default_rng(seed)
    spec = random_spec(seed, jobs=6, steps=4, least_time=seed % 4 // 2)
    rows = with_random_pins(searched(build_shop("shop", spec), PUNCTUAL_AND_CHEAP, 1).front[0], rng)
    now = int(rng.integers(0, 6))
    replan = prepared(build_shop("shop", disturbed(spec, now, rng)), rows, now, int(rng.choice([0, 8])))
    assert violations(right_shift_repair(replan.instance)) == []

    instance = with_allowance(replan.instance, "30%") if seed % 2 else replan.instance
    result = searched(instance, ("padded-tardiness", "cost") if seed % 2 else PUNCTUAL_AND_CHEAP, 3)
    assert problems(result) == []
    waiting = {
        key for key, stage in zip(instance.operations, instance.progress.stage, strict=True) if stage < Stage.RUNNING
    }
    for plan in result.plans:
        new_rows = rows_by_key(plan.schedule)
        for row in rows:
            key = (row["job"], row["operation"])
            if key in waiting and row["pin"]:
                assert new_rows[key].machine == row["machine"]
            if key in waiting and row["pin"] == "yes":
                is_named = f"operation {row['operation']} of {row['job']} (now" in remark(replan, "Pinned, but")
                assert new_rows[key].start > row["start"] if is_named else new_rows[key].start == row["start"]


@pytest.mark.parametrize("seed", range(30))
def test_the_kept_plan_changes_no_machine_and_no_order(seed):
    rng = np.random.default_rng(seed)
    spec = random_spec(seed, jobs=6, steps=4, least_time=1)
    old = searched(build_shop("shop", spec), PUNCTUAL_AND_CHEAP, 1).front[0]
    now = int(rng.integers(0, 20))
    instance = prepared(build_shop("shop", disturbed(spec, now, rng)), old, now, int(rng.choice([0, 8]))).instance
    if seed % 2:
        instance = with_allowance(instance, "auto")
    result = searched(instance, ("padded-tardiness", "cost") if seed % 2 else PUNCTUAL_AND_CHEAP, 3)
    kept = result.plans[choose(result, keep=True)].schedule
    assert violations(kept) == []
    in_both = rows_by_key(kept).keys() & rows_by_key(old.schedule).keys()
    for machine in instance.machines:
        old_queue = [key for key in queue_of(old.schedule, machine) if key in in_both]
        assert [key for key in queue_of(kept, machine) if key in in_both] == old_queue


@pytest.mark.parametrize("seed", range(16))
def test_no_claim_about_a_freeze_is_beaten_by_an_exhaustive_search(seed):
    spec = random_spec(500 + seed, jobs=3, steps=2, least_time=seed % 2)
    spec = replace(spec, changeovers=spec.changeovers if seed % 2 else ())
    shop = build_shop("shop", spec)
    rows = [row._asdict() for row in searched(shop, ("cost",), 1).front[0].rows() if row.job == "J0"]
    for row in rows:  # later, so that there are gaps before them
        row["start"] += 168
        del row["end"]
    instance = prepared(shop, rows, 0, 400).instance
    repaired = rows_by_key(right_shift_repair(instance))
    frozen = {key: row for key, row in repaired.items() if row.job == "J0"}

    naive = Naive(spec, not_before={key: row.start for key, row in frozen.items()})
    naive.machines_for = lambda key, usual=naive.machines_for: [frozen[key].machine] if key in frozen else usual(key)
    allowed = [
        (tardiness, 100 * cost)
        for start, (_, cost, _, _, tardiness, *_) in naive.every_schedule()
        if all(start[key] == row.start for key, row in frozen.items())
    ]
    points = np.unique(np.array(allowed, float), axis=0)
    exact = {tuple(point) for point in points[moocore.is_nondominated(points)].tolist()}

    result = proved(with_curves(searched(instance, PUNCTUAL_AND_CHEAP, 0), None))
    assert all(result.is_optimal(point.ticks) for point in result.front)
    assert {(tardiness, 100 * cost) for tardiness, cost in (point.values for point in result.front)} == exact
