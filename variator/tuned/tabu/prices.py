"""Prices for time: what an hour of each machine and of each job is worth, when only totals count.

No machine's load and no job's length can exceed the makespan. For a given rate, the least `weight + rate * longest
total` is a linear program, and its dual shares the rate out among machines and jobs. An option's true expense is then
its weight, plus its time at the prices of its machine and its job. The dual is found by multiplicative weights (Arora,
Hazan and Kale, 2012).

An array *by resource* has an element for each machine, and then one for each job.
"""

import math
from typing import NamedTuple

import numpy as np

from variator.search.kernel import kernel
from variator.search.shop import MAKESPAN, Indices, Reals, Shop

RUNGS = 32  # rates at which the program is solved
TOP_RUNG = RUNGS - 1  # the one at which only time counts

_LOWEST_RATE = 0.003  # times the typical rate
_HIGHEST_RATE = 10  # times the typical rate, for the rung below the top
_TOP_RATE = 1000  # times the typical rate
_MOST_ROUNDS = 250  # for one rung
_FEWEST_ROUNDS = 5  # for one rung
_EFFORT = 30_000_000  # options looked at in all, which leaves a large shop fewer rounds
_KEPT_SHARE = 0.9  # a rung starts with this much of the shares of the rung above
_EVEN_SHARE = 0.1  # and this much of even shares, so that none has died out
_FIRST_STRIDE = 2.0  # of the multiplicative update
_STRIDE_DECAY = 0.01  # the stride falls to this share of the first
_LOAD_NUDGE = 1e-4  # of a machine's load, added to its times; it spreads operations over machines that are alike


class PriceLadder(NamedTuple):
    """The program solved at rising rates."""

    rate: Reals  # by rung: the weight that a tick of the longest total is worth
    share: Reals  # [rung, resource]: of the rate; a rung's shares add up to 1
    option: Indices  # [rung, operation]: an assignment that goes with them
    weight: Reals  # by rung: that assignment's total
    longest: Reals  # by rung: its longest load or job, in ticks


class _Balancing(NamedTuple):
    """The arrays in which one rung is solved."""

    share: Reals  # by resource
    total: Reals  # by resource: its time in the trial
    trial: Indices  # by operation: its option in this round
    best: Indices  # by operation: its option in the best round


def ladder_of(shop: Shop, weight: Reals) -> PriceLadder:
    """Solve the program for these weights of the options, from the top rung down."""
    rates = _typical_rate(shop, weight) * np.append(np.geomspace(_LOWEST_RATE, _HIGHEST_RATE, RUNGS - 1), _TOP_RATE)
    rounds = max(_FEWEST_ROUNDS, min(_MOST_ROUNDS, _EFFORT // (RUNGS * len(weight))))
    even = _even_shares(shop)
    shares = np.empty((RUNGS, len(even)))
    options = np.empty((RUNGS, shop.operations), np.uint32)
    longest = np.empty(RUNGS)
    above = even
    for rung in reversed(range(RUNGS)):
        shares[rung] = _KEPT_SHARE * above + _EVEN_SHARE * even
        arrays = _Balancing(shares[rung], np.empty(len(even)), np.empty(shop.operations, np.uint32), options[rung])
        longest[rung] = _balance(shop, weight, rates[rung], rounds, arrays)
        above = shares[rung]
    return PriceLadder(rates, shares, options, weight[options].sum(axis=1), longest)


def _typical_rate(shop: Shop, weight: Reals) -> float:
    """All the weight that there is to save, over the least mean load."""
    first = shop.first_option[:-1].astype(np.int64)
    saving = (np.maximum.reduceat(weight, first) - np.minimum.reduceat(weight, first)).sum() or 1.0
    least_work = np.minimum.reduceat(shop.time, first).sum()
    return saving / max(1, least_work) * shop.machines


def _even_shares(shop: Shop) -> Reals:
    """Half for the machines and half for the jobs. A job's length only counts where the makespan does."""
    job_share = shop.machines / shop.jobs if shop.wanted[MAKESPAN] else 0.0
    shares = np.concatenate((np.ones(shop.machines), np.full(shop.jobs, job_share)))
    return shares / shares.sum()


@kernel
def _balance(shop: Shop, weight: Reals, rate: float, rounds: int, arrays: _Balancing) -> float:
    """Raise the shares of the longest totals, in shrinking steps. Keep the best assignment, and give its longest."""
    share = arrays.share
    total = arrays.total
    least_objective = np.inf
    its_longest = 0.0
    for number in range(rounds):
        # Give each operation its cheapest option at the present prices.
        for resource in range(len(total)):
            total[resource] = 0
        spent = 0.0
        for operation in range(shop.operations):
            job = shop.machines + shop.job[operation]
            chosen = shop.first_option[operation]
            lowest = np.inf
            for option in range(shop.first_option[operation], shop.first_option[operation + 1]):
                machine = shop.machine[option]
                time = shop.time[option]
                priced_time = share[machine] * (time + _LOAD_NUDGE * total[machine]) + share[job] * time
                expense = weight[option] + rate * priced_time
                if expense < lowest:
                    chosen = option
                    lowest = expense
            arrays.trial[operation] = chosen
            total[shop.machine[chosen]] += shop.time[chosen]
            if shop.wanted[MAKESPAN]:
                total[job] += shop.time[chosen]
            spent += weight[chosen]

        longest = 1.0
        for resource in range(len(total)):
            longest = max(longest, total[resource])
        if spent + rate * longest < least_objective:
            least_objective = spent + rate * longest
            its_longest = longest
            for operation in range(shop.operations):
                arrays.best[operation] = arrays.trial[operation]

        # The further a resource is from the longest, the more of its share it loses.
        stride = _FIRST_STRIDE * _STRIDE_DECAY ** (number / rounds)
        share_sum = 0.0
        for resource in range(len(total)):
            share[resource] *= math.exp(stride * (total[resource] / longest - 1))
            share_sum += share[resource]
        for resource in range(len(total)):
            share[resource] /= share_sum
    return its_longest
