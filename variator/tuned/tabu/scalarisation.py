"""What each walk minimises: its caps, its penalty, and what it takes each option to cost.

This is the epsilon-constraint method with soft constraints: the sums are minimised, under caps on the longest times.
"""

import math
from functools import lru_cache

import numpy as np

from fjsp.model.scale import Integers
from variator.search.algorithm import SearchProblem
from variator.search.shop import COST, MAKESPAN, MAX_WORKLOAD, TOTAL_WORKLOAD, Reals, Shop
from variator.tuned.tabu.focus import WalkFocus, roles_of
from variator.tuned.tabu.move_choice import NO_CAP
from variator.tuned.tabu.prices import TOP_RUNG, ladder_of
from variator.tuned.tabu.tabu_list import Tenure
from variator.tuned.tabu.walk import WalkSettings

# Along a front, many short walks with a short memory do best. The least makespan needs more of both.
_FRONT_STEPS = 1000  # of a usual walk
_MAKESPAN_STEPS = 4000  # of a walk for makespan alone
_MOST_STEPS_PER_OPERATION = 40  # which shortens a tiny shop's walks
_MOST_WORK = 6_000_000  # steps times operations in one walk, so that a large shop still has many generations
_FRONT_TENURE = Tenure(option_share=0.2, pair=3)  # for a usual walk
_PUSH_TENURE = Tenure(option_share=0.3, pair=5)  # for one that pushes an end
_ROAMING_TENURE = Tenure(option_share=0.6, pair=3)  # for half of those that roam
_MAKESPAN_PAIR_TENURES = (4, 12)  # the range to draw from; a shop with little choice of machines needs the longer ones

_PENALTY_SHARE = 0.2  # a walk's first penalty is about this share of the front's slope
_LOG_PENALTY_SPREAD = 0.5  # the standard deviation of the logarithm of a random factor on it
_PUSH_PENALTY = 8.0  # a further factor on it, for a walk that pushes an end
_SLOPE_PARTS = 20  # a curve's slope is measured over one such part of its points, on either side
_LEAST_SLOPE_REACH = 2  # or over so many points
_LOG_MIX_SPREAD = 2  # the standard deviation of the logarithm of the rate between two sums

_NOISE = 0.03  # of what an operation typically saves
_FRICTION = 0.07  # of what an operation typically saves
_MOST_ROAMING_NOISE = 50  # a roaming walk has up to so many times the noise
_HEEDLESS_SHARE = 0.5  # of the walks at the fast end, those that ignore the cost

_PRICE_SHARE = 0.85  # of the prices of time, that a walk counts at most
_TRUST_POWER = 1.5  # on the share of the makespan that the prices explain
_MOST_MAKESPAN_PRICE = 300  # the highest factor on the prices for makespan alone, against a penalty that nears 100
_MOST_CACHED_PRICES = 8_000_000  # options times rungs


