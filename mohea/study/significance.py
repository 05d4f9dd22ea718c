"""Tests of whether one sample of indicator values is lower than another."""

from collections.abc import Mapping, Sequence
from itertools import permutations
from typing import NamedTuple

import numpy as np
from scipy import stats

from mohea.study.fronts import Floats

ALPHA = 0.05
RESAMPLES = 9999  # so the smallest p-value is 0.0001


class PairwiseTest(NamedTuple):
    """The evidence that one sample is lower than another."""

    p: float
    holm: float
    effect: float


class MeanTest(NamedTuple):
    """The p-values of a t-test under its three alternatives."""

    differ: float
    first_lower: float
    second_lower: float


def compare_all(samples: Mapping[str, Floats]) -> dict[tuple[str, str], PairwiseTest]:
    """A verdict for every ordered pair. These pairs are the family that Holm's correction covers."""
    pairs = list(permutations(samples, 2))
    p_values = [fisher(samples[first], samples[second]) for first, second in pairs]
    return {
        (first, second): PairwiseTest(p, corrected, vargha_delaney(samples[first], samples[second]))
        for (first, second), p, corrected in zip(pairs, p_values, holm(p_values), strict=True)
    }


def fisher(first: Floats, second: Floats) -> float:
    """The one-sided p-value of Fisher's permutation test that `first` is lower; exact for small samples.

    Ties and the observed labelling count against significance. PISA's fisher-indep counts neither, and so finds
    each of two constant, equal samples better than the other.
    """
    pooled = np.concatenate([first, second])
    if len(first) == 1:  # SciPy wants two values a sample; with one, a relabelling just picks it
        return float(np.mean(pooled <= first[0]))
    if len(second) == 1:
        return float(np.mean(pooled >= second[0]))
    samples = (first - pooled.min(), second - pooled.min())  # SciPy's tolerance for ties is relative to the sum
    seeded = np.random.default_rng(0)  # the same runs give the same tables
    test = stats.permutation_test(samples, _first_sum, alternative="less", n_resamples=RESAMPLES, random_state=seeded)
    return float(test.pvalue)


def _first_sum(first: Floats, _second: Floats, axis: int) -> Floats:
    total: Floats = first.sum(axis=axis)
    return total


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's step-down correction, in the order given."""
    order = np.argsort(p_values)
    corrected = np.empty(len(order))
    corrected[order] = np.maximum.accumulate(np.sort(p_values) * np.arange(len(order), 0, -1))
    return [min(1.0, float(p)) for p in corrected]


def vargha_delaney(first: Floats, second: Floats) -> float:
    """The chance that a value of `first` is lower than one of `second`, ties counting half."""
    return float(1 + np.sign(second - first[:, None]).mean()) / 2


def paired_t(first: Floats, second: Floats) -> MeanTest:
    """The paired t-test. Where the differences do not vary, t has no value, and the sign test answers instead."""
    differences = first - second
    if np.ptp(differences) > 1e-9:
        lower = float(stats.ttest_1samp(differences, 0, alternative="less").pvalue)
        higher = float(stats.ttest_1samp(differences, 0, alternative="greater").pvalue)
    else:
        unanimous = 0.5 ** len(differences)
        lower = unanimous if differences.max() < 0 else 1.0
        higher = unanimous if differences.min() > 0 else 1.0
    return MeanTest(min(1.0, 2 * min(lower, higher)), lower, higher)
