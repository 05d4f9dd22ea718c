import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mohea.study.fronts import nondominated, read_fronts
from mohea.study.indicators import INDICATORS, Yardstick
from tests.support import SHARED, needs_shared

TRACE = SHARED / "pisa" / "traces" / "assess_dim2"
PERFECT = {"epsilon": 1, "hypervolume difference": 0, "R2": 0}


def front(*points):
    return np.array(points, dtype=float)


@st.composite
def front_lists(draw, objectives=(1, 4)):
    size = draw(st.integers(*objectives))
    point = st.lists(st.integers(0, 6), min_size=size, max_size=size)
    return [
        front(*points) for points in draw(st.lists(st.lists(point, min_size=1, max_size=5), min_size=1, max_size=3))
    ]


@needs_shared
@pytest.mark.parametrize("name", ["A", "B"])
def test_the_chain_agrees_with_pisas_tools(name):
    yardstick = Yardstick.pooling(read_fronts(TRACE / "all"))
    fronts = read_fronts(TRACE / name)
    bounds = np.loadtxt(TRACE / "bound", usecols=(1, 2))
    assert np.array([yardstick.lower, yardstick.upper]) == pytest.approx(bounds)
    assert yardstick.scaled(np.vstack(fronts)) == pytest.approx(np.loadtxt(TRACE / f"{name}.norm"), abs=1e-8)
    assert yardstick.scaled(yardstick.reference) == pytest.approx(nondominated(np.loadtxt(TRACE / "ref")), abs=1e-8)
    assert list(map(yardstick.epsilon, fronts)) == pytest.approx(np.loadtxt(TRACE / f"{name}.eps_mult"), abs=1e-8)
    volumes = list(map(yardstick.hypervolume_difference, fronts))
    assert volumes == pytest.approx(np.loadtxt(TRACE / f"{name}.hyp"), abs=1e-8)


def test_a_front_of_extremes_misses_the_knee_in_every_indicator():
    extremes = front((1, 2), (2, 1))
    yardstick = Yardstick.pooling([extremes, front((1.2, 1.2))])
    assert yardstick.epsilon(extremes) == pytest.approx(2 / 1.2)
    assert yardstick.hypervolume_difference(extremes) == pytest.approx(0.8**2)
    assert yardstick.distance(extremes) == pytest.approx(1 / 3)
    assert yardstick.r2(extremes) > 0.1  # PISA's r_ind of 2005 says 0


@given(front_lists(objectives=(2, 2)))
def test_r2_follows_its_definition(fronts):
    yardstick = Yardstick.pooling(fronts)

    def utility(points, share):
        weighted = [(share * (x - 1), (1 - share) * (y - 1)) for x, y in yardstick.scaled(points).tolist()]
        return max(1 - max(terms) - 0.01 * sum(terms) for terms in weighted)

    losses = [utility(yardstick.reference, step / 500) - utility(fronts[0], step / 500) for step in range(501)]
    assert yardstick.r2(fronts[0]) == pytest.approx(np.mean(losses), abs=1e-11)


@given(front_lists())
def test_the_reference_set_is_perfect_and_more_points_never_hurt(fronts):
    yardstick = Yardstick.pooling(fronts)
    for name, indicator in INDICATORS.items():
        assert indicator(yardstick, np.vstack(fronts)) == PERFECT[name]
        assert PERFECT[name] <= indicator(yardstick, fronts[0]) <= indicator(yardstick, fronts[0][:1])


def test_one_point_fronts_that_agree_are_perfect():
    point = front((7, 0))
    yardstick = Yardstick.pooling([point, point])
    assert {name: indicator(yardstick, point) for name, indicator in INDICATORS.items()} == PERFECT


def test_a_single_objective_is_measured_along_its_line():
    yardstick = Yardstick.pooling([front([10]), front([12]), front([14])])
    values = [indicator(yardstick, front([12])) for indicator in INDICATORS.values()]
    assert values == pytest.approx([1.5, 0.5, 0.505])
