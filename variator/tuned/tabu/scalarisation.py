"""What each walk aims for: its caps, its penalty, and what it takes each option to cost."""

import math
from functools import lru_cache

import numpy as np

from fjsp.model.scale import Integers
from variator.search.algorithm import SearchProblem
from variator.search.shop import COST, MAKESPAN, MAX_WORKLOAD, TOTAL_WORKLOAD, Reals
from variator.tuned.tabu.focus import Aim, axes_of
from variator.tuned.tabu.move_choice import NO_CAP
from variator.tuned.tabu.prices import ladder_of
from variator.tuned.tabu.tabu_list import Tenure
from variator.tuned.tabu.walk import Goal

# Along a front, many short walks with a short memory do best. The least makespan needs more of both.
_FRONT_STEPS, _FRONT_TENURE = 1000, Tenure(option_share=0.2, pair=3)
_LONE_STEPS, _CHASE_TENURE = 4000, Tenure(option_share=0.3, pair=5)
_ROAMING_TENURE = Tenure(option_share=0.6, pair=3)
_MOST_WORK = 6_000_000  # steps times operations in one walk, so that a large shop still has many generations
_PRICE_SHARE, _TRUST = 0.85, 1.5
_PENALTY_SHARE = 0.2  # of the front's slope
_CHASE_PENALTY = 8.0
_HEEDLESS = 0.5  # the share of walks at the fast end that ignore the cost
_NOISE, _FRICTION = 0.03, 0.07  # of what an operation typically saves
_LONE_PAIRS = (4, 12)  # a shop with little choice of machines needs the longer tenures
_LONE_PRICES = 300  # at most; against a penalty that soon reaches 100
_MOST_PRICES = 8_000_000  # kept at once


