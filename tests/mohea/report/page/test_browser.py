"""The page, used in a real Chromium."""

from dataclasses import replace

import pytest

from fjsp.formats import write_instance
from fjsp.model.instance import build_instance
from mohea import replan, solve
from mohea.amounts import difference
from mohea.choosing.choice import choose, knee
from mohea.report.page import payload
from tests.mohea.report.shops import AWKWARD_NAMES, awkward_shop, mohea, random_shop, solved

expect = pytest.importorskip("playwright.sync_api", reason="the browser tests need the package playwright").expect


def settled(page):
    page.evaluate("new Promise(requestAnimationFrame)")
    return page


def expect_plan(page, result, index):
    """The heading names the plan, and the chart's rows show that plan's loads and bars."""
    expect(page.locator("#plan-title")).to_contain_text(f"oint {index + 1} of {len(result.front)}")
    schedule = result.front[index].schedule
    loads = settled(page).eval_on_selector_all(
        "td.totals span:first-child", "cells => cells.map(cell => Number(cell.firstChild.data))"
    )
    assert loads == schedule.by_machine(schedule.time).tolist()
    lefts = page.eval_on_selector_all(".bar", "bars => bars.map(bar => parseFloat(bar.style.left))")
    starts = schedule.start[schedule.machine.argsort(kind="stable")]
    assert lefts == pytest.approx(100 * starts / schedule.end.max(), abs=1e-3)


def click_point(page, index):
    box = page.locator("#front .trace").first.locator(".point").nth(index).bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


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
    expect(page.locator("#tooltip")).to_contain_text("<b>h</b>")
    assert page.locator("img, i").count() == 0

    with page.expect_download() as download:
        page.click("#download")
    download.value.save_as(tmp_path / "download.csv")
    mohea("pick", tmp_path, "--out", tmp_path / "picked.csv")
    assert (tmp_path / "download.csv").read_bytes() == (tmp_path / "picked.csv").read_bytes()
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
    expect(lit).to_have_text(["Shaft · Cut", "Hub · Cut", "Shaft · Turn", "", "Hub · Drill"])
    page.click("#critical")
    expect(lit).to_have_text(["Shaft · Cut", "Hub · Cut", "Hub · Drill"])
    page.keyboard.press("Escape")
    page.click("#legend >> text=Hub")
    expect(lit).to_have_text(["Hub · Cut", "Hub · Drill"])
    page.click("#by-job")
    expect(page.locator("tbody .name")).to_have_text(["Shaft", "Hub"])
    page.click(".bar >> text=Lathe · Turn")
    expect(lit).to_have_text(["Saw · Cut", "Lathe · Turn", ""])
    for _ in range(4):
        page.click("#zoom-in")
    expect(lit.last).to_have_text("2")  # now there is room for the lathe's number


@pytest.mark.parametrize(
    "objectives",
    [("max-workload", "total-workload", "makespan"), ("cost", "total-workload", "makespan", "max-workload")],
    ids=len,
)
def test_more_objectives_get_a_chart_each_and_fit_a_phone(open_report, objectives):
    result = with_history(solved(random_shop(has_costs="cost" in objectives), objectives))
    page = open_report(result)
    expect(page.locator("#front .chart")).to_have_count(len(objectives) - 1)
    expect(page.locator("#convergence .chart")).to_have_count(len(objectives) + 1)
    expect(page.locator("#budget")).to_have_count(objectives.count("cost"))
    deadline = result.front[0].ticks[objectives.index("makespan")]
    page.fill("#deadline", str(deadline))
    expect_plan(page, result, choose(result, deadline=deadline))
    page.set_viewport_size({"width": 360, "height": 700})
    page.wait_for_function("() => document.documentElement.scrollWidth <= 360")


def test_a_page_without_room_for_every_schedule_says_so(open_report, monkeypatch):
    result = solved(random_shop())
    monkeypatch.setattr(payload, "SCHEDULE_BYTES", 4 * 2 * len(result.instance.operations))
    page = open_report(result)
    expect(page.locator("#thinned")).to_contain_text(f"3 of the {len(result.front)} plans")
    click_point(page, 1)
    expect(page.locator("#absent")).to_contain_text("--point 2")
    expect(page.locator("#download")).to_be_disabled()
    page.keyboard.press("ArrowRight")
    expect_plan(page, result, knee(result))


