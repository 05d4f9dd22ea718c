"""Lower bounds along a trade-off: for each limit on one objective, the least that another can be."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

# (limit, bound), in ticks: no schedule whose capped objective is at most the limit has a summed one below the bound.
Claim: TypeAlias = tuple[int, int]

_CAPPED = ("tardiness", "makespan")  # a curve is for the first of these that a run has
_SUMMED = ("cost", "total-workload")  # and likewise for the first of these


class BoundCurve(NamedTuple):
    """A staircase that lies under every schedule, in the plane of two objectives."""

    capped: str  # the objective that the limits are on
    summed: str  # the objective that the bounds are on
    steps: Sequence[Claim]  # limits rise and bounds fall; the last bound holds for any schedule

    @classmethod
    def of(cls, capped: str, summed: str, claims: Iterable[Claim], least: int) -> "BoundCurve":
        """The curve of some true claims, without those that others imply. The bound `least` holds for any limit."""
        loosest_first = sorted(claims, reverse=True)
        steps: list[Claim] = []
        best_bound = least
        for limit, bound in loosest_first:
            if bound > best_bound:
                steps.append((limit, bound))
                best_bound = bound
        steps.reverse()

        last_limit, bound_there = loosest_first[0]
        if bound_there > least:  # that limit has a step already
            last_limit += 1
        return cls(capped, summed, [*steps, (last_limit, least)])

    @property
    def objectives(self) -> tuple[str, str]:
        return self.capped, self.summed

    @property
    def least(self) -> int:
        """The bound that holds whatever the limit."""
        _, bound = self.steps[-1]
        return bound

    def at(self, limit: int) -> int:
        """The bound for schedules within a limit."""
        covering_step = bisect_left(self.steps, limit, key=lambda step: step[0])
        if covering_step == len(self.steps):
            return self.least
        _, bound = self.steps[covering_step]
        return bound

    def ruled_out(self, budget: int) -> int | None:
        """The greatest limit within which no schedule keeps to a budget, if the curve shows one."""
        return max((limit for limit, bound in self.steps if bound > budget), default=None)

    def joined(self, claims: Iterable[Claim], least: int = 0) -> "BoundCurve":
        """This curve, raised by further claims and by a bound that holds for any limit."""
        return BoundCurve.of(self.capped, self.summed, [*self.steps, *claims], max(least, self.least))


def pair_of(objectives: Sequence[str]) -> tuple[str, str] | None:
    """The capped and the summed objective whose curve a run's objectives call for, if there are two such."""
    capped = [name for name in _CAPPED if name in objectives]
    summed = [name for name in _SUMMED if name in objectives]
    if not capped or not summed:
        return None
    return capped[0], summed[0]
