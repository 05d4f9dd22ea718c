"""The board's routes, through Flask's test client. The shop is the small one of the board's own tests."""

import re
import shutil
from io import BytesIO
from urllib.parse import urlencode

import pytest

import mohea
from fjsp.formats.conversion import write_instance
from fjsp.model.specs import OrderSpec
from mohea.web.desk import version_of
from mohea.web.site import Site
from tests.mohea.board.shops import SHOP, at, shop_with
from tests.mohea.web.sites import dispatched_run
from tests.support import wait_for

MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture
def desk(site, ask):
    """With a plan in use, and the clock at its start."""
    site.desk.wall_clock = lambda: at(0)
    dispatched_run(site.folder / "monday", shop_with())
    assert ask("/runs/monday/use", {"point": "1"}).location.startswith("/board?")
    return site.desk


@pytest.fixture
def tell(desk, ask):
    """Send a change as a page would that has seen the latest step."""

    def send(route, **fields):
        return ask(f"/board/{route}", {"version": version_of(desk.latest()), **fields})

    return send


def breakdown(**changes):
    return {"who": "Mill", "begin": at(1).isoformat(), "end": at(9).isoformat(), "reason": ""} | changes


def workbook_of(shop, tmp_path):
    write_instance(shop, tmp_path / "export.xlsx")
    return BytesIO((tmp_path / "export.xlsx").read_bytes()), "export.xlsx"


def test_the_page_opens_on_the_runs_until_a_plan_is_in_use(ask, site):
    assert "Plan your shop" in ask("/").text
    assert ask("/board").location.startswith("/runs?")
    dispatched_run(site.folder / "monday", shop_with())
    assert "Put this plan in use" in ask("/runs/monday").text
    ask("/runs/monday/use", {"point": "1"})
    assert ask("/").location.startswith("/board?")
    assert ">in use<" in ask("/runs").text


def test_another_run_sets_the_board_aside_only_when_asked_and_loses_nothing(desk, ask, tell, site):
    tell("outage", **breakdown())
    dispatched_run(site.folder / "what-if", shop_with())
    assert "Set the plan in use aside?" in ask("/runs/what-if/use", {"point": "1"}).text
    assert desk.run_in_use.name == "monday"
    ask("/runs/what-if/use", {"point": "1", "is_sure": ""})
    assert desk.latest().board.typed_outages == ()
    ask("/runs/monday/board", {})
    assert len(desk.latest().board.typed_outages) == 1


def test_a_damaged_board_is_named_and_a_new_one_can_begin(desk, ask):
    step = desk.latest()
    shutil.copytree(step.folder, step.folder.with_name("0002"), ignore=shutil.ignore_patterns("step.json"))
    assert "step.json: is missing or damaged" in ask("/board").text
    ask("/runs/monday/use", {"point": "1"})
    assert desk.latest().number == 3


def test_a_tab_that_has_not_seen_the_latest_step_changes_nothing(desk, ask, tell):
    stale = {"version": version_of(desk.latest())}
    tell("outage", **breakdown())
    for route, fields in (("outage", breakdown(who="Saw")), ("undo", {}), ("went-to-plan", {})):
        answer = ask(f"/board/{route}", stale | fields)
        assert answer.status_code == 409
        assert "changed in another tab" in answer.json["refusal"]
        assert "Mill is down" in answer.json["panels"]
    assert desk.latest().number == 2


def test_a_change_on_a_board_that_is_behind_first_takes_the_plan_as_followed(desk, tell):
    desk.wall_clock = lambda: at(0.25)
    tell("pin", job="A", operation="10", pin="start")
    assert desk.latest().board.now == at(0)
    desk.wall_clock = lambda: at(1)
    assert "Up to Mon 4 Jan 07:00, the plan was taken as followed." in tell("outage", **breakdown()).json["panels"]
    desk.wall_clock = lambda: at(1000)  # long after the plan, as with an example
    tell("outage", **breakdown(who="Lathe"))
    assert desk.latest().board.now == at(1)


