"""Lower bounds along a trade-off: for each limit on one objective, the least that another can be."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import NamedTuple


class BoundCurve(NamedTuple):
    """No plan whose `capped` objective is at most a step's limit has less of the `summed` one than its bound."""

    capped: str
    summed: str
    steps: Sequence[tuple[int, int]]  # in ticks; limits rise and bounds fall, and the last bound holds for any plan

    @classmethod
    def of(cls, capped: str, summed: str, claims: Iterable[tuple[int, int]], least: int) -> "BoundCurve":
        """From any true claims. `least` holds whatever the limit."""
        claims = sorted(claims, reverse=True)
        steps: list[tuple[int, int]] = []
        for limit, bound in claims:
            if bound > (steps[-1][1] if steps else least):
                steps.append((limit, bound))
        return cls(
            capped, summed, [*reversed(steps), (claims[0][0] + bool(steps and steps[0][0] == claims[0][0]), least)]
        )

    def at(self, limit: int) -> int:
        return self.steps[min(bisect_left(self.steps, limit, key=lambda step: step[0]), len(self.steps) - 1)][1]

    def ruled_out(self, budget: int) -> int | None:
        """The greatest limit within which no plan keeps to a budget, if the curve shows one."""
        return max((limit for limit, bound in self.steps if bound > budget), default=None)

    def joined(self, claims: Iterable[tuple[int, int]], least: int = 0) -> "BoundCurve":
        return BoundCurve.of(self.capped, self.summed, [*self.steps, *claims], max(least, self.steps[-1][1]))


def pair_of(objectives: Sequence[str]) -> tuple[str, str] | None:
    """The limit and the sum whose curve a run's objectives call for."""
    capped = next((name for name in ("tardiness", "makespan") if name in objectives), None)
    summed = next((name for name in ("cost", "total-workload") if name in objectives), None)
    return (capped, summed) if capped and summed else None
