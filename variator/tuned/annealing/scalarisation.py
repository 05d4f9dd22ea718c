"""What each chain minimises, and how warm it is.

A chain minimises a weighted sum. Of the wanted objectives, one *sum* leads (cost, or else total workload), and one
*time* (tardiness, or else makespan, or else maximum workload). A run that has a sum is *trading* it against time. The
usual rate between them makes a delay of one typical time as bad as a share of one typical saving.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fjsp.model.orders import NEVER
from fjsp.model.scale import Integers
from fjsp.timing.objectives import leading_tardiness, useful_tardiness
from variator.evaluation.compiled_shop import CompiledShop
from variator.search.algorithm import SearchProblem
from variator.search.shop import COST, MAKESPAN, MAX_WORKLOAD, MOVED, PADDED_TARDINESS, TARDINESS, TOTAL_WORKLOAD
from variator.tuned.annealing.chain_target import HIGHEST_RATE, ChainRole, ChainTarget
from variator.tuned.annealing.energy import EnergyWeights
from variator.tuned.annealing.regimes import TemperatureRange, regime_for
from variator.tuned.annealing.scales import ShopScales, scales_of
from variator.tuned.annealing.steering import Steering


class _SlopeEstimate(NamedTuple):
    """How a chain's first rate is read from the front."""

    window: float  # the slope is measured from so far before its place to so far after it
    noise: float  # the standard deviation of the logarithm of a random factor on it


_MELTING = 2.0  # a chain that melts begins at least as hot as so many typical times of tardiness weigh
_REPLAN_HEAT = 0.5  # of the usual first temperature, as the old plan is worth keeping

_SMALL_SHOP = 300  # operations; a shop's smallness is this over its own number, and at most 1
_WARMTH_POWER = 0.35  # of the smallness, on a polish's warmth
_SWEEP_POWER = 0.75  # of the smallness, on the share of the effort that passes leave to sweeps

# Rates.
_USUAL_RATE = 0.4  # typical savings that are worth one typical time
_PUSH_FACTOR = 8.0  # on the rate of a chain that pushes the end
_CAP_FACTOR = 1.5  # on the rate for excess over a cap, when trading
_CAP_HARDENING = 4.0  # the rate of a chain that holds a makespan grows by this much as it cools
_LONE_CAP_STEP = 0.02  # with no sum, the cap lies so many typical times below the best makespan; with one, a whole one
_LEAST_SLOPE = 0.2  # the lowest first rate within the useful part of the front
_LOG_RATE_SPREAD = 1.5  # the rates of the objectives that do not lead are log-normal, with this standard deviation

# In a replan every change has a price, so that none is made for next to nothing.
_MOVE_PRICE = 0.2  # in typical savings, for another machine
_REORDER_PRICE = 0.02  # in typical savings, for another predecessor on the machine
_MOST_LOG_MOVED_RATE = 3.0  # where moves are an objective, their price is up to e to this power as high

# Places of the long coolings.
_MIDDLE_PLACE = 0.5  # the second chain's place in the middle cycle
_MIDDLE_CYCLE = 3  # the first cycle that is long enough to matter
_GOLDEN_STEP = 0.381966  # from one cycle's place to the next, so that they fill the front evenly
_STEPS_BETWEEN_CHAINS = 5  # golden steps from one chain's place to the next chain's
_CYCLE_SLOPE = _SlopeEstimate(window=0.25, noise=0.0)  # broad and exact, for a long cooling
_LEAST_USEFUL_SHARE = 0.25  # of the least makespan or load: the useful part of its front is at least so wide

# Places of the polishes.
_POLISH_PUSH_SHARE = 0.15  # of the polishes, those that push the end
_POLISH_FAR_SHARE = 0.06  # of the polishes, those beyond the useful part
_NEAR_REACH = 1.1  # the others lie up to this place
_NEAR_SKEW = 1.3  # and the more above 1 this power is, the more they crowd at the punctual end
_LEAST_WARMTH = 0.35  # of a polish
_POLISH_SLOPE = _SlopeEstimate(window=0.1, noise=0.5)  # local and varied, for a polish

# Steering.
_STEERING_GAIN = 2.0  # on the rate's logarithm, in a whole stretch
_STEERING_BAND = 0.2  # as a share of the useful tardiness