def test_within_a_sitting_a_report_moves_the_board_on_only_as_far_as_it_must(desk, tell):
    desk.wall_clock = lambda: at(0.4)
    tell("progress", job="C", operation="10", stage="open")
    assert desk.latest().board.now == at(0)
    tell("progress", job="A", operation="10", stage="ran", start=at(0.25).isoformat())
    assert desk.latest().board.now == at(0.25)
    assert (
        "still to come" in tell("progress", job="A", operation="10", stage="ran", end=at(1).isoformat()).json["refusal"]
    )


@pytest.mark.parametrize(("end", "is_start_reported"), [(2, True), (3, False)])
def test_a_time_that_was_left_as_shown_beside_a_changed_one_is_no_report(desk, tell, end, is_start_reported):
    desk.wall_clock = lambda: at(4)
    shown = {"shown_start": at(0).isoformat(), "shown_end": at(2).isoformat()}
    tell("progress", job="A", operation="10", stage="ran", start=at(0).isoformat(), end=at(end).isoformat(), **shown)
    board = desk.latest().board
    assert (board.progress.status(0), board.end_of(0)) == ("done", at(end))
    assert board.progress.start_is_reported[0] == is_start_reported


@pytest.mark.parametrize(
    ("route", "fields", "reason"),
    [
        ("outage", breakdown(begin="soon"), "Expected a date and a time"),
        ("outage", breakdown(end="9999-01-01T00:00"), "of our years"),
        ("outage", breakdown(end="2100-01-01T00:00"), "horizon is ten years"),
        ("outage", breakdown(end="2027-01-05T00:00+02:00"), "local date"),
        ("outage", breakdown(reason="x" * 201), "too long"),
        ("outage", breakdown(typed="gone"), "no longer has"),
        ("outage", {}, "Choose who"),
        ("move", {"job": "Z", "operation": "10"}, "has no job"),
        (
            "move",
            {"job": "A", "operation": "20", "machine": "Lathe", "start": at(1).isoformat()},
            "Put it at Mon 4 Jan 08:00",
        ),
        ("progress", {"job": "A", "operation": "10", "stage": "running", "minutes": "1e3"}, "whole number"),
        ("pin", {"job": "A", "operation": "10", "pin": "hard"}, "A pin is one of"),
        ("order", {"order": "A", "product": "Pin", "quantity": "1", "due": "2027-01-05"}, "already"),
        ("order", {"order": "D", "product": "Pin", "quantity": "1", "due": "2027-01-03"}, "has passed"),
        ("order", {"order": "D", "product": "Pin", "quantity": "1", "due": "2027-01-05", "weight": "NaN"}, "a weight"),
        ("order", {"order": "D", "product": "Pin", "quantity": "1", "promise": "harmless 2027-01-04 x"}, "Ask again"),
        ("order/withdraw", {"order": "A"}, "was not typed here"),
        ("take", {"point": "1"}, "search again"),
        ("export", {}, "Choose the shop"),
        ("undo", {}, "nothing to undo"),
    ],
)
def test_bad_input_is_refused_with_its_reason_and_makes_no_step(desk, tell, route, fields, reason):
    answer = tell(route, **fields)
    assert answer.status_code == 422
    assert reason in answer.json["refusal"]
    assert desk.latest().number == 1


def test_typed_names_stay_text_and_survive_a_restart(desk, ask, tell, site):
    tell("outage", **breakdown(reason=f"={MARKUP}"))
    panels = tell("order", order=f"={MARKUP}", product="Pin", quantity="2", due="2027-01-04").json["panels"]
    pages = [panels, *(ask(f"/board{route}").text for route in ("", "/lists", "/work"))]
    assert not any(MARKUP in page for page in pages)
    assert panels.count("=&lt;img") >= 2
    for table in ("shop/orders.csv", "shop/downtime.csv", "plan.csv"):
        assert f"'={MARKUP}" in (desk.latest().folder / table).read_text()
    with Site(site.folder, 5001) as restarted:
        board = restarted.desk.latest().board
    assert (board.typed_orders, board.typed_outages[0].reason) == ((f"={MARKUP}",), f"={MARKUP}")
    assert board.schedule.rows() == desk.latest().board.schedule.rows()


