"""The tables of what the runs cost: evaluations to the same quality, and running times."""

import math
from collections.abc import Sequence

import numpy as np

from fjsp.formats.grid.writing import Value
from mohea.study.contest import Contest
from mohea.study.effort import effort_to_reach, final_quality
from mohea.study.quality_tables import rounded
from mohea.study.table import ResultColumn, ResultTable


def effort_table(contests: Sequence[Contest]) -> ResultTable:
    rows: list[list[Value]] = []
    for contest in contests:
        finals = [final_quality(curves) for curves in contest.curves.values()]
        for target in sorted({min(finals), max(finals)}, reverse=True):
            efforts = {name: effort_to_reach(target, curves) for name, curves in contest.curves.items()}
            first = next(iter(efforts.values()))
            for name, effort in efforts.items():
                needed = [_whole(effort.generations), _whole(effort.evaluations)]
                change = "" if effort is first else _change(first.evaluations, effort.evaluations)
                rows.append([contest.problem, rounded(target, 4), name, effort.reached, *needed, change])
    columns = [ResultColumn(name) for name in ("instance", "target", "algorithm", "runs that reach it")]
    columns += [ResultColumn(name, "median") for name in ("generations", "evaluations", "change, %")]
    note = (
        "The targets are the hypervolume differences at which the weakest and the strongest algorithm's median runs "
        "end. There is no median where fewer than half of the runs reach one. Change is from the first algorithm."
    )
    return ResultTable("effort", "Effort to reach the same quality", note, columns, rows)


def time_table(contests: Sequence[Contest]) -> ResultTable:
    rows: list[list[Value]] = []
    for contest in contests:
        means = {
            name: np.mean([(r.generations, r.evaluations, r.seconds, r.cpu_seconds) for r in runs.values()], axis=0)
            for name, runs in contest.runs.items()
        }
        first = next(iter(means))
        for name, (generations, evaluations, *times) in means.items():
            row: list[Value] = [contest.problem, name, _whole(generations), _whole(evaluations)]
            for seconds, baseline in zip(times, means[first][2:], strict=True):
                row += [rounded(seconds, 2), "" if name == first else _change(baseline, seconds)]
            rows.append(row)
    columns = [ResultColumn(name) for name in ("instance", "algorithm", "generations", "evaluations")]
    columns += [ResultColumn(name, clock) for clock in ("wall", "variator CPU") for name in ("seconds", "change, %")]
    note = (
        "Wall time includes the selector's turns but not start-up. CPU time is the variator's alone. "
        "Change is from the first algorithm."
    )
    return ResultTable("times", "Mean running time", note, columns, rows)


def _whole(number: float) -> Value:
    return round(number) if math.isfinite(number) else ""


def _change(baseline: float, other: float) -> Value:
    return rounded(100 * (other / baseline - 1), 1) if 0 < baseline < math.inf and other < math.inf else ""
