import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fjsp.model.routings import build_instance
from tests.support import instances
from variator.rivals import local_search
from variator.rivals.ants import Colony, deposit
from variator.rivals.genes import archived_genes, crossed, mutated, random_genes
from variator.rivals.local_search import Climber, _climb_each
from variator.rivals.mpica import shares
from variator.rivals.ranking import best_first, tournament
from variator.search.algorithm import Generation, SearchProblem
from variator.search.front import EMPTY_FRONT
from variator.search.shop import WIDTH, shop_of
from variator.search.workers import Workers
from variator.settings import Settings

ALL = ("makespan", "cost", "total-workload", "max-workload")
seeds = st.integers(0, 1000)


def naive_values(instance, row):
    """The objectives of a row of genes, which must be valid."""
    options, order = (part.tolist() for part in np.split(row, 2))
    assert instance.option_operation[options].tolist() == list(range(len(options)))
    assert sorted(order, key=lambda operation: instance.operation_job[operation]) == list(range(len(options)))
    job_free = {}
    machine_free = {}
    load = {}
    for operation in order:
        job = instance.operation_job[operation]
        machine = instance.option_machine[options[operation]]
        time = instance.option_time[options[operation]]
        job_free[job] = machine_free[machine] = max(job_free.get(job, 0), machine_free.get(machine, 0)) + time
        load[machine] = load.get(machine, 0) + time
    values = [max(job_free.values()), instance.option_cost[options].sum(), sum(load.values()), max(load.values())]
    return values + [0] * (WIDTH - len(values))


def values_of(instance, genes):
    return np.array([naive_values(instance, row) for row in genes])


def climber_for(shop, seed):
    generation = Generation(1, 1, np.random.default_rng(seed), EMPTY_FRONT, {})
    return Climber(SearchProblem(shop, np.zeros(WIDTH, np.int64), Settings(), Workers(1), None), generation)


@given(instances(), seeds)
def test_variation_and_ants_only_make_valid_genes(instance, seed):
    shop = shop_of(instance, ALL)
    rng = np.random.default_rng(seed)
    first = random_genes(shop, 4, rng)
    second = random_genes(shop, 4, rng)
    ants = Colony(4.0, 0.1).build(shop, deposit(shop, first), 4, rng)
    for genes in (first, crossed(shop, first, second, 0.5, rng), mutated(shop, first, 2, rng), ants):
        assert values_of(instance, genes).shape == (4, WIDTH)
    assert (crossed(shop, first, second, 0, rng) == first).all()
    assert (crossed(shop, first, second, 1, rng) == second).all()
    assert (mutated(shop, first, 0, rng) == first).all()


@given(instances(), seeds)
def test_a_climb_reports_true_values_and_loses_ground_only_for_a_discovery(instance, seed):
    shop = shop_of(instance, ALL)
    start = random_genes(shop, 6, np.random.default_rng(seed))
    climber = climber_for(shop, seed)
    climb = climber.climb(start, 15)
    assert (climb.values == values_of(instance, climb.genes)).all()
    assert (climb.met_new_point | (climb.values <= values_of(instance, start)).all(axis=1)).all()

    (new_points,) = climber.offspring(climb.population).new_points
    for reached in climb.values:
        assert (new_points.values <= reached).all(axis=1).any()
    for row in range(len(new_points)):
        restored = archived_genes(shop, new_points.take(np.array([row])), 1, np.random.default_rng(seed))
        assert (values_of(instance, restored) <= new_points.values[row]).all()


def test_the_kernel_agrees_with_plain_python_and_counts_each_decoding(monkeypatch):
    routing = {str(step): {"A": (step, 5), "B": (3, step), "C": (0, 9)} for step in range(1, 4)}
    shop = shop_of(build_instance("shop", dict.fromkeys("xyz", routing)), ALL)
    start = random_genes(shop, 5, np.random.default_rng(1))
    compiled = climber_for(shop, 2).climb(start, 30)

    decodings = []
    decode = local_search.decode_order
    monkeypatch.setattr(local_search, "_climb_each", getattr(_climb_each, "py_func", _climb_each))
    monkeypatch.setattr(local_search, "decode_order", lambda *given: decodings.append(1) or decode(*given))
    climber = climber_for(shop, 2)
    plain = climber.climb(start, 30)
    assert all((ours == theirs).all() for ours, theirs in zip(compiled, plain, strict=True))
    assert len(decodings) == 150
    assert climber.offspring(plain.population).evaluations == 150


def test_ants_choose_options_in_proportion_to_their_trails():
    shop = shop_of(build_instance("shop", {"job": {"1": {"A": (1, 1), "B": (1, 1)}}}), ALL)
    genes = Colony(4.0, 0.1).build(shop, np.array([0.29, 0.69, 0.0]), 5000, np.random.default_rng(1))
    assert genes[:, 0].mean() == pytest.approx(0.7, abs=0.02)


@given(st.lists(st.tuples(*[st.integers(0, 3)] * 3, st.just(0)), min_size=1, max_size=12))
def test_no_row_ranks_behind_one_that_it_dominates_unless_it_is_a_copy(rows):
    order = best_first(np.array(rows)).tolist()
    assert sorted(order) == list(range(len(rows)))
    leading = order[: len(set(rows))]
    assert set(leading) == {rows.index(row) for row in rows}
    for place, row in enumerate(leading):
        assert not any(all(np.less_equal(rows[later], rows[row])) for later in leading[place + 1 :])


def test_ends_and_lonely_points_win_within_a_rank():
    values = np.array([[1, 9, 0, 0], [0, 10, 0, 0], [6, 4, 0, 0], [2, 8, 0, 0], [10, 0, 0, 0], [11, 11, 0, 0]])
    assert best_first(values).tolist() == [1, 4, 2, 3, 0, 5]
    wins = np.bincount(tournament(values, 3000, 2, np.random.default_rng(1)))
    assert np.argsort(-wins).tolist() == [1, 4, 2, 3, 0, 5]


def test_merit_wins_children_but_never_all_of_them():
    assert shares(np.zeros(4)) == pytest.approx([0.25] * 4)
    assert shares(np.array([0.3, 0.1, 0, 0])) == pytest.approx([0.65, 0.25, 0.05, 0.05], abs=1e-4)