def test_a_typed_order_outlives_an_export_until_that_has_it(desk, tell, tmp_path):
    tell("order", order="D", product="Pin", quantity="2", due="2027-01-04", weight="3")
    tell("export", shop=workbook_of(shop_with(), tmp_path))
    assert ("plain", "Typed here, and kept", ["D"]) in desk.latest().notes.consequences
    assert desk.latest().board.shop.spec.orders[-1].weight == 3
    renumbered = shop_with(orders=[*SHOP.orders, OrderSpec("SO-4", "Pin", 2)])
    assert "If they are one order, withdraw D." in tell("export", shop=workbook_of(renumbered, tmp_path)).json["panels"]
    with_it = shop_with(orders=[*SHOP.orders, OrderSpec("d", "Pin", 2)])
    assert "Typed here, and now in the export" in tell("export", shop=workbook_of(with_it, tmp_path)).json["panels"]
    assert desk.latest().board.typed_orders == ()


def test_an_accepted_quote_keeps_its_date_and_can_be_withdrawn(desk, ask, tell):
    before = desk.latest().board.schedule.rows()
    order = {"order": "D", "product": "Axle", "quantity": "1"}
    (promise,) = re.findall(r'name="promise" value="(.*?)"', ask(f"/board/quote?{urlencode(order)}").text)
    assert desk.latest().number == 1
    assert "due Mon 4 Jan" in tell("order", promise=promise, **order).json["panels"]
    assert not desk.latest().board.schedule.tardiness.any()
    tell("order/withdraw", order="D")
    assert desk.latest().board.schedule.rows() == before


def test_an_export_with_a_mistake_is_mended_on_the_shops_page(desk, ask, tell):
    table = b"job,operation,machine,time (h),due\nA,10,Saw,%s,2027-01-15\n"
    draft = tell("export", shop=(BytesIO(table % b"two"), "export.csv")).json["goTo"]
    assert "export.csv, line 2" in ask(draft).text
    name = draft.partition("?")[0].removeprefix("/shops/")
    mended = ask("/shops", {"draft": name, "shop": (BytesIO(table % b"2"), "export.csv")}).location
    assert "Take it as today" in ask(mended).text
    ask(mended.replace("/shops/", "/board/export/"), {})
    assert desk.latest().board.instance.jobs == ("A",)


def test_an_export_is_capped(ask, tell):
    ask.app.config["MAX_CONTENT_LENGTH"] = 1000
    assert tell("export", shop=(BytesIO(b"x" * 2000), "export.csv")).status_code == 413


def test_the_search_starts_from_the_boards_plan_and_its_proposal_can_be_taken(desk, ask, tell):
    tell("search")  # which the next change overtakes
    tell("outage", **breakdown(end=at(48).isoformat()))
    step = desk.latest()
    tell("search")
    wait_for(lambda: "|done|" in ask("/board/news").json["stamp"])
    result = mohea.load(step.folder.with_name("search-0002"))
    assert result.pick(keep=True).rows() == step.board.schedule.rows()
    assert "A better plan" in ask("/board/state").json["panels"]
    assert "Put this plan in use" in ask("/board/trade-off").text

    recommended = result.plans.index(result.pick(recommended=True)) + 1
    desk.wall_clock = lambda: at(1)
    assert "First say how it has gone" in tell("take", point=recommended).json["refusal"]
    desk.wall_clock = lambda: at(0)
    assert not tell("take", point=recommended).json["wantsSearch"]
    assert desk.latest().board.machine_of(1) == "Lathe"
