"""Random days on random shops with every feature."""

from dataclasses import replace

import moocore
import numpy as np
import pytest

from fjsp.formats import read_schedule
from fjsp.formats.grid.writing import write_csv
from fjsp.model.build.builder import build_shop
from fjsp.model.progress import Stage
from fjsp.model.specs import ClosureSpec, OrderSpec
from fjsp.results.result import point_of, problems
from fjsp.results.result_file import read_result, write_result
from fjsp.results.stored_shop import fingerprint_of
from fjsp.timing.checker import violations
from fjsp.timing.objectives import value_of
from fjsp.timing.repair import right_shift_repair
from fjsp.timing.timetable import Timetable
from mohea.replanning.preparing import prepared
from mohea.report.tables.plan_tables import schedule_table
from tests.real_shops import random_spec
from tests.variator.tuned.tabu.test_search import searched

PUNCTUAL_AND_CHEAP = ("tardiness", "cost")


def disturbed(spec, now, rng):
    """The shop after a breakdown and a rush order. An order that nothing waits for may be cancelled."""
    needed = {name for order in spec.orders for name in order.after}
    cancelled = [order.name for order in spec.orders[1:] if order.name not in needed][: rng.integers(2)]
    rush = OrderSpec(f"rush {len(spec.downtime)}", "J0", due=now + 10, weight=3)
    breakdown = ClosureSpec(f"M{rng.integers(1, 4)}", now - int(rng.integers(3)), now + int(rng.integers(1, 30)))
    orders = [order for order in spec.orders if order.name not in cancelled]
    return replace(spec, orders=[*orders, rush], downtime=[*spec.downtime, breakdown])


def reported(schedule, now, rng):
    """The plan's rows in hours, with actual times that are often not the planned ones."""
    progress = schedule.instance.progress
    rows = []
    for operation, planned in enumerate(schedule.rows()):
        row = planned._asdict()
        rows.append(row)
        if progress and progress.has_started[operation]:
            row["actual start"] = planned.start
            row["actual end"] = planned.end if progress.stage[operation] == Stage.DONE else None
            continue
        began = planned.start + int(rng.integers(3))
        if began < now and rng.random() < 0.9:
            ended = max(began, planned.end + int(rng.integers(-1, 4)))
            row["actual start"] = began
            row["actual end"] = ended if ended <= now else None
    return rows


def rows_by_key(schedule):
    return {(row.job, row.operation): row for row in schedule.rows()}


def queue_of(schedule, machine):
    """The keys of a machine's operations, in running order."""
    instance = schedule.instance
    return [instance.operations[one] for one in schedule.queue if instance.machines[schedule.machine[one]] == machine]


def is_matched(point, result):
    """Whether a result has a point that is at least as good in every objective."""
    return any(all(np.array(other.ticks) <= point.ticks) for other in result.front)


def assert_reports_are_kept(rows, new, now):
    new_rows = rows_by_key(new)
    for row in rows:
        planned = new_rows.get((row["job"], row["operation"]))
        if planned and "actual start" in row:
            assert planned.machine == row["machine"]
            assert planned.start == row["actual start"]
            if row["actual end"] is None:
                assert planned.end >= now
            else:
                assert planned.end == row["actual end"]


def assert_the_past_is_as_planned(old, new, now):
    new_rows = rows_by_key(new)
    for key, was in rows_by_key(old).items():
        if key in new_rows and was.start < now:
            assert new_rows[key].machine == was.machine
            assert new_rows[key].start == was.start


def assert_frozen_work_stays(old, new, until):
    old_rows = rows_by_key(old)
    new_rows = rows_by_key(new)
    stage = dict(zip(new.instance.operations, new.instance.progress.stage, strict=True))
    released = "".join(remark for remark in new.instance.progress.remarks if remark.startswith("Not frozen"))
    for key in old_rows.keys() & new_rows.keys():
        is_released = f"operation {key[1]} of {key[0]}" in released
        if stage[key] < Stage.RUNNING and old_rows[key].start <= until and not is_released:
            assert stage[key] == Stage.FROZEN
            assert new_rows[key].machine == old_rows[key].machine
    frozen = {key for key, row in old_rows.items() if stage.get(key) == Stage.FROZEN and row.end > row.start}
    for machine in old.instance.machines:
        old_order = [key for key in queue_of(old, machine) if key in frozen]
        assert [key for key in queue_of(new, machine) if key in old_order] == old_order


