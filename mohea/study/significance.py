"""Tests of whether one sample of indicator values is lower than another."""

from collections.abc import Mapping, Sequence
from itertools import permutations
from typing import NamedTuple

import numpy as np
from scipy import stats

from mohea.study.fronts import Floats

ALPHA = 0.05  # a p-value below this is marked as significant
_RESAMPLES = 9999  # the most relabellings in a permutation test, so the smallest p-value is 0.0001
_LEAST_SPREAD = 1e-9  # differences that lie closer together than this count as all the same


class PairwiseTest(NamedTuple):
    """The evidence that one sample is lower than another."""

    p: float  # of Fisher's permutation test
    holm: float  # that p-value after Holm's correction
    effect: float  # Vargha and Delaney's A


class MeanTest(NamedTuple):
    """The p-values of a t-test under its three alternatives."""

    differ: float
    first_lower: float
    second_lower: float


def compare_all(samples: Mapping[str, Floats]) -> dict[tuple[str, str], PairwiseTest]:
    """A test for every ordered pair of samples. These pairs are the family that Holm's correction covers."""
    pairs = list(permutations(samples, 2))
    p_values = [fisher(samples[first], samples[second]) for first, second in pairs]
    return {
        (first, second): PairwiseTest(p, corrected, vargha_delaney(samples[first], samples[second]))
        for (first, second), p, corrected in zip(pairs, p_values, holm(p_values), strict=True)
    }


def fisher(first: Floats, second: Floats) -> float:
    """The one-sided p-value of Fisher's permutation test that `first` is lower. It is exact for small samples.

    Ties and the observed labelling count against significance. PISA's fisher-indep counts neither, and so finds
    each of two constant, equal samples better than the other.
    """
    pooled = np.concatenate([first, second])
    # SciPy wants two values a sample. With one, a relabelling just picks that value from the pool.
    if len(first) == 1:
        return float(np.mean(pooled <= first[0]))
    if len(second) == 1:
        return float(np.mean(pooled >= second[0]))

    shifted = (first - pooled.min(), second - pooled.min())  # SciPy's tolerance for ties is relative to the sum
    seeded = np.random.default_rng(0)  # so that the same runs give the same tables
    test = stats.permutation_test(shifted, _first_sum, alternative="less", n_resamples=_RESAMPLES, random_state=seeded)
    return float(test.pvalue)


def _first_sum(first: Floats, _second: Floats, axis: int) -> Floats:
    return first.sum(axis=axis)


def holm(p_values: Sequence[float]) -> list[float]:
    """The p-values after Holm's step-down correction, in the order given."""
    ascending = np.argsort(p_values)
    tests_left = np.arange(len(p_values), 0, -1)
    corrected = np.empty(len(p_values))
    corrected[ascending] = np.maximum.accumulate(np.sort(p_values) * tests_left)
    return [min(1.0, float(p)) for p in corrected]


def vargha_delaney(first: Floats, second: Floats) -> float:
    """The chance that a value of `first` is lower than one of `second`, ties counting half."""
    signs = np.sign(second - first[:, None])  # for every pair: 1 for a win, 0 for a tie, -1 for a loss
    return float(1 + signs.mean()) / 2


def paired_t(first: Floats, second: Floats) -> MeanTest:
    """The paired t-test. Where the differences do not vary, t has no value, and the sign test answers instead."""
    differences = first - second
    if np.ptp(differences) > _LEAST_SPREAD:
        first_lower = float(stats.ttest_1samp(differences, 0, alternative="less").pvalue)
        second_lower = float(stats.ttest_1samp(differences, 0, alternative="greater").pvalue)
    else:
        chance_of_one_sign = 0.5 ** len(differences)
        first_lower = chance_of_one_sign if differences.max() < 0 else 1.0
        second_lower = chance_of_one_sign if differences.min() > 0 else 1.0
    differ = min(1.0, 2 * min(first_lower, second_lower))
    return MeanTest(differ, first_lower, second_lower)
