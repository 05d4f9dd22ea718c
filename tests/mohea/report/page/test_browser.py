"""The page, used in a real Chromium."""

import re
from dataclasses import replace
from decimal import Decimal

import pytest

from fjsp.formats import write_instance
from fjsp.model.routings import build_instance
from fjsp.results.result import result_of_point
from fjsp.timing.critical_path import critical_operations
from fjsp.timing.padding import is_at_risk
from mohea import Result, ShopBuilder, check, replan, solve
from mohea.amounts import difference
from mohea.choosing.choice import choose
from mohea.choosing.trade_off import knee
from mohea.choosing.values import late_counts
from mohea.report.page import plan_columns
from tests.mohea.report.shops import AWKWARD_NAMES, awkward_shop, mohea, one_operation, random_shop, saw_replan, solved

expect = pytest.importorskip("playwright.sync_api", reason="the browser tests need the package playwright").expect


def settled(page):
    page.evaluate("new Promise(requestAnimationFrame)")
    return page


def expect_plan(page, result, index):
    """The heading names the plan, and the chart's rows show that plan's loads and bars."""
    expect(page.locator("#plan-title")).to_contain_text(f"oint {index + 1} of {len(result.front)}")
    schedule = result.front[index].schedule
    loads = settled(page).eval_on_selector_all(
        "td.totals:nth-child(3)", "cells => cells.map(cell => Number(cell.firstChild.data))"
    )
    assert loads == schedule.by_machine(schedule.time).tolist()
    lefts = page.eval_on_selector_all(".bar", "bars => bars.map(bar => parseFloat(bar.style.left))")
    pixels_per_tick = page.locator(".ruler").evaluate("ruler => ruler.clientWidth") / schedule.end.max()
    assert lefts == pytest.approx(schedule.start[schedule.queue] * pixels_per_tick, abs=0.51)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def click_point(page, index):
    box = page.locator("#front .trace").first.locator(".point").nth(index).bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def downloaded_plan(page, folder):
    with page.expect_download() as download:
        page.click("#download")
    download.value.save_as(folder / "download.csv")
    return (folder / "download.csv").read_bytes()


def picked_plan(folder, *options):
    mohea("pick", folder, *options, "--out", folder / "picked.csv")
    return (folder / "picked.csv").read_bytes()


def with_history(result):
    best = [float(value) for value in result.front[0].values]
    return replace(result, history=[{"seconds": time, "best": best, "hypervolume": time / 4} for time in (1, 2, 3)])


def test_every_way_to_choose_changes_the_chart(open_report):
    result = solved(random_shop())
    page = open_report(result)
    expect_plan(page, result, knee(result))
    click_point(page, 1)
    expect_plan(page, result, 1)
    for key, index in [("ArrowLeft", 0), ("ArrowLeft", 0), ("ArrowRight", 1)]:
        page.keyboard.press(key)
        expect_plan(page, result, index)
    page.click(".card:has-text('Cheapest') >> nth=-1")
    expect_plan(page, result, len(result.front) - 1)

    makespan, cost = result.front[3].values
    for field, limit in [("deadline", makespan), ("deadline", makespan - 0.5), ("budget", cost - 1)]:
        page.fill(f"#{field}", str(limit))
        expect_plan(page, result, choose(result, **{field: limit}))
    expect(page.locator("#deadline")).to_have_value("")
    for deadline, verdict in [(result.bound_ticks[0] - 1, "is impossible"), (result.bound_ticks[0], "found no plan")]:
        page.fill("#deadline", str(deadline))
        expect(page.locator("#verdict")).to_contain_text(verdict)
        expect_plan(page, result, 0)


def test_names_stay_text_and_the_download_is_what_pick_writes(open_report, tmp_path):
    result = replace(with_history(solved(awkward_shop())), settings={"<i>key</i>": AWKWARD_NAMES[0]})
    page = open_report(result)
    expect(page.locator("h1")).to_have_text(AWKWARD_NAMES[0])
    expect(page.locator("#front .xtitle")).to_have_text("Makespan (<b>h</b>)")
    assert page.locator("tbody .name").all_text_contents() == list(result.instance.machines)
    page.locator(".bar").last.hover()
    expect(page.get_by_role("tooltip")).to_contain_text("<b>h</b>")
    assert page.locator("img, i").count() == 0

    assert downloaded_plan(page, tmp_path) == picked_plan(tmp_path)
    write_instance(result.instance, tmp_path / "shop.csv")
    assert mohea("check", tmp_path / "shop.csv", tmp_path / "download.csv").exit_code == 0