class AnnealingScalarisation:
    """Chooses the chains' targets, and turns a target into weights, temperatures and steering.

    Its methods take the archive's values as `front`.
    """

    def __init__(
        self,
        problem: SearchProblem,
        shop: CompiledShop,
        scales: ShopScales | None = None,
        heat: float = 1.0,
        only_sweeps: bool = True,
    ) -> None:
        """A search with other kernels may give `scales` of its own, and a factor on all temperatures.

        Unless `only_sweeps` is false, the regime has neither passes nor a chase.
        """
        self.scales = scales or scales_of(shop)
        self._heat = heat
        self._wanted = shop.problem.wanted
        self._is_replan = shop.problem.is_replan
        self._grain = shop.problem.grain
        self._useful_tardiness = useful_tardiness(problem.instance, leading_tardiness(problem.settings.objective_names))
        self._least_makespan = int(problem.bounds[MAKESPAN])
        self._leading_sum = self._first_wanted(COST, TOTAL_WORKLOAD)
        self.leading_time = self._first_wanted(PADDED_TARDINESS, TARDINESS, MAKESPAN, MAX_WORKLOAD)
        self._tardiness_leads = self.leading_time in (PADDED_TARDINESS, TARDINESS)
        self.is_trading = self._leading_sum is not None
        self._smallness = min(1, _SMALL_SHOP / shop.problem.operations) if self.is_trading else 1
        self.regime = regime_for(self.is_trading, self._tardiness_leads, only_sweeps)
        self.pass_share = 0.0  # of a stretch's effort
        if self.regime.pass_share:
            self.pass_share = 1 - (1 - self.regime.pass_share) * self._smallness**_SWEEP_POWER

    def for_cycle(self, front: Integers, chain: int, cycle: int, rng: np.random.Generator) -> tuple[ChainTarget, int]:
        """A chain's target for a long cooling, and the row of the front to start from. Chain 0 pushes the end."""
        if chain == 0:
            return self._target(front, ChainRole.PUSH_END, 0.0, _CYCLE_SLOPE, rng)
        steps = cycle - _MIDDLE_CYCLE + _STEPS_BETWEEN_CHAINS * (chain - 1)
        place = (_MIDDLE_PLACE + _GOLDEN_STEP * steps) % 1
        return self._target(front, ChainRole.HOLD_PLACE, place, _CYCLE_SLOPE, rng)

    def for_polish(self, front: Integers, rng: np.random.Generator) -> tuple[ChainTarget, int]:
        """A random target for a short cooling, and the row of the front to start from."""
        kind_draw, place_draw, warmth_draw = rng.random(3)
        if kind_draw < _POLISH_PUSH_SHARE:
            target, row = self._target(front, ChainRole.PUSH_END, 0.0, _POLISH_SLOPE, rng)
        else:
            is_far = kind_draw > 1 - _POLISH_FAR_SHARE
            place = _far_place(place_draw) if is_far else _near_place(place_draw)
            target, row = self._target(front, ChainRole.HOLD_PLACE, place, _POLISH_SLOPE, rng)
        warmth = _LEAST_WARMTH + (self.regime.most_warmth - _LEAST_WARMTH) * warmth_draw
        return replace(target, warmth=warmth * self._smallness**_WARMTH_POWER), row

    def temperatures(self, target: ChainTarget) -> TemperatureRange:
        """The ends of a whole cooling, in units of energy."""
        regime = self.regime
        hot = regime.heat.hot * self._smallness**regime.size_powers.hot
        if self._is_replan:
            hot *= _REPLAN_HEAT
        hot *= self.scales.saving
        if regime.melts:
            hot += self.scales.changeover
        if self._trades_against_time() and target.role is ChainRole.PUSH_END:
            hot *= regime.push_heat
        elif regime.melts and self._tardiness_leads:
            hot = max(hot, _MELTING * self.scales.time * self._leading_rate(target, 0.0))
        cold = regime.heat.cold * self._smallness**regime.size_powers.cold * self.scales.saving
        return TemperatureRange(self._heat * hot, self._heat * cold)

    def steering(self, front: Integers, target: ChainTarget, updates: float) -> Steering:
        """The steering for a stretch with so many updates. Only a chain that holds a tardiness has any."""
        if not self._holds_tardiness(target.role):
            return Steering()
        return Steering(
            level=self._level(front, target.place),
            band=max(1.0, _STEERING_BAND * self._useful_tardiness),
            gain=_STEERING_GAIN / max(1, updates),
        )

    def weights(self, front: Integers, target: ChainTarget, cooled: float) -> EnergyWeights:
        """A target's weights. `cooled` runs from 0 to 1 as the chain cools."""
        wanted = self._wanted
        saving_per_time = self.scales.saving / self.scales.time
        leading_rate = self._leading_rate(target, cooled)
        other_rate = saving_per_time * target.other_rate
        weights = EnergyWeights()
        if wanted[COST]:
            weights = weights._replace(cost=1.0)
        if wanted[TOTAL_WORKLOAD]:
            weights = weights._replace(work=target.work_rate * saving_per_time if wanted[COST] else 1.0)
        if wanted[MAX_WORKLOAD]:
            weights = weights._replace(load=leading_rate if self.leading_time == MAX_WORKLOAD else other_rate)
        if self._tardiness_leads:
            weights = weights._replace(tardiness=leading_rate / self.scales.weight)
        if wanted[MAKESPAN]:
            excess = leading_rate if self.leading_time == MAKESPAN else other_rate
            if self.is_trading:
                excess *= _CAP_FACTOR
            weights = weights._replace(excess=excess, cap=int(self._cap(front, target)) * self._grain)
        if self._is_replan:
            weights = weights._replace(
                moved=_MOVE_PRICE * self.scales.saving * target.moved_rate,
                reordered=_REORDER_PRICE * self.scales.saving,
            )
        return weights

    def _first_wanted(self, *objectives: int) -> int | None:
        return next((objective for objective in objectives if self._wanted[objective]), None)

    def _trades_against_time(self) -> bool:
        return self.is_trading and self.leading_time is not None

    def _holds_tardiness(self, role: ChainRole) -> bool:
        return self.is_trading and self._tardiness_leads and role is ChainRole.HOLD_PLACE

    def _leading_rate(self, target: ChainTarget, cooled: float) -> float:
        """The energy for a tick of the leading time."""
        rate = self.scales.saving / self.scales.time * target.rate
        if not self.is_trading:
            return rate
        if target.role is ChainRole.PUSH_END:
            return rate * (_USUAL_RATE * (_PUSH_FACTOR * self.regime.push_hardening**cooled))
        rate *= _USUAL_RATE
        if self.leading_time == MAKESPAN:
            rate *= _CAP_HARDENING**cooled
        return rate

    def _cap(self, front: Integers, target: ChainTarget) -> float:
        """The cap on the makespan. Where makespan leads, it follows the front as that moves."""
        if self.leading_time != MAKESPAN:
            return target.cap
        cap = self._level(front, target.place)
        if target.role is ChainRole.PUSH_END:
            step = self.scales.time if self.is_trading else self.scales.time * _LONE_CAP_STEP
            cap -= max(1, step)
        return max(self._least_makespan, cap)

    def _level(self, front: Integers, place: float) -> float:
        """The value of the leading time at a place on the front."""
        values = front[:, self.leading_time]
        if self._tardiness_leads:
            useful_range = self._useful_tardiness
        else:
            useful_range = max(float(np.ptp(values)), _LEAST_USEFUL_SHARE * values.min())
        return float(min(values.min() + max(0, place) * useful_range, NEVER))

    def _target(
        self, front: Integers, role: ChainRole, place: float, estimate: _SlopeEstimate, rng: np.random.Generator
    ) -> tuple[ChainTarget, int]:
        """A target with random rates on the objectives that do not lead, and the row of the front to start from."""
        work_rate, other_rate, rate = np.exp(rng.normal(0, (_LOG_RATE_SPREAD, _LOG_RATE_SPREAD, estimate.noise)))
        row = self._row_at(front, place, rng)
        if not self.is_trading:  # there is no place to hold, and nothing to set a rate against
            role = ChainRole.PUSH_END
            place = 0.0
            rate = 1.0
        if self._holds_tardiness(role):
            rate *= self._slope(front, place, estimate.window * max(1, place))
        cap = float(front[row, MAKESPAN])
        cut = self.scales.time / self._grain * rng.random()
        if rng.random() < 0.5:
            cap -= cut
        moved_rate = np.exp(rng.uniform(0, _MOST_LOG_MOVED_RATE)) if self._wanted[MOVED] else 1.0
        return ChainTarget(role, place, rate, work_rate, other_rate, cap, moved_rate=moved_rate), row

    def _row_at(self, front: Integers, place: float, rng: np.random.Generator) -> int:
        """The point nearest to a place if the front is one curve, or else any point."""
        is_curve = self._trades_against_time() and self._wanted.sum() == 2
        if not is_curve:
            return int(rng.integers(len(front)))
        return int(np.abs(front[:, self.leading_time] - self._level(front, place)).argmin())

    def _slope(self, front: Integers, place: float, window: float) -> float:
        """The rate at which the front trades around a place. Where it is still flat, a low one sends the chain on."""
        sooner = self._level(front, place - window)
        later = self._level(front, place + window)
        dearer = front[front[:, self.leading_time] <= sooner, self._leading_sum].min()
        cheaper = front[front[:, self.leading_time] <= later, self._leading_sum].min()
        if self._leading_sum == TOTAL_WORKLOAD:  # the front has it in the shop's own ticks
            dearer *= self._grain
            cheaper *= self._grain
        usual_slope = _USUAL_RATE * self.scales.saving / self.scales.time / self.scales.weight
        slope = (dearer - cheaper) / max(1, later - sooner) / usual_slope
        least = _LEAST_SLOPE / max(1, place) ** 2
        return float(min(max(slope, least), HIGHEST_RATE))


def _near_place(uniform: float) -> float:
    """From a uniform draw, a place in the useful part of the front, by a power distribution."""
    return _NEAR_REACH * uniform**_NEAR_SKEW


def _far_place(uniform: float) -> float:
    """From a uniform draw, a place from 1 upwards, by a Pareto distribution of shape 1/2."""
    return (1 - uniform) ** -2
