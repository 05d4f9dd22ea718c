"""Each rule of a replan, on a shop small enough to work out by hand."""

from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal

import numpy as np
import pytest

from fjsp.errors import InputError
from fjsp.model.build.builder import build_shop
from fjsp.model.schedule import Schedule
from fjsp.model.specs import ChangeoverSpec, ClosureSpec, MachineSpec, OperationSpec, OptionSpec, OrderSpec, ShopSpec
from fjsp.timing.checker import violations
from fjsp.timing.repair import right_shift_repair
from mohea.replanning.preparing import prepared

MONDAY = datetime(2027, 1, 4, 6)
SHOP = ShopSpec(
    routings={
        "Gear": {
            "10": OperationSpec([OptionSpec("Saw", 2)]),
            "20": OperationSpec([OptionSpec("Mill", 0, 0, 3), OptionSpec("Lathe", 0, 0, 4)]),
        },
        "Axle": {"10": OperationSpec([OptionSpec("Saw", 1)]), "20": OperationSpec([OptionSpec("Mill", 2)])},
    },
    orders=[OrderSpec("A", "Gear", due=6), OrderSpec("B", "Axle", due=12)],
    machines=[MachineSpec("Saw"), MachineSpec("Mill"), MachineSpec("Lathe")],
    changeovers=[ChangeoverSpec("Mill", "*", "*", 2)],
    start=MONDAY,
    time_unit="h",
)
PLAN = [("A", "10", "Saw", 0, 2), ("A", "20", "Mill", 2, 5), ("B", "10", "Saw", 2, 3), ("B", "20", "Mill", 7, 9)]


def replanned(now, notes=(), freeze=None, plan=PLAN, **changes):
    """`notes` are further cells, by the number of their row."""
    rows = [dict(zip(("job", "operation", "machine", "start", "end"), row, strict=True)) for row in plan]
    rows = [row | dict(notes).get(number, {}) for number, row in enumerate(rows)]
    return prepared(build_shop("shop", replace(SHOP, **changes)), rows, now, freeze)


def outcome(replan):
    progress = replan.instance.progress
    rows = right_shift_repair(replan.instance).rows()
    return [(progress.status(number), row.machine, row.start, row.end) for number, row in enumerate(rows)]


def test_a_plan_that_reports_nothing_was_followed():
    replan = replanned(3)
    assert [status for status, *_ in outcome(replan)] == ["taken as done", "taken as running", "taken as done", ""]
    assert "taken as followed up to Mon 4 Jan 2027 09:00" in replan.instance.progress.remarks[0]
    assert replan.warnings == []


def test_in_a_plan_that_reports_anything_the_rest_has_not_started_unless_its_successor_has():
    assert outcome(replanned(4, {1: {"actual start": 1}})) == [
        ("taken as done", "Saw", 0, 1),
        ("running", "Mill", 1, 4),
        ("", "Saw", 4, 5),
        ("", "Mill", 7, 9),
    ]


def test_a_running_operation_ends_no_sooner_than_now_and_pauses_while_its_machine_is_down():
    assert outcome(replanned(9, {0: {"actual start": 0}}))[0] == ("running", "Saw", 0, 9)
    assert outcome(replanned(3, downtime=[ClosureSpec("Mill", 3, 13)]))[1] == ("taken as running", "Mill", 2, 15)


def test_facts_that_break_a_rule_are_kept_with_a_warning():
    notes = {0: {"actual start": 0, "actual end": 3}, 1: {"actual start": 2, "machine": "Old mill"}}
    replan = replanned(4, notes)
    assert outcome(replan)[:2] == [("done", "Saw", 0, 3), ("running", "Old mill", 2, 5)]
    assert [warning.count("kept as a fact") for warning in replan.warnings] == [1, 1]
    assert "line 3: operation 20 of A" in replan.warnings[0]
    assert "on Old mill" in replan.warnings[1]
    assert violations(right_shift_repair(replan.instance)) == []


def test_only_the_changeover_that_the_old_plan_had_may_begin_before_now():
    orders = [*SHOP.orders, OrderSpec("C", "Cog", due=9)]
    replan = replanned(
        6, orders=orders, routings={**SHOP.routings, "Cog": {"10": OperationSpec([OptionSpec("Mill", 1)])}}
    )
    onward = right_shift_repair(replan.instance)
    assert onward.start.tolist() == [0, 2, 2, 7, 11]

    def kinds(*starts):
        return [found.kind for found in violations(Schedule(onward.instance, onward.machine, np.array(starts)))]

    assert kinds(0, 2, 2, 11, 8) == []
    assert kinds(0, 2, 2, 11, 7) == ["changeover"]
    assert kinds(0, 2, 3, 7, 11) == ["fixed"]