def test_views_and_highlights_of_a_single_plan(open_report):
    routings = {
        "Shaft": {"Cut": {"Saw": (200, 1)}, "Turn": {"Lathe": (300, 1)}, "Wipe": {"Lathe": (1, 1)}},
        "Hub": {"Cut": {"Saw": (100, 1)}, "Drill": {"Press": (400, 1)}},
    }
    page = open_report(solved(build_instance("shop", routings), ("makespan",)))
    lit = page.locator(".bar:not(.dim)")
    expect(page.locator("#front")).to_have_count(0)
    expect(lit).to_have_text(["Shaft op. Cut", "Hub op. Cut", "Shaft op. Turn", "", "Hub op. Drill"])
    press(page, "Critical path")
    expect(lit).to_have_text(["Shaft op. Cut", "Hub op. Cut", "Hub op. Drill"])
    page.keyboard.press("Escape")
    page.click(".gantt-legend >> text=Hub")
    expect(lit).to_have_text(["Hub op. Cut", "Hub op. Drill"])
    press(page, "Orders")
    expect(page.locator("tbody .name")).to_have_text(["Shaft", "Hub"])
    page.click(".bar[data-operation=Turn]")
    expect(lit).to_have_text(["Saw op. Cut", "Lathe op. Turn", ""])
    page.keyboard.press("ArrowRight")
    for _ in range(5):
        press(page, "Zoom in")
    expect(lit.last).to_have_text("Lathe op. Wipe")


@pytest.mark.parametrize(
    "objectives",
    [("max-workload", "total-workload", "makespan"), ("cost", "total-workload", "makespan", "max-workload")],
    ids=len,
)
def test_more_objectives_get_a_chart_each_and_fit_a_phone(open_report, objectives):
    result = with_history(solved(random_shop(has_costs="cost" in objectives), objectives))
    page = open_report(result)
    expect(page.locator("#front .chart")).to_have_count(len(objectives) - 1)
    page.click("#run summary")
    expect(page.locator("#convergence .chart")).to_have_count(len(objectives) + 1)
    expect(page.locator("#budget")).to_have_count(objectives.count("cost"))
    deadline = result.front[0].ticks[objectives.index("makespan")]
    page.fill("#deadline", str(deadline))
    expect_plan(page, result, choose(result, deadline=deadline))
    page.set_viewport_size({"width": 360, "height": 700})
    page.wait_for_function("() => document.documentElement.scrollWidth <= 360")


def test_a_page_without_room_for_every_schedule_says_so(open_report, monkeypatch):
    result = solved(random_shop())
    monkeypatch.setattr(plan_columns, "SCHEDULE_BYTES", 1)
    page = open_report(result)
    expect(page.locator("#thinned")).to_contain_text(f"3 of the {len(result.front)} plans")
    click_point(page, 1)
    expect(page.locator("#absent")).to_contain_text("--point 2")
    expect(page.locator("#download")).to_be_disabled()
    page.keyboard.press("ArrowRight")
    expect_plan(page, result, knee(result))


@pytest.fixture(scope="module")
def three_offers(open_shared_report):
    """The page of a front of three plans, each (hours, euros)."""
    points = [(30, 14_000), (37, Decimal("13400.29")), (52, 13_000)]
    return open_shared_report(one_operation(points, time_unit="h", cost_unit="€"))


@pytest.fixture
def page(three_offers):
    """That page, on its second plan and with empty fields."""
    three_offers.click(".card[data-point='1']")
    return three_offers


def type_into(page, field, keys):
    page.fill(f"#{field}", "")
    page.locator(f"#{field}").press_sequentially(keys)


@pytest.mark.parametrize(
    ("field", "typed", "said", "point"),
    [
        ("deadline", "37.5", "Deadline: 37.5 h", 2),
        ("deadline", "37", "Deadline: 37 h", 2),
        ("deadline", "36.999", "Deadline: 36.999 h", 1),
        ("deadline", "1e3", "Deadline: 1,000 h", 3),
        ("budget", "13500.50", "Budget: 13,500.5 €", 2),
        ("budget", "13400.29", "Budget: 13,400.29 €", 2),
        ("budget", "13400.289", "Budget: 13,400.289 €", 3),
        ("budget", "14000", "Budget: 14,000 €", 1),
    ],
)
def test_the_page_and_the_command_read_a_limit_alike(page, shared_folder, field, typed, said, point):
    type_into(page, field, typed)
    expect(page.locator("#understood")).to_contain_text(said)
    expect(page.locator("#plan-title")).to_contain_text(f"oint {point} of 3")
    assert mohea("pick", shared_folder, f"--{field}", typed).stdout.startswith(f"Point {point} of 3")


