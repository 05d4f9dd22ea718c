"""What each chain minimises, and how warm it is."""

from typing import NamedTuple

import numpy as np

from fjsp.model.objectives import useful_tardiness
from fjsp.model.orders import NEVER
from fjsp.model.scale import Integers
from variator.search.algorithm import Problem
from variator.search.shop import COST, MAKESPAN, MAX_WORKLOAD, TARDINESS, TOTAL_WORKLOAD
from variator.tuned.annealing.plant import Plant
from variator.tuned.annealing.slack import Prices

K = dict(
    chase=8.0,
    chase_hot=8.0,
    hot=1.2,
    cold=0.04,
    rate=0.4,
    harden=2.0,
    lone_hot=3.0,
    lone_cold=0.3,
    span_hot=0.6,
    span_cold=0.05,
    cap_rate=2.0,
    polish=0.15,
    far=0.08,
    cap_step=1.0,
    mid=0.5,
)


class Target(NamedTuple):
    """A place on the front, for a whole cycle or for one polish."""

    place: float  # from 0 at the least lateness to 1 at the end of what is worth having; below 0 pushes that end
    rate: float  # on lateness, as a multiple of the usual one
    work: float  # likewise, where cost is wanted too
    load: float


class Targets:
    def __init__(self, problem: Problem, plant: Plant) -> None:
        instance, self._wanted, self._bounds = problem.instance, plant.wanted, problem.bounds
        self.time = float(max(1, instance.option_time.mean()))
        weights = instance.orders.weight[instance.orders.due < NEVER]
        self._weight = float(max(1, weights.mean())) if len(weights) else 1.0
        self._sum = next((axis for axis in (COST, TOTAL_WORKLOAD) if plant.wanted[axis]), None)
        self._late = next((axis for axis in (TARDINESS, MAKESPAN, MAX_WORKLOAD) if plant.wanted[axis]), None)
        amounts, first = (
            instance.option_cost if plant.wanted[COST] else instance.option_time,
            instance.first_option[:-1],
        )
        spread = (np.maximum.reduceat(amounts, first) - np.minimum.reduceat(amounts, first)).mean()
        charges = plant.changeovers.cost[plant.changeovers.cost > 0]
        # What one move typically saves or spends. Temperatures and rates are multiples of it.
        self.saving = float(spread + (np.median(charges) / 4 if len(charges) and plant.wanted[COST] else 0)) or 1.0
        self._reach = useful_tardiness(instance)

    def temperatures(self, target: Target) -> tuple[float, float]:
        hot, cold = (K["hot"] * (K["chase_hot"] if target.place < 0 else 1), K["cold"])
        if self._sum is None:
            hot, cold = (K["lone_hot"], K["lone_cold"]) if self._late == TARDINESS else (K["span_hot"], K["span_cold"])
        return hot * self.saving, cold * self.saving

    def for_cycle(self, front: Integers, lane: int, cycle: int, rng: np.random.Generator) -> Target:
        """The first chain pushes the punctual end. The others take turns along the front."""
        place = -1.0 if lane == 0 else (K["mid"] + 0.381966 * (cycle - 3 + 5 * (lane - 1))) % 1
        return self._target(front, place, 0.25, 0.0, rng)

    def for_polish(self, front: Integers, rng: np.random.Generator) -> Target:
        draw = rng.random()
        place = (
            -1.0 if draw < 0.15 else 1 / (1 - rng.random()) ** 2 if draw > 1 - K["far"] else 1.1 * rng.random() ** 1.5
        )
        return self._target(front, place, 0.1, 0.7, rng)

    def focus(self, front: Integers, target: Target, rng: np.random.Generator) -> int:
        """The point of the front that serves a target best."""
        if self._late is None or self._wanted.sum() > 2 or self._sum is None:
            return int(rng.integers(len(front)))
        return int(np.abs(front[:, self._late] - self._level(front, target.place)).argmin())

    def prices(self, front: Integers, focus: Integers, target: Target, progress: float) -> Prices:
        """`progress` runs from 0 to 1 as a chain cools."""
        wanted, per_tick, rate = self._wanted, self.saving / self.time, target.rate
        if self._sum is not None:
            rate *= K["rate"] * (K["chase"] * K["harden"] ** progress if target.place < 0 else 1)
        cap = focus[MAKESPAN]
        if self._late == MAKESPAN:
            cap = (
                self._level(front, target.place)
                if self._sum is not None and target.place >= 0
                else front[:, MAKESPAN].min() - K["cap_step"] * self.time
            )
        return Prices(
            cost=float(wanted[COST]),
            work=float(wanted[TOTAL_WORKLOAD] * (target.work * per_tick if wanted[COST] else 1)),
            load=float(wanted[MAX_WORKLOAD] * target.load * per_tick * (rate if self._late == MAX_WORKLOAD else 1)),
            tardiness=float(wanted[TARDINESS] * rate * per_tick / self._weight),
            excess=float(
                wanted[MAKESPAN]
                * per_tick
                * (rate if self._late == MAKESPAN else target.load)
                * (K["cap_rate"] if self._sum is not None else 1)
            ),
            cap=int(cap) if wanted[MAKESPAN] else NEVER,
        )

    def _level(self, front: Integers, place: float) -> float:
        values = front[:, self._late]
        reach = self._reach if self._late == TARDINESS else max(np.ptp(values), values.min() / 4)
        return float(min(values.min() + max(0, place) * reach, NEVER))

    def _target(self, front: Integers, place: float, window: float, noise: float, rng: np.random.Generator) -> Target:
        work, load, scatter = np.exp(rng.normal(0, (1.5, 1.5, noise)))
        if self._sum is None:
            return Target(place, 1.0, work, load if self._wanted.sum() > 1 else 1.0)
        rate = 1.0
        if self._late == TARDINESS and place >= 0:
            low, high = (self._level(front, place + side * window * max(1, place)) for side in (-1, 1))
            least = [front[front[:, TARDINESS] <= level, self._sum].min() for level in (low, high)]
            slope = (least[0] - least[1]) / max(1, high - low) / (K["rate"] * self.saving / self.time / self._weight)
            rate = min(max(slope, 0.2 / max(1, place) ** 2), 30)
        return Target(place, rate * scatter, work, load)
