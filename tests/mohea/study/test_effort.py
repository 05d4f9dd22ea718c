import math

import numpy as np
import pytest

from mohea.study.contest import Contest
from mohea.study.cost_tables import effort_table, time_table
from mohea.study.effort import Effort, effort_to_reach, final_quality
from mohea.study.figures import _attainment_surfaces
from mohea.study.runs import FrontUpdate, StudyRun
from mohea.study.table import cell_text


def run(*arrivals, price, seconds=1.0):
    """A run that finds the point (value, value) in each (generation, value), at `price` evaluations a generation."""
    return StudyRun(
        "0", seconds, seconds, [FrontUpdate(at, price * (at + 1), 1, [[value, value]]) for at, value in arrivals]
    )


CONTEST = Contest(
    "shop",
    ("makespan", "cost"),
    {
        "plain": {1: run((0, 9), (9, 5), price=10), 2: run((0, 9), (19, 5), price=10), 3: run((0, 9), price=10)},
        "hybrid": {seed: run((0, 9), (2, 4), (6, 1), price=50, seconds=1.5) for seed in (1, 2, 3)},
    },
)


def texts(table):
    return [" ".join(map(cell_text, row[1:])) for row in table.rows]


def test_a_run_that_never_arrives_counts_against_the_median():
    plain = CONTEST.curves["plain"]
    assert effort_to_reach(final_quality(plain), plain) == Effort(reached=2, generations=19, evaluations=200)
    assert effort_to_reach(0, plain) == Effort(reached=0, generations=math.inf, evaluations=math.inf)


def test_effort_is_compared_at_the_weakest_and_the_strongest_final_quality():
    assert texts(effort_table([CONTEST])) == [
        "0.8500 plain 2 19 200 -",
        "0.8500 hybrid 3 2 150 -25.0",
        "0.0000 plain 0 - - -",
        "0.0000 hybrid 3 6 350 -",
    ]


def test_times_are_compared_with_the_first_algorithms():
    assert texts(time_table([CONTEST])) == ["plain 9 103 1.00 - 1.00 -", "hybrid 6 350 1.50 50.0 1.50 50.0"]


@pytest.mark.parametrize(("generation", "value"), [(0, 9), (2, 4), (5, 4), (99, 1), (None, 1)])
def test_a_front_can_be_recalled_for_any_generation(generation, value):
    assert CONTEST.runs["hybrid"][1].front_at(generation).tolist() == [[value, value]]


def test_attainment_surfaces_bound_what_one_run_half_and_all_attain():
    fronts = [np.array([point], dtype=float) for point in ((1, 3), (2, 2), (3, 1))]
    assert [surface.tolist() for surface in _attainment_surfaces(fronts)] == [
        [[1, 3], [2, 2], [3, 1]],
        [[2, 3], [3, 2]],
        [[3, 3]],
    ]
