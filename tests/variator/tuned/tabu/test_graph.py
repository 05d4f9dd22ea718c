"""The graph's kernels, run as plain Python, against naive versions."""

from graphlib import TopologicalSorter
from itertools import pairwise

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from fjsp.model.routings import build_instance
from fjsp.timing.objectives import OBJECTIVES
from tests.support import instances
from variator.search.shop import shop_of
from variator.tuned.tabu.critical_path import critical_path
from variator.tuned.tabu.graph import build, makespan_of, move, new_graph
from variator.tuned.tabu.insertion import NO_SLOT, best_earlier_slot, best_later_slot, best_slot
from variator.tuned.tabu.tabu_list import Move, Tenure, ban_return, new_tabu_list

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
    time = shop.time[graph.option[:count]]
    head = {}
    tail = {}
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
        operation = instance.option_operation[option]
        machine = shop.machine[option]
        first = graph.first_slot[machine]
        last = graph.end_slot[machine] - 1
        no_bans = new_tabu_list(shop)
        estimate = np.inf  # only that for another machine is an upper bound
        if option != graph.option[operation]:
            slot, estimate = best_slot(shop, graph, operation, option)
        elif rng.random() < 0.5:
            slot, _ = best_later_slot(shop, graph, no_bans, 0, operation, rng.integers(first, last + 1), last)
        else:
            slot, _ = best_earlier_slot(shop, graph, no_bans, 0, operation, rng.integers(first, last + 1), first)
        if slot != NO_SLOT:
            move(shop, graph, operation, option, slot)
            assert_consistent(shop, graph)
            assert operation in sequences(graph)[machine]
            assert graph.head[operation] + graph.tail[operation] <= estimate


@shops
def test_the_best_slot_has_the_least_estimate_of_all(instance, seed):
    shop, graph = random_graph(instance, np.random.default_rng(seed))
    for option in set(range(len(shop.time))) - set(graph.option[:-1].tolist()):
        operation = instance.option_operation[option]
        dummy = shop.operations
        ready = graph.end[shop.job_predecessor[operation]]
        rest = graph.tail[shop.job_successor[operation]]
        neighbours = pairwise([dummy, *sequences(graph)[shop.machine[option]], dummy])
        least = min(max(ready, graph.end[a]) + max(rest, graph.tail[b]) for a, b in neighbours)
        _, estimate = best_slot(shop, graph, operation, option)
        assert estimate == least + shop.time[option]


@shops
def test_a_critical_path_is_a_chain_as_long_as_the_schedule(instance, seed):
    rng = np.random.default_rng(seed)
    shop, graph = random_graph(instance, rng)
    path = np.zeros(shop.operations, np.uint32)
    makespan = makespan_of(shop, graph)
    path = path[: critical_path(shop, graph, makespan, path, rng)]
    assert graph.time[path].sum() == makespan
    assert all(
        earlier in (shop.job_predecessor[later], graph.machine_predecessor[later]) for later, earlier in pairwise(path)
    )


def test_a_reversed_pair_stays_reversed_until_its_ban_ends():
    instance = build_instance("queue", {job: {"1": {"M": (1, 0)}} for job in "AB"})
    rng = np.random.default_rng(1)
    shop, graph = random_graph(instance, rng)
    tabu = new_tabu_list(shop)
    first, second = sequences(graph)[0]
    slot = graph.first_slot[0]
    reversal = Move(score=0.0, operation=first, option=first, slot=slot + 2)
    ban_return(graph, tabu, Tenure(option_share=0.0, pair=5), reversal, 0, 2, rng)
    move(shop, graph, reversal.operation, reversal.option, reversal.slot)
    assert sequences(graph) == [[second, first]]

    def slots_to_undo_it(step):
        later, _ = best_later_slot(shop, graph, tabu, step, second, slot, slot + 1)
        earlier, _ = best_earlier_slot(shop, graph, tabu, step, first, slot, slot)
        return [later, earlier]

    assert slots_to_undo_it(step=4) == [NO_SLOT, NO_SLOT]
    assert slots_to_undo_it(step=10) == [slot + 2, slot]
