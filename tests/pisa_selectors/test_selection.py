from decimal import Decimal, localcontext

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from pisa_protocol import Config
from pisa_selectors import ibea, nsga2, spea2
from pisa_selectors.common import scaled

VARIANTS = {
    "epsilon": (ibea, {}),
    "hypervolume": (ibea, {"indicator": 1}),
    "tiny kappa": (ibea, {"kappa": 1e-9}),
    "nsga2": (nsga2, {}),
    "nsga2 normalized": (nsga2, {"normalize": True}),
    "spea2": (spea2, {}),
    "spea2 normalized": (spea2, {"normalize": True}),
}
every_selector = pytest.mark.parametrize("variant", VARIANTS)
pytestmark = pytest.mark.filterwarnings("error")


def select(variant, pool, alpha, mu=5, **parameters):
    module, defaults = VARIANTS[variant]
    pool = np.asarray(pool, dtype=float)
    config = Config(alpha, mu, len(pool) - alpha, pool.shape[1])
    return module.select(pool, config, module.Parameters(**defaults | parameters), np.random.default_rng(1))


@every_selector
@given(data=st.data())
def test_any_pool_gives_alpha_distinct_members_and_mu_parents_among_them(variant, data):
    values = st.sampled_from([0.0, 1.0, 2.0, -3.0, 1e12, 1e-300, 1.7e308, -1.7e308])
    pool = data.draw(arrays(float, st.tuples(st.integers(1, 12), st.integers(1, 5)), elements=values))
    alpha = data.draw(st.integers(1, len(pool)))
    mu = data.draw(st.integers(1, 15))
    archive, parents = select(variant, pool, alpha, mu)
    assert len(set(archive)) == len(archive) == alpha
    assert len(parents) == mu
    assert set(parents) <= set(archive)


@every_selector
@pytest.mark.parametrize(
    "shape", [lambda x: [0 * x + 5, x], lambda x: [x, 0 * x], lambda x: [x - 50, 1e12 * x], lambda x: [x]]
)
def test_a_chain_keeps_its_best_whatever_is_constant_negative_or_huge(variant, shape):
    x = np.random.default_rng(0).permutation(11).astype(float)
    archive, _ = select(variant, np.column_stack(shape(x)), 3)
    assert sorted(x[archive]) == [0, 1, 2]


@every_selector
def test_large_tournaments_choose_the_best(variant):
    assert set(select(variant, [[2, 2], [0, 0], [1, 1], [3, 3]], 3, tournament=200).parents) == {1}


@pytest.mark.parametrize("variant", ["epsilon", "hypervolume", "nsga2 normalized", "spea2 normalized"])
def test_scaling_an_objective_changes_nothing(variant):
    pool = np.random.default_rng(2).dirichlet([1, 1, 1], 41)
    assert set(select(variant, pool, 17).archive) == set(select(variant, pool * [1, 1e12, 1e-3], 17).archive)


@pytest.mark.parametrize("dim", [2, 3, 5])
def test_the_hypervolume_indicator_agrees_with_geometry(dim):
    points = np.random.default_rng(dim).random((12, dim))
    rho = 1.1
    indicator = ibea.hypervolume_indicator(points, rho)

    def volume(*members):
        return moocore.hypervolume(np.array(members), ref=[rho] * dim) / rho**dim

    for a, b in np.ndindex(indicator.shape):
        covered = volume(points[b]) if (points[a] <= points[b]).all() else volume(points[a], points[b])
        assert indicator[a, b] == pytest.approx(covered - volume(points[a]), abs=1e-12)


@pytest.mark.parametrize("kappa", [2, 0.05, 0.039, 0.005, 1e-5])
@pytest.mark.parametrize("seed", range(3))
def test_ibea_agrees_with_sums_made_afresh_in_high_precision(kappa, seed):
    pool = np.random.default_rng(seed).random((24, 2))
    shift = (scaled(pool)[:, None] - scaled(pool)).max(axis=2)
    with localcontext(prec=50):
        terms = [[(-Decimal(value) / Decimal(kappa)).exp() for value in row] for row in shift / np.abs(shift).max()]
        alive = list(range(len(pool)))
        while len(alive) > 5:
            alive.remove(max(alive, key=lambda b: sum(terms[a][b] for a in alive if a != b)))
    assert select("epsilon", pool, 5, kappa=kappa).archive.tolist() == alive


@pytest.mark.parametrize("seed", range(5))
def test_spea2_thins_as_the_definition_says(seed):
    points = np.random.default_rng(seed).dirichlet([1, 1, 1], 30)
    alive = list(range(len(points)))
    while len(alive) > 7:
        alive.remove(min(alive, key=lambda a: sorted(np.linalg.norm(points[a] - points[b]) for b in alive)))
    assert select("spea2", points, 7).archive.tolist() == alive


def test_spea2_drops_the_most_repeated_copies_first():
    pool = np.array([[0, 9]] * 5 + [[5, 5]] * 2 + [[9, 0]])
    assert sorted(pool[select("spea2", pool, 5).archive, 0]) == [0, 0, 5, 5, 9]


@given(arrays(float, (15, 3), elements=st.integers(0, 3)))
def test_nsga2_ranks_agree_with_moocore(pool):
    rank = moocore.pareto_rank(pool)
    expected = [np.flatnonzero(rank == level).tolist() for level in np.unique(rank)]
    assert [front.tolist() for front in nsga2.fronts(pool)] == expected
