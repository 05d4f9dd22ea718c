"""Late orders and those at risk, wherever a planner meets them. A takes 10 hours, and then B takes 2."""

import numpy as np
import openpyxl
import pytest

from fjsp.model.schedule import Schedule
from mohea import ShopBuilder
from mohea.report.text.headlines import headline, price_of_punctuality
from mohea.report.text.punctuality import order_statuses, orders_at_risk
from mohea.web.comparison import compare_runs
from tests.mohea.report.shops import mohea, result_of, saw_shop


def planned(first_due, second_due, allowance=None):
    schedule = Schedule(saw_shop(first_due, second_due, allowance), np.array([0, 0]), np.array([0, 10]))
    return result_of([schedule], ("padded-tardiness" if allowance else "tardiness", "cost"))


@pytest.mark.parametrize(
    ("shop", "statuses", "sentence"),
    [
        ((12, 15), ["on time", "on time"], "No order is at risk if work takes 20% longer."),
        ((11, 12), ["at risk", "at risk"], "2 orders are at risk if work takes 20% longer: B, A."),
        ((9, 14), ["late", "at risk"], "1 other order is at risk if work takes 20% longer: B."),
        ((11, 14, "10%"), ["on time", "on time"], "No order is at risk if work takes 10% longer."),
        ((11, None), ["at risk", ""], "1 order is at risk if work takes 20% longer: A."),
    ],
)
def test_an_order_is_at_risk_if_only_overruns_make_it_late(shop, statuses, sentence):
    schedule = planned(*shop).front[0].schedule
    assert order_statuses(schedule) == statuses
    assert orders_at_risk(schedule) == sentence


def test_the_frames_have_both_completions():
    result = planned(9, 14, "50%")
    assert [(row["completion"], row["padded completion"]) for row in result.pick().records("orders")] == [
        (10, 15),
        (12, 18),
    ]
    assert result.records()[0]["orders at risk"] == 1


def test_the_workbook_has_both_completions(tmp_path):
    planned(30, 14, "50%").pick().save(tmp_path / "plan.xlsx")
    headings, first_row, _ = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Orders"].values
    order = dict(zip(headings, first_row, strict=True))
    assert [order[name] for name in ("Order", "Completion (h)", "With allowance (h)", "Status")] == [
        "B",
        12,
        18,
        "at risk",
    ]


@pytest.mark.parametrize(
    ("allowance", "words"),
    [(None, "give --allowance auto"), ("auto", "The allowance is 20%, since no operation has a reported start")],
)
def test_a_result_says_what_its_allowance_is_or_how_to_ask_for_one(tmp_path, allowance, words):
    planned(30, 14, allowance).save(tmp_path)
    assert words in mohea("pick", tmp_path).stdout
    assert words in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_run_with_an_allowance_has_the_headline_of_any_punctual_run():
    assert headline(planned(9, 14, "20%")) == headline(planned(9, 14))


@pytest.mark.parametrize(
    ("other", "label"),
    [("20%", "Best tardiness with allowance"), ("30%", "Best tardiness"), (None, "Best tardiness")],
)
def test_runs_are_compared_with_their_allowance_only_if_they_share_it(other, label):
    rows = compare_runs({"one": planned(9, 14, "20%"), "other": planned(9, 14, other)}).rows
    assert rows[0] == ("Allowance", ["20%", other or "none"])
    assert rows[1].label == label


def test_the_headline_gives_only_the_prices_of_named_plans():
    builder = ShopBuilder(time_unit="h", currency="€")
    for job in "ABC":
        builder.add_operation(job, 1, f"Fast {job}", 1, cost=20)
        builder.add_operation(job, 1, f"Slow {job}", 3, cost=10)
        builder.add_order(job, job, due=2)
    shop = builder.build()
    machines = ([2 * job + (job < slow) for job in range(3)] for slow in range(4))
    result = result_of([Schedule(shop, np.array(each), np.zeros(3, int)) for each in machines], ("tardiness", "cost"))
    assert (
        price_of_punctuality(result)
        == "3 orders late for 30 € (cheapest); 1 for 50 € (balanced); none for 60 € (recommended)."
    )