@pytest.mark.parametrize(
    ("field", "typed", "said"),
    [
        *(("deadline", text, "Deadline: 37.5") for text in ("37,5", "37:30", "37h30", "2250 min", "37.5 h")),
        *(("budget", text, "Budget: 13500.5") for text in ("13500,50", "13,500.50 €", "13.500,50", "EUR 13 500,5")),
        ("budget", "13,500", "Budget: 13500"),
    ],
)
def test_a_spelling_that_only_the_command_knows_never_misleads_the_page(page, shared_folder, field, typed, said):
    picked = mohea("pick", shared_folder, f"--{field}", typed)
    assert said in picked.stderr
    assert picked.stdout.startswith("Point 2 of 3")

    # The browser drops the keys that a number cannot have. What is left is said back, and decides.
    type_into(page, field, typed)
    kept = page.input_value(f"#{field}")
    if kept:
        expect(page.locator("#understood")).to_contain_text(f": {Decimal(kept).normalize():,f} ")
        point = re.match(r"Point (\d)", mohea("pick", shared_folder, f"--{field}", kept).stdout)[1]
        expect(page.locator("#plan-title")).to_contain_text(f"oint {point} of 3")
    else:
        expect(page.locator("#understood")).to_contain_text("not understood")


def test_a_budget_that_looks_like_thousands_is_said_back_as_decimals(page, shared_folder):
    type_into(page, "budget", "13.500 €")
    expect(page.locator("#budget")).to_have_value("13.500")
    expect(page.locator("#understood")).to_have_text(
        "Budget: 13.5 €. The point marks decimals; for thousands, type 13500."
    )
    expect(page.locator("#verdict")).to_contain_text("is impossible")
    expect(page.locator("#plan-title")).to_contain_text("oint 3 of 3")
    picked = mohea("pick", shared_folder, "--budget", "13.500")
    assert "is impossible" in picked.stderr
    assert picked.stdout.startswith("Point 3 of 3")


def test_what_is_no_number_leaves_the_plan_as_it_is(page):
    type_into(page, "budget", "-e")
    expect(page.locator("#understood")).to_contain_text("not understood")
    expect(page.locator("#plan-title")).to_contain_text("oint 2 of 3")


def test_numbers_of_any_size_reach_the_page_exactly(open_report, tmp_path):
    times = [1, 255, 256, 65_536, 2**32, 10**15 - 2**33]
    routings = {f"J{time}": {"1": {f"M{time}": (time, time)}} for time in times}
    page = open_report(solved(build_instance("shop", routings), tries=1))
    _, *rows = downloaded_plan(page, tmp_path).decode().splitlines()
    assert rows == [f"J{time},1,M{time},0,{time},{time}" for time in times]


def test_the_address_keeps_the_plan_and_a_phone_tells_names_and_times(open_report):
    names = [f"OF-2026-10{number} Spacer ring (for the safety stock)" for number in range(40, 65)]
    result = solved(build_instance("shop", {name: {"1": {"A": (2, 1), "B": (1, 3)}} for name in names}))
    page = open_report(result)
    page.keyboard.press("ArrowRight")
    expect(page.locator("#command")).to_contain_text(f"--point {knee(result) + 2} ")
    page.reload()
    expect(page.locator("#plan-title")).to_contain_text(f"oint {knee(result) + 2} of")
    page.set_viewport_size({"width": 360, "height": 700})
    page.wait_for_function("() => document.documentElement.scrollWidth <= 360")
    press(page, "Orders")
    expect(page.locator("tbody .name")).to_have_count(25)
    assert len(set(page.locator("tbody .name").all_text_contents())) == 25
    page.locator(".bar").first.click()
    expect(page.get_by_role("tooltip")).to_contain_text("Runs")


@pytest.fixture(scope="module")
def factory():
    return solve("factory", generations=2, settings={"walk_steps": 500})


def test_a_real_shop_shows_dates_late_orders_and_where_their_time_went(open_report, tmp_path, factory):
    page = open_report(factory)
    page.click(".card:has-text('Cheapest') >> nth=-1")
    schedule = factory.front[-1].schedule
    at_risk = int(is_at_risk(schedule).sum())
    expect(page.locator("#order-rows .at-risk")).to_have_count(at_risk)
    expect(page.locator("#order-rows tr")).to_have_count(int((schedule.tardiness > 0).sum()) + at_risk)
    job = int(schedule.tardiness.argmax())
    row = page.locator("#order-rows tr").first
    expect(row.locator(".lateness")).to_have_text(difference(factory.instance, "makespan", schedule.tardiness[job]))
    parts = row.locator(".strip span").evaluate_all("spans => spans.map(span => Number(span.style.flexGrow))")
    assert sum(parts) == schedule.completion[job]
    press(page, "Whole plan")
    for drawn in ("path.changeover[d^=M]", "path.pause[d^=M]", ".ruler .due", ".bar.late"):
        expect(page.locator(f"#gantt {drawn}").first).to_be_attached()
    assert downloaded_plan(page, tmp_path) == picked_plan(tmp_path, "--point", len(factory.front))


