from itertools import product

import moocore
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fjsp.generate.plain_shop import generate
from fjsp.results.result import problems
from tests.support import instances
from variator.run.generations import SearchRun
from variator.run.observer import Observer
from variator.run.state import result_of
from variator.settings import Settings

rivals = pytest.mark.parametrize("algorithm", ["habc", "mpica"])
SHOP = generate("shop", [3] * 8, 5, seed=11, options=3)


def searched(instance, **keys):
    run = SearchRun(instance, Settings(threads=1, **keys).completed(instance), Observer(print, False), lambda: False)
    while run.advance(run.state.latest, run.state.survivors):
        pass
    run.finish()
    return result_of(run.state, instance)


def points(result):
    return [point.ticks for point in result.front]


@rivals
@settings(max_examples=20)
@given(
    instances(),
    st.sampled_from(["makespan", "makespan,cost", "max-workload,cost,makespan,total-workload"]),
    st.integers(1, 9),
    st.integers(1, 9),
)
def test_any_shop_objectives_and_sizes_give_a_checked_front(algorithm, instance, objectives, population, offspring):
    sizes = {"population": population, "offspring": offspring}
    assert problems(searched(instance, algorithm=algorithm, objectives=objectives, maxgen=13, **sizes)) == []


@rivals
def test_the_exact_front_of_a_small_shop_is_found(algorithm):
    # With one operation a job, a machine ends when its load does, so the assignments alone give every point.
    instance = generate("small", [1] * 7, 3, seed=5, options=3)
    options = np.array(list(product(*np.arange(21).reshape(7, 3))))
    machines = instance.option_machine[options]
    loads = [instance.option_time[options].sum(axis=1, where=machines == machine) for machine in range(3)]
    every = np.column_stack((np.max(loads, axis=0), instance.option_cost[options].sum(axis=1)))
    exact = sorted(map(tuple, moocore.filter_dominated(every).tolist()))
    assert len(exact) > 3
    assert points(searched(instance, algorithm=algorithm, maxgen=30)) == exact


@rivals
def test_the_search_beats_as_many_random_schedules(algorithm):
    found = searched(SHOP, algorithm=algorithm, population=12, max_evaluations=4500)
    assert 4500 <= found.counts["evaluations"] <= 5000
    random = searched(SHOP, algorithm=algorithm, population=5000, maxgen=0)
    assert moocore.epsilon_additive(points(found), points(random)) < 0


@rivals
def test_a_resumed_run_equals_an_unbroken_one(algorithm, tmp_path):
    keys = {"algorithm": algorithm, "population": 16, "seed": 3}
    stored = {"checkpoint": str(tmp_path / "state.npz"), "resume": True}
    searched(SHOP, maxgen=9, **keys, **stored)
    resumed = searched(SHOP, maxgen=25, **keys, **stored)
    unbroken = searched(SHOP, maxgen=25, **keys)
    assert [point.start for point in resumed.front] == [point.start for point in unbroken.front]
    assert resumed.counts["evaluations"] == unbroken.counts["evaluations"]
    assert points(searched(SHOP, maxgen=25, **keys | {"seed": 4})) != points(unbroken)
