"""`prove` on shops with people, tools and a supplier, against every schedule of the naive scheduler."""

import time
from dataclasses import replace

import moocore
import numpy as np
import pytest

from fjsp.model.build.builder import build_shop
from fjsp.results.result import point_of, problems, result_of_point
from fjsp.timing.objectives import OBJECTIVES
from mohea.proving.prover import Prover
from tests.crew_shops import NaiveCrews, random_crew_spec, schedule_of


def proved_and_exact(spec, objectives):
    """What the prover makes of one random plan, and the true front."""
    naive = NaiveCrews(spec)
    placements = naive.random_placements(np.random.default_rng(0))
    schedule = schedule_of(build_shop("shop", spec), placements, naive.schedule(placements)[0])
    prover = Prover(result_of_point(point_of(schedule, objectives)))
    prover.run(time.monotonic() + 600, lambda result: None)
    every = np.array([values for _, values in naive.every_schedule()], float)
    points = np.unique(every[:, [OBJECTIVES.index(name) for name in objectives]], axis=0)
    return prover.result, points[moocore.is_nondominated(points)].tolist()


def values_of(points):
    return [list(map(float, point.values)) for point in points]


@pytest.mark.parametrize("objectives", [("tardiness", "cost"), ("makespan", "max-workload")])
@pytest.mark.parametrize("seed", range(8))
def test_whatever_is_called_optimal_is_so(objectives, seed):
    result, exact = proved_and_exact(random_crew_spec(200 + seed, jobs=3, steps=1), objectives)
    assert problems(result) == []
    assert all(point in exact for point in values_of(one for one in result.front if result.is_optimal(one.ticks)))


@pytest.mark.parametrize("seed", range(8))
def test_without_calendars_the_whole_front_is_proved(seed):
    spec = random_crew_spec(300 + seed, jobs=3, steps=1, least_time=1)
    always_open = replace(
        spec,
        machines=[machine._replace(calendar="") for machine in spec.machines],
        resources=[resource._replace(calendar="") for resource in spec.resources],
        downtime=[],
    )
    result, exact = proved_and_exact(always_open, ("makespan", "cost"))
    assert values_of(result.front) == exact
    assert all(result.is_optimal(point.ticks) for point in result.front)
