"""What a replan's plans change and buy, on a shop small enough to work out by hand."""

import openpyxl

from mohea.choosing.landmarks import landmarks
from mohea.report.text.verdict import advice, verdict
from tests.mohea.report.shops import mohea, saw_replan


def test_a_change_comes_with_what_it_buys():
    assert verdict(saw_replan(second_due=3), 0) == (
        "It reorders 2 operations, each on its old machine. "
        "Against carrying on in the same order, it gets B done on time and has 9 h less tardiness."
    )


def test_a_change_comes_with_what_it_loses():
    assert verdict(saw_replan(second_due=3, first_due=11), 0).endswith("But it makes A late.")


def test_a_change_names_the_order_that_it_puts_at_risk():
    assert verdict(saw_replan(second_due=3, first_due=13), 0).endswith("But it puts A at risk.")


def test_a_plan_in_use_that_is_beaten_is_named_beside_the_front():
    result = saw_replan(second_due=3)
    assert len(result.front) == 1
    assert landmarks(result) == {0: ["recommended", "most punctual", "cheapest"], 1: ["in use"]}
    assert result.pick(keep=True).start == [0, 10]
    assert advice(result).startswith("A change is worth it")


def test_a_plan_that_nothing_improves_stays():
    result = saw_replan(second_due=30)
    assert advice(result).startswith("The plan stays")
    assert result.pick(recommended=True) is result.pick(keep=True)


def test_pick_writes_the_plan_in_use_in_every_format(tmp_path):
    saw_replan(second_due=3).save(tmp_path)
    outputs = [f"--out={tmp_path / 'plan'}{suffix}" for suffix in (".csv", ".xlsx", ".svg", ".html")]
    picked = mohea("pick", tmp_path, "--keep", *outputs)
    assert picked.stdout.startswith("Point 2 of 2 (in use)")
    assert "B,1,Saw,10,12" in (tmp_path / "plan.csv").read_text()
    changes = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Changes"]
    assert changes["A2"].value == "This is the plan in use, carrying on in the same order."


def test_only_one_wish_is_taken(tmp_path):
    saw_replan(second_due=3).save(tmp_path)
    assert mohea("pick", tmp_path, "--keep", "--recommended").exit_code == 2
