from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mohea
from fjsp.model.schedule import Schedule
from fjsp.results.result import problems
from fjsp.timing.checker import violations
from fjsp.timing.objectives import OBJECTIVES, measure
from tests.exhaustive import exact_front
from tests.support import instances
from variator.run.generations import SearchRun
from variator.run.observer import Observer
from variator.run.state import result_of
from variator.search.front import EMPTY_FRONT
from variator.search.new_points import collected, empty_new_points
from variator.search.shop import shop_of
from variator.settings import Settings
from variator.tuned.tabu.first_order import dispatch_order
from variator.tuned.tabu.graph import build, new_graph
from variator.tuned.tabu.move_choice import NO_CAP
from variator.tuned.tabu.prices import ladder_of
from variator.tuned.tabu.tabu_list import Tenure
from variator.tuned.tabu.walk import WalkSettings, new_walker, walk

SUBSETS = [subset for size in range(1, 5) for subset in combinations(OBJECTIVES[:4], size)]


def searched(instance, objectives, generations):
    """A search in this process, with every offspring a parent."""
    chosen = Settings(objectives=",".join(objectives), maxgen=generations, population=12, offspring=12, threads=1)
    run = SearchRun(instance, chosen.completed(instance), Observer(print, supervised=False), lambda: False)
    while run.advance(run.state.latest, run.state.latest):
        pass
    run.finish()
    return result_of(run.state, instance)


@pytest.mark.parametrize("objectives", SUBSETS, ids=",".join)
@settings(max_examples=10)
@given(instances(jobs=3, operations=2, machines=3))
def test_tiny_shops_match_exhaustive_enumeration(objectives, instance):
    result = searched(instance, objectives, 6)
    assert problems(result) == []
    assert [list(point.ticks) for point in result.front] == exact_front(instance, objectives)


@given(
    instances(), st.integers(0, 2**32), st.sampled_from([0, 12, NO_CAP]), st.sampled_from([8, NO_CAP]), st.booleans()
)
def test_a_walk_finds_valid_schedules_and_the_same_ones_compiled_and_plain(instance, seed, cap, load_cap, ratchet):
    shop = shop_of(instance, OBJECTIVES)
    option = shop.first_option[:-1]
    weight = shop.cost.astype(float)
    how = WalkSettings(
        steps=30,
        cap=cap,
        load_cap=load_cap,
        ratchet=ratchet,
        penalty=1.0,
        noise=0.1,
        friction=0.2,
        tenure=Tenure(0.5, 3),
        weight=weight,
        expense=weight,
    )

    def walked(function):
        rng = np.random.default_rng(seed)
        walker = new_walker(shop, option, dispatch_order(shop, option, rng))
        new_points = empty_new_points(shop.operations, EMPTY_FRONT, 40)
        evaluations = function(shop, new_graph(shop), how, walker, new_points, rng, np.zeros(1, np.int64))
        found = collected(new_points)
        for values, solution in zip(found.values.tolist(), found.solutions, strict=True):
            schedule = Schedule(instance, instance.option_machine[solution.option], solution.start)
            assert violations(schedule) == []
            assert list(measure(schedule).values()) == values
        return {"evaluations": evaluations, "values": found.values.tolist(), "best": walker.start.tolist()}

    assert walked(walk) == walked(getattr(walk, "py_func", walk))


@given(instances())
def test_dispatching_never_leaves_a_machine_idle_while_a_job_waits_for_it(instance):
    shop = shop_of(instance, OBJECTIVES)
    option = shop.first_option[:-1]
    graph = new_graph(shop)
    build(shop, graph, option, dispatch_order(shop, option, np.random.default_rng(1)))
    assert violations(Schedule(instance, instance.option_machine[option], graph.head[:-1])) == []
    for operation in range(shop.operations):
        mates = np.flatnonzero(graph.machine[:-1] == graph.machine[operation])
        busy = {tick for other in mates for tick in range(graph.head[other], graph.end[other])}
        assert busy >= set(range(graph.end[shop.job_predecessor[operation]], graph.head[operation]))


def test_prices_come_close_to_the_best_assignment_at_every_rate():
    instance = mohea.read("mf01")
    shop = shop_of(instance, ("makespan", "cost"))
    ladder = ladder_of(shop, shop.cost.astype(float))
    every = np.array(list(product(*map(range, shop.first_option[:-1], shop.first_option[1:]))))
    totals = [shop.time[every].sum(axis=1, where=shop.machine[every] == machine) for machine in range(shop.machines)]
    totals += [shop.time[every[:, shop.job == job]].sum(axis=1) for job in range(shop.jobs)]
    for rate, share in zip(ladder.rate, ladder.share, strict=True):
        best = (shop.cost[every].sum(axis=1) + rate * np.max(totals, axis=0)).min()
        price = rate * (share[shop.machine] + share[shop.machines + instance.operation_job[instance.option_operation]])
        dual = np.minimum.reduceat(shop.cost + price * shop.time, instance.first_option[:-1]).sum()
        assert 0.9 * best <= dual <= best + 1e-6


def test_times_in_seconds_give_the_front_of_times_in_hours():
    hours = mohea.read("mf01")
    seconds = replace(hours, option_time=hours.option_time * 3600)
    found = searched(seconds, ("makespan", "cost"), 20).front
    assert [[point.ticks[0] / 3600, point.ticks[1]] for point in found] == exact_front(hours, ("makespan", "cost"))
