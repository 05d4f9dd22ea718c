import numpy as np
import pytest

from fjsp.model.routings import build_instance
from fjsp.model.schedule import Schedule
from fjsp.timing.checker import violations
from fjsp.timing.timetable import retimed
from tests.real_shops import random_shop
from tests.variator.tuned.tabu.test_search import searched
from variator.tuned.annealing.expediting import expedited


def timed(solution, shop):
    return retimed(shop, shop.option_machine[solution.option], np.argsort(solution.start, kind="stable"))


def test_an_expedited_order_takes_its_quickest_machines_and_goes_first():
    routings = {
        "A": {"1": {"M1": (4, 0)}, "2": {"M2": (4, 0)}},
        "B": {"1": {"M1": (2, 0)}, "2": {"M2": (1, 0), "M3": (5, 0)}},
    }
    shop = build_instance("shop", routings)
    plan = Schedule(shop, np.array([0, 1, 0, 2]), np.array([0, 4, 4, 6]))
    rushed = timed(expedited(plan, job=1), shop)
    assert rushed.machine.tolist() == [0, 1, 0, 1]
    assert rushed.start.tolist() == [2, 6, 0, 2]


@pytest.mark.parametrize("seed", range(12))
def test_expediting_gives_a_valid_order_and_leaves_other_work_on_its_machines(seed):
    shop = random_shop(seed, jobs=6, steps=4)
    plan = searched(shop, ("cost",), 0).front[0].schedule
    rushed = timed(expedited(plan, job=0), shop)
    assert violations(rushed) == []
    is_other_work = shop.operation_job != 0
    assert rushed.machine[is_other_work].tolist() == plan.machine[is_other_work].tolist()
