import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mohea
from fjsp.timing.objectives import OBJECTIVES
from pisa_protocol import read_parameters
from tests.support import ROOT, instances
from variator.paper.annealing import anneal, cooling_of, new_annealer, worsening
from variator.paper.chromosomes import random_genes, to_paper
from variator.paper.decoder import decode, new_decoder
from variator.paper.variation import GeneCounts, altered_genes, cross, mutate
from variator.search.front import EMPTY_FRONT
from variator.search.new_points import collected, empty_new_points
from variator.search.shop import WIDTH, shop_of
from variator.settings import Settings

LARGE = shop_of(mohea.read("mf05-standin"), ("makespan", "cost"))
BRIEF = cooling_of(Settings(initial_temperature=1, final_temperature=0.05, cooling_rate=0.5, omega=2))


def assert_legal(instance, genes):
    count = len(instance.operations)
    assert instance.option_operation[genes[:count]].tolist() == list(range(count))
    assert (np.sort(genes[count:].reshape(len(instance.machines), -1)) == np.arange(len(instance.jobs))).all()


def annealed(function, shop, genes, seed):
    """The annealer where it ends, its number of steps, and the new points that it met."""
    values = np.array(decode(shop, new_decoder(shop), genes), np.int64)
    annealer = new_annealer(shop, genes.copy(), values, GeneCounts(1, 1))
    new_points = empty_new_points(shop.operations, EMPTY_FRONT, 99)
    steps = function(shop, annealer, BRIEF, new_points, np.random.default_rng(seed), np.zeros(1, int))
    return annealer, steps, collected(new_points)


def in_paper_notation(population):
    return np.array([np.concatenate(to_paper(LARGE, genes)) for genes in population])


def test_the_config_and_the_defaults_are_the_papers_values():
    config = read_parameters(ROOT / "configs/paper_param.txt", Settings)
    assert config == Settings(instance="mf01", algorithm="paper", maxgen=250, outputfile="fjsp_output.json")
    assert altered_genes(LARGE, config) == (11, 1)
    levels = [850 * 0.95**level for level in range(222)]
    assert levels[-1] >= 0.01 > levels[-1] * 0.95
    assert cooling_of(config).steps.tolist() == [math.floor(1 / temperature) + 10 for temperature in levels]


def test_uniform_crossover_exchanges_about_half_of_the_genes_in_place():
    rng = np.random.default_rng(1)
    parents = random_genes(LARGE, 401, rng)
    children = parents.copy()
    cross(LARGE, children, 0.9, rng)
    before = in_paper_notation(parents)
    after = in_paper_notation(children)
    pairs_before = before[:400].reshape(200, 2, -1)
    pairs_after = after[:400].reshape(200, 2, -1)
    assert (np.sort(pairs_before, axis=1) == np.sort(pairs_after, axis=1)).all()
    assert (before != after)[:, LARGE.operations :].mean() == pytest.approx(0.45, abs=0.04)
    assert (before[400] == after[400]).all()  # it has no partner


def test_two_swap_only_moves_genes():
    rng = np.random.default_rng(1)
    (genes,) = random_genes(LARGE, 1, rng)
    before = to_paper(LARGE, genes)
    mutate(LARGE, genes, GeneCounts(11, 1), rng)
    for old, new, most in zip(before, to_paper(LARGE, genes), (12, 2), strict=True):
        assert sorted(old) == sorted(new)
        assert 0 < np.not_equal(old, new).sum() <= most


@given(instances(), st.integers(0, 2**32))
def test_no_operator_gives_an_operation_a_machine_that_is_not_its_own(instance, seed):
    shop = shop_of(instance, OBJECTIVES)
    rng = np.random.default_rng(seed)
    population = random_genes(shop, 2, rng)
    cross(shop, population, 1.0, rng)
    mutate(shop, population[0], GeneCounts(shop.operations, shop.machines), rng)
    end, steps, new_points = annealed(anneal, shop, population[0], seed)
    for row in (*population, end.genes):
        assert_legal(instance, row)
    assert end.values.tolist() == list(decode(shop, new_decoder(shop), end.genes))
    assert steps == BRIEF.steps.sum()
    assert len(new_points) > 0


def test_annealing_is_the_same_compiled_and_plain():
    (genes,) = random_genes(LARGE, 1, np.random.default_rng(2))
    compiled, _, _ = annealed(anneal, LARGE, genes, 5)
    plain, _, _ = annealed(getattr(anneal, "py_func", anneal), LARGE, genes, 5)
    assert compiled.genes.tolist() == plain.genes.tolist()


def test_delta_is_the_largest_relative_worsening_and_survives_a_zero():
    unused = (0,) * (WIDTH - 2)
    assert worsening(np.array([10, 100, *unused]), (12, 150, *unused)) == 0.5
    assert worsening(np.array([10, 100, *unused]), (9, 90, *unused)) == 0
    assert worsening(np.array([10, 0, *unused]), (9, 3, *unused)) == 3
