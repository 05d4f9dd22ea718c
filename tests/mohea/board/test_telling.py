"""What each thing that a planner can tell or do makes of a small board."""

from dataclasses import replace

import numpy as np
import pytest

from fjsp.errors import InputError
from fjsp.model.progress import Pin
from fjsp.model.specs import ClosureSpec, MachineSpec, OperationSpec, OptionSpec, OrderSpec, ResourceSpec
from mohea.board.board import Outage
from mohea.board.consequences import consequences
from mohea.board.crews import handed_over, stand_ins
from mohea.board.exports import with_export
from mohea.board.moves import TooEarlyError, moved, with_pin
from mohea.board.outages import paused_work, with_outage, without_outage
from mohea.board.reports import not_started, ran, still_running, went_to_plan
from tests.mohea.board.shops import A10, A20, B10, B20, C10, SHOP, at, outline, shop_with, small_board

DONE = "taken as done"
RUNNING = "taken as running"


@pytest.fixture(scope="module")
def monday():
    return small_board()


@pytest.fixture(scope="module")
def later(monday):
    return went_to_plan(monday, at(4.5))


def said(before, after):
    return sentences(consequences(before, after))


def sentences(remarks):
    return [f"{text}: {', '.join(items)}." if items else text for _, text, items in remarks]


def test_all_went_to_plan(later):
    assert outline(later) == [(DONE, 0, 2), (RUNNING, 2, 5), (DONE, 2, 3), ("", 6, 8), (DONE, 3, 4)]
    with pytest.raises(InputError, match="cannot go back"):
        went_to_plan(later, at(4))


def test_a_late_start_delays_its_order_and_its_machine(later):
    told = ran(later, A10, start=at(1))
    assert outline(told) == [(DONE, 1, 3), (RUNNING, 3, 6), (DONE, 3, 4), ("", 7, 9), (RUNNING, 4, 5)]
    assert told.progress.start_is_reported.tolist() == [True, False, False, False, False]


def test_a_late_end_delays_what_follows_and_leaves_the_allowance_alone(later):
    told = ran(later, A10, start=at(0), end=at(4))
    assert outline(told) == [("done", 0, 4), (RUNNING, 4, 7), (RUNNING, 4, 5), ("", 8, 10), ("", 5, 6)]
    assert told.instance.allowance.usual == 200


def test_work_that_has_not_started_takes_only_its_own_order_back(later):
    told = not_started(later, A10)
    assert outline(told) == [("", 4.5, 6.5), ("", 6.5, 9.5), (DONE, 2, 3), ("", 10.5, 12.5), (DONE, 3, 4)]
    assert said(later, told) == [
        "Becomes late: A by 2 h 30 min, B by 2 h 30 min.",
        "The cost stays the same.",
        "Not as far as was thought: A step 10, A step 20.",
    ]


def test_work_that_is_still_running_has_held_its_machine(later):
    told = still_running(later, B10, minutes_left=30)
    assert outline(told) == [(DONE, 0, 2), (RUNNING, 2, 5), (RUNNING, 4, 5), ("", 6, 8), ("", 5, 6)]


def test_work_that_began_early_shows_that_the_work_before_it_is_done(monday):
    told = ran(went_to_plan(monday, at(1.5)), B10, start=at(1))
    assert outline(told) == [(DONE, 0, 1), ("", 1.5, 4.5), ("running", 1, 2), ("", 5.5, 7.5), ("", 2, 3)]


@pytest.mark.parametrize(
    ("tell", "reason"),
    [
        (lambda board: ran(board, A20, start=at(5)), "is still to come"),
        (lambda board: ran(board, A20, end=at(-30)), "before the plan began"),
        (lambda board: ran(ran(board, A20, start=at(3)), A20, end=at(2.5)), "cannot have started at Mon 4 Jan 09:00"),
        (lambda board: not_started(ran(board, A20, start=at(3)), A10), "A step that follows it"),
        (lambda board: still_running(board, A20, 181), "at most its listed time left, which is 3 h"),
        (lambda board: with_outage(board, Outage("Saw", at(6), at(5))), "must end after"),
        (lambda board: with_outage(board, Outage("Sew", at(5), at(6))), "did you mean Saw"),
        (lambda board: moved(board, A20, "Lathe", at(6)), "is taken as running"),
        (lambda board: moved(board, B20, "Lathe", at(6)), "Lathe cannot do B step 20; only Mill can"),
        (lambda board: moved(board, B20, "Mill", at(4)), "has passed"),
    ],
)
def test_what_cannot_be_is_refused_with_its_reason(later, tell, reason):
    with pytest.raises(InputError, match=reason):
        tell(later)


def test_a_breakdown_in_the_past_takes_back_the_work_that_it_hit(later):
    told = with_outage(later, Outage("Saw", at(2.5), at(7)))
    assert outline(told) == [(DONE, 0, 2), (RUNNING, 2, 5), (RUNNING, 2, 7.5), ("", 7.5, 9.5), ("", 7.5, 8.5)]


def test_a_breakdown_can_end_at_any_minute_and_be_withdrawn(later):
    outage = Outage("Mill", at(4.5), at(6 + 7 / 60), "=Belt")
    told = with_outage(later, outage)
    assert told.end_of(A20) == at(6 + 37 / 60)
    assert "Mill,2027-01-04 10:30,2027-01-04 12:07,'=Belt" in told.shop.files["downtime.csv"].decode()
    withdrawn = without_outage(told, outage)
    assert outline(withdrawn) == outline(later)
    assert "downtime.csv" not in withdrawn.shop.files


