import csv

from hypothesis import given

from fjsp.bounds.ideal import lower_bounds
from fjsp.formats import read_instance
from fjsp.model.routings import build_instance
from fjsp.timing.objectives import OBJECTIVES
from tests.exhaustive import all_values
from tests.support import SHARED, instances, needs_shared


@given(instances(jobs=3, operations=2, machines=3))
def test_no_schedule_beats_a_bound_and_the_sums_are_attained(instance):
    best = dict(zip(OBJECTIVES, all_values(instance).min(axis=0), strict=True))
    bounds = lower_bounds(instance)
    assert [name for name in OBJECTIVES if bounds[name] > best[name]] == []
    assert bounds["cost"] == best["cost"]
    assert bounds["total-workload"] == best["total-workload"]


def test_a_slow_machine_counts_for_less():
    routings = {f"J{job}": {"1": {"fast": (1, 0), "slow": (3, 0)}} for job in range(40)}
    assert lower_bounds(build_instance("uneven", routings))["makespan"] == 30


@needs_shared
def test_no_bound_exceeds_a_published_schedule():
    with (SHARED / "instances/best_known.csv").open() as file:
        for row in list(csv.DictReader(file))[::4]:
            instance = read_instance(SHARED / f"instances/{row['family']}/{row['instance']}.fjs").instance
            assert lower_bounds(instance)["makespan"] <= int(row["upper"]), row
