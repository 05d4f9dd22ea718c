"""The tables that need only final fronts: indicator values, Fisher's test and the distance t-tests."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import combinations, permutations

import numpy as np

from fjsp.formats.grid.writing import Value
from mohea.study.assessment import Assessment
from mohea.study.fronts import Floats
from mohea.study.indicators import DECIMALS, INDICATORS
from mohea.study.significance import ALPHA, compare_all, paired_t
from mohea.study.table import SMALLEST_DECIMAL, ResultColumn, ResultTable, Significant, columns_named, rounded


def indicator_table(assessments: Sequence[Assessment]) -> ResultTable:
    """The mean and the standard deviation of each indicator, for each problem and contender."""
    rows = []
    for assessment in assessments:
        for contender, runs in assessment.fronts.items():
            mean_points = np.mean([len(front) for front in runs.values()])
            row = [*_instance_cell(assessment), contender, len(runs), rounded(mean_points, 1)]
            for indicator in INDICATORS:
                row.extend(_mean_and_sd(assessment.values[indicator][contender]))
            rows.append(row)

    columns = [*_instance_column(assessments), *columns_named("algorithm", "runs", "points")]
    for indicator in INDICATORS:
        columns.extend(columns_named("mean", "sd", group=indicator))
    note = "Lower is better. A run that found the whole reference set has epsilon 1, and 0 in the others."
    return ResultTable("indicators", "Quality indicators", note, columns, rows)


def values_table(assessments: Sequence[Assessment]) -> ResultTable:
    """The indicator values and the distance of every single run."""
    rows: list[list[Value]] = []
    for assessment in assessments:
        for contender, distances in assessment.distances.items():
            for run, (seed, distance) in enumerate(distances.items()):
                values = [assessment.values[indicator][contender][run] for indicator in INDICATORS]
                cells = [rounded(value, DECIMALS) for value in [*values, distance]]
                rows.append([*_instance_cell(assessment), contender, seed, *cells])
    columns = [*_instance_column(assessments), *columns_named("algorithm", "run", *INDICATORS, "distance")]
    return ResultTable("values", "Indicator values of each run", "Lower is better.", columns, rows)


def fisher_table(assessment: Assessment) -> ResultTable:
    """Fisher's test under each indicator, for every ordered pair of contenders on one problem."""
    tests = {indicator: compare_all(assessment.values[indicator]) for indicator in INDICATORS}
    rows = []
    for first, second in permutations(assessment.fronts, 2):
        row: list[Value] = [first, second]
        for indicator in INDICATORS:
            test = tests[indicator][first, second]
            row.extend([rounded(test.p, 4), _p_value_cell(test.holm), rounded(test.effect, 2)])
        rows.append(row)

    columns = columns_named("better", "than")
    for indicator in INDICATORS:
        columns.extend(columns_named("p", "Holm", "A", group=indicator))
    note = (
        f"One-sided p-values. Holm corrects for the pairs under one indicator, and is marked below {ALPHA}. "
        "A is the chance that a run of the first beats a run of the second, ties counting half."
    )
    title = "Fisher's permutation test"
    if assessment.problem:
        title += f" on {assessment.problem}"
    return ResultTable("fisher", title, note, columns, rows)


def distance_table(assessments: Sequence[Assessment]) -> ResultTable:
    """A paired t-test on the distance to the reference set for every two contenders, over all problems."""
    contenders = dict.fromkeys(contender for assessment in assessments for contender in assessment.fronts)
    rows: list[list[Value]] = []
    for first, second in combinations(contenders, 2):
        pairs = [pair for assessment in assessments for pair in assessment.paired_distances(first, second)]
        if not pairs:
            continue
        of_first, of_second = np.array(pairs).T
        test = paired_t(of_first, of_second)
        means = [rounded(of_first.mean(), 4), rounded(of_second.mean(), 4)]
        p_values = [_p_value_cell(p) for p in (test.differ, test.first_lower, test.second_lower)]
        rows.append([first, second, len(pairs), *means, *p_values])

    columns = [
        *columns_named("first", "second", "pairs"),
        *columns_named("first", "second", group="mean distance"),
        *columns_named("they differ", "first is closer", "second is closer", group="p"),
    ]
    note = (
        "A run's distance is the mean scaled taxicab distance from a reference point to its nearest point. "
        "Runs are paired by instance and seed. The p-values are not corrected."
    )
    return ResultTable("distance", "Paired t-tests on the distance to the reference set", note, columns, rows)


def _mean_and_sd(sample: Floats) -> list[Value]:
    mean = rounded(sample.mean(), 4)
    if len(sample) == 1:
        return [mean, ""]
    return [mean, rounded(sample.std(ddof=1), 4)]


def _instance_cell(assessment: Assessment) -> list[Value]:
    """The cell that names the problem, or no cell if the fronts' files do not name it."""
    return [assessment.problem] if assessment.problem else []


def _instance_column(assessments: Sequence[Assessment]) -> list[ResultColumn]:
    return columns_named("instance") if assessments[0].problem else []


def _p_value_cell(p: float) -> Decimal:
    """A p-value, marked if it is significant. A tiny one keeps two digits."""
    text = f"{p:.1e}" if 0 < p < float(SMALLEST_DECIMAL) else f"{p:.4f}"
    return Significant(text) if p < ALPHA else Decimal(text)