def test_frozen_work_keeps_its_machine_and_is_named_if_it_cannot_keep_its_time():
    replan = replanned(1, freeze="150 min", downtime=[ClosureSpec("Mill", 1, 4)])
    assert outcome(replan)[1:] == [("frozen", "Mill", 4, 7), ("frozen", "Saw", 2, 3), ("", "Mill", 9, 11)]
    assert "cannot keep its time: operation 20 of A (now Mon 4 Jan 2027 10:00)." in replan.instance.progress.remarks[-1]


def test_each_change_to_the_shop_is_listed():
    axle = {"10": OperationSpec([OptionSpec("Lathe", 1)]), "15": OperationSpec([OptionSpec("Saw", 1)])}
    orders = [OrderSpec("A", "Gear", 2), OrderSpec("B", "Axle"), OrderSpec("Rush", "Gear")]
    plan = [*PLAN, ("Gone", "10", "Saw", 3, 4)]
    replan = replanned(0, plan=plan, orders=orders, routings={**SHOP.routings, "Axle": axle})
    assert replan.instance.progress.remarks[1:] == (
        "New orders: Rush.",
        "Cancelled orders: Gone.",
        "Changed quantity, times or costs: A (quantity now 2).",
        "Added to a routing: operation 15 of B.",
        "Dropped from a routing: operation 20 of B.",
        "No longer possible on its machine: operation 10 of B.",
    )
    assert "line 5: this row matches nothing" in replan.warnings[0]


def test_a_closure_is_not_taken_for_a_changed_time():
    assert len(replanned(0, downtime=[ClosureSpec("Mill", 3, 4)]).instance.progress.remarks) == 1


def test_a_time_between_whole_hours_is_kept_exactly():
    replan = replanned(
        "2027-01-04 08:37", {0: {"actual start": "06:07", "actual end": MONDAY + timedelta(minutes=131)}}
    )
    assert replan.instance.time_scale.unit == "min"
    assert outcome(replan)[:2] == [("done", "Saw", 7, 131), ("", "Mill", 157, 337)]
    assert outcome(replanned(Decimal("2.5"), {0: {"done": "x"}}))[:2] == [
        ("taken as done", "Saw", 0, 2),
        ("", "Mill", Decimal("2.5"), Decimal("5.5")),
    ]


def test_a_shop_whose_start_has_moved_on_still_holds_the_past():
    plan = [(*names, MONDAY + timedelta(hours=start), MONDAY + timedelta(hours=end)) for *names, start, end in PLAN]
    replan = replanned(0, plan=plan, start=MONDAY + timedelta(hours=3))
    assert replan.instance.start == MONDAY
    assert replan.instance.orders.due.tolist() == [9, 15]
    assert outcome(replan) == outcome(replanned(3))


@pytest.mark.parametrize(
    ("now", "note", "message"),
    [
        (3, {"actual end": 4}, 'line 2: operation 10 of A has "4" under "actual end", which is later than --now'),
        (3, {"actual start": 2, "actual end": 1}, "line 2: .* actual end before its actual start"),
        (3, {"actual end": "2027-01-04"}, "line 2: .* has a date but no time of day"),
        (30, {"actual end": "08:00"}, "line 2: .* could be more than one day"),
        (3, {"actual end": "18:00"}, "line 2: .* is not between"),
        (3, {"actual end": "soon"}, 'line 2: the actual end "soon" is not a number'),
        (3, {"status": "half"}, "line 2: .* neither done, running nor open; .* ignore=status"),
        (3, {"operation": "20"}, "line 3: operation 20 of A is repeated"),
        ("14:00", {}, "--now 14:00 has a time but no date"),
        ("teatime", {}, "--now"),
    ],
)
def test_what_is_unclear_is_refused(now, note, message):
    with pytest.raises(InputError, match=message):
        replanned(now, {0: note})


def test_another_shops_plan_is_refused():
    with pytest.raises(InputError, match="no row matches an operation of shop"):
        replanned(0, plan=[("X", "1", "Saw", 0, 1)])
