"""The indicator values of every run on one problem."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mohea.study.fronts import Floats, Front
from mohea.study.indicators import INDICATORS, Yardstick


@dataclass(frozen=True, eq=False)
class Assessment:
    """Several contenders' fronts for one problem, measured against each other. Every contender has a run."""

    problem: str  # empty for files that do not say
    fronts: Mapping[str, Mapping[int, Front]]  # {contender: {seed: front}}

    @cached_property
    def yardstick(self) -> Yardstick:
        """The bounds and the reference set of all the fronts together."""
        return Yardstick.pooling(front for runs in self.fronts.values() for front in runs.values())

    @cached_property
    def values(self) -> dict[str, dict[str, Floats]]:
        """The indicator values, as {indicator: {contender: a value for each run}}."""
        return {
            name: {
                contender: np.array([indicator(self.yardstick, front) for front in runs.values()])
                for contender, runs in self.fronts.items()
            }
            for name, indicator in INDICATORS.items()
        }

    @cached_property
    def distances(self) -> dict[str, dict[int, float]]:
        """The distances to the reference set, as {contender: {seed: distance}}."""
        return {
            contender: {seed: self.yardstick.distance(front) for seed, front in runs.items()}
            for contender, runs in self.fronts.items()
        }

    def paired_distances(self, first: str, second: str) -> list[tuple[float, float]]:
        """Both contenders' distances, for each seed that both have."""
        of_first = self.distances.get(first, {})
        of_second = self.distances.get(second, {})
        return [(of_first[seed], of_second[seed]) for seed in of_first if seed in of_second]
