from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mohea.study.significance import PairwiseTest, compare_all, fisher, holm, paired_t, vargha_delaney

samples = st.lists(st.integers(0, 5), min_size=1, max_size=4)


@given(samples, samples)
def test_fisher_counts_every_relabelling_of_small_samples(first, second):
    sums = [sum(chosen) for chosen in combinations(first + second, len(first))]
    expected = np.mean([total <= sum(first) for total in sums])
    # Tenths above 1, like values of epsilon, make sums that tie only up to rounding.
    assert fisher(1 + np.array(first) / 10, 1 + np.array(second) / 10) == pytest.approx(expected)


@pytest.mark.parametrize("sample", [np.zeros(30), np.full(30, 1.1), np.linspace(1, 2, 30)])
def test_identical_samples_are_not_told_apart(sample):
    for test in compare_all({"one": sample, "other": sample}).values():
        assert test.p > 0.45
        assert test.holm > 0.9
        assert test.effect == 0.5


def test_separate_samples_claim_no_more_than_the_resampling_supports():
    tests = compare_all({"low": np.arange(30.0), "high": np.arange(30.0) + 100})
    assert tests["low", "high"] == pytest.approx(PairwiseTest(p=0.0001, holm=0.0002, effect=1))
    assert tests["high", "low"] == PairwiseTest(p=1, holm=1, effect=0)


def test_holm_steps_down_and_keeps_the_order():
    assert holm([0.04, 0.01, 0.03, 0.6, 0.7]) == pytest.approx([0.12, 0.05, 0.12, 1, 1])


def test_the_effect_size_counts_ties_half():
    assert vargha_delaney(np.array([1.0, 2.0]), np.array([2.0, 3.0])) == 3.5 / 4


def test_the_paired_t_test_on_students_sleep_data():
    first = np.array([0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0])
    second = np.array([1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4])
    assert paired_t(first, second) == pytest.approx((0.002833, 0.001416, 0.998584), abs=1e-6)


@pytest.mark.parametrize(
    ("pairs", "shift", "expected"), [(30, 0, (1, 1, 1)), (1, 1, (1, 0.5, 1)), (3, 0.1, (0.25, 0.125, 1))]
)
def test_differences_that_do_not_vary_get_the_sign_test(pairs, shift, expected):
    first = np.linspace(0, 1, pairs)
    assert paired_t(first, first + shift) == expected
