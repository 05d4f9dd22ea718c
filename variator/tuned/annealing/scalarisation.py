"""What each chain minimises, and how warm it is.

Everything is a multiple of two scales of the shop, so that no unit matters: an operation's typical time, and what a
move typically saves. The usual rate makes a delay of one such time as bad as a share of one such saving.
"""

from typing import NamedTuple

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.objectives import useful_tardiness
from fjsp.model.orders import NEVER
from fjsp.model.scale import Integers
from variator.evaluation.problem_arrays import ProblemArrays
from variator.search.algorithm import SearchProblem
from variator.search.shop import COST, MAKESPAN, MAX_WORKLOAD, MOVED, TARDINESS, TOTAL_WORKLOAD
from variator.tuned.annealing.slack import Prices
from variator.tuned.annealing.steering import Steering

# The first and the last temperature: with a sum to trade against, and for tardiness or a longest time alone.
_TRADING_HEAT, _TARDINESS_HEAT, _SPAN_HEAT = (1.0, 0.035), (2.6, 0.35), (0.35, 0.05)
_USUAL_RATE, _CAP_RATE, _CAP_HARDENING = 0.4, 1.5, 4.0
_CHASE, _HARDENING = 8.0, 2.0  # the chain that pushes the punctual end has this much more rate and heat, and then more
_GOLDEN_STEP = 0.381966  # so that successive places fill the front evenly
_FIRST_PLACE = 0.5
_GAIN, _BAND = 2.0, 0.2  # of steering: on the rate's logarithm in a whole stretch, and as a share of what is useful
_POLISH_WARMTH = (0.35, 0.85)
# A chain on a larger shop has fewer steps for each operation to mend what heat breaks, so it is cooler by these powers.
_SMALL, _LARGE_HOT, _LARGE_COLD, _LARGE_WARMTH = 300, 0.9, 0.45, 0.35
_POLISH_CHASING, _POLISH_FAR = 0.15, 0.06  # the shares of polishes at the punctual end, and beyond what is useful
# In a replan every change has a price, so that none is made for next to nothing. Where it is an objective, up to
# e to this power as much.
_CHANGE_PRICE, _REORDER_PRICE, _STEADIEST = 0.2, 0.02, 3.0
_REPLAN_HEAT = 0.5  # of the usual first temperature, as the old plan is worth keeping


class Target(NamedTuple):
    """A place on the front, for a whole cycle or for one polish."""

    place: float  # from 0 at the least lateness to 1 at the end of what is useful; below 0 pushes that first end
    rate: float  # on lateness, as a multiple of the usual one
    work: float  # likewise on total workload, where cost is wanted too
    other: float  # and on a second longest time
    cap: float = 0  # on the makespan, where tardiness leads
    warmth: float = 1  # how much of the way from the first temperature to the last its chain goes
    moved: float = 1  # on moved operations, as a multiple of the least price of a change

    def steered(self, factor: float) -> "Target":
        return self._replace(rate=float(np.clip(self.rate * factor, 1e-3, 30)))


