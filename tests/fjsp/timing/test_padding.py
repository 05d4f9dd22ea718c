"""The allowance: its padded forms against the naive scheduler, and what `auto` makes of reported times."""

from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from fjsp.errors import InputError
from fjsp.model.build.builder import build_shop
from fjsp.model.schedule import Schedule
from fjsp.model.specs import ClosureSpec, OperationSpec, OptionSpec, OrderSpec, ShopSpec
from fjsp.results.result import point_of, problems
from fjsp.timing.objectives import objectives_for, scale_of
from fjsp.timing.overruns import allowance_sentence, with_allowance
from fjsp.timing.padding import is_at_risk, padded_completion
from fjsp.timing.repair import right_shift_repair
from mohea.replanning.preparing import prepared
from tests.real_shops import Naive, random_spec
from tests.variator.tuned.tabu.test_search import searched

SHOP = build_shop(
    "shop",
    ShopSpec(
        routings={
            "A": {"1": OperationSpec([OptionSpec("M", 2)])},
            "B": {"1": OperationSpec([OptionSpec("M", 1)], unbroken=True)},
            "C": {"1": OperationSpec([OptionSpec("M", 5)])},
        },
        orders=[OrderSpec("A", due=3), OrderSpec("B", due=3), OrderSpec("C", due=7)],
    ),
)


def with_times(spec, factor):
    """A spec in which every operation that may pause takes so many times as long."""

    def longer(step):
        if step.unbroken:
            return step
        return step._replace(options=[option._replace(time=option.time * factor) for option in step.options])

    routings = {name: {label: longer(step) for label, step in steps.items()} for name, steps in spec.routings.items()}
    return replace(spec, routings=routings)


def test_padded_times_are_exact_and_an_unbroken_operation_has_none():
    shop = with_allowance(SHOP, "12,5 %")
    plan = point_of(Schedule(shop, np.zeros(3, int), np.array([0, 2, 3])), ("tardiness", "padded-tardiness"))
    assert plan.values == (1, Decimal("0.25") + Decimal("1.875"))
    assert padded_completion(plan.schedule).tolist() == [3, 4, 9]


def test_an_order_is_at_risk_if_only_its_padded_form_is_late_and_20_percent_is_the_usual_allowance():
    assert is_at_risk(Schedule(SHOP, np.zeros(3, int), np.array([0, 2, 3]))).tolist() == [False, True, False]


def test_the_padded_form_does_not_keep_idle_time():
    assert padded_completion(Schedule(SHOP, np.zeros(3, int), np.array([50, 60, 70]))).tolist() == [3, 4, 10]


@pytest.mark.parametrize(
    ("now", "closures", "padded_end"),
    [(4, [], 12), (11, [], 13), (11, [ClosureSpec("M", 11, 30)], 32)],
    ids=["within its time", "overdue", "overdue on a machine that is down"],
)
def test_running_work_has_its_whole_allowance_still_to_come(now, closures, padded_end):
    routings = {"A": {"1": OperationSpec([OptionSpec("M", 10)])}}
    shop = build_shop("shop", ShopSpec(routings=routings, orders=[OrderSpec("A", due=50)], downtime=closures))
    plan = [{"job": "A", "operation": "1", "machine": "M", "start": 0, "actual start": 0}]
    carried_on = right_shift_repair(with_allowance(prepared(shop, plan, now).instance, "20%"))
    assert padded_completion(carried_on).tolist() == [padded_end]


def test_an_allowance_takes_the_place_of_tardiness_in_the_default_only():
    shop = with_allowance(SHOP, "20%")
    assert objectives_for(shop, None) == ("padded-tardiness", "total-workload")
    assert objectives_for(shop, ["tardiness"]) == ("tardiness",)
    with pytest.raises(InputError, match="has no allowance"):
        objectives_for(SHOP, ["padded-tardiness"])


@pytest.mark.parametrize("typed", ["20", "0.2", "-5%", "much", "", "400%"])
def test_an_unclear_allowance_is_refused(typed):
    with pytest.raises(InputError, match="allowance"):
        with_allowance(SHOP, typed)


@pytest.mark.parametrize("seed", range(24))
def test_the_searchs_padded_values_are_those_of_the_naive_scheduler(seed):
    spec = random_spec(seed, jobs=5, least_time=1)
    shop = with_allowance(build_shop("shop", with_times(spec, 2)), "50%")
    naive = Naive(with_times(spec, 3))
    others = [("cost",), ("tardiness", "makespan"), ("total-workload", "max-workload")][seed % 3]
    result = searched(shop, ("padded-tardiness", *others), 2)
    assert problems(result) == []
    assert result.bound_ticks[0] <= result.best_ticks[0]
    for plan in result.front:
        rows = sorted(plan.rows(), key=lambda row: row.start)
        _, (_, _, _, _, tardiness, *_) = naive.schedule([((row.job, row.operation), row.machine) for row in rows])
        assert scale_of(shop, "padded-tardiness").number(plan.ticks[0]) == tardiness


def estimated(times_taken, report=lambda start, end: {"actual start": start, "actual end": end}):
    """`auto` after operations of time 100, given as (machine, the time that each took)."""
    names = [f"J{number}" for number in range(len(times_taken))]
    routings = {name: {"1": OperationSpec([OptionSpec("M1", 100), OptionSpec("M2", 100)])} for name in names}
    shop = build_shop("shop", ShopSpec(routings=routings, orders=[OrderSpec(name, due=9) for name in names]))
    rows = []
    for number, (machine, time) in enumerate(times_taken):
        start = 1000 * number
        planned = {"job": names[number], "operation": "1", "machine": machine, "start": start}
        rows.append(planned | report(start, start + time))
    return with_allowance(prepared(shop, rows, 1000 * len(rows)).instance, "auto").allowance


def test_auto_is_20_percent_while_nothing_is_measured():
    assert with_allowance(SHOP, "auto").allowance.usual == 200
    assert estimated([("M1", 100)] * 30, report=lambda start, end: {"actual end": "x"}).usual == 200


@pytest.mark.parametrize(("time", "count", "per_mille"), [(100, 1, 160), (100, 76, 10), (80, 76, 0), (140, 76, 390)])
def test_auto_moves_towards_the_reported_times(time, count, per_mille):
    assert estimated([("M1", time)] * count).usual == per_mille


def test_a_machine_gets_its_own_allowance_only_from_enough_measurements():
    assert "M2" not in dict(estimated([("M1", 100)] * 40 + [("M2", 160)] * 5).by_machine)
    allowance = estimated([("M1", 100)] * 40 + [("M2", 160)] * 40)
    assert allowance.on("M1") < allowance.usual < allowance.on("M2")
    assert "on M2), since the 80 operations with a reported start and end took 130%" in allowance_sentence(allowance)
