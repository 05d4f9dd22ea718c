import json
from datetime import datetime

import numpy as np
import pytest

from fjsp.bounds.ideal import lower_bounds
from fjsp.model.build.builder import build_shop
from fjsp.model.reclocking import with_time_decimals
from fjsp.model.schedule import Schedule
from fjsp.model.specs import ChangeoverSpec, MachineSpec, OperationSpec, OptionSpec, OrderSpec, ShiftSpec, ShopSpec
from fjsp.results.stored_shop import fingerprint_of, instance_from_json, instance_to_json
from fjsp.timing.checker import violations
from fjsp.timing.objectives import OBJECTIVES, measure, scale_of
from tests.real_shops import Naive, random_spec

# Friday 14:00. The mill works until 16:00 and again from Monday 07:00, which is hour 65. The oven works nights.
SHOP = build_shop(
    "shop",
    ShopSpec(
        routings={
            "A": {
                "1": OperationSpec([OptionSpec("Mill", 1)], "x", wait=2),
                "2": OperationSpec([OptionSpec("Oven", 7)], unbroken=True),
            },
            "B": {"1": OperationSpec([OptionSpec("Mill", 2)], "y")},
        },
        orders=[OrderSpec("A", due=10, weight=2), OrderSpec("B", release=3, due=60)],
        machines=[
            MachineSpec("Mill", rate=10, calendar="day", family="x"),
            MachineSpec("Oven", rate=1, calendar="night"),
        ],
        changeovers=[ChangeoverSpec("Mill", "x", "y", 3), ChangeoverSpec("Mill", "y", "x", 1)],
        shifts=[ShiftSpec("day", (0, 1, 2, 3, 4), 7 * 3600, 16 * 3600), ShiftSpec("night", (4,), 22 * 3600, 6 * 3600)],
        start=datetime(2027, 1, 8, 14),
        time_unit="h",
    ),
)


def plan(*starts):
    return Schedule(SHOP, np.array([0, 1, 0]), np.array(starts))


def test_a_changeover_across_a_weekend_and_an_overnight_charge():
    assert violations(plan(0, 8, 67)) == []
    assert measure(plan(0, 8, 67)) == {
        "makespan": 69,
        "cost": 6700,
        "total-workload": 10,
        "max-workload": 7,
        "tardiness": 19,
        "moved": 0,
        "padded-tardiness": 0,
    }


@pytest.mark.parametrize(
    ("starts", "kind", "words"),
    [
        ((0, 8, 66), "changeover", "changeover of Mill from x to y ends, at 2027-01-11 09:00"),
        ((0, 7, 67), "closed", "starts while Oven is closed"),
        ((0, 10, 67), "broken", "must be unbroken"),
        ((-1, 8, 67), "start", "before the plan's start, 2027-01-08 14:00"),
        ((69, 176, 65), "first changeover", "from x to y"),
    ],
)
def test_each_new_kind_of_fault_is_named(starts, kind, words):
    (violation,) = violations(plan(*starts))
    assert violation.kind == kind
    assert words in violation.message


@pytest.mark.parametrize("seed", range(60))
def test_earliest_schedules_are_valid_and_no_operation_can_start_sooner(seed):
    least_time = seed % 2
    spec = random_spec(seed, least_time=least_time)
    naive = Naive(spec)
    rng = np.random.default_rng(seed)
    built = build_shop("shop", spec)
    shop = instance_from_json(json.loads(json.dumps(instance_to_json(built))))
    assert fingerprint_of(shop) == fingerprint_of(built)
    machine = shop.option_machine[rng.integers(shop.first_option[:-1], shop.first_option[1:])]
    starts, values = naive.schedule(
        [(key, shop.machines[number]) for key, number in zip(shop.operations, machine, strict=True)]
    )
    start = np.array([starts[key] for key in shop.operations])
    schedule = Schedule(shop, machine, start)
    assert violations(schedule) == []
    assert tuple(scale_of(shop, name).number(ticks) for name, ticks in measure(schedule).items()) == values
    assert all(lower_bounds(shop)[name] <= measure(schedule)[name] for name in OBJECTIVES)
    if least_time:  # an operation of time 0 can pass another by starting sooner
        for operation in range(len(start)):
            sooner = start.copy()
            sooner[operation] -= 1
            assert violations(Schedule(shop, machine, sooner))
    finer = Schedule(with_time_decimals(shop, 1), machine, start * 10)
    assert violations(finer) == []
    assert finer.end.tolist() == (10 * schedule.end).tolist()