class Targets:
    def __init__(self, problem: SearchProblem, instance: Instance, plant: ProblemArrays) -> None:
        wanted = self._wanted = plant.wanted
        self._reach, self._is_replan = useful_tardiness(problem.instance), plant.is_replan
        self._least_makespan = int(problem.bounds[MAKESPAN])
        self._sum = next((axis for axis in (COST, TOTAL_WORKLOAD) if wanted[axis]), None)
        self._late = next((axis for axis in (TARDINESS, MAKESPAN, MAX_WORKLOAD) if wanted[axis]), None)
        weights = instance.orders.weight[instance.orders.due < NEVER]
        self._weight = float(max(1, weights.mean())) if len(weights) else 1.0
        amounts, first = instance.option_cost if wanted[COST] else instance.option_time, instance.first_option[:-1]
        spread = (np.maximum.reduceat(amounts, first) - np.minimum.reduceat(amounts, first)).mean()
        charges = plant.changeovers.cost[plant.changeovers.cost > 0]
        self._smallness = min(1, _SMALL / plant.operations) if self.is_trading else 1
        self.time = float(max(1, instance.option_time.mean()))
        self.saving = float(spread + (np.median(charges) / 4 if len(charges) and wanted[COST] else 0)) or 1.0

    @property
    def is_trading(self) -> bool:
        return self._sum is not None

    def temperatures(self, target: Target) -> tuple[float, float]:
        hot, cold = _TRADING_HEAT if self.is_trading else _TARDINESS_HEAT if self._late == TARDINESS else _SPAN_HEAT
        is_chasing = self.is_trading and self._late is not None and target.place < 0
        hot, cold = (
            hot * self._smallness**_LARGE_HOT * _REPLAN_HEAT**self._is_replan,
            cold * self._smallness**_LARGE_COLD,
        )
        return hot * self.saving * (_CHASE if is_chasing else 1), cold * self.saving

    def for_cycle(self, front: Integers, lane: int, cycle: int, rng: np.random.Generator) -> tuple[Target, int]:
        """A target, and the point of the front to start from. The first chain pushes the punctual end."""
        place = -1.0 if lane == 0 else (_FIRST_PLACE + _GOLDEN_STEP * (cycle - 3 + 5 * (lane - 1))) % 1
        return self._target(front, place, 0.25, 0.0, rng)

    def steering(self, front: Integers, target: Target, surveys: float) -> Steering:
        if not self.is_trading or self._late != TARDINESS or target.place < 0:
            return Steering()
        return Steering(self._level(front, target.place), max(1.0, _BAND * self._reach), _GAIN / max(1, surveys))

    def for_polish(self, front: Integers, rng: np.random.Generator) -> tuple[Target, int]:
        kind, draw, warmth = rng.random(3)
        place = -1.0 if kind < _POLISH_CHASING else (1 - draw) ** -2 if kind > 1 - _POLISH_FAR else 1.1 * draw**1.3
        target, focus = self._target(front, place, 0.1, 0.5, rng)
        least, most = _POLISH_WARMTH
        return target._replace(warmth=(least + (most - least) * warmth) * self._smallness**_LARGE_WARMTH), focus

    def prices(self, front: Integers, target: Target, progress: float) -> Prices:
        """`progress` runs from 0 to 1 as a chain cools."""
        wanted, usual = self._wanted.astype(float), self.saving / self.time
        rate, cap = usual * target.rate, target.cap
        if self.is_trading:
            rate *= _USUAL_RATE * (_CHASE * _HARDENING**progress if target.place < 0 else 1)
        if self._late == MAKESPAN:
            is_held = self.is_trading and target.place >= 0
            step = max(1, self.time * (1 if self.is_trading else 0.02))
            cap = max(self._least_makespan, self._level(front, target.place) - (0 if is_held else step))
            rate *= _CAP_HARDENING**progress if is_held else 1
        on_span, on_load = (rate if self._late == axis else usual * target.other for axis in (MAKESPAN, MAX_WORKLOAD))
        return Prices(
            cost=wanted[COST],
            work=wanted[TOTAL_WORKLOAD] * (target.work * usual if wanted[COST] else 1),
            load=wanted[MAX_WORKLOAD] * on_load,
            tardiness=wanted[TARDINESS] * rate / self._weight,
            excess=wanted[MAKESPAN] * on_span * (_CAP_RATE if self.is_trading else 1),
            cap=int(cap) if wanted[MAKESPAN] else NEVER,
            moved=self._is_replan * _CHANGE_PRICE * self.saving * target.moved,
            reordered=self._is_replan * _REORDER_PRICE * self.saving,
        )

    def _level(self, front: Integers, place: float) -> float:
        values = front[:, self._late]
        reach = self._reach if self._late == TARDINESS else max(np.ptp(values), values.min() / 4)
        return float(min(values.min() + max(0, place) * reach, NEVER))

    def _target(
        self, front: Integers, place: float, window: float, noise: float, rng: np.random.Generator
    ) -> tuple[Target, int]:
        work, other, scatter = np.exp(rng.normal(0, (1.5, 1.5, noise)))
        is_curve = self.is_trading and self._late is not None and self._wanted.sum() == 2
        focus = int(
            np.abs(front[:, self._late] - self._level(front, place)).argmin() if is_curve else rng.integers(len(front))
        )
        rate = scatter if self.is_trading else 1.0
        if self.is_trading and self._late == TARDINESS and place >= 0:
            rate *= self._slope(front, place, window * max(1, place))
        cap = front[focus, MAKESPAN] - self.time * rng.random() * (rng.random() < 0.5)
        moved = np.exp(rng.uniform(0, _STEADIEST)) if self._wanted[MOVED] else 1.0
        return Target(place if self.is_trading else -1.0, rate, work, other, cap, moved=moved), focus

    def _slope(self, front: Integers, place: float, window: float) -> float:
        """The rate at which the front trades around a place. Where it is still flat, a low one sends the chain on."""
        low, high = (self._level(front, place + side * window) for side in (-1, 1))
        dearer, cheaper = (front[front[:, TARDINESS] <= level, self._sum].min() for level in (low, high))
        slope = (dearer - cheaper) / max(1, high - low) / (_USUAL_RATE * self.saving / self.time / self._weight)
        return float(min(max(slope, 0.2 / max(1, place) ** 2), 30))