class TabuScalarisation:
    """Turns a walk's focus into its settings. Its methods take the archive's values as `front`."""

    def __init__(self, problem: SearchProblem) -> None:
        shop = problem.shop
        self._shop = shop
        self.roles = roles_of(shop)
        self._weight = _option_weights(shop)
        self.ladder = ladder_of(shop, self._weight)
        self.tick = max(1, int(np.gcd.reduce(shop.time)))  # no schedule is shorter than another by less
        self._job_resource = shop.machines + shop.job[problem.instance.option_operation]
        self._time_prices = lru_cache(max(1, _MOST_CACHED_PRICES // len(shop.time)))(self._time_prices_at)
        self._typical_time = float(max(self.tick, problem.bounds[TOTAL_WORKLOAD] / shop.operations))
        self._typical_saving = float(np.ptp(self.ladder.weight) / shop.operations)
        self._uses_prices = problem.settings.machine_prices
        self._varies_length = not problem.settings.walk_steps
        self._steps = problem.settings.walk_steps or self._usual_steps()

    def standing_still(self) -> WalkSettings:
        """A walk of no steps, which only evaluates its start."""
        return WalkSettings(
            steps=0,
            cap=NO_CAP,
            load_cap=NO_CAP,
            ratchet=False,
            penalty=1.0,
            noise=0.0,
            friction=0.0,
            tenure=_FRONT_TENURE,
            weight=self._weight,
            expense=self._weight,
        )

    def shorter_than(self, makespan: int, rng: np.random.Generator) -> WalkSettings:
        """A walk for a shorter makespan, whatever it costs.

        Prices keep the loads low. Under a cap they alone choose among the short paths; a cap of 0 lets length count.
        """
        cap = makespan - self.tick if rng.random() < 0.5 else 0
        pair_tenure = int(rng.integers(*_MAKESPAN_PAIR_TENURES))
        price_factor = rng.uniform(0, _MOST_MAKESPAN_PRICE)
        if not self._uses_prices:
            price_factor = 0.0
        return WalkSettings(
            steps=self._steps,
            cap=cap,
            load_cap=NO_CAP,
            ratchet=True,
            penalty=1.0,
            noise=_NOISE * self._typical_time,
            friction=0.0,
            tenure=_PUSH_TENURE._replace(pair=pair_tenure),
            weight=self._weight,
            expense=price_factor * self._time_prices(TOP_RUNG),
        )

    def around(self, front: Integers, focus: WalkFocus, rng: np.random.Generator) -> WalkSettings:
        """A walk that matches its point more cheaply, or beats it by a tick, or pushes one capped objective down."""
        values = front[focus.point].tolist()
        steps = math.ceil(self._steps * focus.length) if self._varies_length else self._steps
        if focus.pushed == MAKESPAN and rng.random() < _HEEDLESS_SHARE:
            return self.shorter_than(values[MAKESPAN], rng)._replace(steps=steps)
        is_pushing = focus.pushed is not None
        weight, point_weights = self._weights(front, rng)
        slope = self._slope(front, point_weights, focus.point)
        caps = self._caps(values, focus, rng)
        penalty = slope * _PENALTY_SHARE * math.exp(rng.normal(0, _LOG_PENALTY_SPREAD))
        if is_pushing:
            penalty *= _PUSH_PENALTY
        saving = self._typical_saving or slope * self._typical_time
        return WalkSettings(
            steps=steps,
            cap=caps.get(MAKESPAN, NO_CAP),
            load_cap=caps.get(MAX_WORKLOAD, NO_CAP),
            ratchet=is_pushing,
            penalty=penalty,
            noise=_NOISE * saving,
            friction=_FRICTION * saving,
            tenure=_PUSH_TENURE if is_pushing else _FRONT_TENURE,
            weight=weight,
            expense=weight + self._prices_near(values, slope),
        )

    def _usual_steps(self) -> int:
        operations = self._shop.operations
        steps = _MAKESPAN_STEPS if self.roles.is_makespan_alone else _FRONT_STEPS
        return min(steps, _MOST_STEPS_PER_OPERATION * operations, _MOST_WORK // operations + 1)

    def _caps(self, values: list[int], focus: WalkFocus, rng: np.random.Generator) -> dict[int, int]:
        """The caps of a walk at a point with these values, by objective."""
        if focus.pushed is not None:
            return {focus.pushed: values[focus.pushed] - self.tick}
        capped = self.roles.capped
        caps = {objective: values[objective] for objective in capped}
        if caps and focus.must_beat:
            tightened = capped[int(rng.random() * len(capped))]
            caps[tightened] -= self.tick
        if len(caps) > 1 and rng.random() < 0.5:  # give way on one by up to a typical time, to gain on the others
            ticks = int(rng.integers(1, 2 + int(self._typical_time) // self.tick))
            loosened = capped[rng.integers(len(capped))]
            caps[loosened] += self.tick * ticks
        return caps

    def _prices_near(self, values: list[int], slope: float) -> Reals | float:
        """The price of each option's time, from the rung that is nearest to a point with these values."""
        if not (self.roles.sums and self.roles.capped and self._uses_prices):
            return 0.0
        rung = int(np.abs(self.ladder.weight - values[self.roles.sums[0]]).argmin())
        # Prices know nothing of waiting. The more of the makespan is waiting, the less they are to be trusted.
        explained = self.ladder.longest[rung] / max(1, values[self.roles.capped[0]])
        trust = min(1.0, explained) ** _TRUST_POWER
        return float(_PRICE_SHARE * trust * min(slope, self.ladder.rate[rung])) * self._time_prices(rung)

    def _time_prices_at(self, rung: int) -> Reals:
        """Each option's time, times the shares of its machine and its job at a rung."""
        share = self.ladder.share[rung]
        prices: Reals = (share[self._shop.machine] + share[self._job_resource]) * self._shop.time
        return prices

    def _weights(self, front: Integers, rng: np.random.Generator) -> tuple[Reals, Reals | Integers]:
        """The weight of each option and of each point. Two sums are mixed at a random rate."""
        sums = self.roles.sums
        if len(sums) < 2:
            return self._weight, front[:, sums[0] if sums else COST]  # with no sum, that column is 0
        cost = front[:, COST]
        work = front[:, TOTAL_WORKLOAD]
        rate = (np.ptp(cost) or 1) / (np.ptp(work) or self.tick) * math.exp(rng.normal(0, _LOG_MIX_SPREAD))
        return self._weight + rate * self._shop.time, cost + rate * work

    def _slope(self, front: Integers, point_weights: Reals | Integers, point: int) -> float:
        """How much weight a tick of time is worth near a point."""
        times = front[:, self.roles.capped[0] if self.roles.capped else MAKESPAN]
        if self.roles.is_curve:
            reach = max(_LEAST_SLOPE_REACH, len(front) // _SLOPE_PARTS)
            first = max(0, point - reach)
            last = min(point + reach, len(front) - 1)
            span = abs(times[last] - times[first])
            saving = abs(point_weights[last] - point_weights[first])
        else:
            span = np.ptp(times)
            saving = np.ptp(point_weights)
        if span and saving:
            return float(saving / span)
        return (self._typical_saving or 1) / self._typical_time


def roaming(settings: WalkSettings, rng: np.random.Generator) -> WalkSettings:
    """A walk to the same end by another way, for the points that a greedy walk keeps missing."""
    bans_longer, caps_loads, drops_prices = rng.random(3) < 0.5
    settings = settings._replace(noise=settings.noise * _MOST_ROAMING_NOISE ** rng.random())
    if bans_longer:
        settings = settings._replace(tenure=_ROAMING_TENURE)
    if bans_longer and drops_prices:
        settings = settings._replace(expense=settings.weight)
    if caps_loads:  # the cap on the makespan implies this one, but with it a walk sees an overload sooner
        settings = settings._replace(load_cap=min(settings.cap, settings.load_cap))
    return settings


def _option_weights(shop: Shop) -> Reals:
    """What each option adds to the leading sum: cost, or else total workload, or else nothing."""
    if shop.wanted[COST]:
        return shop.cost.astype(float)
    if shop.wanted[TOTAL_WORKLOAD]:
        return shop.time.astype(float)
    return np.zeros(len(shop.time))
