"""The graph's kernels, run as plain Python, against naive versions."""

from graphlib import TopologicalSorter
from itertools import pairwise

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from fjsp.model.instance import build_instance
from fjsp.model.objectives import OBJECTIVES
from tests.support import instances
from variator.search.shop import shop_of
from variator.tuned.tabu.graph import build, makespan_of, move, new_graph
from variator.tuned.tabu.insertion import best_earlier_slot, best_later_slot, best_slot, critical_path
from variator.tuned.tabu.tabu_list import Tenure, ban_return, new_tabu

shops = given(st.one_of(instances(longest=1), instances()), st.integers(0, 2**32))


def random_graph(instance, rng):
    shop = shop_of(instance, OBJECTIVES)
    option = rng.integers(shop.first_option[:-1], shop.first_option[1:], dtype=np.uint32)
    order = rng.permutation(shop.job).argsort(kind="stable").argsort().astype(np.uint32)
    graph = new_graph(shop)
    build(shop, graph, option, order)
    return shop, graph


def sequences(graph):
    return [graph.sequence[first:end].tolist() for first, end in zip(graph.first_slot, graph.end_slot, strict=True)]


def assert_consistent(shop, graph):
    """Recompute everything from the machine sequences. TopologicalSorter raises on a cycle."""
    count = shop.operations
    arcs = [(a, a + 1) for a in range(count - 1) if shop.job[a] == shop.job[a + 1]]
    arcs += [arc for sequence in sequences(graph) for arc in pairwise(sequence)]
    order = list(TopologicalSorter({b: [a for a, to in arcs if to == b] for b in range(count)}).static_order())
    time, head, tail = shop.time[graph.option[:count]], {}, {}
    for b in order:
        head[b] = max((head[a] + time[a] for a, to in arcs if to == b), default=0)
    for a in reversed(order):
        tail[a] = time[a] + max((tail[b] for source, b in arcs if source == a), default=0)
    assert graph.head[:count].tolist() == [head[operation] for operation in range(count)]
    assert graph.tail[:count].tolist() == [tail[operation] for operation in range(count)]
    assert makespan_of(shop, graph) == max(tail.values())
    assert graph.load.tolist() == [time[sequence].sum() for sequence in sequences(graph)]
    assert graph.order[graph.position[:count]].tolist() == list(range(count))
    assert all(graph.position[a] < graph.position[b] for a, b in arcs)


@shops
def test_no_move_makes_a_cycle_and_updates_equal_recomputation(instance, seed):
    rng = np.random.default_rng(seed)
    shop, graph = random_graph(instance, rng)
    assert_consistent(shop, graph)
    for option in rng.integers(len(shop.time), size=25):
        operation, machine = instance.option_operation[option], shop.machine[option]
        first, last = graph.first_slot[machine], graph.end_slot[machine] - 1
        if option != graph.option[operation]:
            slot, estimate = best_slot(shop, graph, operation, option)
        elif rng.random() < 0.5:
            slot, estimate = (
                best_later_slot(shop, graph, new_tabu(shop), 0, operation, rng.integers(first, last + 1), last)[0],
                np.inf,
            )
        else:
            slot, estimate = (
                best_earlier_slot(shop, graph, new_tabu(shop), 0, operation, rng.integers(first, last + 1), first)[0],
                np.inf,
            )
        if slot >= 0:
            move(shop, graph, operation, option, slot)
            assert_consistent(shop, graph)
            assert operation in sequences(graph)[machine]
            assert graph.head[operation] + graph.tail[operation] <= estimate


@shops
def test_the_best_slot_has_the_least_estimate_of_all(instance, seed):
    shop, graph = random_graph(instance, np.random.default_rng(seed))
    for option in set(range(len(shop.time))) - set(graph.option[:-1].tolist()):
        operation, nobody = instance.option_operation[option], shop.operations
        ready, rest = graph.end[shop.job_before[operation]], graph.tail[shop.job_after[operation]]
        neighbours = pairwise([nobody, *sequences(graph)[shop.machine[option]], nobody])
        least = min(max(ready, graph.end[a]) + max(rest, graph.tail[b]) for a, b in neighbours)
        assert best_slot(shop, graph, operation, option)[1] == least + shop.time[option]


@shops
def test_a_critical_path_is_a_chain_as_long_as_the_schedule(instance, seed):
    rng = np.random.default_rng(seed)
    shop, graph = random_graph(instance, rng)
    path, makespan = np.zeros(shop.operations, np.uint32), makespan_of(shop, graph)
    path = path[: critical_path(shop, graph, makespan, path, rng)]
    assert graph.time[path].sum() == makespan
    assert all(earlier in (shop.job_before[later], graph.machine_before[later]) for later, earlier in pairwise(path))


def test_a_reversed_pair_stays_reversed_until_its_ban_ends():
    instance = build_instance("queue", {job: {"1": {"M": (1, 0)}} for job in "AB"})
    shop, graph = random_graph(instance, rng := np.random.default_rng(1))
    tabu, (first, second), slot = new_tabu(shop), sequences(graph)[0], graph.first_slot[0]
    ban_return(graph, tabu, Tenure(0.0, 5), (first, first, slot + 2), 0, 2, rng)
    move(shop, graph, first, first, slot + 2)
    assert sequences(graph) == [[second, first]]
    assert [best_later_slot(shop, graph, tabu, step, second, slot, slot + 1)[0] for step in (4, 10)] == [-1, slot + 2]
    assert [best_earlier_slot(shop, graph, tabu, step, first, slot, slot)[0] for step in (4, 10)] == [-1, slot]
