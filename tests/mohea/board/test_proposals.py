import numpy as np
import pytest

from fjsp.model.specs import MachineSpec, OperationSpec, OptionSpec, OrderSpec
from fjsp.results.result import RunResult, point_of
from fjsp.timing.timetable import retimed
from mohea.board.proposals import board_for, proposal_in
from tests.mohea.board.shops import shop_with

ORDERS = 50  # of one hour each, on one saw
OBJECTIVES = ("tardiness", "cost")


def search_that_puts_the_urgent_order_first(place, due):
    """A replan's result for a board on which the only urgent order has this place in the queue."""
    shop = shop_with(
        routings={"Pin": {"10": OperationSpec([OptionSpec("Saw", 1)])}},
        orders=[OrderSpec(f"{number:02}", "Pin", due=due if number == place else 100) for number in range(ORDERS)],
        machines=[MachineSpec("Saw", rate=10)],
        changeovers=[],
    )
    queue = np.arange(ORDERS)
    replanned = board_for(shop, retimed(shop, shop.first_machine, queue)).instance
    urgent_first = retimed(replanned, replanned.first_machine, np.append(place, np.delete(queue, place)))
    return RunResult(replanned, OBJECTIVES, [point_of(urgent_first, OBJECTIVES)], (0, 0))


@pytest.mark.parametrize(("place", "is_recommended"), [(10, True), (1, False)], ids=["ten hours late", "an hour late"])
def test_a_plan_with_fewer_late_orders_is_proposed_even_if_it_gains_little(place, is_recommended):
    result = search_that_puts_the_urgent_order_first(place, due=1)
    proposal = proposal_in(result)
    assert proposal.is_recommended == is_recommended
    assert not result.plans[proposal.plan_index].schedule.tardiness.any()


def test_nothing_is_proposed_if_no_order_is_late():
    assert proposal_in(search_that_puts_the_urgent_order_first(place=10, due=50)) is None
