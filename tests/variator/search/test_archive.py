import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import mohea
from variator.search.archive import merged, thinned
from variator.search.front import EMPTY_FRONT, Front, Solution
from variator.search.new_points import collected, empty_new_points, offer
from variator.search.shop import WIDTH, shop_of

SHOP = shop_of(mohea.read("mf01"), ("makespan",))
NO_ANCHORS = EMPTY_FRONT.values


def front(values):
    values = np.pad(np.asarray(values, np.int64), [(0, 0), (0, WIDTH - np.shape(values)[1])])
    return merged(EMPTY_FRONT, [Front(values, [Solution([row], [row]) for row in range(len(values))])])


def dominates(one, other):
    return one != other and np.less_equal(one, other).all()


def naive_front(values):
    points = set(map(tuple, values))
    return sorted(list(point) for point in points if not any(dominates(other, point) for other in points))


def curved(dim, count=40):
    """Random points on a sphere, of which none dominates another."""
    return front(np.sqrt(np.random.default_rng(dim).dirichlet([1] * dim, count)) * 10**9)


@given(arrays(np.int64, (30, WIDTH), elements=st.integers(0, 4)), arrays(bool, WIDTH))
def test_offers_and_merging_keep_exactly_the_non_dominated_with_their_schedules(values, wanted):
    values = values * wanted
    archive = front(values[:10])
    new_points = empty_new_points(SHOP.operations, archive, 30)
    for row in range(10, 30):
        offer(new_points, tuple(values[row]), np.full(8, row), np.full(8, row))
    found = collected(new_points)
    assert merged(archive, [found]).values.tolist() == naive_front(values)
    assert [values[solution.start[0]].tolist() for solution in found.solutions] == found.values.tolist()


def test_two_objectives_are_thinned_by_least_hypervolume_loss():
    archive = curved(2)
    kept = archive.values[:, :2].tolist()
    while len(kept) > 9:
        kept.pop(1 + moocore.hv_contributions(kept, ref=[2e9, 2e9])[1:-1].argmin())
    assert thinned(archive, 9, NO_ANCHORS).values[:, :2].tolist() == kept


@pytest.mark.parametrize("dim", [3, 4])
def test_more_objectives_are_thinned_by_least_shift(dim):
    archive = curved(dim)
    points = archive.values[:, :dim] / np.ptp(archive.values[:, :dim], axis=0)
    alive = list(range(len(points)))
    ends = set(points.argmin(axis=0))

    def loss(row):
        return min((points[other] - points[row]).max() for other in alive if other != row)

    while len(alive) > 9:
        alive.remove(min((row for row in alive if row not in ends), key=loss))
    assert thinned(archive, 9, NO_ANCHORS).values.tolist() == archive.values[alive].tolist()


@pytest.mark.parametrize("dim", [2, 3, 4])
def test_the_ends_and_whatever_covers_an_anchor_always_stay(dim):
    archive = curved(dim)
    anchors = archive.values[5::7] + 1
    kept = thinned(archive, 1, anchors).values
    assert (kept.min(axis=0) == archive.values.min(axis=0)).all()
    assert all((kept <= anchor).all(axis=1).any() for anchor in anchors)
    assert len(kept) <= dim + len(anchors)
