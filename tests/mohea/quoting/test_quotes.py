from datetime import date, datetime

import pytest

from fjsp.formats import write_instance
from mohea import InputError, ShopBuilder, check, quote, read
from mohea.quoting.wording import promise_sentences
from mohea.replanning.preparing import prepared
from tests.mohea.report.shops import mohea

MONDAY = datetime(2027, 1, 4, 8)


def saw_shop():
    """One saw, open 8 to 16 at 10 € an hour. A beam takes an hour, and Ann must be there."""
    builder = ShopBuilder("Saws", time_unit="h", currency="€", start=MONDAY)
    builder.add_shift("Days", "Mon-Fri", "08:00", "16:00")
    builder.add_machine("Saw", calendar="Days", rate=10)
    builder.add_operation("Beam", 10, "Saw", 0, time_per_piece=1, needs="Ann")
    builder.add_order("A", "Beam", quantity=8, due=date(2027, 1, 4))
    builder.add_order("B", "Beam", quantity=8, due=date(2027, 1, 6))
    return builder.build()


def plan_rows(second_pin=""):
    places = [("A", MONDAY, ""), ("B", datetime(2027, 1, 5, 8), second_pin)]
    shared = {"operation": 10, "machine": "Saw", "resources": "Ann"}
    return [{"job": job, **shared, "start": start, "pin": pin} for job, start, pin in places]


def asked(plan=None, **wish):
    return quote(saw_shop(), plan or plan_rows(), **{"now": MONDAY, "product": "Beam", "quantity": 3, **wish})


def test_the_harmless_date_uses_the_slack_of_others_and_the_soonest_names_who_pays():
    answer = asked()
    assert (answer.harmless.completion, answer.harmless.delays) == (datetime(2027, 1, 5, 11), [])
    assert answer.harmless.order == {"order": "Quote 1", "product": "Beam", "quantity": 3, "due": date(2027, 1, 5)}
    assert answer.soonest.delays == [("A", datetime(2027, 1, 5), datetime(2027, 1, 4, 16), datetime(2027, 1, 5, 11))]
    assert promise_sentences(answer.soonest) == [
        "It can ship on Mon 4 Jan 2027: it is complete at 11:00, or on Mon 4 Jan 2027 12:00 if work takes 20% longer.",
        "1 order would pay, though a replan may do better: A becomes late by 11 h.",
        "The plan costs 30 € more.",
    ]
    for promise in (answer.harmless, answer.soonest):
        assert check(promise.shop, promise.plan)


def test_work_that_runs_or_is_pinned_or_frozen_is_never_pushed():
    answer = asked(plan_rows(second_pin="yes"), now="2027-01-04 09:00")
    assert answer.soonest is answer.harmless
    assert answer.harmless.due == date(2027, 1, 6)
    assert asked(freeze="1h").soonest.due == date(2027, 1, 5)


def test_an_accepted_quote_counts_for_the_next_one():
    first = asked(quantity=8).harmless
    second = quote(first.shop, first.plan, now=MONDAY, product="beam").harmless
    assert (first.due, second.order["order"], second.due) == (date(2027, 1, 5), "Quote 2", date(2027, 1, 7))
    assert quote(saw_shop(), first.plan, now=MONDAY, product="Beam").harmless.order["order"] == "Quote 2"


def test_without_due_dates_no_order_may_slip_and_a_quantity_that_changes_nothing_is_named(tmp_path):
    (tmp_path / "shop.csv").write_text("job,operation,machine,time\nGear,1,Mill,5\n")
    plan = [{"job": "Gear", "operation": 1, "machine": "Mill", "start": 0}]
    with pytest.warns(UserWarning, match="Gear has no time per piece, so 40 are taken to need as long as 1"):
        answer = quote(tmp_path / "shop.csv", plan, now=0, product="Gear", quantity=40)
    assert (answer.harmless.due, answer.soonest.due, answer.soonest.delays) == (10, 5, [("Gear", None, 5, 10)])
    write_instance(answer.soonest.shop, tmp_path / "more.xlsx")
    assert check(tmp_path / "more.xlsx", answer.soonest.plan)


@pytest.mark.parametrize(
    ("wish", "words"),
    [
        ({"product": "Bean"}, "did you mean Beam"),
        ({"name": "a"}, "has an order .a. already"),
        ({"quantity": "1,000"}, "could be read in two ways"),
        *(({"quantity": quantity}, "a quantity above 0") for quantity in (0, -1, "some", "nan", "1e99", "")),
    ],
)
def test_what_cannot_be_quoted_is_refused(wish, words):
    with pytest.raises(InputError, match=words):
        asked(**wish)


def test_the_command_accepts_into_a_folder_whose_files_keep_the_date(tmp_path):
    write_instance(saw_shop(), tmp_path / "shop.xlsx")
    check(saw_shop(), plan_rows()).plan.save(tmp_path / "plan.csv")
    question = ["quote", tmp_path / "shop.xlsx", tmp_path / "plan.csv", "--now", MONDAY, "--product", "Beam"]
    answer = mohea(*question, "--quantity", 3)
    assert "It can ship on Tue 5 Jan 2027" in answer.stdout
    assert "A becomes late by 11 h" in answer.stdout
    assert mohea(*question, "--accept", "soonest").exit_code == 2

    folder = tmp_path / "accepted"
    assert mohea(*question, "--name", "=C", "--accept", "harmless", "--out", folder).exit_code == 0
    shop = read(folder / "shop.xlsx")
    assert (shop.jobs, shop.orders.due[-1]) == (("A", "B", "=C"), 40)
    assert prepared(shop, folder / "plan.xlsx", MONDAY).instance.progress.old_start.tolist() == [0, 25, 24]