def assert_its_files_pass_the_check(result, plan, shop, folder):
    write_csv(folder / "plan.csv", schedule_table(plan.schedule))
    table = read_schedule(folder / "plan.csv", shop)
    assert table.problems == ()
    assert value_of(table.schedule, "cost") == value_of(plan.schedule, "cost")
    write_result(result, folder / "result.json")
    assert problems(read_result(folder / "result.json", shop)) == []
    assert fingerprint_of(read_result(folder / "result.json").instance) == fingerprint_of(result.instance)


@pytest.mark.parametrize("seed", range(40))
def test_three_replans_in_a_row_keep_the_facts_and_pass_the_check(seed, tmp_path):
    rng = np.random.default_rng(seed)
    spec = random_spec(seed, jobs=6, steps=4)
    objectives = (*PUNCTUAL_AND_CHEAP, "moved") if seed % 3 else ("makespan", "max-workload")
    plan = searched(build_shop("shop", spec), PUNCTUAL_AND_CHEAP, 1).front[0]
    now = 0
    for _ in range(3):
        old = plan.schedule
        now += int(rng.integers(0, 30))
        freeze = int(rng.choice([0, 4, 20]))
        spec = disturbed(spec, now, rng)
        shop = build_shop("shop", spec)
        rows = reported(old, now, rng) if seed % 2 else []
        instance = prepared(shop, rows or plan, now, freeze).instance

        result = searched(instance, objectives, 2)
        repaired = right_shift_repair(instance)
        assert problems(result) == []
        assert violations(repaired) == []
        assert all(np.array(result.bound_ticks) <= result.best_ticks)
        assert is_matched(point_of(repaired, objectives), result)

        plan = result.front[rng.integers(len(result.front))]
        assert (plan.schedule.start[~instance.progress.has_started] >= now).all()
        assert_reports_are_kept(rows, plan.schedule, now)
        if not rows:
            assert_the_past_is_as_planned(old, plan.schedule, now)
        if freeze:
            assert_frozen_work_stays(old, plan.schedule, now + freeze)
        assert_its_files_pass_the_check(result, plan, shop, tmp_path)


@pytest.mark.parametrize("seed", range(12))
def test_if_nothing_has_happened_nothing_changes_for_no_gain(seed):
    shop = build_shop("shop", random_spec(seed, jobs=5, least_time=1))
    plan = searched(shop, PUNCTUAL_AND_CHEAP, 3).front[0]
    now = int(np.median(plan.schedule.start))
    result = searched(prepared(shop, plan, now).instance, PUNCTUAL_AND_CHEAP, 4)
    as_good = next(point for point in result.front if all(np.array(point.ticks) <= plan.ticks))
    assert as_good.ticks != plan.ticks or as_good.rows() == plan.rows()


def every_continuation(instance, placements=()):
    timetable = Timetable(instance)
    for operation, option in placements:
        timetable.place(operation, option)
    unplaced = timetable.ready.keys() - {operation for operation, _ in placements}
    if not unplaced:
        yield timetable.schedule()
    for operation in unplaced:
        if unplaced.isdisjoint(instance.predecessors[operation]):
            for option in instance.options_of(operation):
                yield from every_continuation(instance, (*placements, (operation, option)))


@pytest.mark.parametrize("seed", range(16))
def test_the_search_finds_the_whole_front_of_a_tiny_residual_instance_with_the_fewest_moves(seed):
    spec = random_spec(300 + seed, jobs=3, steps=3, least_time=1)
    plan = searched(build_shop("shop", spec), ("cost",), 1).front[0]
    last_starts = np.sort(plan.schedule.start)[-4:]
    now = int(last_starts[0]) + seed % 2
    shop = build_shop("shop", replace(spec, downtime=[*spec.downtime, ClosureSpec("M1", now, now + 40)]))
    instance = prepared(shop, plan, now).instance

    measures = (*PUNCTUAL_AND_CHEAP, "moved")
    every = np.unique([point_of(schedule, measures).ticks for schedule in every_continuation(instance)], axis=0)
    exact = every[moocore.is_nondominated(every[:, :2])]
    found = [point_of(point.schedule, measures).ticks for point in searched(instance, PUNCTUAL_AND_CHEAP, 20).front]
    assert found == list(map(tuple, exact.tolist()))
