import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from fjsp.generate.plain_shop import generate
from fjsp.model.schedule import Schedule
from fjsp.timing.checker import violations
from tests.support import instances
from variator.search.algorithm import Population
from variator.search.front import Solution
from variator.search.shop import WIDTH, shop_of
from variator.tuned.tabu.first_order import dispatch_order
from variator.tuned.tabu.graph import build, new_graph
from variator.tuned.tabu.pool import relinked, survivors
from variator.tuned.variation import genes_of


def timed(shop, option, order):
    graph = new_graph(shop)
    build(shop, graph, option, order)
    return Solution(option, graph.head[:-1].copy())


def any_solution(shop, rng):
    option = rng.integers(shop.first_option[:-1], shop.first_option[1:]).astype(np.uint32)
    return timed(shop, option, dispatch_order(shop, option, rng))


@given(instances(), st.integers(0, 2**32))
def test_a_relinked_child_is_valid_and_has_only_its_parents_machines(instance, seed):
    shop = shop_of(instance, ("makespan",))
    rng = np.random.default_rng(seed)
    origin = any_solution(shop, rng)
    guide = any_solution(shop, rng)
    child = timed(shop, *relinked(shop, origin, guide, rng))
    assert violations(Schedule(instance, instance.option_machine[child.option], child.start)) == []
    assert ((child.option == origin.option) | (child.option == guide.option)).all()


def test_the_pool_keeps_worse_but_different_schedules_rather_than_copies_of_its_best():
    shop = shop_of(generate("shop", [6] * 8, 5, 1, options=3), ("makespan",))
    rng = np.random.default_rng(1)
    solutions = [any_solution(shop, rng) for _ in range(13)]
    best, *different = (genes_of(solution.option, solution.start) for solution in solutions)
    copies = Population(np.array([best] * 12), np.full((12, WIDTH), 50))
    others = Population(np.array(different), np.arange(60, 72).repeat(WIDTH).reshape(12, WIDTH))
    assert survivors(shop, copies, others, generation=1).values[:, 0].tolist() == [50, *range(60, 69)]