def test_a_move_pins_and_other_work_closes_up(monday):
    on_lathe = moved(monday, A20, "Lathe", at(4))
    assert outline(on_lathe)[A20] == ("", 4, 8)
    assert outline(on_lathe)[B20] == ("", 3, 5)
    assert said(monday, on_lathe) == ["Becomes late: A by 1 h.", "It costs 40.00 € more."]
    assert outline(went_to_plan(on_lathe, at(3)))[A20] == ("", 4, 8)
    unpinned = with_pin(on_lathe, A20, Pin.NONE)
    assert (unpinned.machine_of(A20), unpinned.start_of(A20)) == ("Lathe", at(2))


def test_a_move_brings_its_predecessors_forward(monday):
    assert outline(moved(monday, B20, "Mill", at(1))) == [("", 1, 3), ("", 4, 7), ("", 0, 1), ("", 1, 3), ("", 3, 4)]


def test_a_move_that_is_too_early_names_the_cause_and_the_soonest_start(monday):
    with pytest.raises(TooEarlyError, match="since it must follow operation 10 of A") as refusal:
        moved(monday, A20, "Lathe", at(1))
    assert refusal.value.soonest == at(2)
    with pytest.raises(TooEarlyError, match="since Lathe is down then"):
        moved(with_outage(monday, Outage("Lathe", at(3), at(9))), A20, "Lathe", at(4))


def test_a_move_displaces_no_other_pin(monday):
    with pytest.raises(InputError, match="would delay C step 10, which is pinned"):
        moved(moved(monday, C10, "Saw", at(5)), B10, "Saw", at(4.5))


def test_a_changeover_is_not_taken_as_done_for_work_that_was_only_just_moved_up():
    machines = [SHOP.machines[0], MachineSpec("Mill", rate=10, family="Gear"), SHOP.machines[2]]
    board = moved(small_board(machines=machines), B20, "Mill", at(30))
    board = went_to_plan(moved(board, A20, "Mill", at(20)), at(10))
    assert moved(board, B20, "Mill", at(10)).start_of(B20) == at(11)


def test_a_changeover_that_the_floor_has_done_is_not_asked_for_again():
    machines = [SHOP.machines[0], MachineSpec("Mill", rate=10, family="Axle"), SHOP.machines[2]]
    board = went_to_plan(small_board(machines=machines), at(1.5))
    assert with_pin(board, C10, Pin.MACHINE).schedule.changeover_span[0][A20] == 0


def test_an_ill_person_pauses_running_work_until_it_is_handed_over():
    sawn = OperationSpec([OptionSpec("Saw", 2, needs=("Sawing",))])
    routings = {**SHOP.routings, "Gear": {**SHOP.routings["Gear"], "10": sawn}}
    people = [ResourceSpec("Ann", ("Sawing",)), ResourceSpec("Ben", ("Sawing",))]
    board = small_board(np.array([[0], [-1], [-1], [-1], [-1]]), routings=routings, resources=people)
    ill = with_outage(went_to_plan(board, at(1)), Outage("Ann", at(0.5), at(24)))
    assert outline(ill)[A10] == (RUNNING, 0, 25.5)
    assert list(paused_work(ill)) == [A10]
    assert list(stand_ins(ill, A10)) == ["Ben"]
    assert outline(handed_over(ill, A10, "Ben"))[A10] == (RUNNING, 0.5, 2.5)


def test_an_export_is_compared_with_the_shop_and_may_have_another_start(later):
    orders = [OrderSpec("A", "Gear", due=-12), OrderSpec("B", "Axle", due=-14), OrderSpec("D", "Pin", due=9)]
    taken = with_export(later, shop_with(orders=orders, start=at(24)))
    assert sentences(taken.remarks) == [
        "New orders: D.",
        "Complete, and no longer in the export: C.",
        "Another due date: A.",
    ]
    assert outline(taken.board) == [*outline(later)[:4], ("", 4.5, 5.5)]


@pytest.mark.parametrize(("due", "start"), [(30, 4), (3, 0)])
def test_an_exports_new_order_goes_last_unless_it_would_be_late(monday, due, start):
    board = with_export(monday, shop_with(orders=[*SHOP.orders, OrderSpec("D", "Pin", due=due)])).board
    assert board.start_of(5) == at(start)
    assert not board.schedule.tardiness.any()


@pytest.mark.parametrize(
    ("downtime", "now", "is_kept"),
    [
        ([], 5, True),
        ([], 30, False),  # it is over
        ([ClosureSpec("Lathe", 6, 8)], 5, False),  # the export knows that it ends sooner
        ([ClosureSpec("Lathe", 0, 48)], 5, False),
        ([ClosureSpec("Lathe", 8, 9)], 5, True),  # other maintenance
    ],
)
def test_a_typed_breakdown_outlives_an_export_until_it_is_over_or_in_it(later, downtime, now, is_kept):
    outage = Outage("Lathe", at(6), at(12), "Chuck")
    board = with_export(went_to_plan(with_outage(later, outage), at(now)), shop_with(downtime=downtime)).board
    assert board.typed_outages == ((outage,) if is_kept else ())
    assert len(board.shop.spec.downtime) == len(downtime) + is_kept


def test_an_export_that_would_lose_something_typed_is_refused(later):
    board = with_outage(later, Outage("Lathe", at(6), at(12)))
    routings = {**SHOP.routings, "Gear": {**SHOP.routings["Gear"], "20": OperationSpec([OptionSpec("Mill", 3)])}}
    with pytest.raises(InputError, match="The export has no Lathe"):
        with_export(board, shop_with(routings=routings, machines=SHOP.machines[:2]))
    with pytest.raises(InputError, match="has no dates"):
        with_export(board, replace(shop_with(), start=None))
