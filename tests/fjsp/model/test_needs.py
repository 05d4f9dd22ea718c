"""Building a shop with people and tools: counts, skills, and each mistake with its table, line and cause."""

from datetime import datetime

import pytest

from fjsp.errors import InputError
from fjsp.model import limits
from fjsp.model.build.builder import build_shop
from fjsp.model.specs import ClosureSpec, MachineSpec, OperationSpec, OptionSpec, ResourceSpec, ShiftSpec, ShopSpec
from tests.real_shops import HOUR, WEEKDAYS

RESOURCES = [
    ResourceSpec("Setter", ("Turning",), copies=2, calendar="day", line=2),
    ResourceSpec("Owl", calendar="night", line=3),
    ResourceSpec("Gone", copies=0, line=4),
]


def built(*rows, resources=RESOURCES, unbroken=False, downtime=(), warnings=None):
    spec = ShopSpec(
        routings={"A": {"10": OperationSpec(rows, unbroken=unbroken)}},
        machines=[MachineSpec("Lathe", calendar="day"), MachineSpec("Oven")],
        resources=resources,
        shifts=[ShiftSpec("day", WEEKDAYS, 8 * HOUR, 16 * HOUR), ShiftSpec("night", WEEKDAYS, 22 * HOUR, 6 * HOUR)],
        downtime=downtime,
        start=datetime(2027, 1, 4),
        time_unit="h",
        places={"routings": "routings.csv", "resources": "resources.csv", "downtime": "downtime.csv"},
    )
    return build_shop("shop", spec, [].append if warnings is None else warnings.append)


def row(machine, *needs, time=1):
    return OptionSpec(machine, time, needs=needs, line=7)


def test_a_count_makes_numbered_resources_and_one_option():
    shop = built(row("Lathe", "Hand"), resources=[ResourceSpec("Hand", copies=30)])
    assert shop.resources.names[-1] == "Hand 30"
    assert len(shop.option_time) == 1


def test_without_a_table_each_name_is_one_resource():
    assert built(row("Lathe", "Ann", "Jig"), resources=()).resources.names == ("Ann", "Jig")


@pytest.mark.parametrize(("name", "closed"), [("Setter 2", [0, 1, 0]), ("Turning", [1, 1, 0]), ("", [1, 1, 1])])
def test_downtime_may_name_a_resource_or_a_skill(name, closed):
    shop = built(row("Lathe", "Turning"), downtime=[ClosureSpec(name, 0, 9)])
    assert [len(calendar.closures) for calendar in shop.resources.calendars] == closed


@pytest.mark.parametrize(
    ("faulty", "words"),
    [
        (row("Lathe", "Turnign"), 'unknown resource or skill "Turnign" (did you mean Turning?)'),
        (
            row("Lathe", "Turning", "Setter", "Setter"),
            "Setter and Setter at once, but only Setter 1, Setter 2 can serve",
        ),
        (row("Lathe", "Gone"), "needs Gone, but its count is 0"),
        (row("Lathe", "Owl"), "needs Lathe and Owl, which are never open together"),
        (row("Oven", "Turning", time=9), "takes 9 h on Oven with Turning, which are never open together for so long"),
        (row("Oven", *["Turning"] * (limits.NEEDS + 1)), "more than 6 needs"),
    ],
)
def test_a_need_that_cannot_be_met_is_named_with_its_line(faulty, words):
    with pytest.raises(InputError) as refusal:
        built(faulty, unbroken=True)
    assert words in str(refusal.value)
    assert (str(refusal.value.path), refusal.value.line) == ("routings.csv", 7)


def test_a_row_that_an_earlier_one_always_hides_gets_a_warning():
    warnings = []
    built(row("Lathe", "Turning", time=5), row("Lathe", "Setter 1", time=2), warnings=warnings)
    assert "the first such row counts" in str(warnings[0])


def test_resources_that_nothing_needs_get_a_warning_and_leave_a_shop_without_any():
    warnings = []
    assert built(row("Lathe"), warnings=warnings).resources is None
    assert "no operation needs" in str(warnings[0])


def test_downtime_with_a_misspelt_resource_gets_the_nearest_name():
    with pytest.raises(InputError, match="did you mean Owl"):
        built(row("Lathe", "Turning"), downtime=[ClosureSpec("Owll", 0, 9)])


def test_setup_needs_without_any_setup_get_a_warning():
    warnings = []
    built(OptionSpec("Lathe", 1, setup_needs=("Turning",)), warnings=warnings)
    assert "they hold nobody" in str(warnings[0])
