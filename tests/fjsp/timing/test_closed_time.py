import numpy as np
import pytest

from fjsp.timing.closed_time import ClosedTime
from tests.real_shops import random_shop


@pytest.mark.parametrize("seed", range(30))
def test_the_table_gives_the_open_time_that_each_machines_calendar_does(seed):
    shop = random_shop(seed)
    horizon = 1 + 15 * seed
    rng = np.random.default_rng(seed)
    machines = rng.integers(len(shop.machines), size=50)
    begins, ends = rng.integers(horizon + 1, size=(2, 50))
    expected = []
    for machine, begin, end in zip(machines, begins, ends, strict=True):
        calendar = shop.calendar_of(machine)
        expected.append(max(0, calendar.worked(end) - calendar.worked(begin)))
    assert ClosedTime.of_machines(shop, horizon).open_between(machines, begins, ends).tolist() == expected