def test_the_chosen_plan_is_in_the_first_screen_with_the_critical_path_that_python_finds(open_report, factory):
    page = open_report(factory)
    expect(page.locator(".gantt-row").last).to_be_in_viewport()
    expect(page.locator("#front .chart, #convergence .chart")).to_have_count(0)
    schedule = factory.pick(recommended=True).schedule
    press(page, "Critical path")
    expect(page.locator(".gantt-hint")).to_contain_text(f"Critical: {len(critical_operations(schedule))} of")


def test_a_shop_with_dates_takes_a_date_and_time_and_a_number_of_late_orders(open_report, tmp_path, factory):
    page = open_report(factory)
    page.click("#tradeoff summary")
    for moment in ("2027-01-14T00:00", "2027-01-13T14:30"):
        page.fill("#deadline", moment)
        said = mohea("pick", tmp_path, "--deadline", moment).stderr.splitlines()[0]
        expect(page.locator("#understood")).to_have_text(f"{said}.")
        expect(page.locator("#plan-title")).to_contain_text(f"oint {choose(factory, deadline=moment) + 1} of")
    type_into(page, "deadline", "0113")
    expect(page.locator("#understood")).to_contain_text("Give both a date and a time")

    fewest = min(late_counts(factory))
    page.fill("#max-late", str(fewest))
    expect(page.locator("#understood")).to_have_text(f"At most {fewest} late.")
    expect(page.locator("#plan-title")).to_contain_text(f"oint {choose(factory, max_late=fewest) + 1} of")
    page.fill("#max-late", "1.5")
    expect(page.locator("#understood")).to_contain_text("Give a whole number")


def test_a_replan_downloads_as_pick_writes_it_with_its_pins(open_report, tmp_path, factory):
    quick = {"generations": 1, "settings": {"walk_steps": 500}}
    pinned = [row | {"pin": "machine"} for row in factory.pick().records()]
    page = open_report(replan("factory", pinned, now="2027-01-05 06:00", freeze="2h", **quick))
    downloaded = downloaded_plan(page, tmp_path)
    assert downloaded == picked_plan(tmp_path, "--recommended")
    assert b"taken as done" in downloaded
    assert b",machine\n" in downloaded


def test_a_replan_opens_on_the_recommended_plan_and_offers_the_one_in_use(open_report, tmp_path):
    page = open_report(saw_replan(second_due=3))
    expect(page.locator("#plan-title")).to_contain_text("Recommended")
    expect(page.locator("#plan-words")).to_contain_text("gets B done on time")
    page.click(".card:has-text('In use')")
    expect(page.locator("#plan-title")).to_have_text("In use: point 2 of 2")
    assert downloaded_plan(page, tmp_path) == picked_plan(tmp_path, "--keep")


def test_the_view_by_resource_shows_a_setter_only_for_the_setup_and_the_download_names_her(open_report, tmp_path):
    setter = "=Ann, Lee"
    builder = ShopBuilder(time_unit="h")
    for job in "AB":
        builder.add_operation(job, 1, f"Lathe {job}", 3, setup=2, needs=f"Jig {job}", setup_needs=setter)
        builder.add_order(job, job, due=5)
    rows = [
        {"job": job, "operation": 1, "machine": f"Lathe {job}", "start": start, "resources": f'Jig {job};"{setter}"'}
        for job, start in (("A", 0), ("B", 2))
    ]
    page = open_report(Result(**vars(result_of_point(check(builder.build(), rows).plan))))
    expect(page.locator("#order-rows")).to_contain_text(f"waiting for {setter} at Lathe B")
    expect(page.locator("#scarcity")).to_contain_text(f"Scarcest: {setter}")
    press(page, "Resources")
    expect(page.locator("tbody .name")).to_have_text(["Jig A", setter, "Jig B"])
    widths = settled(page).eval_on_selector_all(".bar", "bars => bars.map(bar => parseFloat(bar.style.width))")
    assert [width / widths[0] for width in widths] == pytest.approx([1, 0.4, 0.4, 1], abs=0.01)
    assert downloaded_plan(page, tmp_path) == picked_plan(tmp_path)
