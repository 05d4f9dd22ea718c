"""The tables of what the runs cost: evaluations to the same quality, and running times."""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fjsp.formats.grid.writing import Value
from mohea.study.contest import Contest
from mohea.study.effort import effort_to_reach, final_quality
from mohea.study.runs import StudyRun
from mohea.study.table import ResultTable, columns_named, rounded


class _MeanCost(NamedTuple):
    """What one contender's runs took, on average."""

    generations: float
    evaluations: float
    seconds: float
    cpu_seconds: float

    @classmethod
    def of(cls, runs: Collection[StudyRun]) -> "_MeanCost":
        costs = [cls(run.generations, run.evaluations, run.seconds, run.cpu_seconds) for run in runs]
        return cls(*np.mean(costs, axis=0))


def effort_table(contests: Sequence[Contest]) -> ResultTable:
    """The generations and evaluations that each contender needs to reach the same hypervolume difference."""
    rows: list[list[Value]] = []
    for contest in contests:
        finals = [final_quality(curves) for curves in contest.curves.values()]
        for target in sorted({min(finals), max(finals)}, reverse=True):
            rows.extend(_effort_rows(contest, target))
    columns = [
        *columns_named("instance", "target", "algorithm", "runs that reach it"),
        *columns_named("generations", "evaluations", "change, %", group="median"),
    ]
    note = (
        "The targets are the hypervolume differences at which the weakest and the strongest algorithm's median runs "
        "end. There is no median where fewer than half of the runs reach one. Change is from the first algorithm."
    )
    return ResultTable("effort", "Effort to reach the same quality", note, columns, rows)


def time_table(contests: Sequence[Contest]) -> ResultTable:
    """Each contender's mean generations, evaluations and running times."""
    rows = [row for contest in contests for row in _time_rows(contest)]
    columns = [
        *columns_named("instance", "algorithm", "generations", "evaluations"),
        *columns_named("seconds", "change, %", group="wall"),
        *columns_named("seconds", "change, %", group="variator CPU"),
    ]
    note = (
        "Wall time includes the selector's turns but not start-up. CPU time is the variator's alone. "
        "Change is from the first algorithm."
    )
    return ResultTable("times", "Mean running time", note, columns, rows)


def _effort_rows(contest: Contest, target: float) -> Iterator[list[Value]]:
    efforts = {contender: effort_to_reach(target, curves) for contender, curves in contest.curves.items()}
    baseline = next(iter(efforts.values()))
    for contender, effort in efforts.items():
        yield [
            contest.problem,
            rounded(target, 4),
            contender,
            effort.reached,
            _whole(effort.generations),
            _whole(effort.evaluations),
            "" if effort is baseline else _percent_change(baseline.evaluations, effort.evaluations),
        ]


def _time_rows(contest: Contest) -> Iterator[list[Value]]:
    means = {contender: _MeanCost.of(runs.values()) for contender, runs in contest.runs.items()}
    baseline = next(iter(means.values()))
    for contender, mean in means.items():
        yield [
            contest.problem,
            contender,
            _whole(mean.generations),
            _whole(mean.evaluations),
            rounded(mean.seconds, 2),
            "" if mean is baseline else _percent_change(baseline.seconds, mean.seconds),
            rounded(mean.cpu_seconds, 2),
            "" if mean is baseline else _percent_change(baseline.cpu_seconds, mean.cpu_seconds),
        ]


def _whole(number: float) -> Value:
    """The nearest whole number, or an empty cell for infinity."""
    return round(number) if math.isfinite(number) else ""


def _percent_change(baseline: float, other: float) -> Value:
    """The change from a baseline, or an empty cell where that has no value."""
    if 0 < baseline < math.inf and other < math.inf:
        return rounded(100 * (other / baseline - 1), 1)
    return ""
