"""A job fitted into random plans, with every feature, pins and frozen work."""

from dataclasses import replace

import numpy as np
import pytest

from fjsp.model.build.builder import build_shop
from fjsp.model.crews import possible_crews
from fjsp.model.orders import NEVER
from fjsp.model.specs import OrderSpec
from fjsp.results.result import point_of
from fjsp.timing.checker import violations
from fjsp.timing.insertion import JobInsertion, harmless_limits, with_jobs_fitted
from fjsp.timing.repair import right_shift_repair
from fjsp.timing.running_order import RunningOrder
from fjsp.timing.slack import latest_starts
from fjsp.timing.timetable import Timetable, Way
from mohea.replanning.preparing import prepared
from mohea.report.tables.plan_tables import schedule_table
from tests.crew_shops import random_crew_spec
from tests.real_shops import random_spec


def first_plan(shop):
    timetable = Timetable(shop)
    for operation in np.argsort(shop.depth, kind="stable").tolist():
        timetable.place(operation, *timetable.soonest_way(operation, shop.options_of(operation)))
    return timetable.schedule()


def with_new_orders(seed, count=1, **sizes):
    """A random plan, carried on at a random moment, with new orders behind all else. Odd seeds have crews."""
    rng = np.random.default_rng(seed)
    spec = (random_crew_spec if seed % 2 else random_spec)(seed, jobs=6, **sizes)
    plan = first_plan(build_shop("old", spec))
    dues = plan.completion + rng.integers(-10, 60, len(spec.orders))
    orders = [order._replace(due=int(due)) for order, due in zip(spec.orders, dues, strict=True)]
    orders += [OrderSpec(f"new {number}", "J0") for number in range(count)]
    headings, *cells = schedule_table(point_of(plan, ("makespan",)).schedule)
    rows = [dict(zip(headings, row, strict=True)) | {"pin": "yes" if rng.random() < 0.1 else ""} for row in cells]
    shop = build_shop("new", replace(spec, orders=orders))
    return right_shift_repair(prepared(shop, rows, int(rng.integers(6)), int(rng.integers(3))).instance)


def assert_only_later(carried_on, fitted, is_old):
    assert violations(fitted) == []
    assert (fitted.start >= carried_on.start)[is_old].all()
    assert (fitted.option == carried_on.option)[is_old].all()
    assert (fitted.crew == carried_on.crew)[is_old].all()
    is_queued = is_old & carried_on.instance.has_queue[carried_on.machine]
    old_queues = (schedule.queue[is_queued[schedule.queue]].tolist() for schedule in (carried_on, fitted))
    assert next(old_queues) == next(old_queues)


def every_insertion(order, operations, instance):
    """The schedules that all ways and all places of some operations give."""
    if not operations:
        yield order.schedule()
        return
    first, *rest = operations
    for option in instance.options_of(first):
        for crew in possible_crews(instance, option):
            for opening in order.openings(first, Way(option, crew)):
                yield from every_insertion(order.with_operation(opening), rest, instance)


@pytest.mark.parametrize("seed", range(60))
def test_the_other_work_keeps_its_order_and_the_harmless_plan_their_dates(seed):
    carried_on = with_new_orders(seed)
    instance = carried_on.instance
    insertion = JobInsertion(carried_on, len(instance.jobs) - 1)
    harmless = insertion.harmless()
    for fitted in (harmless, insertion.soonest()):
        assert_only_later(carried_on, fitted, is_old=~instance.progress.is_new)
    assert (harmless.completion <= harmless_limits(carried_on)).all()


@pytest.mark.parametrize("seed", range(30))
def test_a_single_operation_gets_the_best_of_all_places(seed):
    carried_on = with_new_orders(2 * seed, steps=1)
    instance = carried_on.instance
    job = len(instance.jobs) - 1
    operations = np.flatnonzero(instance.operation_job == job).tolist()
    insertions = every_insertion(RunningOrder(carried_on, operations), operations, instance)
    valid = [schedule for schedule in insertions if not violations(schedule)]
    harmless = [schedule for schedule in valid if (schedule.completion <= harmless_limits(carried_on)).all()]
    insertion = JobInsertion(carried_on, job)
    assert insertion.soonest().completion[job] == min(schedule.completion[job] for schedule in valid)
    assert insertion.harmless().completion[job] == min(schedule.completion[job] for schedule in harmless)


@pytest.mark.parametrize("seed", range(30))
def test_an_operation_can_start_at_its_latest_start(seed):
    carried_on = with_new_orders(seed, count=0, least_time=1)  # for time 0, a name may ask for one more tick
    instance = carried_on.instance
    order = RunningOrder(carried_on, ())
    limits = harmless_limits(carried_on)
    for delayed, latest in latest_starts(carried_on, order.operations, limits).items():
        assert carried_on.start[delayed] <= latest < NEVER
        timetable = Timetable(instance)
        timetable.ready[delayed] = latest
        for operation in order.operations:
            timetable.place(operation, *order.way_of(operation))
        assert (timetable.schedule().completion <= limits).all()


@pytest.mark.parametrize("seed", range(10))
def test_several_jobs_are_fitted_in_turn(seed):
    carried_on = with_new_orders(seed, count=3)
    jobs = len(carried_on.instance.jobs)
    fitted = with_jobs_fitted(carried_on, range(jobs - 3, jobs))
    assert_only_later(carried_on, fitted, is_old=~carried_on.instance.progress.is_new)
    assert (fitted.completion <= harmless_limits(carried_on)).all()
