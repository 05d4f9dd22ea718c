from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fjsp.timing.objectives import OBJECTIVES
from mohea.report.text.comparisons import comparison, comparisons
from mohea.report.text.headlines import headline
from mohea.report.text.short_names import one_line
from mohea.report.text.wording import percent
from tests.mohea.report.shops import one_operation, solved
from tests.support import instances


@pytest.mark.parametrize("objectives", [("makespan", "cost"), ("cost", "makespan")])
def test_a_front_in_words(objectives):
    points = [(10, Decimal("2000.5")), (20, 1200), (50, 1000)]
    result = one_operation(points, objectives, time_unit="h", cost_unit="EUR")
    assert headline(result) == "The balanced plan gets 75% of the fastest plan's time saving for 20% of its extra cost."
    assert set(comparisons(result, range(3))) == {
        "Against the cheapest plan, it finishes 40 h (80%) sooner and costs 1,000.50 EUR (100%) more: "
        "25.01 EUR per h saved.",
        "Against the cheapest plan, it finishes 30 h (60%) sooner and costs 200.00 EUR (20%) more: "
        "6.67 EUR per h saved.",
        "Against the fastest plan, it costs 1,000.50 EUR (50%) less and finishes 40 h (400%) later.",
    }


def test_a_tiny_price_is_not_shown_as_nothing():
    assert comparison(one_operation([(1, 1), (80_001, 0)]), 0).endswith("1 more: 0.000013 per unit of time saved.")


@given(instances(), st.lists(st.sampled_from(OBJECTIVES), min_size=1, unique=True).map(tuple))
def test_every_plan_of_any_front_has_its_sentence(instance, objectives):
    result = solved(instance, objectives, tries=5)
    assert headline(result).endswith(".")
    sentences = comparisons(result, range(len(result.plans)))
    assert len(sentences) == len(result.front)
    if len(result.front) == 1:
        assert sentences == [""]
    else:
        assert all(sentence.startswith("Against") for sentence in sentences)


def test_a_share_is_never_rounded_to_none_or_all():
    assert list(map(percent, [0, 0.0004, 0.063, 0.5, 0.998, 1])) == ["0%", "under 0.1%", "6.3%", "50%", "99.8%", "100%"]


def test_a_label_keeps_both_ends_of_a_name():
    assert one_line("Gearbox\nhousing, batch 17", 16) == "Gearbox …atch 17"
