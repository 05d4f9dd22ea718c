"""The runs of one comparison on one instance."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from mohea.study.assessment import Assessment
from mohea.study.effort import QualityCurve
from mohea.study.indicators import Yardstick
from mohea.study.runs import StudyRun


@dataclass(frozen=True, eq=False)
class Contest:
    """The runs that one figure, and one block of rows in each table, compare."""

    problem: str
    axes: tuple[str, ...]  # the objectives, with their units
    runs: Mapping[str, Mapping[int, StudyRun]]  # {contender: {seed: run}}
    generation: int | None = None  # the fronts are judged as they stood then; times and curves cover the whole run

    @cached_property
    def assessment(self) -> Assessment:
        """The indicator values of the fronts as they stood after `generation`."""
        fronts = {
            contender: {seed: run.front_at(self.generation) for seed, run in runs.items()}
            for contender, runs in self.runs.items()
        }
        return Assessment(self.problem, fronts)

    @cached_property
    def curves(self) -> dict[str, list[QualityCurve]]:
        """Each contender's quality curves. They are measured against the final fronts, which no run can pass."""
        yardstick = Yardstick.pooling(run.front for runs in self.runs.values() for run in runs.values())
        return {
            contender: [QualityCurve.of(run, yardstick) for run in runs.values()]
            for contender, runs in self.runs.items()
        }
