"""The tables that need only final fronts: indicator values, Fisher's test and the distance t-tests."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import combinations

import numpy as np

from fjsp.formats.grid.writing import Value
from mohea.study.assessment import Assessment
from mohea.study.fronts import Floats
from mohea.study.indicators import INDICATORS
from mohea.study.significance import ALPHA, compare_all, paired_t
from mohea.study.table import ResultColumn, ResultTable, Significant


def indicator_table(assessments: Sequence[Assessment]) -> ResultTable:
    rows: list[list[Value]] = []
    for assessment in assessments:
        for contender, runs in assessment.fronts.items():
            points = np.mean([len(front) for front in runs.values()])
            summary = (cell for name in INDICATORS for cell in _mean_and_sd(assessment.values[name][contender]))
            rows.append([*_place(assessment), contender, len(runs), rounded(points, 1), *summary])
    columns = [ResultColumn(name) for name in (*_place_heading(assessments), "algorithm", "runs", "points")]
    columns += [ResultColumn(name, indicator) for indicator in INDICATORS for name in ("mean", "sd")]
    note = "Lower is better. A run that found the whole reference set has epsilon 1, and 0 in the others."
    return ResultTable("indicators", "Quality indicators", note, columns, rows)


def values_table(assessments: Sequence[Assessment]) -> ResultTable:
    rows: list[list[Value]] = []
    for assessment in assessments:
        for contender, distances in assessment.distances.items():
            for place, (seed, distance) in enumerate(distances.items()):
                values = [*(assessment.values[name][contender][place] for name in INDICATORS), distance]
                rows.append([*_place(assessment), contender, seed, *(rounded(value, 12) for value in values)])
    columns = [
        ResultColumn(name) for name in (*_place_heading(assessments), "algorithm", "run", *INDICATORS, "distance")
    ]
    return ResultTable("values", "Indicator values of each run", "Lower is better.", columns, rows)


def fisher_table(assessment: Assessment) -> ResultTable:
    verdicts = [compare_all(assessment.values[name]) for name in INDICATORS]
    rows: list[list[Value]] = []
    for pair in verdicts[0]:
        of_pair = (by_pair[pair] for by_pair in verdicts)
        cells = (cell for p, holm, effect in of_pair for cell in (rounded(p, 4), _marked(holm), rounded(effect, 2)))
        rows.append([*pair, *cells])
    columns = [ResultColumn("better"), ResultColumn("than")]
    columns += [ResultColumn(name, indicator) for indicator in INDICATORS for name in ("p", "Holm", "A")]
    note = (
        f"One-sided p-values. Holm corrects for the pairs under one indicator, and is marked below {ALPHA}. "
        "A is the chance that a run of the first beats a run of the second, ties counting half."
    )
    title = "Fisher's permutation test" + (f" on {assessment.problem}" if assessment.problem else "")
    return ResultTable("fisher", title, note, columns, rows)


def distance_table(assessments: Sequence[Assessment]) -> ResultTable:
    contenders = dict.fromkeys(name for assessment in assessments for name in assessment.fronts)
    rows: list[list[Value]] = []
    for first, second in combinations(contenders, 2):
        pairs = [pair for assessment in assessments for pair in assessment.paired_distances(first, second)]
        if pairs:
            ours, theirs = np.array(pairs).T
            means = (rounded(ours.mean(), 4), rounded(theirs.mean(), 4))
            rows.append([first, second, len(pairs), *means, *map(_marked, paired_t(ours, theirs))])
    columns = [ResultColumn(name) for name in ("first", "second", "pairs")]
    columns += [ResultColumn(name, "mean distance") for name in ("first", "second")]
    columns += [ResultColumn(name, "p") for name in ("they differ", "first is closer", "second is closer")]
    note = (
        "A run's distance is the mean scaled taxicab distance from a reference point to its nearest point. "
        "Runs are paired by instance and seed. The p-values are not corrected."
    )
    return ResultTable("distance", "Paired t-tests on the distance to the reference set", note, columns, rows)


def _mean_and_sd(sample: Floats) -> tuple[Value, Value]:
    return rounded(sample.mean(), 4), rounded(sample.std(ddof=1), 4) if len(sample) > 1 else ""


def _place(assessment: Assessment) -> list[str]:
    return [assessment.problem] if assessment.problem else []


def _place_heading(assessments: Sequence[Assessment]) -> list[str]:
    return ["instance" for _ in _place(assessments[0])]


def rounded(number: float | np.floating, decimals: int) -> Decimal:
    return Decimal(f"{number:z.{decimals}f}")


def _marked(p: float) -> Decimal:
    text = f"{p:.1e}" if 0 < p < 0.0001 else f"{p:.4f}"
    return Significant(text) if p < ALPHA else Decimal(text)
