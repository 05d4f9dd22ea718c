"""Prices for time: what an hour of each machine and of each job is worth, when only totals count.

No machine's load and no job's length can exceed the makespan. For a given rate, the least `weight + rate * longest
total` is a linear program, and its dual shares the rate out among machines and jobs. An option's true expense is then
its weight, plus its time at the prices of its machine and its job.
"""

import math
from typing import NamedTuple

import numpy as np

from variator.search.kernel import kernel
from variator.search.shop import MAKESPAN, Indices, Reals, Shop

RUNGS = 32
_ROUNDS = 250
_EFFORT = 30_000_000  # options looked at in all


class Ladder(NamedTuple):
    """The program solved at rising rates."""

    rate: Reals
    share: Reals  # [rung, machine or else job]; a rung's shares add up to 1
    option: Indices  # [rung, operation]: an assignment that goes with them
    weight: Reals  # that assignment's total
    longest: Reals  # and its longest load or job


def ladder_of(shop: Shop, weight: Reals) -> Ladder:
    first = shop.first_option[:-1].astype(np.int64)
    saving = (np.maximum.reduceat(weight, first) - np.minimum.reduceat(weight, first)).sum() or 1.0
    typical = saving / max(1, np.minimum.reduceat(shop.time, first).sum()) * shop.machines
    rates = typical * np.append(np.geomspace(0.003, 10, RUNGS - 1), 1000)
    even = np.concatenate(
        (np.ones(shop.machines), np.full(shop.jobs, shop.wanted[MAKESPAN] * shop.machines / shop.jobs))
    )
    share = even = even / even.sum()
    shares, options = np.empty((RUNGS, len(share))), np.empty((RUNGS, shop.operations), np.uint32)
    rounds = max(5, min(_ROUNDS, _EFFORT // (RUNGS * len(weight))))
    trial, total = np.empty(shop.operations, np.uint32), np.empty(len(share))
    longest = np.empty(RUNGS)
    for rung in reversed(range(RUNGS)):
        share = 0.9 * share + 0.1 * even
        longest[rung] = _balance(shop, weight, rates[rung], rounds, share, options[rung], trial, total)
        shares[rung] = share
    return Ladder(rates, shares, options, weight[options].sum(axis=1), longest)


@kernel
def _balance(
    shop: Shop, weight: Reals, rate: float, rounds: int, share: Reals, best: Indices, trial: Indices, total: Reals
) -> float:
    """Raise the shares of the longest totals, in shrinking steps. Keep the best assignment, and give its longest."""
    least, its_longest = np.inf, 0.0
    for number in range(rounds):
        for index in range(len(total)):
            total[index] = 0
        spent = 0.0
        for operation in range(shop.operations):
            job = shop.machines + shop.job[operation]
            chosen, lowest = shop.first_option[operation], np.inf
            for option in range(shop.first_option[operation], shop.first_option[operation + 1]):
                machine, time = shop.machine[option], shop.time[option]
                # The sliver of load spreads operations over machines that are otherwise alike.
                expense = weight[option] + rate * (share[machine] * (time + 1e-4 * total[machine]) + share[job] * time)
                if expense < lowest:
                    chosen, lowest = option, expense
            trial[operation] = chosen
            total[shop.machine[chosen]] += shop.time[chosen]
            total[job] += shop.time[chosen] * shop.wanted[MAKESPAN]
            spent += weight[chosen]
        longest = 1.0
        for index in range(len(total)):
            longest = max(longest, total[index])
        if spent + rate * longest < least:
            least, its_longest = spent + rate * longest, longest
            for operation in range(shop.operations):
                best[operation] = trial[operation]
        stride, shares = 2.0 * 0.01 ** (number / rounds), 0.0
        for index in range(len(total)):
            share[index] *= math.exp(stride * (total[index] / longest - 1))
            shares += share[index]
        for index in range(len(total)):
            share[index] /= shares
    return its_longest
