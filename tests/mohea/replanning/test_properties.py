"""Random days on random shops with every feature."""

from dataclasses import replace

import moocore
import numpy as np
import pytest

from fjsp.formats import read_schedule
from fjsp.formats.grid.writing import write_csv
from fjsp.model.build.builder import build_shop
from fjsp.model.objectives import value_of
from fjsp.model.progress import Stage
from fjsp.model.specs import ClosureSpec, OrderSpec
from fjsp.results.result import point_of, problems
from fjsp.results.result_file import read_result, write_result
from fjsp.timing.checker import violations
from fjsp.timing.timetable import Timetable, right_shift_repair
from mohea.replanning.preparing import prepared
from mohea.report.tables.plan_tables import schedule_table
from tests.real_shops import random_records
from tests.variator.tuned.tabu.test_search import searched

AIMS = ("tardiness", "cost")


def disturbed(records, now, rng):
    """A machine goes down, a rush order comes in, and one that nothing waits for is cancelled."""
    needed = {name for order in records.orders for name in order.after}
    gone = [order.name for order in records.orders[1:] if order.name not in needed][: rng.integers(2)]
    rush = OrderSpec(f"rush {len(records.downtime)}", "J0", 1, None, now + 10, 3)
    breakdown = ClosureSpec(f"M{rng.integers(1, 4)}", now - int(rng.integers(3)), now + int(rng.integers(1, 30)))
    orders = [order for order in records.orders if order.name not in gone]
    return replace(records, orders=[*orders, rush], downtime=[*records.downtime, breakdown])


def reported(schedule, now, rng):
    """The plan's rows in hours, with actual times that are often not the planned ones."""
    progress, rows = schedule.instance.progress, []
    for operation, (job, label, machine, start, end, cost) in enumerate(schedule.rows()):
        row = {"job": job, "operation": label, "machine": machine, "start": start, "end": end, "cost": cost}
        if progress and progress.has_started[operation]:
            row["actual start"] = start
            row["actual end"] = end if progress.stage[operation] == Stage.DONE else None
        elif (began := start + int(rng.integers(3))) < now and rng.random() < 0.9:
            ended = max(began, end + int(rng.integers(-1, 4)))
            row |= {"actual start": began, "actual end": ended if ended <= now else None}
        rows.append(row)
    return rows


@pytest.mark.parametrize("seed", range(40))
def test_three_replans_in_a_row_keep_the_facts_and_pass_the_check(seed, tmp_path):
    rng, records = np.random.default_rng(seed), random_records(seed, jobs=6, steps=4)
    plan, now = searched(build_shop("shop", records), AIMS, 1).front[0], 0
    for _ in range(3):
        now, freeze, old = now + int(rng.integers(0, 30)), int(rng.choice([0, 4, 20])), plan.schedule
        shop = build_shop("shop", records := disturbed(records, now, rng))
        rows = reported(old, now, rng) if seed % 2 else []
        instance = prepared(shop, rows or plan, now, freeze).instance
        objectives = (*AIMS, "moved") if seed % 3 else ("makespan", "max-workload")
        result, onward = searched(instance, objectives, 2), right_shift_repair(instance)
        assert (problems(result), violations(onward)) == ([], [])
        assert all(np.array(result.bound_ticks) <= result.best_ticks)
        assert any(all(np.array(each.ticks) <= point_of(onward, objectives).ticks) for each in result.front)

        plan = result.front[rng.integers(len(result.front))]
        was, is_now = ({row[:2]: row for row in each.rows()} for each in (old, plan))
        stage = dict(zip(instance.operations, instance.progress.stage, strict=True))
        for row in rows:
            if (key := (row["job"], row["operation"])) in is_now and "actual start" in row:
                assert (is_now[key].machine, is_now[key].start) == (row["machine"], row["actual start"])
                assert is_now[key].end == row["actual end"] or (row["actual end"] is None and is_now[key].end >= now)
        for key in was.keys() & is_now.keys():
            if not rows and was[key].start < now and not old.instance.progress:
                assert is_now[key][2:4] == was[key][2:4]
            if freeze and stage[key] < Stage.RUNNING and was[key].start <= now + freeze:
                assert (stage[key], is_now[key].machine) == (Stage.FROZEN, was[key].machine)
        assert all(row.start >= now for key, row in is_now.items() if stage[key] < Stage.RUNNING)
        for machine in shop.machines:
            before, after = (
                [key for key in map(each.instance.operations.__getitem__, each.queue) if rows_[key].machine == machine]
                for each, rows_ in ((old, was), (plan.schedule, is_now))
            )
            frozen = [key for key in before if stage.get(key) == Stage.FROZEN and was[key].end > was[key].start]
            assert [key for key in after if key in frozen] == frozen

        write_csv(tmp_path / "plan.csv", schedule_table(plan.schedule))
        write_result(result, tmp_path / "result.json")
        table = read_schedule(tmp_path / "plan.csv", shop)
        assert (table.problems, value_of(table.schedule, "cost")) == ((), value_of(plan.schedule, "cost"))
        assert problems(read_result(tmp_path / "result.json", shop)) == []
        assert read_result(tmp_path / "result.json").instance.fingerprint == instance.fingerprint


@pytest.mark.parametrize("seed", range(12))
def test_if_nothing_has_happened_nothing_changes_for_no_gain(seed):
    shop = build_shop("shop", random_records(seed, jobs=5, least_time=1))
    plan = searched(shop, AIMS, 3).front[0]
    now = int(np.median(plan.schedule.start))
    result = searched(prepared(shop, plan, now).instance, AIMS, 4)
    (as_good, *_) = (each for each in result.front if all(np.array(each.ticks) <= plan.ticks))
    assert as_good.ticks != plan.ticks or as_good.rows() == plan.rows()


def every_continuation(instance, placed=()):
    timetable = Timetable(instance)
    for operation, option in placed:
        timetable.place(operation, option)
    left = timetable.ready.keys() - dict(placed).keys()
    if not left:
        yield timetable.schedule()
    for operation in left - {follower for each in left for follower in timetable.followers[each]}:
        for option in range(*instance.first_option[operation : operation + 2]):
            yield from every_continuation(instance, (*placed, (operation, option)))


@pytest.mark.parametrize("seed", range(16))
def test_the_search_finds_the_whole_front_of_a_tiny_remainder_with_the_fewest_moves(seed):
    records = random_records(300 + seed, jobs=3, steps=3, least_time=1)
    plan = searched(build_shop("shop", records), ("cost",), 1).front[0]
    now = int(np.sort(plan.schedule.start)[-4:][0]) + seed % 2
    shop = build_shop("shop", replace(records, downtime=[*records.downtime, ClosureSpec("M1", now, now + 40)]))
    instance = prepared(shop, plan, now).instance
    every = np.unique([point_of(each, (*AIMS, "moved")).ticks for each in every_continuation(instance)], axis=0)
    exact = every[moocore.is_nondominated(every[:, :2])]
    found = [point_of(each.schedule, (*AIMS, "moved")).ticks for each in searched(instance, AIMS, 20).front]
    assert found == list(map(tuple, exact.tolist()))