@pytest.mark.parametrize(
    ("field", "typed", "said"),
    [
        *(("deadline", text, "Deadline: 37.5 h") for text in ("37,5", "37:30", "37h30", "2250 min", "37.5 h")),
        *(("budget", text, "Budget: 13,500.5 €") for text in ("13500,50", "13,500.50 €", "13.500,50", "EUR 13 500,5")),
        ("budget", "13,500", "Budget: 13,500 €"),
    ][::2],
)
def test_the_page_and_the_command_read_a_limit_alike(open_report, tmp_path, field, typed, said):
    times = {"Fast": (30, 14_000), "Fair": (37, 13_400), "Slow": (52, 13_000)}
    page = open_report(solved(build_instance("shop", {"J": {"1": times}}, time_unit="h", cost_unit="€")))
    page.fill(f"#{field}", typed)
    expect(page.locator("#understood")).to_contain_text(said)
    expect(page.locator("#plan-title")).to_contain_text("oint 2 of 3")
    picked = mohea("pick", tmp_path, f"--{field}", typed)
    assert (said.replace(",", "")[:-2] in picked.stderr, picked.stdout.startswith("Point 2 of 3")) == (True, True)
    page.fill(f"#{field}", "3,7,5")
    expect(page.locator("#understood")).to_contain_text("not understood")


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
    page.click("#by-job")
    expect(page.locator("tbody .name")).to_have_count(25)
    assert len(set(page.locator("tbody .name").all_text_contents())) == 25
    page.locator(".bar").first.dispatch_event("click")
    expect(page.locator("#tooltip")).to_contain_text("Runs")


def test_a_real_shop_shows_dates_late_orders_and_where_their_time_went(open_report, tmp_path):
    result = solve("factory", generations=2, settings={"walk_steps": 500})
    page = open_report(result)
    page.click(".card:has-text('Cheapest') >> nth=-1")
    schedule = result.front[-1].schedule
    expect(page.locator("#order-rows tr")).to_have_count(int((schedule.lateness > 0).sum()))
    job = int(schedule.lateness.argmax())
    row = page.locator("#order-rows tr").first
    expect(row.locator(".lateness")).to_have_text(difference(result.instance, "makespan", schedule.lateness[job]))
    parts = row.locator(".strip span").evaluate_all("spans => spans.map(span => Number(span.style.flexGrow))")
    assert sum(parts) == schedule.completion[job]
    assert all(page.locator(f"#gantt .{kind}").count() for kind in ("changeover", "pause", "due"))
    with page.expect_download() as download:
        page.click("#download")
    download.value.save_as(tmp_path / "download.csv")
    mohea("pick", tmp_path, "--point", len(result.front), "--out", tmp_path / "picked.csv")
    assert (tmp_path / "download.csv").read_bytes() == (tmp_path / "picked.csv").read_bytes()
    for text in ("2027-01-13", "13.01.2027", "1/13/2027 12:00 AM", "Wed 13 Jan 2027 14:30"):
        page.fill("#deadline", text)
        said = mohea("pick", tmp_path, "--deadline", text).stderr.splitlines()[0]
        expect(page.locator("#understood")).to_have_text(f"{said}.")


def test_a_replan_downloads_as_pick_writes_it(open_report, tmp_path):
    quick = {"generations": 1, "settings": {"walk_steps": 500}}
    page = open_report(
        replan("factory", solve("factory", **quick).pick(), now="2027-01-05 06:00", freeze="2h", **quick)
    )
    with page.expect_download() as download:
        page.click("#download")
    download.value.save_as(tmp_path / "download.csv")
    mohea("pick", tmp_path, "--out", tmp_path / "picked.csv")
    assert (tmp_path / "download.csv").read_bytes() == (tmp_path / "picked.csv").read_bytes()
    assert "taken as done" in (tmp_path / "download.csv").read_text()
