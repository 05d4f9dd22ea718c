"""Every field of a shop belongs to a feature, survives each transform, and is never passed over in silence."""

import json
from datetime import timedelta

import numpy as np
import pytest

from fjsp.bounds.ideal import lower_bounds
from fjsp.errors import InputError
from fjsp.model import features
from fjsp.model.reclocking import reclocked
from fjsp.model.replan.amending import with_machines
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.routings import build_instance
from fjsp.model.scale import Scale
from fjsp.model.schedule import Schedule
from fjsp.results.result import point_of, result_of_point
from fjsp.results.result_file import read_result, write_result
from fjsp.results.stored_shop import fingerprint_of, format_for, instance_from_json, instance_to_json
from fjsp.timing.checker import violations
from fjsp.timing.padding import padded_shop
from fjsp.timing.repair import right_shift_repair
from fjsp.timing.timetable import Timetable
from tests.full_shop import FULL_SPEC, differing_fields, field_values, full_replan, full_shop, invent_feature

# What even the barest shop has.
BASIC_FIELDS = {
    "name",
    "jobs",
    "machines",
    "operations",
    "first_operation",
    "first_option",
    "option_machine",
    "option_time",
    "time_scale",
}
# Those that change with the clock, and must change together.
TIMED_FIELDS = {
    "time_scale",
    "start",
    "option_time",
    "wait",
    "orders.release",
    "orders.due",
    "changeovers",
    "calendars",
    "reasons",
    "resources",
    "progress",
}
BARE_SHOP = build_instance("bare", {"J": {"1": {"M": (1, 0)}}}, has_costs=False)


def test_each_field_of_a_shop_is_basic_or_belongs_to_one_feature():
    claimed = [name for feature in features.FEATURES for name in feature.fields]
    assert sorted([*BASIC_FIELDS, *claimed]) == sorted(field_values(BARE_SHOP))


def test_the_table_lists_every_feature():
    defined = {value for value in vars(features).values() if isinstance(value, features.Feature)}
    assert set(features.FEATURES) == defined


def test_the_full_shop_has_every_feature_and_the_bare_one_none():
    assert features.features_of(full_replan()) == list(features.FEATURES)
    assert features.features_of(BARE_SHOP) == []


def test_every_field_survives_being_stored():
    shop = full_replan()
    stored = instance_from_json(json.loads(json.dumps(instance_to_json(shop))))
    assert differing_fields(shop, stored) == set()


def test_a_stored_replan_passes_every_field_on_to_the_shop_that_it_is_checked_against(tmp_path):
    replan = full_replan()
    write_result(result_of_point(point_of(right_shift_repair(replan), ("cost",))), tmp_path / "result.json")
    assert differing_fields(replan, read_result(tmp_path / "result.json", full_shop()).instance) == set()


def test_every_field_survives_in_the_residual_instance():
    shop = full_replan(now=0)
    assert differing_fields(shop, ResidualInstance(shop).shop) == {"progress"}


def test_every_array_of_the_residual_instance_is_cut_to_its_size():
    whole = full_replan()
    residual = ResidualInstance(whole).shop
    assert len(residual.operations) < len(whole.operations)
    cut = field_values(residual)
    for name, value in field_values(whole).items():
        if isinstance(value, list) and len(value) == len(whole.operations) and not name.startswith("option_"):
            assert len(cut[name]) == len(residual.operations), name


def test_another_clock_changes_every_time_and_nothing_else():
    shop = full_replan()
    in_minutes = reclocked(shop, Scale(0, "min"), shop.start - timedelta(hours=5))
    assert differing_fields(shop, in_minutes) == TIMED_FIELDS
    assert right_shift_repair(in_minutes).end.tolist() == (60 * right_shift_repair(shop).end + 300).tolist()


def test_an_added_machine_changes_only_what_is_kept_by_machine():
    shop = full_replan()
    assert differing_fields(shop, with_machines(shop, ["Old saw"])) == {"machines", "calendars", "changeovers"}


def test_a_result_gets_the_oldest_format_that_holds_its_shop():
    assert format_for(BARE_SHOP) == 1
    assert format_for(full_shop(FULL_SPEC)) == 2
    assert format_for(full_shop()) == 3
    assert format_for(full_replan()) == 3


def test_padding_changes_only_the_times_and_the_clock():
    shop = full_replan()
    assert differing_fields(shop, padded_shop(shop)) == TIMED_FIELDS - {"start"} | {"allowance"}


@pytest.mark.parametrize(
    "use",
    [
        lower_bounds,
        Timetable,
        instance_to_json,
        fingerprint_of,
        format_for,
        lambda shop: violations(Schedule(shop, np.array([0]), np.array([0]))),
    ],
)
def test_an_unknown_feature_is_refused_by_name(monkeypatch, use):
    invent_feature(monkeypatch)
    with pytest.raises(InputError, match="cannot take operators, which bare has"):
        use(BARE_SHOP)