class Goals:
    def __init__(self, problem: SearchProblem) -> None:
        self.shop = shop = problem.shop
        self.axes = axes_of(shop)
        self.weight = (shop.cost if shop.wanted[COST] else shop.time * shop.wanted[TOTAL_WORKLOAD]).astype(float)
        self.ladder = ladder_of(shop, self.weight)
        self._job_share = shop.machines + shop.job[problem.instance.option_operation]
        self._time_prices = lru_cache(max(1, _MOST_PRICES // len(shop.time)))(self._prices_at)
        self.tick = max(1, int(np.gcd.reduce(shop.time)))  # no schedule is shorter than another by less
        self._typical_time = float(max(self.tick, problem.bounds[TOTAL_WORKLOAD] / shop.operations))
        self._typical_saving = float(np.ptp(self.ladder.weight) / shop.operations)
        self._uses_prices = problem.settings.machine_prices
        self._varies_length = not problem.settings.walk_steps
        usual = _LONE_STEPS if self.axes.is_makespan_alone else _FRONT_STEPS
        self._steps = problem.settings.walk_steps or min(usual, 40 * shop.operations, _MOST_WORK // shop.operations + 1)

    def standing_still(self) -> Goal:
        return Goal(0, NO_CAP, NO_CAP, False, 1.0, 0.0, 0.0, _FRONT_TENURE, self.weight, self.weight)

    def shorter_than(self, best: int, rng: np.random.Generator) -> Goal:
        """Whatever it costs. Prices keep the loads low, and under a cap they alone choose among the short paths."""
        return Goal(
            steps=self._steps,
            cap=best - self.tick if rng.random() < 0.5 else 0,
            load_cap=NO_CAP,
            ratchet=True,
            penalty=1.0,
            noise=_NOISE * self._typical_time,
            friction=0.0,
            tenure=_CHASE_TENURE._replace(pair=int(rng.integers(*_LONE_PAIRS))),
            weight=self.weight,
            expense=rng.uniform(0, _LONE_PRICES) * self._uses_prices * self._time_prices(-1),
        )

    def around(self, front: Integers, aim: Aim, rng: np.random.Generator) -> Goal:
        """Match the focus more cheaply, or beat it by a tick; or chase one capped objective down."""
        point, chasing = front[aim.focus].tolist(), aim.chased is not None
        steps = math.ceil(self._steps * (aim.length if self._varies_length else 1))
        if aim.chased == MAKESPAN and rng.random() < _HEEDLESS:
            return self.shorter_than(point[MAKESPAN], rng)._replace(steps=steps)
        weight, totals = self._weights(front, rng)
        slope = self._slope(front, totals, aim.focus)
        caps, saving = self._caps(point, aim, rng), self._typical_saving or slope * self._typical_time
        return Goal(
            steps=steps,
            cap=caps.get(MAKESPAN, NO_CAP),
            load_cap=caps.get(MAX_WORKLOAD, NO_CAP),
            ratchet=chasing,
            penalty=slope * _PENALTY_SHARE * math.exp(rng.normal(0, 0.5)) * (_CHASE_PENALTY if chasing else 1),
            noise=_NOISE * saving,
            friction=_FRICTION * saving,
            tenure=_CHASE_TENURE if chasing else _FRONT_TENURE,
            weight=weight,
            expense=weight + self._prices_near(point, slope),
        )

    def _caps(self, point: list[int], aim: Aim, rng: np.random.Generator) -> dict[int, int]:
        if aim.chased is not None:
            return {aim.chased: point[aim.chased] - self.tick}
        caps = {axis: point[axis] for axis in self.axes.capped}
        if caps and aim.beat:
            caps[self.axes.capped[int(rng.random() * len(caps))]] -= self.tick
        if len(caps) > 1 and rng.random() < 0.5:  # give way on one, to gain on the others
            ticks = int(rng.integers(1, 2 + int(self._typical_time) // self.tick))
            caps[self.axes.capped[rng.integers(2)]] += self.tick * ticks
        return caps

    def _prices_near(self, point: list[int], slope: float) -> Reals | float:
        if not (self.axes.sums and self.axes.capped and self._uses_prices):
            return 0.0
        rung = int(np.abs(self.ladder.weight - point[self.axes.sums[0]]).argmin())
        # Prices know nothing of waiting. The more of the makespan is waiting, the less they are to be trusted.
        trust = min(1.0, self.ladder.longest[rung] / max(1, point[self.axes.capped[0]])) ** _TRUST
        return float(_PRICE_SHARE * trust * min(slope, self.ladder.rate[rung])) * self._time_prices(rung)

    def _prices_at(self, rung: int) -> Reals:
        share = self.ladder.share[rung]
        prices: Reals = (share[self.shop.machine] + share[self._job_share]) * self.shop.time
        return prices

    def _weights(self, front: Integers, rng: np.random.Generator) -> tuple[Reals, Reals | Integers]:
        """The weight of each option and of each point. Two sums are mixed at a random rate."""
        if len(self.axes.sums) < 2:
            return self.weight, front[:, self.axes.sums[0] if self.axes.sums else COST]
        cost, work = front[:, COST], front[:, TOTAL_WORKLOAD]
        rate = (np.ptp(cost) or 1) / (np.ptp(work) or self.tick) * math.exp(rng.normal(0, 2))
        return self.weight + rate * self.shop.time, cost + rate * work

    def _slope(self, front: Integers, totals: Reals | Integers, focus: int) -> float:
        """How much weight a tick of time is worth near the focus."""
        times = front[:, self.axes.capped[0] if self.axes.capped else MAKESPAN]
        if self.axes.is_curve:
            reach = max(2, len(front) // 20)
            first, last = max(0, focus - reach), min(focus + reach, len(front) - 1)
            span, saving = abs(times[last] - times[first]), abs(totals[last] - totals[first])
        else:
            span, saving = np.ptp(times), np.ptp(totals)
        return float(saving / span) if span and saving else (self._typical_saving or 1) / self._typical_time


def roaming(goal: Goal, rng: np.random.Generator) -> Goal:
    """The same goal pursued in another way, for the points that a greedy walk keeps missing."""
    coin = rng.random(3) < 0.5
    return goal._replace(
        noise=goal.noise * 50 ** rng.random(),
        tenure=_ROAMING_TENURE if coin[0] else goal.tenure,
        load_cap=min(goal.cap, goal.load_cap) if coin[1] else goal.load_cap,  # implied, but it sees overloads sooner
        expense=goal.weight if coin[0] and coin[2] else goal.expense,
    )
