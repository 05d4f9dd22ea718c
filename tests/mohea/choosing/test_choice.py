from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fjsp.errors import InputError
from fjsp.timing.objectives import OBJECTIVES, measure
from mohea.choosing.choice import choose
from mohea.choosing.landmarks import landmarks
from mohea.choosing.limits import NoPlan
from mohea.choosing.trade_off import knee
from tests.mohea.report.shops import one_operation, random_shop, solved
from tests.support import instances

BENT = [(10, 100), (12, 50), (15, 20), (30, 15), (60, 10)]
objective_lists = st.lists(st.sampled_from(OBJECTIVES), min_size=1, unique=True).map(tuple)


@pytest.mark.parametrize(
    ("points", "expected"),
    [
        (BENT, (15, 20)),
        ([(1, 5), (2, 4), (3, 3), (4, 2), (5, 1)], (3, 3)),
        ([(0, 100), (10, 99), (70, 70), (99, 10), (100, 0)], (70, 70)),
        ([(1, 9), (9, 1)], (1, 9)),
        ([(4, 4)], (4, 4)),
    ],
    ids=["bent", "straight", "hollow", "two points", "one point"],
)
def test_the_knee(points, expected):
    assert one_operation(points).pick().values == expected


def test_the_knee_depends_on_neither_units_nor_the_order_of_objectives():
    in_cents = one_operation([(time, 100 * cost + 5000) for time, cost in BENT], ("cost", "makespan"))
    assert in_cents.front[knee(in_cents)].values == (7000, 15)


def test_landmarks_follow_the_objectives_not_their_order():
    assert landmarks(one_operation(BENT, ("cost", "makespan"))) == {4: ["fastest"], 2: ["balanced"], 0: ["cheapest"]}
    assert landmarks(one_operation(BENT[:2])) == {0: ["fastest"], 1: ["cheapest"]}


@given(instances(), objective_lists, st.sampled_from([("deadline", "makespan"), ("budget", "cost")]), st.data())
def test_a_limit_gives_the_best_plan_within_it(instance, objectives, wish, data):
    keyword, limited = wish
    result = solved(instance, objectives, tries=5)
    scores = [measure(plan.schedule) for plan in result.front]
    limit = data.draw(st.sampled_from([score[limited] for score in scores]))
    chosen = scores[choose(result, **{keyword: limit})]
    assert chosen[limited] <= limit
    other = "cost" if limited == "makespan" else "makespan"
    if other in objectives:
        assert chosen[other] == min(score[other] for score in scores if score[limited] <= limit)


def test_a_float_is_taken_as_written():
    result = one_operation([(Decimal("0.2"), 9), (Decimal("0.3"), 5), (Decimal("0.4"), 1)])
    assert result.pick(deadline=0.3).values == (Decimal("0.3"), 5)
    assert result.pick(deadline=0.2999).values == (Decimal("0.2"), 9)
    assert result.pick(deadline=float("inf")) is result.front[-1]


def test_a_missed_deadline_says_whether_it_is_proved_impossible():
    result = solved(random_shop())
    bound = result.bound_ticks[0]
    assert bound < result.best_ticks[0]
    for deadline, proved, words in [(bound - 0.5, True, "is impossible"), (bound, False, "search found no plan")]:
        with pytest.raises(NoPlan, match=words) as refusal:
            result.pick(deadline=deadline)
        assert refusal.value.proved == proved
        assert refusal.value.nearest is result.front[0]


def test_a_missed_budget_offers_the_cheapest_plan():
    with pytest.raises(ValueError, match=r"budget of 9 EUR is impossible.* point 5, with cost 10 EUR"):
        one_operation(BENT, cost_unit="EUR").pick(budget=9)


@pytest.mark.parametrize(
    ("wish", "cause"),
    [
        ({"point": 0}, "numbered 1 to 5"),
        ({"point": 6}, "numbered 1 to 5"),
        ({"deadline": 20, "budget": 20}, "only one"),
        ({"deadline": float("nan")}, "expected a number"),
        ({"budget": "soon"}, "expected a number"),
    ],
)
def test_a_senseless_wish_is_an_input_error(wish, cause):
    with pytest.raises(InputError, match=cause):
        one_operation(BENT).pick(**wish)


def test_a_budget_needs_costs():
    with pytest.raises(InputError, match="has no costs"):
        one_operation([(3, 0)], ("makespan",), has_costs=False).pick(budget=5)
