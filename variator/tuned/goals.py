"""What each walk aims for."""

import math

import numpy as np

from fjsp.scale import Integers
from variator.algorithm import Problem
from variator.shop import COST, MAKESPAN, MAX_WORKLOAD, TOTAL_WORKLOAD, Reals
from variator.tuned.choice import NO_CAP
from variator.tuned.prices import ladder_of
from variator.tuned.walk import Goal

PRICE_SHARE = 0.7  # of the linear program's prices, which know nothing of waiting
PENALTY_SHARE = 0.6  # of the front's slope, to start a walk with
CHASE_PENALTY = 5.0
NOISE = 0.02
TENURE, MAKESPAN_TENURE = 0.3, 1.0
STEPS, MAKESPAN_STEPS = 800, 4000
MAKESPAN_PRICE = 0.0


class Goals:
    """Cost and total workload are sums, and become one weight per option. The other two objectives become caps."""

    def __init__(self, problem: Problem) -> None:
        self.shop = shop = problem.shop
        self.sums = [axis for axis in (COST, TOTAL_WORKLOAD) if shop.wanted[axis]]
        self.capped = [axis for axis in (MAKESPAN, MAX_WORKLOAD) if shop.wanted[axis]]
        self.weight = (shop.cost if shop.wanted[COST] else shop.time * shop.wanted[TOTAL_WORKLOAD]).astype(float)
        self.ladder = ladder_of(shop, self.weight)
        self._job_share = shop.machines + np.repeat(shop.job, np.diff(shop.first_option))
        self._tick = max(1, int(np.gcd.reduce(shop.time)))  # no schedule is shorter than another by less
        self._typical_time = max(self._tick, problem.bounds[TOTAL_WORKLOAD] / shop.operations)
        self._typical_saving = np.ptp(self.ladder.weight) / shop.operations
        self._uses_prices = problem.settings.machine_prices
        # A step takes time in proportion to the shop's size, and a generation should not take many seconds.
        steps = STEPS if shop.wanted.sum() > 1 else MAKESPAN_STEPS
        self._steps = problem.settings.walk_steps or max(
            20, min(steps, 40 * shop.operations, 4_000_000 // shop.operations)
        )

    def standing_still(self) -> Goal:
        return Goal(0, NO_CAP, NO_CAP, False, 1.0, 0.0, TENURE, self.weight, self.weight)

    def shortest(self) -> Goal:
        """For makespan alone: every schedule is above the cap."""
        expense = MAKESPAN_PRICE * self._time_prices(-1)
        return Goal(
            self._steps, 0, NO_CAP, False, 1.0, NOISE * self._typical_time, MAKESPAN_TENURE, self.weight, expense
        )

    def around(self, front: Integers, focus: int, chased: int | None, rng: np.random.Generator) -> Goal:
        """Match one point of the front more cheaply, or beat it by a tick; or chase one capped objective down."""
        weight, totals = self._weights(front, rng)
        slope = self._slope(front, totals, focus)
        caps = {axis: int(front[focus, axis]) - self._tick * (rng.random() < 0.5) for axis in self.capped}
        if chased is not None:
            caps = {chased: int(front[focus, chased]) - self._tick}
        elif len(caps) > 1 and rng.random() < 0.5:  # give way on one, to gain on the others
            caps[self.capped[rng.integers(2)]] += self._tick * int(
                rng.integers(1, 2 + self._typical_time // self._tick)
            )
        expense = weight
        if self.sums and self.capped and self._uses_prices:
            rung = int(np.abs(self.ladder.weight - front[focus, self.sums[0]]).argmin())
            expense = weight + PRICE_SHARE * min(slope, self.ladder.rate[rung]) * self._time_prices(rung)
        penalty = slope * PENALTY_SHARE * math.exp(rng.normal(0, 0.5)) * (1 if chased is None else CHASE_PENALTY)
        noise = NOISE * (self._typical_saving or slope * self._typical_time)
        cap, load_cap = caps.get(MAKESPAN, NO_CAP), caps.get(MAX_WORKLOAD, NO_CAP)
        return Goal(self._steps, cap, load_cap, chased is not None, penalty, float(noise), TENURE, weight, expense)

    def _time_prices(self, rung: int) -> Reals:
        share = self.ladder.share[rung]
        return (share[self.shop.machine] + share[self._job_share]) * self.shop.time

    def _weights(self, front: Integers, rng: np.random.Generator) -> tuple[Reals, Reals]:
        """The weight of each option and of each point. Two sums are mixed at a random rate."""
        if len(self.sums) < 2:
            return self.weight, front[:, self.sums].sum(axis=1, dtype=float)
        cost, work = front[:, COST], front[:, TOTAL_WORKLOAD]
        rate = (np.ptp(cost) or 1) / (np.ptp(work) or self._tick) * math.exp(rng.normal(0, 2))
        return self.weight + rate * self.shop.time, cost + rate * work

    def _slope(self, front: Integers, totals: Reals, focus: int) -> float:
        """How much weight a tick of time is worth near the focus."""
        times = front[:, self.capped[0] if self.capped else MAKESPAN]
        if len(self.sums) == len(self.capped) == 1:  # the points lie in order along a curve
            reach = max(2, len(front) // 20)
            nearby = slice(max(0, focus - reach), focus + reach + 1)
            times, totals = times[nearby], totals[nearby]
        span, saving = np.ptp(times), np.ptp(totals)
        return float(saving / span if span and saving else (self._typical_saving or 1) / self._typical_time)
